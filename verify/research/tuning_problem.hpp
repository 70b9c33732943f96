// A case as `tune` sees it: parameters that shape the scheme, one that sets the ratio, and their
// claims.
#pragma once

#include <optional>
#include <vector>

#include "research/parameter.hpp"

namespace pivotcert::research {

Rational ratio_of(const Claim& claim);
// The last theorem, or else the largest of the bounds without conditions.
std::size_t goal_of(const Case& subject);

class TuningProblem {
public:
    explicit TuningProblem(const Case& subject);

    [[nodiscard]] const std::vector<Parameter>& shape() const { return shape_; }
    [[nodiscard]] const Parameter& ratio() const { return ratio_; }
    // Where the case has each shape parameter, as a share of its range.
    [[nodiscard]] const std::vector<double>& start() const { return start_; }
    // The bounds that move with the ratio are estimated. The other claims must simply stay true.
    [[nodiscard]] const std::vector<std::size_t>& estimated() const { return estimated_; }
    [[nodiscard]] const std::vector<std::size_t>& others() const { return others_; }

    // To so many digits of each range's width.
    [[nodiscard]] Point values_at(const std::vector<double>& shares, int digits) const;
    [[nodiscard]] Document with_values(const Point& values,
                                       const std::optional<Rational>& ratio = {}) const;

    // The ratio's parameter is counted in steps towards its loose end.
    [[nodiscard]] Rational loosest() const;
    [[nodiscard]] Rational setting(const Rational& steps) const;
    // The fewest steps that give at least the wanted ratio.
    [[nodiscard]] Rational steps_for(double wanted) const;

private:
    [[nodiscard]] std::optional<Case> with(const Parameter& parameter, const Rational& value) const;
    [[nodiscard]] bool moves_goal(const Parameter& parameter) const;
    [[nodiscard]] Parameter implicit_ratio() const;
    [[nodiscard]] Rational step() const;
    void find_parameters();
    void sort_claims();

    const Case& subject_;
    std::size_t goal_;
    Parameter ratio_;
    bool loosens_upward_ = true;
    std::vector<Parameter> shape_;
    std::vector<double> start_;
    std::vector<std::size_t> estimated_;
    std::vector<std::size_t> others_;
};

}  // namespace pivotcert::research
