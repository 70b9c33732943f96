// What a simulation finds: observed figures, each beside the one that was predicted.
#pragma once

#include "cluster/guarantee.hpp"
#include "cluster/simulate/sample.hpp"
#include "numeric/enclosure.hpp"

namespace pivotcert::cluster {

// A mistake made on purpose, to show that the comparison would notice it.
enum class Fault : std::uint8_t {
    none,
    swapped_functions,
    pivot_by_supernode,
    ignored_coupling,
    ignored_mix
};

struct SimulationOptions {
    // At least 2. Without a count, large instances get fewer runs than small ones.
    std::optional<std::uint64_t> runs;
    std::uint64_t seed = 0;
    Fault fault = Fault::none;

    // `size` is about the work of one run.
    [[nodiscard]] std::uint64_t runs_for(std::uint64_t size) const;
};

enum class Topic : std::uint8_t { patterns, instances, charges };
enum class Relation : std::uint8_t { equal, at_most, at_least };

// A number that is exact, or else approximate, or else the mean of runs.
struct Figure {
    double value = 0;
    std::optional<Rational> exact;
    // Half the width of a mean's confidence interval.
    double margin = 0;
};

Figure exactly(const Rational& value);
Figure figure_of(const Enclosure& value);
Figure mean_of(const Sample& sample, double scale = 1);

struct Comparison {
    Topic topic = Topic::patterns;
    std::string subject;
    std::string quantity;
    Figure observed;
    Relation relation = Relation::equal;
    Figure predicted;
    // The count of runs behind `observed`, or 0.
    std::uint64_t runs = 0;

    [[nodiscard]] bool agrees() const;
};

struct Simulation {
    std::vector<Comparison> comparisons;
    // What could not be compared, and why.
    std::vector<std::string> skipped;
    // Those that a comparison cites.
    std::vector<Guarantee> guarantees;

    void cite(const Guarantee& guarantee);
    [[nodiscard]] std::size_t disagreements() const;
};

}  // namespace pivotcert::cluster
