#include "cluster_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "base/messages.hpp"
#include "cluster/read/text.hpp"
#include "report/results_json.hpp"

namespace pivotcert::cli {
namespace {

using cluster::counted;

// In the order of cluster::Format.
std::vector<std::string> graph_formats() {
    return {"pace", "mtx", "metis", "gml", "table", "matrix", "adjlist", "lgl"};
}
// In the order of cluster::BothSigns.
std::vector<std::string> both_signs_names() { return {"refuse", "plus", "minus", "first", "last"}; }

char delimiter_named(const std::string& name) {
    if (name == "tab" || name == "\\t") {
        return '\t';
    }
    if (name == "space") {
        return ' ';
    }
    if (name.size() != 1 || name == "\"" || name == "\n" ||
        static_cast<unsigned char>(name[0]) > 0x7F) {
        throw InputError("--delimiter takes one character, 'tab' or 'space', not " +
                         in_quotes(name));
    }
    return name[0];
}

std::vector<std::string> column_names(std::string_view list) {
    std::vector<std::string> names;
    while (!list.empty()) {
        const std::string_view name = list.substr(0, list.find(','));
        names.emplace_back(cluster::trimmed(name));
        list.remove_prefix(std::min(name.size() + 1, list.size()));
    }
    return names;
}

// Unlike other numbers among the options, these may be negative.
std::optional<double> threshold_in(const std::string& text, const std::string& option) {
    const std::optional<double> number = cluster::sign_or_number(text);
    if (!text.empty() && (!number || text.find_first_of("0123456789") == std::string::npos)) {
        throw InputError(option + " takes a number, not " + in_quotes(text));
    }
    return number;
}

cluster::ReadOptions read_options(const InstanceOptions& given) {
    cluster::ReadOptions options{.columns = column_names(given.columns),
                                 .sources = column_names(given.sources),
                                 .value = given.value,
                                 .threshold = threshold_in(given.threshold, "--threshold"),
                                 .at_most = threshold_in(given.at_most, "--at-most"),
                                 .ignore_weights = given.ignore_weights,
                                 .constraint_columns = column_names(given.constraint_columns)};
    if (options.threshold && options.at_most) {
        throw InputError("--threshold and --at-most point opposite ways; pass one");
    }
    if ((options.threshold || options.at_most) && given.ignore_weights) {
        throw InputError("a threshold reads the weights and --ignore-weights does not; pass one");
    }
    if (const auto names = both_signs_names(); !given.both_signs.empty()) {
        options.both_signs = static_cast<cluster::BothSigns>(
            std::ranges::find(names, given.both_signs) - names.begin());
    }
    if (const auto names = graph_formats(); !given.format.empty()) {
        options.format =
            static_cast<cluster::Format>(std::ranges::find(names, given.format) - names.begin());
    }
    if (!given.delimiter.empty()) {
        options.delimiter = delimiter_named(given.delimiter);
    }
    if (!given.header.empty()) {
        options.header = given.header == "yes";
    }
    return options;
}

void add_constraints(const std::vector<std::string>& files, cluster::ConstraintKind kind,
                     const cluster::ReadOptions& options, cluster::Reading& reading) {
    cluster::Instance& instance = reading.instance;
    for (const std::string& file : files) {
        const cluster::Constraints found =
            read_constraints(cluster::read_graph_text(file), file, instance, kind, options);
        std::ranges::copy(found.must_link, std::back_inserter(instance.must_link));
        std::ranges::copy(found.cannot_link, std::back_inserter(instance.cannot_link));
        for (const std::string& note : found.notes) {
            reading.notes.push_back(fmt::format("{}: {}", file, note));
        }
    }
    sort_without_repeats(instance.must_link);
    sort_without_repeats(instance.cannot_link);
}

}  // namespace

std::vector<Option> InstanceOptions::reading_after(std::vector<Option> own) {
    own.insert(
        own.end(),
        {{"--format", &format, "The graph's format, if it is not detected", false, graph_formats()},
         {"--columns", &columns, "A table's NODE,NODE[,SIGN] columns, by name or by number from 1"},
         {"--sources", &sources, "Two columns that say which data set each node's id is from"},
         {"--value", &value, "The column or attribute that holds the signs"},
         {"--delimiter", &delimiter, "What separates a table's fields: a character, tab or space"},
         {"--header",
          &header,
          "Whether a table has a header, if it is not detected",
          false,
          {"yes", "no"}},
         {"--threshold", &threshold, "A pair is plus if its value is at least this"},
         {"--at-most", &at_most, "A pair is plus if its value, a distance, is at most this"},
         {"--both-signs", &both_signs, "Which sign counts if a pair is listed with both", false,
          both_signs_names()},
         {"--ignore-weights", &ignore_weights, "Every listed pair is plus, whatever its value"}});
    return own;
}

std::vector<Option> InstanceOptions::after(std::vector<Option> own) {
    own.insert(own.end(),
               {{"--must-link", &must_link, "A file of pairs that must share a cluster"},
                {"--cannot-link", &cannot_link, "A file of pairs that must not"},
                {"--constraints", &labelled, "A file of pairs, each labelled as one or the other"},
                {"--constraint-columns", &constraint_columns,
                 "The NODE,NODE[,LABEL] columns of those files"},
                {"--deletion", &deletion, "Make every minus pair a cannot-link"}});
    return reading_after(std::move(own));
}

cluster::Reading InstanceOptions::read() const {
    const cluster::ReadOptions options = read_options(*this);
    cluster::Reading reading = read_instance(cluster::read_graph_text(file), file, options);
    add_constraints(must_link, cluster::ConstraintKind::must_link, options, reading);
    add_constraints(cannot_link, cluster::ConstraintKind::cannot_link, options, reading);
    add_constraints(labelled, cluster::ConstraintKind::labelled, options, reading);
    reading.instance.deletion = deletion;
    return reading;
}

void InstanceOptions::check_output(const std::string& path) const {
    namespace fs = std::filesystem;
    std::error_code error;
    for (const std::vector<std::string>& inputs : {{file}, must_link, cannot_link, labelled}) {
        for (const std::string& input : inputs) {
            if (fs::is_regular_file(path, error) && fs::equivalent(path, input, error)) {
                throw InputError(path, 0, "this is an input; name another file for the output");
            }
        }
    }
    if (const fs::path folder = fs::path(path).parent_path();
        !folder.empty() && !fs::is_directory(folder, error)) {
        throw InputError(path, 0, "cannot write: its folder does not exist");
    }
}

cluster::TimeLimit time_limit(const CaseOptions& options) {
    // An LP can take hours, and a result with a weaker bound is better than none.
    constexpr double usual_seconds = 600;
    return cluster::TimeLimit(options.timeout.value_or(usual_seconds),
                              options.start().effort.deadline);
}

std::string shown_name(const std::string& name) {
    const std::string line = one_line(name);
    return line.find(',') == std::string::npos ? line : '"' + line + '"';
}

bool report_contradiction(const cluster::Instance& instance, bool as_json) {
    const auto chain = find_contradiction(instance);
    if (!chain) {
        return false;
    }
    std::vector<std::string> names;
    for (const cluster::Node node : *chain) {
        names.push_back(as_json ? instance.names[node] : shown_name(instance.names[node]));
    }
    if (as_json) {
        print(report::json_text({{"satisfiable", false},
                                 {"cannot_link", std::vector{names.front(), names.back()}},
                                 {"must_link_chain", names}}));
        return true;
    }
    const bool listed =
        std::ranges::count(instance.cannot_link, cluster::Pair(chain->front(), chain->back())) > 0;
    print(
        "The constraints contradict each other.\n" +
        report::table(
            {{"cannot-link", fmt::format("{}, {}{}", names.front(), names.back(),
                                         listed ? "" : " (a minus pair, under --deletion)")},
             {"must-link chain", names.size() == 1 ? "none needed: a node is always with itself"
                                                   : fmt::format("{}", fmt::join(names, " = "))}}));
    return true;
}

report::Rows reading_rows(const cluster::Reading& reading) {
    const cluster::Instance& instance = reading.instance;
    report::Rows rows{
        {"read",
         fmt::format("{} and {} ({}); all other pairs are minus", counted(instance.size(), "node"),
                     counted(instance.pairs.size(), "plus pair"), name_of(reading.format))}};
    if (instance.deletion || !instance.must_link.empty() || !instance.cannot_link.empty()) {
        rows.push_back({"constraints",
                        fmt::format("{}, {}{}", counted(instance.must_link.size(), "must-link"),
                                    counted(instance.cannot_link.size(), "cannot-link"),
                                    instance.deletion ? ", and no minus pair may be joined" : "")});
    }
    for (const std::string& note : reading.notes) {
        rows.push_back({"note", one_line(note)});
    }
    return rows;
}

nlohmann::ordered_json reading_json(const cluster::Reading& reading) {
    const cluster::Instance& instance = reading.instance;
    return {{"format", graph_formats().at(static_cast<std::size_t>(reading.format))},
            {"nodes", instance.size()},
            {"plus_pairs", instance.pairs.size()},
            {"must_links", instance.must_link.size()},
            {"cannot_links", instance.cannot_link.size()},
            {"deletion", instance.deletion},
            {"notes", reading.notes}};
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

}  // namespace pivotcert::cli
