// Edge lists and CSV files: one pair of node names a row.
#include <utility>

#include "base/unicode.hpp"
#include "cluster/read/attributes.hpp"
#include "cluster/read/table.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

// A name by itself is a node without pairs, unless it may be a pair that was not split.
void check_lone_name(const Row& row, const Source& source) {
    if (row.separated == 1 && row.text == row[0] &&
        row.text.find_first_of(" \t,;|") != std::string_view::npos) {
        source.refuse(row.line,
                      in_quotes(row.text) + " lacks the separator of the other rows; if " +
                          "it is a single node, put it in quotes, and if it is no node, " +
                          "pass --ignore-line " + std::to_string(row.line));
    }
}

// No row was split. If most have the same symbols inside them, those may be their separator.
void check_separator(const std::vector<Row>& rows, const Source& source) {
    std::string mark;
    for (std::string_view rest = rows[rows.size() / 2][0]; !rest.empty();) {
        const std::string_view letter = unicode::take(rest).bytes;
        // Beyond ASCII, these two bytes start the dashes, the arrows and the full-width marks.
        if (letter.size() == 1 ? letter != "_" && words_of(letter).empty()
                               : letter[0] == '\xE2' || letter[0] == '\xEF') {
            mark += letter;
            continue;
        }
        const auto has_it = [&](const Row& row) {
            return row[0].find(mark, 1) != std::string::npos;
        };
        if (!mark.empty() && 2 * std::ranges::count_if(rows, has_it) > std::ssize(rows)) {
            const bool can_be_passed = mark.size() == 1 && mark[0] > ' ';
            source.refuse(rows[0].line,
                          "no row has two fields; if " +
                              (one_line(mark).empty() ? "a blank" : in_quotes(mark)) +
                              " separates them, " +
                              (can_be_passed ? "pass --delimiter " + in_quotes(mark)
                                             : "put a comma in its place") +
                              ", and if these are nodes without pairs, put each in quotes");
        }
        mark.clear();
    }
}

// A first row that nothing marks as a header, and that may be one all the same.
void note_doubtful_start(const Row& first, bool is_csv, bool recurs, Listing& listing) {
    const bool counts_the_rest = whole_number(first[1]) == listing.size() - 1 &&
                                 whole_number(first[0]) >= listing.names.size() - 1;
    if (listing.size() > 1 &&
        (counts_the_rest || (is_csv && numbers_its_columns(first)) || !recurs)) {
        listing.notes.push_back("read line " + std::to_string(first.line) + ", " +
                                in_quotes(first.text) +
                                ", as a pair; if it is a header or a title, pass --header yes");
    }
}

void note_row_numbers(const std::vector<Row>& rows, Listing& listing) {
    constexpr std::size_t least_rows = 4;
    const auto start = rows.size() < least_rows ? std::nullopt : whole_number(rows[0][0]);
    bool counts = start && *start <= 1;
    for (std::size_t i = 0; i < rows.size() && counts; ++i) {
        counts = rows[i].fields.size() == 3 && whole_number(rows[i][0]) == *start + i;
    }
    if (counts) {
        listing.notes.emplace_back(
            "read column 1 as nodes; if it only numbers the rows, pass --columns 2,3");
    }
}

// Records of two data sets may share an id. Watches for signs of that, where no option says so.
class SourceWatch {
public:
    explicit SourceWatch(const Table& table) : table_(table) {
        for (std::size_t place = 0; place < table.width(); ++place) {
            if (!table.columns.uses(place) &&
                has_word(table.heading(place), {"source", "dataset", "table", "database", "db",
                                                "file", "origin", "system", "src"})) {
                places_.push_back(place);
            }
        }
        if (table.columns.nodes[0] > table.columns.nodes[1]) {
            std::ranges::reverse(places_);
        }
    }

    void see(const Row& row, const std::array<Node, 2>& nodes, const Listing& listing) {
        const bool has_sources = places_.size() == 2;
        sides_.resize(has_sources ? 0 : listing.names.size());
        sources_.resize(has_sources ? listing.names.size() : 0);
        for (const std::size_t side : {0, 1}) {
            const Node node = nodes.at(side);
            if (has_sources) {
                const std::string_view earlier = std::exchange(sources_[node], row[places_[side]]);
                shared_ =
                    !shared_ && !earlier.empty() && earlier != sources_[node] ? node : shared_;
            } else if (!shared_ && sides_[node] != 3 && (sides_[node] |= 1U << side) == 3 &&
                       std::ranges::any_of(listing.names[node], is_digit)) {
                shared_ = node;
            }
        }
        has_loop_ = has_loop_ || nodes[0] == nodes[1];
    }

    void note(Listing& listing) const {
        const auto heading = [&](std::size_t place) { return std::string(table_.heading(place)); };
        const auto [one, other] = table_.columns.nodes;
        // Graph tools' own headings speak of one set of nodes.
        const bool of_one_graph =
            !table_.has_header() || has_word(heading(one), {"source", "from", "src", "node", "u"});
        if (shared_ && places_.size() == 2) {
            listing.notes.push_back("the id " + in_quotes(listing.names[*shared_]) +
                                    " occurs in two sources, and equal ids are one node; to keep "
                                    "them apart, pass --sources " +
                                    heading(places_[0]) + "," + heading(places_[1]));
        } else if (shared_ && (!of_one_graph || has_loop_)) {
            listing.notes.push_back("the id " + in_quotes(listing.names[*shared_]) +
                                    " occurs in both columns, as one node; if the columns are the "
                                    "ids of two tables, pass --two-tables");
        }
    }

private:
    const Table& table_;
    // The columns that seem to name the data sets.
    std::vector<std::size_t> places_;
    // For each node, the last source that those gave it; or else a bit for each column it was in.
    std::vector<std::string_view> sources_;
    std::vector<std::uint8_t> sides_;
    std::optional<Node> shared_;
    bool has_loop_ = false;
};

// "#a,b" beside a node "a" is more likely a row that someone has switched off.
void settle_marked_rows(const std::vector<Row>& marked, Listing& listing) {
    for (const Row& row : marked) {
        if (listing.find(row[0].substr(1))) {
            listing.fail(row.line, in_quotes(row.text) + " could be a comment or a pair; put a " +
                                       "space after a comment's mark, or put the name in quotes");
        }
    }
    if (!marked.empty()) {
        listing.notes.push_back("read rows such as " + in_quotes(marked[0].text) +
                                " as pairs; a comment needs a space after its mark");
    }
}

// Rows are split a few ahead, because looking up a name mostly waits for the memory.
template <typename Action>
void for_each_row(Table& table, const Listing& listing, const Action& action) {
    std::array<Row, 16> rows;
    for (std::size_t count = rows.size(); count == rows.size();) {
        for (count = 0; count < rows.size() && table.next(rows[count]); ++count) {
            listing.expect(rows[count][table.columns.nodes[0]]);
            listing.expect(rows[count][table.columns.nodes[1]]);
        }
        std::for_each_n(rows.begin(), count, action);
    }
}

// Returns the count of rows with a single name.
std::size_t read_rows(Table& table, Listing& listing) {
    const Columns& columns = table.columns;
    const auto node_in = [&](const Row& row, std::size_t side) {
        return listing.node_named(
            table.field(row, columns.nodes.at(side), "a node's name"), row.line,
            columns.sources ? table.field(row, columns.sources->at(side), "a node's source")
                            : listing.side(side));
    };
    SourceWatch watch(table);
    std::vector<Row> marked;
    std::vector<AttributedPair> attributed;
    std::size_t lone_names = 0;
    for_each_row(table, listing, [&](const Row& row) {
        const Node one = node_in(row, 0);
        if (row.fields.size() == columns.nodes[0] + 1 && columns.nodes[1] > columns.nodes[0]) {
            check_lone_name(row, listing);
            ++lone_names;
            return;
        }
        const Node other = node_in(row, 1);
        watch.see(row, {one, other}, listing);
        if (row.marked) {
            marked.push_back(row);
        }
        const bool has_value = columns.value && !row[*columns.value].empty();
        if (!row.dictionary.empty() && !has_value) {
            listing.enforce(limits::pairs, attributed.size() + 1, row.line);
            attributed.push_back({{one, other}, row.line, attributes_in(row.dictionary)});
        } else if (columns.value && (!listing.options.ignore_weights || has_value)) {
            listing.add({one, other}, table.field(row, *columns.value, "a sign or a weight"),
                        row.line);
        } else {
            listing.add({one, other}, "", row.line);
        }
    });
    if (!attributed.empty()) {
        add_attributed(attributed, listing);
    }
    settle_marked_rows(marked, listing);
    if (!columns.sources) {
        watch.note(listing);
    }
    return lone_names;
}

}  // namespace

void read_table(std::string_view text, Listing& listing) {
    const ReadOptions& options = listing.options;
    // KONECT's files say so in their first word.
    const std::vector<std::string> opening = words_of(text.substr(0, 8));
    if (text.starts_with('%') && !opening.empty() && opening[0] == "bip" && !listing.two_tables) {
        listing.two_tables = true;
        listing.notes.emplace_back(
            "line 1 says that the graph is bipartite, so its nodes are called left/ID and "
            "right/ID");
    }
    const Rows rows(text, options, listing);
    listing.values.has_decimal_commas = rows.delimiter() == ';';
    Table table(rows, options, nullptr, listing);
    const Columns& columns = table.columns;
    if (columns.value && (table.has_header() || columns.value_is_sign)) {
        const std::string_view heading = table.heading(*columns.value);
        listing.values.name(
            heading.empty() ? "column " + std::to_string(*columns.value + 1) : "the column",
            heading, columns.value_is_sign);
    }
    table.settle_columns();
    const std::vector<Row>& sample = table.sample();
    const auto first = std::ranges::find_if(sample, &Row::may_be_pair);
    const bool may_head = first != sample.end() && !table.has_header() && !options.header;
    const bool recurs = !may_head || whole_number((*first)[0]) || table.names_node(*first);
    if (!table.has_header() && !columns.chosen) {
        note_row_numbers(sample, listing);
    }
    if (const std::size_t lone_names = read_rows(table, listing); lone_names > 0) {
        if (listing.size() == 0 && !table.has_header() && !sample[0].text.starts_with('"') &&
            !options.delimiter) {
            check_separator(sample, listing);
        }
        listing.notes.push_back("read " + counted(lone_names, "row") +
                                " with a single name as a node by itself");
    }
    note_doubtful_names(listing.names, listing);
    if (may_head) {
        note_doubtful_start(*first, rows.delimiter() != ' ', recurs, listing);
    }
}

}  // namespace pivotcert::cluster
