// Lower bounds from conflicts: small sets of pairs with which no clustering can agree throughout.
// Each gets an amount, and the amounts add up as long as no pair carries more than its weight.
// docs/clustering-certificate.md has the argument.
#pragma once

#include <span>
#include <variant>

#include "cluster/supernodes.hpp"

namespace pivotcert::cluster {

enum class Shape : std::uint8_t {
    // A path whose steps attract and whose two ends repel. One of these pairs disagrees.
    cycle,
    // A centre, then k leaves that it attracts and that repel each other. If j leaves share the
    // centre's cluster, k - j + j(j - 1)/2 >= k - 1 of these pairs disagree.
    star
};

enum class PairState : std::uint8_t { joined, cut };

struct Conflict {
    Shape shape;
    std::span<const Node> nodes;

    // How many of its pairs disagree, at least.
    [[nodiscard]] int forced() const {
        return shape == Shape::cycle ? 1 : static_cast<int>(nodes.size()) - 2;
    }

    // Calls `visit` with each partner of the node at a position, and the state that is paid for.
    template <typename Visit>
    void for_each_partner(std::size_t at, const Visit& visit) const {
        const std::size_t last = nodes.size() - 1;
        if (shape == Shape::cycle) {
            visit(nodes[at == 0 ? last : at - 1], at == 0 ? PairState::joined : PairState::cut);
            visit(nodes[at == last ? 0 : at + 1], at == last ? PairState::joined : PairState::cut);
            return;
        }
        for (std::size_t other = 0; other <= last; ++other) {
            if (other != at) {
                visit(nodes[other], at == 0 || other == 0 ? PairState::cut : PairState::joined);
            }
        }
    }

    template <typename Visit>
    void for_each_pair(const Visit& visit) const {
        for (std::size_t at = 0; at < nodes.size(); ++at) {
            for_each_partner(at, [&](Node other, PairState paid) {
                if (nodes[at] < other) {
                    visit(Pair(nodes[at], other), paid);
                }
            });
        }
    }
};

struct Packing {
    struct Item {
        Weight amount;
        std::size_t first;
        Node length;
        Shape shape;
    };

    // Amounts count in 1/shares of the instance's unit.
    Weight shares = 1;
    std::vector<Item> items;
    std::vector<Node> nodes;

    void add(Conflict conflict, Weight amount);
    [[nodiscard]] Conflict conflict(const Item& item) const {
        return {item.shape, std::span(nodes).subspan(item.first, item.length)};
    }
    // What the conflicts force in all, in shares.
    [[nodiscard]] Weight forced() const;
    // The same in units. Costs are whole numbers, so it is rounded up.
    [[nodiscard]] Weight bound() const { return (forced() + shares - 1) / shares; }
};

// A tree, root first. A pair is followed by the proofs for joining it and for cutting it. A state
// that the pairs above a packing rule out carries any amount.
using Proof = std::vector<std::variant<Packing, Pair>>;

// What every clustering pays for disagreeing with pairs of supernodes, by this proof; nothing if it
// is no proof. A bound rests on this check alone, and not on the search that found it.
std::optional<Weight> verified_bound(const Supernodes& graph, const Proof& proof);

}  // namespace pivotcert::cluster
