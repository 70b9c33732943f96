// The Bernstein form of a polynomial on a box. The polynomial lies between its least and greatest
// coefficient there, and equals the corner coefficients at the corners.
#pragma once

#include <cstddef>
#include <vector>

#include "numeric/polynomial.hpp"
#include "numeric/range.hpp"

namespace pivotcert {

// The layout of a form's coefficients: an index for each variable, the first running fastest.
class Grid {
public:
    explicit Grid(Degrees degrees);

    [[nodiscard]] const Degrees& degrees() const { return degrees_; }
    [[nodiscard]] std::size_t size() const { return strides_.back(); }
    [[nodiscard]] std::size_t stride(std::size_t variable) const { return strides_[variable]; }
    [[nodiscard]] int index(std::size_t position, std::size_t variable) const {
        return static_cast<int>(position % strides_[variable + 1] / strides_[variable]);
    }

private:
    Degrees degrees_;
    std::vector<std::size_t> strides_;
};

// Each coefficient lies within `error` of its value, unless one of these numbers is not finite.
struct RoughForm {
    std::vector<double> values;
    double error = 0;
};

// The grid's degrees are at least the polynomial's, and a variable of positive degree is bounded.
std::vector<Rational> bernstein(const Polynomial& polynomial, const Box& box, const Grid& grid);
// The same in doubles, with the error bounded in interval arithmetic: fast, and enough wherever no
// coefficient is near 0.
RoughForm rough_bernstein(const Polynomial& polynomial, const Box& box, const Grid& grid);

}  // namespace pivotcert
