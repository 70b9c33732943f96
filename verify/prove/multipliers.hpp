// The search for multipliers that satisfy the leaf rule on one box.
//
// Each Bernstein coefficient of a weighted sum of constraints is linear in the weights, so weights
// that make them all negative come from a linear program. It is first played as a game in doubles:
// one side picks weights of sum 1, the other a coefficient. If the game's value is clearly
// negative, the weights are rounded to short rationals, with no exact arithmetic at all. If it is
// about 0, the claim is tight in the box, and only an exact solution will do. If it is positive,
// the other side's strategy says where in the box the trouble lies, which guides the split.
#pragma once

#include <optional>
#include <vector>

#include "prove/cell.hpp"

namespace pivotcert {

enum class Multipliers : std::uint8_t { constant, multi_affine };

// Where the leaf rule fails: the dual of its linear program, read as the moments of a
// would-be solution. Coordinates run from 0 to 1 across the box.
struct DualMoments {
    std::vector<double> mean;
    std::vector<std::vector<double>> products;
    // For each variable, how far from affine in it the constraints are.
    std::vector<double> curvature;
};

struct Attempt {
    std::optional<CombineStep> leaf;
    // The leaf has no room to spare, so the claim may be tight in this box.
    bool tight = false;
    // Empty if nothing was learnt.
    DualMoments moments;
};

// The size of the linear program that `find_multipliers` would solve.
double program_entries(const std::vector<const Constraint*>& constraints, const Box& box,
                       Multipliers kind);

// The leaf's terms refer to positions in `constraints`.
Attempt find_multipliers(const std::vector<const Constraint*>& constraints, const Box& box,
                         Multipliers kind);

}  // namespace pivotcert
