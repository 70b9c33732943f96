#include "cluster/simulate/tableau.hpp"

#include <stdexcept>

#include "language/point_evaluation.hpp"

namespace pivotcert::cluster {
namespace {

// Exactly, so that no rounding error carries a length across a jump.
double number_at(const Case& source, const Expr& formula, const std::vector<Rational>& point) {
    constexpr unsigned bits = 128;
    const std::optional<Enclosure> value = evaluate_at(*formula, point, bits).value;
    if (!value) {
        throw InputError(source.document.file, 0,
                         "the scheme has no value" +
                             (point.empty() ? "" : " at the length " + point[0].to_string()));
    }
    return value->low.to_double();
}

Bundle single_edge(const Case& source, const TypedEdge& edge, const Rational& length) {
    using enum model::Quantity;
    const EdgeFormulas& kind = source.scheme.edges[edge.kind];
    const auto value = [&](model::Quantity quantity) {
        return number_at(source, kind.of(quantity), {length, edge.weight});
    };
    const double lp = value(cut) * length.to_double() + value(joined) * (1 - length).to_double();
    const bool has_budget = kind.of(budget) != nullptr;
    return {.cut = value(cut),
            .joined = value(joined),
            .lp = lp,
            .own_budget = has_budget ? value(budget) : 0,
            .lp_without_budget = has_budget ? 0 : lp,
            .inside = value(inside),
            .outside = value(outside)};
}

void add_edges(Bundle& bundle, const Bundle& edge, double count, double pairs) {
    for (const auto sum : {&Bundle::cut, &Bundle::joined, &Bundle::lp, &Bundle::own_budget,
                           &Bundle::lp_without_budget}) {
        bundle.*sum += count * (edge.*sum);
    }
    bundle.inside += count / pairs * edge.inside;
    bundle.outside += count / pairs * edge.outside;
}

}  // namespace

Tableau::Tableau(const Case& source, const Specimen& subject, const DeadlineWatch& watch)
    : specimen(subject),
      coupling(source.scheme.coupling),
      chance_of_sets(number_at(source, source.scheme.chance_of_sets, {})),
      between(count(), std::vector<Bundle>(count())) {
    std::map<std::tuple<std::size_t, Rational, Rational>, Bundle> known;
    for (Node u = 0; u < count(); ++u) {
        for (Node v = 0; v < u; ++v) {
            const Rational length = specimen.point.length(u, v);
            for (const Specimen::Share& share : specimen.shares(u, v)) {
                const auto [entry, is_new] =
                    known.try_emplace({share.edge.kind, share.edge.weight, length});
                if (is_new) {
                    watch.look();
                    entry->second = single_edge(source, share.edge, length);
                }
                add_edges(between[u][v], entry->second, static_cast<double>(share.count),
                          static_cast<double>(specimen.pairs(u, v)));
            }
            between[v][u] = between[u][v];
        }
        for (const Specimen::Share& share :
             specimen.own_edges.empty() ? std::vector<Specimen::Share>() : specimen.shares(u, u)) {
            inner_cost += single_edge(source, share.edge, 0).joined;
        }
    }
    if (specimen.own_edges.empty()) {
        inner_cost = static_cast<double>(specimen.graph.inner_cost);
    }
}

const SetSolution& Tableau::solution() const {
    if (!specimen.sets) {
        throw std::logic_error("this rounding draws sets, and the specimen has none");
    }
    return *specimen.sets;
}

double Tableau::lp_value() const {
    double total = inner_cost;
    for (Node u = 0; u < count(); ++u) {
        for (Node v = 0; v < u; ++v) {
            total += between[u][v].lp;
        }
    }
    return total;
}

double Tableau::cost(const Clustering& clustering) const {
    double total = inner_cost;
    for (Node u = 0; u < count(); ++u) {
        for (Node v = 0; v < u; ++v) {
            total += clustering[u] == clustering[v] ? between[u][v].joined : between[u][v].cut;
        }
    }
    return total;
}

}  // namespace pivotcert::cluster
