// The barrier for strict algorithms, which coq/Strict.v states and coq/Barrier.v proves.
#pragma once

#include "export/coq_sources.hpp"

namespace pivotcert::report {

// For a claim of kind `barrier` with a star and no parameter. Throws InputError if its obligations
// are left out.
CoqTheorem coq_barrier(const Case& subject, std::size_t position, CoqSources& sources);
// What an assumption with the role `averaging` says.
CoqTheorem coq_averaging_step();

}  // namespace pivotcert::report
