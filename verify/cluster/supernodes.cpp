#include "cluster/supernodes.hpp"

#include <iterator>
#include <numeric>
#include <utility>

namespace pivotcert::cluster {
namespace {

std::vector<Node> shortest_chain(const Instance& instance, Pair ends) {
    std::vector<std::vector<Node>> friends(instance.size());
    for (const Pair pair : instance.must_link) {
        friends[pair.low].push_back(pair.high);
        friends[pair.high].push_back(pair.low);
    }
    const Node unseen = instance.size();
    std::vector<Node> towards_end(instance.size(), unseen);
    std::vector<Node> queue{ends.high};
    towards_end[ends.high] = ends.high;
    for (std::size_t next = 0; next < queue.size(); ++next) {
        for (const Node other : friends[queue[next]]) {
            if (towards_end[other] == unseen) {
                towards_end[other] = queue[next];
                queue.push_back(other);
            }
        }
    }
    std::vector<Node> chain{ends.low};
    while (chain.back() != ends.high) {
        chain.push_back(towards_end[chain.back()]);
    }
    return chain;
}

std::optional<Pair> minus_pair_inside(const Instance& instance, const Clustering& groups) {
    for (std::size_t index = 0; index < instance.weights.size(); ++index) {
        const Pair pair = instance.pairs[index];
        if (instance.weights[index] < 0 && groups[pair.low] == groups[pair.high]) {
            return pair;
        }
    }
    if (instance.unlisted == 0) {
        return std::nullopt;
    }
    // Every pair passed over is listed, so this takes time in step with the input.
    for (const std::vector<Node>& members : clusters_of(groups)) {
        for (std::size_t i = 0; i < members.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                if (instance.weight({members[i], members[j]}) < 0) {
                    return Pair(members[i], members[j]);
                }
            }
        }
    }
    return std::nullopt;
}

// The nodes as a breadth-first search along the listed pairs meets them.
std::vector<Node> breadth_first(const Instance& instance) {
    std::vector<std::uint32_t> starts(instance.size() + 1);
    for (const Pair pair : instance.pairs) {
        ++starts[pair.low];
        ++starts[pair.high];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Node> neighbours(starts.back());
    for (const Pair pair : instance.pairs) {
        neighbours[--starts[pair.low]] = pair.high;
        neighbours[--starts[pair.high]] = pair.low;
    }
    std::vector<Node> order;
    std::vector<bool> met(instance.size());
    const auto meet = [&](Node node) {
        if (!met[node]) {
            met[node] = true;
            order.push_back(node);
        }
    };
    for (Node root = 0, next = 0; root < instance.size(); ++root) {
        for (meet(root); next < order.size(); ++next) {
            std::for_each(neighbours.begin() + starts[order[next]],
                          neighbours.begin() + starts[order[next] + 1], meet);
        }
    }
    return order;
}

// Leaves one link to each other supernode. Before, each stands for one pair of nodes.
void merge_parallel(Supernodes& graph, Node from) {
    std::vector<Link>& links = graph.links[from];
    std::ranges::sort(links, {}, &Link::to);
    std::size_t kept = 0;
    for (std::size_t next = 0; next < links.size();) {
        Link sum{.to = links[next].to};
        std::int64_t unlisted = graph.sizes[from] * graph.sizes[sum.to];
        for (; next < links.size() && links[next].to == sum.to; ++next, --unlisted) {
            sum.add_excess(links[next].excess());
            sum.forbidden = sum.forbidden || links[next].forbidden;
        }
        sum.forbidden = sum.forbidden || (graph.only_linked && unlisted > 0) ||
                        (!graph.sources.empty() && graph.share_a_source(from, sum.to));
        links[kept++] = sum;
    }
    links.resize(kept);
}

void sort_sources(Supernodes& graph) {
    for (std::vector<Node>& sources : graph.sources) {
        std::ranges::sort(sources);
    }
}

// Merges each group into the supernode of its number. The numbers run from 0 without gaps.
Supernodes contract(const Instance& instance, const Clustering& groups) {
    Supernodes graph{.of = groups,
                     .unlisted = instance.unlisted,
                     .only_linked = instance.deletion && instance.unlisted > 0,
                     .is_unweighted = instance.is_unweighted()};
    graph.sizes.resize(groups.empty() ? 0 : 1 + std::ranges::max(groups));
    for (const Node group : groups) {
        graph.inner_cost += instance.unlisted * graph.sizes[group]++;
    }
    graph.sources.resize(instance.sources.empty() ? 0 : graph.count());
    for (Node node = 0; node < instance.sources.size(); ++node) {
        graph.sources[groups[node]].push_back(instance.sources[node]);
    }
    sort_sources(graph);
    std::vector<Node> degrees(graph.count());
    for (const Pair pair : instance.pairs) {
        const Node crosses = groups[pair.low] == groups[pair.high] ? 0 : 1;
        degrees[groups[pair.low]] += crosses;
        degrees[groups[pair.high]] += crosses;
    }
    graph.links.resize(graph.count());
    for (Node node = 0; node < graph.count(); ++node) {
        graph.links[node].reserve(degrees[node]);
    }
    const auto connect = [&](Pair pair, Weight excess, bool forbidden) {
        graph.links[groups[pair.low]].push_back(
            Link{.forbidden = forbidden, .to = groups[pair.high]}.add_excess(excess));
        graph.links[groups[pair.high]].push_back(
            Link{.forbidden = forbidden, .to = groups[pair.low]}.add_excess(excess));
    };
    for (std::size_t index = 0; index < instance.pairs.size(); ++index) {
        const Pair pair = instance.pairs[index];
        const Weight weight = instance.listed_weight(index);
        if (groups[pair.low] == groups[pair.high]) {
            graph.inner_cost += positive_part(-weight) - instance.unlisted;
        } else {
            graph.outer_plus += positive_part(weight);
            connect(pair, weight + instance.unlisted, instance.deletion && weight < 0);
        }
    }
    for (const Pair pair : instance.cannot_link) {
        connect(pair, 0, true);
    }
    for (Node from = 0; from < graph.count(); ++from) {
        merge_parallel(graph, from);
    }
    return graph;
}

}  // namespace

Link Supernodes::link(Node from, Node to) const {
    const auto found = std::ranges::lower_bound(links[from], to, {}, &Link::to);
    return found != links[from].end() && found->to == to ? *found : absent_link(from, to);
}

bool Supernodes::share_a_source(Node one, Node other) const {
    if (sources[one].size() > sources[other].size()) {
        std::swap(one, other);
    }
    return std::ranges::any_of(sources[one], [&](Node source) {
        return std::ranges::binary_search(sources[other], source);
    });
}

std::uint64_t Supernodes::sweep_steps() const {
    std::uint64_t steps = 1;
    for (const std::vector<Link>& own : links) {
        steps += 4 + own.size();
    }
    return steps;
}

std::vector<Pair> Supernodes::attracting_pairs() const {
    std::vector<Pair> pairs;
    for (Node from = 0; from < count(); ++from) {
        for (const Link& other : links[from]) {
            if (from < other.to && attraction(from, other) > 0) {
                pairs.emplace_back(from, other.to);
            }
        }
    }
    return pairs;
}

Clustering Supernodes::expand(const Clustering& clustering) const {
    Clustering expanded = of;
    for (Node& label : expanded) {
        label = clustering[label];
    }
    return expanded;
}

std::optional<std::vector<Node>> find_contradiction(const Instance& instance) {
    const Clustering groups = components(instance.size(), instance.must_link);
    for (const Pair pair : instance.cannot_link) {
        if (groups[pair.low] == groups[pair.high]) {
            return shortest_chain(instance, pair);
        }
    }
    if (const auto pair = source_clash(instance, groups)) {
        return shortest_chain(instance, *pair);
    }
    if (const auto pair = instance.deletion ? minus_pair_inside(instance, groups) : std::nullopt) {
        return shortest_chain(instance, *pair);
    }
    return std::nullopt;
}

Supernodes supernodes_of(const Instance& instance) {
    return contract(instance, components(instance.size(), instance.must_link));
}

Supernodes supernodes_by_locality(const Instance& instance) {
    const Clustering groups = components(instance.size(), instance.must_link);
    const std::vector<Node> order = breadth_first(instance);
    Clustering in_order(order.size());
    std::ranges::transform(order, in_order.begin(), [&](Node node) { return groups[node]; });
    in_order = renumbered(in_order);
    Clustering numbers(order.size());
    for (std::size_t at = 0; at < order.size(); ++at) {
        numbers[order[at]] = in_order[at];
    }
    return contract(instance, numbers);
}

Supernodes merged(const Supernodes& graph, const Clustering& clusters) {
    const Node count = clusters.empty() ? 0 : 1 + std::ranges::max(clusters);
    Supernodes coarse{.sizes = std::vector<std::int64_t>(count),
                      .links = std::vector<std::vector<Link>>(count),
                      .sources = std::vector<std::vector<Node>>(graph.sources.empty() ? 0 : count),
                      .unlisted = graph.unlisted,
                      .only_linked = graph.only_linked,
                      .is_unweighted = graph.is_unweighted};
    // Each cluster's members, as a chain.
    std::vector<Node> first(count, graph.count());
    std::vector<Node> next(graph.count());
    for (Node node = 0; node < graph.count(); ++node) {
        next[node] = std::exchange(first[clusters[node]], node);
        coarse.sizes[clusters[node]] += graph.sizes[node];
        if (!graph.sources.empty()) {
            std::ranges::copy(graph.sources[node],
                              std::back_inserter(coarse.sources[clusters[node]]));
        }
    }
    sort_sources(coarse);
    std::vector<Link> sums(count);
    std::vector<std::int64_t> linked_pairs(count);
    std::vector<Node> met;
    for (Node from = 0; from < count; ++from) {
        for (Node node = first[from]; node < graph.count(); node = next[node]) {
            for (const Link& link : graph.links[node]) {
                const Node to = clusters[link.to];
                if (to == from) {
                    continue;
                }
                if (linked_pairs[to] == 0) {
                    met.push_back(to);
                    sums[to] = {.to = to};
                }
                linked_pairs[to] += graph.sizes[node] * graph.sizes[link.to];
                sums[to].add_excess(link.excess());
                sums[to].forbidden = sums[to].forbidden || link.forbidden;
            }
        }
        std::ranges::sort(met);
        coarse.links[from].reserve(met.size());
        for (const Node to : met) {
            const bool all_linked =
                std::exchange(linked_pairs[to], 0) == coarse.sizes[from] * coarse.sizes[to];
            sums[to].forbidden =
                sums[to].forbidden || (!all_linked && coarse.absent_link(from, to).forbidden);
            coarse.links[from].push_back(sums[to]);
        }
        met.clear();
    }
    return coarse;
}

}  // namespace pivotcert::cluster
