#include "numeric/big_interval.hpp"

#include <utility>

#include "base/limits.hpp"
#include "numeric/big_rational.hpp"

namespace pivotcert {

BigFloat::BigFloat(double value) {
    mpfr_init2(&value_, std::numeric_limits<double>::digits);
    mpfr_set_d(&value_, value, MPFR_RNDN);
}

BigFloat::BigFloat(const Rational& value, mpfr_prec_t bits, mpfr_rnd_t direction) {
    mpfr_init2(&value_, bits);
    mpfr_set_q(&value_, value.to_big().value.backend().data(), direction);
}

BigFloat::BigFloat(const BigFloat& other) {
    mpfr_init2(&value_, mpfr_get_prec(&other.value_));
    mpfr_set(&value_, &other.value_, MPFR_RNDN);
}

BigFloat& BigFloat::operator=(BigFloat other) {
    mpfr_swap(&value_, &other.value_);
    return *this;
}

BigFloat BigFloat::apply(Unary operation, mpfr_rnd_t direction) const {
    BigFloat result = *this;
    operation(&result.value_, &value_, direction);
    return result;
}

BigFloat BigFloat::apply(Binary operation, const BigFloat& right, mpfr_rnd_t direction) const {
    BigFloat result = mpfr_get_prec(&value_) >= mpfr_get_prec(&right.value_) ? *this : right;
    operation(&result.value_, &value_, &right.value_, direction);
    return result;
}

BigFloat BigFloat::root(int degree, mpfr_rnd_t direction) const {
    BigFloat result = *this;
    mpfr_rootn_ui(&result.value_, &value_, static_cast<unsigned>(degree), direction);
    return result;
}

double BigFloat::to_double(mpfr_rnd_t direction) const { return mpfr_get_d(&value_, direction); }

std::optional<Rational> BigFloat::to_rational() const {
    if (mpfr_zero_p(&value_) != 0) {
        return 0;
    }
    if (mpfr_number_p(&value_) == 0 ||
        std::cmp_greater(std::abs(mpfr_get_exp(&value_)), limits::number_bits.most / 2)) {
        return std::nullopt;
    }
    BigRational result;
    mpfr_get_q(result.value.backend().data(), &value_);
    return Rational(std::move(result));
}

std::optional<BigInterval> root(const BigInterval& value, int degree) {
    if (value.lower() < 0) {
        return std::nullopt;
    }
    return BigInterval(value.lower().root(degree, MPFR_RNDD),
                       value.upper().root(degree, MPFR_RNDU));
}

double OutwardStep::exp_down(double value) {
    return DirectedRounding::exp_down(value).to_double(MPFR_RNDD);
}

double OutwardStep::exp_up(double value) {
    return DirectedRounding::exp_up(value).to_double(MPFR_RNDU);
}

double OutwardStep::log_down(double value) {
    return DirectedRounding::log_down(value).to_double(MPFR_RNDD);
}

double OutwardStep::log_up(double value) {
    return DirectedRounding::log_up(value).to_double(MPFR_RNDU);
}

std::optional<Interval> root(const Interval& value, int degree) {
    const auto wide = root(BigInterval(BigFloat(value.lower()), BigFloat(value.upper())), degree);
    if (!wide) {
        return std::nullopt;
    }
    return Interval(wide->lower().to_double(MPFR_RNDD), wide->upper().to_double(MPFR_RNDU));
}

}  // namespace pivotcert
