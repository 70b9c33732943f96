// Must-link pairs merge nodes into supernodes. The LP, the rounding and the local search all work
// on this smaller, weighted graph, where no must-link can break.
#pragma once

#include <optional>

#include "cluster/instance.hpp"

namespace pivotcert::cluster {

// What lies between one supernode and another.
struct Link {
    Node to = 0;
    bool forbidden = false;
    std::int64_t plus = 0;
};

struct Supernodes {
    // Each node's supernode.
    Clustering of;
    std::vector<std::int64_t> sizes;
    // Sorted by `to`. Two supernodes without a plus pair or a listed cannot-link have no entry.
    std::vector<std::vector<Link>> links;
    // The minus pairs inside supernodes, which every clustering pays for.
    std::int64_t inner_cost = 0;
    // The plus pairs between supernodes.
    std::int64_t outer_plus = 0;
    bool deletion = false;

    [[nodiscard]] Node count() const { return static_cast<Node>(sizes.size()); }
    [[nodiscard]] Link link(Node from, Node to) const;
    // What joining the two ends adds to the cost: their minus pairs less their plus pairs.
    [[nodiscard]] std::int64_t join_cost(Node from, const Link& link) const {
        return sizes[from] * sizes[link.to] - 2 * link.plus;
    }
    // What joining them saves, or 0 if it saves nothing or is forbidden.
    [[nodiscard]] std::int64_t attraction(Node from, const Link& link) const {
        return link.forbidden ? 0 : std::max<std::int64_t>(-join_cost(from, link), 0);
    }
    // The pairs that it pays to join and that may be joined.
    [[nodiscard]] std::vector<Pair> attracting_pairs() const;
    // A clustering of the supernodes as one of the nodes.
    [[nodiscard]] Clustering expand(const Clustering& clustering) const;
};

// A path of must-link pairs whose two ends may not share a cluster, if there is one. The
// constraints can be met exactly when there is none.
std::optional<std::vector<Node>> find_contradiction(const Instance& instance);

// Merges each group into the supernode of its number. The numbers run from 0 without gaps, and no
// group may hold a cannot-link pair.
Supernodes contract(const Instance& instance, const Clustering& groups);

inline Supernodes supernodes_of(const Instance& instance) {
    return contract(instance, components(instance.size(), instance.must_link));
}

// The same supernodes, numbered so that neighbours mostly lie close in memory. A large graph's
// searches would otherwise spend most of their time waiting for it.
Supernodes supernodes_by_locality(const Instance& instance);

}  // namespace pivotcert::cluster
