#include <memory>
#include <pivotcert/generate.hpp>
#include <stdexcept>

#include "commands.hpp"
#include "console.hpp"
#include "graph_options.hpp"

namespace pivotcert::cli {
namespace {

struct GenerateArguments : Console {
    api::GenerateOptions options;
    std::string kind;
    GraphArguments graph;
};

Exit run_generate(const GenerateArguments& arguments) {
    api::GenerateOptions options = arguments.options;
    if (arguments.json && options.out.empty()) {
        throw std::runtime_error("--json lists the files written, so it needs --out");
    }
    options.kind =
        arguments.kind == "planted" ? api::Generated::planted : api::Generated::vertex_cover;
    options.graph = arguments.graph.input();
    return arguments.show(api::generate(options, arguments.control), {options.out, options.truth});
}

}  // namespace

Command generate_command() {
    const auto arguments = std::make_shared<GenerateArguments>();
    api::GenerateOptions& options = arguments->options;
    return {
        "generate", "Write a planted instance, or the reduction from Vertex Cover",
        "pivotcert generate planted --nodes 1000 --must-links 20 --cannot-links 50 --out "
        "planted.gr\n"
        "pivotcert generate vertex-cover graph.gr --out reduced.gr",
        arguments->with_control(arguments->graph.with_file(
            {{"kind", &arguments->kind, "What to write", true, {"planted", "vertex-cover"}},
             {"file", &arguments->graph.file, "For vertex-cover: the graph to reduce"},
             {"--out,-o", &options.out,
              "Write the graph here, in PACE format, instead of to stdout"},
             {"--nodes", &options.nodes, "How many nodes to plant"},
             {"--cluster-size", &options.cluster_size, "The nodes in each planted cluster"},
             {"--noise", &options.noise,
              "The share of inner pairs that are minus (0.05); as many stray pairs are plus"},
             {"--must-links", &options.must_links,
              "How many to write to NAME.must-link.txt, beside the graph"},
             {"--cannot-links", &options.cannot_links, "How many to write to NAME.cannot-link.txt"},
             {"--truth", &options.truth, "Write the planted clustering here, as CSV"},
             {"--seed", &options.seed, "The same seed gives the same instance"}})),
        [arguments] { return run_generate(*arguments); }};
}

}  // namespace pivotcert::cli
