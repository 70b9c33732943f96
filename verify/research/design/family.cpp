#include "research/design/family.hpp"

#include <algorithm>
#include <array>
#include <random>
#include <set>

#include "model/triangle.hpp"

namespace pivotcert::research {
namespace {

// A member that releases nothing forbids all chances at which it costs. With `slack` added to what
// it releases, it is a steep row instead. That shows which chances it forces to 0 or 1, and the
// slack then falls towards 0.
class FamilyRows : public Rows {
public:
    FamilyRows(const Family& family, const Scheme& scheme) {
        const std::vector<Slot> slots = family.slots();
        for (const Member& member : family.members) {
            Row& row = rows_.emplace_back(Row{member.edges.size()});
            for (std::size_t edge = 0; edge < row.count; ++edge) {
                const auto [kind, length] = member.edges[edge];
                row.unknowns[edge] = static_cast<std::size_t>(
                    std::ranges::find(slots, member.edges[edge]) - slots.begin());
                row.edges[edge] = triangle::approximate_edge(
                    scheme.edges[kind], family.lengths[length].to_double(), member.weights[edge]);
            }
        }
    }

    void set_slack(double slack) { slack_ = slack; }

    void pin_forced_chances(std::vector<Unknown>& unknowns) const {
        std::vector<double> at(unknowns.size());
        std::ranges::transform(unknowns, at.begin(), &Unknown::value);
        for (const Row& member : rows_) {
            if (std::ranges::any_of(member.edges,
                                    [](const auto& edge) { return edge.lp_value() > 0; })) {
                continue;
            }
            for (const std::size_t unknown : std::span(member.unknowns).first(member.count)) {
                const double chance = at[unknown];
                const double wall = std::round(chance);
                const auto cost_at = [&](double value) {
                    at[unknown] = value;
                    return totals_of(with_chances(member, at)).cost;
                };
                if (std::abs(chance - wall) < 0.2 && cost_at(0.5) > cost_at(wall) + 0.05) {
                    unknowns[unknown] = Unknown::pinned_at(wall);
                }
                at[unknown] = chance;
            }
        }
    }

    [[nodiscard]] triangle::Totals<double> totals(std::size_t index,
                                                  std::span<const double> at) const {
        return totals_of(with_chances(rows_[index], at));
    }

    [[nodiscard]] std::vector<double> heights(std::span<const double> at) const override {
        std::vector<double> found(rows_.size());
        for (std::size_t index = 0; index < rows_.size(); ++index) {
            const auto [cost, lp] = totals(index, at);
            found[index] = cost / lp;
        }
        return found;
    }

    // Cost and lp are affine in each edge's chance, so differences are derivatives.
    void differentiate(std::size_t index, std::span<const double> at, double multiplier,
                       std::vector<Slope>& slopes, QuadraticForm& curvature) const override {
        const Row row = with_chances(rows_[index], at);
        const triangle::Totals<double> here = totals_of(row);
        const auto excess = [&](std::initializer_list<std::size_t> raised) {
            Row other = row;
            for (const std::size_t edge : raised) {
                other.edges[edge].join += 1;
            }
            const auto [cost, lp] = totals_of(other);
            return (cost - here.cost / here.lp * lp) / here.lp;
        };
        for (std::size_t edge = 0; edge < row.count; ++edge) {
            slopes.push_back({row.unknowns[edge], excess({edge})});
            for (std::size_t other = 0; other < edge; ++other) {
                curvature.add(
                    row.unknowns[edge], row.unknowns[other],
                    multiplier * (excess({edge, other}) - excess({edge}) - excess({other})));
            }
        }
    }

private:
    struct Row {
        std::size_t count = 0;
        std::array<std::size_t, 3> unknowns{};
        triangle::Three<triangle::EdgeValues<double>> edges{};
    };

    static Row with_chances(Row row, std::span<const double> at) {
        for (std::size_t edge = 0; edge < row.count; ++edge) {
            row.edges[edge].join = at[row.unknowns[edge]];
            row.edges[edge].gain = 0;
        }
        return row;
    }

    [[nodiscard]] triangle::Totals<double> totals_of(const Row& row) const {
        const auto [cost, lp] = row.count == 1 ? triangle::pair_totals(row.edges[0])
                                               : triangle::triangle_totals(
                                                     model::Coupling::independent, row.edges, 0.0);
        return {cost, lp + slack_};
    }

    std::vector<Row> rows_;
    double slack_ = 0;
};

// The distinct weights that the pattern's edges can have together.
std::set<std::vector<double>> weights_of(const Pattern& pattern) {
    std::set<std::vector<double>> found;
    for (const scan::Coordinates& choice : pattern.domain.weight_choices()) {
        if (pattern.domain.grid(choice, std::array{0.0, 1.0}).empty()) {
            continue;
        }
        std::vector<double> weights(pattern.accounts.kinds.size());
        for (std::size_t edge = 0; const auto& position : pattern.accounts.weights) {
            weights[edge++] = position ? choice[*position] : 0;
        }
        found.insert(std::move(weights));
    }
    return found;
}

bool member_can_occur(const Member& member, const Point& lengths, const Scheme& scheme) {
    const auto length = [&](std::size_t edge) { return lengths[member.edges[edge].second]; };
    return std::ranges::all_of(
               member.edges,
               [&](const Slot& slot) {
                   return scheme.edges[slot.first].lengths.contains(lengths[slot.second]);
               }) &&
           (member.edges.size() == 1 ||
            triangle::is_metric<Rational>({length(0), length(1), length(2)}));
}

std::vector<std::vector<double>> plain_starts(const Family& family) {
    std::vector<std::vector<double>> starts(7);
    std::minstd_rand random(family.members.size());
    for (const auto& [kind, position] : family.slots()) {
        const double x = family.lengths[position].to_double();
        starts[0].push_back(1 - x);
        starts[1].push_back(x < 0.3 ? 1 : 0);
        starts[2].push_back(x < 0.55 ? 1 : 0);
        starts[3].push_back(kind % 2 == 0 ? 1 - x * x : std::max(0.0, 1 - 2 * x));
        starts[4].push_back(0.02);
        starts[5].push_back(x == 1 ? 0 : 0.5);
        starts[6].push_back(static_cast<double>(random() % 101) / 100);
    }
    return starts;
}

}  // namespace

std::vector<Slot> Family::slots() const {
    std::vector<Slot> found;
    for (const Member& member : members) {
        for (const Slot& slot : member.edges) {
            if (std::ranges::find(found, slot) == found.end()) {
                found.push_back(slot);
            }
        }
    }
    return found;
}

bool Family::can_occur(const Scheme& scheme) const {
    return std::ranges::all_of(
        members, [&](const Member& member) { return member_can_occur(member, lengths, scheme); });
}

Family whole_family(const Landscape& landscape, Point lengths, std::size_t limit) {
    Family family{std::move(lengths)};
    const std::size_t count = family.lengths.size();
    for (const Pattern& pattern : landscape.patterns()) {
        const EdgeKinds& kinds = pattern.accounts.kinds;
        const std::set<std::vector<double>> choices = weights_of(pattern);
        for (std::size_t code = 0; code < (kinds.size() == 3 ? count * count * count : count);
             ++code) {
            Member member;
            for (std::size_t rest = code; const std::size_t kind : kinds) {
                member.edges.emplace_back(kind, rest % count);
                rest /= count;
            }
            if (!std::ranges::is_sorted(member.edges) ||
                !member_can_occur(member, family.lengths, landscape.scheme())) {
                continue;
            }
            for (const std::vector<double>& weights : choices) {
                member.weights = weights;
                family.members.push_back(member);
            }
            if (family.members.size() > limit) {
                return {};
            }
        }
    }
    return family;
}

std::optional<Member> worst_outsider(const Family& family, const Landscape& landscape,
                                     const std::vector<double>& chances, std::size_t limit) {
    // With the family's own members first, the slots keep their order.
    Family larger = family;
    const std::vector<Slot> slots = family.slots();
    for (Member& member : whole_family(landscape, family.lengths, limit).members) {
        if (std::ranges::all_of(member.edges, [&](const Slot& slot) {
                return std::ranges::count(slots, slot) > 0;
            })) {
            larger.members.push_back(std::move(member));
        }
    }
    FamilyRows rows(larger, landscape.scheme());
    rows.set_slack(1e-6);
    const std::vector<double> heights = rows.heights(chances);
    const auto worst =
        static_cast<std::size_t>(std::ranges::max_element(heights) - heights.begin());
    return worst < family.members.size() ? std::nullopt : std::optional(larger.members[worst]);
}

Worth worth_of(const Family& family, const Scheme& scheme,
               const std::vector<std::vector<double>>& hints, double enough,
               const Deadline& deadline) {
    // The slack of the rows, and the smoothing.
    constexpr std::array<std::pair<double, double>, 5> stages{
        {{3e-2, 1e-2}, {1e-3, 3e-3}, {1e-4, 3e-4}, {1e-5, 4e-5}, {1e-6, 4e-6}}};
    FamilyRows rows(family, scheme);
    std::vector<std::vector<double>> starts = plain_starts(family);
    starts.insert(starts.end(), hints.begin(), hints.end());
    Worth worth;
    for (std::size_t index = 0; index < starts.size() && !(worth.ratio < enough); ++index) {
        std::vector<Unknown> unknowns;
        for (const double chance : starts[index]) {
            unknowns.push_back({chance, 0, 1});
        }
        Minimum minimum;
        // A hint is a witness, and must not be smoothed out of its narrow valley.
        const bool hint = index + hints.size() >= starts.size();
        for (const auto& [slack, smoothing] : std::span(stages).subspan(hint ? 3 : 0)) {
            rows.set_slack(slack);
            if (slack < stages[0].first) {
                rows.pin_forced_chances(unknowns);
            }
            minimum = minimise(rows, unknowns, {smoothing, 40}, deadline);
            // More slack only lowers the rows, so this start leads nowhere better.
            if (minimum.converged && minimum.height - 4 * smoothing > worth.ratio) {
                break;
            }
        }
        if (minimum.height < worth.ratio) {
            std::vector<double> at(unknowns.size());
            std::ranges::transform(unknowns, at.begin(), &Unknown::value);
            worth = {minimum.height, minimum.multipliers};
            for (std::size_t member = 0; member < worth.need.size(); ++member) {
                worth.need[member] /= rows.totals(member, at).lp;
            }
        }
    }
    worth.ratio = has_passed(deadline) || family.members.empty() ? -HUGE_VAL : worth.ratio;
    return worth;
}

}  // namespace pivotcert::research
