// A cell whose proof is being written, and the steps that rewrite it into other cells.
#pragma once

#include <vector>

#include "prove/cell.hpp"

namespace pivotcert {

// Steps are appended to `proof`, which must stay where it is. A constraint that the search no
// longer needs is replaced by 0 >= 0: the checker keeps it, and no later step refers to it.
struct OpenCell {
    Cell cell;
    Proof* proof = nullptr;
};

using OpenCells = std::vector<OpenCell>;

// A leaf for the cell with one more constraint, if that fails alone or contradicts another.
std::optional<CombineStep> contradiction(const Cell& cell, const Constraint& added);

// Ends `whole` with a split, and gives the halves.
OpenCells split_cell(OpenCell whole, std::size_t variable, const Rational& at);

// Takes the step in `main`, and gives those of its two side cells that are not plainly empty. The
// main cell forgets its constraints from `forget_from` on, and with them the variable's old range.
// With `may_cancel`, it cancels that variable if the rule allows.
OpenCells change_variable(OpenCell& main, ChangeStep step,
                          std::optional<std::size_t> may_cancel = std::nullopt,
                          std::optional<std::size_t> forget_from = std::nullopt);

// The c > 0 with first = c*second, if there is one.
std::optional<Rational> positive_ratio(const Polynomial& first, const Polynomial& second);

// The constraint that is most likely the negated claim: the longest that is no equation.
std::optional<std::size_t> main_constraint(const Cell& cell);

}  // namespace pivotcert
