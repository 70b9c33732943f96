// Exact rationals. Values that fit in machine words stay there; larger ones move to
// Boost.Multiprecision over GMP, whose header is kept out of this one for build speed.
#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace pivotcert {

enum class Sign : std::int8_t { negative = -1, zero = 0, positive = 1 };

struct BigRational;  // defined in big_rational.hpp

class Rational {
public:
    Rational() = default;
    template <std::integral Integer>
    Rational(Integer value)  // integers are rationals
        : numerator_(static_cast<std::int64_t>(value)) {
        static_assert(sizeof(Integer) <= sizeof(numerator_));
        if (std::unsigned_integral<Integer> && numerator_ < 0) {
            *this = beyond_signed_word(static_cast<std::uint64_t>(value));
        }
    }
    template <std::integral Above, std::integral Below>
    Rational(Above numerator, Below denominator)
        : Rational(Rational(numerator) / Rational(denominator)) {}
    explicit Rational(BigRational value);

    // The exact value of a finite double.
    static Rational from_double(double value);
    // A decimal literal or a fraction of integers, with an optional sign: "-0.1", "1e-6", "16/7".
    static std::optional<Rational> parse(std::string_view text);

    [[nodiscard]] Sign sign() const;
    [[nodiscard]] bool is_zero() const { return !big_ && numerator_ == 0; }
    [[nodiscard]] bool is_integer() const;
    [[nodiscard]] Rational numerator() const;
    [[nodiscard]] Rational denominator() const;
    [[nodiscard]] Rational floor() const;
    [[nodiscard]] Rational ceil() const;
    // The length of the longer of numerator and denominator.
    [[nodiscard]] std::size_t bits() const;
    [[nodiscard]] std::optional<std::int64_t> to_integer() const;
    // Within three units in the last place, or infinite.
    [[nodiscard]] double to_double() const;
    [[nodiscard]] std::string to_string() const;
    [[nodiscard]] BigRational to_big() const;

    Rational operator-() const;
    friend Rational operator+(const Rational& left, const Rational& right);
    friend Rational operator-(const Rational& left, const Rational& right);
    friend Rational operator*(const Rational& left, const Rational& right);
    // Throws std::domain_error on division by zero.
    friend Rational operator/(const Rational& left, const Rational& right);
    Rational& operator+=(const Rational& other) { return *this = *this + other; }
    Rational& operator-=(const Rational& other) { return *this = *this - other; }
    Rational& operator*=(const Rational& other) { return *this = *this * other; }
    Rational& operator/=(const Rational& other) { return *this = *this / other; }
    friend bool operator==(const Rational& left, const Rational& right);
    friend std::strong_ordering operator<=>(const Rational& left, const Rational& right);

private:
    struct Arithmetic;

    static Rational beyond_signed_word(std::uint64_t value);

    // In lowest terms, with a positive denominator; big_ is set exactly when they do not fit.
    std::int64_t numerator_ = 0;
    std::int64_t denominator_ = 1;
    std::shared_ptr<const BigRational> big_;
};

Rational abs(const Rational& value);
Rational pow(const Rational& base, int exponent);
// The non-negative rational whose `degree`-th power is `value`, if there is one.
std::optional<Rational> exact_root(const Rational& value, int degree);
// The rational with the smallest denominator in [low, high].
Rational simplest_between(const Rational& low, const Rational& high);
// The simplest rational within `tolerance` of `value`.
Rational simplest_near(const Rational& value, const Rational& tolerance);

}  // namespace pivotcert
