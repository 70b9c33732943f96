// Constraint files: tables of pairs of the graph's nodes, perhaps with a label beside each.
#include "cluster/read/meaning.hpp"
#include "cluster/read/table.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

constexpr const char* about_unknown_nodes =
    "; if this row is a header or a title, start it with '# '; --nodes adds nodes without pairs";

struct Constraints {
    std::vector<Pair> must_link;
    std::vector<Pair> cannot_link;
};

// Whether a label says that the two belong together, if it says either.
std::optional<bool> says_together(std::string_view label) {
    if (const std::optional<Decimal> number = value_in(label)) {
        return number->is_sign() ? std::optional(number->is_positive()) : std::nullopt;
    }
    if (words_of(label).size() > 3) {
        return std::nullopt;
    }
    if (has_word(label, {"cannot", "cannotlink", "cl", "not", "non", "no", "nonmatch", "mismatch",
                         "distinct", "different", "apart", "n", "f"})) {
        return false;
    }
    return has_word(label,
                    {"must", "mustlink", "ml", "match", "duplicate", "together", "same", "y", "t"})
               ? std::optional(true)
               : std::nullopt;
}

// The column of labels. Remarks and weights beside the pairs are none.
std::optional<std::size_t> label_column(const Table& table, const Source& source) {
    if (table.columns.value_is_sign) {
        return table.columns.value;
    }
    const std::vector<Row>& rows = table.sample();
    std::vector<std::size_t> places;
    for (std::size_t place = 0; place < table.width() && !table.columns.chosen; ++place) {
        const Meaning meaning = meaning_of(table.heading(place));
        const bool is_remark =
            has_word(table.heading(place), {"note", "notes", "comment", "reason", "remark"});
        const auto label = [&](const Row& row) { return says_together(row[place]); };
        const bool is_free = !table.columns.uses(place) || place == table.columns.value;
        const bool is_first_index = place < table.columns.nodes[0] && meaning == Meaning::unknown;
        if (is_free && !is_remark && meaning != Meaning::identifier && !is_first_index &&
            (meaning < Meaning::weight ||
             std::ranges::any_of(rows, [&](const Row& row) { return label(row) == false; }) ||
             std::ranges::all_of(rows, [&](const Row& row) { return label(row) == true; }))) {
            places.push_back(place);
        }
    }
    if (places.size() > 1) {
        source.refuse(
            0, "several columns may hold the labels; pass --constraint-columns NODE,NODE[,LABEL]");
    }
    return places.empty() ? std::nullopt : std::optional(places[0]);
}

// The graph's own columns serve where the file has their headings.
ReadOptions constraint_options(const Rows& rows, const ReadOptions& of_graph) {
    const std::vector<Row> sample = rows.sample();
    const auto has_headings = [&](const std::vector<std::string>& names) {
        return names.size() >= 2 && !whole_number(names[0]) &&
               std::ranges::any_of(sample, [&](const Row& row) {
                   return place_of(row, names[0]) && place_of(row, names[1]);
               });
    };
    ReadOptions options{.columns = of_graph.constraint_columns};
    if (options.columns.empty() && has_headings(of_graph.columns)) {
        options.columns = {of_graph.columns[0], of_graph.columns[1]};
    }
    if (has_headings(of_graph.sources)) {
        options.sources = of_graph.sources;
    }
    return options;
}

void keep_kind(Constraints& found, ConstraintKind kind, Source& source) {
    const bool must = kind == ConstraintKind::must_link;
    std::vector<Pair>& others = must ? found.cannot_link : found.must_link;
    if (kind == ConstraintKind::labelled || others.empty()) {
        return;
    }
    const std::string label = must ? "different" : "the same";
    if ((must ? found.must_link : found.cannot_link).empty()) {
        source.fail(0, "every pair is labelled as " + label + ", against " +
                           (must ? "--must-link" : "--cannot-link") +
                           "; pass --constraint-columns 1,2 to ignore the labels");
    }
    source.notes.push_back("ignored " + counted(others.size(), "pair") + " labelled as " + label +
                           "; --constraints takes both kinds");
    others.clear();
}

// Of two tables, the first id is the left one's, unless it is written in full.
Node constrained_node(std::string_view name, std::size_t side, std::size_t line,
                      const Reading& reading, const NameIndex& nodes, const Source& source,
                      const char* advice) {
    const std::string full = qualified_name(reading.two_tables ? two_sides.at(side) : "", name);
    return nodes.require(nodes.find(name) && !nodes.find(full) ? name : full, line, source, advice);
}

void add_to(Instance& instance, const Constraints& found) {
    std::ranges::copy(found.must_link, std::back_inserter(instance.must_link));
    std::ranges::copy(found.cannot_link, std::back_inserter(instance.cannot_link));
    sort_without_repeats(instance.must_link);
    sort_without_repeats(instance.cannot_link);
}

}  // namespace

void add_constraints(const NamedText& file, ConstraintKind kind, const ReadOptions& of_graph,
                     Reading& reading) {
    Source source{file.file, of_graph.deadline};
    const NameIndex nodes(reading.instance.names);
    const Rows rows(file.text, {}, source);
    const ReadOptions options = constraint_options(rows, of_graph);
    Table table(rows, options, &nodes, source);
    Columns& columns = table.columns;
    columns.chosen = !of_graph.constraint_columns.empty();
    const std::optional<std::size_t> labels = columns.value = label_column(table, source);
    table.settle_columns();
    const auto node_in = [&](const Row& row, std::size_t side) {
        const std::string name = qualified_name(
            columns.sources ? table.field(row, columns.sources->at(side), "a node's source") : "",
            table.field(row, columns.nodes.at(side), "a node's name"));
        return constrained_node(name, side, row.line, reading, nodes, source, about_unknown_nodes);
    };
    const bool reversed = labels && meaning_of(table.heading(*labels)) == Meaning::difference;
    Constraints found;
    std::size_t listed = 0;
    for (Row row; table.next(row);) {
        source.enforce(limits::pairs, ++listed, row.line);
        const Node one = node_in(row, 0);
        const Pair pair(one, node_in(row, 1));
        std::optional<bool> together;
        if (labels) {
            together = says_together(table.field(row, *labels, "a label"));
        } else if (kind != ConstraintKind::labelled) {
            together = kind == ConstraintKind::must_link;
        }
        if (!together) {
            source.refuse(row.line, in_quotes(row.text) + " has no label such as 1 or 0, same or " +
                                        "different, must or cannot (see --constraint-columns)");
        }
        (*together != reversed ? found.must_link : found.cannot_link).push_back(pair);
    }
    sort_without_repeats(found.must_link);
    sort_without_repeats(found.cannot_link);
    if (const std::size_t kept = found.must_link.size() + found.cannot_link.size(); kept < listed) {
        source.notes.push_back("ignored " + counted(listed - kept, "repeated pair"));
    }
    if (listed == 0) {
        source.notes.emplace_back("no pair was read");
    }
    keep_kind(found, kind, source);
    add_to(reading.instance, found);
    source.pass_notes_to(reading.notes);
}

void add_constraints(NamePairs pairs, ConstraintKind kind, Reading& reading) {
    if (pairs.empty()) {
        return;
    }
    const bool must = kind == ConstraintKind::must_link;
    const Source source{must ? "must_link" : "cannot_link"};
    const NameIndex nodes(reading.instance.names);
    Constraints found;
    std::size_t line = 0;
    for (const auto& [one, other] : pairs) {
        const Node first = constrained_node(one, 0, ++line, reading, nodes, source, "");
        (must ? found.must_link : found.cannot_link)
            .emplace_back(first, constrained_node(other, 1, line, reading, nodes, source, ""));
    }
    add_to(reading.instance, found);
}

}  // namespace pivotcert::cluster
