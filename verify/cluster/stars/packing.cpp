#include "cluster/stars/packing.hpp"

#include <utility>

namespace pivotcert::cluster {
namespace {

// Whether the pairs from one node to these others, each listed once for every use, can pay.
// `sign` is -1 for pairs that must attract, and 1 for pairs that must repel.
bool can_pay(const Supernodes& graph, Node from, const std::vector<Node>& others, std::int64_t sign,
             std::int64_t shares, std::vector<std::int64_t>& uses) {
    for (const Node to : others) {
        ++uses[to];
    }
    return std::ranges::all_of(others, [&](Node to) {
        const std::int64_t used = std::exchange(uses[to], 0);
        const Link link = graph.link(from, to);
        return to != from &&
               (used == 0 ||
                (link.forbidden ? sign > 0 : used <= shares * sign * graph.join_cost(from, link)));
    });
}

}  // namespace

std::int64_t unavoidable_cost(const Supernodes& graph) {
    std::int64_t total = graph.inner_cost;
    for (Node from = 0; from < graph.count(); ++from) {
        for (const Link& link : graph.links[from]) {
            total += from < link.to ? link.plus - graph.attraction(from, link) : 0;
        }
    }
    return total;
}

std::optional<std::int64_t> verified_bound(const Supernodes& graph, const Packing& packing) {
    std::vector<std::vector<const Star*>> stars_at(graph.count());
    std::int64_t forced = 0;
    for (const Star& star : packing.stars) {
        forced += std::ssize(star.leaves) - 1;
        stars_at.at(star.centre).push_back(&star);
        for (const Node leaf : star.leaves) {
            stars_at.at(leaf).push_back(&star);
        }
    }
    std::vector<std::int64_t> uses(graph.count());
    std::vector<Node> attracted;
    std::vector<Node> repelled;
    for (Node node = 0; node < graph.count(); ++node) {
        attracted.clear();
        repelled.clear();
        for (const Star* star : stars_at[node]) {
            if (star->centre == node) {
                attracted.insert(attracted.end(), star->leaves.begin(), star->leaves.end());
            } else {
                // Only one copy of the node is left out, so a leaf that is listed twice fails.
                const auto own = std::ranges::find(star->leaves, node);
                attracted.push_back(star->centre);
                repelled.insert(repelled.end(), star->leaves.begin(), own);
                repelled.insert(repelled.end(), own + 1, star->leaves.end());
            }
        }
        if (!can_pay(graph, node, attracted, -1, packing.shares, uses) ||
            !can_pay(graph, node, repelled, 1, packing.shares, uses)) {
            return std::nullopt;
        }
    }
    return unavoidable_cost(graph) + (forced + packing.shares - 1) / packing.shares;
}

}  // namespace pivotcert::cluster
