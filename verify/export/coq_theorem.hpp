// A theorem as a statement about the algorithm. See docs/export.md.
#pragma once

#include "export/coq_sources.hpp"

namespace pivotcert::report {

// Throws an InputError that says why, if Coq cannot state or prove it.
CoqTheorem coq_theorem(const Case& subject, const Theorem& theorem, CoqSources& sources);

}  // namespace pivotcert::report
