#include "research/design/landscape.hpp"

#include <cmath>
#include <set>

#include "language/approximate.hpp"
#include "prove/cell.hpp"
#include "research/worst_triangle.hpp"

namespace pivotcert::research {
namespace {

// Fails on every path through the kind's functions, so that its cells are their pieces.
Obligation through_every_piece(const EdgeFormulas& kind) {
    using enum model::Quantity;
    std::vector<Expr> values;
    for (const model::Quantity quantity : {inside, outside, budget}) {
        if (kind.of(quantity)) {
            values.push_back(kind.of(quantity));
        }
    }
    const Range unit = Range::closed(0, 1);
    const Expr other = make({.operation = Operation::variable, .name = "y", .index = 2});
    return {
        .variables = {{"x", unit},
                      {"w", kind.weights.value_or(unit)},
                      {"y", Range::closed(-1'000'000, 1'000'000)}},
        .show = make_comparison(make(Operation::sum, std::move(values)), Relation::less, other)};
}

}  // namespace

Landscape::Landscape(const Draft& draft, const Setting& setting)
    : setting_(setting), ratio_(setting.ratio.to_double()), case_(draft.uncharged(setting)) {
    for (const Obligation& bound : case_.claims[0].obligations) {
        patterns_.push_back(
            {bound.purpose == Purpose::bound ? Pattern::Role::bound : Pattern::Role::budget,
             bound.accounts.value_or(Accounts()), scan::Domain(case_.scheme, bound)});
        slacks_.push_back(bound.slack());
    }
    if (case_.scheme.has_budgets()) {
        const Case raised = draft.uncharged({setting.ratio + ratio_increment, setting.shape});
        for (const Obligation& bound : raised.claims[0].obligations) {
            raised_slacks_.push_back(bound.slack());
        }
    }
    if (draft.freedom().mixed_pairs) {
        patterns_.push_back({Pattern::Role::mixed_pair,
                             {.kinds = {0, 1}},
                             scan::Domain(Box(2, Range::closed(0, 1)))});
    }
}

std::vector<Range> Landscape::pieces_of_rounding() const {
    // A cut lies just before its number, or just after it.
    std::set<std::pair<Rational, bool>> cuts{{0, false}, {1, true}};
    for (const EdgeFormulas& kind : case_.scheme.edges) {
        const Obligation probe = through_every_piece(kind);
        for (Cells cells(probe); !cells.done();) {
            const auto path = cells.follow();
            if (path && path->box[0].bounded() && !path->box[0].is_point()) {
                const End low = path->box[0].low.value_or(End());
                const End high = path->box[0].high.value_or(End());
                cuts.insert({{low.at, low.open}, {high.at, !high.open}});
            }
        }
    }
    std::vector<Range> pieces;
    for (auto from = cuts.begin(), to = std::next(from); to != cuts.end(); from = to++) {
        pieces.push_back({End{from->first, from->second}, End{to->first, !to->second}});
    }
    return pieces;
}

Terms Landscape::terms(std::size_t pattern, const scan::Coordinates& point) const {
    static const double increment = ratio_increment.to_double();
    const double slack = approximate(*slacks_[pattern], point);
    const double lp = approximate(*patterns_[pattern].accounts.lp, point);
    // Without budgets the rounding stays as it is, even if its pieces are written with the ratio.
    if (raised_slacks_.empty()) {
        return {ratio_ * lp - slack, lp};
    }
    const double rate = (approximate(*raised_slacks_[pattern], point) - slack) / increment;
    if (rate > 1e-7 * lp + 1e-11) {
        return {ratio_ * rate - slack, rate};
    }
    if (patterns_[pattern].role == Pattern::Role::budget && std::abs(slack) < 1e-12) {
        return {};
    }
    // No ratio helps here, so the row is a steep wall. It stands a little back, since a budget may
    // be met exactly whatever else happens, and that must not hold the ratio up.
    const double steep = lp / 1000;
    return {(ratio_ - 0.02) * steep - slack, steep};
}

}  // namespace pivotcert::research
