// What a theorem's premises prove, as the hypotheses of coq/Guarantees.v. Only data and statements
// are written here: each proof is one tactic of coq/Assembly.v, with the claims that it needs.
#pragma once

#include "export/coq_scheme.hpp"
#include "export/coq_sources.hpp"

namespace pivotcert::report {

// The text defines `ratio` and `rounding`, after `join` and `both`, and proves
//   established : premises ...
//   ready       : signed_premises ...,  for a signed scheme
//   affordable  : within_ratio ...,     for another
//   share       : 0 <= s <= 1,          if that rounds by sets with the chance s
//   coupled     : is_independent ...,   or its like, if `with_coupling` is set for another
//   coupled     : sampled ..., and
//   enough      : enough_rounds ...,    for rounding with seeds
// Throws InputError if the library cannot take the premises.
std::string coq_premises(const Case& subject, const Theorem& theorem, const CoqScheme& terms,
                         CoqSources& sources, bool with_coupling);

}  // namespace pivotcert::report
