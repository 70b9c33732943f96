#include "cluster/local_search.hpp"

#include <array>
#include <cmath>

#include "cluster/mover.hpp"

namespace pivotcert::cluster {
namespace {

// Whether no gain of a move in this graph needs more than 64 bits.
bool has_short_weights(const Supernodes& graph) {
    std::int64_t nodes = 0;
    Weight total = 0;
    for (Node node = 0; node < graph.count(); ++node) {
        nodes += graph.sizes[node];
        for (const Link& link : graph.links[node]) {
            total += magnitude(link.excess());
        }
    }
    return total + graph.unlisted * nodes * nodes < Weight{1} << 61U;
}

// Calls `work` with a Mover for the graph, in the shortest numbers that suffice.
template <typename Work>
Clustering with_mover(const Supernodes& graph, Clustering start, const Deadline& deadline,
                      const Work& work) {
    const auto run = [&](auto mover) {
        work(mover);
        return renumbered(mover.clustering());
    };
    return has_short_weights(graph) ? run(Mover<std::int64_t>(graph, std::move(start), deadline))
                                    : run(Mover<Weight>(graph, std::move(start), deadline));
}

Clustering after_moves(const Supernodes& graph, Clustering start, const Deadline& deadline) {
    return with_mover(graph, std::move(start), deadline, [](auto& mover) { mover.descend(); });
}

// Moves whole pieces, numbered without gaps, from the clusters that `start` gives them.
Clustering after_moves_of(const Clustering& pieces, const Supernodes& graph,
                          const Clustering& start, const Deadline& deadline) {
    const Supernodes coarse = merged(graph, pieces);
    Clustering labels(coarse.count());
    for (Node node = 0; node < graph.count(); ++node) {
        labels[pieces[node]] = start[node];
    }
    labels = after_moves(coarse, std::move(labels), deadline);
    Clustering clustering = pieces;
    for (Node& label : clustering) {
        label = labels[label];
    }
    return clustering;
}

// The cost that each region saves, against leaving its supernodes alone.
std::vector<Weight> savings(const Supernodes& graph, const Clustering& clustering,
                            const Clustering& regions) {
    std::vector<Weight> saved(regions.empty() ? 0 : 1 + std::ranges::max(regions));
    std::vector<std::int64_t> sizes(graph.count());
    for (Node node = 0; node < graph.count(); ++node) {
        Weight gain = -graph.unlisted * graph.sizes[node] * sizes[clustering[node]];
        sizes[clustering[node]] += graph.sizes[node];
        for (const Link& link : graph.links[node]) {
            if (link.to > node) {
                break;
            }
            gain += clustering[link.to] == clustering[node] ? link.excess() : 0;
        }
        saved[regions[node]] += gain;
    }
    return saved;
}

// Each supernode's cluster, named by its first member.
Clustering first_members(const Clustering& clustering) {
    Clustering firsts(clustering.size());
    for (auto node = static_cast<Node>(clustering.size()); node-- > 0;) {
        firsts[clustering[node]] = node;
    }
    Clustering named = clustering;
    for (Node& label : named) {
        label = firsts[label];
    }
    return named;
}

}  // namespace

Weight cost(const Supernodes& graph, const Clustering& clustering) {
    const std::vector<Weight> saved = savings(graph, clustering, Clustering(graph.count()));
    return graph.inner_cost + graph.outer_plus - (saved.empty() ? 0 : saved[0]);
}

// Alternates moves of supernodes with moves of whole clusters, which are merges.
Clustering descended(const Supernodes& graph, Clustering start, const Deadline& deadline) {
    Clustering clustering = after_moves(graph, std::move(start), deadline);
    while (!has_passed(deadline)) {
        Clustering coarser = after_moves_of(clustering, graph, clustering, deadline);
        if (coarser == clustering) {
            break;
        }
        clustering = after_moves(graph, std::move(coarser), deadline);
    }
    return clustering;
}

Weight typical_weight(const Supernodes& graph) {
    if (graph.is_unweighted) {
        return 1;
    }
    std::vector<Weight> sample;
    for (Node from = 0; from < graph.count(); from += 1 + graph.count() / 10'000) {
        for (const Link& link : graph.links[from]) {
            if (const Weight attraction = graph.attraction(from, link); attraction > 0) {
                sample.push_back(attraction);
            }
        }
    }
    const auto middle = sample.begin() + std::ssize(sample) / 2;
    std::ranges::nth_element(sample, middle);
    return sample.empty() ? 1 : *middle;
}

std::optional<Clustering> annealed(const Supernodes& graph, const Clustering& start,
                                   const Annealing& annealing, const Deadline& deadline) {
    // Losses are told apart down to a sixteenth of the typical weight.
    unsigned shift = 0;
    while (annealing.typical >> shift >= 32) {
        ++shift;
    }
    const double step =
        static_cast<double>(Weight{1} << shift) / static_cast<double>(annealing.typical);
    Random random(annealing.seed);
    Clustering result = with_mover(graph, start, deadline, [&](auto& mover) {
        for (std::uint64_t left = annealing.sweeps; left > 0 && !has_passed(deadline); --left) {
            const double heat = static_cast<double>(left) / static_cast<double>(annealing.sweeps);
            const double odds = annealing.hottest * heat * heat;
            // Small losses must freeze too, by the end.
            mover.shake(annealing.typical == 1 ? odds : std::pow(odds, std::min(1.0, step / heat)),
                        shift, random);
        }
        mover.descend();
    });
    return has_passed(deadline) ? std::nullopt : std::optional(std::move(result));
}

Clustering crossed(const Supernodes& graph, const Clustering& one, const Clustering& other,
                   const Deadline& deadline) {
    std::vector<Pair> agreed = graph.attracting_pairs();
    std::erase_if(agreed, [&](Pair pair) {
        return one[pair.low] != one[pair.high] || other[pair.low] != other[pair.high];
    });
    const Clustering pieces = components(graph.count(), agreed);
    return descended(graph, after_moves_of(pieces, graph, renumbered(one), deadline), deadline);
}

// No cluster of either parent leaves a region, so each region can take its better parent.
Clustering best_of_both(const Supernodes& graph, const Clustering& one, const Clustering& other) {
    const std::array parents{first_members(one), first_members(other)};
    std::vector<Pair> ties;
    for (const Clustering& parent : parents) {
        for (Node node = 0; node < graph.count(); ++node) {
            ties.emplace_back(node, parent[node]);
        }
    }
    const Clustering regions = components(graph.count(), ties);
    const std::array saved{savings(graph, one, regions), savings(graph, other, regions)};
    Clustering child(graph.count());
    for (Node node = 0; node < graph.count(); ++node) {
        child[node] = parents[saved[1][regions[node]] >= saved[0][regions[node]] ? 1 : 0][node];
    }
    return child;
}

}  // namespace pivotcert::cluster
