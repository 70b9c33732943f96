// How a graph and its constraints are given to a command, and what the command says it has read.
// Messages name the fields of GraphInput as the program's options, such as --two-tables.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common.hpp"

namespace pivotcert::api {

enum class GraphFormat : std::uint8_t {
    pace,
    matrix_market,
    metis,
    gml,
    table,
    matrix,
    adjacency_list,
    lgl,
    cplib
};
// Which sign counts if a pair is listed with both.
enum class BothSigns : std::uint8_t { refuse, plus, minus, first, last };
// What a pair weighs that is listed more than once.
enum class Repeated : std::uint8_t { sum, mean, first, last };

// The words for these on the command line and in JSON, in the order of the enumerators.
std::vector<std::string> graph_format_words();
std::vector<std::string> both_signs_words();
std::vector<std::string> repeated_words();

using NamePair = std::pair<std::string, std::string>;

struct GraphInMemory {
    // All different. The nodes keep this order.
    std::vector<std::string> names;
    // Places among the names, from 0.
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    // One for each pair, or none. They are read as a file's would be, each as the shortest decimal
    // that gives the double; so they are signed weights only with `weights`.
    std::vector<double> values;
    // For `one_per_source`: one for each node.
    std::vector<std::string> sources;
    // The heading of the values, if they had one. Under "distance", say, they are no signs.
    std::string heading;
};

// What is left empty is detected, or not wanted.
struct GraphInput {
    // A file, or "-" for standard input. It is not read if the graph is in memory.
    std::string path;
    std::optional<GraphInMemory> in_memory;
    std::optional<GraphFormat> format;

    // For tables. A space stands for any run of blanks.
    std::optional<char> delimiter;
    std::optional<bool> header;
    // Numbers of lines, from 1, that are no part of the table.
    std::vector<std::uint64_t> ignored_lines;
    // Headings, or numbers from 1: the two nodes, and then perhaps the value.
    std::vector<std::string> columns;
    // Two columns that say which data set each id is from. A node is then called "source/id".
    std::vector<std::string> sources;
    // The same without such columns: the nodes are called "left/id" and "right/id".
    bool two_tables = false;

    // The column or attribute that holds the values.
    std::string value;
    // Decimals. A pair is plus if its value is at least the one, or else at most the other.
    std::string threshold;
    std::string at_most;
    // Every listed pair is plus, whatever its value.
    bool ignore_weights = false;
    BothSigns both_signs = BothSigns::refuse;
    // A pair's value, less the threshold, is its signed weight. An infinite one is a constraint.
    bool weights = false;
    // The same, but values and threshold are probabilities, and count by their log-odds.
    bool log_odds = false;
    // A decimal: the cost of joining a pair that is not listed. It is 1, or 0 with weights.
    std::string unlisted;
    // By default, the sum.
    std::optional<Repeated> repeated;

    // Tables that between them have all nodes in their first column, and give their order. With
    // `two_tables`, two files are the left table and the right one.
    std::vector<std::string> node_files;
    // Their column that says which data set each node is from.
    std::string node_sources;
    // No cluster may have two nodes of one source.
    bool one_per_source = false;

    std::vector<std::string> must_link_files;
    std::vector<std::string> cannot_link_files;
    // Each row of these says which of the two it is.
    std::vector<std::string> constraint_files;
    // As `columns`, for those files.
    std::vector<std::string> constraint_columns;
    std::vector<NamePair> must_link;
    std::vector<NamePair> cannot_link;
    // Every minus pair is a cannot-link.
    bool deletion = false;

    // A clustering to start from: a file, or else nodes with the labels of their clusters.
    std::string start_file;
    std::optional<std::vector<NamePair>> start;
};

// Places in a row, from 0.
struct TableColumns {
    std::size_t left = 0;
    std::size_t right = 1;
    std::optional<std::size_t> value;
    std::optional<std::pair<std::size_t, std::size_t>> sources;
};

// For a table in memory, given by its headings and its first rows: the columns that would be read
// if it were a file. Throws if that is ambiguous.
TableColumns columns_of(const std::vector<std::vector<std::string>>& first_rows,
                        const GraphInput& input);

struct GraphSummary {
    GraphFormat format = GraphFormat::table;
    std::size_t nodes = 0;
    // False for the problem in which the plus pairs weigh 1 and all others -1.
    bool weighted = false;
    // The listed pairs of positive weight, and in a weighted instance those of negative weight.
    std::size_t plus_pairs = 0;
    std::size_t minus_pairs = 0;
    Exact unlisted;
    std::size_t must_links = 0;
    std::size_t cannot_links = 0;
    bool deletion = false;
    bool one_per_source = false;
    // What was left out, rounded or assumed.
    std::vector<std::string> notes;
};

// Why no clustering keeps the constraints.
struct Contradiction {
    // Must-links join each of these to the next, yet the first and the last may not be joined.
    std::vector<std::string> must_link_chain;
};

}  // namespace pivotcert::api
