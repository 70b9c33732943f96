// An instance of the general model, with a solution that is written out as a list of sets.
#pragma once

#include "cluster/instance.hpp"
#include "model/case.hpp"

namespace pivotcert::cluster {

struct Edge {
    // A position among the scheme's kinds.
    std::size_t kind = 0;
    // 0 if the kind has no weight.
    Rational weight;
};

// Every node lies in `depth` of the sets, and each set has the mass 1/`depth`. That solves the
// cluster LP. If the sets are the clusters of `depth` clusterings, it solves every relaxation.
class SetSolution {
public:
    SetSolution() = default;
    SetSolution(Node nodes, std::vector<std::vector<Node>> sets);
    static SetSolution mixing(const std::vector<Clustering>& clusterings);

    [[nodiscard]] const std::vector<std::vector<Node>>& sets() const { return sets_; }
    // Positions among the sets, ascending.
    [[nodiscard]] const std::vector<std::size_t>& sets_through(Node node) const {
        return through_[node];
    }
    // The mass of the sets that hold all three nodes, which need not differ.
    [[nodiscard]] Rational together(Node u, Node v, Node w) const;
    [[nodiscard]] Rational length(Node u, Node v) const { return 1 - together(u, v, v); }

private:
    std::vector<std::vector<Node>> sets_;
    std::vector<std::vector<std::size_t>> through_;
};

struct Mixture {
    std::string name;
    // Unless it is unconstrained, every pair of length 1 is a cannot-link.
    Problem problem = Problem::unconstrained;
    // Each node's supernode. No set of the solution splits one.
    Clustering supernode_of;
    // For each node, its edges to the nodes before it.
    std::vector<std::vector<Edge>> edges;
    SetSolution solution;

    [[nodiscard]] Node size() const { return static_cast<Node>(edges.size()); }
    [[nodiscard]] const Edge& edge(Node u, Node v) const {
        return edges[std::max(u, v)][std::min(u, v)];
    }
};

}  // namespace pivotcert::cluster
