// PACE, Matrix Market, METIS and CP-Lib: lines of numbers under a header that announces how many.
#include "cluster/read/listing.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

class Lines {
public:
    explicit Lines(std::string_view all) : rest_(all) {}

    bool next() {
        if (rest_.empty()) {
            return false;
        }
        const std::size_t end = std::min(rest_.find('\n'), rest_.size());
        text = trimmed(rest_.substr(0, end));
        rest_.remove_prefix(std::min(end + 1, rest_.size()));
        ++number;
        words.clear();
        // A spreadsheet leaves its own separators between the numbers.
        constexpr std::string_view separators = " \t;,\"";
        for (std::size_t from = text.find_first_not_of(separators); from < text.size();) {
            const std::size_t to = std::min(text.find_first_of(separators, from), text.size());
            words.push_back(text.substr(from, to - from));
            from = text.find_first_not_of(separators, to);
        }
        return true;
    }

    // The next line that is neither blank nor a comment.
    bool next_content(std::string_view comment_marks) {
        while (next()) {
            if (!words.empty() && !is_comment(comment_marks)) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] bool is_comment(std::string_view marks) const {
        return !words.empty() && marks.find(words[0][0]) != std::string_view::npos;
    }

    std::size_t number = 0;
    std::string_view text;
    std::vector<std::string_view> words;

private:
    std::string_view rest_;
};

constexpr std::string_view pace_comments = "c#%";
constexpr std::string_view percent_comments = "%#";
constexpr std::size_t most_title_lines = 5;

bool is_pace_header(const Lines& lines) {
    return (lines.words.size() == 4 || (lines.words.size() == 5 && whole_number(lines.words[4]))) &&
           lines.words[0] == "p" && !whole_number(lines.words[1]) && whole_number(lines.words[2]) &&
           whole_number(lines.words[3]);
}

bool is_banner(const Lines& lines) { return lower_case(lines.words[0]).ends_with("%matrixmarket"); }

bool is_metis_header(const Lines& lines) {
    return lines.words.size() >= 2 && lines.words.size() <= 4 &&
           std::all_of(lines.words.begin(), lines.words.end(),
                       [](std::string_view word) { return whole_number(word).has_value(); });
}

// Moves to the header, past comments and a title. A title does not start with a number.
bool find_header(Lines& lines, std::string_view comment_marks, bool (*is_header)(const Lines&),
                 Source& source) {
    for (std::size_t titles = 0; titles <= most_title_lines && lines.next_content(comment_marks);
         ++titles) {
        if (is_header(lines)) {
            return true;
        }
        if (whole_number(lines.words[0])) {
            break;
        }
        source.note_ignored(lines.number, "the title " + in_quotes(lines.text));
    }
    return false;
}

std::uint64_t count_in(const Lines& lines, std::size_t word, const Limit& limit,
                       const Source& source) {
    const auto count = whole_number(lines.words[word]);
    if (!count) {
        source.fail(lines.number, in_quotes(lines.words[word]) + " is not a whole number");
    }
    source.enforce(limit, *count, lines.number);
    return *count;
}

Node node_in(const Lines& lines, std::size_t word, std::uint64_t nodes, const Source& source) {
    const auto number = whole_number(lines.words[word]);
    if (!number || *number == 0 || *number > nodes) {
        source.fail(lines.number, in_quotes(lines.words[word]) +
                                      " is not a node: the header numbers " + "them from 1 to " +
                                      std::to_string(nodes));
    }
    return static_cast<Node>(*number - 1);
}

void require_count(std::uint64_t announced, std::uint64_t found, std::string_view noun,
                   std::size_t header_line, const Source& source) {
    if (announced != found) {
        source.fail(header_line, "the header announces " + counted(announced, noun) +
                                     ", but the file has " + std::to_string(found));
    }
}

enum class ThirdWord : std::uint8_t { optional, required };

// The lines after a header whose last two words count the nodes and the pairs.
void read_pair_lines(Lines& lines, std::string_view comment_marks, ThirdWord values,
                     Listing& listing) {
    const std::size_t header_line = lines.number;
    const std::uint64_t nodes = count_in(lines, lines.words.size() - 2, limits::nodes, listing);
    const std::uint64_t pairs = count_in(lines, lines.words.size() - 1, limits::pairs, listing);
    std::size_t node_lines = 0;
    while (lines.next_content(comment_marks)) {
        // DIMACS starts each edge with "e", and each node's weight or colour with "n".
        if (lines.words[0] == "n") {
            ++node_lines;
            continue;
        }
        const std::size_t first = lines.words[0] == "e" ? 1 : 0;
        const std::size_t count = lines.words.size() - first;
        if (count != 2 && count != 3) {
            listing.fail(lines.number, "expected two node numbers, not " + in_quotes(lines.text));
        }
        if (count == 2 && values == ThirdWord::required) {
            listing.fail(lines.number, "this entry lacks the value that the banner announces");
        }
        listing.add(
            {node_in(lines, first, nodes, listing), node_in(lines, first + 1, nodes, listing)},
            count == 3 ? lines.words.back() : "", lines.number);
    }
    require_count(pairs, listing.size(), "pair", header_line, listing);
    if (node_lines > 0) {
        listing.notes.push_back("ignored " + counted(node_lines, "line") +
                                " of node weights, which start with 'n'");
    }
    listing.names = numbered_names(nodes);
}

// Every entry, column by column; of a symmetric matrix, those from the diagonal down.
void read_array_lines(Lines& lines, std::uint64_t nodes, bool symmetric, Listing& listing) {
    const std::size_t header_line = lines.number;
    std::uint64_t found = 0;
    Node row = 0;
    Node column = 0;
    while (lines.next_content(percent_comments)) {
        if (lines.words.size() != 1) {
            listing.fail(lines.number, "expected one number, not " + in_quotes(lines.text));
        }
        if (column < nodes) {
            listing.add_matrix_entry(row, column, lines.words[0], lines.number);
        }
        ++found;
        if (++row == nodes) {
            ++column;
            row = symmetric ? column : 0;
        }
    }
    require_count(symmetric ? nodes * (nodes + 1) / 2 : nodes * nodes, found, "value", header_line,
                  listing);
    listing.names = numbered_names(nodes);
}

struct MetisLayout {
    // The node's size and weights, which come before its neighbours.
    std::size_t leading = 0;
    bool edge_weights = false;
};

MetisLayout metis_layout(const Lines& header, const Source& source) {
    const std::string_view code = header.words.size() > 2 ? header.words[2] : "0";
    if (code.size() > 3 || code.find_first_not_of("01") != std::string_view::npos) {
        source.fail(header.number,
                    in_quotes(code) + " is not a METIS format code, such as 0 or 011");
    }
    const auto has = [&](std::size_t place) {
        return code.size() > place && code[code.size() - 1 - place] == '1';
    };
    // METIS itself reads a count of 0 as 1.
    const std::uint64_t weights = std::max<std::uint64_t>(
        header.words.size() > 3 ? count_in(header, 3, limits::pairs, source) : 1, 1);
    return {(has(2) ? 1 : 0) + (has(1) ? weights : 0), has(0)};
}

}  // namespace

bool opens_as_pace(std::string_view text) {
    Lines lines(text);
    Source unheard;
    return find_header(lines, pace_comments, is_pace_header, unheard);
}

bool opens_as_matrix_market(std::string_view text) {
    Lines lines(text);
    Source unheard;
    return find_header(lines, "", is_banner, unheard);
}

void read_pace(std::string_view text, Listing& listing) {
    Lines lines(text);
    if (!find_header(lines, pace_comments, is_pace_header, listing)) {
        listing.fail(lines.number,
                     "expected the PACE header 'p cep NODES PAIRS'; for a plain "
                     "list of pairs, pass --format table");
    }
    // DIMACS gives formulas and hypergraphs the same header.
    if (!listing.options.format &&
        !has_word(lines.words[1], {"cep", "ce", "edge", "edges", "col", "clq", "graph", "tw", "td",
                                   "tdp", "tww", "ds", "vc", "mis", "cc"})) {
        listing.fail(
            lines.number,
            in_quotes(lines.text) + " announces " +
                (lines.words[1].ends_with("cnf") ? "a SAT formula" : "an unknown problem") +
                "; if the lines below are a graph's edges all the same, pass --format pace");
    }
    read_pair_lines(lines, pace_comments, ThirdWord::optional, listing);
}

void read_matrix_market(std::string_view text, Listing& listing) {
    Lines lines(text);
    const bool has_banner = find_header(lines, "", is_banner, listing);
    const auto word = [&](std::size_t place) {
        return has_banner && place < lines.words.size() ? lower_case(lines.words[place]) : "";
    };
    const bool is_array = word(2) == "array";
    if ((!is_array && word(2) != "coordinate") || word(3).empty() || word(3) == "complex") {
        listing.fail(lines.number,
                     "expected '%%MatrixMarket matrix', 'coordinate' or 'array', then 'pattern', "
                     "'integer' or 'real'");
    }
    if (word(4) == "skew-symmetric") {
        listing.fail(lines.number,
                     "a skew-symmetric matrix gives each pair both signs, so it is not read");
    }
    const bool symmetric = word(4) == "symmetric";
    const ThirdWord values = word(3) == "pattern" || listing.options.ignore_weights
                                 ? ThirdWord::optional
                                 : ThirdWord::required;
    if (!lines.next_content(percent_comments) || lines.words.size() != (is_array ? 2U : 3U)) {
        listing.fail(lines.number, std::string("expected the size line 'ROWS COLUMNS") +
                                       (is_array ? "'" : " ENTRIES'"));
    }
    const std::uint64_t nodes = count_in(lines, 0, limits::nodes, listing);
    if (nodes != count_in(lines, 1, limits::nodes, listing)) {
        listing.fail(lines.number, "the matrix is not square, so it is not a graph's");
    }
    if (is_array) {
        read_array_lines(lines, nodes, symmetric, listing);
    } else {
        read_pair_lines(lines, percent_comments, values, listing);
    }
}

void read_metis(std::string_view text, Listing& listing) {
    Lines lines(text);
    if (!find_header(lines, percent_comments, is_metis_header, listing)) {
        listing.fail(lines.number, "expected the METIS header 'NODES EDGES [FORMAT]'");
    }
    const std::size_t header_line = lines.number;
    const std::uint64_t nodes = count_in(lines, 0, limits::nodes, listing);
    const std::uint64_t edges = count_in(lines, 1, limits::pairs, listing);
    const MetisLayout layout = metis_layout(lines, listing);
    const std::size_t stride = layout.edge_weights ? 2 : 1;
    Node node = 0;
    std::vector<Pair> upwards;
    std::vector<Pair> downwards;
    while (lines.next()) {
        if (lines.is_comment(percent_comments) || (lines.words.empty() && node == nodes)) {
            continue;
        }
        if (node == nodes) {
            listing.fail(lines.number, "more lines than the header's " + counted(nodes, "node") +
                                           "; in METIS, a blank line is a node without neighbours");
        }
        if (lines.words.size() < layout.leading ||
            (lines.words.size() - layout.leading) % stride != 0) {
            listing.fail(lines.number, "a weight that the header announces is missing");
        }
        for (std::size_t word = layout.leading; word < lines.words.size(); word += stride) {
            const Node other = node_in(lines, word, nodes, listing);
            listing.add({node, other}, layout.edge_weights ? lines.words[word + 1] : "",
                        lines.number);
            if (node != other) {
                (node < other ? upwards : downwards).emplace_back(node, other);
            }
        }
        ++node;
    }
    // Editors drop blank lines at the end, so missing nodes are judged by the edges alone.
    sort_without_repeats(upwards);
    sort_without_repeats(downwards);
    if (upwards != downwards) {
        listing.fail(0,
                     "some edge is listed at only one of its ends; in METIS, the i-th line "
                     "after the header, blank or not, lists all neighbours of node i");
    }
    require_count(edges, upwards.size(), "edge", header_line, listing);
    if (node < nodes) {
        listing.notes.push_back("the lines of the last " + counted(nodes - node, "node") +
                                " are missing; they were read as nodes without neighbours");
    }
    if (layout.leading > 0) {
        listing.notes.emplace_back("ignored the weights of the nodes");
    }
    listing.names = numbered_names(nodes);
}

bool resembles_cplib(std::string_view text) {
    // The rows of the triangle grow shorter by one.
    Lines lines(text.substr(0, 1U << 20U));
    const auto count = lines.next_content("#") && lines.words.size() == 1
                           ? whole_number(lines.words[0])
                           : std::nullopt;
    return count > 3U && lines.next_content("#") && lines.words.size() + 1 == count &&
           lines.next_content("#") && lines.words.size() + 2 == count;
}

// The count of nodes, then the weights above the diagonal, row by row, however they are wrapped.
void read_cplib(std::string_view text, Listing& listing) {
    Lines lines(text);
    if (!lines.next_content(percent_comments)) {
        listing.fail(0, "expected the count of nodes, and then the upper triangle of weights");
    }
    const std::size_t header_line = lines.number;
    const std::uint64_t nodes = count_in(lines, 0, limits::nodes, listing);
    const std::uint64_t pairs = nodes * (nodes - 1) / 2;
    listing.enforce(limits::pairs, pairs, header_line);
    std::uint64_t found = 0;
    Node row = 0;
    Node column = 1;
    lines.words.erase(lines.words.begin());
    do {
        for (const std::string_view word : lines.words) {
            if (found++ < pairs) {
                listing.add({row, column}, word, lines.number);
                column = column + 1 == nodes ? ++row + 1 : column + 1;
            }
        }
    } while (lines.next_content(percent_comments));
    require_count(pairs, found, "weight", header_line, listing);
    listing.names = numbered_names(nodes);
}

}  // namespace pivotcert::cluster
