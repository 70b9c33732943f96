#include "cluster/simulate/general/algorithm.hpp"

#include "model/formula.hpp"

namespace pivotcert::cluster {
namespace {

// The functions of the kinds of edge, from the text of the case.
class WrittenEdges {
public:
    explicit WrittenEdges(const Case& source) : kinds_(source.scheme.kinds) {
        for (const model::EdgeKind& kind : kinds_) {
            auto& formulas = formulas_.emplace_back();
            for (const auto& [quantity, written] : kind.written) {
                formulas.try_emplace(quantity, source, written.text, kind.arguments(quantity));
            }
        }
    }

    const Bundle& at(const Edge& edge, const Rational& length) {
        using enum model::Quantity;
        const auto [entry, is_new] = known_.try_emplace({edge.kind, edge.weight, length});
        if (!is_new) {
            return entry->second;
        }
        const model::EdgeKind& kind = kinds_[edge.kind];
        const auto value = [&](model::Quantity quantity) {
            std::vector<Rational> arguments;
            for (const std::string& name : kind.arguments(quantity)) {
                arguments.push_back(name == "x" ? length : edge.weight);
            }
            return formulas_[edge.kind].at(quantity).at(arguments).low.to_double();
        };
        Bundle& bundle = entry->second;
        bundle.cut = value(cut);
        bundle.joined = value(joined);
        bundle.lp = bundle.cut * length.to_double() + bundle.joined * (1 - length).to_double();
        bundle.own_budget = kind.has(budget) ? value(budget) : 0;
        bundle.lp_without_budget = kind.has(budget) ? 0 : bundle.lp;
        bundle.inside = value(kind.has(inside) ? inside : join);
        bundle.outside = value(kind.has(outside) ? outside : join);
        return bundle;
    }

private:
    const std::vector<model::EdgeKind>& kinds_;
    std::vector<std::map<model::Quantity, Formula>> formulas_;
    std::map<std::tuple<std::size_t, Rational, Rational>, Bundle> known_;
};

void add_edge(Bundle& bundle, const Bundle& edge, double share) {
    bundle.cut += edge.cut;
    bundle.joined += edge.joined;
    bundle.lp += edge.lp;
    bundle.own_budget += edge.own_budget;
    bundle.lp_without_budget += edge.lp_without_budget;
    bundle.inside += share * edge.inside;
    bundle.outside += share * edge.outside;
}

}  // namespace

Tableau::Tableau(const Case& source, const Mixture& mixture)
    : coupling(source.scheme.coupling), supernode_of(mixture.supernode_of) {
    require_runnable(source);
    if (source.scheme.sets) {
        chance_of_sets = Formula(source, source.scheme.sets->text, {}).at({}).low.to_double();
    }
    const std::vector<std::vector<Node>> members = clusters_of(supernode_of);
    between.assign(members.size(), std::vector<Bundle>(members.size()));
    WrittenEdges written(source);
    for (Node u = 0; u < mixture.size(); ++u) {
        for (Node v = 0; v < u; ++v) {
            const Node from = supernode_of[u];
            const Node to = supernode_of[v];
            const Rational length = mixture.solution.length(u, v);
            Bundle& bundle = between[from][to];
            add_edge(bundle, written.at(mixture.edge(u, v), length),
                     1 / static_cast<double>(members[from].size() * members[to].size()));
            bundle.forbidden = mixture.problem != Problem::unconstrained && length == 1;
            between[to][from] = bundle;
        }
    }
    for (const std::vector<Node>& nodes : mixture.solution.sets()) {
        std::vector<Node>& set = sets.emplace_back();
        for (const Node node : nodes) {
            if (node == members[supernode_of[node]].front()) {
                set.push_back(supernode_of[node]);
            }
        }
        std::ranges::sort(set);
    }
    for (const std::vector<Node>& supernode : members) {
        sets_through.push_back(mixture.solution.sets_through(supernode.front()));
    }
}

double Tableau::lp_value() const {
    double total = 0;
    for (Node u = 0; u < count(); ++u) {
        for (Node v = 0; v <= u; ++v) {
            total += between[u][v].lp;
        }
    }
    return total;
}

double Tableau::cost(const Clustering& clustering) const {
    double total = 0;
    for (Node u = 0; u < count(); ++u) {
        for (Node v = 0; v <= u; ++v) {
            total += clustering[u] == clustering[v] ? between[u][v].joined : between[u][v].cut;
        }
    }
    return total;
}

bool Tableau::keeps_constraints(const Clustering& clustering) const {
    for (Node u = 0; u < count(); ++u) {
        for (Node v = 0; v < u; ++v) {
            if (clustering[u] == clustering[v] && between[u][v].forbidden) {
                return false;
            }
        }
    }
    return true;
}

GeneralPivot::GeneralPivot(const Tableau& tableau, Fault fault)
    : tableau_(tableau), fault_(fault), unplaced_(tableau.count()) {}

std::vector<Node> GeneralPivot::pivot_round(const Clustering& labels, Random& random) const {
    const Clustering& tickets = tableau_.supernode_of;
    Node pivot = 0;
    do {
        pivot = fault_ == Fault::pivot_by_supernode ? random.below(tableau_.count())
                                                    : tickets[random.below(tickets.size())];
    } while (labels[pivot] != unplaced_);

    const std::vector<std::size_t>& proposals = tableau_.sets_through[pivot];
    std::size_t sample = 0;
    double threshold = 0;
    const auto draw_for_all = [&] {
        sample = proposals[random.below(proposals.size())];
        threshold = random.fraction();
    };
    draw_for_all();
    std::vector<Node> cluster{pivot};
    for (Node other = 0; other < tableau_.count(); ++other) {
        if (other == pivot || labels[other] != unplaced_) {
            continue;
        }
        if (fault_ == Fault::ignored_coupling) {
            draw_for_all();
        }
        const Bundle& bundle = tableau_.between[pivot][other];
        const bool sampled = tableau_.coupling == model::Coupling::sample &&
                             std::ranges::binary_search(tableau_.sets[sample], other);
        const double drawn =
            tableau_.coupling == model::Coupling::threshold ? threshold : random.fraction();
        const bool joins = drawn < (sampled ? bundle.inside : bundle.outside);
        if (joins != (fault_ == Fault::swapped_functions)) {
            cluster.push_back(other);
        }
    }
    return cluster;
}

std::vector<Node> GeneralPivot::first_cluster(Random& random) const {
    return pivot_round(Clustering(tableau_.count(), unplaced_), random);
}

GeneralPivot::Run GeneralPivot::run(Random& random) const {
    Run result{Clustering(tableau_.count(), unplaced_),
               fault_ != Fault::ignored_mix && random.chance(tableau_.chance_of_sets)};
    Clustering& labels = result.clustering;
    Node placed = 0;
    const auto place = [&](const std::vector<Node>& cluster) {
        const Node label = placed;
        for (const Node member : cluster) {
            if (labels[member] == unplaced_) {
                labels[member] = label;
                ++placed;
            }
        }
    };
    while (placed < tableau_.count()) {
        if (result.by_sets) {
            place(tableau_.sets[random.below(tableau_.sets.size())]);
        } else {
            place(pivot_round(labels, random));
        }
    }
    return result;
}

}  // namespace pivotcert::cluster
