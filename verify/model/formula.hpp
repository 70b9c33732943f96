// An expression in a case's own terms, for code that needs its values: the algorithm takes its
// rounding from here, and the simulation its predictions.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/case.hpp"
#include "numeric/enclosure.hpp"

namespace pivotcert {

class Formula {
public:
    // The text may name the case's constants and functions, and those of the triangle model.
    Formula(const Case& context, std::string text, std::vector<std::string> variables);
    // Of (x, w), whether or not it depends on both. The kind must have the quantity, unless that is
    // `join`, which every kind has.
    static Formula of_edge(const Case& context, const model::EdgeKind& kind,
                           model::Quantity quantity);
    // Of (a, b, c, z), and of (a). The charge may not be one of factors.
    static Formula triangle_charge(const Case& context, const std::string& charge);
    static Formula pair_charge(const Case& context, const std::string& charge);

    // Exact where the value is rational. Throws InputError where it is undefined.
    [[nodiscard]] Enclosure at(const Point& point) const;
    [[nodiscard]] const Expr& expression() const { return expression_; }
    // NaN where it is undefined.
    [[nodiscard]] double approximate(std::span<const double> point) const;

private:
    Formula(std::string text, Expr expression)
        : text_(std::move(text)), expression_(std::move(expression)) {}

    std::string text_;
    Expr expression_;
};

}  // namespace pivotcert
