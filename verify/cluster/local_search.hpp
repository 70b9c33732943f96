// Local search for clusterings of the supernodes. It keeps every constraint. Work is counted, not
// timed, so results repeat unless the time runs out.
#pragma once

#include "cluster/supernodes.hpp"
#include "cluster/timing.hpp"

namespace pivotcert::cluster {

// Of a clustering that keeps the constraints.
Weight cost(const Supernodes& graph, const Clustering& clustering);

// It keeps the constraints, and is no worse than `start` if that does. If the time suffices, no
// supernode gains by moving and no two clusters gain by merging.
Clustering descended(const Supernodes& graph, Clustering start, const Deadline& deadline);

// The median attraction, by which annealing measures its losses.
Weight typical_weight(const Supernodes& graph);

struct Annealing {
    // See typical_weight.
    Weight typical = 1;
    // The odds of a move that loses the typical weight, at first. They cool until hardly any move
    // loses.
    double hottest = 0;
    std::uint64_t sweeps = 0;
    std::uint64_t seed = 0;
};

// It may be worse than `start`. Nothing if the time runs out.
std::optional<Clustering> annealed(const Supernodes& graph, const Clustering& start,
                                   const Annealing& annealing, const Deadline& deadline);

// No worse than either. Where they differ at the same cost, it follows `other`.
Clustering best_of_both(const Supernodes& graph, const Clustering& one, const Clustering& other);

// No worse than `one`. It tries the pieces on which both agree in other clusters, which finds what
// best_of_both cannot where a few large clusters tie all regions together.
Clustering crossed(const Supernodes& graph, const Clustering& one, const Clustering& other,
                   const Deadline& deadline);

}  // namespace pivotcert::cluster
