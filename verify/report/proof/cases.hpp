// A proved inequality as a distinction of cases, each with the reason why it holds. Regions that
// mirror each other make one case, and so do neighbours for which one argument serves, if need be
// with the largest of their charges.
#pragma once

#include <optional>
#include <vector>

#include "prove/search.hpp"
#include "report/proof/argument.hpp"

namespace pivotcert::report {

struct ProofCase {
    Region region;
    // The renamings of the variables that give the other regions for which it stands.
    std::vector<std::vector<std::size_t>> orders;
    // The first of these that is set gives the reason: a condition that fails on the whole box, an
    // argument for the slack's numerator with the roots in place, or the certificate's cell.
    std::optional<Constraint> impossible;
    std::optional<Argument> argument;
    std::optional<std::size_t> cell;
};

// The conditions that `show` joins by `and`, or else itself.
std::vector<Expr> goals_of(const Obligation& obligation);
// For one of those. Throws Interrupted if there are too many to read.
std::vector<ProofCase> proof_cases(const Obligation& obligation, const Expr& goal,
                                   const Outcome& outcome);

}  // namespace pivotcert::report
