// The chances of joining a pivot, worked out once for an LP point. The functions come from a case.
#pragma once

#include <functional>

#include "cluster/lp/point.hpp"

namespace pivotcert {
struct Case;
}  // namespace pivotcert

namespace pivotcert::cluster {

// Each takes an exact length, so that no rounding error carries one across a jump, and gives 0
// only where the function is 0.
struct Rounding {
    std::function<double(const Rational&)> plus;
    std::function<double(const Rational&)> minus;
};

// Throws InputError for a case without a rounding, or with one that is only assumed to exist.
void require_runnable(const Case& source);
// Throws InputError unless the case rounds the usual plus and minus edges independently.
Rounding rounding_of(const Case& source);

struct Candidate {
    Node to = 0;
    double chance = 0;
};

// For each pivot, the supernodes with a positive chance of joining it.
using Candidates = std::vector<std::vector<Candidate>>;

// The chance is beta*plus(x) + (1 - beta)*minus(x), where beta is the share of plus pairs.
Candidates candidates_of(const Supernodes& graph, const Point& point, const Rounding& rounding);

// All that lies between two supernodes with a plus pair or a length below 1.
struct Tie {
    Node to = 0;
    std::int64_t plus = 0;
    std::int64_t minus = 0;
    Steps together = 0;

    [[nodiscard]] ManySteps lp() const {
        return ManySteps{plus} * (whole - together) + ManySteps{minus} * together;
    }
};

// Sorted by `to`. Any other pair has no LP value, and no chance of joining.
std::vector<Tie> ties_of(const Supernodes& graph, const Point& point, Node from);

}  // namespace pivotcert::cluster
