// Runs a case's algorithm many times, and compares it with the formulas that are certified.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common.hpp"
#include "graph.hpp"

namespace pivotcert::api {

// A mistake made on purpose, to show that the comparisons would notice it.
enum class Fault : std::uint8_t {
    none,
    swapped_functions,
    pivot_by_supernode,
    ignored_coupling,
    ignored_mix
};
// The words for these on the command line, in the order of the enumerators.
std::vector<std::string> fault_words();

struct SimulateOptions {
    // Without a name or a text: the paper's case with these overrides, the charges of all built-in
    // cases, and, unless there is a graph, five cases with weights, couplings and a mix.
    CaseSource subject{"", std::nullopt, {}};
    // An unweighted instance. If it has no path and is not in memory, instances are drawn.
    GraphInput graph;
    // For each mean. By default 100,000, or fewer on a large instance.
    std::optional<std::uint64_t> runs;
    std::uint64_t seed = 0;
    Fault fault = Fault::none;
};

struct Figure {
    double value = 0;
    // If it is known as a rational.
    std::optional<Exact> exact;
    // Half the width of a mean's confidence interval.
    double margin = 0;
};

struct Comparison {
    // One round on a triangle or a pair; a whole instance; or a claim on charges and cliques.
    enum class Topic : std::uint8_t { pattern, instance, charge };
    enum class Relation : std::uint8_t { equal, at_most, at_least };

    std::string case_name;
    Topic topic = Topic::pattern;
    std::string subject;
    std::string quantity;
    Figure observed;
    Relation relation = Relation::equal;
    Figure predicted;
    // The count of runs behind `observed`, or 0.
    std::uint64_t runs = 0;
    bool agrees = false;
};

// The status is `unexpected` if a comparison disagrees or the constraints contradict each other,
// and otherwise `undecided` if the simulation was cut short.
struct SimulateResult : Answer {
    std::optional<GraphSummary> read;
    std::optional<Contradiction> contradiction;
    std::vector<Comparison> comparisons;
    // What could not be compared, and why.
    std::vector<std::string> skipped;
    // Of the comparisons that were made.
    bool agrees = true;
    bool timed_out = false;
    bool interrupted = false;
};

SimulateResult simulate(const SimulateOptions& options, const Control& control = {});

}  // namespace pivotcert::api
