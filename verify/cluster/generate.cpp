#include "cluster/generate.hpp"

#include <fmt/format.h>

#include <utility>

#include "cluster/random.hpp"

namespace pivotcert::cluster {
namespace {

std::uint64_t pairs_among(std::uint64_t count) { return count * (count - 1) / 2; }

void sort_in_time(std::vector<Pair>& pairs, DeadlineWatch& watch) {
    std::sort(pairs.begin(), pairs.end(), [&](Pair one, Pair other) {
        watch.step();
        return one < other;
    });
}

// The first `count` different ones that are drawn. Their keys are kept in one flat table, since
// millions of nodes of a set would take seconds just to free when the time is up.
template <typename Draw>
std::vector<Pair> distinct_pairs(std::uint64_t count, const Draw& draw, DeadlineWatch& watch) {
    constexpr std::uint64_t scatter = 0x9E3779B97F4A7C15;
    // No pair of two different nodes has the key 0.
    std::vector<std::uint64_t> seen(count + count / 2 + 1);
    std::vector<Pair> pairs;
    while (pairs.size() < count) {
        watch.step();
        const Pair pair = draw();
        std::size_t at = (pair.key() * scatter >> 8U) % seen.size();
        while (seen[at] != 0 && seen[at] != pair.key()) {
            at = (at + 1) % seen.size();
        }
        if (std::exchange(seen[at], pair.key()) == 0) {
            pairs.push_back(pair);
        }
    }
    sort_in_time(pairs, watch);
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

Planted plant(const Planting& planting, DeadlineWatch watch) {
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
        watch.step(1 + i % size);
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
    const std::vector<Pair> stray =
        distinct_pairs(std::min(inner - plus.size(), outer), across, watch);
    planted.cost = inner - plus.size() + stray.size();
    plus.insert(plus.end(), stray.begin(), stray.end());
    sort_in_time(plus, watch);
    planted.instance.must_link = distinct_pairs(
        planting.must_links, [&] { return inside[random.below(inside.size())]; }, watch);
    planted.instance.cannot_link = distinct_pairs(planting.cannot_links, across, watch);
    return planted;
}

Instance vertex_cover_reduction(const Instance& graph, DeadlineWatch watch) {
    if (!graph.is_unweighted()) {
        throw InputError("the reduction is of a graph without weights");
    }
    // Beyond this, the n^6 / 2 plus pairs pass the limit on pairs.
    constexpr Limit vertices{"pairs", 21, "vertices in a graph to reduce"};
    vertices.enforce(graph.size());
    const Node count = graph.size() + graph.size() * graph.size() * graph.size();
    Instance reduced{.names = numbered_names(count), .cannot_link = graph.pairs, .deletion = true};
    for (Node low = 0; low < count; ++low) {
        watch.step(count);
        for (Node high = low + 1; high < count; ++high) {
            if (high >= graph.size() || !graph.is_plus({low, high})) {
                reduced.pairs.emplace_back(low, high);
            }
        }
    }
    return reduced;
}

std::string pace_text(const Instance& instance, const std::vector<std::string>& comments,
                      DeadlineWatch& watch) {
    std::string text;
    for (const std::string& comment : comments) {
        text += fmt::format("c {}\n", comment);
    }
    text += fmt::format("p cep {} {}\n", instance.size(), instance.pairs.size());
    append_pairs(text, instance.pairs, watch);
    return text;
}

void append_pairs(std::string& text, const std::vector<Pair>& pairs, DeadlineWatch& watch) {
    for (const Pair pair : pairs) {
        watch.step();
        fmt::format_to(std::back_inserter(text), "{} {}\n", pair.low + 1, pair.high + 1);
    }
}

}  // namespace pivotcert::cluster
