// Instances whose answer is known by construction, for benchmarks and for trying the algorithm.
#pragma once

#include "cluster/deadline_watch.hpp"
#include "cluster/instance.hpp"

namespace pivotcert::cluster {

struct Planting {
    std::uint64_t nodes = 0;
    // The last cluster takes what is left.
    std::uint64_t cluster_size = 1;
    // The chance that a pair inside a cluster is minus. As many pairs across clusters are plus.
    double noise = 0;
    std::uint64_t must_links = 0;
    std::uint64_t cannot_links = 0;
    std::uint64_t seed = 0;
};

struct Planted {
    Instance instance;
    // It keeps the instance's constraints.
    Clustering truth;
    std::uint64_t cost = 0;
};

Planted plant(const Planting& planting, DeadlineWatch watch = {});

// The reduction from Vertex Cover. The graph's n vertices come first and its edges are the only
// minus pairs, all of them cannot-links; n^3 further nodes are plus to everything. If the smallest
// cover has v vertices, the optimum lies in [v n^3, v n^3 + n(n - 1)/2].
Instance vertex_cover_reduction(const Instance& graph, DeadlineWatch watch = {});

// Both number the nodes from 1. A comment is one line.
std::string pace_text(const Instance& instance, const std::vector<std::string>& comments,
                      DeadlineWatch& watch);
void append_pairs(std::string& text, const std::vector<Pair>& pairs, DeadlineWatch& watch);

}  // namespace pivotcert::cluster
