#include "model/partitions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/limits.hpp"
#include "base/messages.hpp"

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

Event Event::parse(std::string_view text, int nodes) {
    Event event{{{}}};
    std::set<int> seen;
    bool valid = true;
    char previous = ' ';
    for (const char letter : text) {
        if (letter == '|') {
            event.groups.emplace_back();
        } else if (letter != ' ') {
            const int node = letter - '0';
            valid = valid && node >= 0 && node < nodes && seen.insert(node).second &&
                    (previous == ' ' || previous == '|');
            event.groups.back().push_back(node);
        }
        previous = letter;
    }
    if (!valid || std::ranges::any_of(event.groups, &std::vector<int>::empty)) {
        throw InputError(fmt::format(
            "{} is not an event: write groups of the nodes 0 to {} as in \"0 1|2\", each node once",
            in_quotes(text), nodes - 1));
    }
    return event;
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
