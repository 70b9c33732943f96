// Random instances of the class that a case describes, each with a solution.
#pragma once

#include <optional>

#include "cluster/random.hpp"
#include "cluster/simulate/general/mixture.hpp"

namespace pivotcert::cluster {

struct Recipe {
    // Of the supernodes.
    std::vector<Node> sizes;
    // The solution's clusterings are stirred copies of one with so many clusters.
    Node clusters = 1;
    // The chance that a supernode leaves its cluster in a copy.
    double stir = 0.2;
    Problem problem = Problem::unconstrained;
    // Each supernode picks its sets alone, so they solve only the cluster LP.
    bool overlapping = false;
    // Of the pairs 01, 02 and 12. If there are none, the kinds mostly suit the lengths.
    EdgeKinds kinds;
};

class MixtureSource {
public:
    explicit MixtureSource(const Case& source);

    // Nothing if no draw met the case's conditions on instances.
    [[nodiscard]] std::optional<Mixture> draw(const Recipe& recipe, Random& random) const;

private:
    struct KindRanges {
        Range lengths;
        // Few values, so that conditions such as wa = wb have a chance.
        std::vector<Rational> weights;
    };

    bool add_node(Mixture& mixture, const Recipe& recipe, Random& random) const;
    [[nodiscard]] std::vector<Edge> choices(const Rational& length, Problem problem,
                                            Random& random) const;
    [[nodiscard]] bool allows(const std::vector<Edge>& triangle) const;

    const Scheme& scheme_;
    std::vector<KindRanges> kinds_;
    std::vector<Expr> conditions_;
};

// The user's instance, with a mixture of greedy clusterings that keep its constraints.
Mixture mixture_on(const Instance& instance, Random& random);

}  // namespace pivotcert::cluster
