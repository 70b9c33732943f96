// Reads graphs and constraints in the forms that people have them in. Whatever is skipped or
// guessed is put in a note; where a guess could change the answer unseen, reading stops instead.
#pragma once

#include <optional>
#include <string_view>

#include "cluster/instance.hpp"

namespace pivotcert::cluster {

enum class Format : std::uint8_t {
    pace,
    matrix_market,
    metis,
    gml,
    table,
    matrix,
    adjacency_list,
    lgl
};

// What becomes of a pair that is listed as plus and as minus.
enum class BothSigns : std::uint8_t { refuse, plus, minus, first, last };

// What is left empty is detected.
struct ReadOptions {
    std::optional<Format> format;
    // For tables. A space stands for any run of blanks. Columns are names, or numbers from 1:
    // the two nodes, then optionally the sign.
    std::optional<char> delimiter;
    std::optional<bool> header;
    std::vector<std::string> columns;
    // Two columns that say which data set each of the two ids is from.
    std::vector<std::string> sources;
    // The column or attribute that holds the signs.
    std::string value;
    // A pair is plus if its value is at least the one, or else at most the other.
    std::optional<double> threshold;
    std::optional<double> at_most;
    // Every listed pair is plus, whatever its value.
    bool ignore_weights = false;
    BothSigns both_signs = BothSigns::refuse;
    // As `columns`, in constraint files.
    std::vector<std::string> constraint_columns;
    // The table is a constraint file, whose reader finds the labels among any further columns.
    bool for_constraints = false;
};

struct Reading {
    Instance instance;
    Format format = Format::table;
    std::vector<std::string> notes;
};

// As read_text, but a gzip file is unpacked.
std::string read_graph_text(const std::string& path);

// The one entry point for graphs. `text` is as decode_text leaves it; `file` names it in messages,
// and its extension hints at the format. Throws InputError and nothing else.
Reading read_instance(std::string_view text, const std::string& file,
                      const ReadOptions& options = {});

// What the user says a constraint file holds. In a labelled one, each row says which it is.
enum class ConstraintKind : std::uint8_t { must_link, cannot_link, labelled };

struct Constraints {
    std::vector<Pair> must_link;
    std::vector<Pair> cannot_link;
    std::vector<std::string> notes;
};

// A table with two of the instance's node names a row. Rows labelled as the other kind are left
// out.
Constraints read_constraints(std::string_view text, const std::string& file,
                             const Instance& instance, ConstraintKind kind,
                             const ReadOptions& of_graph = {});

std::string_view name_of(Format format);

}  // namespace pivotcert::cluster
