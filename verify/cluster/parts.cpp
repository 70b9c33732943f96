#include "cluster/parts.hpp"

#include <unordered_map>

namespace pivotcert::cluster {

Clustering Part::restricted(const Clustering& labels) const {
    std::unordered_map<Node, Node> numbers;
    Clustering clustering;
    clustering.reserve(members.size());
    for (const Node member : members) {
        clustering.push_back(numbers.try_emplace(labels[member], numbers.size()).first->second);
    }
    return clustering;
}

Parts parts_of(Supernodes graph) {
    Parts parts{std::move(graph.of), graph.count(), graph.inner_cost + graph.outer_plus};
    const Clustering component = components(graph.count(), graph.attracting_pairs());
    std::vector<std::vector<Node>> groups = clusters_of(component);
    std::erase_if(groups, [](const std::vector<Node>& members) { return members.size() < 2; });
    std::ranges::stable_sort(groups, std::greater(),
                             [](const auto& members) { return members.size(); });
    parts.list.reserve(groups.size());
    std::vector<Node> place(graph.count());
    for (std::vector<Node>& members : groups) {
        Supernodes own{.unlisted = graph.unlisted,
                       .only_linked = graph.only_linked,
                       .is_unweighted = graph.is_unweighted};
        own.sizes.reserve(members.size());
        own.links.reserve(members.size());
        for (const Node member : members) {
            place[member] = own.count();
            own.sizes.push_back(graph.sizes[member]);
            own.links.push_back(std::move(graph.links[member]));
            if (!graph.sources.empty()) {
                own.sources.push_back(std::move(graph.sources[member]));
            }
        }
        for (Node from = 0; from < own.count(); ++from) {
            std::erase_if(own.links[from], [&](const Link& link) {
                return component[link.to] != component[members[0]];
            });
            for (Link& link : own.links[from]) {
                link.to = place[link.to];
                own.outer_plus += from < link.to ? own.attraction(from, link) : 0;
            }
        }
        parts.unavoidable -= own.outer_plus;
        parts.list.push_back({std::move(members), std::move(own)});
    }
    return parts;
}

}  // namespace pivotcert::cluster
