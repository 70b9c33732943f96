// What is simulated: an instance of a case's problem, with a solution of its relaxation to round.
#pragma once

#include "cluster/guarantee.hpp"
#include "cluster/lp/sherali_adams.hpp"

namespace pivotcert::cluster {

struct TypedEdge {
    // A position among the scheme's kinds. Of the usual ones, minus is 0 and plus is 1.
    std::size_t kind = 0;
    // 0 if the kind has no weight.
    Rational weight;
};

// For each node, its edges to the nodes before it.
using TypedEdges = std::vector<std::vector<TypedEdge>>;

// Every supernode lies in equally many of the sets, which have equal mass. That solves the cluster
// LP. If the sets are the clusters of so many clusterings, it solves every relaxation.
class SetSolution {
public:
    SetSolution(Node supernodes, std::vector<std::vector<Node>> sets);
    static SetSolution mixing(const std::vector<Clustering>& clusterings);

    // The members of each are ascending.
    [[nodiscard]] const std::vector<std::vector<Node>>& sets() const { return sets_; }
    // Positions among the sets, ascending.
    [[nodiscard]] const std::vector<std::size_t>& sets_through(Node supernode) const {
        return through_[supernode];
    }
    // The mass of the sets that hold all three, which need not differ.
    [[nodiscard]] Rational together(Node u, Node v, Node w) const;

private:
    std::vector<std::vector<Node>> sets_;
    std::vector<std::vector<std::size_t>> through_;
};

struct Specimen {
    // So many of the edges between two supernodes are like this one.
    struct Share {
        TypedEdge edge;
        std::int64_t count = 0;
    };

    std::string name;
    Problem problem = Problem::unconstrained;
    // The constraints, and the plus pairs unless the scheme has kinds of edge of its own.
    Instance instance;
    TypedEdges own_edges;
    Supernodes graph;
    Point point{0};

    // Either a solver found the point, in this program and with this bound,
    std::optional<Lp> lp;
    std::optional<Rational> lower_bound;
    Triples triples;
    // or it is that of a list of sets. If they overlap, they solve only the cluster LP.
    std::optional<SetSolution> sets;
    bool overlapping = false;

    [[nodiscard]] Node count() const { return graph.count(); }
    [[nodiscard]] std::int64_t pairs(Node u, Node v) const {
        return graph.sizes[u] * graph.sizes[v];
    }
    // The edges between two different supernodes. Own edges are also given within one.
    [[nodiscard]] std::vector<Share> shares(Node u, Node v) const;
    // The chance that three different supernodes are together. Where the program has none, it is
    // the largest that their lengths allow.
    [[nodiscard]] Rational together(Node u, Node v, Node w) const;
    // Whether the point is a solution of this relaxation, with all of its chances known.
    [[nodiscard]] bool solves(const Relaxation& relaxation) const;
};

Specimen solved(std::string name, Instance instance, Lp lp, const Deadline& deadline = {});
// The sets are of the instance's supernodes.
Specimen mixed(std::string name, Instance instance, SetSolution sets);

}  // namespace pivotcert::cluster
