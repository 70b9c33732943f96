// The Sherali-Adams relaxation: consistent distributions over the partitions of every set of a few
// supernodes. It is solved in full, so only for very small instances.
#pragma once

#include <map>

#include "cluster/lp/point.hpp"
#include "cluster/timing.hpp"

namespace pivotcert::limits {
inline constexpr Limit lifted_supernodes{"supernodes", 8, "supernodes under Sherali-Adams"};
}  // namespace pivotcert::limits

namespace pivotcert::cluster {

inline constexpr std::size_t sherali_adams_rounds = 6;

// A set of supernodes, one bit each.
using Subset = std::uint32_t;

// The chance that all of a set of three supernodes are together. A set that is absent has none.
using Triples = std::map<Subset, Steps>;

struct Lifted {
    // The point is exactly feasible for all rounds, not just for the triangle inequalities.
    Relaxed relaxed;
    Triples triples;
};

// Throws InputError if the graph has too many supernodes.
void require_liftable(const Supernodes& graph);

Lifted solve_sherali_adams(const Supernodes& graph, const Deadline& deadline = {});

}  // namespace pivotcert::cluster
