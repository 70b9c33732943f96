// The partitions of a few nodes, and events in them.
#pragma once

#include <vector>

#include "numeric/range.hpp"

namespace pivotcert {

// The block of each node. Blocks are numbered in order of their first node.
using Partition = std::vector<int>;

std::vector<Partition> all_partitions(int nodes);

// The nodes of each group are together, and the groups are apart.
struct Event {
    std::vector<std::vector<int>> groups;

    [[nodiscard]] bool occurs_in(const Partition& partition) const;
};

struct Share {
    Partition partition;
    Rational weight;
};
using Distribution = std::vector<Share>;

// The variables of a claim about partitions: one event for each.
struct PartitionSpace {
    int nodes = 0;
    std::vector<Event> events;

    // The probability of each event.
    [[nodiscard]] Point point_of(const Distribution& distribution) const;
};

}  // namespace pivotcert
