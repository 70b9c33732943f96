// Looking for a bound's worst triangles in floating point: a grid first, and then ascents from its
// best points. `ratio`, `tune`, `design` and the report's pictures all look this way.
#pragma once

#include <cmath>
#include <vector>

#include "base/deadline.hpp"
#include "prove/scan/domain.hpp"

namespace pivotcert::scan {

// The ratio that a triangle needs. Where both numbers vanish it is NaN, and rounding noise does not
// pass for a high ratio near there.
inline double needed_ratio(double paid, double released) {
    if (released > 1e-13) {
        return (paid - 2e-15) / released;
    }
    return paid > 1e-11 ? HUGE_VAL : std::nan("");
}

// The heights on a grid with so many points along each length, the highest first. Beside a point
// at which the height is NaN, it depends on the direction alone, so a tiny copy of the grid is
// laid there too.
std::vector<Peak> survey(const Domain& domain, const Height& height, std::size_t points);

// From a point of a survey, by steps down to this share of the domain's narrowest side.
Peak climb(const Domain& domain, const Height& height, const Peak& start, double precision);

// The highest point of a bound. It starts in every cell, so that no narrow piece is overlooked.
Peak highest(const Scheme& scheme, const Obligation& bound, const Height& height,
             const Deadline& deadline);

}  // namespace pivotcert::scan
