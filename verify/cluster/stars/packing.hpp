// A lower bound from stars. A star is a centre that attracts k leaves, which repel each other. If j
// leaves share the centre's cluster, k - j + j(j - 1)/2 >= k - 1 of its pairs disagree. Stars add
// up as long as no pair is used more often than it can pay for.
#pragma once

#include "cluster/supernodes.hpp"

namespace pivotcert::cluster {

struct Star {
    Node centre = 0;
    std::vector<Node> leaves;
};

// Each star counts 1/`shares`, and so each pair can serve `shares` times as many.
struct Packing {
    std::vector<Star> stars;
    std::int64_t shares = 1;
};

// What every clustering pays: the minus pairs inside supernodes, the plus pairs between supernodes
// that must stay apart, and the rarer sign between any other two.
std::int64_t unavoidable_cost(const Supernodes& graph);

// That cost plus what the stars force, rounded up; nothing if they are no packing. The bound rests
// on this check alone, and not on the search that found the stars.
std::optional<std::int64_t> verified_bound(const Supernodes& graph, const Packing& packing);

}  // namespace pivotcert::cluster
