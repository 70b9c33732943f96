// Taylor models. On one box, an exp or log lies between two polynomials in its argument, which
// differ only in a term of high order. A change of variables writes it as a mix of the two, and the
// cell is then polynomial. Where the expansion has rational coefficients, as at exp(0), the model
// is exact at that point, and can prove a claim that is tight there to any lower order.
#pragma once

#include "prove/branch.hpp"

namespace pivotcert {

// How one atom is expanded. Other atoms may go with it: exp(x)/exp(1) is expanded where x is 1.
struct Expansion {
    // The atom comes first.
    std::vector<std::pair<std::size_t, int>> atoms;
    // Of the argument of the product.
    Range argument;
    // The argument's range reaches the point with rational coefficients.
    bool exact = false;
    // The atom is unbounded on the box, or its argument is.
    bool singular = false;
    // It is singular, or the range is narrow enough for the series.
    bool promising = false;
};

// One for each exp and log that varies on the cell's box, from the last to the first.
std::vector<Expansion> choose_expansions(const Cell& cell);

// Gives the cells that are left to prove, or nothing if some bound cannot be justified. They may
// have solutions where the cell itself has none.
std::optional<OpenCells> taylor_model(OpenCell open, std::vector<Expansion> expansions, int order,
                                      unsigned bits);

}  // namespace pivotcert
