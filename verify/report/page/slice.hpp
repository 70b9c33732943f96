// The numbers behind the pictures of a triangle bound. Nothing is proved with them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/deadline.hpp"
#include "report/findings.hpp"
#include "report/page/picture.hpp"

namespace pivotcert::report {

// A plane in the lengths a, b, c: the third is fixed, or else the sum of the other two.
struct Plane {
    std::size_t across = 0;
    std::size_t up = 1;
    std::size_t third = 2;
    std::optional<Rational> fixed;

    [[nodiscard]] bool contains(const Point& point) const;
};

// One pattern of one claim, cut by a plane through its worst point.
struct Slice {
    enum class Anchor : std::uint8_t { witness, tight, grid };
    static constexpr std::size_t resolution = 128;

    std::size_t claim = 0;
    const Obligation* obligation = nullptr;
    // Null if the certificate says nothing about this obligation.
    const Outcome* outcome = nullptr;
    const Accounts* accounts = nullptr;
    // "-++"
    std::string pattern;
    // Whether what is paid is divided by the budget, with the bound 1, and not by lp.
    bool over_budget = false;
    double bound = 0;
    // The lengths' ranges, narrowed by the claim's conditions.
    Box box;
    Plane plane;
    Anchor anchor = Anchor::grid;
    // A point of the plane, whose weights hold in the whole slice.
    Point through;
    double ratio_at_anchor = 0;
    // The witness, or the tight points in the plane.
    std::vector<Witness> marks;
    // (cost + charge)/lp by rows, from the bottom, at the worst of a few z. NaN is outside the
    // domain, and minus infinity is a triangle that releases nothing and costs nothing.
    std::vector<double> ratios;

    // "(cost + charge)/lp"
    [[nodiscard]] std::string quantity() const;
    [[nodiscard]] double peak() const;
    // The triangles in the plane.
    [[nodiscard]] Polygon domain() const;
    // Where the boxes of the proof's leaves meet the plane. Empty if they are too many to draw, or
    // time runs out.
    [[nodiscard]] std::vector<Polygon> leaves(const Deadline& deadline = {}) const;
};

// One for each pattern that a claim bounds: a refuted bound if there is one, else the plainest. Of
// very many patterns, those with a witness or a tight point are kept. Those that are not sampled by
// the deadline are left out.
std::vector<Slice> worst_slices(const Findings& findings, const Deadline& deadline = {});

// A few weights in the range, ascending, which stand for all of them in a picture.
std::vector<Rational> sample_weights(const Range& range);

}  // namespace pivotcert::report
