// The shortest of a few elementary reasons why a polynomial is not negative on a domain. The search
// for a certificate wants a proof soon; this one wants a proof that a person can check by hand. It
// is exact, but no verdict rests on it.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "report/proof/factored.hpp"
#include "report/proof/regions.hpp"

namespace pivotcert::report {

struct Argument;

// Each factor is linear and of the right sign on the box, is a condition, or is a square.
struct EvidentFactors {};

// The Bernstein coefficients of the last factor, less `times` the condition, are not negative.
struct Coefficients {
    Degrees degrees;
    std::vector<Rational> values;
    Polynomial condition;
    Rational times;

    // Whether they are few enough, and short enough, to be listed.
    [[nodiscard]] bool are_short() const;
};

// The last factor has no negative coefficient in the variables' distances from their lower ends.
struct Expansion {
    Polynomial in_distances;
    Point from;
};

// The last factor is affine in the variable, so it is least at a bound on that variable.
struct Move {
    std::size_t variable = 0;
    // If it has one sign on the box, only one bound is needed.
    Polynomial slope;
    bool upward = false;
    // One, or the lower and the upper.
    std::vector<Polynomial> bounds;
    // For the last factor at each bound.
    std::vector<Argument> there;
};

struct Argument {
    // Its scale is not negative, and all its factors are evident, except perhaps the last.
    Factored value;
    std::variant<EvidentFactors, Coefficients, Expansion, Move> reason;
    // About how many numbers a reader has to look at.
    std::size_t length = 0;
};

// That the polynomial is at least 0, or above 0 if `strict`.
std::optional<Argument> short_argument(const Polynomial& polynomial, const Domain& domain,
                                       bool strict);

// Whether the condition is linear, and holds on the whole box.
bool evidently_holds(const Constraint& condition, const Box& box);

}  // namespace pivotcert::report
