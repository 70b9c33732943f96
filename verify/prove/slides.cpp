#include "prove/slides.hpp"

#include <algorithm>

#include "prove/form.hpp"

namespace pivotcert {
namespace {

// From here on, multipliers cost more than the degrees that a straightening adds.
constexpr std::size_t many_variables = 5;

// How a constraint depends on the variable that is to slide.
struct Dependence {
    std::size_t constraint = 0;
    Polynomial slope;
    SignsOnBox signs;
    // `solve` can put the variable on it.
    bool can_stop = false;
};

bool is_nonlinear(const Constraint& constraint) { return constraint.polynomial.total_degree() > 1; }

bool relates_two(const Polynomial& side) {
    return side.total_degree() == 1 && (side - side.constant_term()).terms().size() == 2;
}

// A slide closes the strict stops and open ends that it meets. That adds no solution if every
// point of the closure is a limit of points of the cell, which is so where the constraints around
// are linear or strict. Linear ones alone have a solution, or the cheap tests had closed the box.
bool may_close(const Cell& cell, const Polynomial& boundary) {
    const auto touches = [&](const Polynomial& other) {
        for (std::size_t variable = 0; variable < cell.box.size(); ++variable) {
            if (boundary.degree(variable) > 0 && other.degree(variable) > 0) {
                return true;
            }
        }
        return false;
    };
    return std::ranges::any_of(cell.constraints, is_nonlinear) &&
           std::ranges::none_of(cell.constraints, [&](const Constraint& constraint) {
               return !constraint.strict && is_nonlinear(constraint) &&
                      touches(constraint.polynomial);
           });
}

std::vector<Dependence> dependences_on(const Cell& cell, std::size_t variable) {
    std::vector<Dependence> all;
    for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
        const Constraint& constraint = cell.constraints[index];
        Polynomial slope = constraint.polynomial.derivative(variable);
        if (slope.is_zero()) {
            continue;
        }
        const bool can_stop =
            slope.is_constant() && !cell.has_dependent_atom(constraint.polynomial) &&
            (!constraint.strict ||
             (!is_nonlinear(constraint) && may_close(cell, constraint.polynomial)));
        const SignsOnBox signs = signs_on_box(slope, cell.box);
        all.push_back({index, std::move(slope), signs, can_stop});
    }
    return all;
}

std::optional<SlideStep> slide_towards(const Cell& cell, std::size_t variable,
                                       const std::vector<Dependence>& dependences, bool to_low,
                                       bool to_high) {
    const Range& range = cell.box[variable];
    if (((to_low && range.low->open) || (to_high && range.high->open)) &&
        !may_close(cell, Polynomial::variable(variable))) {
        return std::nullopt;
    }
    SlideStep step{variable, {}, {}, to_low, to_high};
    for (const auto& [constraint, slope, signs, can_stop] : dependences) {
        const bool stays =
            to_low && to_high
                ? !can_stop && step.keep.empty() &&
                      signs_on_box(slope.derivative(variable), cell.box).never_negative
                : (to_high ? signs.never_negative : signs.never_positive);
        if (!stays && !can_stop) {
            return std::nullopt;
        }
        (stays ? step.keep : step.stops).push_back(constraint);
    }
    return step;
}

std::size_t branches_of(const SlideStep& step) {
    return step.stops.size() + (step.to_low ? 1 : 0) + (step.to_high ? 1 : 0);
}

void append_product(OpenCell& open, std::size_t constraint, const Polynomial& factor) {
    Cell& cell = open.cell;
    open.proof->steps.emplace_back(ProductStep{constraint, factor, cell.box.size()});
    cell.constraints.push_back({factor * cell.constraints[constraint].polynomial});
}

}  // namespace

std::optional<SlideStep> choose_slide(const Cell& cell) {
    std::optional<SlideStep> best;
    for (std::size_t variable = cell.box.size(); variable-- > 0;) {
        const Range& range = cell.box[variable];
        if (!cell.is_free(variable) || !range.bounded() || cell.feeds_an_atom(variable)) {
            continue;
        }
        const std::vector<Dependence> dependences = dependences_on(cell, variable);
        for (const auto& [to_low, to_high] :
             {std::pair(true, false), {false, true}, {true, true}}) {
            auto step = dependences.empty()
                            ? std::nullopt
                            : slide_towards(cell, variable, dependences, to_low, to_high);
            if (step && (!best || branches_of(*step) < branches_of(*best))) {
                best = std::move(step);
            }
            if (best && branches_of(*best) == 1) {
                return best;
            }
        }
    }
    return best;
}

OpenCells slide_cell(const OpenCell& open, SlideStep step) {
    step.branches.resize(branches_of(step));
    OpenCells cells;
    for (Proof& branch : step.branches) {
        cells.push_back({open.cell.after(step, cells.size()), &branch});
    }
    open.proof->steps.emplace_back(std::move(step));
    return cells;
}

bool expose_equation(OpenCell& open) {
    Cell& cell = open.cell;
    const Polynomial one(1);
    for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
        const Constraint& constraint = cell.constraints[index];
        if (constraint.strict || is_nonlinear(constraint) ||
            cell.has_dependent_atom(constraint.polynomial) ||
            !cell.linear_variable(constraint.polynomial)) {
            continue;
        }
        const Polynomial opposite = -constraint.polynomial;
        for (std::size_t other = 0; other < index; ++other) {
            if (const auto ratio = positive_ratio(opposite, cell.constraints[other].polynomial)) {
                append_product(open, index, one);
                append_product(open, other, *ratio);
                return true;
            }
        }
        if (signs_on_box(opposite, cell.box).never_negative) {
            open.proof->steps.emplace_back(SquareStep{one, cell.box.size()});
            cell.constraints.push_back({one});
            append_product(open, index, one);
            append_product(open, cell.constraints.size() - 2, opposite);
            return true;
        }
    }
    return false;
}

std::optional<ChangeStep> choose_straightening(const Cell& cell, std::size_t variables) {
    const std::optional<std::size_t> main = main_constraint(cell);
    for (std::size_t variable = 0; main && variable < cell.box.size(); ++variable) {
        const Range& range = cell.box[variable];
        const int degree = cell.constraints[*main].polynomial.degree(variable);
        if (!cell.is_free(variable) || !range.bounded() || range.is_point() ||
            (degree != 1 && (degree != 2 || variables < many_variables))) {
            continue;
        }
        // The change would bend every other curved condition further.
        if (std::ranges::count_if(cell.constraints, [&](const Constraint& constraint) {
                return constraint.polynomial.degree(variable) > 0 && is_nonlinear(constraint);
            }) > 2) {
            continue;
        }
        for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
            const auto& [side, strict] = cell.constraints[index];
            if (index == *main || side.degree(variable) != 1 || cell.has_dependent_atom(side) ||
                (degree == 1 ? side.derivative(variable).is_constant() : !relates_two(side))) {
                continue;
            }
            // The condition must hold at one end of the variable's range, and fail at the other.
            const Polynomial slope = side.derivative(variable);
            const bool holds_low = holds_on_box({-slope, true}, cell.box);
            const End& inside = holds_low ? *range.low : *range.high;
            const End& outside = holds_low ? *range.high : *range.low;
            if ((holds_low || holds_on_box({slope, true}, cell.box)) &&
                signs_on_box(side.substitute(variable, inside.at), cell.box).never_negative &&
                signs_on_box(side.substitute(variable, outside.at), cell.box).never_positive) {
                return ChangeStep{variable,
                                  slope * (Polynomial(inside.at) - Polynomial::variable(variable)),
                                  side,
                                  {End{0, inside.open}, End{1, strict}}};
            }
        }
    }
    return std::nullopt;
}

}  // namespace pivotcert
