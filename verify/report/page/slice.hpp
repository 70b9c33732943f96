// The numbers behind the pictures of a triangle bound. Nothing is proved with them.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "report/findings.hpp"

namespace pivotcert::report {

// A plane in the lengths a, b, c: the third is fixed, or else the sum of the other two.
struct Plane {
    std::size_t across = 0;
    std::size_t up = 1;
    std::size_t third = 2;
    std::optional<Rational> fixed;

    [[nodiscard]] bool contains(const Point& point) const;
};

// Coordinates are shares of the plane's two ranges.
using Spot = std::array<double, 2>;
using Polygon = std::vector<Spot>;

// Where along the range the value lies. A range of one point is drawn as a band around it.
double share(const Range& range, double value);

// One sign pattern of one claim, cut by a plane through its worst point.
struct Slice {
    enum class Anchor : std::uint8_t { witness, tight, grid };
    static constexpr std::size_t resolution = 128;

    std::size_t claim = 0;
    const Obligation* obligation = nullptr;
    // Null if the certificate says nothing about this obligation.
    const Outcome* outcome = nullptr;
    Pattern signs;
    double bound = 0;
    // The lengths' ranges, narrowed by the claim's conditions.
    Box box;
    Plane plane;
    Anchor anchor = Anchor::grid;
    // The witness, or the tight points in the plane.
    std::vector<Witness> marks;
    // (cost + charge)/lp by rows, from the bottom, at the worst of a few z. NaN is outside the
    // domain, and minus infinity is a triangle that releases nothing and costs nothing.
    std::vector<double> ratios;

    // The triangles in the plane.
    [[nodiscard]] Polygon domain() const;
    // Where the boxes of the proof's leaves meet the plane. Empty if they are too many to draw.
    [[nodiscard]] std::vector<Polygon> leaves() const;
};

// One for each sign pattern that a claim bounds: a refuted bound if there is one, else the
// plainest.
std::vector<Slice> worst_slices(const Findings& findings);

// Whether the expression is cheap enough to evaluate at every pixel.
bool can_be_sampled(const Expr& expression);

}  // namespace pivotcert::report
