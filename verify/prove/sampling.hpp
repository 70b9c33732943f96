// Trying a cell at scattered points, in doubles. A step that weakens a cell is worth a proof only
// if the weaker cell still seems to have no solution, and this tells that in microseconds.
#pragma once

#include "prove/cell.hpp"

namespace pivotcert {

// The points are the same in every run. They crowd towards the ends of each range, and cover
// several orders of magnitude of an infinite one.
bool seems_solvable(const Cell& cell);

}  // namespace pivotcert
