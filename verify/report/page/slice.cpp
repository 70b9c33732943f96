#include "report/page/slice.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <span>
#include <tuple>

#include "language/approximate.hpp"
#include "prove/cell.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t edges = 3;
constexpr int search_steps = 24;
constexpr std::size_t preview_resolution = 16;
constexpr int z_steps = 4;
constexpr std::size_t most_leaves = 5000;
constexpr std::ptrdiff_t most_operations = 20'000;
constexpr double tolerance = 1e-12;
constexpr double outside = std::numeric_limits<double>::quiet_NaN();
constexpr double infinite = std::numeric_limits<double>::infinity();

// The claim's own conditions follow the triangle inequalities and the four bounds on z.
std::span<const Expr> own_conditions(const Obligation& obligation) {
    return std::span(obligation.given).subspan(obligation.variables.size() > edges ? 7 : 3);
}

void narrow(Box& box, const Expr& condition) {
    if (condition->operation == Operation::all) {
        for (const Expr& part : condition->operands) {
            narrow(box, part);
        }
    }
    for (std::size_t side = 0; side < 2 && condition->operation == Operation::compare; ++side) {
        const Expression& length = *condition->operands[side];
        const Value& limit = condition->operands[1 - side]->folded;
        if (length.operation != Operation::variable || length.index >= edges || !limit) {
            continue;
        }
        const End end{limit->numerator().constant_term()};
        const Range allowed = condition->relation == Relation::equal ? Range{end, end}
                              : (condition->relation < Relation::equal) == (side == 0)
                                  ? Range{std::nullopt, end}
                                  : Range{end, std::nullopt};
        if (const Range both = intersect(box[length.index], allowed); !both.empty()) {
            box[length.index] = both;
        }
    }
}

class Sampler {
public:
    Sampler(const Obligation& obligation, const Accounts& accounts, const Box& box)
        : accounts_(accounts),
          conditions_(own_conditions(obligation)),
          reads_z_(obligation.variables.size() > edges) {
        for (std::size_t edge = 0; edge < edges; ++edge) {
            low_.at(edge) = box[edge].at(0).to_double();
            high_.at(edge) = box[edge].at(1).to_double();
        }
    }

    [[nodiscard]] double length(std::size_t edge, double part) const {
        return low_.at(edge) + part * (high_.at(edge) - low_.at(edge));
    }

    [[nodiscard]] double ratio(double a, double b, double c) const {
        const double most_z = 1 - std::max({a, b, c});
        const double least_z = 1 - (a + b + c) / 2;
        if (least_z > most_z + tolerance) {
            return outside;
        }
        const double span = most_z - std::max(least_z, 0.0);
        double worst = outside;
        for (int step = reads_z_ && span > tolerance ? z_steps : 0; step >= 0; --step) {
            worst = std::fmax(worst, ratio({a, b, c, most_z - span * step / z_steps}));
        }
        return worst;
    }

    [[nodiscard]] std::vector<double> over(const Plane& plane, std::size_t resolution) const {
        const auto middle = [&](std::size_t pixel) {
            return (static_cast<double>(pixel) + 0.5) / static_cast<double>(resolution);
        };
        const double fixed = plane.fixed.value_or(0).to_double();
        std::vector<double> ratios;
        for (std::size_t pixel = 0; pixel < resolution * resolution; ++pixel) {
            std::array<double, edges> at{};
            at.at(plane.across) = length(plane.across, middle(pixel % resolution));
            at.at(plane.up) = length(plane.up, middle(pixel / resolution));
            const double third = plane.fixed ? fixed : at.at(plane.across) + at.at(plane.up);
            at.at(plane.third) = third;
            const bool inside = low_.at(plane.third) <= third && third <= high_.at(plane.third);
            ratios.push_back(inside ? ratio(at[0], at[1], at[2]) : outside);
        }
        return ratios;
    }

private:
    [[nodiscard]] double ratio(const std::array<double, edges + 1>& point) const {
        if (!std::ranges::all_of(
                conditions_, [&](const Expr& given) { return approximate(*given, point) == 1; })) {
            return outside;
        }
        const double cost =
            approximate(*accounts_.cost, point) + approximate(*accounts_.charge, point);
        const double lp = approximate(*accounts_.lp, point);
        if (std::abs(lp) < tolerance) {
            return cost > std::sqrt(tolerance) ? infinite : -infinite;
        }
        return cost / lp;
    }

    const Accounts& accounts_;
    std::span<const Expr> conditions_;
    bool reads_z_;
    std::array<double, edges> low_{};
    std::array<double, edges> high_{};
};

Point worst_on_grid(const Sampler& sampler, const Box& box) {
    constexpr int side = search_steps + 1;
    std::array<int, edges> best{};
    double worst = -infinite;
    for (int index = 0; index < side * side * side; ++index) {
        const std::array steps{index % side, index / side % side, index / side / side};
        const auto length = [&](std::size_t edge) {
            return sampler.length(edge, static_cast<double>(steps.at(edge)) / search_steps);
        };
        // Among equals, a triangle without a short side has the larger slices.
        const double value =
            sampler.ratio(length(0), length(1), length(2)) + 1e-10 * std::ranges::min(steps);
        if (value > worst + tolerance) {
            worst = value;
            best = steps;
        }
    }
    Point point;
    for (std::size_t edge = 0; edge < edges; ++edge) {
        point.push_back(box[edge].at(Rational(best.at(edge), search_steps)));
    }
    return point;
}

// Of the planes through the points, the one that shows most. Worst cases tend to lie where a
// triangle inequality is tight, so such a plane is preferred.
Plane fullest_plane(const Sampler& sampler, const Box& box, const std::vector<Point>& points) {
    Plane best;
    double most = -1;
    for (const Point& point : points) {
        for (std::size_t choice = 0; choice < 2 * edges; ++choice) {
            const std::size_t third = edges - 1 - choice % edges;
            const Plane plane{third == 0 ? 1U : 0U, third == 2 ? 1U : 2U, third,
                              choice < edges ? std::nullopt : std::optional(point[third])};
            if (!plane.contains(point)) {
                continue;
            }
            double shown = 0;
            for (const double ratio : sampler.over(plane, preview_resolution)) {
                shown += std::isnan(ratio) ? 0 : plane.fixed ? 1 : 3;
            }
            for (const std::size_t axis : {plane.across, plane.up}) {
                shown /= box[axis].is_point() ? 4 * preview_resolution : 1;
            }
            if (shown > most) {
                most = shown;
                best = plane;
            }
        }
    }
    return best;
}

void sample(Slice& slice, const Accounts& accounts) {
    slice.box = slice.obligation->box();
    slice.box.resize(edges);
    for (const Expr& condition : own_conditions(*slice.obligation)) {
        narrow(slice.box, condition);
    }
    const Sampler sampler(*slice.obligation, accounts, slice.box);
    if (const Outcome* const outcome = slice.outcome) {
        const bool refuted = outcome->verdict == Verdict::refuted;
        slice.marks = refuted ? std::vector{outcome->witness} : outcome->tight;
        slice.anchor = refuted ? Slice::Anchor::witness : Slice::Anchor::tight;
    }
    std::vector<Point> points(slice.marks.size());
    std::ranges::transform(slice.marks, points.begin(), &Witness::point);
    if (points.empty()) {
        slice.anchor = Slice::Anchor::grid;
        points = {worst_on_grid(sampler, slice.box)};
    }
    slice.plane = fullest_plane(sampler, slice.box, points);
    std::erase_if(slice.marks,
                  [&](const Witness& mark) { return !slice.plane.contains(mark.point); });
    slice.ratios = sampler.over(slice.plane, Slice::resolution);
}

// Keeps the part where the constraint holds. One that is not linear in the lengths cuts nothing.
Polygon clipped(const Slice& slice, const Polygon& polygon, const Constraint& constraint) {
    const auto& [across, up, third, fixed] = slice.plane;
    const Polynomial flat = constraint.polynomial.substitute(
        third, fixed ? *fixed : Polynomial::variable(across) + Polynomial::variable(up));
    if (flat.total_degree() > 1 ||
        (!flat.is_zero() && std::ranges::any_of(flat.terms(), [](auto& term) {
            return term.monomial.span() > edges;
        }))) {
        return polygon;
    }
    const auto at = [&](int right, int top) {
        Point point(edges);
        point[slice.plane.across] = slice.box[slice.plane.across].at(right);
        point[slice.plane.up] = slice.box[slice.plane.up].at(top);
        return flat.at(point).to_double();
    };
    const std::array plane{at(0, 0), at(1, 0) - at(0, 0), at(0, 1) - at(0, 0)};
    if (plane == std::array<double, 3>{} && constraint.strict) {
        return {};
    }
    const auto height = [&](const Spot& spot) {
        return plane[0] + plane[1] * spot[0] + plane[2] * spot[1];
    };
    Polygon kept;
    for (std::size_t corner = 0; corner < polygon.size(); ++corner) {
        const Spot& from = polygon[corner];
        const Spot& to = polygon[(corner + 1) % polygon.size()];
        if (height(from) >= 0) {
            kept.push_back(from);
        }
        if (height(from) * height(to) < 0) {
            const double part = height(from) / (height(from) - height(to));
            kept.push_back({std::lerp(from[0], to[0], part), std::lerp(from[1], to[1], part)});
        }
    }
    return kept;
}

Polygon within(const Slice& slice, Polygon polygon, const Box& box) {
    Cell walls{Path()};
    for (std::size_t edge = 0; edge < edges; ++edge) {
        walls.bound(Polynomial::variable(edge), box[edge]);
    }
    for (const Constraint& wall : walls.constraints) {
        polygon = clipped(slice, polygon, wall);
    }
    return polygon;
}

void collect_leaves(const Slice& slice, const Cell& cell, const Proof& proof,
                    const Polygon& polygon, std::vector<Polygon>& leaves) {
    if (polygon.size() < 3) {
        return;
    }
    const auto* const split = std::get_if<SplitStep>(&proof.steps.back());
    if (split == nullptr) {
        leaves.push_back(polygon);
        return;
    }
    Polynomial beyond = Polynomial::variable(split->variable) - split->at;
    // To split a root is to split its radicand.
    if (split->variable >= cell.first_atom() &&
        cell.atom(split->variable).kind == Atom::Kind::root) {
        const Atom& root = cell.atom(split->variable);
        beyond = root.numerator - pow(split->at, root.degree);
    }
    collect_leaves(slice, cell, split->halves[0], clipped(slice, polygon, {-beyond}), leaves);
    collect_leaves(slice, cell, split->halves[1], clipped(slice, polygon, {beyond}), leaves);
}

void spend(const Expression& node, std::ptrdiff_t& budget) {
    if (--budget < 0 || node.folded) {
        return;
    }
    for (const Expr& operand : node.operands) {
        spend(*operand, budget);
    }
    for (std::size_t piece = 0; node.function && piece < node.function->pieces.size(); ++piece) {
        spend(*node.function->pieces[piece].value, budget);
    }
}

}  // namespace

bool Plane::contains(const Point& point) const {
    return point[third] == fixed.value_or(point[across] + point[up]);
}

double share(const Range& range, double value) {
    return range.is_point() ? 0.5 : (value - range.at(0).to_double()) / range.width().to_double();
}

Polygon Slice::domain() const {
    Polygon polygon = within(*this, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}, box);
    const auto length = [](std::size_t edge) { return Polynomial::variable(edge % edges); };
    for (std::size_t edge = 0; edge < edges; ++edge) {
        polygon = clipped(*this, polygon, {length(edge + 1) + length(edge + 2) - length(edge)});
    }
    return polygon;
}

std::vector<Polygon> Slice::leaves() const {
    std::vector<Polygon> found;
    if (outcome == nullptr || outcome->verdict != Verdict::proved ||
        outcome->leaves > most_leaves) {
        return found;
    }
    const Polygon whole = domain();
    Cells cells(*obligation);
    for (auto proof = outcome->cells.begin(); proof != outcome->cells.end() && !cells.done();) {
        if (const std::optional<Path> path = cells.follow()) {
            collect_leaves(*this, Cell(*path), *proof++, within(*this, whole, path->box), found);
        }
    }
    return found;
}

bool can_be_sampled(const Expr& expression) {
    std::ptrdiff_t budget = most_operations;
    spend(*expression, budget);
    return budget >= 0;
}

std::vector<Slice> worst_slices(const Findings& findings) {
    using Rank = std::tuple<bool, bool, bool, bool, double>;
    std::map<Pattern, std::tuple<Rank, Slice, const Accounts*>> chosen;
    for (std::size_t claim = 0; claim < findings.subject.claims.size(); ++claim) {
        const Claim& own = findings.subject.claims[claim];
        const std::vector<Outcome>& outcomes = findings.certification.results[claim].outcomes;
        for (std::size_t index = 0; index < own.obligations.size(); ++index) {
            const Obligation& obligation = own.obligations[index];
            if (!own.bound || !obligation.accounts || obligation.accounts->signs.size() != edges ||
                !can_be_sampled(obligation.failure())) {
                continue;
            }
            const Verdict verdict =
                index < outcomes.size() ? outcomes[index].verdict : Verdict::undecided;
            const Slice slice{claim, &obligation,
                              verdict == Verdict::undecided ? nullptr : &outcomes[index],
                              obligation.accounts->signs, approximate(*own.bound->ratio, {})};
            const Rank rank{verdict != Verdict::refuted, own.bound->conditional,
                            verdict != Verdict::proved, !own.charge.empty(), slice.bound};
            Pattern pattern = slice.signs;
            std::ranges::sort(pattern);
            if (const auto rival = chosen.find(pattern);
                std::isfinite(slice.bound) &&
                (rival == chosen.end() || rank < std::get<Rank>(rival->second))) {
                chosen[pattern] = {rank, slice, &*obligation.accounts};
            }
        }
    }
    std::vector<Slice> slices;
    for (auto& entry : chosen) {
        sample(slices.emplace_back(std::get<Slice>(entry.second)),
               *std::get<const Accounts*>(entry.second));
    }
    return slices;
}

}  // namespace pivotcert::report
