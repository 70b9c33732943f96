#include "cluster/bound/packing.hpp"

#include <array>
#include <map>
#include <numeric>

namespace pivotcert::cluster {
namespace {

class ProofFollower {
public:
    ProofFollower(const Supernodes& graph, const Proof& proof) : graph_(graph), rest_(proof) {}

    std::optional<Weight> follow() {
        if (rest_.empty()) {
            return std::nullopt;
        }
        const auto& step = rest_.front();
        rest_ = rest_.subspan(1);
        if (const auto* packing = std::get_if<Packing>(&step)) {
            return fits(*packing) ? std::optional(packing->bound()) : std::nullopt;
        }
        const Pair pair = std::get<Pair>(step);
        if (!decided_.emplace(pair, PairState::joined).second) {
            return std::nullopt;
        }
        const std::optional<Weight> if_joined = follow();
        decided_[pair] = PairState::cut;
        const std::optional<Weight> if_cut = follow();
        decided_.erase(pair);
        return std::min(if_joined, if_cut);
    }

private:
    [[nodiscard]] bool can_carry(Pair pair, PairState paid, Weight load, Weight shares) const {
        const Link link = graph_.link(pair.low, pair.high);
        if (const auto found = decided_.find(pair);
            found != decided_.end() && found->second != paid) {
            return true;
        }
        return paid == PairState::cut
                   ? load <= shares * graph_.attraction(pair.low, link)
                   : link.forbidden || load <= shares * graph_.join_cost(pair.low, link);
    }

    // A large star has too many pairs to list, so the loads are summed for one node at a time.
    [[nodiscard]] bool fits(const Packing& packing) const {
        std::vector<std::size_t> starts(graph_.count() + 1);
        for (const Node node : packing.nodes) {
            ++starts.at(node);
        }
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        std::vector<std::array<Node, 2>> places(packing.nodes.size());
        for (Node item = 0; item < packing.items.size(); ++item) {
            const std::span<const Node> nodes = packing.conflict(packing.items[item]).nodes;
            for (Node at = 0; at < nodes.size(); ++at) {
                places[--starts[nodes[at]]] = {item, at};
            }
        }
        struct Loads {
            Node from = 0;
            std::array<Weight, 2> amounts{};
        };
        std::vector<Loads> loads(graph_.count());
        bool fit = true;
        // In this order, the partners of one node are mostly in the cache from the last.
        std::vector<bool> done(graph_.count());
        for (const Node from : packing.nodes) {
            if (done[from]) {
                continue;
            }
            done[from] = true;
            for (std::size_t place = starts[from]; place < starts[from + 1]; ++place) {
                const Packing::Item& item = packing.items[places[place][0]];
                packing.conflict(item).for_each_partner(
                    places[place][1], [&](Node to, PairState paid) {
                        fit = fit && to != from && item.amount > 0;
                        if (from < to) {
                            loads[to] = loads[to].from == from ? loads[to] : Loads{from};
                            Weight& load = loads[to].amounts[static_cast<std::size_t>(paid)];
                            load += item.amount;
                            fit = fit && can_carry({from, to}, paid, load, packing.shares);
                        }
                    });
            }
        }
        return fit;
    }

    const Supernodes& graph_;
    std::span<const Proof::value_type> rest_;
    std::map<Pair, PairState> decided_;
};

}  // namespace

void Packing::add(Conflict conflict, Weight amount) {
    assert(conflict.nodes.size() >= 2);
    items.push_back(
        {amount, nodes.size(), static_cast<Node>(conflict.nodes.size()), conflict.shape});
    nodes.insert(nodes.end(), conflict.nodes.begin(), conflict.nodes.end());
}

Weight Packing::forced() const {
    Weight total = 0;
    for (const Item& item : items) {
        total += item.amount * conflict(item).forced();
    }
    return total;
}

std::optional<Weight> verified_bound(const Supernodes& graph, const Proof& proof) {
    return ProofFollower(graph, proof).follow();
}

}  // namespace pivotcert::cluster
