// The cells that a `derive` step leaves, exactly as docs/certificate-format.md lists them, and the
// derivative that it states.
#pragma once

#include "prove/branch.hpp"

namespace pivotcert {

struct DerivedCell {
    enum class Purpose : std::uint8_t {
        // The solution lies beyond an anchor.
        beyond,
        // A polynomial that must be positive is not, or an anchor is out of range.
        guard,
        // The claim fails at an anchor.
        anchor,
        // The derivative has the wrong sign. This is the last cell.
        inside
    };

    Purpose purpose;
    // What its purpose says is its last constraint.
    Cell cell;
};

std::vector<DerivedCell> cells_after(Cell cell, const DeriveStep& step);

// Fills in `slope` and `under`, without the factors that are known to be common to them.
void differentiate(const Cell& cell, DeriveStep& step);

}  // namespace pivotcert
