// `cluster`: a clustering of a graph, with a proved lower bound.
#include <memory>
#include <pivotcert/cluster.hpp>

#include "commands.hpp"
#include "console.hpp"
#include "graph_options.hpp"
#include "interrupts.hpp"

namespace pivotcert::cli {
namespace {

struct ClusterArguments : Console {
    api::ClusterOptions options;
    GraphArguments graph;
    std::string relaxation = "metric";
    std::optional<double> effort;

    Exit run() {
        options.graph = graph.input();
        options.relaxation = relaxation == "metric" ? api::ClusterRelaxation::metric
                                                    : api::ClusterRelaxation::sherali_adams;
        options.effort = effort.value_or(options.effort);
        keep_result_on_interrupt();
        return show(api::cluster(options, control), {options.out, options.certificate});
    }
};

}  // namespace

Command cluster_command() {
    const auto own = std::make_shared<ClusterArguments>();
    api::ClusterOptions& options = own->options;
    return {
        "cluster", "Cluster a graph under constraints, with a proved lower bound",
        "pivotcert cluster graph.gr\n"
        "pivotcert cluster matches.csv --must-link same.csv --cannot-link different.csv --out "
        "clusters.csv\n"
        "pivotcert cluster scores.csv --columns id_l,id_r,score --weights --certificate proof.txt",
        own->with_case(
            options.rounding,
            own->graph.with_all(
                {{"file", &own->graph.file,
                  "An edge list or CSV, PACE, Matrix Market, METIS or GML", true},
                 {"--out,-o", &options.out,
                  "Write the clustering here: JSON if it ends in .json, else CSV"},
                 {"--certificate", &options.certificate,
                  "Write the instance, the clustering and the bound's proof here, for "
                  "pivotcert-check"},
                 {"--seed", &options.seed, "Seeds --raw and the searches"},
                 {"--restarts", &options.restarts,
                  "Annealing runs; by default they go on while they gain"},
                 {"--effort", &own->effort,
                  "Multiplies the work spent on proving optimality; the default is 1"},
                 {"--case", &options.rounding.name, "The case whose rounding functions to use"},
                 {"--relaxation",
                  &own->relaxation,
                  "The program to round",
                  false,
                  {"metric", "sherali-adams"}},
                 {"--raw", &options.raw, "Run the randomised pivot algorithm and nothing else"}})),
        [own] { return own->run(); }};
}

}  // namespace pivotcert::cli
