// Constraint files: tables of pairs of the graph's nodes, perhaps with a label beside each.
#include <unordered_map>

#include "base/unicode.hpp"
#include "cluster/read/body.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

class NodeIndex {
public:
    explicit NodeIndex(const Instance& instance) : instance_(instance) {
        for (Node node = 0; node < instance.size(); ++node) {
            numbers_.emplace(instance.names[node], node);
        }
        for (Node node = 0; node < instance.size(); ++node) {
            if (!unicode::is_ascii(instance.names[node])) {
                numbers_.emplace(unicode::normalised(instance.names[node]), node);
            }
        }
    }

    [[nodiscard]] std::optional<Node> find(const std::string& name) const {
        auto found = numbers_.find(name);
        found = found != numbers_.end() ? found : numbers_.find(unicode::normalised(name));
        return found == numbers_.end() ? std::nullopt : std::optional(found->second);
    }

    [[nodiscard]] Node require(const std::string& name, std::size_t line,
                               const Source& source) const {
        if (const std::optional<Node> node = find(name)) {
            return *node;
        }
        const std::string loose = loose_spelling(name);
        const auto alike = std::ranges::find(instance_.names, loose, loose_spelling);
        source.fail(line, "the graph has no node " + in_quotes(name) +
                              (alike != instance_.names.end()
                                   ? ", but it has " + in_quotes(*alike) + ", which looks alike"
                                   : "; if this row is a header or a title, start it with '# '; a "
                                     "node without pairs needs a row of its own in the graph"));
    }

private:
    const Instance& instance_;
    std::unordered_map<std::string, Node> numbers_;
};

// Whether a label says that the two belong together, if it says either.
std::optional<bool> says_together(std::string_view label) {
    if (const std::optional<double> number = sign_or_number(label)) {
        return *number == 1 || *number == 0 || *number == -1 ? std::optional(*number > 0)
                                                             : std::nullopt;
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
std::optional<std::size_t> label_column(const Body& body, const Source& source) {
    if (body.columns.value_is_sign) {
        return body.columns.value;
    }
    const std::vector<Row> rows = body.sample();
    std::vector<std::size_t> places;
    for (std::size_t place = 0; place < body.width() && !body.columns.chosen; ++place) {
        const Meaning meaning = meaning_of(body.heading(place));
        const bool is_remark =
            has_word(body.heading(place), {"note", "notes", "comment", "reason", "remark"});
        const auto label = [&](const Row& row) {
            return place < row.fields.size() ? says_together(row.fields[place]) : std::nullopt;
        };
        const bool is_free = !body.columns.uses(place) || place == body.columns.value;
        const bool is_first_index = place < body.columns.nodes[0] && meaning == Meaning::unknown;
        if (is_free && !is_remark && !is_first_index &&
            (meaning < Meaning::weight ||
             std::ranges::any_of(rows, [&](const Row& row) { return label(row) == false; }) ||
             std::ranges::all_of(rows, [&](const Row& row) { return label(row) == true; }))) {
            places.push_back(place);
        }
    }
    if (places.size() > 1) {
        source.fail(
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
    ReadOptions options{.columns = of_graph.constraint_columns, .for_constraints = true};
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

}  // namespace

Constraints read_constraints(std::string_view text, const std::string& file,
                             const Instance& instance, ConstraintKind kind,
                             const ReadOptions& of_graph) {
    Source source{file};
    source.enforce(limits::graph_size, text.size(), 0);
    const NodeIndex nodes(instance);
    const auto names_node = [&](const Row& row) {
        return nodes.find(row.fields[0]) || (row.fields.size() > 1 && nodes.find(row.fields[1]));
    };
    Rows rows(text, detect_delimiter(text));
    rows.marks_name_if([&](const std::string& name) { return nodes.find(name).has_value(); });
    Body body(rows, constraint_options(rows, of_graph), names_node, source);
    body.columns.chosen = !of_graph.constraint_columns.empty();
    const std::optional<std::size_t> labels = body.columns.value = label_column(body, source);
    body.note_ignored_columns();
    const bool reversed = labels && meaning_of(body.heading(*labels)) == Meaning::difference;
    Constraints found;
    std::size_t listed = 0;
    for (Row row; body.next(row);) {
        source.enforce(limits::pairs, ++listed, row.line);
        const Node one = nodes.require(body.node_name(row, 0), row.line, source);
        const Pair pair(one, nodes.require(body.node_name(row, 1), row.line, source));
        std::optional<bool> together;
        if (labels) {
            together = says_together(body.field(row, *labels, "a label"));
        } else if (kind != ConstraintKind::labelled) {
            together = kind == ConstraintKind::must_link;
        }
        if (!together) {
            source.fail(row.line, in_quotes(row.text) + " has no label such as 1 or 0, same or " +
                                      "different, must or cannot (see --constraint-columns)");
        }
        (*together != reversed ? found.must_link : found.cannot_link).push_back(pair);
    }
    sort_without_repeats(found.must_link);
    sort_without_repeats(found.cannot_link);
    if (const std::size_t kept = found.must_link.size() + found.cannot_link.size(); kept < listed) {
        source.notes.push_back("ignored " + counted(listed - kept, "repeated pair"));
    }
    keep_kind(found, kind, source);
    found.notes = std::move(source.notes);
    return found;
}

}  // namespace pivotcert::cluster
