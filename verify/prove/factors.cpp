#include "prove/factors.hpp"

#include <algorithm>

#include "numeric/work.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t most_terms = 20'000;
constexpr std::size_t work_for_factoring = 500'000;

Polynomial monic(const Polynomial& polynomial) { return polynomial * (1 / polynomial.leading()); }

Polynomial common_divisor(Polynomial first, Polynomial second);

// The greatest divisor without the variable.
Polynomial content_in(std::size_t variable, const Polynomial& polynomial) {
    Polynomial content;
    for (const Polynomial& part : polynomial.by_powers_of(variable)) {
        content = common_divisor(content, part);
    }
    return content;
}

// Euclid's algorithm in one variable, over the polynomials in the others.
Polynomial common_divisor(Polynomial first, Polynomial second) {
    if (first.is_zero() || second.is_zero()) {
        return first + second;
    }
    if (first.is_constant() || second.is_constant()) {
        return Polynomial(1);
    }
    const std::size_t variable = first.terms().front().monomial.span() - 1;
    const Polynomial content =
        common_divisor(content_in(variable, first), content_in(variable, second));
    const auto primitive = [&](const Polynomial& polynomial) {
        return monic(exact_quotient(polynomial, content_in(variable, polynomial)).value());
    };
    while (!second.is_zero()) {
        second = primitive(second);
        const int degree = second.degree(variable);
        const Polynomial top = second.by_powers_of(variable).back();
        while (!first.is_zero() && first.degree(variable) >= degree) {
            const Polynomial shift(1, Monomial().with(variable, first.degree(variable) - degree));
            first = first * top - second * (first.by_powers_of(variable).back() * shift);
        }
        std::swap(first, second);
    }
    return monic(content * first);
}

// Whether it has a repeated root in this variable, with some numbers in place of the others.
bool may_repeat_in(std::size_t variable, Polynomial polynomial, std::size_t variables) {
    for (std::size_t other = 0; other < variables; ++other) {
        if (other != variable) {
            polynomial = polynomial.substitute(other, Rational(other * other + 2 * other + 3));
        }
    }
    return !common_divisor(polynomial, polynomial.derivative(variable)).is_constant();
}

}  // namespace

std::optional<Division> divide(const Polynomial& dividend, const Polynomial& divisor,
                               std::size_t variables) {
    std::optional<std::size_t> pivot;
    for (std::size_t variable = 0; variable < variables; ++variable) {
        if (divisor.degree(variable) == 1 && divisor.derivative(variable).is_constant() &&
            (!pivot || dividend.degree(variable) < dividend.degree(*pivot))) {
            pivot = variable;
        }
    }
    if (!pivot || static_cast<std::size_t>(dividend.total_degree()) *
                          static_cast<std::size_t>(divisor.total_degree()) >=
                      limits::degree.most) {
        return std::nullopt;
    }
    const std::vector<Polynomial> line = divisor.by_powers_of(*pivot);
    const Polynomial scale = 1 / line[1].constant_term();
    const Polynomial root = -line[0] * scale;
    const std::vector<Polynomial> parts = dividend.by_powers_of(*pivot);
    Division result;
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
        result.quotient = result.quotient * Polynomial::variable(*pivot) + result.remainder * scale;
        result.remainder = result.remainder * root + *part;
        if (result.quotient.terms().size() + result.remainder.terms().size() > most_terms) {
            return std::nullopt;
        }
    }
    return result;
}

std::optional<Polynomial> exact_quotient(const Polynomial& dividend, const Polynomial& divisor) {
    const Monomial& top = divisor.terms().front().monomial;
    Degrees room = dividend.degrees(Monomial::capacity);
    std::ranges::transform(room, divisor.degrees(Monomial::capacity), room.begin(), std::minus());
    Polynomial quotient;
    for (Polynomial rest = dividend; !rest.is_zero();) {
        Monomial monomial = rest.terms().front().monomial;
        for (std::size_t variable = 0, end = std::max(top.span(), monomial.span()); variable < end;
             ++variable) {
            const int power = monomial.exponent(variable) - top.exponent(variable);
            if (power < 0 || power > room[variable]) {
                return std::nullopt;
            }
            monomial = monomial.with(variable, power);
        }
        const Polynomial term(rest.leading() / divisor.leading(), monomial);
        rest = std::move(rest) - divisor * term;
        quotient = std::move(quotient) + term;
    }
    return quotient;
}

Polynomial repeated_factor(const Polynomial& polynomial, std::size_t variables) {
    Polynomial base(1);
    Polynomial rest = polynomial;
    const auto take_squares = [&] {
        for (std::size_t variable = 0; variable < variables; ++variable) {
            while (rest.degree(variable) > 1 && may_repeat_in(variable, rest, variables)) {
                const Polynomial lowered = common_divisor(rest, rest.derivative(variable));
                const Polynomial factor =
                    common_divisor(lowered, exact_quotient(rest, lowered).value());
                if (factor.is_constant()) {
                    break;
                }
                rest = exact_quotient(rest, factor * factor).value();
                base = base * factor;
            }
        }
    };
    try {
        within_work(work_for_factoring, take_squares);
    } catch (const InputError&) {
        // Euclid's remainders have passed a limit. What was found before still divides.
    }
    return base;
}

}  // namespace pivotcert
