// The columns of the leaf rule's linear program: each constraint, times each corner's share of a
// multi-affine multiplier, in the Bernstein basis.
//
// A multiplier that is affine in each variable is a mix of its values at the corners of the box,
// and it is not negative if they are not. So each pair of a constraint and a corner is one unknown.
// Multiplying a Bernstein form by t or 1 - t only shifts and scales its coefficients, so all the
// columns of a constraint come from its one form, and any entry can be had exactly on demand.
#pragma once

#include <vector>

#include "prove/form.hpp"

namespace pivotcert {

class Columns {
public:
    // Every variable of the constraints is bounded in `box`, and `degrees` covers theirs.
    Columns(const std::vector<const Constraint*>& constraints, const Box& box, Degrees degrees,
            std::vector<std::size_t> over);
    Columns(const Columns&) = delete;

    [[nodiscard]] const Grid& grid() const { return grid_; }
    [[nodiscard]] std::size_t size() const { return forms_.size() << over_.size(); }
    [[nodiscard]] std::size_t constraint(std::size_t column) const {
        return column >> over_.size();
    }
    // Columns are scaled into [-1, 1]; this turns a column's weight into a multiplier's value.
    [[nodiscard]] const Rational& unit(std::size_t column) const {
        return units_[constraint(column)];
    }
    [[nodiscard]] double error() const;
    [[nodiscard]] std::vector<std::vector<double>> values() const;
    // Whether the column's multiplier has a positive coefficient at the position.
    [[nodiscard]] bool reaches(std::size_t column, std::size_t position) const;
    // For each variable, the spread of a constraint's slopes along it.
    [[nodiscard]] std::vector<double> curvature(std::size_t constraint) const;
    [[nodiscard]] std::vector<Term> terms(const std::vector<Rational>& multipliers) const;

    // Makes values() precise and exact() available. It may change the scaling.
    void sharpen();
    [[nodiscard]] Rational exact(std::size_t column, std::size_t position);

private:
    void set_units();

    std::vector<std::size_t> over_;
    Grid base_;
    Grid grid_;
    std::vector<Form> forms_;
    std::vector<Rational> units_;
};

}  // namespace pivotcert
