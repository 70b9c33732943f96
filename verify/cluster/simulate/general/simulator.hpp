// Runs a case of the general model on mixtures, and compares it with the case's obligations and
// theorems. See docs/simulation.md.
#pragma once

#include "cluster/simulate/general/algorithm.hpp"
#include "cluster/simulate/general/draw.hpp"
#include "cluster/simulate/general/ledger.hpp"

namespace pivotcert::limits {
inline constexpr Limit simulated_nodes{"nodes", 500, "nodes to simulate a case with [edges] on"};
}  // namespace pivotcert::limits

namespace pivotcert::cluster {

class GeneralSimulator {
public:
    GeneralSimulator(const Case& source, const Guarantees& guarantees,
                     const SimulationOptions& options);

    // Each pattern of kinds, and whole instances of each problem that a theorem speaks of.
    void compare_suite();
    // Throws InputError unless the case is about the usual plus and minus edges.
    void compare_instance(const Instance& instance);

    Simulation result;

private:
    void compare_patterns(const MixtureSource& mixtures);
    void compare_pattern(const Mixture& mixture);
    void compare_mixture(const Mixture& mixture);
    // Returns what the obligations leave for rounding by sets, if they cover the mixture.
    std::optional<double> compare_sums(const Mixture& mixture, const Tableau& tableau);
    void compare_runs(const Mixture& mixture, const Tableau& tableau,
                      std::optional<double> cost_of_sets);
    [[nodiscard]] std::uint64_t runs_for(const Tableau& tableau) const;

    const Case& source_;
    const Guarantees& guarantees_;
    SimulationOptions options_;
    // The one whose bounds predict single rounds: the case's last.
    const Theorem* theorem_;
    Ledger ledger_;
    Random random_;
};

}  // namespace pivotcert::cluster
