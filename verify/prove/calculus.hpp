// Proving a claim with exp or log as people do: it holds on a line, and moves the right way from
// there, or is convex between two lines. No splitting proves a claim that is tight along a line or
// at infinity, but its derivative has one log fewer, or a lower power beside an exp, and after a
// few steps what is left is a polynomial inequality.
//
// There are many ways to choose the variable, the anchors and the divisor, and most give a false
// claim. So each is first tried at sample points, and so are the steps that could follow it. Only
// a chain that seems to end in a polynomial inequality is handed to the exact search.
#pragma once

#include "prove/branch.hpp"

namespace pivotcert {

// Whether a constraint has an exp or a log that varies on the box.
bool calls_for_calculus(const Cell& cell);

// The cell with each such atom as a variable of its own, if even that seems to have no solution.
std::optional<Cell> without_calculus(const Cell& cell);

// The steps that are worth a proof, the most promising first.
std::vector<DeriveStep> choose_derivations(const Cell& cell);

// Ends the cell's proof with the step, and gives those of its branches that are not plainly empty.
OpenCells derive_cell(OpenCell open, DeriveStep step);

}  // namespace pivotcert
