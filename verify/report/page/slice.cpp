#include "report/page/slice.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <tuple>
#include <utility>

#include "language/approximate.hpp"
#include "prove/cell.hpp"
#include "prove/scan/scan.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t edge_count = 3;
constexpr std::size_t search_steps = 24;
constexpr std::size_t preview_resolution = 16;
constexpr int z_steps = 4;
constexpr std::size_t most_leaves = 5000;
constexpr std::size_t most_slices = 12;
constexpr double tolerance = 1e-12;
constexpr double outside = std::numeric_limits<double>::quiet_NaN();
constexpr double infinite = std::numeric_limits<double>::infinity();

void narrow(Box& box, const Expr& condition) {
    if (condition->operation == Operation::all) {
        for (const Expr& part : condition->operands) {
            narrow(box, part);
        }
    }
    for (std::size_t side = 0; side < 2 && condition->operation == Operation::compare; ++side) {
        const Expression& length = *condition->operands[side];
        const Value& limit = condition->operands[1 - side]->folded;
        if (length.operation != Operation::variable || length.index >= edge_count || !limit) {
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
    Sampler(const Scheme& scheme, const Slice& slice, const Deadline& deadline)
        : deadline_(deadline),
          accounts_(*slice.accounts),
          divisor_(slice.over_budget ? accounts_.budget : accounts_.lp),
          domain_(scheme, *slice.obligation),
          point_(slice.obligation->variables.size()) {
        for (std::size_t edge = 0; edge < edge_count; ++edge) {
            low_.at(edge) = slice.box[edge].at(0).to_double();
            high_.at(edge) = slice.box[edge].at(1).to_double();
        }
    }

    // The worst point of a grid, whose weights lie among those that a picture shows.
    [[nodiscard]] Point worst_point(const Slice& slice) const {
        Box box = slice.obligation->box();
        std::ranges::copy(slice.box, box.begin());
        for (const std::optional<std::size_t>& position : accounts_.weights) {
            if (position) {
                const std::vector<Rational> weights = sample_weights(box[*position]);
                box[*position] = Range::closed(weights.front(), weights.back());
            }
        }
        const scan::Domain shown = domain_.within(box);
        // Among equals, a triangle without a short side has the larger slices.
        const std::vector<scan::Peak> peaks = scan::survey(
            shown,
            [&](const scan::Coordinates& point) {
                return has_passed(deadline_)
                           ? -infinite
                           : ratio_at(point) + 1e-9 * std::min({point[0], point[1], point[2]});
            },
            shown.weight_choices().size() > 3 ? search_steps / 3 + 1 : search_steps + 1);
        Point point(box.size());
        for (std::size_t variable = 0; variable < point.size(); ++variable) {
            point[variable] = peaks.empty()
                                  ? box[variable].at(0)
                                  : simplest_near(Rational::from_double(peaks[0].point[variable]),
                                                  pow(Rational(2), -40));
        }
        return point;
    }

    void take_weights(const Point& point) {
        std::ranges::transform(point, point_.begin(), &Rational::to_double);
    }

    [[nodiscard]] double length(std::size_t edge, double part) const {
        return low_.at(edge) + part * (high_.at(edge) - low_.at(edge));
    }

    // At the worst of a few values of z.
    double ratio(const std::array<double, edge_count>& lengths) {
        std::ranges::copy(lengths, point_.begin());
        const auto [least, most] = accounts_.z ? domain_.room(*accounts_.z, point_) : scan::Side();
        double worst = outside;
        for (int step = most - least > tolerance ? z_steps : 0; step >= 0; --step) {
            if (accounts_.z) {
                point_[*accounts_.z] = most - (most - least) * step / z_steps;
            }
            if (!has_passed(deadline_) && domain_.contains(point_)) {
                worst = std::fmax(worst, ratio_at(point_));
            }
        }
        return worst;
    }

    std::vector<double> over(const Plane& plane, std::size_t resolution) {
        const auto middle = [&](std::size_t pixel) {
            return (static_cast<double>(pixel) + 0.5) / static_cast<double>(resolution);
        };
        const double fixed = plane.fixed.value_or(0).to_double();
        std::vector<double> ratios;
        for (std::size_t pixel = 0; pixel < resolution * resolution; ++pixel) {
            std::array<double, edge_count> at{};
            at.at(plane.across) = length(plane.across, middle(pixel % resolution));
            at.at(plane.up) = length(plane.up, middle(pixel / resolution));
            const double third = plane.fixed ? fixed : at.at(plane.across) + at.at(plane.up);
            at.at(plane.third) = third;
            const bool inside = low_.at(plane.third) <= third && third <= high_.at(plane.third);
            ratios.push_back(inside ? ratio(at) : outside);
        }
        return ratios;
    }

private:
    [[nodiscard]] double ratio_at(const scan::Coordinates& point) const {
        const double paid =
            approximate(*accounts_.cost, point) + approximate(*accounts_.charge, point);
        const double needed = scan::needed_ratio(paid, approximate(*divisor_, point));
        return std::isnan(needed) && !std::isnan(paid) ? -infinite : needed;
    }

    Deadline deadline_;
    const Accounts& accounts_;
    Expr divisor_;
    scan::Domain domain_;
    scan::Coordinates point_;
    std::array<double, edge_count> low_{};
    std::array<double, edge_count> high_{};
};

// Of the planes through the points, the one that shows most. Worst cases tend to lie where a
// triangle inequality is tight, so such a plane is preferred.
Plane fullest_plane(Sampler& sampler, const Box& box, const std::vector<Point>& points) {
    Plane best;
    double most = -1;
    for (const Point& point : points) {
        for (std::size_t choice = 0; choice < 2 * edge_count; ++choice) {
            const std::size_t third = edge_count - 1 - choice % edge_count;
            const Plane plane{third == 0 ? 1U : 0U, third == 2 ? 1U : 2U, third,
                              choice < edge_count ? std::nullopt : std::optional(point[third])};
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

void sample(const Scheme& scheme, Slice& slice, const Deadline& deadline) {
    slice.box = slice.obligation->box();
    slice.box.resize(edge_count);
    for (const Expr& condition : slice.obligation->hypotheses) {
        narrow(slice.box, condition);
    }
    Sampler sampler(scheme, slice, deadline);
    const Point first = slice.marks.empty() ? sampler.worst_point(slice) : slice.marks[0].point;
    sampler.take_weights(first);
    std::erase_if(slice.marks, [&](const Witness& mark) {
        return std::ranges::any_of(slice.accounts->weights, [&](const auto& weight) {
            return weight && mark.point[*weight] != first[*weight];
        });
    });
    std::vector<Point> points{first};
    for (std::size_t mark = 1; mark < slice.marks.size(); ++mark) {
        points.push_back(slice.marks[mark].point);
    }
    slice.plane = fullest_plane(sampler, slice.box, points);
    std::erase_if(slice.marks,
                  [&](const Witness& mark) { return !slice.plane.contains(mark.point); });
    slice.through = slice.marks.empty() ? first : slice.marks[0].point;
    slice.ratio_at_anchor =
        slice.marks.empty()
            ? sampler.ratio({first[0].to_double(), first[1].to_double(), first[2].to_double()})
            : slice.bound;
    slice.ratios = sampler.over(slice.plane, Slice::resolution);
}

// Without its samples.
std::optional<Slice> slice_of(const Findings& findings, std::size_t claim, const Bound& bound,
                              std::size_t index) {
    const Scheme& scheme = findings.subject.scheme;
    const Obligation& obligation = findings.subject.claims[claim].obligations[index];
    const std::vector<Outcome>& outcomes = findings.certification.results[claim].outcomes;
    if (!obligation.accounts || obligation.accounts->kinds.size() != edge_count ||
        !can_be_sampled(obligation.failure())) {
        return std::nullopt;
    }
    Slice slice{claim,
                &obligation,
                nullptr,
                &*obligation.accounts,
                scheme.label(obligation.accounts->kinds),
                std::ranges::any_of(scheme.kinds, [](const model::EdgeKind& kind) {
                    return kind.has(model::Quantity::budget);
                })};
    slice.bound = slice.over_budget ? 1 : approximate(*bound.ratio, {});
    if (index < outcomes.size() && outcomes[index].verdict != Verdict::undecided) {
        slice.outcome = &outcomes[index];
        const bool refuted = slice.outcome->verdict == Verdict::refuted;
        slice.marks = refuted ? std::vector{slice.outcome->witness} : slice.outcome->tight;
        slice.anchor = refuted               ? Slice::Anchor::witness
                       : slice.marks.empty() ? Slice::Anchor::grid
                                             : Slice::Anchor::tight;
    }
    return std::isfinite(slice.bound) ? std::optional(std::move(slice)) : std::nullopt;
}

// Keeps the part where the constraint holds. One that is not linear in the lengths cuts nothing.
Polygon clipped(const Slice& slice, const Polygon& polygon, const Constraint& constraint) {
    const auto& [across, up, third, fixed] = slice.plane;
    Polynomial flat = constraint.polynomial.substitute(
        third, fixed ? *fixed : Polynomial::variable(across) + Polynomial::variable(up));
    for (const std::optional<std::size_t>& weight : slice.accounts->weights) {
        if (weight) {
            flat = flat.substitute(*weight, slice.through[*weight]);
        }
    }
    if (flat.total_degree() > 1 ||
        (!flat.is_zero() && std::ranges::any_of(flat.terms(), [](auto& term) {
            return term.monomial.span() > edge_count;
        }))) {
        return polygon;
    }
    const auto at = [&](int right, int top) {
        Point point(edge_count);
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
    for (std::size_t edge = 0; edge < edge_count; ++edge) {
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
    // After a change of variables, a split is no longer at a length.
    const bool changed = std::ranges::any_of(
        proof.steps, [](const Step& step) { return std::holds_alternative<ChangeStep>(step); });
    if (split == nullptr || changed) {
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

}  // namespace

bool Plane::contains(const Point& point) const {
    return point[third] == fixed.value_or(point[across] + point[up]);
}

std::string Slice::quantity() const {
    return std::string(accounts->charge->folded ? "cost" : "(cost + charge)") +
           (over_budget ? "/budget" : "/lp");
}

double Slice::peak() const {
    double highest = 0;
    for (const double ratio : ratios) {
        highest = std::fmax(highest, ratio);
    }
    return highest;
}

Polygon Slice::domain() const {
    Polygon polygon = within(*this, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}, box);
    const auto length = [](std::size_t edge) { return Polynomial::variable(edge % edge_count); };
    for (std::size_t edge = 0; edge < edge_count; ++edge) {
        polygon = clipped(*this, polygon, {length(edge + 1) + length(edge + 2) - length(edge)});
    }
    return polygon;
}

std::vector<Polygon> Slice::leaves(const Deadline& deadline) const {
    std::vector<Polygon> found;
    if (outcome == nullptr || outcome->verdict != Verdict::proved ||
        outcome->leaves > most_leaves) {
        return found;
    }
    const Polygon whole = domain();
    Cells cells(*obligation);
    for (auto proof = outcome->cells.begin(); proof != outcome->cells.end() && !cells.done();) {
        if (has_passed(deadline)) {
            return {};
        }
        if (const std::optional<Path> path = cells.follow()) {
            collect_leaves(*this, Cell(*path), *proof++, within(*this, whole, path->box), found);
        }
    }
    return found;
}

std::vector<Slice> worst_slices(const Findings& findings, const Deadline& deadline) {
    using Rank = std::tuple<bool, bool, bool, bool, double>;
    std::map<EdgeKinds, std::pair<Rank, Slice>> chosen;
    for (std::size_t claim = 0; claim < findings.subject.claims.size(); ++claim) {
        const Claim& own = findings.subject.claims[claim];
        const auto* const bound = own.as<Bound>();
        for (std::size_t index = 0; bound != nullptr && index < own.obligations.size(); ++index) {
            const std::optional<Slice> slice = slice_of(findings, claim, *bound, index);
            if (!slice) {
                continue;
            }
            const Rank rank{slice->anchor != Slice::Anchor::witness, bound->conditional,
                            slice->outcome == nullptr, bound->charge.has_value(), slice->bound};
            EdgeKinds pattern = slice->accounts->kinds;
            std::ranges::sort(pattern);
            if (const auto rival = chosen.find(pattern);
                rival == chosen.end() || rank < rival->second.first) {
                chosen[pattern] = {rank, *slice};
            }
        }
    }
    std::vector<Slice> slices;
    slices.reserve(chosen.size());
    for (auto& entry : chosen) {
        slices.push_back(std::move(entry.second.second));
    }
    if (slices.size() > most_slices) {
        std::ranges::stable_sort(slices, {}, &Slice::anchor);
        slices.resize(most_slices);
    }
    for (std::size_t done = 0; done < slices.size(); ++done) {
        sample(findings.subject.scheme, slices[done], deadline);
        if (has_passed(deadline)) {
            slices.resize(done);
        }
    }
    return slices;
}

std::vector<Rational> sample_weights(const Range& range) {
    const Rational low = range.low ? range.low->at : (range.high ? range.high->at : 2) - 4;
    const Range finite = Range::closed(low, range.high ? range.high->at : low + 4);
    if (finite.is_point()) {
        return {low};
    }
    return {finite.at(range.contains(finite.at(0)) ? 0 : Rational(1, 10)),
            finite.at(Rational(1, 2)),
            finite.at(range.contains(finite.at(1)) ? 1 : Rational(9, 10))};
}

}  // namespace pivotcert::report
