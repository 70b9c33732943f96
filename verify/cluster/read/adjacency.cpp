// Formats that give each node's neighbours together: full matrices, adjacency lists and LGL.
#include <set>

#include "cluster/read/listing.hpp"
#include "cluster/read/rows.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

bool is_matrix_entry(std::string_view field) {
    return stands_for_nothing(field) || value_in(field);
}

// A square of numbers, perhaps with names above it and beside it.
struct MatrixLayout {
    std::size_t size = 0;
    std::vector<std::string_view> names_above;
    bool names_beside = false;
    // Nothing stands above the names of the rows.
    bool blank_corner = false;
};

// Judged by the first two rows. It moves past the names above.
MatrixLayout take_layout(Rows& rows) {
    Rows ahead = rows;
    Row top;
    Row second;
    if (!ahead.next(top) || !ahead.next(second)) {
        return {top.fields.size()};
    }
    const bool has_words = !std::all_of(top.fields.begin() + 1, top.fields.end(), is_matrix_entry);
    const bool lists_second = std::ranges::count(top.fields, second[0]) > 0;
    const bool word_beside = !is_matrix_entry(second[0]);
    // R leaves out the corner, and others leave it empty or put a word there.
    const bool no_corner = top.separated + 1 == second.separated && (lists_second || has_words);
    MatrixLayout layout{top.fields.size()};
    if (no_corner ||
        (!value_in(top[0]) && (lists_second || top[0].empty() || (has_words && word_beside)))) {
        layout = {.names_above = {top.fields.begin() + (no_corner ? 0 : 1), top.fields.end()},
                  .names_beside = true,
                  .blank_corner = no_corner || top[0].empty()};
    } else if (word_beside && !is_matrix_entry(top[0])) {
        layout = {.size = top.fields.size() - 1, .names_beside = true};
    } else if (has_words || !is_matrix_entry(top[0])) {
        layout.names_above = top.fields;
    }
    if (!layout.names_above.empty()) {
        layout.size = layout.names_above.size();
        rows.next(top);
    }
    return layout;
}

// With names on both sides, it is a matrix if they are the same names, in whatever order.
Resemblance resemblance_by_names(const MatrixLayout& layout, const std::vector<Row>& rows) {
    const std::set<std::string_view> above(layout.names_above.begin(), layout.names_above.end());
    std::set<std::string_view> beside;
    for (const Row& row : rows) {
        beside.insert(row[0]);
    }
    // pandas numbers both the rows and the columns of a short list of pairs from 0.
    const bool by_pandas = layout.size <= 3 && layout.names_above[0] == "0";
    if (above == beside && rows.size() == layout.size) {
        return !by_pandas ? Resemblance::clear : Resemblance::none;
    }
    // A table that counts pairs may have other rows than columns.
    const bool may_be_crossed = layout.blank_corner && !by_pandas && beside.size() == rows.size() &&
                                std::ranges::none_of(above, heads_nodes) &&
                                std::ranges::any_of(beside, [&](std::string_view name) {
                                    return above.contains(name) || !whole_number(name);
                                });
    return may_be_crossed ? Resemblance::doubtful : Resemblance::none;
}

template <typename Action>
void for_each_line(std::string_view text, const Action& action) {
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        std::vector<std::string_view> words;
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

Resemblance resemblance_to_matrix(std::string_view text, Listing& listing) {
    // The top left corner is enough to tell.
    constexpr std::size_t most_compared = 20;
    Rows all(text, listing.options, listing);
    const MatrixLayout layout = take_layout(all);
    const std::size_t first = layout.names_beside ? 1 : 0;
    std::vector<Row> rows;
    for (Row row; rows.size() <= layout.size && all.next(row);) {
        if (row.fields.size() > first + layout.size ||
            !std::all_of(row.fields.begin() + (layout.names_beside ? 1 : 0), row.fields.end(),
                         is_matrix_entry)) {
            return Resemblance::none;
        }
        row.fields.resize(first + most_compared);
        rows.push_back(row);
    }
    if (!layout.names_beside && std::ranges::count_if(layout.names_above, heads_nodes) >= 2 &&
        layout.size <= 3) {
        return Resemblance::none;
    }
    const bool has_both_names = layout.names_beside && !layout.names_above.empty();
    if (const Resemblance named = has_both_names && layout.size > 1
                                      ? resemblance_by_names(layout, rows)
                                      : Resemblance::none;
        named != Resemblance::none || rows.size() != layout.size ||
        (has_both_names && layout.names_above[0] != "0")) {
        return named;
    }
    bool symmetric = true;
    bool small = true;
    const auto at = [&](std::size_t i, std::size_t j) {
        return sign_or_number(rows[i][first + j]);
    };
    for (std::size_t i = 0; i < std::min(layout.size, most_compared); ++i) {
        for (std::size_t j = 0; j < std::min(layout.size, most_compared); ++j) {
            symmetric = symmetric && at(i, j) == at(j, i) && at(i, i) == at(j, j);
            small = small && at(i, j) >= -1 && at(i, j) <= 1;
        }
    }
    // Up to three numbers a row may as well be pairs with signs.
    return layout.size < 3 || (!symmetric && !small) ? Resemblance::none
           : layout.size == 3                        ? Resemblance::doubtful
                                                     : Resemblance::clear;
}

void read_matrix(std::string_view text, Listing& listing) {
    Rows rows(text, listing.options, listing);
    listing.values.has_decimal_commas = rows.delimiter() == ';';
    const MatrixLayout layout = take_layout(rows);
    const bool has_both_names = layout.names_beside && !layout.names_above.empty();
    const std::size_t first = layout.names_beside ? 1 : 0;
    // Without names above, the rows name the nodes in turn, so a column's number is its node's.
    std::vector<Node> columns = singletons(layout.size);
    std::array<std::set<Node>, 2> seen;
    const auto node_on = [&](std::size_t side, std::string_view name, std::size_t line) {
        const Node node = listing.node_named(name, line, listing.side(side));
        if (name.empty() || !seen.at(side).insert(node).second) {
            listing.fail(line, "each row and each column needs a name of its own");
        }
        return node;
    };
    if (listing.two_tables && !has_both_names) {
        listing.fail(0, "--two-tables needs names above the matrix and beside it");
    }
    for (std::size_t place = 0; place < layout.names_above.size(); ++place) {
        columns[place] = node_on(1, layout.names_above[place], 1);
    }
    for (Row row; rows.next(row);) {
        const std::size_t count = seen[0].size();
        if ((count == layout.size && !has_both_names) || row.fields.size() > first + layout.size ||
            (rows.delimiter() == ' ' && row.fields.size() < first + layout.size)) {
            listing.fail(row.line, "this row does not fit a square matrix of " +
                                       counted(layout.size, "column"));
        }
        const std::string number = std::to_string(count + 1);
        const Node node = node_on(0,
                                  layout.names_beside          ? row[0]
                                  : layout.names_above.empty() ? number
                                                               : layout.names_above[count],
                                  row.line);
        for (std::size_t place = first; place < row.fields.size(); ++place) {
            listing.add_matrix_entry(node, columns[place - first], row[place], row.line);
        }
    }
    if (seen[0].size() != layout.size && !has_both_names) {
        listing.fail(0, "the matrix has " + counted(layout.size, "column") + " but " +
                            counted(seen[0].size(), "row"));
    }
    if (has_both_names && seen[0] != seen[1] && !listing.two_tables) {
        listing.notes.emplace_back(
            "the rows and the columns have different names; equal names are one node, unless you "
            "pass --two-tables");
    }
}

void read_adjacency_list(std::string_view text, Listing& listing) {
    for_each_line(text, [&](const std::vector<std::string_view>& words, std::size_t line) {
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
    for_each_line(fits ? start : "", [&](const std::vector<std::string_view>& words, std::size_t) {
        const bool weighted =
            words.size() == 2 && !sign_or_number(words[0]) && sign_or_number(words[1]);
        ++(words[0] == "#" ? nodes : neighbours);
        fits = fits && (words[0] == "#" ? words.size() == 2 : words.size() == 1 || weighted);
    });
    return fits && nodes > 1 && neighbours > 0;
}

void read_lgl(std::string_view text, Listing& listing) {
    std::optional<Node> node;
    for_each_line(text, [&](const std::vector<std::string_view>& words, std::size_t line) {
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
