// Splitting a cluster between supernodes that do not attract never raises the cost. So each
// connected component of the attracting pairs is a problem of its own.
#pragma once

#include "cluster/supernodes.hpp"

namespace pivotcert::cluster {

struct Part {
    // Its supernodes, by their numbers in the whole graph.
    std::vector<Node> members;
    // It has no `of`. Its costs count only disagreements with pairs of supernodes.
    Supernodes graph;

    // The labels of its members, as a clustering of this part.
    [[nodiscard]] Clustering restricted(const Clustering& labels) const;
};

struct Parts {
    // Each node's supernode, and the count of these.
    Clustering of;
    Node supernodes = 0;
    // What every clustering pays: the negative pairs inside supernodes, the positive pairs between
    // supernodes that must stay apart, and the lighter sign between any other two.
    Weight unavoidable = 0;
    // Those of two or more supernodes, the largest first.
    std::vector<Part> list;
};

// The parts take over the graph's links.
Parts parts_of(Supernodes graph);

}  // namespace pivotcert::cluster
