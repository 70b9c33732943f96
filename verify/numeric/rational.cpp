#include "numeric/rational.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>
#include <vector>

#include "base/limits.hpp"
#include "numeric/big_rational.hpp"

namespace pivotcert {
namespace {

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
    const mp_limb_t limb = magnitude(value);
    return static_cast<std::int64_t>(mpn_gcd_1(&limb, 1, static_cast<mp_limb_t>(positive)));
}

bool fits(Wide value) { return value <= largest_word && value >= -largest_word; }

bool all_digits(std::string_view text) {
    return std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

// Base ten is explicit: the library's own constructor reads a leading zero as octal.
Rational from_digits(const std::string& digits) {
    BigRational result;
    mpz_set_str(mpq_numref(result.value.backend().data()), digits.c_str(), 10);
    return Rational(std::move(result));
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

}  // namespace

struct Rational::Arithmetic {
    // A GMP view of a rational that allocates nothing.
    class View {
    public:
        explicit View(const Rational& value)
            : above_(magnitude(value.numerator_)), below_(magnitude(value.denominator_)) {
            if (value.big_) {
                view_ = *value.big_->value.backend().data();
                return;
            }
            mpz_roinit_n(mpq_numref(&view_), &above_, static_cast<mp_size_t>(value.sign()));
            mpz_roinit_n(mpq_denref(&view_), &below_, 1);
        }
        View(const View&) = delete;
        View& operator=(const View&) = delete;
        [[nodiscard]] mpq_srcptr get() const { return &view_; }

    private:
        mp_limb_t above_;
        mp_limb_t below_;
        __mpq_struct view_{};
    };

    static Rational reduced(Wide numerator, Wide denominator) {
        Rational result;
        result.numerator_ = static_cast<std::int64_t>(numerator);
        result.denominator_ = static_cast<std::int64_t>(denominator);
        return result;
    }

    static Rational big(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& left,
                        const Rational& right) {
        BigRational result;
        operation(result.value.backend().data(), View(left).get(), View(right).get());
        return Rational(std::move(result));
    }
};

Rational::Rational(std::int64_t numerator, std::int64_t denominator)
    : Rational(Rational(numerator) / Rational(denominator)) {}

Rational::Rational(BigRational value) {
    const auto* data = value.value.backend().data();
    constexpr std::size_t word_bits = 63;
    if (mpz_sizeinbase(mpq_numref(data), 2) <= word_bits &&
        mpz_sizeinbase(mpq_denref(data), 2) <= word_bits) {
        numerator_ = mpz_get_si(mpq_numref(data));
        denominator_ = mpz_get_si(mpq_denref(data));
    } else {
        big_ = std::make_shared<const BigRational>(std::move(value));
    }
}

Rational Rational::from_double(double value) {
    if (!std::isfinite(value)) {
        throw std::domain_error("a number that is not finite has no exact value");
    }
    BigRational result;
    mpq_set_d(result.value.backend().data(), value);
    return Rational(std::move(result));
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
    BigRational result;
    const auto* data = big_->value.backend().data();
    mpz_fdiv_q(mpq_numref(result.value.backend().data()), mpq_numref(data), mpq_denref(data));
    return Rational(std::move(result));
}

Rational Rational::ceil() const { return -(-*this).floor(); }

std::size_t Rational::bits() const {
    if (!big_) {
        return std::bit_width(magnitude(numerator_) | magnitude(denominator_));
    }
    const auto* data = big_->value.backend().data();
    return std::max(mpz_sizeinbase(mpq_numref(data), 2), mpz_sizeinbase(mpq_denref(data), 2));
}

std::optional<std::int64_t> Rational::to_integer() const {
    return !big_ && denominator_ == 1 ? std::optional(numerator_) : std::nullopt;
}

double Rational::to_double() const {
    if (big_) {
        return mpq_get_d(big_->value.backend().data());
    }
    return static_cast<double>(static_cast<long double>(numerator_) /
                               static_cast<long double>(denominator_));
}

std::string Rational::to_string() const {
    if (big_) {
        return big_->value.str();
    }
    const std::string above = std::to_string(numerator_);
    return denominator_ == 1 ? above : above + "/" + std::to_string(denominator_);
}

BigRational Rational::to_big() const {
    BigRational result;
    mpq_set(result.value.backend().data(), Arithmetic::View(*this).get());
    return result;
}

Rational Rational::operator-() const {
    if (big_ || !fits(numerator_)) {
        return Arithmetic::big(mpq_sub, 0, *this);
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
    return Rational::Arithmetic::big(mpq_add, left, right);
}

Rational operator-(const Rational& left, const Rational& right) {
    return right.big_ ? Rational::Arithmetic::big(mpq_sub, left, right) : left + -right;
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
    return Rational::Arithmetic::big(mpq_mul, left, right);
}

Rational operator/(const Rational& left, const Rational& right) {
    if (right.is_zero()) {
        throw std::domain_error("division by zero");
    }
    if (right.big_ || !fits(right.numerator_)) {
        return Rational::Arithmetic::big(mpq_div, left, right);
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
    using View = Rational::Arithmetic::View;
    return mpq_cmp(View(left).get(), View(right).get()) <=> 0;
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
    // Follow the two continued fractions for as long as they agree.
    std::vector<Rational> quotients;
    Rational from = low;
    Rational to = high;
    while (from.ceil() > to) {
        quotients.push_back(from.floor());
        to = 1 / (std::exchange(from, 1 / (to - quotients.back())) - quotients.back());
    }
    Rational result = from.ceil();
    for (; !quotients.empty(); quotients.pop_back()) {
        result = quotients.back() + 1 / result;
    }
    return result;
}

Rational simplest_near(const Rational& value, const Rational& tolerance) {
    return simplest_between(value - tolerance, value + tolerance);
}

}  // namespace pivotcert
