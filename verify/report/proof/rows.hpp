// The cases of one inequality, as the rows of its written proof.
#pragma once

#include "report/proof/written_proof.hpp"

namespace pivotcert::report {

// One of the conditions that an obligation of a claim shows.
struct ProofGoal {
    const Case& subject;
    const Claim& claim;
    const Obligation& obligation;
    Expr show;

    // S, unless the case has that name.
    [[nodiscard]] Expr slack_name() const;
    // Whether it is a bound with a charge or a reserve.
    [[nodiscard]] bool is_charged() const;
};

// Adds the rows, and to the lead what they have in common. Throws Interrupted if they are too many.
void add_cases(ProofTable& table, const ProofGoal& goal, const Outcome& outcome);

}  // namespace pivotcert::report
