#include "report/numerals.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "language/point_evaluation.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t short_rational_bits = 40;
constexpr int shown_digits = 10;
constexpr int most_digits = 60;

// The e with 10^e <= size < 10^(e + 1).
int decimal_exponent(const Rational& size) {
    const auto length = [](const Rational& whole) {
        return static_cast<int>(whole.to_string().size());
    };
    const int guess = length(size.numerator()) - length(size.denominator());
    return size < pow(Rational(10), guess) ? guess - 1 : guess;
}

// The digits, of which the first stands for 10^exponent.
std::string positional(std::string digits, int exponent, int most_before_point) {
    const bool scientific = exponent < -4 || exponent >= most_before_point;
    const int shift = scientific ? 0 : exponent;
    digits.insert(0, static_cast<std::size_t>(std::max(-shift, 0)), '0');
    const auto point = static_cast<std::size_t>(std::max(shift, 0)) + 1;
    digits.resize(std::max(digits.size(), point), '0');
    if (digits.size() > point) {
        digits.insert(point, ".");
    }
    return scientific ? fmt::format("{}e{:+03}", digits, exponent) : digits;
}

bool has_digits(const Enclosure& value) {
    return (value.high - value.low) * pow(Rational(10), shown_digits + 2) <= abs(value.middle());
}

}  // namespace

std::string decimal(const Rational& value, int digits) {
    if (value.is_zero()) {
        return "0";
    }
    const int exponent = decimal_exponent(abs(value));
    std::string text = (abs(value) * pow(Rational(10), digits - 1 - exponent) + Rational(1, 2))
                           .floor()
                           .to_string();
    const int carry = static_cast<int>(text.size()) - digits;
    text.erase(text.find_last_not_of('0') + 1);
    return (value < 0 ? "-" : "") + positional(text, exponent + carry, digits);
}

int digits_apart(const Rational& one, const Rational& other, int least) {
    int digits = least;
    while (one != other && digits < most_digits && decimal(one, digits) == decimal(other, digits)) {
        ++digits;
    }
    return digits;
}

std::string leading_digits(const Rational& value, int digits) {
    const int exponent = value.is_zero() ? 0 : decimal_exponent(abs(value));
    const Rational scaled = abs(value) * pow(Rational(10), digits - 1 - exponent);
    if (scaled.is_integer()) {
        return decimal(value, digits);
    }
    std::string text = positional(scaled.floor().to_string(), exponent, digits);
    return (value < 0 ? "-" : "") + text.insert(std::min(text.find('e'), text.size()), "...");
}

std::string with_decimal(const Rational& value) {
    return value.denominator() < 20 ? value.to_string()
                                    : fmt::format("{} ({})", value.to_string(), decimal(value, 9));
}

std::optional<Enclosure> enclosure_at(const Expr& expression, const Point& point) {
    std::optional<Enclosure> value;
    for (const unsigned bits : {128U, 1024U, 8192U}) {
        const PointResult result = evaluate_at(*expression, point, bits);
        value = result.sign == Sign::zero ? Enclosure{} : result.value;
        if (result.state == PointResult::State::undefined || (value && has_digits(*value))) {
            break;
        }
    }
    return value;
}

std::string value_at(const Expr& expression, const Point& point) {
    const std::optional<Enclosure> value = enclosure_at(expression, point);
    if (!value) {
        return "unknown";
    }
    if (value->exact() && value->low.bits() <= short_rational_bits) {
        return value->low.to_string();
    }
    const bool signed_value = value->low > 0 || value->high < 0;
    return "about " + (signed_value ? decimal(value->middle(), shown_digits) : "0");
}

}  // namespace pivotcert::report
