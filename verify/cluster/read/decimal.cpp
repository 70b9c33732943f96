#include "cluster/read/decimal.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <string>

#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

Decimal without_final_zeros(Decimal number) {
    for (; number.digits != 0 && number.digits % 10 == 0; number.digits /= 10) {
        ++number.exponent;
    }
    if (number.digits == 0) {
        number.exponent = 0;
        number.negative = false;
    }
    return number;
}

// Removes a sign from the text, and says whether it was a minus, in any of its typographies.
bool take_minus(std::string_view& text) {
    for (const std::string_view sign : {"-", "+", "\u2212", "\u2013"}) {
        if (text.starts_with(sign)) {
            text.remove_prefix(sign.size());
            return sign != "+";
        }
    }
    return false;
}

// Removes digits with at most one point or comma among them. False if there is no digit.
bool take_digits(std::string_view& text, Decimal& number) {
    int seen = 0;
    int significant = 0;
    bool in_fraction = false;
    bool rounds_up = false;
    for (; !text.empty(); text.remove_prefix(1)) {
        if ((text[0] == '.' || text[0] == ',') && !in_fraction) {
            in_fraction = true;
            continue;
        }
        if (!is_digit(text[0])) {
            break;
        }
        ++seen;
        significant += significant > 0 || text[0] != '0' ? 1 : 0;
        if (significant <= Decimal::most_digits) {
            number.digits = number.digits * 10 + static_cast<unsigned>(text[0] - '0');
            number.exponent -= in_fraction ? 1 : 0;
        } else {
            rounds_up = significant == Decimal::most_digits + 1 ? text[0] >= '5' : rounds_up;
            number.rounded = number.rounded || text[0] != '0';
            number.exponent += in_fraction ? 0 : 1;
        }
    }
    number.digits += rounds_up ? 1 : 0;
    return seen > 0;
}

std::uint64_t power_of_ten(int exponent) {
    std::uint64_t power = 1;
    for (; exponent > 0; --exponent) {
        power *= 10;
    }
    return power;
}

}  // namespace

double Decimal::to_double() const {
    constexpr std::uint64_t exact_below = std::uint64_t{1} << 53U;
    double size = std::numeric_limits<double>::infinity();
    if (!infinite && digits < exact_below && exponent <= 0 && exponent >= -most_digits) {
        // Both are exact, so their quotient is rounded once.
        size = static_cast<double>(digits) / static_cast<double>(power_of_ten(-exponent));
    } else if (!infinite) {
        // Without a point, the text means the same in every locale.
        const std::string text = std::to_string(digits) + "e" + std::to_string(exponent);
        size = std::strtod(text.c_str(), nullptr);
    }
    return negative ? -size : size;
}

std::optional<Decimal> decimal_in(std::string_view text) {
    // Far beyond every weight, and far within an int.
    constexpr std::uint64_t largest_exponent = 1'000'000'000;
    Decimal number{.negative = take_minus(text)};
    if (text.starts_with('i') || text.starts_with('I') || text == "\u221E") {
        const std::string word = lower_case(text);
        number.infinite = word == "inf" || word == "infinity" || word == "\u221E";
        return number.infinite ? std::optional(number) : std::nullopt;
    }
    if (!take_digits(text, number)) {
        return std::nullopt;
    }
    if (!text.empty()) {
        const bool marked = text[0] == 'e' || text[0] == 'E';
        text.remove_prefix(1);
        const int direction = take_minus(text) ? -1 : 1;
        const std::optional<std::uint64_t> power = whole_number(text);
        if (!marked || !power || *power > largest_exponent) {
            return std::nullopt;
        }
        number.exponent += direction * static_cast<int>(*power);
    }
    return without_final_zeros(number);
}

std::optional<Decimal> value_in(std::string_view text) {
    if (const std::optional<Decimal> number = decimal_in(text)) {
        return number;
    }
    constexpr std::array plus{"+", "plus", "true", "yes", "same", "positive", "pos"};
    constexpr std::array minus{"-",  "\u2212",    "\u2013",   "minus", "false",
                               "no", "different", "negative", "neg"};
    const std::string word = lower_case(text);
    const bool negative = std::ranges::find(minus, word) != minus.end();
    return negative || std::ranges::find(plus, word) != plus.end()
               ? std::optional(Decimal{.digits = 1, .negative = negative})
               : std::nullopt;
}

std::optional<Decimal> log_odds(const Decimal& probability) {
    const Decimal& p = probability;
    if (p.is_sign() && !p.negative) {
        return Decimal{.negative = p.is_zero(), .infinite = true};
    }
    const bool is_short = p.exponent >= -Decimal::most_digits;
    if (p.negative || p.infinite || p.exponent >= 0 ||
        (is_short && p.digits > power_of_ten(-p.exponent))) {
        return std::nullopt;
    }
    // Near 1, the difference is taken before anything is rounded.
    const double log_of_rest =
        is_short ? std::log(static_cast<double>(power_of_ten(-p.exponent) - p.digits))
                 : std::log1p(-p.to_double()) - p.exponent * std::log(10.0);
    const double odds = std::log(static_cast<double>(p.digits)) - log_of_rest;
    const double units = std::abs(odds) * static_cast<double>(power_of_ten(log_odds_places));
    return without_final_zeros({.digits = static_cast<std::uint64_t>(std::llround(units)),
                                .exponent = -log_odds_places,
                                .negative = odds < 0});
}

}  // namespace pivotcert::cluster
