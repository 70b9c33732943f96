// Must-link pairs merge nodes into supernodes. The LP, the rounding and the local search all work
// on this smaller, weighted graph, where no must-link can break.
#pragma once

#include <optional>

#include "cluster/instance.hpp"

namespace pivotcert::cluster {

// What lies between one supernode and another. It takes 16 bytes, as there are millions.
struct Link {
    // The two parts of the excess. One bit-field of 95 bits would do, but g++ 12 miscompiles it.
    std::uint64_t low_bits = 0;
    std::int32_t high_bits : 31 = 0;
    bool forbidden : 1 = false;
    Node to = 0;

    // By how much the listed pairs weigh more than if they were not listed.
    [[nodiscard]] Weight excess() const { return Weight{high_bits} << 64U | low_bits; }
    Link& add_excess(Weight more) {
        const Weight sum = excess() + more;
        low_bits = static_cast<std::uint64_t>(sum);
        high_bits = static_cast<std::int32_t>(sum >> 64U);
        assert(excess() == sum);
        return *this;
    }
    // The plus pairs, in an unweighted instance.
    [[nodiscard]] std::int64_t plus() const { return as_count(excess() / 2); }
};

struct Supernodes {
    // Each node's supernode.
    Clustering of;
    std::vector<std::int64_t> sizes;
    // Sorted by `to`. Two supernodes without a listed pair or a listed cannot-link have no entry.
    std::vector<std::vector<Link>> links;
    // Each supernode's sources, sorted; or empty, if clusters may repeat a source.
    std::vector<std::vector<Node>> sources;
    // The negative pairs inside supernodes, which every clustering pays for.
    Weight inner_cost = 0;
    // The positive pairs between supernodes.
    Weight outer_plus = 0;
    Weight unlisted = 1;
    // Supernodes without a link may not share a cluster.
    bool only_linked = false;
    bool is_unweighted = true;

    [[nodiscard]] Node count() const { return static_cast<Node>(sizes.size()); }
    [[nodiscard]] Link link(Node from, Node to) const;
    // What `link` gives for two supernodes that have no entry.
    [[nodiscard]] Link absent_link(Node from, Node to) const {
        return {.forbidden = only_linked || (!sources.empty() && share_a_source(from, to)),
                .to = to};
    }
    [[nodiscard]] bool share_a_source(Node one, Node other) const;
    // Whether only listed pairs can keep supernodes apart.
    [[nodiscard]] bool repels_only_by_links() const { return unlisted == 0 && sources.empty(); }
    // What joining the two ends adds to the cost: the weight between them, negated.
    [[nodiscard]] Weight join_cost(Node from, const Link& link) const {
        return unlisted * static_cast<Weight>(sizes[from] * sizes[link.to]) - link.excess();
    }
    // What joining them saves, or 0 if it saves nothing or is forbidden.
    [[nodiscard]] Weight attraction(Node from, const Link& link) const {
        return link.forbidden ? 0 : positive_part(-join_cost(from, link));
    }
    // The steps of one look at every supernode and link.
    [[nodiscard]] std::uint64_t sweep_steps() const;
    // The pairs that it pays to join and that may be joined.
    [[nodiscard]] std::vector<Pair> attracting_pairs() const;
    // A clustering of the supernodes as one of the nodes.
    [[nodiscard]] Clustering expand(const Clustering& clustering) const;
};

// A path of must-link pairs whose two ends may not share a cluster, if there is one. The
// constraints can be met exactly when there is none.
std::optional<std::vector<Node>> find_contradiction(const Instance& instance);

Supernodes supernodes_of(const Instance& instance);

// The same supernodes, numbered so that neighbours mostly lie close in memory. A large graph's
// searches would otherwise spend most of their time waiting for it.
Supernodes supernodes_by_locality(const Instance& instance);

// The graph whose supernodes are these clusters, which are numbered from 0 without gaps and keep
// the constraints. It has all that moves need, but neither `of` nor the two fixed costs.
Supernodes merged(const Supernodes& graph, const Clustering& clusters);

}  // namespace pivotcert::cluster
