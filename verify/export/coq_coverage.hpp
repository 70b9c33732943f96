// From what became of each claim in Coq to what each conclusion still assumes.
#pragma once

#include <functional>

#include "export/coq_claims.hpp"
#include "export/coq_fate.hpp"

namespace pivotcert::report {

// For the claims among the entries that the checker has proved or that Coq is told of. `fate_of` is
// asked about those that have modules.
std::map<std::size_t, CoqCoverage> coq_coverage(
    const Case& subject, const Certification& certification, const std::vector<CoqEntry>& entries,
    const std::function<CoqFate(const CoqEntry&)>& fate_of);

}  // namespace pivotcert::report
