#include "cluster/simulate/general/mixture.hpp"

namespace pivotcert::cluster {

SetSolution::SetSolution(Node nodes, std::vector<std::vector<Node>> sets)
    : sets_(std::move(sets)), through_(nodes) {
    std::erase_if(sets_, [](const std::vector<Node>& set) { return set.empty(); });
    for (std::size_t set = 0; set < sets_.size(); ++set) {
        for (const Node member : sets_[set]) {
            through_[member].push_back(set);
        }
    }
}

SetSolution SetSolution::mixing(const std::vector<Clustering>& clusterings) {
    std::vector<std::vector<Node>> sets;
    for (const Clustering& clustering : clusterings) {
        std::ranges::move(clusters_of(clustering), std::back_inserter(sets));
    }
    return {static_cast<Node>(clusterings.at(0).size()), std::move(sets)};
}

Rational SetSolution::together(Node u, Node v, Node w) const {
    const auto shared = std::ranges::count_if(through_[u], [&](std::size_t set) {
        return std::ranges::binary_search(through_[v], set) &&
               std::ranges::binary_search(through_[w], set);
    });
    return {shared, through_[u].size()};
}

}  // namespace pivotcert::cluster
