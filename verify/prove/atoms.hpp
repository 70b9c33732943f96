// Making a cell polynomial on a bounded box: roots become variables where they can, and the other
// atoms are enclosed.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "prove/cell.hpp"

namespace pivotcert {

// A cell after its equations have been solved.
struct SolvedCell {
    // The cell as its path gave it, before any step.
    std::shared_ptr<const Cell> original;
    Cell cell;
    std::vector<Step> steps;
    // The variables that the search splits. They determine all others.
    std::vector<std::size_t> free;
    // The atoms that are not among them.
    std::vector<std::size_t> dependent;

    SolvedCell(Cell from, std::shared_ptr<const Cell> first);
};

// A range that holds the quotient on the box, from the quotients of its Bernstein coefficients.
// It is infinite where the denominator comes near 0.
Range quotient_range(const Polynomial& numerator, const Polynomial& denominator, const Box& box);

// Steps that hold for one box.
struct AtomBounds {
    // These narrow the box.
    std::vector<Step> enclosures;
    // Each of these adds a constraint.
    std::vector<TangentStep> tangents;
};

// Narrows the dependent atoms' ranges in `box` where it can.
AtomBounds bound_atoms(const SolvedCell& solved, Box& box, unsigned bits);

}  // namespace pivotcert
