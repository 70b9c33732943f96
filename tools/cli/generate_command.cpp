#include <fmt/format.h>

#include <filesystem>
#include <memory>
#include <nlohmann/json.hpp>

#include "base/messages.hpp"
#include "cluster/generate.hpp"
#include "cluster/write.hpp"
#include "cluster_options.hpp"
#include "commands.hpp"
#include "report/results_json.hpp"

namespace pivotcert::cli {
namespace {

struct GenerateArguments {
    std::string kind;
    InstanceOptions input;
    cluster::Planting planting{.nodes = 100, .cluster_size = 8, .noise = 0.05};
    std::optional<double> noise;
    std::string out;
    std::string truth;
    bool json = false;
};

struct Output {
    std::string role;
    // Empty for stdout.
    std::string path;
    std::string text;
};

std::vector<Output> planted_outputs(const GenerateArguments& arguments) {
    if (!arguments.input.file.empty()) {
        throw InputError("'planted' reads no graph; name the output with --out");
    }
    cluster::Planting planting = arguments.planting;
    planting.noise = arguments.noise.value_or(planting.noise);
    if ((arguments.out.empty() || arguments.out == "-") &&
        (planting.must_links > 0 || planting.cannot_links > 0)) {
        throw InputError("constraints go into files beside the graph, so they need --out");
    }
    const auto [instance, truth] = plant(planting);
    const std::string comment =
        fmt::format("Planted clusters of {} with noise {} and seed {}. They cost {}.",
                    planting.cluster_size, planting.noise, planting.seed, cost(instance, truth));
    std::vector<Output> outputs{{"graph", arguments.out, pace_text(instance, {comment})}};
    for (const auto& [role, pairs] :
         {std::pair{"must-link", &instance.must_link}, {"cannot-link", &instance.cannot_link}}) {
        if (!pairs->empty()) {
            const auto path =
                std::filesystem::path(arguments.out).replace_extension(fmt::format("{}.txt", role));
            outputs.push_back({role, path, pair_list_text(*pairs)});
        }
    }
    if (!arguments.truth.empty()) {
        outputs.push_back({"truth", arguments.truth, clustering_csv(instance, truth)});
    }
    return outputs;
}

std::vector<Output> reduction_outputs(const GenerateArguments& arguments) {
    if (arguments.input.file.empty()) {
        throw InputError("'vertex-cover' needs the file of a graph");
    }
    if (!arguments.truth.empty() || arguments.noise || arguments.planting.must_links > 0 ||
        arguments.planting.cannot_links > 0) {
        throw InputError("--truth, --noise, --must-links and --cannot-links are for 'planted'");
    }
    const cluster::Reading reading = arguments.input.read();
    const cluster::Instance reduced = vertex_cover_reduction(reading.instance);
    const std::int64_t n = reading.instance.size();
    std::vector<std::string> comments{
        "The reduction from Vertex Cover. Cluster it with --deletion.",
        fmt::format("If the least cover has v vertices, the optimum lies in [{0}v, {0}v + {1}].",
                    n * n * n, n * (n - 1) / 2)};
    for (const std::string& note : reading.notes) {
        comments.push_back("Note: " + one_line(note));
    }
    for (cluster::Node vertex = 0; vertex < n; ++vertex) {
        comments.push_back(fmt::format("Node {} is the vertex {}", vertex + 1,
                                       one_line(reading.instance.names[vertex])));
    }
    return {{"graph", arguments.out, pace_text(reduced, comments)}};
}

Exit run_generate(const GenerateArguments& arguments) {
    if (arguments.json && arguments.out.empty()) {
        throw InputError("--json lists the files written, so it needs --out");
    }
    const std::vector<Output> outputs =
        arguments.kind == "planted" ? planted_outputs(arguments) : reduction_outputs(arguments);
    for (const Output& output : outputs) {
        arguments.input.check_output(output.path);
        if (std::ranges::count(outputs, output.path, &Output::path) > 1) {
            throw InputError(output.path, 0, "two outputs have this name");
        }
    }
    nlohmann::ordered_json files;
    report::Rows rows;
    for (const Output& output : outputs) {
        if (output.path.empty()) {
            print(output.text);
        } else {
            write_output(output.path, "", output.text);
            files[output.role] = output.path;
            rows.push_back({output.role, one_line(output.path)});
        }
    }
    if (!arguments.out.empty()) {
        print(arguments.json ? report::json_text({{"files", files}}) : report::table(rows));
    }
    return Exit::expected;
}

}  // namespace

Command generate_command() {
    const auto arguments = std::make_shared<GenerateArguments>();
    cluster::Planting& planting = arguments->planting;
    return {"generate", "Write a planted instance, or the reduction from Vertex Cover",
            "pivotcert generate planted --nodes 1000 --must-links 20 --cannot-links 50 --out "
            "planted.gr\n"
            "pivotcert generate vertex-cover graph.gr --out reduced.gr",
            arguments->input.reading_after(
                {{"kind", &arguments->kind, "What to write", true, {"planted", "vertex-cover"}},
                 {"file", &arguments->input.file, "For vertex-cover: the graph to reduce"},
                 {"--out,-o", &arguments->out,
                  "Write the graph here, in PACE format, instead of to stdout"},
                 {"--nodes", &planting.nodes, "How many nodes to plant"},
                 {"--cluster-size", &planting.cluster_size, "The nodes in each planted cluster"},
                 {"--noise", &arguments->noise,
                  "The share of inner pairs that are minus (0.05); as many stray pairs are plus"},
                 {"--must-links", &planting.must_links,
                  "How many to write to NAME.must-link.txt, beside the graph"},
                 {"--cannot-links", &planting.cannot_links,
                  "How many to write to NAME.cannot-link.txt"},
                 {"--truth", &arguments->truth, "Write the planted clustering here, as CSV"},
                 {"--seed", &planting.seed, "The same seed gives the same instance"},
                 {"--json", &arguments->json, "Print one JSON object and nothing else"}}),
            [arguments] { return run_generate(*arguments); }};
}

}  // namespace pivotcert::cli
