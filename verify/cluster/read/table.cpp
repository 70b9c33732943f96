// Edge lists and CSV files: one pair of node names a row.
#include <unordered_map>

#include "cluster/read/body.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

bool occurs_later(Rows rows, const Row& early) {
    const auto names = early.fields.begin();
    const auto names_end = names + std::min<std::ptrdiff_t>(std::ssize(early.fields), 2);
    for (Row row; rows.next(row);) {
        const auto end = row.fields.begin() + std::min<std::ptrdiff_t>(std::ssize(row.fields), 2);
        if (row.line > early.line && row.fields != early.fields &&
            std::find_first_of(row.fields.begin(), end, names, names_end) != end) {
            return true;
        }
    }
    return false;
}

// A name by itself is a node without plus pairs, unless it may be a pair that was not split.
void check_lone_name(const Row& row, const Source& source) {
    if (row.text == row.fields[0] && row.text.find_first_of(" \t,;|") != std::string_view::npos) {
        source.fail(row.line, in_quotes(row.text) +
                                  " lacks the separator of the other rows; if it " +
                                  "is a single node, put it in quotes");
    }
}

// A first row that nothing marks as a header, and that may be one all the same.
void note_doubtful_start(const Row& first, const Rows& rows, Listing& listing) {
    const bool counts_the_rest = whole_number(first.fields[1]) == listing.size() - 1 &&
                                 whole_number(first.fields[0]) >= listing.names.size() - 1;
    const bool by_pandas = rows.delimiter() != ' ' && numbers_its_columns(first);
    if (listing.size() > 1 && (counts_the_rest || by_pandas ||
                               (!whole_number(first.fields[0]) && !occurs_later(rows, first)))) {
        listing.notes.push_back("read line " + std::to_string(first.line) + ", " +
                                in_quotes(first.text) +
                                ", as a pair; if it is a header or a title, pass --header yes");
    }
}

void note_row_numbers(const std::vector<Row>& rows, Listing& listing) {
    constexpr std::size_t least_rows = 4;
    const auto start = rows.size() < least_rows ? std::nullopt : whole_number(rows[0].fields[0]);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (!start || *start > 1 || rows[i].fields.size() != 3 ||
            whole_number(rows[i].fields[0]) != *start + i) {
            return;
        }
    }
    if (start) {
        listing.notes.emplace_back(
            "read column 1 as nodes; if it only numbers the rows, pass --columns 2,3");
    }
}

// Whether two such names are one node, or such a name is none, is for the user to say.
void note_doubtful_names(Listing& listing) {
    constexpr std::size_t most_examples = 3;
    constexpr std::array absent{"NA",  "N/A",  "n/a",  "#N/A", "<NA>", "NaN",
                                "nan", "None", "NULL", "null", "\\N"};
    std::unordered_map<std::string, const std::string*> seen;
    std::string examples;
    std::size_t alike = 0;
    const std::string* rounded = nullptr;
    for (const std::string& name : listing.names) {
        const auto [entry, is_new] = seen.try_emplace(loose_spelling(name), &name);
        if (!is_new && ++alike <= most_examples) {
            examples +=
                (alike > 1 ? "; " : "") + in_quotes(*entry->second) + " and " + in_quotes(name);
        }
        if (std::ranges::find(absent, name) != absent.end()) {
            listing.notes.push_back(
                "read " + in_quotes(name) +
                " as a node; if it stands for a missing value, remove those rows");
        }
        if (rounded == nullptr && lower_case(name).find("e+") != std::string::npos &&
            sign_or_number(name)) {
            rounded = &name;
        }
    }
    if (alike > 0) {
        listing.notes.push_back("names that look alike, such as " + examples +
                                ", are different nodes unless they are spelt exactly the same");
    }
    if (rounded != nullptr) {
        listing.notes.push_back("the name " + in_quotes(*rounded) +
                                " looks like an id that R or a spreadsheet rewrote as a number");
    }
}

// Records of two data sets may share an id. Watches the columns that seem to name the data sets.
class SourceWatch {
public:
    explicit SourceWatch(const Body& body) : body_(body) {
        for (std::size_t place = 0; place < body.width(); ++place) {
            if (!body.columns.uses(place) &&
                has_word(body.heading(place), {"source", "dataset", "table", "database", "db",
                                               "file", "origin", "system", "src"})) {
                places_.push_back(place);
            }
        }
    }

    void see(const Row& row, const std::array<Node, 2>& nodes, Listing& listing) {
        if (places_.size() != 2 || places_[1] >= row.fields.size()) {
            return;
        }
        sources_.resize(listing.names.size());
        const bool swapped = body_.columns.nodes[0] > body_.columns.nodes[1];
        for (const std::size_t side : {0, 1}) {
            const std::string& source = row.fields[places_[swapped ? 1 - side : side]];
            std::string& known = sources_[nodes.at(side)];
            if (!known.empty() && known != source) {
                listing.notes.push_back(
                    "the id " + in_quotes(listing.names[nodes.at(side)]) +
                    " occurs in the sources " + in_quotes(known) + " and " + in_quotes(source) +
                    ", and equal ids are one node; to keep them apart, pass --sources " +
                    body_.heading(places_[swapped ? 1 : 0]) + "," +
                    body_.heading(places_[swapped ? 0 : 1]));
                places_.clear();
                return;
            }
            known = source;
        }
    }

private:
    const Body& body_;
    std::vector<std::size_t> places_;
    std::vector<std::string> sources_;
};

// "#a,b" beside a node "a" is more likely a row that someone has switched off.
void settle_marked_rows(const std::vector<Row>& marked, Listing& listing) {
    for (const Row& row : marked) {
        if (listing.has_node(row.fields[0].substr(1))) {
            listing.fail(row.line, in_quotes(row.text) + " could be a comment or a pair; put a " +
                                       "space after a comment's mark, or put the name in quotes");
        }
    }
    if (!marked.empty()) {
        listing.notes.push_back("read rows such as " + in_quotes(marked[0].text) +
                                " as pairs; a comment needs a space after its mark");
    }
}

}  // namespace

void read_table(std::string_view text, Listing& listing) {
    const ReadOptions& options = listing.options;
    Rows rows(text, options.delimiter ? *options.delimiter : detect_delimiter(text));
    rows.learn_marked_names();
    Body body(
        rows, options, [&](const Row& row) { return occurs_later(rows, row); }, listing);
    const Columns& columns = body.columns;
    if (columns.value && (body.header() || columns.value_is_sign)) {
        const std::string heading = body.heading(*columns.value);
        listing.name_values(
            heading.empty() ? "column " + std::to_string(*columns.value + 1) : "the column",
            heading, columns.value_is_sign);
    }
    body.note_ignored_columns();
    if (!body.header() && !columns.chosen) {
        note_row_numbers(body.sample(), listing);
    }
    SourceWatch watch(body);
    std::optional<Row> first;
    std::vector<Row> marked;
    std::vector<AttributedPair> attributed;
    std::size_t lone_names = 0;
    for (Row row; body.next(row);) {
        const Node one = listing.node_named(body.node_name(row, 0), row.line);
        if (row.fields.size() == 1 && columns.nodes[1] != 0) {
            check_lone_name(row, listing);
            ++lone_names;
            continue;
        }
        const Node other = listing.node_named(body.node_name(row, 1), row.line);
        watch.see(row, {one, other}, listing);
        if (row.marked) {
            marked.push_back(row);
        }
        const bool has_value = columns.value && *columns.value < row.fields.size();
        if (row.attributes && !has_value) {
            listing.enforce(limits::pairs, attributed.size() + 1, row.line);
            attributed.push_back({{one, other}, row.line, std::move(*row.attributes)});
            continue;
        }
        const bool reads_value = columns.value && (!options.ignore_weights || has_value);
        listing.add({one, other},
                    reads_value ? body.field(row, *columns.value, "a sign or a weight")
                                : std::string_view(),
                    row.line);
        if (!first) {
            first = row;
        }
    }
    if (!attributed.empty()) {
        add_attributed(attributed, listing);
    }
    if (lone_names > 0) {
        listing.notes.push_back("read " + counted(lone_names, "row") +
                                " with a single name as a node by itself");
    }
    settle_marked_rows(marked, listing);
    note_doubtful_names(listing);
    if (first && !body.header() && !options.header.has_value()) {
        note_doubtful_start(*first, rows, listing);
    }
}

}  // namespace pivotcert::cluster
