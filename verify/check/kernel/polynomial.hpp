// Polynomials with rational coefficients, kept as integers over one denominator so that their
// arithmetic needs few gcds. The form is canonical: equal polynomials have equal members.
#pragma once

#include <array>
#include <cstring>
#include <utility>

#include "check/kernel/whole.hpp"

namespace pivotcert::check {

inline constexpr size_t max_variables = 48;
inline constexpr size_t max_degree = 200;

// The exponents of v0, v1, ...
using Monomial = std::array<std::uint8_t, max_variables>;

struct Term {
    Monomial monomial;
    Whole numerator;

    bool operator==(const Term&) const = default;
};

class Polynomial {
public:
    Polynomial() = default;
    // Implicit, so that formulas can mix numbers and polynomials.
    Polynomial(const Rational& coefficient, const Monomial& monomial = {})
        : denominator_(coefficient.get_den()) {
        if (sgn(coefficient) != 0) {
            terms_.push_back({monomial, coefficient.get_num()});
        }
    }
    static Polynomial variable(size_t index) {
        LIMIT(index < max_variables, "variables in a cell");
        Monomial monomial{};
        monomial.at(index) = 1;
        Polynomial result;
        result.terms_.push_back({monomial, 1});
        return result;
    }

    // The greatest monomial comes first. No numerator is 0, and their denominator is positive.
    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
    [[nodiscard]] bool is_zero() const { return terms_.empty(); }
    [[nodiscard]] bool is_constant() const { return is_zero() || terms_[0].monomial == Monomial{}; }
    [[nodiscard]] Rational coefficient(const Term& term) const {
        Rational result(term.numerator.integer(), denominator_.integer());
        result.canonicalize();
        return result;
    }
    [[nodiscard]] Rational leading() const { return is_zero() ? 0 : coefficient(terms_[0]); }
    [[nodiscard]] Rational constant() const {
        return is_zero() || terms_.back().monomial != Monomial{} ? 0 : coefficient(terms_.back());
    }
    [[nodiscard]] Monomial degrees() const {
        Monomial result{};
        for (const Term& term : terms_) {
            for (size_t v = 0; v < max_variables; ++v) {
                result[v] = std::max(result[v], term.monomial[v]);
            }
        }
        return result;
    }

    // A product of three such polynomials is far from every limit.
    [[nodiscard]] bool is_small() const {
        const auto is_short = [](const Term& term) { return term.numerator.bits() <= 1'000; };
        return terms_.size() <= 60 && std::ranges::max(degrees()) <= 8 &&
               denominator_.bits() <= 1'000 && std::ranges::all_of(terms_, is_short);
    }

    // For k*L + d with k != 0: the L that has leading coefficient 1 and no constant term.
    [[nodiscard]] Polynomial shape() const {
        Polynomial result = sgn(terms_[0].numerator) > 0 ? *this : -*this;
        result.terms_.resize(terms_.size() - (terms_.back().monomial == Monomial{} ? 1 : 0));
        result.denominator_ = result.terms_[0].numerator;
        result.reduce();
        return result;
    }
    [[nodiscard]] Polynomial power(size_t exponent) const {
        Polynomial result = is_constant() ? check::power(constant(), exponent) : 1;
        for (size_t i = 0; i < exponent && !is_constant(); ++i) {
            result = result * *this;
        }
        return result;
    }
    // Replaces v^exponent by `replacement`, as often as it goes into each term.
    [[nodiscard]] Polynomial replace(size_t v, size_t exponent,
                                     const Polynomial& replacement) const {
        Polynomial result;
        for (size_t times = degrees()[v] / exponent + 1; times-- > 0;) {
            Polynomial part;
            part.denominator_ = denominator_;
            part.terms_.reserve(terms_.size());
            for (const Term& term : terms_) {
                if (const size_t rest = term.monomial[v] - times * exponent; rest < exponent) {
                    part.terms_.emplace_back(term).monomial[v] = static_cast<std::uint8_t>(rest);
                }
            }
            if (result.is_zero()) {
                part.reduce();
            }
            result = result.is_zero() ? std::move(part) : result * replacement + part;
        }
        return result;
    }
    // The value at v = above/below, times below^degree, for a degree that is at least v's.
    [[nodiscard]] Polynomial at_quotient(size_t v, const Polynomial& above, const Polynomial& below,
                                         size_t degree) const {
        Polynomial result;
        Polynomial scale = Rational(1);
        for (size_t exponent = degree + 1; exponent-- > 0;) {
            result = result * above + factor_of(v, exponent) * scale;
            scale = exponent > 0 ? scale * below : scale;
        }
        return result;
    }
    // What multiplies v^exponent.
    [[nodiscard]] Polynomial factor_of(size_t v, size_t exponent) const {
        return mapped([&](Term& term) { return std::exchange(term.monomial[v], 0) == exponent; });
    }
    [[nodiscard]] Polynomial derivative(size_t v) const {
        return mapped([&](Term& term) {
            term.numerator = term.numerator * term.monomial[v]--;
            return sgn(term.numerator) != 0;
        });
    }
    // Divided by the highest power of v that divides it.
    [[nodiscard]] Polynomial without_factor(size_t v) const {
        std::uint8_t least = max_degree;
        for (const Term& term : terms_) {
            least = std::min(least, term.monomial[v]);
        }
        return mapped([&](Term& term) {
            term.monomial[v] -= least;
            return true;
        });
    }

    bool operator==(const Polynomial&) const = default;
    Polynomial operator-() const {
        Polynomial result = *this;
        for (Term& term : result.terms_) {
            term.numerator = term.numerator * -1;
        }
        return result;
    }
    friend Polynomial operator-(const Polynomial& a, const Polynomial& b) { return sum(a, -1, b); }
    friend Polynomial operator+(const Polynomial& a, const Polynomial& b) { return sum(a, 1, b); }
    friend Polynomial operator*(const Polynomial& a, const Polynomial& b) {
        if (a.terms_.size() > b.terms_.size()) {
            return b * a;
        }
        LIMIT(a.terms_.size() * b.terms_.size() <= 20'000'000, "terms in a product");
        Polynomial result;
        result.denominator_ = a.denominator_ * b.denominator_;
        for (const Term& term : a.terms_) {
            result.add(term.numerator, term.monomial, b.terms_);
        }
        result.reduce();
        return result;
    }

private:
    static Polynomial sum(const Polynomial& a, const Whole& sign, const Polynomial& b) {
        const Whole common = gcd(a.denominator_, b.denominator_);
        const Whole a_lacks = b.denominator_.over(common);
        Polynomial result;
        result.denominator_ = a.denominator_ * a_lacks;
        result.add(a_lacks, {}, a.terms_);
        result.add(a.denominator_.over(common) * sign, {}, b.terms_);
        result.reduce();
        return result;
    }

    // `edit` changes a term and says whether it stays. It must keep those that stay in order.
    template <class Edit>
    [[nodiscard]] Polynomial mapped(const Edit& edit) const {
        Polynomial result;
        result.denominator_ = denominator_;
        for (Term term : terms_) {
            if (edit(term)) {
                result.terms_.push_back(std::move(term));
            }
        }
        result.reduce();
        return result;
    }

    static Monomial product(Monomial a, const Monomial& b) {
        std::uint8_t excess = 0;
        for (size_t v = 0; v < max_variables; ++v) {
            excess |=
                static_cast<std::uint8_t>(a[v] > static_cast<std::uint8_t>(max_degree - b[v]));
            a[v] += b[v];
        }
        LIMIT(excess == 0, "degree of a product");
        return a;
    }

    // Adds factor * shift * others to the numerators, by merging two descending lists.
    void add(const Whole& factor, const Monomial& shift, const std::vector<Term>& others) {
        if (others.empty()) {
            return;
        }
        spend(terms_.size() + others.size());
        const bool shifts = shift != Monomial{};
        std::vector<Term> merged;
        merged.reserve(terms_.size() + others.size());
        auto own = terms_.begin();
        for (const Term& other : others) {
            const Monomial monomial = shifts ? product(other.monomial, shift) : other.monomial;
            int order = -1;
            while (own != terms_.end() &&
                   (order = std::memcmp(&own->monomial, &monomial, max_variables)) > 0) {
                merged.push_back(std::move(*own++));
            }
            Whole& total =
                merged.emplace_back(order == 0 ? std::move(*own++) : Term{monomial}).numerator;
            total.add_product(factor, other.numerator);
            if (sgn(total) == 0) {
                merged.pop_back();
            }
        }
        std::move(own, terms_.end(), std::back_inserter(merged));
        terms_ = std::move(merged);
        LIMIT(terms_.size() <= 200'000, "terms in a polynomial");
    }

    // Cancels what the denominator has in common with all numerators.
    void reduce() {
        Whole common = denominator_;
        for (size_t i = 0; i < terms_.size() && common != 1; ++i) {
            common = gcd(common, terms_[i].numerator);
        }
        const auto cancel = [&](Whole& number) {
            if (common != 1) {
                number = number.over(common);
            }
            LIMIT(number.bits() <= max_bits, "digits of a coefficient");
        };
        cancel(denominator_);
        for (Term& term : terms_) {
            cancel(term.numerator);
        }
    }

    std::vector<Term> terms_;
    Whole denominator_ = 1;
};

}  // namespace pivotcert::check
