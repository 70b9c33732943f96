#include "numeric/bernstein.hpp"

#include <algorithm>
#include <array>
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

void add_product(double& sum, double left, double right) { sum += left * right; }

void add_product(BigInteger& sum, const BigInteger& left, const BigInteger& right) {
    mpz_addmul(sum.backend().data(), left.backend().data(), right.backend().data());
}

// The work of some operations on numbers of this size.
std::size_t work_of(std::size_t operations, const BigInteger& number) {
    return operations * (4 + mpz_size(number.backend().data())) / 16;
}

template <class Number>
void change_basis(std::vector<Number>& form, std::size_t stride,
                  const BasisChange<Number>& change) {
    const std::size_t degree = change.after.size() - 1;
    for (std::size_t block = 0; block < form.size(); block += stride * (degree + 1)) {
        for (std::size_t start = block; start < block + stride; ++start) {
            Number* const line = &form[start];
            const Number* const before = change.before.data();
            const Number* const after = change.after.data();
            for (std::size_t index = 0; index < change.before.size(); ++index) {
                line[index * stride] *= before[index];
            }
            for (std::size_t done = 0; change.shift && done < degree; ++done) {
                for (std::size_t index = degree; index-- > done;) {
                    add_product(line[index * stride], *change.shift, line[(index + 1) * stride]);
                }
            }
            for (std::size_t index = 0; index <= degree; ++index) {
                line[index * stride] *= after[index];
            }
            for (std::size_t done = 0; done < degree; ++done) {
                for (std::size_t index = degree; index > done; --index) {
                    line[index * stride] += line[(index - 1) * stride];
                }
            }
            if constexpr (!std::is_same_v<Number, double>) {
                spend(1 + work_of((degree + 1) * (degree + 2), line[degree * stride]));
            }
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

BasisChange<double> rough_change(const Range& range, int degree) {
    const double width = range.width().to_double();
    BasisChange<double> change;
    change.after.reserve(static_cast<std::size_t>(degree) + 1);
    change.after.push_back(1);
    for (int index = 1; index <= degree; ++index) {
        change.after.push_back(change.after.back() * width * index / (degree - index + 1));
    }
    if (!range.low->at.is_zero()) {
        change.shift = range.low->at.to_double();
    }
    return change;
}

// Bounds the error of every coefficient that is computed in doubles. Each is a sum of products,
// whose sizes add up to at most the polynomial's with every sign positive, at |low| + width. A
// product meets at most 16 roundings for each degree of the grid, conversions included. An
// underflow loses less than 2^-1000, which the later steps can only magnify so far.
double rounding_error(const Polynomial& polynomial, const Box& box, const Grid& grid) {
    std::array<Interval, Monomial::capacity> reach;
    Interval magnified(0x1p-600);
    int roundings = 16;
    for (std::size_t variable = 0; variable < grid.degrees().size(); ++variable) {
        if (const int degree = grid.degrees()[variable]; degree > 0) {
            const Range& range = box[variable];
            reach[variable] = to_interval(abs(range.low->at)) + to_interval(range.width());
            magnified *= pow(Interval(2 * std::max(reach[variable].upper(), 1.0)), degree);
            roundings += 16 * degree;
        }
    }
    // Every number here is positive, so upper bounds alone give an upper bound.
    double size = 0;
    double coefficients = 1;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        double product = norm(to_interval(coefficient));
        coefficients = OutwardStep::add_up(coefficients, product);
        for (std::size_t variable = 0, end = monomial.span(); variable < end; ++variable) {
            for (int power = monomial.exponent(variable); power > 0; --power) {
                product = OutwardStep::mul_up(product, reach[variable].upper());
            }
        }
        size = OutwardStep::add_up(size, product);
    }
    return (Interval(size) * (roundings * 0x1p-53) + coefficients * magnified).upper();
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

Grid::Grid(Degrees degrees) : degrees_(std::move(degrees)), strides_(degrees_.size() + 1, 1) {
    for (std::size_t variable = 0; variable < degrees_.size(); ++variable) {
        strides_[variable + 1] =
            strides_[variable] * (static_cast<std::size_t>(degrees_[variable]) + 1);
        limits::coefficients.enforce(strides_[variable + 1]);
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

RoughForm rough_bernstein(const Polynomial& polynomial, const Box& box, const Grid& grid) {
    const Grid own = without_absent(polynomial, grid);
    std::vector<double> form(own.size());
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        form[position_of(monomial, own)] = coefficient.to_double();
    }
    spend(4 + polynomial.terms().size());
    for (std::size_t variable = 0; variable < own.degrees().size(); ++variable) {
        if (const int degree = own.degrees()[variable]; degree > 0) {
            change_basis(form, own.stride(variable), rough_change(box[variable], degree));
            spend(4 + form.size() * static_cast<std::size_t>(degree + 2) / 32);
        }
    }
    return {spread(std::move(form), own, grid), rounding_error(polynomial, box, own)};
}

}  // namespace pivotcert
