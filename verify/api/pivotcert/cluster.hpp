// Clusters a graph under hard constraints, and proves how far the result can be from the optimum.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common.hpp"
#include "graph.hpp"

namespace pivotcert::api {

// The linear program that the paper's algorithm rounds.
enum class ClusterRelaxation : std::uint8_t { metric, sherali_adams };

struct ClusterOptions {
    GraphInput graph;
    // Files to write, if not empty. The clustering is JSON if the name ends in .json, and else CSV.
    std::string out;
    std::string certificate;

    std::uint64_t seed = 0;
    // Annealing runs; without a count, they go on while they gain.
    std::optional<std::uint64_t> restarts;
    // Multiplies the work that the LP of cycles and stars and the branching may spend.
    double effort = 1;

    // The paper's algorithm, which runs only on an instance without weights: the case that has its
    // rounding, its program, and whether to run it at random and nothing else.
    CaseSource rounding;
    ClusterRelaxation relaxation = ClusterRelaxation::metric;
    bool raw = false;
};

// The strongest means that a lower bound uses. The last is the paper's program.
enum class BoundMethod : std::uint8_t { stars, cycles, branching, lp };

// If the constraints contradict each other, only `read` and `contradiction` are filled in.
struct ClusterResult : Answer {
    GraphSummary read;
    std::optional<Contradiction> contradiction;

    // For each node. Clusters are numbered from 0, in the order of their first nodes.
    std::vector<std::string> names;
    std::vector<std::size_t> cluster_of;
    std::size_t cluster_count = 0;

    Exact cost;
    // No clustering that keeps the constraints costs less.
    Exact lower_bound;
    BoundMethod lower_bound_from = BoundMethod::stars;
    // The cost is at most this many times the optimum. Nothing if only the bound is 0.
    std::optional<Exact> ratio;
    bool optimal = false;

    // With a start. The result is no worse than a start that keeps the constraints.
    std::optional<Exact> start_cost;
    bool start_keeps_constraints = false;

    // The ratio of the theorem that covers the paper's algorithm on this instance, if one does.
    std::optional<Exact> guarantee;
    bool timed_out = false;
    bool interrupted = false;
};

// Without a timeout it stops after 600 seconds. At the timeout, or when it is asked to stop, it
// gives its best result so far.
ClusterResult cluster(const ClusterOptions& options, const Control& control = {});

}  // namespace pivotcert::api
