#include "report/proof/factored.hpp"

#include <algorithm>

#include "prove/factors.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t most_readable_terms = 20;
constexpr std::size_t most_readable_bits = 19;

// Numbers among which are the roots of all factors in this variable alone, if they are easy to see.
std::vector<Rational> likely_roots(const Polynomial& polynomial, std::size_t variable) {
    // Such a factor divides the terms that have the same powers of the other variables.
    const Monomial others = polynomial.terms().front().monomial.with(variable, 0);
    Polynomial own;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        if (monomial.with(variable, 0) == others) {
            own = std::move(own) +
                  Polynomial(coefficient, Monomial().with(variable, monomial.exponent(variable)));
        }
    }
    std::vector<Rational> coefficients;
    for (const Polynomial& part : own.without_factor(variable).by_powers_of(variable)) {
        coefficients.push_back(part.constant_term());
    }
    std::vector<Rational> roots{0, 1, -1};
    if (coefficients.size() == 2) {
        roots.push_back(-coefficients[0] / coefficients[1]);
    } else if (coefficients.size() == 3) {
        const Rational discriminant =
            coefficients[1] * coefficients[1] - 4 * coefficients[0] * coefficients[2];
        if (const auto root = discriminant < 0 ? std::nullopt : exact_root(discriminant, 2)) {
            roots.push_back((*root - coefficients[1]) / (2 * coefficients[2]));
        }
    }
    return roots;
}

}  // namespace

Polynomial Factored::expanded() const {
    Polynomial product = scale;
    for (const auto& [base, power] : factors) {
        product = product * pow(base, power);
    }
    return product;
}

Rational common_measure(std::span<const Rational> numbers) {
    Rational measure;
    for (const Rational& number : numbers) {
        for (Rational rest = abs(number); !rest.is_zero();) {
            measure = std::exchange(rest, measure - (measure / rest).floor() * rest);
        }
    }
    return measure.is_zero() ? 1 : measure;
}

Rational content_of(const Polynomial& polynomial) {
    std::vector<Rational> coefficients;
    for (const Polynomial::Term& term : polynomial.terms()) {
        coefficients.push_back(term.coefficient);
    }
    return common_measure(coefficients);
}

bool is_short(const Polynomial& polynomial) {
    if (polynomial.terms().size() > most_readable_terms) {
        return false;
    }
    const Rational content = content_of(polynomial);
    return std::ranges::all_of(polynomial.terms(), [&](const Polynomial::Term& term) {
        return (term.coefficient / content).bits() <= most_readable_bits;
    });
}

Factored factored(const Polynomial& polynomial, const std::vector<Polynomial>& likely) {
    Factored result;
    Polynomial rest = polynomial;
    const auto take_out = [&](const Polynomial& divisor) {
        const Polynomial base = divisor * (1 / content_of(divisor));
        int power = 0;
        while (!base.is_constant() && !rest.is_constant()) {
            std::optional<Polynomial> quotient = exact_quotient(rest, base);
            if (!quotient) {
                break;
            }
            rest = std::move(*quotient);
            ++power;
        }
        if (power > 0) {
            result.factors.emplace_back(base, power);
        }
        return power > 0;
    };
    std::size_t variables = 0;
    for (const Polynomial::Term& term : polynomial.terms()) {
        variables = std::max(variables, term.monomial.span());
    }
    for (std::size_t variable = 0; variable < variables; ++variable) {
        const auto divides = [&](const Rational& root) {
            return take_out(Polynomial::variable(variable) - root);
        };
        for (bool found = true; found && rest.degree(variable) > 0;) {
            found = std::ranges::any_of(likely_roots(rest, variable), divides);
        }
    }
    std::ranges::for_each(likely, take_out);
    if (rest.total_degree() > 1) {
        take_out(repeated_factor(rest, variables));
    }
    take_out(rest);
    result.scale = rest.constant_term();
    return result;
}

}  // namespace pivotcert::report
