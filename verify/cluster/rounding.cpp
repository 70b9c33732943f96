#include "cluster/rounding.hpp"

#include <unordered_map>

#include "model/formula.hpp"

namespace pivotcert::cluster {

void require_runnable(const Case& source) {
    if (!source.scheme.has_rounding) {
        throw InputError(source.document.file, 0, "this case does not define 'plus' and 'minus'");
    }
    if (source.scheme.joint) {
        throw InputError(source.document.file, 0,
                         "this case's rounding is correlated by a 'joint' law, which says what a "
                         "rounding achieves and not how, so it cannot be run");
    }
}

Rounding rounding_of(const Case& source) {
    require_runnable(source);
    const Scheme& scheme = source.scheme;
    if (!scheme.has_usual_instances()) {
        throw InputError(source.document.file, 0,
                         "this case has its own kinds of edge, and a graph has only the usual plus "
                         "and minus; 'pivotcert simulate --case' runs it on drawn instances");
    }
    if (scheme.coupling != model::Coupling::independent || scheme.sets) {
        throw InputError(source.document.file, 0,
                         "this case's rounding is correlated, and only independent rounding can "
                         "cluster a graph; 'pivotcert simulate --case' runs it on mixtures");
    }
    // The definitions are held for as long as the formula that calls them.
    const auto chance = [&](const model::EdgeKind& kind) {
        return [formula = Formula::of_edge(source, kind, model::Quantity::join),
                held = source.definitions](const Rational& length) {
            return std::clamp(formula.at({length, 0}).low.to_double(), 0.0, 1.0);
        };
    };
    Rounding rounding{.plus = chance(scheme.kinds[1]), .minus = chance(scheme.kinds[0])};
    if (rounding.minus(1) != 0) {
        throw InputError("minus(1) is not 0, so this rounding has no finite ratio");
    }
    return rounding;
}

std::vector<Tie> ties_of(const Supernodes& graph, const Point& point, Node from) {
    std::vector<Tie> ties;
    const auto add = [&](Node to, std::int64_t plus, Steps together) {
        ties.push_back({to, plus, graph.sizes[from] * graph.sizes[to] - plus, together});
    };
    for (const Share& share : point.near(from)) {
        add(share.to, graph.link(from, share.to).plus(), share.together);
    }
    for (const Link& link : graph.links[from]) {
        if (link.plus() > 0 && point.together(from, link.to) == 0) {
            add(link.to, link.plus(), 0);
        }
    }
    std::sort(ties.begin(), ties.end(), [](const Tie& a, const Tie& b) { return a.to < b.to; });
    return ties;
}

Candidates candidates_of(const Supernodes& graph, const Point& point, const Rounding& rounding) {
    struct Chances {
        double plus;
        double minus;
    };
    std::unordered_map<Steps, Chances> known;
    Candidates candidates(graph.count());
    for (Node from = 0; from < graph.count(); ++from) {
        for (const Tie& tie : ties_of(graph, point, from)) {
            const auto [entry, is_new] = known.try_emplace(tie.together);
            if (is_new) {
                const Rational length = point.length(from, tie.to);
                entry->second = {rounding.plus(length), rounding.minus(length)};
            }
            const auto plus = static_cast<double>(tie.plus);
            const auto minus = static_cast<double>(tie.minus);
            const double chance =
                (plus * entry->second.plus + minus * entry->second.minus) / (plus + minus);
            if (chance > 0) {
                candidates[from].push_back({tie.to, chance});
            }
        }
    }
    return candidates;
}

}  // namespace pivotcert::cluster
