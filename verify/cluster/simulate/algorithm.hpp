// A case's algorithm as running code. Wherever `cluster --raw` can run the case, it is that very
// code. Couplings and the mix happen here, by drawing numbers and sets.
#pragma once

#include "cluster/pivot.hpp"
#include "cluster/simulate/comparison.hpp"
#include "cluster/simulate/tableau.hpp"

namespace pivotcert::cluster {

class Algorithm {
public:
    // Only a plain scheme does without a tableau.
    Algorithm(const Case& source, const Specimen& specimen, const Tableau* tableau, Fault fault);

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

    const Tableau* tableau_;
    Fault fault_;
    Node unplaced_;
    // The pivot is drawn from these.
    std::vector<Node> tickets_;
    std::optional<RandomPivot> plain_;
};

}  // namespace pivotcert::cluster
