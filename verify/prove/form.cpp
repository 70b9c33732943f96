#include "prove/form.hpp"

#include <algorithm>
#include <cmath>

namespace pivotcert {
namespace {

constexpr double coarsest = 1e-6;
constexpr double rounding = 1e-15;
// Beyond this, scaling in doubles would overflow or underflow.
constexpr int widest_exponent = 400;

// Whether the leaf rule refutes sign*g >= 0, or > 0, from the coefficients of g.
bool refutes(const std::vector<Rational>& coefficients, Sign wrong, bool strict, const Box& box,
             const Grid& grid) {
    if (std::ranges::count(coefficients, wrong, &Rational::sign) > 0) {
        return false;
    }
    return strict || std::ranges::all_of(test_faces(box, grid), [&](const auto& face) {
               return std::ranges::any_of(
                   face, [&](std::size_t position) { return !coefficients[position].is_zero(); });
           });
}

}  // namespace

Form::Form(const Polynomial& polynomial, const Box& box, const Grid& grid)
    : polynomial_(&polynomial), box_(&box), grid_(&grid) {
    RoughForm rough = rough_bernstein(polynomial, box, grid);
    double largest = 0;
    bool finite = std::isfinite(rough.error);
    for (const double value : rough.values) {
        largest = std::max(largest, std::abs(value));
        finite = finite && std::isfinite(value);
    }
    std::frexp(largest, &exponent_);
    if (!finite || rough.error >= coarsest * largest || std::abs(exponent_) > widest_exponent) {
        exact();
        return;
    }
    const double unit = std::ldexp(1.0, -exponent_);
    error_ = rough.error * unit + rounding;
    values_ = std::move(rough.values);
    for (double& value : values_) {
        value *= unit;
    }
}

const std::vector<Rational>& Form::exact() {
    if (!exact_.empty()) {
        return exact_;
    }
    exact_ = bernstein(*polynomial_, *box_, *grid_);
    const auto [least, greatest] = std::ranges::minmax(exact_);
    const Rational largest = std::max(-least, greatest);
    exponent_ = static_cast<int>(largest.numerator().bits()) -
                static_cast<int>(largest.denominator().bits()) + 1;
    const bool extreme = std::abs(exponent_) > widest_exponent;
    const Rational unit = extreme ? pow(Rational(2), -exponent_) : 1;
    values_.clear();
    for (const Rational& coefficient : exact_) {
        values_.push_back(extreme ? (coefficient * unit).to_double()
                                  : std::ldexp(coefficient.to_double(), -exponent_));
    }
    error_ = rounding;
    return exact_;
}

std::vector<std::vector<std::size_t>> test_faces(const Box& box, const Grid& grid) {
    std::vector<std::vector<std::size_t>> faces{{0}};
    for (std::size_t variable = 0; variable < box.size(); ++variable) {
        const auto degree = static_cast<std::size_t>(grid.degrees()[variable]);
        if (degree == 0) {
            continue;
        }
        std::vector<std::vector<std::size_t>> longer;
        const auto extend = [&](std::size_t first, std::size_t last) {
            for (const auto& face : faces) {
                auto& positions = longer.emplace_back();
                for (std::size_t index = first; index <= last; ++index) {
                    for (const std::size_t position : face) {
                        positions.push_back(position + index * grid.stride(variable));
                    }
                }
            }
        };
        if (!box[variable].low->open) {
            extend(0, 0);
        }
        if (!box[variable].high->open) {
            extend(degree, degree);
        }
        if (longer.empty()) {
            extend(0, degree);
        }
        faces = std::move(longer);
    }
    return faces;
}

bool bounded_on(const Polynomial& polynomial, const Box& box) {
    for (std::size_t variable = 0; variable < box.size(); ++variable) {
        if (!box[variable].bounded() && polynomial.degree(variable) > 0) {
            return false;
        }
    }
    return true;
}

BoxTest test_on_box(const Constraint& constraint, const Box& box) {
    if (constraint.polynomial.is_constant()) {
        const Rational value = constraint.polynomial.constant_term();
        if (value.is_zero()) {
            return constraint.strict ? BoxTest::fails_barely : BoxTest::holds;
        }
        return value > 0 ? BoxTest::holds : BoxTest::fails;
    }
    if (!bounded_on(constraint.polynomial, box)) {
        return BoxTest::open;
    }
    const Grid grid(constraint.polynomial.degrees(box.size()));
    Form form(constraint.polynomial, box, grid);
    const auto [least, greatest] = std::ranges::minmax(form.values());
    const double error = form.error();
    if (greatest < -error) {
        return BoxTest::fails;
    }
    if (least > error) {
        return BoxTest::holds;
    }
    if (greatest <= error && refutes(form.exact(), Sign::positive, constraint.strict, box, grid)) {
        return BoxTest::fails_barely;
    }
    if (least >= -error && refutes(form.exact(), Sign::negative, !constraint.strict, box, grid)) {
        return BoxTest::holds;
    }
    return BoxTest::open;
}

SignsOnBox signs_on_box(const Polynomial& polynomial, const Box& box) {
    if (polynomial.is_constant()) {
        return {polynomial.constant_term() >= 0, polynomial.constant_term() <= 0};
    }
    if (!bounded_on(polynomial, box)) {
        return {};
    }
    const Grid grid(polynomial.degrees(box.size()));
    Form form(polynomial, box, grid);
    const auto [least, greatest] = std::ranges::minmax(form.values());
    const double error = form.error();
    const auto lacks = [&](Sign sign) {
        return std::ranges::count(form.exact(), sign, &Rational::sign) == 0;
    };
    return {least > error || (least >= -error && lacks(Sign::negative)),
            greatest < -error || (greatest <= error && lacks(Sign::positive))};
}

bool holds_on_box(const Constraint& constraint, const Box& box) {
    return test_on_box(constraint, box) == BoxTest::holds;
}

}  // namespace pivotcert
