// A theorem as a statement about the algorithm, and its proof from the library and from the
// obligations of its premises. See docs/export.md.
#pragma once

#include "export/coq_statement.hpp"

namespace pivotcert::report {

struct CoqPremises {
    CoqLemmas scheme;
    // By position: the theorem's premises, and the claim that excludes a clique.
    std::map<std::size_t, CoqLemmas> claims;
    // What `weakened_bounds` asks for.
    CoqLemmas weakened;
};

// The claims whose obligations the proof cites.
std::vector<std::size_t> cited_claims(const Case& subject, const Theorem& theorem);
// The bounds that name another ratio than the theorem's, at that ratio.
std::vector<Obligation> weakened_bounds(const Case& subject, const Theorem& theorem);
// Whether the scheme's bounds can be written with triangle_cost, triangle_lp and their like.
bool has_public_accounts(const Case& subject);
// A bound of a scheme without budgets as ratio*lp - cost >= charge, in those terms if it can be.
Obligation bound_at(const Case& subject, const Expr& ratio, Obligation bound);

// The theorem must have no `coq_obstacle`.
CoqTheorem coq_theorem(const Case& subject, const Theorem& theorem, const CoqPremises& premises,
                       CoqGlossary& glossary);

// Empty unless the role is a step of the reduction from Vertex Cover.
std::optional<CoqTheorem> coq_reduction_step(Role role);

}  // namespace pivotcert::report
