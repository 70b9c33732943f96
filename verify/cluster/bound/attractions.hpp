// The attracting pairs of a graph, numbered, for the searches that walk along them.
#pragma once

#include <span>

#include "cluster/supernodes.hpp"

namespace pivotcert::cluster {

using Edge = std::uint32_t;

class Attractions {
public:
    struct Arm {
        Node to;
        Edge edge;
    };

    explicit Attractions(const Supernodes& graph);

    // Sorted by `to`.
    [[nodiscard]] std::span<const Arm> arms(Node from) const {
        return std::span(arms_).subspan(first_[from], first_[from + 1] - first_[from]);
    }
    [[nodiscard]] std::optional<Edge> find(Pair pair) const;

    // For each edge.
    std::vector<Pair> pairs;
    std::vector<Weight> weights;

private:
    std::vector<std::uint32_t> first_;
    std::vector<Arm> arms_;
};

}  // namespace pivotcert::cluster
