// Evaluation at a rational point: exact, with roots, exp and log kept as symbols and enclosed
// only to read a sign.
#pragma once

#include <optional>

#include "language/expression.hpp"
#include "numeric/enclosure.hpp"

namespace pivotcert {

struct PointResult {
    enum class State : std::uint8_t { known, undefined, needs_precision };

    State state = State::known;
    // The operation that is undefined.
    const char* undefined = nullptr;
    // For a condition.
    bool truth = false;
    // For a number, where the precision suffices for them.
    std::optional<Sign> sign;
    std::optional<Enclosure> value;
    // A derivative was taken exactly where its function changes from one formula to another.
    bool met_tie = false;
};

PointResult evaluate_at(const Expression& expression, const Point& point, unsigned bits);

// The value of an expression without variables, if the rules of evaluation make it rational.
std::optional<Rational> rational_value(const Expr& expression);

}  // namespace pivotcert
