#include "cluster/supernodes.hpp"

#include <numeric>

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

// Every pair passed over is plus, so this takes time in step with the input.
std::optional<Pair> minus_pair_inside(const Instance& instance, const Clustering& groups) {
    for (const std::vector<Node>& members : clusters_of(groups)) {
        for (std::size_t i = 0; i < members.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                if (!instance.is_plus({members[i], members[j]})) {
                    return Pair(members[i], members[j]);
                }
            }
        }
    }
    return std::nullopt;
}

// The nodes as a breadth-first search along the plus pairs meets them.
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

void merge_parallel(std::vector<Link>& links) {
    std::sort(links.begin(), links.end(), [](const Link& a, const Link& b) { return a.to < b.to; });
    std::size_t kept = 0;
    for (const Link link : links) {
        if (kept == 0 || links[kept - 1].to != link.to) {
            links[kept++] = link;
        } else {
            links[kept - 1].plus += link.plus;
            links[kept - 1].forbidden = links[kept - 1].forbidden || link.forbidden;
        }
    }
    links.resize(kept);
}

}  // namespace

Link Supernodes::link(Node from, Node to) const {
    const auto found = std::partition_point(links[from].begin(), links[from].end(),
                                            [&](const Link& other) { return other.to < to; });
    return found != links[from].end() && found->to == to ? *found : Link{to, deletion, 0};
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
    if (const auto pair = instance.deletion ? minus_pair_inside(instance, groups) : std::nullopt) {
        return shortest_chain(instance, *pair);
    }
    return std::nullopt;
}

Supernodes contract(const Instance& instance, const Clustering& groups) {
    Supernodes graph{.of = groups, .deletion = instance.deletion};
    graph.sizes.resize(groups.empty() ? 0 : 1 + std::ranges::max(groups));
    for (const Node group : graph.of) {
        graph.inner_cost += graph.sizes[group]++;
    }
    std::vector<Node> degrees(graph.count());
    for (const Pair pair : instance.pairs) {
        const Node crosses = graph.of[pair.low] == graph.of[pair.high] ? 0 : 1;
        degrees[graph.of[pair.low]] += crosses;
        degrees[graph.of[pair.high]] += crosses;
    }
    graph.links.resize(graph.count());
    for (Node node = 0; node < graph.count(); ++node) {
        graph.links[node].reserve(degrees[node]);
    }
    const auto connect = [&](Pair pair, bool forbidden, std::int64_t plus) {
        graph.links[graph.of[pair.low]].push_back({graph.of[pair.high], forbidden, plus});
        graph.links[graph.of[pair.high]].push_back({graph.of[pair.low], forbidden, plus});
    };
    for (const Pair pair : instance.pairs) {
        if (graph.of[pair.low] == graph.of[pair.high]) {
            --graph.inner_cost;
        } else {
            ++graph.outer_plus;
            connect(pair, false, 1);
        }
    }
    for (const Pair pair : instance.cannot_link) {
        connect(pair, true, 0);
    }
    for (Node from = 0; from < graph.count(); ++from) {
        merge_parallel(graph.links[from]);
        for (Link& link : graph.links[from]) {
            const bool has_minus = link.plus < graph.sizes[from] * graph.sizes[link.to];
            link.forbidden = link.forbidden || (graph.deletion && has_minus);
        }
    }
    return graph;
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

}  // namespace pivotcert::cluster
