// What `lemma` prints for a person: a few claims or errata in full.
#pragma once

#include <string>

#include "report/results_text.hpp"

namespace pivotcert::report {

// The errata, then each claim with what it rests on, the definitions, cost and lp, the proofs if
// `options.verbose` is set, and the claims' own errata.
std::string lemma_text(const Findings& findings, const Positions& claims, const Positions& errata,
                       const TextOptions& options);

}  // namespace pivotcert::report
