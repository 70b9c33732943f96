// Changes of variables that give a cell a shape which splitting can deal with.
//
// An infinite range becomes finite by x = 1/t.
//
// Where a claim is tight at a corner, every box at that corner looks alike, however small. Putting
// x = t*y there, and y = t*x in the other half, spreads the corner out into a face whose points are
// the directions from it, and the power of y that all terms share then cancels. Geometers call this
// a blow-up. A homogeneous claim loses a variable by it, and a tight ray becomes a tight point.
#pragma once

#include "prove/branch.hpp"

namespace pivotcert {

// A free variable with an infinite end, or else a root that cannot be bounded on the box.
std::optional<std::size_t> unbounded_variable(const Cell& cell);
// Cells that are one step closer to having that variable bounded.
OpenCells make_bounded(OpenCell open, std::size_t variable);

// The face of the box on which the main constraint vanishes, to the highest order.
struct TightFace {
    // They are at an end of their ranges on it.
    std::vector<std::size_t> variables;
    Point corner;
    int order = 0;
    // The blow-up only makes the cell simpler: it cancels a factor, or a whole variable.
    bool simplifies = false;
    // How many coefficients the main constraint would have afterwards, roughly.
    double size_after = 0;
};

// Looks at those of the candidates that are corners in all of `variables`.
std::optional<TightFace> tight_face(const Cell& cell, const std::vector<std::size_t>& variables,
                                    const std::vector<Point>& candidates);
OpenCells blow_up(OpenCell open, const TightFace& face);

}  // namespace pivotcert
