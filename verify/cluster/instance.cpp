#include "cluster/instance.hpp"

#include <limits>
#include <numeric>

namespace pivotcert::cluster {
namespace {

bool joins(const Clustering& clustering, Pair pair) {
    return clustering[pair.low] == clustering[pair.high];
}

// What the joined pairs of negative weight cost, and what the cut pairs of positive weight do.
std::pair<Weight, Weight> disagreements(const Instance& instance, const Clustering& clustering) {
    std::int64_t unlisted = 0;
    std::vector<Node> sizes(clustering.size());
    for (const Node label : clustering) {
        unlisted += sizes[label]++;
    }
    Weight joined = 0;
    Weight cut = 0;
    for (std::size_t index = 0; index < instance.pairs.size(); ++index) {
        if (joins(clustering, instance.pairs[index])) {
            joined += positive_part(-instance.listed_weight(index));
            --unlisted;
        } else {
            cut += positive_part(instance.listed_weight(index));
        }
    }
    return {joined + unlisted * instance.unlisted, cut};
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

Weight cost(const Instance& instance, const Clustering& clustering) {
    const auto [joined, cut] = disagreements(instance, clustering);
    return joined + cut;
}

bool keeps_constraints(const Instance& instance, const Clustering& clustering) {
    const auto together = [&](Pair pair) { return joins(clustering, pair); };
    return std::all_of(instance.must_link.begin(), instance.must_link.end(), together) &&
           std::none_of(instance.cannot_link.begin(), instance.cannot_link.end(), together) &&
           (!instance.deletion || disagreements(instance, clustering).first == 0) &&
           !source_clash(instance, clustering);
}

std::optional<Pair> source_clash(const Instance& instance, const Clustering& clustering) {
    const auto place = [&](Node node) {
        return std::pair(clustering[node], instance.sources[node]);
    };
    std::vector<Node> nodes = singletons(instance.sources.size());
    std::ranges::stable_sort(nodes, {}, place);
    const auto clash = std::ranges::adjacent_find(nodes, {}, place);
    return clash == nodes.end() ? std::nullopt : std::optional(Pair(clash[0], clash[1]));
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
