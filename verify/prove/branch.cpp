#include "prove/branch.hpp"

#include <algorithm>
#include <cassert>

#include "prove/form.hpp"

namespace pivotcert {
namespace {

bool can_cancel(const Cell& cell, std::size_t variable) {
    const auto is_divisible = [&](const Constraint& constraint) {
        return constraint.polynomial.least_degree(variable) > 0;
    };
    const std::optional<End>& low = cell.box[variable].low;
    return low && low->at.is_zero() &&
           std::ranges::any_of(cell.constraints, [&](const Constraint& constraint) {
               return (low->open || constraint.strict) && is_divisible(constraint);
           });
}

}  // namespace

std::optional<CombineStep> contradiction(const Cell& cell, const Constraint& added) {
    const std::size_t last = cell.constraints.size();
    const Polynomial opposite = -added.polynomial;
    for (std::size_t index = last; index-- > 0;) {
        const Constraint& known = cell.constraints[index];
        if (const auto ratio = positive_ratio(opposite, known.polynomial);
            ratio && (known.strict || added.strict)) {
            return CombineStep{{{index, {}, {*ratio}}, {last, {}, {1}}}};
        }
    }
    const BoxTest alone = test_on_box(added, cell.box);
    if (alone == BoxTest::fails || alone == BoxTest::fails_barely) {
        return CombineStep{{{last, {}, {1}}}};
    }
    return std::nullopt;
}

OpenCells split_cell(OpenCell whole, std::size_t variable, const Rational& at) {
    Step& step = whole.proof->steps.emplace_back(SplitStep{variable, at, std::vector<Proof>(2)});
    std::vector<Proof>& halves = std::get<SplitStep>(step).halves;
    OpenCells cells{{whole.cell, &halves.front()}, {std::move(whole.cell), &halves.back()}};
    cells.front().cell.box[variable].high = cells.back().cell.box[variable].low = End{at};
    return cells;
}

OpenCells change_variable(OpenCell& main, ChangeStep step, std::optional<std::size_t> may_cancel,
                          std::optional<std::size_t> forget_from) {
    Cell& cell = main.cell;
    step.variables = cell.box.size();
    step.sides.resize(2);
    cell.bound(Polynomial::variable(step.variable), cell.box[step.variable]);
    OpenCells open;
    for (std::size_t side = 0; side < 2; ++side) {
        Constraint beyond = Cell::beyond(step, side);
        if (auto leaf = contradiction(cell, beyond)) {
            step.sides[side].steps.emplace_back(std::move(*leaf));
        } else {
            open.push_back({cell, &step.sides[side]});
            open.back().cell.constraints.push_back(std::move(beyond));
        }
    }
    std::fill(cell.constraints.begin() +
                  static_cast<std::ptrdiff_t>(forget_from.value_or(cell.constraints.size())),
              cell.constraints.end(), Constraint{});
    assert(!step.cancel);
    cell.apply(step);
    if (may_cancel && can_cancel(cell, *may_cancel)) {
        step.cancel = may_cancel;
        cell.cancel(*may_cancel);
    }
    main.proof->steps.emplace_back(std::move(step));
    return open;
}

std::optional<Rational> positive_ratio(const Polynomial& first, const Polynomial& second) {
    if (first.is_zero() || first.terms().size() != second.terms().size() ||
        first.terms().front().monomial != second.terms().front().monomial) {
        return std::nullopt;
    }
    const Rational ratio = first.leading() / second.leading();
    return ratio > 0 && second * ratio == first ? std::optional(ratio) : std::nullopt;
}

std::optional<std::size_t> main_constraint(const Cell& cell) {
    std::optional<std::size_t> best;
    const auto size = [&](std::size_t index) {
        const Polynomial& polynomial = cell.constraints[index].polynomial;
        return std::pair(polynomial.terms().size(), polynomial.total_degree());
    };
    for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
        if (cell.starts_equation(index)) {
            ++index;
        } else if (!cell.constraints[index].polynomial.is_constant() &&
                   (!best || size(index) >= size(*best))) {
            best = index;
        }
    }
    return best;
}

}  // namespace pivotcert
