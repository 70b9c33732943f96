// Runs the real algorithm many times and compares it with the case's formulas, so that the code
// and the certificate are seen to speak of the same thing. See docs/simulation.md.
#pragma once

#include "cluster/pivot.hpp"
#include "cluster/simulate/comparison.hpp"
#include "cluster/simulate/specimen.hpp"

namespace pivotcert::cluster {

// Whether the case is the functions `plus` and `minus` alone, as Simulator needs. Any other is for
// GeneralSimulator.
bool is_plain(const Scheme& scheme);

class Simulator {
public:
    Simulator(const Case& source, const Guarantees& guarantees, const SimulationOptions& options);

    // One round on two or three supernodes, against the formula of their signs and lengths.
    void compare_pattern(const Specimen& specimen);
    // The first round against the formulas' sum, and whole runs against expectation and bounds.
    void compare_instance(const Specimen& specimen);
    // On a Sherali-Adams point: the case's claims that a charge sums to at least 0, or that some
    // clique cannot occur. `label` tells the case from others.
    void compare_charges(const Case& source, const std::string& label, const Specimen& specimen);

    Simulation result;

private:
    void compare_rounds(Topic topic, const Specimen& specimen);
    void compare_runs(const Specimen& specimen, const std::optional<Guarantee>& guarantee);
    void compare_guarantee(const Specimen& specimen, const Guarantee& guarantee,
                           const Figure& expected);
    [[nodiscard]] RandomPivot algorithm_for(const Specimen& specimen) const;
    [[nodiscard]] std::uint64_t runs_for(const Specimen& specimen) const;

    const Case& source_;
    const Guarantees& guarantees_;
    SimulationOptions options_;
    Rounding rounding_;
    Random random_;
};

}  // namespace pivotcert::cluster
