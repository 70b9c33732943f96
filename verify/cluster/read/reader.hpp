// Reads graphs, and lists of their nodes and pairs, in the forms that people have them in. What is
// unambiguous is read, and headings are used where there are some. Anything else is refused with
// the option that settles it. Whatever is left out or rounded is put in a note.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "base/deadline.hpp"
#include "cluster/instance.hpp"
#include "cluster/read/decimal.hpp"

namespace pivotcert::cluster {

enum class Format : std::uint8_t {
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

// What becomes of a pair that is listed as plus and as minus.
enum class BothSigns : std::uint8_t { refuse, plus, minus, first, last };
// What a pair weighs that is listed more than once.
enum class Repeated : std::uint8_t { sum, mean, first, last };

// A file's name, and its text as decode_text leaves it.
struct NamedText {
    std::string file;
    std::string text;
};

// The fields are those of api::GraphInput, which explains them. What is left empty is detected.
struct ReadOptions {
    std::optional<Format> format;
    std::optional<char> delimiter;
    std::optional<bool> header;
    std::vector<std::uint64_t> ignored_lines;
    std::vector<std::string> columns;
    std::vector<std::string> sources;
    bool two_tables = false;

    std::string value;
    std::optional<Decimal> threshold;
    std::optional<Decimal> at_most;
    bool ignore_weights = false;
    BothSigns both_signs = BothSigns::refuse;
    bool weights = false;
    bool log_odds = false;
    std::optional<Decimal> unlisted;
    std::optional<Repeated> repeated;

    std::vector<NamedText> node_lists;
    std::string node_sources;
    bool one_per_source = false;
    std::vector<std::string> constraint_columns;
    Deadline deadline;
};

struct Reading {
    Instance instance;
    Format format = Format::table;
    std::vector<std::string> notes;
    // The nodes are called "left/ID" and "right/ID".
    bool two_tables = false;
    std::optional<Clustering> start;
};

// As read_text, but a gzip file is unpacked.
std::string read_graph_text(const std::string& path, const Deadline& deadline = {});

// `file` names the text in messages, and its extension hints at the format. Like all functions
// here, it throws InputError, which may be OutOfTime, or else Stopped.
Reading read_instance(std::string_view text, const std::string& file,
                      const ReadOptions& options = {});

// A graph that a program holds. It is read as a table would be, each value as its shortest decimal.
struct HeldGraph {
    std::span<const std::string> names;
    std::span<const std::pair<std::size_t, std::size_t>> pairs;
    // One for each pair, or none.
    std::span<const double> values;
    // One for each node, or none.
    std::span<const std::string> sources;
    // Of the values, if they have one.
    std::string_view heading;
};
Reading read_instance(const HeldGraph& graph, const ReadOptions& options);

// Two names, or a name and the label of its cluster.
using NamePairs = std::span<const std::pair<std::string, std::string>>;

// What the user says a constraint file holds. In a labelled one, each row says which it is.
enum class ConstraintKind : std::uint8_t { must_link, cannot_link, labelled };

// From a table with two of the nodes' names a row. Rows labelled as the other kind are left out.
void add_constraints(const NamedText& file, ConstraintKind kind, const ReadOptions& of_graph,
                     Reading& reading);
void add_constraints(NamePairs pairs, ConstraintKind kind, Reading& reading);

// From a table of nodes and their clusters. A node that it lacks is a cluster by itself.
void add_start(const NamedText& file, const Deadline& deadline, Reading& reading);
void add_start(NamePairs labels, Reading& reading);

std::string_view name_of(Format format);

}  // namespace pivotcert::cluster
