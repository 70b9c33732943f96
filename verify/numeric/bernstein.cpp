#include "numeric/bernstein.hpp"

#include <algorithm>
#include <utility>

#include "numeric/big_rational.hpp"
#include "numeric/interval.hpp"
#include "numeric/work.hpp"

namespace pivotcert {
namespace {

std::size_t position_of(const Monomial& monomial, const Grid& grid) {
    std::size_t position = 0;
    for (std::size_t variable = 0, end = monomial.span(); variable < end; ++variable) {
        position += grid.stride(variable) * static_cast<std::size_t>(monomial.exponent(variable));
    }
    return position;
}

// One variable's change of basis: scale by `before`, shift the origin by `shift`, scale by
// `after`, and take binomial sums.
template <class Number>
struct BasisChange {
    std::vector<Number> before;
    std::optional<Number> shift;
    std::vector<Number> after;
};

void add_product(Interval& sum, const Interval& left, const Interval& right) {
    sum += left * right;
}

void add_product(BigInteger& sum, const BigInteger& left, const BigInteger& right) {
    mpz_addmul(sum.backend().data(), left.backend().data(), right.backend().data());
}

// The work of some operations on numbers of this size.
std::size_t work_of(std::size_t operations, const Interval& /*number*/) { return operations / 8; }
std::size_t work_of(std::size_t operations, const BigInteger& number) {
    return operations * (4 + mpz_size(number.backend().data())) / 16;
}

template <class Number>
void change_basis(std::vector<Number>& form, std::size_t stride,
                  const BasisChange<Number>& change) {
    const std::size_t degree = change.after.size() - 1;
    for (std::size_t block = 0; block < form.size(); block += stride * (degree + 1)) {
        for (std::size_t start = block; start < block + stride; ++start) {
            const auto at = [&](std::size_t index) -> Number& {
                return form[start + index * stride];
            };
            for (std::size_t index = 0; index < change.before.size(); ++index) {
                at(index) *= change.before[index];
            }
            for (std::size_t done = 0; change.shift && done < degree; ++done) {
                for (std::size_t index = degree; index-- > done;) {
                    add_product(at(index), *change.shift, at(index + 1));
                }
            }
            for (std::size_t index = 0; index <= degree; ++index) {
                at(index) *= change.after[index];
            }
            for (std::size_t done = 0; done < degree; ++done) {
                for (std::size_t index = degree; index > done; --index) {
                    at(index) += at(index - 1);
                }
            }
            spend(1 + work_of((degree + 1) * (degree + 2), at(degree)));
        }
    }
}

BigInteger above(const Rational& value) { return numerator(value.to_big().value); }
BigInteger below(const Rational& value) { return denominator(value.to_big().value); }

// In integers, to spare a gcd at every step; `scale` collects the common denominator.
BasisChange<BigInteger> integer_change(const Range& range, int degree, BigInteger& scale) {
    const BigInteger unit = lcm(below(range.low->at), below(range.high->at));
    const Rational exact_unit(BigRational{unit});
    const BigInteger width = above(range.width() * exact_unit);
    std::vector<BigInteger> factorial{1};
    for (int index = 1; index <= degree; ++index) {
        factorial.push_back(factorial.back() * index);
    }
    BasisChange<BigInteger> change;
    for (int index = 0; index <= degree; ++index) {
        change.before.push_back(pow(unit, degree - index));
        change.after.push_back(pow(width, index) * factorial[index] * factorial[degree - index]);
    }
    if (!range.low->at.is_zero()) {
        change.shift = above(range.low->at * exact_unit);
    }
    scale *= change.before.front() * factorial.back();
    return change;
}

BasisChange<Interval> interval_change(const Range& range, int degree) {
    const Interval width = to_interval(range.width());
    BasisChange<Interval> change{.after = {Interval(1.0)}};
    for (int index = 1; index <= degree; ++index) {
        change.after.push_back(change.after.back() * width * static_cast<double>(index) /
                               static_cast<double>(degree - index + 1));
    }
    if (!range.low->at.is_zero()) {
        change.shift = to_interval(range.low->at);
    }
    return change;
}

// The grid without the variables that the polynomial lacks.
Grid without_absent(const Polynomial& polynomial, const Grid& grid) {
    Degrees degrees = polynomial.degrees(grid.degrees().size());
    std::ranges::transform(degrees, grid.degrees(), degrees.begin(),
                           [](int own, int wanted) { return own == 0 ? 0 : wanted; });
    return Grid(std::move(degrees));
}

// A form is constant along such variables, so its coefficients only need repeating.
template <class Number>
std::vector<Number> spread(std::vector<Number> form, const Grid& own, const Grid& grid) {
    for (std::size_t variable = 0; variable < grid.degrees().size(); ++variable) {
        if (own.degrees()[variable] == grid.degrees()[variable]) {
            continue;
        }
        const auto block = static_cast<std::ptrdiff_t>(grid.stride(variable));
        std::vector<Number> longer;
        longer.reserve(form.size() * (static_cast<std::size_t>(grid.degrees()[variable]) + 1));
        for (auto start = form.begin(); start != form.end(); start += block) {
            for (int copy = 0; copy <= grid.degrees()[variable]; ++copy) {
                longer.insert(longer.end(), start, start + block);
            }
        }
        form = std::move(longer);
        spend(form.size() / 16);
    }
    return form;
}

}  // namespace

Grid::Grid(Degrees degrees) : degrees_(std::move(degrees)), strides_{1} {
    for (const int degree : degrees_) {
        strides_.push_back(strides_.back() * (static_cast<std::size_t>(degree) + 1));
        limits::coefficients.enforce(strides_.back());
    }
}

std::vector<Rational> bernstein(const Polynomial& polynomial, const Box& box, const Grid& grid) {
    const Grid own = without_absent(polynomial, grid);
    BigInteger scale = 1;
    for (const auto& term : polynomial.terms()) {
        scale = lcm(scale, below(term.coefficient));
    }
    std::vector<BigInteger> form(own.size());
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        form[position_of(monomial, own)] = scale / below(coefficient) * above(coefficient);
    }
    for (std::size_t variable = 0; variable < own.degrees().size(); ++variable) {
        if (const int degree = own.degrees()[variable]; degree > 0) {
            change_basis(form, own.stride(variable), integer_change(box[variable], degree, scale));
        }
    }
    const Rational unit = 1 / Rational(BigRational{scale});
    std::vector<Rational> coefficients;
    coefficients.reserve(form.size());
    for (const BigInteger& coefficient : form) {
        coefficients.push_back(Rational(BigRational{coefficient}) * unit);
        spend(work_of(32, coefficient));
    }
    return spread(std::move(coefficients), own, grid);
}

std::vector<Bounds> bernstein_bounds(const Polynomial& polynomial, const Box& box,
                                     const Grid& grid) {
    const Grid own = without_absent(polynomial, grid);
    std::vector<Interval> form(own.size(), Interval(0.0));
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        form[position_of(monomial, own)] = to_interval(coefficient);
    }
    for (std::size_t variable = 0; variable < own.degrees().size(); ++variable) {
        if (const int degree = own.degrees()[variable]; degree > 0) {
            change_basis(form, own.stride(variable), interval_change(box[variable], degree));
        }
    }
    std::vector<Bounds> bounds;
    bounds.reserve(form.size());
    for (const Interval& coefficient : form) {
        bounds.push_back({coefficient.lower(), coefficient.upper()});
    }
    return spread(std::move(bounds), own, grid);
}

}  // namespace pivotcert
