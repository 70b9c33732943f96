// Runs a case's algorithm many times and compares it with the case's obligations and theorems, so
// that the code and the certificate are seen to speak of the same thing. See docs/simulation.md.
#pragma once

#include "cluster/simulate/algorithm.hpp"
#include "cluster/simulate/ledger.hpp"

namespace pivotcert::cluster {

// A case whose claims on charges and cliques are checked, and its name in the comparisons.
struct ChargedCase {
    std::string label;
    const Case* source;
};

// Once the deadline has passed, its functions throw OutOfTime or Stopped. The result then has the
// comparisons so far, the last of them perhaps from fewer runs.
class Simulator {
public:
    // Throws InputError if the case cannot be run.
    Simulator(const Case& source, const SimulationOptions& options,
              const CertifyOptions& certifying, Simulation& result);

    // One round on two or three supernodes, against the accounts of their kinds and lengths.
    void compare_patterns();
    // The first round against the sum of the accounts, and whole runs against their expectation
    // and their bounds. Without an instance, those of the suite are taken.
    void compare_instances(const Instance* instance, const std::vector<ChargedCase>& charged);

private:
    // What is worked out once for a specimen.
    struct Trial;

    template <typename Action>
    std::uint64_t repeat(const Trial& trial, const Action& action);
    void compare_round(const Trial& trial, Topic topic, const Entry& entry, double scale);
    std::optional<double> compare_sums(const Trial& trial);
    void compare_runs(const Trial& trial, const Guarantees& guarantees,
                      std::optional<double> cost_of_sets);
    void compare_optimum(const Specimen& specimen, const Figure& cheapest, std::uint64_t runs,
                         const std::optional<Figure>& expected);
    void compare_ratio(const Trial& trial, const Guarantee& guarantee, const Figure& mean,
                       std::uint64_t runs, const std::optional<Figure>& expected);
    void compare_own_charge(const Specimen& specimen);
    void compare_charges(const ChargedCase& charged, const Specimen& specimen);
    void skip(const Specimen& specimen, const std::string& what);

    const Case& source_;
    SimulationOptions options_;
    CertifyOptions certifying_;
    Simulation& result_;
    Ledger ledger_;
    Random random_;
    DeadlineWatch watch_;
};

}  // namespace pivotcert::cluster
