// Plots of functions of an edge's length: the rounding, and the factors of a charge.
#pragma once

#include <string>
#include <vector>

#include "language/expression.hpp"
#include "report/page/picture.hpp"

namespace pivotcert::report {

struct Curve {
    // Plain text.
    std::string label;
    // Of the length x and the weight w.
    Expr value;
    Rational weight;

    [[nodiscard]] double at(double x) const;
};

// A length at which a line is drawn across the plot.
struct LengthMark {
    Rational length;
    std::string label;
};

// The vertical axis covers [0, 1] for chances, and otherwise what the curves reach.
Picture curve_plot(const std::vector<Curve>& curves, bool chances, const std::string& description,
                   const std::vector<LengthMark>& marks = {});

}  // namespace pivotcert::report
