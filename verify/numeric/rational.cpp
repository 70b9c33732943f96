#include "numeric/rational.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <limits>
#include <stdexcept>
#include <utility>

#include "base/limits.hpp"
#include "numeric/big_rational.hpp"
#include "numeric/work.hpp"

namespace pivotcert {
namespace {

using Number = decltype(BigRational::value);
__extension__ using Wide = __int128;
constexpr std::int64_t largest_word = std::numeric_limits<std::int64_t>::max();

std::uint64_t magnitude(std::int64_t value) {
    return value < 0 ? 0 - static_cast<std::uint64_t>(value) : static_cast<std::uint64_t>(value);
}

// Of any word and a positive one.
std::int64_t common_divisor(std::int64_t value, std::int64_t positive) {
    if (positive == 1 || value == 0) {
        return positive;
    }
    // One division settles the most common cases, and shortens the others.
    const mp_limb_t limb = magnitude(value) % static_cast<std::uint64_t>(positive);
    if (limb <= 1) {
        return limb == 0 ? positive : 1;
    }
    return static_cast<std::int64_t>(mpn_gcd_1(&limb, 1, static_cast<mp_limb_t>(positive)));
}

bool fits(Wide value) { return value <= largest_word && value >= -largest_word; }

// Boost's numerator() and denominator() would copy.
std::size_t bits_of(const Number& value) {
    const auto* data = value.backend().data();
    return std::max(mpz_sizeinbase(mpq_numref(data), 2), mpz_sizeinbase(mpq_denref(data), 2));
}

bool all_digits(std::string_view text) {
    return std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

// Boost would read a leading zero as octal.
Rational from_digits(const std::string& digits) {
    const std::size_t first = std::min(digits.find_first_not_of('0'), digits.size() - 1);
    return Rational(BigRational{BigInteger(digits.substr(first))});
}

bool take_minus(std::string_view& text) {
    const bool minus = text.starts_with('-');
    if (minus || text.starts_with('+')) {
        text.remove_prefix(1);
    }
    return minus;
}

std::optional<Rational> parse_fraction(std::string_view above, std::string_view below) {
    if (above.empty() || below.empty() || !all_digits(above) || !all_digits(below)) {
        return std::nullopt;
    }
    limits::number_bits.enforce(3 * std::max(above.size(), below.size()));
    const Rational denominator = from_digits(std::string(below));
    if (denominator.is_zero()) {
        return std::nullopt;
    }
    return from_digits(std::string(above)) / denominator;
}

std::optional<Rational> parse_decimal(std::string_view text) {
    int exponent = 0;
    if (const auto mark = text.find_first_of("eE"); mark != std::string_view::npos) {
        std::string_view power = text.substr(mark + 1);
        const bool minus = take_minus(power);
        if (power.empty() || !all_digits(power)) {
            return std::nullopt;
        }
        for (const char digit : power) {
            exponent = 10 * exponent + (digit - '0');
            limits::digits.enforce(static_cast<std::size_t>(exponent));
        }
        exponent = minus ? -exponent : exponent;
        text = text.substr(0, mark);
    }
    const auto point = text.find('.');
    const std::string_view fraction = point == std::string_view::npos ? "" : text.substr(point + 1);
    const std::string digits = std::string(text.substr(0, point)).append(fraction);
    if (digits.empty() || !all_digits(digits)) {
        return std::nullopt;
    }
    limits::digits.enforce(digits.size());
    return from_digits(digits) * pow(10, exponent - static_cast<int>(fraction.size()));
}

// Follows the continued fractions of 0 < low <= high for as long as they agree. No number grows
// beyond those given.
template <class Integer>
std::pair<Integer, Integer> simplest_fraction(std::pair<Integer, Integer> low,
                                              std::pair<Integer, Integer> high) {
    std::pair<Integer, Integer> last(1, 0);
    std::pair<Integer, Integer> before(0, 1);
    for (bool agree = true; agree;) {
        Integer quotient = low.first / low.second;
        low.first -= quotient * low.second;
        high.first -= quotient * high.second;
        agree = low.first != 0 && high.first < high.second;
        if (!agree && low.first != 0) {
            ++quotient;
        }
        before.first += quotient * last.first;
        before.second += quotient * last.second;
        std::swap(before, last);
        std::swap(low.first, high.second);
        std::swap(low.second, high.first);
    }
    return last;
}

}  // namespace

struct Rational::Arithmetic {
    static Rational reduced(Wide numerator, Wide denominator) {
        Rational result;
        result.numerator_ = static_cast<std::int64_t>(numerator);
        result.denominator_ = static_cast<std::int64_t>(denominator);
        return result;
    }

    // A value in words is copied into `storage`; a big one is not copied at all.
    static const Number& number(const Rational& value, std::optional<Number>& storage) {
        if (value.big_) {
            return value.big_->value;
        }
        // Boost's constructor would reduce the fraction again.
        mpq_set_si(storage.emplace().backend().data(), value.numerator_,
                   magnitude(value.denominator_));
        return *storage;
    }

    template <class Operation>
    static auto in_boost(const Operation& operation, const Rational& left, const Rational& right) {
        std::optional<Number> first;
        std::optional<Number> second;
        return operation(number(left, first), number(right, second));
    }

    template <class Operation>
    static Rational big(const Operation& operation, const Rational& left, const Rational& right) {
        return Rational(BigRational{in_boost(operation, left, right)});
    }
};

Rational::Rational(BigRational value) {
    constexpr std::size_t word_bits = 63;
    if (bits_of(value.value) <= word_bits) {
        numerator_ = mpz_get_si(mpq_numref(value.value.backend().data()));
        denominator_ = mpz_get_si(mpq_denref(value.value.backend().data()));
    } else {
        big_ = std::make_shared<const BigRational>(std::move(value));
    }
}

Rational Rational::beyond_signed_word(std::uint64_t value) {
    return Rational(BigRational{Number(value)});
}

Rational Rational::from_double(double value) {
    if (!std::isfinite(value)) {
        throw std::domain_error("a number that is not finite has no exact value");
    }
    return Rational(BigRational{Number(value)});
}

std::optional<Rational> Rational::parse(std::string_view text) {
    const bool minus = take_minus(text);
    const auto slash = text.find('/');
    const auto value = slash == std::string_view::npos
                           ? parse_decimal(text)
                           : parse_fraction(text.substr(0, slash), text.substr(slash + 1));
    return value && minus ? -*value : value;
}

Sign Rational::sign() const {
    const std::int64_t sign = big_ ? big_->value.sign() : numerator_;
    if (sign == 0) {
        return Sign::zero;
    }
    return sign > 0 ? Sign::positive : Sign::negative;
}

bool Rational::is_integer() const {
    return big_ ? mpz_cmp_ui(mpq_denref(big_->value.backend().data()), 1) == 0 : denominator_ == 1;
}

Rational Rational::numerator() const {
    return big_ ? Rational(BigRational{boost::multiprecision::numerator(big_->value)}) : numerator_;
}

Rational Rational::denominator() const {
    return big_ ? Rational(BigRational{boost::multiprecision::denominator(big_->value)})
                : denominator_;
}

Rational Rational::floor() const {
    if (!big_) {
        return numerator_ / denominator_ - (numerator_ % denominator_ < 0 ? 1 : 0);
    }
    BigInteger quotient;
    BigInteger remainder;
    divide_qr(boost::multiprecision::numerator(big_->value),
              boost::multiprecision::denominator(big_->value), quotient, remainder);
    return Rational(BigRational{remainder < 0 ? quotient - 1 : quotient});
}

Rational Rational::ceil() const { return -(-*this).floor(); }

std::size_t Rational::bits() const {
    return big_ ? bits_of(big_->value)
                : static_cast<std::size_t>(
                      std::bit_width(magnitude(numerator_) | magnitude(denominator_)));
}

std::optional<std::int64_t> Rational::to_integer() const {
    return !big_ && denominator_ == 1 ? std::optional(numerator_) : std::nullopt;
}

double Rational::to_double() const {
    if (big_) {
        return mpq_get_d(big_->value.backend().data());
    }
    return static_cast<double>(numerator_) / static_cast<double>(denominator_);
}

std::string Rational::to_string() const {
    if (big_) {
        return big_->value.str();
    }
    const std::string above = std::to_string(numerator_);
    return denominator_ == 1 ? above : above + "/" + std::to_string(denominator_);
}

BigRational Rational::to_big() const {
    std::optional<Number> storage;
    return {Arithmetic::number(*this, storage)};
}

Rational Rational::operator-() const {
    if (big_ || !fits(numerator_)) {
        return Rational(BigRational{-to_big().value});
    }
    return Arithmetic::reduced(-numerator_, denominator_);
}

Rational operator+(const Rational& left, const Rational& right) {
    if (!left.big_ && !right.big_) {
        // Knuth, TAOCP 4.5.1: only a divisor of both denominators can cancel.
        const std::int64_t shared = common_divisor(left.denominator_, right.denominator_);
        const std::int64_t left_part = left.denominator_ / shared;
        const Wide above = Wide{left.numerator_} * (right.denominator_ / shared) +
                           Wide{right.numerator_} * left_part;
        if (above == 0) {
            return {};
        }
        if (fits(above)) {
            const auto word = static_cast<std::int64_t>(above);
            const std::int64_t cancel = common_divisor(word, shared);
            const Wide below = Wide{left_part} * (right.denominator_ / cancel);
            if (fits(below)) {
                return Rational::Arithmetic::reduced(word / cancel, below);
            }
        }
    }
    return Rational::Arithmetic::big(std::plus<>(), left, right);
}

Rational operator-(const Rational& left, const Rational& right) {
    return right.big_ ? Rational::Arithmetic::big(std::minus<>(), left, right) : left + -right;
}

Rational operator*(const Rational& left, const Rational& right) {
    if (!left.big_ && !right.big_) {
        const std::int64_t first = common_divisor(left.numerator_, right.denominator_);
        const std::int64_t second = common_divisor(right.numerator_, left.denominator_);
        const Wide above = Wide{left.numerator_ / first} * (right.numerator_ / second);
        const Wide below = Wide{left.denominator_ / second} * (right.denominator_ / first);
        if (fits(above) && fits(below)) {
            return Rational::Arithmetic::reduced(above, below);
        }
    }
    return Rational::Arithmetic::big(std::multiplies<>(), left, right);
}

Rational operator/(const Rational& left, const Rational& right) {
    if (right.is_zero()) {
        throw std::domain_error("division by zero");
    }
    if (right.big_ || !fits(right.numerator_)) {
        return Rational::Arithmetic::big(std::divides<>(), left, right);
    }
    const int sign = right.numerator_ < 0 ? -1 : 1;
    return left * Rational::Arithmetic::reduced(Wide{sign} * right.denominator_,
                                                Wide{sign} * right.numerator_);
}

bool operator==(const Rational& left, const Rational& right) {
    if (!left.big_ && !right.big_) {
        return left.numerator_ == right.numerator_ && left.denominator_ == right.denominator_;
    }
    return std::is_eq(left <=> right);
}

std::strong_ordering operator<=>(const Rational& left, const Rational& right) {
    if (!left.big_ && !right.big_) {
        return Wide{left.numerator_} * right.denominator_ <=>
               Wide{right.numerator_} * left.denominator_;
    }
    const auto compare = [](const Number& first, const Number& second) {
        return first.compare(second);
    };
    return Rational::Arithmetic::in_boost(compare, left, right) <=> 0;
}

Rational abs(const Rational& value) { return value.sign() == Sign::negative ? -value : value; }

Rational pow(const Rational& base, int exponent) {
    if (exponent < 0) {
        return 1 / pow(base, -exponent);
    }
    if (exponent <= 1) {
        return exponent == 0 ? 1 : base;
    }
    const Rational half = pow(base, exponent / 2);
    return exponent % 2 == 0 ? half * half : half * half * base;
}

std::optional<Rational> exact_root(const Rational& value, int degree) {
    if (value.sign() == Sign::negative) {
        return std::nullopt;
    }
    BigRational root = value.to_big();
    auto* data = root.value.backend().data();
    const auto order = static_cast<unsigned>(degree);
    if (mpz_root(mpq_numref(data), mpq_numref(data), order) == 0 ||
        mpz_root(mpq_denref(data), mpq_denref(data), order) == 0) {
        return std::nullopt;
    }
    return Rational(std::move(root));
}

Rational simplest_between(const Rational& low, const Rational& high) {
    if (low <= 0 && high >= 0) {
        return 0;
    }
    if (high < 0) {
        return -simplest_between(-high, -low);
    }
    if (std::max(low.bits(), high.bits()) < 63) {
        const auto word = [](const Rational& value) { return value.to_integer().value_or(0); };
        const auto [above, below] =
            simplest_fraction<std::int64_t>({word(low.numerator()), word(low.denominator())},
                                            {word(high.numerator()), word(high.denominator())});
        return {above, below};
    }
    const std::size_t length = std::max(low.bits(), high.bits());
    spend(length / 2 + length * length / 2000);
    const auto parts = [](const Rational& value) {
        const Number big = value.to_big().value;
        return std::pair(numerator(big), denominator(big));
    };
    const auto [above, below] = simplest_fraction<BigInteger>(parts(low), parts(high));
    return Rational(BigRational{Number(above, below)});
}

Rational simplest_near(const Rational& value, const Rational& tolerance) {
    return simplest_between(value - tolerance, value + tolerance);
}

}  // namespace pivotcert
