// An instance of Constrained Correlation Clustering, and what a clustering of it costs. Only plus
// pairs are stored, so memory follows the pairs in use.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "base/limits.hpp"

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
    // Sorted, without repeats or loops. Every other pair is minus.
    std::vector<Pair> plus;
    std::vector<Pair> must_link;
    std::vector<Pair> cannot_link;
    // Every minus pair is a cannot-link too.
    bool deletion = false;

    [[nodiscard]] Node size() const { return static_cast<Node>(names.size()); }
    [[nodiscard]] bool is_plus(Pair pair) const {
        return std::binary_search(plus.begin(), plus.end(), pair);
    }
};

// Each node's cluster, as a number below the count of nodes.
using Clustering = std::vector<Node>;

// The names "1", "2", ... of formats that number their nodes.
std::vector<std::string> numbered_names(std::size_t count);
void sort_without_repeats(std::vector<Pair>& pairs);

// Plus pairs that are split, and minus pairs that are joined.
std::int64_t cost(const Instance& instance, const Clustering& clustering);
bool keeps_constraints(const Instance& instance, const Clustering& clustering);

Clustering singletons(std::size_t count);
// The same partition, numbered in the order of each cluster's first node.
Clustering renumbered(const Clustering& clustering);
// The members of each cluster, in that order.
std::vector<std::vector<Node>> clusters_of(const Clustering& clustering);
// The connected components of a graph, numbered in that order.
Clustering components(std::size_t count, const std::vector<Pair>& edges);

}  // namespace pivotcert::cluster
