// Numbers as a reader sees them. The digits come from exact arithmetic, at any magnitude.
#pragma once

#include <optional>
#include <string>

#include "language/expression.hpp"
#include "numeric/enclosure.hpp"

namespace pivotcert::report {

// Rounded to that many significant digits, as printf's %g would write it.
std::string decimal(const Rational& value, int digits);
// The fewest digits, from `least` on, at which the two are written differently.
int digits_apart(const Rational& one, const Rational& other, int least);
// "2.282", or "2.285714285..." where the digits go on.
std::string leading_digits(const Rational& value, int digits);
// A rational, followed by its decimal value if that is easier to read.
std::string with_decimal(const Rational& value);

// Narrow enough for ten digits, unless the value is too close to 0 to be told from it.
std::optional<Enclosure> enclosure_at(const Expr& expression, const Point& point);
// "16/9", "about 0.6749074011" or "unknown".
std::string value_at(const Expr& expression, const Point& point);

}  // namespace pivotcert::report
