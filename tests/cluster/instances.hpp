// Small instances, and answers by plain enumeration to hold the real ones against.
#pragma once

#include "cluster/instance.hpp"
#include "cluster/random.hpp"
#include "model/partitions.hpp"

namespace pivotcert::cluster {

inline Instance star(Node leaves) {
    Instance instance{.names = numbered_names(leaves + 1)};
    for (Node leaf = 1; leaf <= leaves; ++leaf) {
        instance.pairs.emplace_back(0, leaf);
    }
    return instance;
}

// Constraints ignore the signs, and may contradict each other.
inline Instance random_instance(Node nodes, Random& random) {
    Instance instance{.names = numbered_names(nodes), .deletion = random.chance(0.2)};
    const double density = 0.3 + 0.6 * random.fraction();
    const double constrained = 0.15 * random.below(3);
    for (Node low = 0; low < nodes; ++low) {
        for (Node high = low + 1; high < nodes; ++high) {
            if (random.chance(density)) {
                instance.pairs.emplace_back(low, high);
            }
            if (random.chance(constrained)) {
                (random.chance(0.5) ? instance.must_link : instance.cannot_link)
                    .emplace_back(low, high);
            }
        }
    }
    return instance;
}

// The cost from its definition, pair by pair; nothing if a constraint is broken.
template <typename Labels>
std::optional<std::int64_t> plain_cost(const Instance& instance, const Labels& labels) {
    std::int64_t total = 0;
    for (Node high = 0; high < instance.size(); ++high) {
        for (Node low = 0; low < high; ++low) {
            const Pair pair(low, high);
            const bool together = labels[low] == labels[high];
            const auto& against = together ? instance.cannot_link : instance.must_link;
            if (std::ranges::count(against, pair) > 0 ||
                (instance.deletion && together && !instance.is_plus(pair))) {
                return std::nullopt;
            }
            total += together == instance.is_plus(pair) ? 0 : 1;
        }
    }
    return total;
}

inline std::optional<std::int64_t> plain_optimum(const Instance& instance) {
    std::optional<std::int64_t> best;
    for (const Partition& partition : all_partitions(static_cast<int>(instance.size()))) {
        if (const auto total = plain_cost(instance, partition); total && (!best || total < best)) {
            best = total;
        }
    }
    return best;
}

}  // namespace pivotcert::cluster
