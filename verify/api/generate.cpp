#include "api/pivotcert/generate.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "api/graph.hpp"
#include "api/support.hpp"
#include "base/file_output.hpp"
#include "base/messages.hpp"
#include "cluster/generate.hpp"
#include "cluster/write.hpp"
#include "report/results_json.hpp"

namespace pivotcert::api {
namespace {

// Before any work: the files that will be written. The graph is first, and may have no path.
std::vector<GeneratedFile> planned_files(const GenerateOptions& options) {
    const bool has_graph = !options.graph.path.empty() || options.graph.in_memory;
    const bool has_constraints = options.must_links > 0 || options.cannot_links > 0;
    if (options.kind == Generated::planted && has_graph) {
        throw InputError("'planted' reads no graph; name the output with --out");
    }
    if (options.kind == Generated::vertex_cover && !has_graph) {
        throw InputError("'vertex-cover' needs the file of a graph");
    }
    if (has_graph && (!options.truth.empty() || options.noise || has_constraints)) {
        throw InputError("--truth, --noise, --must-links and --cannot-links are for 'planted'");
    }
    if (has_constraints && (options.out.empty() || options.out == "-")) {
        throw InputError("constraints go into files beside the graph, so they need --out");
    }
    if (options.out.empty() && options.truth == "-") {
        throw InputError("the graph goes to standard output; name a file for it or for the truth");
    }
    std::vector<GeneratedFile> files{{"graph", options.out}};
    for (const auto& [role, count] :
         {std::pair{"must-link", options.must_links}, {"cannot-link", options.cannot_links}}) {
        if (count > 0) {
            files.push_back({role, std::filesystem::path(options.out)
                                       .replace_extension(fmt::format("{}.txt", role))});
        }
    }
    if (!options.truth.empty()) {
        files.push_back({"truth", options.truth});
    }
    for (const GeneratedFile& file : files) {
        check_output(file.path, options.graph);
        if (std::ranges::count(files, file.path, &GeneratedFile::path) > 1) {
            throw InputError(file.path, 0, "two outputs have this name");
        }
    }
    return files;
}

// In the order of the planned files.
std::vector<std::string> planted_texts(const GenerateOptions& options,
                                       cluster::DeadlineWatch& watch) {
    constexpr double usual_noise = 0.05;
    const cluster::Planting planting{
        options.nodes,      options.cluster_size, options.noise.value_or(usual_noise),
        options.must_links, options.cannot_links, options.seed};
    const auto [instance, truth, cost] = plant(planting, watch);
    const std::string comment =
        fmt::format("Planted clusters of {} with noise {} and seed {}. They cost {}.",
                    planting.cluster_size, planting.noise, planting.seed, cost);
    std::vector<std::string> texts;
    texts.push_back(pace_text(instance, {comment}, watch));
    for (const auto* pairs : {&instance.must_link, &instance.cannot_link}) {
        if (!pairs->empty()) {
            append_pairs(texts.emplace_back(), *pairs, watch);
        }
    }
    if (!options.truth.empty()) {
        texts.push_back(clustering_csv(instance, truth));
    }
    return texts;
}

std::vector<std::string> reduction_texts(const cluster::Reading& reading,
                                         cluster::DeadlineWatch& watch) {
    const cluster::Instance reduced = vertex_cover_reduction(reading.instance, watch);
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
    std::vector<std::string> texts;
    texts.push_back(pace_text(reduced, comments, watch));
    return texts;
}

}  // namespace

GenerateResult generate(const GenerateOptions& options, const Control& control) {
    const Deadline deadline = deadline_of(control);
    const std::vector<GeneratedFile> planned = planned_files(options);
    GenerateResult result;
    std::vector<std::string> texts;
    try {
        cluster::DeadlineWatch watch(deadline, "generating the instance");
        texts = options.kind == Generated::planted
                    ? planted_texts(options, watch)
                    : reduction_texts(read_graph(options.graph, deadline), watch);
    } catch (const cluster::OutOfTime& late) {
        result.status = Status::undecided;
        result.notes.push_back(std::string(late.what()) + "; nothing was written");
    }
    throw_if_stopped(deadline);
    const auto unwritten = std::make_shared<std::string>();
    report::Rows rows;
    for (std::size_t i = 0; i < texts.size(); ++i) {
        if (planned[i].path.empty()) {
            *unwritten = std::move(texts[i]);
        } else {
            write_file(planned[i].path, texts[i]);
            result.files.push_back(planned[i]);
            rows.push_back({planned[i].role, one_line(planned[i].path)});
        }
    }
    result.text = [unwritten, rows](const Style& style) {
        return unwritten->empty() ? report::table(rows, terminal_of(style)) : *unwritten;
    };
    result.json = [files = result.files, timed_out = texts.empty()] {
        auto paths = nlohmann::ordered_json::object();
        for (const GeneratedFile& file : files) {
            paths[file.role] = file.path;
        }
        return report::json_text({{"files", paths}, {"timed_out", timed_out}});
    };
    return result;
}

}  // namespace pivotcert::api
