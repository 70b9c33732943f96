// A specimen as numbers, between each two supernodes. They come from the costs and chances that the
// case's author wrote, and from none of the model's formulas.
#pragma once

#include "cluster/deadline_watch.hpp"
#include "cluster/simulate/specimen.hpp"

namespace pivotcert::cluster {

// Of the edges between two supernodes.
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
};

struct Tableau {
    // Its size is the square of the count of supernodes.
    static constexpr Node most_supernodes = 500;

    // The case can be run: see require_runnable. The specimen must outlive this.
    Tableau(const Case& source, const Specimen& subject, const DeadlineWatch& watch = {});

    [[nodiscard]] Node count() const { return specimen.count(); }
    // A rounding that draws sets is only given specimens that have them.
    [[nodiscard]] const SetSolution& solution() const;
    [[nodiscard]] double lp_value() const;
    // Of a clustering of the supernodes.
    [[nodiscard]] double cost(const Clustering& clustering) const;

    const Specimen& specimen;
    model::Coupling coupling;
    double chance_of_sets = 0;
    std::vector<std::vector<Bundle>> between;
    // Of the edges within supernodes, which every clustering and the LP pay for.
    double inner_cost = 0;
};

}  // namespace pivotcert::cluster
