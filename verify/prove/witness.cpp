#include "prove/witness.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "language/approximate.hpp"
#include "numeric/work.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t most_corner_variables = 8;
constexpr std::size_t most_tight_points = 8;
constexpr std::size_t most_beside = 5;
constexpr std::size_t most_moved = 4;
constexpr std::size_t short_coordinate = 20;
constexpr std::size_t most_tight_trials = 64;
// Constraints this short are cuts and side conditions, onto which a point can be moved.
constexpr std::size_t short_constraint = 6;

std::vector<double> with_atoms(const SolvedCell& solved, const Point& point) {
    std::vector<double> at = to_doubles(point);
    for (const std::size_t variable : solved.dependent) {
        const Atom& atom = solved.cell.atom(variable);
        at[variable] =
            atom.approximate(read(atom.numerator, at).value / read(atom.denominator, at).value);
    }
    return at;
}

bool nearly_solves(const SolvedCell& solved, const Point& point) {
    const std::vector<double> at = with_atoms(solved, point);
    return std::ranges::none_of(solved.cell.constraints, [&](const Constraint& constraint) {
        const auto [value, size] = read(constraint.polynomial, at);
        const bool movable = constraint.polynomial.terms().size() <= short_constraint;
        return value < -(movable ? 1e-6 : 1e-13) * size;
    });
}

// Exact where the cell has no dependent atom, since rounding hides what happens beside a corner.
bool solves(const SolvedCell& solved, const Point& point) {
    return nearly_solves(solved, point) &&
           (!solved.dependent.empty() ||
            std::ranges::all_of(solved.cell.constraints, [&](const Constraint& constraint) {
                return constraint.polynomial.terms().size() <= short_constraint ||
                       constraint.polynomial.at(point) >= 0;
            }));
}

// Moves one coordinate, in which the constraint is affine, so that it holds with equality.
void move_onto(const Polynomial& polynomial, const Box& box, Point& point,
               std::vector<bool>& moved) {
    for (std::size_t variable = point.size(); variable-- > 0;) {
        if (moved[variable] || polynomial.degree(variable) != 1) {
            continue;
        }
        const Rational slope = polynomial.derivative(variable).at(point);
        if (slope.is_zero()) {
            continue;
        }
        const Rational target = point[variable] - polynomial.at(point) / slope;
        if (box[variable].contains(target)) {
            point[variable] = target;
            moved[variable] = true;
            return;
        }
    }
}

bool fails_at(const Obligation& obligation, Witness& witness) {
    return judge(obligation, witness) == Truth::fails && !witness.at_tie;
}

std::size_t length_of(const Point& point) {
    std::size_t bits = 0;
    for (const Rational& coordinate : point) {
        bits += coordinate.bits();
    }
    return bits;
}

// A long witness is often a short point, moved a hair past an open end. A round step may do too.
std::optional<Witness> beside_corner(const Obligation& obligation, const Witness& witness) {
    Point corner;
    std::size_t directions = 1;
    for (const Rational& coordinate : witness.point) {
        corner.push_back(simplest_near(coordinate, Rational(1, 1'000'000)));
        directions *= corner.size() <= most_moved ? 3 : 1;
    }
    for (const int digits : {2, 3, 4, 6, 9, 12, 20, 31, 41}) {
        for (std::size_t direction = 0; direction < directions; ++direction) {
            Witness moved{corner};
            for (std::size_t rest = direction, variable = 0; rest > 0; rest /= 3, ++variable) {
                moved.point[variable] +=
                    pow(Rational(10), -digits) * (rest % 3 == 2 ? -1 : static_cast<int>(rest % 3));
            }
            if (length_of(moved.point) < length_of(witness.point) && fails_at(obligation, moved)) {
                return moved;
            }
        }
    }
    return std::nullopt;
}

// Whether the point is no solution only because of an open end or a strict constraint.
bool on_open_boundary(const SolvedCell& solved, const Box& box, const Point& point) {
    const std::vector<double> at = to_doubles(point);
    return std::ranges::any_of(
               solved.free, [&](std::size_t free) { return !box[free].contains(point[free]); }) ||
           std::ranges::any_of(solved.cell.constraints, [&](const Constraint& constraint) {
               if (!constraint.strict || constraint.polynomial.total_degree() > 2) {
                   return false;
               }
               const auto [value, size] = read(constraint.polynomial, at);
               return value <= 1e-13 * size;
           });
}

// The coordinates that are not free stay those of `inner`.
std::vector<Point> corners(const SolvedCell& solved, const Box& box, const Point& inner) {
    std::vector<Point> points{inner};
    for (const std::size_t variable : solved.free) {
        const Range& range = box[variable];
        const std::size_t count = points.size();
        for (std::size_t index = 0; index < count; ++index) {
            points[index][variable] = range.low->at;
            if (!range.is_point() && count < (1U << most_corner_variables)) {
                points.emplace_back(points[index])[variable] = range.high->at;
            }
        }
    }
    return points;
}

}  // namespace

Reading read(const Polynomial& polynomial, const std::vector<double>& point) {
    Reading reading;
    spend(1 + polynomial.terms().size());
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        double product = coefficient.to_double();
        for (std::size_t variable = 0, end = monomial.span(); variable < end; ++variable) {
            for (int power = monomial.exponent(variable); power > 0; --power) {
                product *= point[variable];
            }
        }
        reading.value += product;
        reading.size += std::abs(product);
    }
    return reading;
}

Point point_at(const SolvedCell& solved, const Box& box, const std::vector<double>& shares) {
    Point point(box.size());
    for (const std::size_t variable : solved.free) {
        const Range& range = box[variable];
        const double share = shares.empty() ? 0.5 : std::clamp(shares[variable], 0.0, 1.0);
        const Rational near =
            simplest_near(range.at(Rational::from_double(share)), range.width() / (1 << 24));
        point[variable] = std::clamp(near, range.low->at, range.high->at);
    }
    return point;
}

bool is_corner(const Point& point, const Box& box, const std::vector<std::size_t>& variables) {
    return std::ranges::all_of(variables, [&](std::size_t variable) {
        const Range& range = box[variable];
        return range.bounded() &&
               (point[variable] == range.low->at || point[variable] == range.high->at);
    });
}

bool clearly_solves(const SolvedCell& solved, const Point& point) {
    const std::vector<double> at = with_atoms(solved, point);
    return std::ranges::all_of(solved.cell.constraints,
                               [&](const Constraint& constraint) {
                                   const auto [value, size] = read(constraint.polynomial, at);
                                   const bool may_touch =
                                       !constraint.strict &&
                                       constraint.polynomial.terms().size() <= short_constraint;
                                   return may_touch ? value >= -1e-13 * size : value > 1e-11 * size;
                               }) &&
           std::ranges::any_of(solved.cell.constraints, [&](const Constraint& constraint) {
               return constraint.strict || constraint.polynomial.terms().size() > short_constraint;
           });
}

std::vector<Point> near_solutions(const SolvedCell& solved, const Box& box,
                                  const std::vector<double>& shares) {
    const Point inner = point_at(solved, box, shares);
    std::vector<Point> points = corners(solved, box, inner);
    if (std::ranges::count(points, inner) == 0) {
        points.push_back(inner);
    }
    std::erase_if(points, [&](const Point& point) { return !nearly_solves(solved, point); });
    return points;
}

std::vector<Point> near_crossings(const SolvedCell& solved, const Box& box) {
    std::vector<Point> points;
    for (const Point& corner : corners(solved, box, point_at(solved, box, {}))) {
        for (const Constraint& constraint : solved.cell.constraints) {
            const Polynomial& side = constraint.polynomial;
            if (side.total_degree() != 1 || side.at(corner) >= 0) {
                continue;
            }
            for (const std::size_t variable : solved.free) {
                std::vector<bool> fixed(corner.size(), true);
                fixed[variable] = false;
                Point point = corner;
                move_onto(side, box, point, fixed);
                if (fixed[variable] && nearly_solves(solved, point)) {
                    points.push_back(std::move(point));
                }
            }
        }
    }
    return points;
}

std::optional<Point> original_point(const SolvedCell& solved, Point point) {
    assert(point.size() == solved.cell.box.size());
    for (auto step = solved.cell.solved.rbegin(); step != solved.cell.solved.rend(); ++step) {
        const Rational below = step->denominator.at(point);
        if (!below.is_zero()) {
            point[step->variable] = step->numerator.at(point) / below;
        } else if (step->variable < solved.cell.first_atom()) {
            return std::nullopt;
        }
    }
    return moved_into(*solved.original, std::move(point));
}

Point moved_into(const Cell& cell, Point point) {
    point.resize(cell.first_atom());
    for (std::size_t variable = 0; variable < point.size(); ++variable) {
        const auto& [low, high] = cell.box[variable];
        point[variable] = low ? std::max(point[variable], low->at) : point[variable];
        point[variable] = high ? std::min(point[variable], high->at) : point[variable];
    }
    std::vector<bool> moved(point.size());
    for (const auto& [polynomial, strict] : cell.constraints) {
        const bool has_atom = std::ranges::any_of(polynomial.terms(), [&](const auto& term) {
            return term.monomial.span() > point.size();
        });
        if (!strict && !has_atom && polynomial.at(point) < 0) {
            move_onto(polynomial, cell.box, point, moved);
        }
    }
    return point;
}

std::optional<Witness> witness_among(const Obligation& obligation, const SolvedCell& solved,
                                     const std::vector<Point>& candidates) {
    std::optional<Witness> found;
    for (const Point& candidate : candidates) {
        std::optional<Point> point = original_point(solved, candidate);
        if (!point) {
            continue;
        }
        if (Witness witness{std::move(*point)}; judge(obligation, witness) == Truth::fails) {
            found = std::move(witness);
            if (!found->at_tie) {
                break;
            }
        }
    }
    return found;
}

std::vector<Point> points_beside(const SolvedCell& solved, const Box& box,
                                 const std::vector<Point>& candidates,
                                 const std::vector<double>& shares) {
    std::vector<Point> points;
    // A tight face has many corners, which are much alike.
    for (std::size_t next = 0; next < candidates.size();
         next += 1 + candidates.size() / most_beside) {
        const Point& candidate = candidates[next];
        const Point target = point_at(
            solved, box, on_open_boundary(solved, box, candidate) ? std::vector<double>() : shares);
        for (const int closeness : {3, 16, 48, 160}) {
            Point inside = candidate;
            for (const std::size_t variable : solved.free) {
                inside[variable] +=
                    (target[variable] - inside[variable]) * pow(Rational(2), -closeness);
            }
            if (inside != candidate && solves(solved, inside)) {
                points.push_back(std::move(inside));
            }
        }
    }
    return points;
}

Witness simplified(const Obligation& obligation, Witness witness) {
    assert(!witness.at_tie);
    const auto round = [&](std::size_t first, std::size_t last) {
        for (int bits = 2; bits <= 256; bits += 1 + bits / 4) {
            Witness simpler = witness;
            for (std::size_t variable = first; variable < last; ++variable) {
                simpler.point[variable] =
                    simplest_near(witness.point[variable], pow(Rational(2), -bits));
            }
            if (simpler.point == witness.point) {
                return;
            }
            if (fails_at(obligation, simpler)) {
                witness = std::move(simpler);
                return;
            }
        }
    };
    round(0, witness.point.size());
    for (std::size_t variable = 0; variable < witness.point.size(); ++variable) {
        round(variable, variable + 1);
    }
    return length_of(witness.point) > short_coordinate * witness.point.size()
               ? beside_corner(obligation, witness).value_or(witness)
               : witness;
}

std::vector<Witness> tight_points(const Obligation& obligation, std::vector<Point> candidates) {
    const Expr slack = obligation.slack();
    if (!slack) {
        return {};
    }
    std::ranges::sort(candidates);
    candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
    std::erase_if(candidates, [&](const Point& point) {
        const std::vector<double> at = to_doubles(point);
        return std::abs(approximate(*slack, at)) > 1e-6 ||
               (obligation.accounts && std::abs(approximate(*obligation.accounts->lp, at)) < 1e-12);
    });
    std::ranges::stable_sort(candidates, {}, length_of);
    candidates.resize(std::min(candidates.size(), most_tight_trials));
    std::vector<Witness> tight;
    for (Point& point : candidates) {
        Witness witness{std::move(point)};
        if (tight.size() < most_tight_points && judge(obligation, witness) == Truth::tight) {
            tight.push_back(std::move(witness));
        }
    }
    return tight;
}

}  // namespace pivotcert
