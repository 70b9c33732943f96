// Small instances, and answers by plain enumeration to hold the real ones against.
#pragma once

#include "cluster/instance.hpp"
#include "cluster/random.hpp"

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

// Small whole weights, or weights of 22 digits that nearly tie, as sums of scores do. Every kind of
// constraint comes up.
inline Instance random_weighted_instance(Node nodes, Random& random) {
    Instance instance = random_instance(nodes, random);
    const Weight unit = random.chance(0.5) ? 1 : Weight{100'000'000'000} * 10'000'000'000;
    const int noise = unit == 1 ? 1 : 5;
    instance.denominator = unit;
    instance.unlisted = random.chance(0.5) ? 0 : unit * (1 + random.below(4));
    for (std::size_t left = instance.pairs.size(); left > 0; --left) {
        instance.weights.push_back(unit * (random.below(12) - 4) + random.below(noise));
    }
    if (random.chance(0.25)) {
        for (Node node = 0; node < nodes; ++node) {
            instance.sources.push_back(random.below(nodes));
        }
    }
    return instance;
}

// What one pair costs by the definition; nothing if it breaks a constraint.
inline std::optional<Weight> plain_pair_cost(const Instance& instance, Pair pair, bool together) {
    const auto& against = together ? instance.cannot_link : instance.must_link;
    const Weight weight = instance.weight(pair);
    const bool one_source =
        !instance.sources.empty() && instance.sources[pair.low] == instance.sources[pair.high];
    if (std::ranges::count(against, pair) > 0 ||
        (together && (one_source || (instance.deletion && weight < 0)))) {
        return std::nullopt;
    }
    return positive_part(together ? -weight : weight);
}

inline std::optional<Weight> plain_cost(const Instance& instance, const Clustering& labels) {
    Weight total = 0;
    for (Node high = 0; high < instance.size(); ++high) {
        for (Node low = 0; low < high; ++low) {
            const auto paid = plain_pair_cost(instance, {low, high}, labels[low] == labels[high]);
            if (!paid) {
                return std::nullopt;
            }
            total += *paid;
        }
    }
    return total;
}

// Tries each cluster for each node in turn, and turns back where the cost so far is no gain.
inline void extend_plainly(const Instance& instance, Clustering& labels, Node clusters,
                           Weight so_far, std::optional<Weight>& best) {
    const auto node = static_cast<Node>(labels.size());
    if (node == instance.size()) {
        best = so_far;
        return;
    }
    for (Node label = 0; label <= clusters; ++label) {
        std::optional<Weight> total = so_far;
        for (Node other = 0; other < node && total; ++other) {
            const auto paid = plain_pair_cost(instance, {other, node}, labels[other] == label);
            total = paid ? std::optional(*total + *paid) : std::nullopt;
        }
        if (total && (!best || total < best)) {
            labels.push_back(label);
            extend_plainly(instance, labels, std::max(clusters, label + 1), *total, best);
            labels.pop_back();
        }
    }
}

inline std::optional<Weight> plain_optimum(const Instance& instance) {
    Clustering labels;
    std::optional<Weight> best;
    extend_plainly(instance, labels, 0, 0, best);
    return best;
}

}  // namespace pivotcert::cluster
