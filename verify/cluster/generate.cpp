#include "cluster/generate.hpp"

#include <unordered_set>

#include "cluster/random.hpp"

namespace pivotcert::cluster {
namespace {

std::uint64_t pairs_among(std::uint64_t count) { return count * (count - 1) / 2; }

template <typename Draw>
std::vector<Pair> distinct_pairs(std::uint64_t count, const Draw& draw) {
    std::unordered_set<std::uint64_t> seen;
    std::vector<Pair> pairs;
    while (pairs.size() < count) {
        if (const Pair pair = draw(); seen.insert(pair.key()).second) {
            pairs.push_back(pair);
        }
    }
    sort_without_repeats(pairs);
    return pairs;
}

void require_room(std::uint64_t wanted, std::uint64_t room, const std::string& what) {
    limits::pairs.enforce(wanted);
    if (wanted > room) {
        throw InputError("the planted clusters have room for " + std::to_string(room) + " " + what +
                         " pairs, not " + std::to_string(wanted));
    }
}

}  // namespace

Planted plant(const Planting& planting) {
    if (planting.cluster_size == 0) {
        throw InputError("a cluster needs at least one node");
    }
    if (!(planting.noise >= 0 && planting.noise <= 1)) {
        throw InputError("the noise is a probability: it must lie between 0 and 1");
    }
    limits::nodes.enforce(planting.nodes);
    const auto nodes = static_cast<Node>(planting.nodes);
    const auto size =
        static_cast<Node>(std::min<std::uint64_t>(planting.cluster_size, std::max<Node>(nodes, 1)));
    const std::uint64_t inner = nodes / size * pairs_among(size) + pairs_among(nodes % size);
    const std::uint64_t outer = pairs_among(nodes) - inner;
    limits::pairs.enforce(inner);
    require_room(planting.must_links, inner, "must-link");
    require_room(planting.cannot_links, outer, "cannot-link");

    // Nodes are shuffled, so that their numbers do not give the clusters away.
    Random random(planting.seed);
    std::vector<Node> order = singletons(nodes);
    random.shuffle(order);
    Planted planted{{.names = numbered_names(nodes)}, Clustering(nodes)};
    std::vector<Pair>& plus = planted.instance.pairs;
    std::vector<Pair> inside;
    for (Node i = 0; i < nodes; ++i) {
        planted.truth[order[i]] = i / size;
        for (Node j = i - i % size; j < i; ++j) {
            inside.emplace_back(order[i], order[j]);
            if (!random.chance(planting.noise)) {
                plus.push_back(inside.back());
            }
        }
    }
    const auto across = [&] {
        const Node i = random.below(nodes);
        const Node first = i - i % size;
        const Node members = std::min(size, nodes - first);
        const Node j = random.below(nodes - members);
        return Pair(order[i], order[j < first ? j : j + members]);
    };
    const std::vector<Pair> stray = distinct_pairs(std::min(inner - plus.size(), outer), across);
    plus.insert(plus.end(), stray.begin(), stray.end());
    sort_without_repeats(plus);
    planted.instance.must_link =
        distinct_pairs(planting.must_links, [&] { return inside[random.below(inside.size())]; });
    planted.instance.cannot_link = distinct_pairs(planting.cannot_links, across);
    return planted;
}

Instance vertex_cover_reduction(const Instance& graph) {
    // Beyond this, the n^6 / 2 plus pairs pass the limit on pairs.
    constexpr Limit vertices{"pairs", 21, "vertices in a graph to reduce"};
    vertices.enforce(graph.size());
    const Node count = graph.size() + graph.size() * graph.size() * graph.size();
    Instance reduced{.names = numbered_names(count), .cannot_link = graph.pairs, .deletion = true};
    for (Node low = 0; low < count; ++low) {
        for (Node high = low + 1; high < count; ++high) {
            if (high >= graph.size() || !graph.is_plus({low, high})) {
                reduced.pairs.emplace_back(low, high);
            }
        }
    }
    return reduced;
}

}  // namespace pivotcert::cluster
