#include "api/graph.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "api/support.hpp"
#include "base/file_output.hpp"
#include "base/messages.hpp"
#include "cluster/read/table.hpp"
#include "cluster/read/text.hpp"
#include "cluster/supernodes.hpp"
#include "report/results_json.hpp"

namespace pivotcert::api {
namespace {

// The public enumerations repeat those of the readers.
template <typename To, typename From>
constexpr std::optional<To> same_choice(std::optional<From> choice) {
    return choice ? std::optional(static_cast<To>(*choice)) : std::nullopt;
}
static_assert(static_cast<cluster::Format>(GraphFormat::cplib) == cluster::Format::cplib);
static_assert(static_cast<cluster::BothSigns>(BothSigns::last) == cluster::BothSigns::last);
static_assert(static_cast<cluster::Repeated>(Repeated::last) == cluster::Repeated::last);

std::optional<cluster::Decimal> decimal_option(const std::string& text, const std::string& option) {
    const std::optional<cluster::Decimal> number = cluster::decimal_in(text);
    if (!text.empty() && (!number || number->infinite)) {
        throw InputError(option + " takes a number such as 0.25, not " + in_quotes(text));
    }
    return number;
}

std::vector<std::string> files_of(const GraphInput& input) {
    std::vector<std::string> files{input.path, input.start_file};
    for (const auto* more : {&input.node_files, &input.must_link_files, &input.cannot_link_files,
                             &input.constraint_files}) {
        files.insert(files.end(), more->begin(), more->end());
    }
    return files;
}

void check_combination(const GraphInput& input, const cluster::ReadOptions& options) {
    const auto& cut = options.threshold ? options.threshold : options.at_most;
    const auto cut_odds = cut ? log_odds(*cut) : cluster::Decimal{};
    const bool lays_out_file = input.format || input.delimiter || input.header ||
                               input.two_tables || !input.ignored_lines.empty();
    const std::initializer_list<std::pair<bool, const char*>> faults{
        {options.threshold && options.at_most,
         "--threshold and --at-most point opposite ways; pass one"},
        {cut && options.ignore_weights,
         "a threshold reads the weights and --ignore-weights does not; pass one"},
        {options.weights && options.ignore_weights,
         "--weights, --log-odds and --format cplib read the weights, and --ignore-weights does "
         "not; pass one"},
        {options.weights && input.both_signs != BothSigns::refuse,
         "--both-signs is for signs; with weights, pass --repeated"},
        {!options.weights && options.repeated,
         "--repeated is for --weights; without them, pass --both-signs"},
        {options.log_odds && (!cut_odds || cut_odds->infinite),
         "with --log-odds, a threshold is a probability: it must lie strictly between 0 and 1"},
        {options.unlisted && options.unlisted->negative,
         "--unlisted is the cost of joining a pair, so it is 0 or more"},
        {options.two_tables && !options.sources.empty(),
         "--two-tables is for a file without the columns that --sources names; pass one"},
        {!input.node_sources.empty() && input.node_files.empty(),
         "--node-sources names a column of the file that --nodes gives; pass that too"},
        {std::ranges::count(files_of(input), "-") > 1, "only one file can be standard input"},
        {input.start && !input.start_file.empty(),
         "give the start as a file or as labels, not both"},
        {input.in_memory && lays_out_file,
         "the options for a file's format and layout do not apply to a graph in memory"}};
    for (const auto& [applies, message] : faults) {
        if (applies) {
            throw InputError(message);
        }
    }
}

cluster::ReadOptions read_options_of(const GraphInput& input, const Deadline& deadline) {
    cluster::ReadOptions options{
        .format = same_choice<cluster::Format>(input.format),
        .delimiter = input.delimiter,
        .header = input.header,
        .ignored_lines = input.ignored_lines,
        .columns = input.columns,
        .sources = input.sources,
        .two_tables = input.two_tables,
        .value = input.value,
        .threshold = decimal_option(input.threshold, "--threshold"),
        .at_most = decimal_option(input.at_most, "--at-most"),
        .ignore_weights = input.ignore_weights,
        .both_signs = static_cast<cluster::BothSigns>(input.both_signs),
        .weights = input.weights || input.log_odds || input.format == GraphFormat::cplib,
        .log_odds = input.log_odds,
        .unlisted = decimal_option(input.unlisted, "--unlisted"),
        .repeated = same_choice<cluster::Repeated>(input.repeated),
        .node_sources = input.node_sources,
        .one_per_source = input.one_per_source,
        .constraint_columns = input.constraint_columns,
        .deadline = deadline};
    check_combination(input, options);
    return options;
}

// Why the ends of the chain may not share a cluster, unless a cannot-link says so.
const char* reason_apart(const cluster::Instance& instance, cluster::Pair ends) {
    return std::ranges::count(instance.cannot_link, ends) > 0 ? ""
           : !instance.sources.empty() && instance.sources[ends.low] == instance.sources[ends.high]
               ? " (of one source, under --one-per-source)"
               : " (a minus pair, under --deletion)";
}

}  // namespace

std::vector<std::string> graph_format_words() {
    return {"pace", "mtx", "metis", "gml", "table", "matrix", "adjlist", "lgl", "cplib"};
}
std::vector<std::string> both_signs_words() { return {"refuse", "plus", "minus", "first", "last"}; }
std::vector<std::string> repeated_words() { return {"sum", "mean", "first", "last"}; }

cluster::Reading read_graph(const GraphInput& input, const Deadline& deadline) {
    cluster::ReadOptions options = read_options_of(input, extended(deadline, 1));
    const auto text_of = [&](const std::string& path) {
        return cluster::NamedText{path, cluster::read_graph_text(path, options.deadline)};
    };
    std::ranges::transform(input.node_files, std::back_inserter(options.node_lists), text_of);
    const std::optional<GraphInMemory>& held = input.in_memory;
    cluster::Reading reading =
        held ? read_instance({held->names, held->pairs, held->values, held->sources, held->heading},
                             options)
             : read_instance(text_of(input.path).text, input.path, options);
    using enum cluster::ConstraintKind;
    for (const auto& [files, kind] : {std::pair{&input.must_link_files, must_link},
                                      {&input.cannot_link_files, cannot_link},
                                      {&input.constraint_files, labelled}}) {
        for (const std::string& file : *files) {
            add_constraints(text_of(file), kind, options, reading);
        }
    }
    add_constraints(input.must_link, must_link, reading);
    add_constraints(input.cannot_link, cannot_link, reading);
    reading.instance.deletion = input.deletion;
    if (input.start) {
        add_start(*input.start, reading);
    } else if (!input.start_file.empty()) {
        add_start(text_of(input.start_file), options.deadline, reading);
    }
    return reading;
}

TableColumns columns_of(const std::vector<std::vector<std::string>>& first_rows,
                        const GraphInput& input) {
    std::string text;
    for (const std::vector<std::string>& row : first_rows) {
        for (std::string cell : row) {
            // What a cell holds beyond its kind does not matter here.
            std::erase(cell, '"');
            text += fmt::format("\"{}\",", cell.empty() && !text.empty() ? "NA" : one_line(cell));
        }
        text += '\n';
    }
    cluster::ReadOptions options = read_options_of(input, {});
    options.delimiter = ',';
    options.header = true;
    cluster::Source source("the table");
    const cluster::Columns found =
        cluster::Table(cluster::Rows(text, options, source), options, nullptr, source).columns;
    const auto& sources = found.sources;
    return {found.nodes[0], found.nodes[1], found.value,
            sources ? std::optional(std::pair((*sources)[0], (*sources)[1])) : std::nullopt};
}

void check_output(const std::string& path, const GraphInput& input) {
    namespace fs = std::filesystem;
    if (path.empty() || path == "-") {
        return;
    }
    std::error_code error;
    for (const std::string& file : files_of(input)) {
        if (fs::is_regular_file(path, error) &&
            fs::equivalent(path, file == "-" ? "/dev/stdin" : file, error)) {
            throw InputError(path, 0, "this is an input; name another file for the output");
        }
    }
    if (const fs::path folder = fs::path(path).parent_path();
        !folder.empty() && !fs::is_directory(folder, error)) {
        throw InputError(path, 0, "cannot write: its folder does not exist");
    }
    check_writable(path);
}

GraphSummary summary_of(const cluster::Reading& reading) {
    const cluster::Instance& instance = reading.instance;
    const auto count_of = [&](auto test) {
        return static_cast<std::size_t>(std::ranges::count_if(instance.weights, test));
    };

    return {
        .format = static_cast<GraphFormat>(reading.format),
        .nodes = instance.size(),
        .weighted = !instance.is_unweighted(),
        .plus_pairs = instance.pairs.size() - count_of([](cluster::Weight w) { return w <= 0; }),
        .minus_pairs = count_of([](cluster::Weight w) { return w < 0; }),
        .unlisted = exact(cluster::as_rational(instance.unlisted) /
                          cluster::as_rational(instance.denominator)),
        .must_links = instance.must_link.size(),
        .cannot_links = instance.cannot_link.size(),
        .deletion = instance.deletion,
        .one_per_source = !instance.sources.empty(),
        .notes = reading.notes};
}

report::Rows summary_rows(const GraphSummary& summary) {
    using cluster::counted;
    const std::string_view format = name_of(static_cast<cluster::Format>(summary.format));
    report::Rows rows{
        {"read",
         summary.weighted
             ? fmt::format("{}, {} of positive weight and {} of negative weight ({}); "
                           "joining an unlisted pair costs {}",
                           counted(summary.nodes, "node"), counted(summary.plus_pairs, "pair"),
                           summary.minus_pairs, format, summary.unlisted.approximation)
             : fmt::format("{} and {} ({}); all other pairs are minus",
                           counted(summary.nodes, "node"), counted(summary.plus_pairs, "plus pair"),
                           format)}};
    if (summary.deletion || summary.one_per_source ||
        summary.must_links + summary.cannot_links > 0) {
        rows.push_back(
            {"constraints",
             fmt::format(
                 "{}, {}{}{}", counted(summary.must_links, "must-link"),
                 counted(summary.cannot_links, "cannot-link"),
                 summary.one_per_source ? ", at most one node of a source in a cluster" : "",
                 summary.deletion ? ", and no minus pair may be joined" : "")});
    }
    for (const std::string& note : summary.notes) {
        rows.push_back({"note", one_line(note)});
    }
    return rows;
}

nlohmann::ordered_json summary_json(const GraphSummary& summary) {
    return {{"format", graph_format_words().at(static_cast<std::size_t>(summary.format))},
            {"nodes", summary.nodes},
            {"weighted", summary.weighted},
            {"plus_pairs", summary.plus_pairs},
            {"minus_pairs", summary.minus_pairs},
            {"unlisted", summary.unlisted.fraction},
            {"must_links", summary.must_links},
            {"cannot_links", summary.cannot_links},
            {"deletion", summary.deletion},
            {"one_per_source", summary.one_per_source},
            {"notes", summary.notes}};
}

std::optional<Contradiction> answer_contradiction(const cluster::Instance& instance,
                                                  Answer& answer) {
    const auto chain = find_contradiction(instance);
    if (!chain) {
        return std::nullopt;
    }
    std::vector<std::string> names;
    std::vector<std::string> shown;
    for (const cluster::Node node : *chain) {
        names.push_back(instance.names[node]);
        shown.push_back(shown_name(names.back()));
    }
    const report::Rows rows{
        {"cannot-link", fmt::format("{}, {}{}", shown.front(), shown.back(),
                                    reason_apart(instance, {chain->front(), chain->back()}))},
        {"must-link chain", shown.size() == 1 ? "none needed: a node is always with itself"
                                              : fmt::format("{}", fmt::join(shown, " = "))}};
    answer.status = Status::unexpected;
    answer.text = [rows](const Style& style) {
        return "The constraints contradict each other.\n" + report::table(rows, terminal_of(style));
    };
    answer.json = [names] {
        return report::json_text({{"satisfiable", false},
                                  {"cannot_link", std::vector{names.front(), names.back()}},
                                  {"must_link_chain", names}});
    };
    return Contradiction{names};
}

std::string shown_name(const std::string& name) {
    const std::string line = one_line(name);
    return line.find(',') == std::string::npos ? line : '"' + line + '"';
}

report::Rows guarantee_rows(const cluster::Guarantee& guarantee, const std::string& case_name) {
    report::Rows rows{{"theorem", fmt::format("{} of {}, certified in this run: ratio {} on {}",
                                              in_quotes(guarantee.id), one_line(case_name),
                                              one_line(guarantee.theorem.ratio_text),
                                              guarantee.theorem.relaxation.to_string())}};
    for (const cluster::Assumption& assumption : guarantee.assumptions) {
        rows.push_back({"assumed", one_line(assumption.id + ": " + assumption.text)});
    }
    return rows;
}

nlohmann::ordered_json guarantee_json(const cluster::Guarantee& guarantee) {
    auto assumed = nlohmann::ordered_json::array();
    for (const cluster::Assumption& assumption : guarantee.assumptions) {
        assumed.push_back({{"id", assumption.id}, {"text", assumption.text}});
    }
    return {{"theorem", guarantee.id},
            {"ratio", guarantee.theorem.ratio.to_string()},
            {"assumed", assumed}};
}

}  // namespace pivotcert::api
