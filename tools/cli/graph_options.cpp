#include "graph_options.hpp"

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace pivotcert::cli {
namespace {

std::optional<char> delimiter_named(const std::string& name) {
    if (name == "tab" || name == "\\t") {
        return '\t';
    }
    if (name == "space") {
        return ' ';
    }
    if (name.size() > 1 || name == "\"" || name == "\n" ||
        static_cast<unsigned char>(name[0]) > 0x7F) {
        throw std::runtime_error("--delimiter takes one character, 'tab' or 'space'");
    }
    return name.empty() ? std::nullopt : std::optional(name[0]);
}

std::vector<std::string> column_names(std::string_view list) {
    std::vector<std::string> names;
    while (!list.empty()) {
        std::string_view name = list.substr(0, list.find(','));
        list.remove_prefix(std::min(name.size() + 1, list.size()));
        name.remove_prefix(std::min(name.find_first_not_of(" \t"), name.size()));
        names.emplace_back(name.substr(0, name.find_last_not_of(" \t") + 1));
    }
    return names;
}

std::uint64_t line_number(const std::string& text) {
    std::uint64_t line = 0;
    const char* const end = text.data() + text.size();
    if (std::from_chars(text.data(), end, line).ptr != end || line == 0) {
        throw std::runtime_error("--ignore-line takes the number of a line, from 1");
    }
    return line;
}

}  // namespace

std::vector<Option> GraphArguments::with_file(std::vector<Option> own) {
    own.insert(
        own.end(),
        {{"--format", &format_, "The graph's format, if it is not detected", false,
          api::graph_format_words()},
         {"--columns", &columns_,
          "A table's NODE,NODE[,VALUE] columns, by name or by number from 1"},
         {"--sources", &sources_, "Two columns that say which data set each node's id is from"},
         {"--two-tables", &input_.two_tables,
          "The two columns hold ids of two tables: call the nodes left/ID and right/ID"},
         {"--value", &input_.value, "The column or attribute that holds the signs or weights"},
         {"--delimiter", &delimiter_, "What separates a table's fields: a character, tab or space"},
         {"--header",
          &header_,
          "Whether a table has a header, if it is not detected",
          false,
          {"yes", "no"}},
         {"--ignore-line", &ignored_lines_,
          "The number of a line that is no part of the table; may be repeated"},
         {"--threshold", &input_.threshold, "A pair is plus if its value is at least this"},
         {"--at-most", &input_.at_most, "A pair is plus if its value, a distance, is at most this"},
         {"--both-signs", &both_signs_, "Which sign counts if a pair is listed with both", false,
          api::both_signs_words()},
         {"--ignore-weights", &input_.ignore_weights,
          "Every listed pair is plus, whatever its value"}});
    return own;
}

std::vector<Option> GraphArguments::with_constraints(std::vector<Option> own) {
    own.insert(
        own.end(),
        {{"--nodes", &input_.node_files,
          "A file with all nodes in its first column; with --two-tables, one for each"},
         {"--must-link", &input_.must_link_files, "A file of pairs that must share a cluster"},
         {"--cannot-link", &input_.cannot_link_files, "A file of pairs that must not"},
         {"--constraints", &input_.constraint_files,
          "A file of pairs, each labelled as one or the other"},
         {"--constraint-columns", &constraint_columns_,
          "The NODE,NODE[,LABEL] columns of those files"},
         {"--deletion", &input_.deletion, "Make every minus pair a cannot-link"}});
    return with_file(std::move(own));
}

std::vector<Option> GraphArguments::with_all(std::vector<Option> own) {
    own.insert(
        own.end(),
        {{"--weights", &input_.weights,
          "A pair's value, less --threshold, is its signed weight; inf and -inf are constraints"},
         {"--log-odds", &input_.log_odds, "The same for probabilities: p weighs ln(p/(1 - p))"},
         {"--unlisted", &input_.unlisted,
          "The cost of joining a pair that is not listed: 1, or 0 with weights"},
         {"--repeated", &repeated_, "What a pair weighs that is listed more than once: the sum",
          false, api::repeated_words()},
         {"--start", &input_.start_file, "A clustering to score and improve, as node,cluster rows"},
         {"--one-per-source", &input_.one_per_source,
          "Allow at most one node of each data set in a cluster"},
         {"--node-sources", &input_.node_sources,
          "The column of --nodes that says which data set each node is from"}});
    return with_constraints(std::move(own));
}

api::GraphInput GraphArguments::input() const {
    api::GraphInput input = input_;
    input.path = file;
    input.format = choice_of<api::GraphFormat>(format_, api::graph_format_words());
    input.delimiter = delimiter_named(delimiter_);
    input.header = choice_of<bool>(header_, {"no", "yes"});
    std::ranges::transform(ignored_lines_, std::back_inserter(input.ignored_lines), line_number);
    input.columns = column_names(columns_);
    input.sources = column_names(sources_);
    input.both_signs = choice_of<api::BothSigns>(both_signs_, api::both_signs_words())
                           .value_or(api::BothSigns::refuse);
    input.repeated = choice_of<api::Repeated>(repeated_, api::repeated_words());
    input.constraint_columns = column_names(constraint_columns_);
    return input;
}

}  // namespace pivotcert::cli
