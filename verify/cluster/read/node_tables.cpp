// Tables with a row for each node: the lists of all nodes, and a clustering to start from. The
// graph's names are known by now, and tell a header from a node.
#include <limits>
#include <unordered_map>

#include "cluster/read/listing.hpp"
#include "cluster/read/table.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

using IsNode = std::function<bool(std::string_view)>;

std::ptrdiff_t count_nodes(std::span<const Row> rows, std::size_t place, const IsNode& is_node) {
    return std::ranges::count_if(rows, [&](const Row& row) { return is_node(row[place]); });
}

// A list of one column has no delimiter, whatever its names hold.
Rows rows_of_list(const NamedText& file, const IsNode& is_node, Source& source) {
    const Rows split(file.text, {}, source);
    const Rows whole(file.text, {.delimiter = '\n'}, source);
    const std::ptrdiff_t gain =
        count_nodes(split.sample(), 0, is_node) - count_nodes(whole.sample(), 0, is_node);
    const bool splits =
        split.delimiter() != ' ' || std::ranges::any_of(whole.sample(), &Row::misquoted);
    return gain > 0 || (gain == 0 && splits) ? split : whole;
}

// Moves past the first row, and returns it, if that is a header.
std::optional<Row> take_header(Rows& rows, bool is_named, const IsNode& is_node, Source& source) {
    const std::vector<Row> sample = rows.sample();
    if (sample.empty() || is_node(sample[0][0])) {
        return std::nullopt;
    }
    Row row = sample[0];
    const std::span<const Row> body = std::span(sample).subspan(1);
    bool heads = is_named || row[0].empty();
    for (std::size_t place = 0; place < row.fields.size(); ++place) {
        const auto is_worded = [&](const Row& any) {
            return heads_nodes(any[place]) && !is_digit(any[place].back());
        };
        const auto is_number = [&](const Row& any) { return decimal_in(any[place]).has_value(); };
        heads = heads || (is_worded(row) && std::ranges::none_of(body, is_worded)) ||
                (!body.empty() && !stands_for_nothing(row[place]) && !is_number(row) &&
                 std::ranges::all_of(body, is_number));
    }
    if (!heads && stands_out(row[0], body, 0)) {
        source.fail(row.line, in_quotes(row.text) + " is unlike the rows below it; start it with " +
                                  "'# ' if it is a header, or put a header 'node' above it");
    }
    if (!heads) {
        return std::nullopt;
    }
    rows.next(row);
    source.notes.push_back("line " + std::to_string(row.line) + " is the header " +
                           quoted_list(row.fields));
    return row;
}

// The first column, unless it only numbers the rows, as in what pandas and R write.
std::size_t node_column(const std::optional<Row>& header, const Rows& rows, const IsNode& is_node) {
    const std::vector<Row> sample = rows.sample();
    const bool may_be_index =
        header && !sample.empty() &&
        ((*header)[0].empty() || header->fields.size() + 1 == sample[0].fields.size());
    return may_be_index && count_nodes(sample, 1, is_node) >= count_nodes(sample, 0, is_node) ? 1
                                                                                              : 0;
}

std::string_view required(const Row& row, std::size_t place, const char* what,
                          const Source& source) {
    if (row.misquoted) {
        source.fail(row.line, "the quotation marks in " + in_quotes(row.text) + " do not pair up");
    }
    if (row[place].empty()) {
        source.fail(row.line, "column " + std::to_string(place + 1) + " of " + in_quotes(row.text) +
                                  " lacks " + what);
    }
    return row[place];
}

// Calls `meet` with each node of one list. `side` is the table that it lists, if there are two.
void read_node_list(const NamedText& file, std::string_view side, Listing& listing,
                    const std::function<bool(Node)>& meet) {
    const ReadOptions& options = listing.options;
    Source source{file.file, options.deadline};
    const IsNode is_node = [&](std::string_view name) {
        return listing.find(qualified_name(side, name)).has_value();
    };
    const std::string& wanted = options.node_sources;
    Rows rows = wanted.empty() ? rows_of_list(file, is_node, source) : Rows(file.text, {}, source);
    const auto header =
        take_header(rows, !wanted.empty() && !whole_number(wanted), is_node, source);
    std::optional<std::size_t> sources = header ? place_of(*header, wanted) : std::nullopt;
    if (wanted.empty() || !sources) {
        const std::uint64_t number = whole_number(wanted).value_or(0);
        sources = number > 0 ? std::optional<std::size_t>(number - 1) : std::nullopt;
    }
    if (!wanted.empty() && !sources) {
        source.fail(0, "there is no column " + in_quotes(wanted) +
                           (header ? "; the columns are " + quoted_list(header->fields) : ""));
    }
    std::size_t names = node_column(header, rows, is_node);
    names += names == sources ? 1 : 0;
    std::size_t repeats = 0;
    for (Row row; rows.next(row);) {
        const std::string_view name = required(row, names, "a node's name", source);
        const std::string_view own = sources ? required(row, *sources, "a source", source) : "";
        source.enforce(limits::nodes, listing.names.size() + (is_node(name) ? 0 : 1), row.line);
        const Node node = listing.node_named(name, row.line, options.sources.empty() ? side : own);
        if (sources && !listing.set_source(node, own)) {
            source.fail(row.line, in_quotes(name) +
                                      " is in two sources; if these are two records, " +
                                      "pass --sources or --two-tables");
        }
        repeats += meet(node) ? 0 : 1;
    }
    if (repeats > 0) {
        source.notes.push_back("ignored " + counted(repeats, "repeated node"));
    }
    source.pass_notes_to(listing.notes);
}

// Gathers the labels of a start.
class Start {
public:
    Start(Reading& reading, Source& source)
        : reading_(reading),
          source_(source),
          nodes_(reading.instance.names),
          labels_(reading.instance.size()) {}

    [[nodiscard]] bool has_node(std::string_view name) const {
        return nodes_.find(plain(name)).has_value();
    }

    void add(std::string_view name, std::string_view label, std::size_t line) {
        const Node node =
            nodes_.require(plain(name), line, source_, "; --nodes adds nodes without pairs");
        if (labels_[node].value_or(label) != label) {
            source_.fail(line, in_quotes(name) + " is in two clusters");
        }
        if (!stands_for_nothing(label)) {
            labels_[node] = label;
        }
    }

    void finish() {
        // A cluster is called after the first of its nodes.
        std::unordered_map<std::string_view, Node> first_members;
        Clustering start = singletons(labels_.size());
        for (Node node = 0; node < start.size(); ++node) {
            if (const std::optional<std::string_view>& label = labels_[node]) {
                start[node] = first_members.try_emplace(*label, node).first->second;
            }
        }
        if (const auto alone = std::ranges::count_if(labels_, std::logical_not()); alone > 0) {
            source_.notes.push_back("no cluster is given for " + counted(alone, "node") +
                                    ", so each is one by itself");
        }
        if (first_members.contains("-1")) {
            source_.notes.emplace_back(
                "read the label -1 as one cluster; if it marks noise, leave those labels empty");
        }
        reading_.start = std::move(start);
        source_.pass_notes_to(reading_.notes);
    }

private:
    // Our own CSV files have an apostrophe before a name that looks like a formula.
    [[nodiscard]] std::string_view plain(std::string_view name) const {
        return name.starts_with('\'') && !nodes_.find(name) ? name.substr(1) : name;
    }

    Reading& reading_;
    Source& source_;
    NameIndex nodes_;
    std::vector<std::optional<std::string_view>> labels_;
};

// The column that is headed as the clusters', else the one after the nodes'.
TwoPlaces start_columns(const std::optional<Row>& header, const Rows& rows, const IsNode& is_node,
                        const Source& source) {
    const std::vector<Row> sample = rows.sample();
    const std::size_t width = std::max(usual_width(sample), header ? header->fields.size() : 0);
    // R does not head the names of its rows.
    const std::size_t unheaded = header ? width - header->fields.size() : 0;
    std::vector<std::size_t> clusters;
    for (std::size_t place = unheaded; header && place < width; ++place) {
        if (has_word((*header)[place - unheaded],
                     {"cluster", "community", "membership", "component", "label", "group"})) {
            clusters.push_back(place);
        }
    }
    const std::size_t first = width > 2 ? node_column(header, rows, is_node) : 0;
    if (clusters.size() == 1) {
        return {clusters[0] == first ? first + 1 : first, clusters[0]};
    }
    if (width - first > 2) {
        source.fail(0, "which of the " + counted(width, "column") + " holds the clusters is " +
                           "ambiguous; head that one, and no other, 'cluster'");
    }
    return {first, first + 1};
}

}  // namespace

std::vector<Node> read_node_lists(Listing& listing) {
    const std::vector<NamedText>& lists = listing.options.node_lists;
    constexpr Node unplaced = std::numeric_limits<Node>::max();
    std::vector<Node> places(listing.names.size(), unplaced);
    Node placed = 0;
    const bool by_sides = listing.two_tables && lists.size() == 2;
    for (std::size_t i = 0; i < lists.size(); ++i) {
        read_node_list(lists[i], by_sides ? listing.side(i) : "", listing, [&](Node node) {
            places.resize(listing.names.size(), unplaced);
            const bool is_new = places[node] == unplaced;
            places[node] = is_new ? placed++ : places[node];
            return is_new;
        });
    }
    // A node that the lists lack is mostly a sign of another spelling, or of the wrong column.
    if (const auto lacking = std::ranges::find(places, unplaced); lacking != places.end()) {
        const ReadOptions& options = listing.options;
        throw InputError(
            lists[0].file, 0,
            "the first column must have all nodes, and it lacks " +
                std::to_string(places.size() - placed) + " of the graph's, such as " +
                in_quotes(listing.names[lacking - places.begin()]) +
                (listing.two_tables && !by_sides ? "; pass --nodes once for each of the two tables"
                 : !options.sources.empty() && options.node_sources.empty()
                     ? "; pass --node-sources COLUMN to say where it has the sources"
                     : ""));
    }
    return places;
}

void add_start(const NamedText& file, const Deadline& deadline, Reading& reading) {
    Source source{file.file, deadline};
    Start start(reading, source);
    const IsNode is_node = [&](std::string_view name) { return start.has_node(name); };
    Rows rows(file.text, {}, source);
    const std::vector<Row> sample = rows.sample();
    const bool is_named = !sample.empty() && has_word(sample[0].text, {"cluster", "community"});
    const std::optional<Row> header = take_header(rows, is_named, is_node, source);
    const auto [names, clusters] = start_columns(header, rows, is_node, source);
    for (Row row; rows.next(row);) {
        if (row.separated <= std::max(names, clusters)) {
            source.fail(row.line, "expected a node and its cluster, not " + in_quotes(row.text));
        }
        start.add(required(row, names, "a node's name", source), row[clusters], row.line);
    }
    start.finish();
}

void add_start(NamePairs labels, Reading& reading) {
    Source source{"start"};
    Start start(reading, source);
    std::size_t line = 0;
    for (const auto& [name, label] : labels) {
        start.add(name, label, ++line);
    }
    start.finish();
}

}  // namespace pivotcert::cluster
