// Random instances of the class that a case describes, each with a solution.
#pragma once

#include "cluster/random.hpp"
#include "cluster/simulate/specimen.hpp"

namespace pivotcert::cluster {

struct Recipe {
    // Of the supernodes.
    std::vector<Node> sizes;
    // The solution's clusterings are stirred copies of one with so many clusters.
    Node clusters = 1;
    // The chance that a supernode leaves its cluster in a copy.
    double stir = 0.2;
    // Unless it is unconstrained, every pair of length 1 is a cannot-link.
    Problem problem = Problem::unconstrained;
    // Each supernode picks its sets alone, so they solve only the cluster LP.
    bool overlapping = false;
    // Of the pairs 01, 02 and 12. If there are none, the kinds mostly suit the lengths.
    EdgeKinds kinds;
    // If there are any, the solution is their mixture, and only the edges are drawn.
    std::vector<Clustering> clusterings;
};

class SpecimenSource {
public:
    // The scheme has a rounding, and no parameter.
    explicit SpecimenSource(const Case& source);

    // Nothing if no draw met the case's conditions on instances.
    [[nodiscard]] std::optional<Specimen> draw(const Recipe& recipe, Random& random) const;

private:
    // An instance as it grows, node by node.
    struct Draft {
        Clustering supernode_of;
        SetSolution sets;
        TypedEdges edges;

        [[nodiscard]] Rational length(Node u, Node v) const {
            return 1 - sets.together(supernode_of[u], supernode_of[v], supernode_of[v]);
        }
    };

    bool add_node(Draft& draft, const Recipe& recipe, Random& random) const;
    [[nodiscard]] std::vector<TypedEdge> choices(const Rational& length, Problem problem,
                                                 Random& random) const;
    [[nodiscard]] bool allows(const std::vector<TypedEdge>& triangle) const;
    [[nodiscard]] Specimen finished(Draft draft, const Recipe& recipe) const;

    const Scheme& scheme_;
    // For each kind, few values, so that conditions such as wa = wb have a chance.
    std::vector<std::vector<Rational>> weights_;
    std::vector<Expr> conditions_;
};

// The user's instance, with a mixture of greedy clusterings that keep its constraints.
Specimen greedy_mixture(const Instance& instance, Random& random);

}  // namespace pivotcert::cluster
