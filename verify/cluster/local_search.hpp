// Local search for clusterings of the supernodes. It keeps every constraint. Work is counted, not
// timed, so results repeat unless the time runs out.
#pragma once

#include "cluster/supernodes.hpp"
#include "cluster/time_limit.hpp"

namespace pivotcert::cluster {

// No worse than `start`. If the time suffices, no supernode gains by moving and no two clusters
// gain by merging.
Clustering descended(const Instance& instance, const Supernodes& graph, Clustering start,
                     const TimeLimit& time);

struct Annealing {
    // The odds of a move that loses 1, at first. They cool until hardly any move loses.
    double hottest = 0;
    std::uint64_t sweeps = 0;
    std::uint64_t seed = 0;
};

// It may be worse than `start`. Nothing if the time runs out.
std::optional<Clustering> annealed(const Supernodes& graph, const Clustering& start,
                                   const Annealing& annealing, const TimeLimit& time);

// No worse than either. Where they differ at the same cost, it follows `other`.
Clustering best_of_both(const Supernodes& graph, const Clustering& one, const Clustering& other);

}  // namespace pivotcert::cluster
