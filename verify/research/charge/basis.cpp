#include "research/charge/basis.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "model/formula.hpp"
#include "prove/cell.hpp"

namespace pivotcert::research {
namespace {

// Fails on every path through the kind's functions, so that its cells are their pieces.
Obligation through_every_piece(const Case& subject, const model::EdgeKind& kind) {
    using enum model::Quantity;
    std::vector<Expr> values;
    for (const model::Quantity quantity : {join, inside, outside, budget}) {
        if (kind.has(quantity)) {
            values.push_back(Formula::of_edge(subject, kind, quantity).expression());
        }
    }
    const Range unit = Range::closed(0, 1);
    const Expr other = make({.operation = Operation::variable, .name = "y", .index = 2});
    return {
        .variables = {{"x", unit},
                      {"w", kind.weights ? subject.range(*kind.weights) : unit},
                      {"y", Range::closed(-1'000'000, 1'000'000)}},
        .show = make_comparison(make(Operation::sum, std::move(values)), Relation::less, other)};
}

}  // namespace

std::vector<Range> pieces_of_rounding(const Case& subject) {
    // A cut lies just before its number, or just after it.
    std::set<std::pair<Rational, bool>> cuts{{0, false}, {1, true}};
    for (const model::EdgeKind& kind : subject.scheme.kinds) {
        const Obligation probe = through_every_piece(subject, kind);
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

Basis::Basis(const std::vector<Range>& pieces, const std::vector<std::vector<bool>>& idle,
             bool each_kind)
    : by_kind(each_kind) {
    for (std::size_t kind = 0; kind < (by_kind ? idle.size() : 1); ++kind) {
        std::vector<Arc>& own = arcs.emplace_back();
        for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
            const bool unused =
                by_kind ? idle[kind][piece]
                        : std::ranges::any_of(idle, [&](const auto& row) { return row[piece]; });
            const double width = pieces[piece].width().to_double();
            const Range closure = pieces[piece].closure();
            Arc& arc = own.emplace_back();
            arc.degree = width == 0 ? 0 : width < 0.05 ? 1 : width < 0.7 ? 2 : 4;
            for (std::size_t index = 0; index <= arc.degree; ++index) {
                const bool at_an_end = (index == 0 && closure.contains(0)) ||
                                       (index == arc.degree && closure.contains(1));
                arc.positions.push_back(unused || at_an_end ? std::nullopt : std::optional(size++));
            }
        }
    }
    arcs.resize(idle.size(), std::vector(arcs.front()));
}

std::vector<Basis::Value> Basis::at(std::size_t kind, std::size_t piece, double share) const {
    const Arc& arc = arcs[kind][piece];
    std::vector<Value> values;
    double binomial = 1;
    for (std::size_t index = 0; index <= arc.degree; ++index) {
        double value = binomial;
        for (std::size_t power = 0; power < arc.degree; ++power) {
            value *= power < index ? share : 1 - share;
        }
        if (const auto position = arc.positions[index]; position && value != 0) {
            values.push_back({*position, value});
        }
        binomial *= static_cast<double>(arc.degree - index) / static_cast<double>(index + 1);
    }
    return values;
}

}  // namespace pivotcert::research
