// An infinite range that the side conditions bound. Cutting it there is better than x = 1/t: the
// part that matters keeps its low degrees and its own scale, and the rest is plainly empty.
#pragma once

#include "prove/cell.hpp"

namespace pivotcert {

struct Cut {
    std::size_t variable = 0;
    Rational at;
};

// A place in an infinite range beyond which some side condition fails.
std::optional<Cut> cut_from_conditions(const Cell& cell);

}  // namespace pivotcert
