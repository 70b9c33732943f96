#include "cluster/instance.hpp"

#include <limits>
#include <numeric>

namespace pivotcert::cluster {
namespace {

struct Joined {
    std::int64_t plus = 0;
    std::int64_t minus = 0;
};

Joined joined_pairs(const Instance& instance, const Clustering& clustering) {
    Joined joined;
    std::vector<std::int64_t> sizes(clustering.size());
    for (const Node label : clustering) {
        joined.minus += sizes[label]++;
    }
    for (const Pair pair : instance.pairs) {
        joined.plus += clustering[pair.low] == clustering[pair.high] ? 1 : 0;
    }
    joined.minus -= joined.plus;
    return joined;
}

}  // namespace

std::vector<std::string> numbered_names(std::size_t count) {
    limits::nodes.enforce(count);
    std::vector<std::string> names(count);
    for (std::size_t i = 0; i < count; ++i) {
        names[i] = std::to_string(i + 1);
    }
    return names;
}

void sort_without_repeats(std::vector<Pair>& pairs) {
    std::sort(pairs.begin(), pairs.end());
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
}

std::int64_t cost(const Instance& instance, const Clustering& clustering) {
    const Joined joined = joined_pairs(instance, clustering);
    return std::ssize(instance.pairs) - joined.plus + joined.minus;
}

bool keeps_constraints(const Instance& instance, const Clustering& clustering) {
    const auto together = [&](Pair pair) { return clustering[pair.low] == clustering[pair.high]; };
    return std::all_of(instance.must_link.begin(), instance.must_link.end(), together) &&
           std::none_of(instance.cannot_link.begin(), instance.cannot_link.end(), together) &&
           (!instance.deletion || joined_pairs(instance, clustering).minus == 0);
}

Clustering singletons(std::size_t count) {
    Clustering clustering(count);
    std::iota(clustering.begin(), clustering.end(), 0);
    return clustering;
}

Clustering renumbered(const Clustering& clustering) {
    constexpr Node unseen = std::numeric_limits<Node>::max();
    std::vector<Node> numbers(clustering.size(), unseen);
    Clustering result = clustering;
    Node next = 0;
    for (Node& label : result) {
        if (numbers[label] == unseen) {
            numbers[label] = next++;
        }
        label = numbers[label];
    }
    return result;
}

std::vector<std::vector<Node>> clusters_of(const Clustering& clustering) {
    std::vector<std::vector<Node>> clusters;
    Node node = 0;
    for (const Node label : renumbered(clustering)) {
        if (label == clusters.size()) {
            clusters.emplace_back();
        }
        clusters[label].push_back(node++);
    }
    return clusters;
}

Clustering components(std::size_t count, const std::vector<Pair>& edges) {
    Clustering parent = singletons(count);
    const auto root = [&](Node node) {
        while (parent[node] != node) {
            parent[node] = parent[parent[node]];
            node = parent[node];
        }
        return node;
    };
    for (const Pair edge : edges) {
        const Pair roots(root(edge.low), root(edge.high));
        parent[roots.high] = roots.low;
    }
    for (Node node = 0; node < count; ++node) {
        parent[node] = root(node);
    }
    return renumbered(parent);
}

}  // namespace pivotcert::cluster
