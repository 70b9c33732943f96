// Looking for a witness in floating point, between the corners that the boxes offer. From a
// starting point, each round replaces the cell's constraints by their tangent planes, and takes the
// shortest step that satisfies those with a margin. The margin shrinks from round to round, so that
// a thin set of solutions is found too. A solution is rounded to short rationals and judged
// exactly.
#pragma once

#include <optional>

#include "prove/cell.hpp"

namespace pivotcert {

// `cell` is as its path gave it. The search starts at `start`, if there is one, and then at so
// many scattered points, which are the same in every run.
std::optional<Witness> search_locally(const Obligation& obligation, const Cell& cell,
                                      const std::optional<Point>& start, int scattered);

}  // namespace pivotcert
