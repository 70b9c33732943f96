// Exact rationals and intervals of them. `enclose` is the only place where anything is rounded.
#pragma once

#include <gmpxx.h>
#include <mpfr.h>

#include <optional>

#include "check/kernel/require.hpp"

namespace pivotcert::check {

using Integer = mpz_class;
using Rational = mpq_class;

inline constexpr size_t max_bits = 100'000;

inline size_t bit_length(const Integer& number) { return mpz_sizeinbase(number.get_mpz_t(), 2); }
inline size_t bit_length(const Rational& number) {
    return std::max(bit_length(number.get_num()), bit_length(number.get_den()));
}
inline bool is_digit(char c) { return '0' <= c && c <= '9'; }

inline Integer parse_natural(std::string_view digits) {
    REQUIRE(!digits.empty() && std::ranges::all_of(digits, is_digit),
            "not a rational: " + quote(digits));
    // A digit carries over three bits, so the first test spares reading a huge number.
    Integer number;
    LIMIT(digits.size() <= max_bits / 3 &&
              bit_length(number = Integer(std::string(digits), 10)) <= max_bits,
          "digits of a rational");
    return number;
}

inline Rational parse_rational(std::string_view text) {
    if (text.size() == 1 && is_digit(text[0])) {
        return text[0] - '0';  // most multipliers are 1
    }
    const size_t start = text.starts_with('-') ? 1 : 0;
    const size_t slash = std::min(text.find('/'), text.size());
    const Integer denominator = slash < text.size() ? parse_natural(text.substr(slash + 1)) : 1;
    REQUIRE(denominator != 0, quote(text) + " has the denominator 0");
    return Rational(parse_natural(text.substr(start, slash - start))) /
           (start == 0 ? denominator : -denominator);
}

inline Rational power(const Rational& base, size_t exponent) {
    LIMIT((bit_length(base) - 1) * exponent <= max_bits, "digits of a power");
    Rational result;
    mpz_pow_ui(result.get_num_mpz_t(), base.get_num_mpz_t(), exponent);
    mpz_pow_ui(result.get_den_mpz_t(), base.get_den_mpz_t(), exponent);
    return result;
}

inline std::optional<Rational> exact_root(const Rational& number, size_t index) {
    Rational root;
    const bool exact = number >= 0 &&
                       mpz_root(root.get_num_mpz_t(), number.get_num_mpz_t(), index) != 0 &&
                       mpz_root(root.get_den_mpz_t(), number.get_den_mpz_t(), index) != 0;
    return exact ? std::optional(root) : std::nullopt;
}

// A set of signs.
enum Signs : std::uint8_t {
    negative = 1,
    zero = 2,
    positive = 4,
    not_positive = negative | zero,
    not_negative = zero | positive,
};

template <class Number>
Signs sign_of(const Number& number) {
    return sgn(number) == 0 ? zero : sgn(number) > 0 ? positive : negative;
}

struct End {
    Rational at;
    bool open = false;

    bool operator==(const End&) const = default;
};

// An absent end is infinite.
struct Interval {
    std::optional<End> low;
    std::optional<End> high;

    bool operator==(const Interval&) const = default;
    // Whether no number is above the first end and below the second.
    static bool cross(const std::optional<End>& from, const std::optional<End>& to) {
        return from && to && (from->open || to->open ? from->at >= to->at : from->at > to->at);
    }
    [[nodiscard]] bool is_empty() const { return cross(low, high); }
    // Of two intervals that are not empty.
    [[nodiscard]] bool meets(const Interval& other) const {
        return !cross(low, other.high) && !cross(other.low, high);
    }
    [[nodiscard]] Interval common(const Interval& other) const {
        const auto inner = [](const std::optional<End>& a, const std::optional<End>& b,
                              bool lower) -> const std::optional<End>& {
            return !b || (a && (a->at == b->at ? a->open : (a->at > b->at) == lower)) ? a : b;
        };
        return {inner(low, other.low, true), inner(high, other.high, false)};
    }
    [[nodiscard]] bool includes(const Interval& other) const { return common(other) == other; }
    [[nodiscard]] std::string text() const {
        return (low ? (low->open ? "(" : "[") + low->at.get_str() : "(-inf") + ", " +
               (high ? high->at.get_str() + (high->open ? ")" : "]") : "inf)");
    }
};

inline Interval closed(const Rational& low, const Rational& high) { return {End{low}, End{high}}; }

enum class Kind : std::uint8_t { root, exp, log };

// The function of an atom. Each of them increases.
struct Increasing {
    Kind kind;
    size_t index = 0;  // of a root

    bool operator==(const Increasing&) const = default;

    // Holds all values on a finite interval within the function's domain.
    [[nodiscard]] Interval enclose(const Interval& argument, size_t bits) const {
        return closed(round(argument.low->at, bits, MPFR_RNDD),
                      round(argument.high->at, bits, MPFR_RNDU));
    }

    // The function increases, so both roundings err in the same direction.
    [[nodiscard]] Rational round(const Rational& argument, size_t bits,
                                 mpfr_rnd_t direction) const {
        spend(bits);
        mpfr_t x;
        mpfr_init2(x, static_cast<mpfr_prec_t>(2 * bits + 64));
        const std::unique_ptr<std::remove_extent_t<mpfr_t>, void (*)(mpfr_ptr)> owner(x,
                                                                                      mpfr_clear);
        mpfr_set_q(x, argument.get_mpq_t(), direction);
        switch (kind) {
            case Kind::root:
                mpfr_rootn_ui(x, x, index, direction);
                break;
            case Kind::exp:
                mpfr_exp(x, x, direction);
                break;
            case Kind::log:
                mpfr_log(x, x, direction);
                break;
        }
        mpfr_prec_round(x, static_cast<mpfr_prec_t>(bits), direction);
        LIMIT(mpfr_zero_p(x) || (mpfr_number_p(x) && std::abs(mpfr_get_exp(x)) <= long{max_bits}),
              "digits of an enclosure");
        Rational result;
        mpfr_get_q(result.get_mpq_t(), x);
        return result;
    }
};

inline size_t precision(size_t bits) {
    LIMIT(16 <= bits && bits <= 16'384, "bits");
    return bits;
}

}  // namespace pivotcert::check
