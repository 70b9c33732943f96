// What stands above a table's first pair. A header is not marked as one, so the rule is this. A row
// whose names occur as nodes is a pair. Otherwise it is the header if it has words above a column
// of numbers, or the words that head columns of nodes. If it merely stands out, the user is asked.
#include <set>

#include "cluster/read/meaning.hpp"
#include "cluster/read/table.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

bool has_heading_words(const Row& row) {
    return std::ranges::count_if(row.fields, heads_nodes) >= 2;
}

bool has_value(const Row& row) { return row.fields.size() > 2 && value_in(row.fields.back()); }

bool has_words_above_ids(const Row& row, std::span<const Row> body, TwoPlaces at) {
    return !whole_number(row[at[0]]) && !whole_number(row[at[1]]) &&
           all_pairs(body, [&](const Row& pair) {
               return whole_number(pair[at[0]]) && whole_number(pair[at[1]]);
           });
}

bool has_word_above_values(const Row& row, std::span<const Row> body) {
    for (std::size_t place = 0; place < row.fields.size() && row.fields.size() > 2; ++place) {
        const auto holds = [&](auto test) {
            return std::ranges::any_of(
                body, [&](const Row& pair) { return static_cast<bool>(test(pair[place])); });
        };
        // "same" is a sign among its like, and a heading above signs of another kind.
        const bool is_word =
            !value_in(row[place]) ||
            (lower_case(row[place]) == "same" && !holds([](std::string_view field) {
                 return has_word(field, {"same", "different"});
             }));
        // In the first two columns, whole numbers may as well be nodes.
        const bool may_hold_values =
            place > 1 || heads_values(row[place]) ||
            holds([](std::string_view field) { return !whole_number(field); });
        const bool above_values =
            body.empty() ? heads_values(row[place])
                         : holds(value_in) && all_pairs(body, [&](const Row& pair) {
                               return value_in(pair[place]) || stands_for_nothing(pair[place]);
                           });
        if (is_word && !stands_for_nothing(row[place]) && may_hold_values && above_values) {
            return true;
        }
    }
    return false;
}

// "node1" above "node17" is as likely a node as a heading.
bool stem_recurs(const Row& row, std::span<const Row> body) {
    const auto stem = [](std::string_view name) {
        return name.substr(0, name.find_last_not_of("0123456789") + 1);
    };
    return std::ranges::any_of(body, [&](const Row& pair) {
        return stem(pair[0]) == stem(row[0]) && stem(pair[1]) == stem(row[1]);
    });
}

// R's write.table heads every column but the first, which holds the names of the rows. They are
// all different, and either in quotes like the header or rising numbers.
bool lacks_heading_of_row_names(const Row& header, std::span<const Row> body) {
    if (body.empty() || !header.may_be_pair() || header.separated != header.fields.size() ||
        whole_number(header[0])) {
        return false;
    }
    std::set<std::string_view> names;
    bool quoted = header.text.starts_with('"') && header.text.ends_with('"');
    bool rising = true;
    std::optional<std::uint64_t> last;
    for (const Row& row : body) {
        if (row.fields.size() != header.fields.size() + 1 || !names.insert(row[0]).second) {
            return false;
        }
        quoted = quoted && row.text.starts_with('"');
        rising = rising && whole_number(row[0]) > last;
        last = whole_number(row[0]);
    }
    return quoted || (rising && has_heading_words(header));
}

}  // namespace

bool numbers_its_columns(const Row& row) {
    for (std::size_t place = 0; place < row.fields.size(); ++place) {
        if (row[place] != std::to_string(place)) {
            return false;
        }
    }
    return row.fields.size() > 1;
}

bool stands_out(std::string_view name, std::span<const Row> others, std::size_t place) {
    return others.size() > 1 &&
           std::ranges::any_of(std::array{"0123456789", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", " "},
                               [&](std::string_view trait) {
                                   const auto has = [&](const Row& row) {
                                       return row[place].find_first_of(trait) != trait.npos;
                                   };
                                   return name.find_first_of(trait) == trait.npos &&
                                          std::ranges::all_of(others, has);
                               });
}

Table::Role Table::role_of_first(std::span<const Row> rows) const {
    const Row& row = rows.front();
    const std::span<const Row> body = rows.subspan(1);
    // pandas leaves the heading of its index empty.
    if (standard_columns(row) || (row.fields.size() > 2 && row[0].empty())) {
        return Role::header;
    }
    // It numbers the columns that have no names, and calls a series without a name 0.
    const bool numbered = numbers_its_columns(row) && all_pairs(body, [](const Row& pair) {
                              return !whole_number(pair[0]) && !whole_number(pair[1]);
                          });
    const bool may_be_series = row.fields.size() == 3 && row[2] == "0" && rows_.delimiter() != ' ';
    const bool may_head = (!has_value(row) || may_be_series) && !whole_number(row[0]);
    const bool worded =
        may_head && has_heading_words(row) && std::ranges::none_of(body, has_heading_words);
    const bool certain = numbered || has_words_above_ids(row, body, {0, 1}) ||
                         has_word_above_values(row, body) || (worded && !stem_recurs(row, body));
    const auto is_sided = [](const Row& any) { return are_two_sides(any[0], any[1]); };
    const bool doubtful =
        may_head && !row.marked &&
        (worded || (stands_out(row[0], body, 0) && stands_out(row[1], body, 1)) ||
         (is_sided(row) && row[0].size() > 2 && !stem_recurs(row, body) && !body.empty() &&
          std::ranges::none_of(body, is_sided)) ||
         (may_be_series && std::ranges::any_of(row.fields, heads_nodes) &&
          !stem_recurs(row, body)) ||
         (may_be_series && all_pairs(body, [](const Row& pair) {
              return pair[2].find_first_not_of("-0123456789") != std::string_view::npos;
          })));
    if (row.fields.size() < 2 || (!certain && !doubtful) || names_node(row)) {
        return Role::pair;
    }
    // In a file of constraints, a row that names no node is refused in any case.
    return certain ? Role::header : nodes_ != nullptr ? Role::pair : Role::doubtful;
}

std::optional<std::size_t> Table::find_header() const {
    constexpr std::size_t most_titles = 10;
    const std::span<const Row> rows = sample_;
    const auto named = std::ranges::find_if(
        options_.columns, [](const std::string& name) { return !whole_number(name); });
    const std::size_t width = usual_width(rows);
    std::optional<std::size_t> first_pair;
    Role first_role = Role::pair;
    for (std::size_t i = 0; i < std::min(rows.size(), most_titles); ++i) {
        const bool full = rows[i].fields.size() == width;
        // A header that is announced may be a line of counts, or any line above evident pairs.
        const bool above_pair = i + 1 < rows.size() && rows[i + 1].fields.size() == width &&
                                !numbers_its_columns(rows[i + 1]) &&
                                (has_value(rows[i + 1]) ||
                                 (whole_number(rows[i + 1][0]) && whole_number(rows[i + 1][1])));
        if ((named != options_.columns.end() && place_of(rows[i], *named)) ||
            (options_.header == true && (full || above_pair || whole_number(rows[i][0]))) ||
            (!first_pair && lacks_heading_of_row_names(rows[i], rows.subspan(i + 1))) ||
            // Between spaces, a title of two words has the shape of a pair.
            (rows_.delimiter() == ' ' && standard_columns(rows[i]))) {
            return i;
        }
        if (!first_pair) {
            first_role = role_of_first(rows.subspan(i));
            if (first_role == Role::header) {
                return i;
            }
            first_pair =
                full && !rows[i].marked && !rows[i][1].empty() ? std::optional(i) : std::nullopt;
        }
    }
    if (first_pair && first_role == Role::doubtful) {
        source_.refuse(rows[*first_pair].line,
                       in_quotes(rows[*first_pair].text) +
                           " is unlike the rows below it; pass --header yes if it is a header or a "
                           "title, or --header no if it is a pair");
    }
    return std::nullopt;
}

// Rows of one field above the first pair are titles, unless they look like a list of nodes.
std::size_t Table::count_titles() const {
    std::size_t lone = 0;
    bool has_spaces = false;
    for (; lone < sample_.size() && sample_[lone].fields.size() == 1; ++lone) {
        has_spaces = has_spaces || sample_[lone][0].find(' ') != std::string_view::npos;
    }
    return lone > 0 && lone < sample_.size() && (lone == 1 || has_spaces) && !names_node(sample_[0])
               ? lone
               : 0;
}

// NumPy and SNAP write their header as a comment.
void Table::take_header_from_comment() {
    const std::string_view comment = sample_.empty() ? "" : sample_[0].comment_above;
    const std::vector<Row> rows = rows_.sample_of(
        comment.substr(std::min(comment.find_first_not_of("#% \t"), comment.size())));
    if (rows.empty() || rows[0].fields.size() != usual_width(sample_)) {
        return;
    }
    const Row& row = rows[0];
    const std::vector<std::string>& names = options_.columns;
    if ((!names.empty() && !whole_number(names[0]) && place_of(row, names[0])) ||
        (std::ranges::any_of(row.fields, heads_values) && row.fields.size() > 2 &&
         (has_heading_words(row) || row[0].size() == 1))) {
        header_ = row;
        header_->line = sample_[0].comment_line;
        source_.notes.push_back("the comment on line " + std::to_string(header_->line) +
                                " is the header " + quoted_list(row.fields));
    }
}

void Table::take_header() {
    const std::optional<std::size_t> header = find_header();
    Row row;
    for (std::size_t left = header ? *header : count_titles(); left > 0; --left) {
        rows_.next(row);
        source_.note_ignored(row.line, "the title " + in_quotes(row.text));
    }
    if (header) {
        rows_.next(row);
    }
    sample_ = rows_.sample();
    const bool by_r = header && lacks_heading_of_row_names(row, sample_);
    if (!header) {
        take_header_from_comment();
    } else if (!by_r && row.fields.size() != usual_width(sample_) && !sample_.empty() &&
               (options_.columns.empty() || whole_number(row[0])) && !has_heading_words(row)) {
        source_.note_ignored(row.line, "the title " + in_quotes(row.text));
    } else {
        source_.notes.push_back("line " + std::to_string(row.line) + " is the header " +
                                quoted_list(row.fields) +
                                (by_r ? ", and column 1 names the rows, as R writes tables" : ""));
        row.fields.insert(row.fields.begin(), by_r ? 1 : 0, "");
        header_ = row;
    }
}

// Units, types or a rule of dashes may stand between the header and the pairs.
void Table::refuse_second_header() const {
    if (sample_.empty() || sample_[0].fields == header_->fields || nodes_ != nullptr) {
        return;
    }
    const Row& row = sample_[0];
    const std::span<const Row> body = std::span(sample_).subspan(1);
    const std::size_t one = columns.nodes[0];
    const std::size_t other = columns.nodes[1];
    const auto is_no_name = [](std::string_view field) {
        return (heads_nodes(field) && !is_digit(field.back())) ||
               has_word(field, {"string", "str", "text", "chr", "int", "integer", "varchar"}) ||
               (!field.empty() && field.find_first_not_of("-=+:") == std::string_view::npos);
    };
    const auto has_no_names = [&](const Row& any) {
        return is_no_name(any[one]) && is_no_name(any[other]);
    };
    if (row.may_be_pair() &&
        (has_words_above_ids(row, body, columns.nodes) ||
         (has_no_names(row) && std::ranges::none_of(body, has_no_names)) ||
         (row[one] == row[other] && stands_out(row[one], body, one))) &&
        !names_node(row, columns.nodes)) {
        source_.refuse(row.line, in_quotes(row.text) + " looks like a second header; pass " +
                                     "--ignore-line " + std::to_string(row.line) +
                                     " if it is one, or --header yes if it is a pair");
    }
}

}  // namespace pivotcert::cluster
