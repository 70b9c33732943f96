// Getting rid of a variable. If the constraints are monotone in it, or one is convex in it and the
// others are linear, then a solution can be moved along it to the boundary of the domain. What is
// left are cells with one variable fewer, one for each face that it may reach.
#pragma once

#include "prove/branch.hpp"

namespace pivotcert {

// The slide with the fewest branches, if there is one that loses nothing.
std::optional<SlideStep> choose_slide(const Cell& cell);
// Ends the cell's proof with the slide, and gives its branches.
OpenCells slide_cell(const OpenCell& open, SlideStep step);

// If linear constraints imply an equation, writes it as two neighbours, which `solve` can use.
bool expose_equation(OpenCell& open);

// A change that turns a curved side condition into a face of the box, so that a variable in which
// the claim is linear can then slide. In a cell of many variables, it does the same to a line
// between two of them, which spares that line's multipliers.
std::optional<ChangeStep> choose_straightening(const Cell& cell, std::size_t variables);

}  // namespace pivotcert
