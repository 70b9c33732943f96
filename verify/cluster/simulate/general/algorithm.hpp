// A case's algorithm as running code. It reads the costs and chances that the case's author wrote,
// and none of the model's formulas: couplings and the mix happen here by drawing numbers and sets.
#pragma once

#include "cluster/random.hpp"
#include "cluster/simulate/comparison.hpp"
#include "cluster/simulate/general/mixture.hpp"

namespace pivotcert::cluster {

// Of the edges between two supernodes, or within one.
struct Bundle {
    // Sums over the edges.
    double cut = 0;
    double joined = 0;
    double lp = 0;
    double own_budget = 0;
    double lp_without_budget = 0;
    // The mean chance of joining, if the sample holds the supernode and if it does not. Without a
    // sample the two are equal.
    double inside = 0;
    double outside = 0;
    bool forbidden = false;
};

// A mixture as numbers, between supernodes.
struct Tableau {
    // Throws InputError if the case's rounding is only an assumed joint law.
    Tableau(const Case& source, const Mixture& mixture);

    [[nodiscard]] Node count() const { return static_cast<Node>(between.size()); }
    [[nodiscard]] double lp_value() const;
    [[nodiscard]] double cost(const Clustering& clustering) const;
    [[nodiscard]] bool keeps_constraints(const Clustering& clustering) const;

    model::Coupling coupling;
    double chance_of_sets = 0;
    Clustering supernode_of;
    std::vector<std::vector<Bundle>> between;
    // The solution's sets, which have equal mass, and those through each supernode.
    std::vector<std::vector<Node>> sets;
    std::vector<std::vector<std::size_t>> sets_through;
};

class GeneralPivot {
public:
    GeneralPivot(const Tableau& tableau, Fault fault);

    // The supernodes that a first round of pivoting clusters, the pivot's first.
    [[nodiscard]] std::vector<Node> first_cluster(Random& random) const;

    struct Run {
        // Of the supernodes.
        Clustering clustering;
        bool by_sets = false;
    };
    [[nodiscard]] Run run(Random& random) const;

private:
    // `labels` has `unplaced_` for each supernode that remains.
    [[nodiscard]] std::vector<Node> pivot_round(const Clustering& labels, Random& random) const;

    const Tableau& tableau_;
    Fault fault_;
    Node unplaced_;
};

}  // namespace pivotcert::cluster
