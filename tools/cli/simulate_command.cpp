#include <memory>
#include <pivotcert/simulate.hpp>

#include "commands.hpp"
#include "console.hpp"
#include "graph_options.hpp"
#include "interrupts.hpp"

namespace pivotcert::cli {
namespace {

struct SimulateArguments : Console {
    api::SimulateOptions options;
    GraphArguments graph;
    std::string fault = "none";
};

Exit run_simulate(const SimulateArguments& arguments) {
    api::SimulateOptions options = arguments.options;
    options.graph = arguments.graph.input();
    options.fault =
        choice_of<api::Fault>(arguments.fault, api::fault_words()).value_or(api::Fault::none);
    keep_result_on_interrupt();
    return arguments.show(api::simulate(options, arguments.control));
}

}  // namespace

Command simulate_command() {
    const auto arguments = std::make_shared<SimulateArguments>();
    api::SimulateOptions& options = arguments->options;
    return {
        "simulate", "Check the running algorithm against the certified formulas",
        "pivotcert simulate\npivotcert simulate graph.gr --runs 10000 --seed 1\n"
        "pivotcert simulate --case cluster-lp --fault ignore-mix",
        arguments->with_case(
            options.subject,
            arguments->graph.with_constraints(
                {{"file", &arguments->graph.file,
                  "An instance to use instead of the built-in suite"},
                 {"--case", &options.subject.name,
                  "The case to check, instead of the paper's and five others"},
                 {"--runs", &options.runs,
                  "Runs for each mean: 100000, or fewer on a large instance"},
                 {"--seed", &options.seed, "Seeds the runs and the suite's random instances"},
                 {"--fault", &arguments->fault, "Break the rounding on purpose, to see it caught",
                  false, api::fault_words()}})),
        [arguments] { return run_simulate(*arguments); }};
}

}  // namespace pivotcert::cli
