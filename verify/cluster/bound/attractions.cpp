#include "cluster/bound/attractions.hpp"

#include <numeric>

namespace pivotcert::cluster {

Attractions::Attractions(const Supernodes& graph) : first_(graph.count() + 1) {
    for (Node from = 0; from < graph.count(); ++from) {
        for (const Link& link : graph.links[from]) {
            if (const Weight weight = from < link.to ? graph.attraction(from, link) : 0;
                weight > 0) {
                pairs.emplace_back(from, link.to);
                weights.push_back(weight);
                ++first_[from];
                ++first_[link.to];
            }
        }
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    arms_.resize(first_.back());
    for (auto edge = static_cast<Edge>(pairs.size()); edge-- > 0;) {
        arms_[--first_[pairs[edge].low]] = {pairs[edge].high, edge};
        arms_[--first_[pairs[edge].high]] = {pairs[edge].low, edge};
    }
}

std::optional<Edge> Attractions::find(Pair pair) const {
    const std::span<const Arm> own = arms(pair.low);
    const auto found = std::ranges::lower_bound(own, pair.high, {}, &Arm::to);
    return found != own.end() && found->to == pair.high ? std::optional(found->edge) : std::nullopt;
}

}  // namespace pivotcert::cluster
