// A theorem's bounds on triangles and pairs, all at the theorem's own ratio.
#pragma once

#include "model/case.hpp"

namespace pivotcert::report {

// These take one of a theorem's `bounds`.
const Symbol& ratio_of(const Claim& bound);
bool names_same_ratio(const Claim& one, const Claim& other);
// The first of those that has the theorem's ratio. Throws InputError if Coq cannot bring the others
// to that ratio, or cannot put them together.
const Claim& weakest_bound(const Case& subject, const Theorem& theorem);

// Whether the scheme's bounds can be written with triangle_cost, triangle_lp and their like.
bool has_public_accounts(const Case& subject);
// A bound of a scheme without budgets as ratio*lp - cost >= charge, in those terms if it can be.
Obligation bound_at(const Case& subject, const Expr& ratio, Obligation bound);
// The bounds that name another ratio than the theorem's, at that ratio.
std::vector<Obligation> weakened_bounds(const Case& subject, const Theorem& theorem);

}  // namespace pivotcert::report
