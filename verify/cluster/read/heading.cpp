#include "cluster/read/heading.hpp"

#include <set>
#include <span>

#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

// "node_a" and "id2" head columns; "node17" is a node.
bool heads_nodes(const std::string& field) {
    const std::vector<std::string> words = words_of(field);
    return has_word(field, {"source", "target", "from",   "to",     "src",    "dst",  "node",
                            "vertex", "id",     "name",   "left",   "right",  "head", "tail",
                            "first",  "second", "record", "entity", "person", "item", "user",
                            "nodeid", "nodea",  "nodeb",  "u",      "v"}) &&
           std::none_of(words.begin(), words.end(),
                        [](const std::string& word) { return whole_number(word) > 2U; });
}

bool heads_values(std::string_view field) { return meaning_of(field) != Meaning::unknown; }

bool has_heading_words(const Row& row) {
    return std::count_if(row.fields.begin(), row.fields.end(), heads_nodes) >= 2;
}

// The two node columns, if they have the names that graph tools give them.
std::optional<Columns> standard_columns(const Row& row) {
    for (const auto& [from, to] : {std::pair{"source", "target"}, {"from", "to"}, {"src", "dst"}}) {
        const auto one = place_of(row, from);
        const auto other = place_of(row, to);
        if (one && other) {
            return Columns{{std::min(*one, *other), std::max(*one, *other)}};
        }
    }
    return std::nullopt;
}

bool is_number(const Row& row, std::size_t place) {
    return place < row.fields.size() && whole_number(row.fields[place]);
}

bool has_value(const Row& row) {
    return row.fields.size() > 2 && sign_or_number(row.fields.back());
}

template <typename Test>
bool all_pairs(std::span<const Row> rows, const Test& test) {
    const auto is_pair = [](const Row& row) { return row.fields.size() > 1 && !row.marked; };
    return std::any_of(rows.begin(), rows.end(), is_pair) &&
           std::all_of(rows.begin(), rows.end(),
                       [&](const Row& row) { return !is_pair(row) || test(row); });
}

// Of three columns, the first or second if it holds the values: it is headed so and holds numbers,
// or it holds nothing but + and -.
std::optional<std::size_t> early_value_column(const std::optional<Row>& header,
                                              std::span<const Row> body) {
    for (const std::size_t place : {0, 1}) {
        const bool headed = header && header->fields.size() == 3 &&
                            heads_values(header->fields[place]) && !heads_values(header->fields[2]);
        if (all_pairs(body, [&](const Row& row) {
                const std::string& field = row.fields[place];
                return row.fields.size() == 3 &&
                       (field == "+" || field == "-" || (headed && sign_or_number(field)));
            })) {
            return place;
        }
    }
    return std::nullopt;
}

// R's write.table heads every column but the first, which holds the names of the rows. They are
// all different, and either in quotes like the header or rising numbers.
bool lacks_heading_of_row_names(const Row& header, std::span<const Row> body, char delimiter) {
    if (body.empty() || header.fields.size() < 2 || header.text.back() == delimiter ||
        is_number(header, 0) || header.marked) {
        return false;
    }
    std::set<std::string_view> names;
    bool quoted = header.text.starts_with('"') && header.text.ends_with('"');
    bool rising = true;
    std::optional<std::uint64_t> last;
    for (const Row& row : body) {
        if (row.fields.size() != header.fields.size() + 1 || !names.insert(row.fields[0]).second) {
            return false;
        }
        quoted = quoted && row.text.starts_with('"');
        rising = rising && whole_number(row.fields[0]) > last;
        last = whole_number(row.fields[0]);
    }
    return quoted || (rising && (has_heading_words(header) || standard_columns(header)));
}

// NumPy writes its header as a comment.
std::optional<Row> header_in_comment(const std::vector<Row>& rows, char delimiter,
                                     const ReadOptions& options) {
    const std::string_view comment = rows.empty() ? "" : rows[0].comment_above;
    Row header;
    if (!Rows(comment.substr(std::min(comment.find_first_not_of("#% \t"), comment.size())),
              delimiter)
             .next(header) ||
        header.fields.size() != usual_width(rows)) {
        return std::nullopt;
    }
    header.line = rows[0].comment_line;
    const bool named = !options.columns.empty() && !whole_number(options.columns[0]) &&
                       place_of(header, options.columns[0]);
    const bool explains_value = header.fields.size() == 3 && heads_values(header.fields[2]) &&
                                (has_heading_words(header) || header.fields[0].size() == 1);
    return named || explains_value ? std::optional(header) : std::nullopt;
}

// Whether the first of these rows is a header, or a title in the place of one.
bool heads(std::span<const Row> rows, const NamesNode& names_node) {
    const Row& row = rows.front();
    const std::span<const Row> body = rows.subspan(1);
    if (row.fields.size() < 2 || standard_columns(row)) {
        return row.fields.size() >= 2;
    }
    // pandas leaves the heading of its index empty, and numbers the columns that have no names.
    if ((row.fields.size() > 2 && row.fields[0].empty()) ||
        (numbers_its_columns(row) && !names_node(row) && all_pairs(body, [](const Row& pair) {
             return !is_number(pair, 0) && !is_number(pair, 1);
         }))) {
        return true;
    }
    // "same" is a sign among its like, and a heading above signs of another kind.
    const auto says_same = [](const Row& pair) {
        return has_word(pair.fields.back(), {"same", "different"});
    };
    const bool is_value = has_value(row) && (lower_case(row.fields.back()) != "same" ||
                                             std::ranges::any_of(body, says_same));
    const auto early = early_value_column(row, body);
    const bool above_values =
        early
            ? *early < row.fields.size() && !sign_or_number(row.fields[*early])
            : !is_value && row.fields.size() > 2 &&
                  (all_pairs(body, has_value) || (body.empty() && heads_values(row.fields.back())));
    const bool above_numbers =
        !is_number(row, 0) && !is_number(row, 1) &&
        all_pairs(body, [](const Row& pair) { return is_number(pair, 0) && is_number(pair, 1); });
    const bool worded = has_heading_words(row) && !has_value(row) &&
                        std::none_of(body.begin(), body.end(), has_heading_words);
    return (above_values || above_numbers || worded) && !names_node(row);
}

// Rows of one field above the first pair are titles, unless they look like a list of nodes.
std::size_t count_titles(const std::vector<Row>& rows, const NamesNode& names_node) {
    std::size_t lone = 0;
    bool has_spaces = false;
    for (; lone < rows.size() && rows[lone].fields.size() == 1; ++lone) {
        has_spaces = has_spaces || rows[lone].fields[0].find(' ') != std::string::npos;
    }
    return lone > 0 && lone < rows.size() && (lone == 1 || has_spaces) && !names_node(rows[0])
               ? lone
               : 0;
}

std::optional<std::size_t> find_header(const std::vector<Row>& rows, char delimiter,
                                       const ReadOptions& options, const NamesNode& names_node) {
    constexpr std::size_t most_titles = 10;
    const auto named = std::find_if(options.columns.begin(), options.columns.end(),
                                    [](const std::string& name) { return !whole_number(name); });
    const std::size_t width = usual_width(rows);
    bool passed_pair = false;
    for (std::size_t i = 0; i < std::min(rows.size(), most_titles); ++i) {
        const bool full = rows[i].fields.size() == width;
        // A header that is announced may be a line of counts, or any line above evident pairs.
        const bool above_pair =
            i + 1 < rows.size() && rows[i + 1].fields.size() == width &&
            !numbers_its_columns(rows[i + 1]) &&
            (has_value(rows[i + 1]) || (is_number(rows[i + 1], 0) && is_number(rows[i + 1], 1)));
        if ((named != options.columns.end() && place_of(rows[i], *named)) ||
            (options.header == true && (full || above_pair || is_number(rows[i], 0))) ||
            (i == 0 &&
             lacks_heading_of_row_names(rows[0], std::span(rows).subspan(1), delimiter))) {
            return i;
        }
        // Between spaces, a title of two words has the shape of a pair.
        const bool may_head = !passed_pair || (delimiter == ' ' && standard_columns(rows[i]));
        if (may_head && heads(std::span(rows).subspan(i), names_node)) {
            return i;
        }
        passed_pair = passed_pair || (full && !rows[i].marked);
    }
    return std::nullopt;
}

std::vector<std::size_t> places_of(const std::optional<Row>& header,
                                   const std::vector<std::string>& names, const Source& source) {
    std::vector<std::size_t> places;
    for (const std::string& name : names) {
        const auto place = header ? place_of(*header, name) : std::nullopt;
        const std::uint64_t number = whole_number(name).value_or(0);
        if (!place && number == 0) {
            source.fail(header ? header->line : 0,
                        "there is no column " + in_quotes(name) +
                            (header ? "; the columns are " + quoted_list(header->fields)
                                    : "; without a header, columns are numbered from 1"));
        }
        places.push_back(place.value_or(number - 1));
        if (std::count(places.begin(), places.end(), places.back()) > 1) {
            source.fail(0, "the column " + in_quotes(name) + " is named twice");
        }
    }
    return places;
}

Columns named_columns(const std::optional<Row>& header, const ReadOptions& options,
                      const Source& source) {
    if (options.columns.size() != 2 && options.columns.size() != 3) {
        source.fail(0, "--columns takes two node columns and, optionally, a sign column");
    }
    const std::vector<std::size_t> places = places_of(header, options.columns, source);
    return {{places[0], places[1]},
            places.size() == 3 ? std::optional(places[2]) : std::nullopt,
            places.size() == 3,
            true};
}

Columns detected_columns(const std::optional<Row>& header, const std::vector<Row>& body,
                         const ReadOptions& options, const Source& source) {
    const std::size_t width = header ? header->fields.size() : usual_width(body);
    const auto standard = header ? standard_columns(*header) : std::nullopt;
    if (const auto early = early_value_column(header, body); early && width == 3) {
        return {{1 - *early, 2}, early, !header};
    }
    const auto is_index = [&](std::size_t place) {
        const std::string name = header ? lower_case(header->fields[place]) : "?";
        return name.empty() || name == "unnamed: 0" || name == "id" || name == "index" ||
               name == "row";
    };
    // A first column named "id" may as well hold nodes.
    const bool after_index =
        width > 2 && is_index(0) && !has_word(header->fields[0], {"id", "row"});
    Columns columns = standard.value_or(after_index ? Columns{{1, 2}} : Columns{});
    std::vector<std::size_t> others;
    for (std::size_t place = 0; place < width; ++place) {
        if (!columns.uses(place) && !is_index(place)) {
            others.push_back(place);
        }
    }
    const bool value_is_settled = standard && (options.for_constraints || !options.value.empty());
    if ((others.size() > 1 && !value_is_settled) ||
        (!standard && !after_index && width > 2 && is_index(0))) {
        source.fail(header ? header->line : 0,
                    "which of the " + counted(width, "column") + " hold the pair is ambiguous; " +
                        "name them with " +
                        (options.for_constraints ? "--constraint-columns" : "--columns") +
                        " NODE,NODE[,SIGN]" +
                        (header ? ", from " + quoted_list(header->fields)
                                : ", by number (or pass --format adjlist, metis or matrix)"));
    }
    if (!others.empty()) {
        columns.value = others[0];
    }
    return columns;
}

}  // namespace

std::optional<std::size_t> place_of(const Row& header, std::string_view name) {
    for (const bool exact : {true, false}) {
        for (std::size_t i = 0; i < header.fields.size(); ++i) {
            const auto field =
                std::string_view(header.fields[i]).substr(header.marked && i == 0 ? 1 : 0);
            if (exact ? field == name : lower_case(field) == lower_case(name)) {
                return i;
            }
        }
    }
    return std::nullopt;
}

bool numbers_its_columns(const Row& row) {
    for (std::size_t place = 0; place < row.fields.size(); ++place) {
        if (row.fields[place] != std::to_string(place)) {
            return false;
        }
    }
    return row.fields.size() > 1;
}

std::optional<Row> skip_heading(Rows& rows, const ReadOptions& options, const NamesNode& names_node,
                                Source& source) {
    if (options.header == false) {
        return std::nullopt;
    }
    const std::vector<Row> sample = rows.sample();
    const auto header = find_header(sample, rows.delimiter(), options, names_node);
    Row row;
    for (std::size_t left = header ? *header : count_titles(sample, names_node); left > 0; --left) {
        rows.next(row);
        source.note_ignored(row.line, "the title " + in_quotes(row.text));
    }
    if (!header) {
        std::optional<Row> commented = header_in_comment(sample, rows.delimiter(), options);
        if (commented) {
            source.notes.push_back("the comment on line " + std::to_string(commented->line) +
                                   " is the header " + quoted_list(commented->fields));
        }
        return commented;
    }
    rows.next(row);
    if (lacks_heading_of_row_names(row, rows.sample(), rows.delimiter())) {
        source.notes.push_back("line " + std::to_string(row.line) + " is the header " +
                               quoted_list(row.fields) +
                               ", and column 1 names the rows, as R writes tables");
        row.fields.insert(row.fields.begin(), "");
        return row;
    }
    if (row.fields.size() != usual_width(rows.sample()) &&
        (options.columns.empty() || is_number(row, 0)) && !has_heading_words(row)) {
        source.note_ignored(row.line, "the title " + in_quotes(row.text));
        return std::nullopt;
    }
    source.notes.push_back("line " + std::to_string(row.line) + " is the header " +
                           quoted_list(row.fields));
    return row;
}

Columns choose_columns(const std::optional<Row>& header, const Rows& body,
                       const ReadOptions& options, const Source& source) {
    const std::vector<Row> sample = body.sample();
    Columns columns = options.columns.empty() ? detected_columns(header, sample, options, source)
                                              : named_columns(header, options, source);
    if (!options.value.empty() && (sample.empty() || !sample[0].attributes)) {
        columns.value = places_of(header, {options.value}, source)[0];
        columns.value_is_sign = true;
    }
    if (!options.sources.empty()) {
        const std::vector<std::size_t> places = places_of(header, options.sources, source);
        if (places.size() != 2) {
            source.fail(0, "--sources takes two columns, one for each node");
        }
        columns.sources = {places[0], places[1]};
    }
    return columns;
}

}  // namespace pivotcert::cluster
