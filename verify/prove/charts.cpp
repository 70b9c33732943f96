#include "prove/charts.hpp"

#include <algorithm>
#include <limits>

#include "prove/atoms.hpp"
#include "prove/form.hpp"
#include "prove/witness.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t most_corners_tried = 4;
// A blow-up in n variables makes 2^(n - 1) cells.
constexpr std::size_t most_blown_up = 6;

using Variables = std::vector<std::size_t>;

bool occurs(const Cell& cell, std::size_t variable) {
    return cell.feeds_an_atom(variable) ||
           std::ranges::any_of(cell.constraints, [&](const Constraint& constraint) {
               return constraint.polynomial.degree(variable) > 0;
           });
}

void append_cells(OpenCells& all, OpenCells more) {
    std::ranges::move(more, std::back_inserter(all));
}

// The least and the greatest degree of a term in these variables.
std::pair<int, int> orders_in(const Polynomial& polynomial, const Variables& variables) {
    std::pair orders(std::numeric_limits<int>::max(), 0);
    for (const auto& term : polynomial.terms()) {
        int degree = 0;
        for (const std::size_t variable : variables) {
            degree += term.monomial.exponent(variable);
        }
        orders = {std::min(orders.first, degree), std::max(orders.second, degree)};
    }
    return orders;
}

Polynomial seen_from(const Point& corner, const Variables& variables, Polynomial polynomial) {
    for (const std::size_t variable : variables) {
        if (!corner[variable].is_zero()) {
            polynomial =
                polynomial.substitute(variable, Polynomial::variable(variable) + corner[variable]);
        }
    }
    return polynomial;
}

// Adds the roots whose value at the corner is an end of their range.
void add_exact_roots(const Cell& cell, Point& corner, Variables& variables) {
    for (std::size_t variable = cell.first_atom(); variable < cell.box.size(); ++variable) {
        const Atom& atom = cell.atom(variable);
        const Range& range = cell.box[variable];
        if (cell.roles[variable] != VariableRole::dependent || atom.kind != Atom::Kind::root ||
            !range.bounded() || range.is_point()) {
            continue;
        }
        const Polynomial above = seen_from(corner, variables, atom.numerator);
        const Rational below = atom.denominator.at(corner);
        const auto root = below > 0 && orders_in(above - above.constant_term(), variables).first > 0
                              ? exact_root(above.constant_term() / below, atom.degree)
                              : std::nullopt;
        if (root == range.low->at || root == range.high->at) {
            corner[variable] = *root;
            variables.push_back(variable);
        }
    }
}

std::optional<TightFace> face_at(const Cell& cell, std::size_t main, Variables variables,
                                 Point corner) {
    add_exact_roots(cell, corner, variables);
    const Variables all = variables;
    const Polynomial claim = seen_from(corner, all, cell.constraints[main].polynomial);
    const int order = orders_in(claim, all).first;
    if (order == 0) {
        return std::nullopt;
    }
    // A root can be on the face only if its equation holds on all of it.
    const auto keeps_roots = [&](const Variables& fewer) {
        return std::ranges::all_of(fewer, [&](std::size_t variable) {
            if (cell.roles[variable] != VariableRole::dependent) {
                return true;
            }
            const Atom& root = cell.atom(variable);
            const Polynomial rest =
                root.numerator - root.denominator * pow(corner[variable], root.degree);
            return orders_in(seen_from(corner, all, rest), fewer).first > 0;
        });
    };
    for (auto variable = all.rbegin(); variable != all.rend(); ++variable) {
        Variables fewer = variables;
        std::erase(fewer, *variable);
        if (orders_in(claim, fewer).first == order && keeps_roots(fewer)) {
            variables = std::move(fewer);
        }
    }
    const int highest = orders_in(claim, variables).second;
    const auto is_homogeneous = [&](const Constraint& constraint) {
        const auto [least, greatest] =
            orders_in(seen_from(corner, variables, constraint.polynomial), variables);
        return least >= greatest;
    };
    const Range& first = cell.box[variables.front()];
    const bool excluded =
        cell.constraints[main].strict || !first.contains(corner[variables.front()]);
    if (variables.size() > most_blown_up || (variables.size() == 1 && !excluded)) {
        return std::nullopt;
    }
    double size = 1;
    for (std::size_t variable = 0, before = 0; variable < cell.box.size(); ++variable) {
        const bool on_face = std::ranges::count(variables, variable) > 0;
        before += on_face ? static_cast<std::size_t>(claim.degree(variable)) : 0;
        size *= 1 + (!on_face                       ? claim.degree(variable)
                     : variable == variables.back() ? highest - order
                                                    : std::min(static_cast<int>(before), highest));
    }
    const bool simplifies =
        variables.size() == 1 ||
        (highest == order && std::ranges::all_of(cell.constraints, is_homogeneous));
    return TightFace{std::move(variables), std::move(corner), order, simplifies, size};
}

// Maps the variable's range to run from 0, at the corner, to 1.
void measure_from_corner(OpenCell& open, std::size_t variable, const Rational& at, bool cancel) {
    const Range range = open.cell.box[variable];
    const bool from_low = at == range.low->at;
    if (!cancel && from_low && at.is_zero() && range.high->at == 1 && open.cell.is_free(variable)) {
        return;
    }
    const Polynomial above_low = Polynomial::variable(variable) - range.low->at;
    const Polynomial below_high = range.high->at - Polynomial::variable(variable);
    const Range unit{End{0, (from_low ? range.low : range.high)->open},
                     End{1, (from_low ? range.high : range.low)->open}};
    // The variable's own ends close both sides.
    change_variable(
        open,
        {variable, from_low ? above_low : below_high, from_low ? below_high : above_low, unit},
        cancel ? std::optional(variable) : std::nullopt, open.cell.constraints.size());
}

// The smaller of the first two variables becomes a share of the larger, which meets the next.
void compare_in_turn(OpenCell open, Variables variables, OpenCells& charts) {
    if (variables.size() == 1) {
        charts.push_back(std::move(open));
        return;
    }
    const auto as_share = [](OpenCell& chart, std::size_t smaller, std::size_t larger,
                             bool strictly) {
        const Polynomial part = Polynomial::variable(smaller);
        const Range unit{chart.cell.box[smaller].low, End{1, strictly}};
        return change_variable(chart, {smaller, part, Polynomial::variable(larger) - part, unit},
                               larger);
    };
    const std::size_t first = variables[0];
    const std::size_t second = variables[1];
    variables.erase(variables.begin());
    OpenCells others = as_share(open, first, second, false);
    compare_in_turn(std::move(open), variables, charts);
    variables.front() = first;
    for (OpenCell& other : others) {
        append_cells(charts, as_share(other, second, first, true));
        compare_in_turn(std::move(other), variables, charts);
    }
}

}  // namespace

std::optional<std::size_t> unbounded_variable(const Cell& cell) {
    std::optional<std::size_t> root;
    for (std::size_t variable = 0; variable < cell.box.size(); ++variable) {
        if (cell.box[variable].bounded() || !occurs(cell, variable)) {
            continue;
        }
        if (cell.is_free(variable)) {
            return variable;
        }
        if (!root && cell.roles[variable] == VariableRole::dependent &&
            cell.atom(variable).kind == Atom::Kind::root &&
            bounded_on(cell.atom(variable).numerator, cell.box) &&
            !cell.atom(variable).denominator.is_constant()) {
            root = variable;
        }
    }
    return root;
}

OpenCells make_bounded(OpenCell open, std::size_t variable) {
    const Range range = open.cell.box[variable];
    if (!range.low && !range.high) {
        return split_cell(std::move(open), variable, 0);
    }
    const End& end = range.low ? *range.low : *range.high;
    const Rational sign = range.low ? 1 : -1;
    if (end.at * sign < 1) {
        return split_cell(std::move(open), variable, sign);
    }
    // The variable becomes end/t.
    OpenCells cells = change_variable(open,
                                      {variable,
                                       end.at * sign,
                                       (Polynomial::variable(variable) - end.at) * sign,
                                       {End{0, true}, End{1, end.open}}},
                                      variable, open.cell.constraints.size());
    cells.push_back(std::move(open));
    return cells;
}

std::optional<TightFace> tight_face(const Cell& cell, const std::vector<std::size_t>& variables,
                                    const std::vector<Point>& candidates) {
    const std::optional<std::size_t> main = main_constraint(cell);
    std::optional<TightFace> best;
    std::size_t tried = 0;
    for (const Point& point : candidates) {
        if (!main || variables.empty() || !is_corner(point, cell.box, variables) ||
            ++tried > most_corners_tried) {
            continue;
        }
        auto face = face_at(cell, *main, variables, point);
        if (face && (!best || std::pair(face->simplifies, face->order) >
                                  std::pair(best->simplifies, best->order))) {
            best = std::move(face);
        }
    }
    return best;
}

OpenCells blow_up(OpenCell open, const TightFace& face) {
    for (const std::size_t variable : face.variables) {
        measure_from_corner(open, variable, face.corner[variable], face.variables.size() == 1);
    }
    OpenCells charts;
    compare_in_turn(std::move(open), face.variables, charts);
    return charts;
}

}  // namespace pivotcert
