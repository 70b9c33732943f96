#include "cluster/simulate/specimen.hpp"

#include "cluster/lp/metric.hpp"

namespace pivotcert::cluster {
namespace {

Specimen unsolved(std::string name, Instance instance) {
    Specimen specimen{std::move(name), problem_of(instance), std::move(instance)};
    specimen.graph = supernodes_of(specimen.instance);
    specimen.point = Point(specimen.count());
    return specimen;
}

}  // namespace

SetSolution::SetSolution(Node supernodes, std::vector<std::vector<Node>> sets)
    : sets_(std::move(sets)), through_(supernodes) {
    std::erase_if(sets_, [](const std::vector<Node>& set) { return set.empty(); });
    for (std::size_t set = 0; set < sets_.size(); ++set) {
        std::ranges::sort(sets_[set]);
        for (const Node member : sets_[set]) {
            through_[member].push_back(set);
        }
    }
}

SetSolution SetSolution::mixing(const std::vector<Clustering>& clusterings) {
    std::vector<std::vector<Node>> sets;
    for (const Clustering& clustering : clusterings) {
        std::ranges::move(clusters_of(clustering), std::back_inserter(sets));
    }
    return {static_cast<Node>(clusterings.at(0).size()), std::move(sets)};
}

Rational SetSolution::together(Node u, Node v, Node w) const {
    const auto shared = std::ranges::count_if(through_[u], [&](std::size_t set) {
        return std::ranges::binary_search(through_[v], set) &&
               std::ranges::binary_search(through_[w], set);
    });
    return {shared, through_[u].size()};
}

std::vector<Specimen::Share> Specimen::shares(Node u, Node v) const {
    std::vector<Share> found;
    if (own_edges.empty()) {
        const std::int64_t plus = graph.link(u, v).plus();
        found = {{{0}, pairs(u, v) - plus}, {{1}, plus}};
        std::erase_if(found, [](const Share& share) { return share.count == 0; });
    }
    for (Node high = 0; high < own_edges.size(); ++high) {
        for (Node low = 0; low < high; ++low) {
            if (Pair(graph.of[low], graph.of[high]) == Pair(u, v)) {
                found.push_back({own_edges[high][low], 1});
            }
        }
    }
    return found;
}

Rational Specimen::together(Node u, Node v, Node w) const {
    if (sets) {
        return sets->together(u, v, w);
    }
    if (lp == Lp::sherali_adams) {
        const auto found = triples.find(1U << u | 1U << v | 1U << w);
        return found == triples.end() ? 0 : exact_value(found->second);
    }
    return exact_value(
        std::min({point.together(u, v), point.together(u, w), point.together(v, w)}));
}

bool Specimen::solves(const Relaxation& relaxation) const {
    return lp ? provides(*lp, relaxation)
              : !overlapping || relaxation.kind == model::RelaxationKind::cluster;
}

Specimen solved(std::string name, Instance instance, Lp lp, const Deadline& deadline) {
    Specimen specimen = unsolved(std::move(name), std::move(instance));

    Lifted lifted = lp == Lp::metric ? Lifted{solve_metric(specimen.graph, deadline)}
                                     : solve_sherali_adams(specimen.graph, deadline);
    specimen.point = std::move(lifted.relaxed.point);
    specimen.lp = lp;
    specimen.lower_bound = lifted.relaxed.lower_bound;
    specimen.triples = std::move(lifted.triples);
    return specimen;
}

Specimen mixed(std::string name, Instance instance, SetSolution sets) {
    Specimen specimen = unsolved(std::move(name), std::move(instance));
    for (Node u = 0; u < specimen.count(); ++u) {
        for (Node v = 0; v < u; ++v) {
            // The count of sets through a supernode divides the grid, so this is exact.
            specimen.point.set({u, v}, snap_probability(sets.together(u, v, v).to_double()));
        }
    }
    specimen.sets = std::move(sets);
    return specimen;
}

}  // namespace pivotcert::cluster
