#include "numeric/polynomial.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <utility>

#include "numeric/work.hpp"

namespace pivotcert {
namespace {

void enforce_product_limits(const Polynomial& left, const Polynomial& right) {
    limits::term_pairs.enforce(left.terms().size() * right.terms().size());
    if (std::cmp_less_equal(left.total_degree() + right.total_degree(), limits::degree.most)) {
        return;
    }
    for (std::size_t variable = 0; variable < Monomial::capacity; ++variable) {
        const int degree = left.degree(variable) + right.degree(variable);
        limits::degree.enforce(static_cast<std::size_t>(degree));
    }
}

}  // namespace

std::size_t Monomial::span() const {
    for (std::size_t word = words_.size(); word-- > 0;) {
        if (words_[word] != 0) {
            return 8 * (word + 1) - static_cast<std::size_t>(std::countr_zero(words_[word])) / 8;
        }
    }
    return 0;
}

int Monomial::total_degree() const {
    // Add the bytes in four 16-bit lanes, then the lanes.
    constexpr std::uint64_t even_bytes = 0x00FF00FF00FF00FF;
    std::uint64_t lanes = 0;
    for (const std::uint64_t word : words_) {
        lanes += (word & even_bytes) + ((word >> 8U) & even_bytes);
    }
    return static_cast<int>((lanes * 0x0001000100010001) >> 48U);
}

Polynomial::Polynomial(const Rational& coefficient, const Monomial& monomial) {
    if (!coefficient.is_zero()) {
        terms_.push_back({monomial, coefficient});
    }
}

Polynomial Polynomial::variable(std::size_t index) {
    limits::cell_variables.enforce(index + 1);
    Polynomial result;
    result.terms_.push_back({Monomial().with(index, 1), 1});
    return result;
}

bool Polynomial::is_constant() const {
    return terms_.empty() || terms_.front().monomial == Monomial();
}

Rational Polynomial::constant_term() const {
    return !terms_.empty() && terms_.back().monomial == Monomial() ? terms_.back().coefficient : 0;
}

int Polynomial::degree(std::size_t variable) const {
    int highest = 0;
    for (const Term& term : terms_) {
        highest = std::max(highest, term.monomial.exponent(variable));
    }
    return highest;
}

Degrees Polynomial::degrees(std::size_t variables) const {
    Degrees result(variables);
    for (const Term& term : terms_) {
        for (std::size_t variable = std::min(variables, term.monomial.span()); variable-- > 0;) {
            result[variable] = std::max(result[variable], term.monomial.exponent(variable));
        }
    }
    return result;
}

int Polynomial::total_degree() const {
    int highest = 0;
    for (const Term& term : terms_) {
        highest = std::max(highest, term.monomial.total_degree());
    }
    return highest;
}

std::vector<Polynomial> Polynomial::by_powers_of(std::size_t variable) const {
    std::vector<Polynomial> parts(static_cast<std::size_t>(degree(variable)) + 1);
    if (terms_.size() <= 64 && parts.size() <= 4) {
        std::ranges::for_each(parts, [&](Polynomial& part) { part.terms_.reserve(terms_.size()); });
    }
    for (const auto& [monomial, coefficient] : terms_) {
        parts[monomial.exponent(variable)].terms_.push_back(
            {monomial.with(variable, 0), coefficient});
    }
    return parts;
}

Polynomial Polynomial::substitute(std::size_t variable, const Polynomial& value) const {
    if (degree(variable) == 0) {
        return *this;
    }
    std::vector<Polynomial> parts = by_powers_of(variable);
    Polynomial result = std::move(parts.back());
    for (parts.pop_back(); !parts.empty(); parts.pop_back()) {
        result = result * value + parts.back();
    }
    return result;
}

Polynomial Polynomial::at_quotient(std::size_t variable, const Polynomial& above,
                                   const Polynomial& below, int degree) const {
    std::vector<Polynomial> parts = by_powers_of(variable);
    parts.resize(static_cast<std::size_t>(degree) + 1);
    Polynomial result = std::move(parts.back());
    Polynomial scale(1);
    for (parts.pop_back(); !parts.empty(); parts.pop_back()) {
        scale = scale * below;
        result = result * above + parts.back() * scale;
    }
    return result;
}

int Polynomial::least_degree(std::size_t variable) const {
    int least = is_zero() ? 0 : degree(variable);
    for (const Term& term : terms_) {
        least = std::min(least, term.monomial.exponent(variable));
    }
    return least;
}

Polynomial Polynomial::without_factor(std::size_t variable) const {
    const int least = least_degree(variable);
    Polynomial result = *this;
    for (Term& term : result.terms_) {
        term.monomial = term.monomial.with(variable, term.monomial.exponent(variable) - least);
    }
    return result;
}

Polynomial Polynomial::without_constant(const Rational& factor) const {
    Polynomial result;
    result.terms_.reserve(terms_.size());
    for (const auto& [monomial, coefficient] : terms_) {
        if (monomial != Monomial()) {
            result.terms_.push_back({monomial, coefficient * factor});
        }
    }
    spend(2 + terms_.size() * (1 + factor.bits() / 16));
    return result;
}

Polynomial Polynomial::derivative(std::size_t variable) const {
    Polynomial result;
    for (const auto& [monomial, coefficient] : terms_) {
        if (const int power = monomial.exponent(variable); power > 0) {
            result.terms_.push_back({monomial.with(variable, power - 1), coefficient * power});
        }
    }
    return result;
}

Rational Polynomial::at(std::span<const Rational> point) const {
    spend(4 * terms_.size());
    return evaluate(*this, point, [](const Rational& coefficient) { return coefficient; });
}

void Polynomial::add_multiple(const Polynomial& other, const Term& factor) {
    const bool unit = factor.coefficient == 1;
    const bool negates = factor.coefficient == -1;
    std::size_t bits = 0;
    std::vector<Term> merged;
    merged.reserve(terms_.size() + other.terms_.size());
    auto mine = terms_.begin();
    for (const Term& theirs : other.terms_) {
        Term term{theirs.monomial * factor.monomial, unit ? theirs.coefficient
                                                     : negates
                                                         ? -theirs.coefficient
                                                         : theirs.coefficient * factor.coefficient};
        for (; mine != terms_.end() && mine->monomial > term.monomial; ++mine) {
            merged.push_back(std::move(*mine));
        }
        if (mine != terms_.end() && mine->monomial == term.monomial) {
            term.coefficient += (mine++)->coefficient;
        }
        if (!term.coefficient.is_zero()) {
            const std::size_t length = term.coefficient.bits();
            limits::number_bits.enforce(length);
            bits += length;
            merged.push_back(std::move(term));
        }
    }
    std::move(mine, terms_.end(), std::back_inserter(merged));
    limits::terms.enforce(merged.size());
    terms_ = std::move(merged);
    spend(2 + terms_.size() / 4 + other.terms_.size() + bits / 16);
}

Polynomial Polynomial::operator-() const {
    Polynomial result = *this;
    for (Term& term : result.terms_) {
        term.coefficient = -term.coefficient;
    }
    return result;
}

Polynomial operator+(Polynomial left, const Polynomial& right) {
    left.add_multiple(right, {Monomial(), 1});
    return left;
}

Polynomial operator-(Polynomial left, const Polynomial& right) {
    left.add_multiple(right, {Monomial(), -1});
    return left;
}

Polynomial operator*(const Polynomial& left, const Polynomial& right) {
    if (left.terms_.size() > right.terms_.size()) {
        return right * left;
    }
    if (!left.is_constant()) {
        enforce_product_limits(left, right);
    }
    Polynomial product;
    for (const Polynomial::Term& factor : left.terms_) {
        product.add_multiple(right, factor);
    }
    return product;
}

Polynomial pow(const Polynomial& base, int exponent) {
    if (exponent <= 1) {
        return exponent == 0 ? Polynomial(1) : base;
    }
    // Refuse a hopeless power before spending time on the smaller ones that lead to it.
    if (!base.is_zero()) {
        limits::number_bits.enforce((base.leading().bits() - 1) *
                                    static_cast<std::size_t>(exponent));
    }
    double terms_at_least = 1;
    int independent = 0;
    for (std::size_t variable = 0; variable < Monomial::capacity; ++variable) {
        const auto degree = static_cast<std::size_t>(base.degree(variable));
        limits::degree.enforce(degree * static_cast<std::size_t>(exponent));
    }
    for (const auto& term : base.terms()) {
        if (term.monomial.total_degree() <= 1 && independent++ > 0) {
            terms_at_least *= (exponent + independent - 1.0) / (independent - 1.0);
        }
    }
    limits::terms.enforce(static_cast<std::size_t>(std::min(terms_at_least, 1e18)));
    const Polynomial half = pow(base, exponent / 2);
    return exponent % 2 == 0 ? half * half : half * half * base;
}

}  // namespace pivotcert
