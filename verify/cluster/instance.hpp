// An instance of weighted correlation clustering with hard constraints, and what a clustering of
// it costs. A pair of weight w costs w to cut if w > 0, and -w to join if w < 0. The paper's
// problem is the default: listed pairs weigh 1, and all others -1.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/limits.hpp"
#include "cluster/weight.hpp"

namespace pivotcert::limits {
inline constexpr Limit graph_size{"file size", 512U << 20U, "bytes in a graph or a pair list"};
inline constexpr Limit nodes{"nodes", 5'000'000, "nodes in a graph"};
inline constexpr Limit pairs{"pairs", 50'000'000, "listed pairs in a graph"};
}  // namespace pivotcert::limits

namespace pivotcert::cluster {

using Node = std::uint32_t;

struct Pair {
    Pair(Node one, Node other) : low(std::min(one, other)), high(std::max(one, other)) {}
    [[nodiscard]] std::uint64_t key() const { return std::uint64_t{low} << 32U | high; }
    friend bool operator==(Pair left, Pair right) { return left.key() == right.key(); }
    friend bool operator<(Pair left, Pair right) { return left.key() < right.key(); }

    Node low;
    Node high;
};

struct Instance {
    std::vector<std::string> names;
    // The listed pairs: sorted, without repeats or loops.
    std::vector<Pair> pairs;
    // One for each listed pair, of either sign or 0. If there are none, each weighs 1.
    std::vector<Weight> weights;
    // What it costs to join a pair that is not listed. It is not negative.
    Weight unlisted = 1;
    // Weights and costs count in units of 1/denominator. See also most_total_weight.
    Weight denominator = 1;

    // A constrained pair still pays its weight, so one of infinite weight is listed with 0.
    std::vector<Pair> must_link;
    std::vector<Pair> cannot_link;
    // Every pair of negative weight, listed or not, is a cannot-link too.
    bool deletion = false;
    // If not empty, a number below the count of nodes for each node. No two nodes with the same
    // number may share a cluster.
    std::vector<Node> sources;

    [[nodiscard]] Node size() const { return static_cast<Node>(names.size()); }
    [[nodiscard]] Weight listed_weight(std::size_t index) const {
        return weights.empty() ? denominator : weights[index];
    }
    [[nodiscard]] Weight weight(Pair pair) const {
        const auto found = std::lower_bound(pairs.begin(), pairs.end(), pair);
        return found != pairs.end() && *found == pair
                   ? listed_weight(static_cast<std::size_t>(found - pairs.begin()))
                   : -unlisted;
    }
    [[nodiscard]] bool is_plus(Pair pair) const { return weight(pair) > 0; }
    // Whether this is the paper's problem, in the form that its algorithm takes.
    [[nodiscard]] bool is_unweighted() const {
        return weights.empty() && unlisted == 1 && denominator == 1;
    }
};

// Each node's cluster, as a number below the count of nodes.
using Clustering = std::vector<Node>;

// The names "1", "2", ... of formats that number their nodes.
std::vector<std::string> numbered_names(std::size_t count);
void sort_without_repeats(std::vector<Pair>& pairs);

// The weight of the positive pairs that are cut, and of the negative pairs that are joined.
Weight cost(const Instance& instance, const Clustering& clustering);
bool keeps_constraints(const Instance& instance, const Clustering& clustering);
// Two records of one source that share a cluster, if there are any.
std::optional<Pair> source_clash(const Instance& instance, const Clustering& clustering);

Clustering singletons(std::size_t count);
// The same partition, numbered in the order of each cluster's first node.
Clustering renumbered(const Clustering& clustering);
// The members of each cluster, in that order.
std::vector<std::vector<Node>> clusters_of(const Clustering& clustering);
// The connected components of a graph, numbered in that order.
Clustering components(std::size_t count, const std::vector<Pair>& edges);

}  // namespace pivotcert::cluster
