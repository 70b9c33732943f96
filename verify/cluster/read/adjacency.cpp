// Formats that give each node's neighbours together: full matrices, adjacency lists and LGL.
#include "cluster/read/listing.hpp"
#include "cluster/read/rows.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

bool is_matrix_entry(const std::string& field) { return field.empty() || sign_or_number(field); }

// A square of numbers, perhaps with names above it and beside it.
struct MatrixLayout {
    std::size_t size = 0;
    std::vector<std::string> names_above;
    bool names_beside = false;
};

Rows matrix_rows(std::string_view text, const ReadOptions& options) {
    return {text, options.delimiter ? *options.delimiter : detect_delimiter(text)};
}

// Judged by the first two rows.
MatrixLayout matrix_layout(Rows rows) {
    Row top;
    Row second;
    if (!rows.next(top) || !rows.next(second)) {
        return {top.fields.size()};
    }
    const bool all_numbers = std::ranges::all_of(top.fields, is_matrix_entry);
    // R leaves out the corner, and others leave it empty or put a word there.
    const bool no_corner = top.fields.size() + 1 == second.fields.size();
    const std::size_t first = no_corner ? 0 : 1;
    if (first < top.fields.size() && top.fields[first] == second.fields[0] &&
        (no_corner || !sign_or_number(top.fields[0]))) {
        return {top.fields.size() - first,
                {top.fields.begin() + (no_corner ? 0 : 1), top.fields.end()},
                true};
    }
    if (!all_numbers && !is_matrix_entry(second.fields[0])) {
        return {top.fields.size() - 1, {}, true};
    }
    return {top.fields.size(), all_numbers ? std::vector<std::string>() : top.fields};
}

template <typename Action>
void for_each_line(std::string_view text, const Action& action) {
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        std::vector<std::string> words;
        for (std::size_t from = line.find_first_not_of(" \t"); from < line.size();) {
            const std::size_t to = std::min(line.find_first_of(" \t", from), line.size());
            words.emplace_back(line.substr(from, to - from));
            from = line.find_first_not_of(" \t", to);
        }
        if (!words.empty()) {
            action(words, number);
        }
    }
}

}  // namespace

Resemblance resemblance_to_matrix(std::string_view text, const ReadOptions& options) {
    Rows rows = matrix_rows(text, options);
    const MatrixLayout layout = matrix_layout(rows);
    const std::size_t first = layout.names_beside ? 1 : 0;
    Row row;
    if (!layout.names_above.empty()) {
        rows.next(row);
    }
    // The top left corner is enough to tell.
    constexpr std::size_t most_compared = 20;
    std::vector<std::vector<std::optional<double>>> corner;
    std::size_t count = 0;
    for (; rows.next(row); ++count) {
        if (count == layout.size || row.fields.size() > first + layout.size ||
            (layout.names_beside && !layout.names_above.empty() &&
             row.fields[0] != layout.names_above[count])) {
            return Resemblance::none;
        }
        row.fields.resize(first + layout.size);
        if (!std::all_of(row.fields.begin() + (layout.names_beside ? 1 : 0), row.fields.end(),
                         is_matrix_entry)) {
            return Resemblance::none;
        }
        if (count < most_compared) {
            auto& values = corner.emplace_back();
            for (std::size_t i = 0; i < std::min(layout.size, most_compared); ++i) {
                values.push_back(sign_or_number(row.fields[first + i]));
            }
        }
    }
    if (count != layout.size || count < 2) {
        return Resemblance::none;
    }
    bool symmetric = true;
    bool small = true;
    for (std::size_t i = 0; i < corner.size(); ++i) {
        for (std::size_t j = 0; j < corner.size(); ++j) {
            symmetric = symmetric && corner[i][j] == corner[j][i] && corner[i][i] == corner[j][j];
            small = small && corner[i][j] >= -1 && corner[i][j] <= 1;
        }
    }
    // pandas numbers both the rows and the columns of a short list of pairs from 0.
    if (layout.names_beside && !layout.names_above.empty() &&
        (count > 3 || layout.names_above[0] != "0")) {
        return Resemblance::clear;
    }
    // Up to three numbers a row may as well be pairs with signs.
    return count < 3 || (!symmetric && !small) ? Resemblance::none
           : count == 3                        ? Resemblance::doubtful
                                               : Resemblance::clear;
}

void read_matrix(std::string_view text, Listing& listing) {
    Rows rows = matrix_rows(text, listing.options);
    const MatrixLayout layout = matrix_layout(rows);
    const std::size_t first = layout.names_beside ? 1 : 0;
    Row row;
    if (!layout.names_above.empty()) {
        rows.next(row);
    }
    Node node = 0;
    for (; rows.next(row); ++node) {
        if (node == layout.size || row.fields.size() > first + layout.size ||
            (rows.delimiter() == ' ' && row.fields.size() < first + layout.size)) {
            listing.fail(row.line, "this row does not fit a square matrix of " +
                                       counted(layout.size, "column"));
        }
        const std::string name = !layout.names_above.empty() ? layout.names_above[node]
                                 : layout.names_beside       ? row.fields[0]
                                                             : std::to_string(node + 1);
        if (name.empty() || (layout.names_beside && name != row.fields[0]) ||
            listing.node_named(name, row.line) != node) {
            listing.fail(row.line,
                         "each node needs a name of its own, and rows and columns the same order");
        }
        for (std::size_t place = first; place < row.fields.size(); ++place) {
            listing.add_matrix_entry(node, static_cast<Node>(place - first), row.fields[place],
                                     row.line);
        }
    }
    if (node != layout.size) {
        listing.fail(
            0, "the matrix has " + counted(layout.size, "column") + " but " + counted(node, "row"));
    }
}

void read_adjacency_list(std::string_view text, Listing& listing) {
    for_each_line(text, [&](const std::vector<std::string>& words, std::size_t line) {
        if (words[0].starts_with('#')) {
            return;
        }
        const Node node = listing.node_named(words[0], line);
        for (std::size_t i = 1; i < words.size(); ++i) {
            if (words[i].starts_with('{')) {
                listing.fail(line,
                             "adjacency lists with attributes are not read; save an edge list");
            }
            listing.add({node, listing.node_named(words[i], line)}, "", line);
        }
    });
}

bool resembles_lgl(std::string_view text) {
    std::size_t nodes = 0;
    std::size_t neighbours = 0;
    bool fits = text.starts_with("# ");
    const std::string_view start = text.substr(0, text.rfind('\n', 4096));
    for_each_line(fits ? start : "", [&](const std::vector<std::string>& words, std::size_t) {
        const bool weighted =
            words.size() == 2 && !sign_or_number(words[0]) && sign_or_number(words[1]);
        ++(words[0] == "#" ? nodes : neighbours);
        fits = fits && (words[0] == "#" ? words.size() == 2 : words.size() == 1 || weighted);
    });
    return fits && nodes > 1 && neighbours > 0;
}

void read_lgl(std::string_view text, Listing& listing) {
    std::optional<Node> node;
    for_each_line(text, [&](const std::vector<std::string>& words, std::size_t line) {
        if (words[0] == "#" && words.size() == 2) {
            node = listing.node_named(words[1], line);
        } else if (node && words[0] != "#" && words.size() <= 2) {
            listing.add({*node, listing.node_named(words[0], line)},
                        words.size() == 2 ? words[1] : "", line);
        } else {
            listing.fail(line,
                         "expected LGL's '# NODE', and below it lines of 'NEIGHBOUR [WEIGHT]'");
        }
    });
}

}  // namespace pivotcert::cluster
