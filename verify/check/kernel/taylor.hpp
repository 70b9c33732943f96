// The inequalities of the `taylor` step. Every exp or log atom says that some E equals e^y, and so
// does any product of their powers.
#pragma once

#include "check/kernel/region.hpp"

namespace pivotcert::check {

// E = e^y.
struct Exponential {
    Value e;
    Value y;
};

inline Exponential exponential_of(const Atom& atom, size_t variable) {
    const Value v{Polynomial::variable(variable)};
    switch (atom.function.kind) {
        case Kind::exp:
            return {v, atom.argument};
        case Kind::log:
            return {atom.argument, v};
        case Kind::root:
            break;
    }
    throw Rejected("the atom is of another kind");
}

// E = A/B and y = C/F, with A, B and F positive wherever the atoms have their values.
struct Combination {
    Polynomial a = Rational(1);
    Polynomial b = Rational(1);
    Polynomial c;
    Polynomial f = Rational(1);

    void multiply(const Exponential& factor, const Rational& power) {
        const size_t copies = Integer(abs(power.get_num())).get_ui();
        (power > 0 ? a : b) = (power > 0 ? a : b) * factor.e.numerator.power(copies);
        (power > 0 ? b : a) = (power > 0 ? b : a) * factor.e.denominator().power(copies);
        c = c * factor.y.denominator() + factor.y.numerator * f * power;
        f = f * factor.y.denominator();
    }
};

// A Taylor polynomial in u, of even order. Its last term is left out for a bound that always
// holds, and is `remainder` times too large for the opposite bound.
struct Series {
    Rational centre;
    Rational scale;
    size_t order;
    std::optional<Rational> remainder;
};

struct TaylorBound {
    // The inequality is `bound >= 0`. With a remainder, it needs `reach >= 0`.
    Polynomial bound;
    Polynomial reach;
};

// The sum of coefficient(i)*u^i up to the order, at u = above/below, times below^order.
template <class Coefficient>
Polynomial sum_of(const Series& series, const Polynomial& above, const Polynomial& below,
                  const Coefficient& coefficient) {
    Polynomial in_u;
    for (size_t i = 0; i <= series.order; ++i) {
        const Rational times = i < series.order ? 1 : series.remainder.value_or(0);
        in_u = in_u + Polynomial::variable(0).power(i) * Rational(coefficient(i) * times);
    }
    return in_u.at_quotient(0, above, below, series.order);
}

// With u = y - centre: e^u exceeds the terms before the last by u^n/n! times a value of exp between
// 0 and u. That value is positive, and at most M if M >= 1 and M*(1 - u) >= 1.
inline TaylorBound exp_bound(const Combination& x, const Series& series) {
    const Polynomial above = x.c - x.f * series.centre;
    const Polynomial sum = sum_of(
        series, above, x.f, [](size_t i) { return Rational(1, Integer(factorial(Integer(i)))); });
    const Polynomial excess = x.a * x.f.power(series.order) - x.b * sum * series.scale;
    return {series.remainder ? -excess : excess,
            (x.f - above) * series.remainder.value_or(0) - x.f};
}

// With u = E/scale - 1: log(1 + u) falls short of the terms before the last by u^n/n times a value
// of 1/(1 + t) between 0 and u. That value is positive, and at most M if M >= 1 and M*(1 + u) >= 1.
inline TaylorBound log_bound(const Combination& x, const Series& series) {
    const Polynomial below = x.b * series.scale;
    const Polynomial sum = sum_of(series, x.a - below, below, [](size_t i) {
        return i == 0 ? Rational(0) : Rational(i % 2 == 0 ? -1 : 1, i);
    });
    const Polynomial excess = x.f * sum - (x.c - x.f * series.centre) * below.power(series.order);
    return {series.remainder ? -excess : excess, x.a * series.remainder.value_or(0) - below};
}

}  // namespace pivotcert::check
