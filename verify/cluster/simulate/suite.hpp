// Which specimens a case is simulated on.
#pragma once

#include "cluster/simulate/draw.hpp"

namespace pivotcert::limits {
inline constexpr Limit simulated_nodes{
    "nodes", 500, "nodes to simulate a case with a coupling, budgets or a mix on"};
}  // namespace pivotcert::limits

namespace pivotcert::cluster {

// Each function adds to `skipped` what it has to leave out.
class Suite {
public:
    Suite(const Case& source, Random& random, Deadline deadline, std::vector<std::string>& skipped)
        : source_(source),
          drawn_(source),
          random_(random),
          deadline_(std::move(deadline)),
          skipped_(skipped) {}

    // Pairs and triangles with each pattern of kinds, and supernodes with mixed ones.
    std::vector<Specimen> patterns();
    // Small instances of each problem that a theorem speaks of. Optimal points mostly have the
    // lengths 0, 1/2 and 1, which leave nothing to chance, so most are at mixtures of clusterings.
    std::vector<Specimen> instances();
    // The user's instance. Throws InputError unless the case is about plus and minus edges.
    std::vector<Specimen> of_instance(const Instance& instance);

private:
    std::optional<Specimen> draw(const Recipe& recipe);
    void add_optimal_points(std::vector<Specimen>& specimens);

    const Case& source_;
    SpecimenSource drawn_;
    Random& random_;
    Deadline deadline_;
    std::vector<std::string>& skipped_;
};

}  // namespace pivotcert::cluster
