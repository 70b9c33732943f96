// `cluster`, with a graph from a file or from memory.
#include "bridge.hpp"

namespace pivotcert::python {
namespace {

using namespace py::literals;

api::GraphInMemory graph_in_memory(const Options& options) {
    api::GraphInMemory graph;
    options.read("names", graph.names);
    options.read("values", graph.values);
    options.read("heading", graph.heading);
    options.read("sources_of_nodes", graph.sources);
    const auto left = options.get<std::vector<std::size_t>>("left");
    const auto right = options.get<std::vector<std::size_t>>("right");
    graph.pairs.reserve(left.size());
    for (std::size_t pair = 0; pair < left.size(); ++pair) {
        graph.pairs.emplace_back(left[pair], right.at(pair));
    }
    return graph;
}

api::GraphInput graph_input(const Options& options) {
    api::GraphInput input;
    if (const auto path = options.get<std::optional<std::string>>("path")) {
        input.path = *path;
    } else if (options.get<bool>("in_memory")) {
        input.in_memory = graph_in_memory(options);
    }
    options.choose<api::GraphFormat>("format", api::graph_format_words(), input.format);
    options.choose<api::Repeated>("repeated", api::repeated_words(), input.repeated);
    options.choose<api::BothSigns>("both_signs", api::both_signs_words(), input.both_signs);
    options.read("delimiter", input.delimiter);
    options.read("header", input.header);
    options.read("columns", input.columns);
    options.read("sources", input.sources);
    options.read("two_tables", input.two_tables);
    options.read("value", input.value);
    options.read("threshold", input.threshold);
    options.read("at_most", input.at_most);
    options.read("ignore_weights", input.ignore_weights);
    options.read("weights", input.weights);
    options.read("log_odds", input.log_odds);
    options.read("unlisted", input.unlisted);
    options.read("node_files", input.node_files);
    options.read("one_per_source", input.one_per_source);
    options.read("must_link", input.must_link);
    options.read("cannot_link", input.cannot_link);
    options.read("must_link_files", input.must_link_files);
    options.read("cannot_link_files", input.cannot_link_files);
    options.read("deletion", input.deletion);
    options.read("start", input.start);
    options.read("start_file", input.start_file);
    return input;
}

py::object run_cluster(const py::dict& values, Watch& watch) {
    const Options options(values);
    api::ClusterOptions chosen{graph_input(options)};
    options.read("out", chosen.out);
    options.read("certificate", chosen.certificate);
    options.read("seed", chosen.seed);
    options.read("restarts", chosen.restarts);
    options.read("effort", chosen.effort);
    const api::Control control = options.control(watch);
    const api::ClusterResult result = without_gil([&] { return api::cluster(chosen, control); });
    if (result.contradiction) {
        const std::string message = result.text({});
        throw std::runtime_error(message.substr(0, message.find_last_not_of('\n') + 1));
    }
    const auto nodes = options.get<py::list>("nodes");
    std::vector<py::list> clusters(result.cluster_count);
    for (std::size_t node = 0; node < result.cluster_of.size(); ++node) {
        clusters[result.cluster_of[node]].append(
            chosen.graph.in_memory ? py::object(nodes[node]) : text_of(result.names[node]));
    }
    return result_class("Clustering")(**answer_fields(result), "clusters"_a = clusters,
                                      "cost"_a = fraction(result.cost),
                                      "lower_bound"_a = fraction(result.lower_bound),
                                      "start_cost"_a = fraction(result.start_cost));
}

py::tuple table_columns(const std::vector<std::vector<std::string>>& rows, const py::dict& values) {
    const api::TableColumns found = api::columns_of(rows, graph_input(Options(values)));
    return py::make_tuple(found.left, found.right, found.value, found.sources);
}

}  // namespace

void add_cluster_commands(py::module_& module) {
    module.def("cluster", run_cluster);
    module.def("columns_of", table_columns);
}

}  // namespace pivotcert::python
