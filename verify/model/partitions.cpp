#include "model/partitions.hpp"

#include <algorithm>
#include <set>

namespace pivotcert {

std::vector<Partition> all_partitions(int nodes) {
    std::vector<Partition> partitions{{0}};
    for (int node = 1; node < nodes; ++node) {
        std::vector<Partition> longer;
        for (const Partition& partition : partitions) {
            for (int block = 0; block <= std::ranges::max(partition) + 1; ++block) {
                longer.emplace_back(partition).push_back(block);
            }
        }
        partitions = std::move(longer);
    }
    return partitions;
}

bool Event::occurs_in(const Partition& partition) const {
    const auto block_of = [&](int node) { return partition[static_cast<std::size_t>(node)]; };
    std::set<int> blocks;
    return std::ranges::all_of(groups, [&](const std::vector<int>& group) {
        const int block = block_of(group.front());
        return blocks.insert(block).second &&
               std::ranges::all_of(group, [&](int node) { return block_of(node) == block; });
    });
}

Point PartitionSpace::point_of(const Distribution& distribution) const {
    Point point(events.size());
    for (const auto& [partition, weight] : distribution) {
        for (std::size_t index = 0; index < events.size(); ++index) {
            if (events[index].occurs_in(partition)) {
                point[index] += weight;
            }
        }
    }
    return point;
}

}  // namespace pivotcert
