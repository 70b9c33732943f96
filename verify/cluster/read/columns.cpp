// Which columns hold the nodes and the value. The user's word comes first, then the headings, and
// then, in a table of at most three columns, their order. Any other table is refused.
#include "cluster/read/meaning.hpp"
#include "cluster/read/table.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

// With "-" alone, as in "a - b", it is as likely a separator.
bool holds_plus_and_minus(std::span<const Row> rows, std::size_t place) {
    return all_pairs(rows,
                     [&](const Row& row) { return row[place] == "+" || row[place] == "-"; }) &&
           (place == 0 ||
            std::ranges::any_of(rows, [&](const Row& row) { return row[place] == "+"; }));
}

bool holds_values(std::span<const Row> rows, std::size_t place) {
    return all_pairs(rows, [&](const Row& row) {
        return value_in(row[place]) || stands_for_nothing(row[place]);
    });
}

// Numbers, some of them fractions or negative, as ids are not.
bool holds_scores(std::span<const Row> rows, std::size_t place) {
    return holds_values(rows, place) && std::ranges::any_of(rows, [&](const Row& row) {
               const std::optional<Decimal> number = value_in(row[place]);
               return number && (!number->is_whole() || number->negative);
           });
}

// As a word on the command line.
std::string shell_word(const std::string& text) {
    return text.find_first_of(" \"$&()*;<>?[]\\`|#!{}") == std::string::npos
               ? one_line(text)
               : "'" + one_line(text) + "'";
}

}  // namespace

std::optional<std::size_t> place_of(const Row& header, std::string_view name) {
    for (const bool exact : {true, false}) {
        for (std::size_t i = 0; i < header.fields.size(); ++i) {
            const std::string_view field = header[i].substr(header.marked && i == 0 ? 1 : 0);
            if (exact ? field == name : lower_case(field) == lower_case(name)) {
                return i;
            }
        }
    }
    return std::nullopt;
}

std::optional<TwoPlaces> standard_columns(const Row& header) {
    for (const auto& [from, to] : {std::pair{"source", "target"}, {"from", "to"}, {"src", "dst"}}) {
        const auto one = place_of(header, from);
        const auto other = place_of(header, to);
        if (one && other) {
            return TwoPlaces{std::min(*one, *other), std::max(*one, *other)};
        }
    }
    return std::nullopt;
}

std::vector<std::size_t> Table::places_of(const std::vector<std::string>& names) const {
    std::vector<std::size_t> places;
    for (const std::string& name : names) {
        const auto place = header_ ? place_of(*header_, name) : std::nullopt;
        const std::uint64_t number = whole_number(name).value_or(0);
        if (!place && number == 0) {
            source_.refuse(header_ ? header_->line : 0,
                           "there is no column " + in_quotes(name) +
                               (header_ ? "; the columns are " + quoted_list(header_->fields)
                                        : "; without a header, columns are numbered from 1"));
        }
        places.push_back(place.value_or(number - 1));
        if (std::ranges::count(places, places.back()) > 1) {
            source_.fail(0, "the column " + in_quotes(name) + " is named twice");
        }
    }
    return places;
}

// pandas and R number the rows in a column of their own.
bool Table::is_index(std::size_t place) const {
    const std::string name = lower_case(heading(place));
    // A series has two columns without a heading, and those are its pairs.
    const bool is_series = width_ == 3 && heading(0).empty() && heading(1).empty();
    return header_ && width_ > 2 && !is_series &&
           (name.empty() || name == "unnamed: 0" || name == "index");
}

// The pairs of columns whose headings differ only in the side, those of ids first.
std::vector<TwoPlaces> Table::sided_columns() const {
    constexpr std::size_t most_compared = 200;
    const std::size_t compared = header_ ? std::min(width_, most_compared) : 0;
    std::vector<TwoPlaces> found;
    for (std::size_t one = 0; one < compared; ++one) {
        for (std::size_t other = 0; other < compared && heads_nodes(heading(one)); ++other) {
            if (are_two_sides(heading(one), heading(other))) {
                found.push_back({std::min(one, other), std::max(one, other)});
            }
        }
    }
    std::stable_partition(found.begin(), found.end(),
                          [&](TwoPlaces at) { return has_word(heading(at[0]), {"id"}); });
    return found;
}

// Headings name the nodes' columns if no two others could hold nodes as well.
std::optional<TwoPlaces> Table::headed_nodes() const {
    if (const auto standard = header_ ? standard_columns(*header_) : std::nullopt) {
        return standard;
    }
    const std::vector<TwoPlaces> sided = sided_columns();
    std::size_t rivals = 0;
    for (std::size_t place = 0; place < width_ && sided.size() == 1; ++place) {
        const bool is_own = place == sided[0][0] || place == sided[0][1];
        rivals += is_own || is_index(place) || heads_values(heading(place)) ? 0 : 1;
    }
    return sided.size() == 1 && rivals < 2 ? std::optional(sided[0]) : std::nullopt;
}

TwoPlaces Table::placed_nodes() const {
    const std::size_t first = is_index(0) ? 1 : 0;
    const std::string name = lower_case(heading(0));
    // A first column of this name may number the rows, or hold nodes.
    if (width_ - first > 3 || (width_ > 2 && (name == "id" || name == "row"))) {
        refuse_columns("which of the " + counted(width_, "column") + " hold the pair is ambiguous");
    }
    for (std::size_t place = first; place < first + 2 && width_ - first == 3; ++place) {
        const bool headed = heads_values(heading(place)) && !heads_values(heading(first + 2)) &&
                            holds_values(sample_, place);
        if (headed || holds_plus_and_minus(sample_, place)) {
            return {place == first ? first + 1 : first, first + 2};
        }
    }
    if (holds_scores(sample_, first) != holds_scores(sample_, first + 1) ||
        are_two_sides(heading(first + 1), heading(first + 2))) {
        refuse_columns("the first two columns do not both seem to hold nodes");
    }
    return {first, first + 1};
}

// The likeliest reading goes into the message, where a wrong guess does no harm.
void Table::refuse_columns(const std::string& doubt) const {
    std::vector<std::size_t> nodes;
    std::optional<std::size_t> value;
    for (std::size_t place = 0; place < width_; ++place) {
        if ((heads_values(heading(place)) && holds_values(sample_, place) &&
             !sample_[0][place].empty()) ||
            holds_scores(sample_, place)) {
            value = value.value_or(place);
        } else if (!is_index(place) &&
                   (place > 0 || lower_case(heading(0)) != "id" || width_ < 4)) {
            nodes.push_back(place);
        }
    }
    if (nodes.size() == 3 && are_two_sides(heading(nodes[1]), heading(nodes[2]))) {
        value = value.value_or(nodes[0]);
        nodes.erase(nodes.begin());
    }
    const std::vector<TwoPlaces> sided = sided_columns();
    if (const auto headed = sided.empty() ? headed_nodes() : headed_nodes().value_or(sided[0])) {
        nodes = {(*headed)[0], (*headed)[1]};
    }
    value = !header_ && !value && width_ > 2 ? 2 : value;
    if (all_pairs(sample_, [](const Row& row) { return row[1] == "-"; })) {
        value.reset();
    }
    const auto word = [&](std::size_t place) {
        const bool usable =
            !heading(place).empty() && heading(place).find(',') == std::string::npos;
        return usable ? std::string(heading(place)) : std::to_string(place + 1);
    };
    const std::string option = nodes_ != nullptr ? "--constraint-columns " : "--columns ";
    const std::string example = nodes.size() < 2 ? "1,2"
                                                 : word(nodes[0]) + "," + word(nodes[1]) +
                                                       (value ? "," + word(*value) : "");
    source_.refuse(header_ ? header_->line : 0,
                   doubt + "; pass " + option + "NODE,NODE[,VALUE], perhaps " + option +
                       shell_word(example) +
                       (nodes_ != nullptr || width_ < 4 || !sided.empty() ? ""
                        : header_                                         ? ", or --format matrix"
                                  : ", or --format adjlist, metis or matrix"));
}

void Table::detect_columns() {
    const std::optional<TwoPlaces> headed = headed_nodes();
    columns.nodes = headed ? *headed : placed_nodes();
    std::vector<std::size_t> values;
    for (std::size_t place = 0; place < width_; ++place) {
        if (!columns.uses(place) && !is_index(place) && lower_case(heading(place)) != "row" &&
            meaning_of(heading(place)) != Meaning::identifier) {
            values.push_back(place);
        }
    }
    // The labels of constraints are found by what they hold.
    if (values.size() > 1 &&
        (nodes_ != nullptr || !options_.value.empty() || options_.ignore_weights)) {
        return;
    }
    // The user's options may say that the value is a number, and even of which kind.
    if (values.size() > 1 && (options_.weights || options_.threshold || options_.at_most)) {
        std::vector<std::size_t> numeric = values;
        std::erase_if(numeric, [&](std::size_t place) { return !holds_values(sample_, place); });
        // A score's column with one bad cell must not give way to another column.
        const auto is_headed = [&](std::size_t place) { return heads_values(heading(place)); };
        if (numeric.size() == 1 && is_headed(numeric[0]) &&
            std::ranges::count_if(values, is_headed) == 1) {
            values = numeric;
        }
    }
    if (values.size() > 1) {
        std::erase_if(values, [&](std::size_t place) {
            return options_.log_odds ? !has_word(heading(place), {"probability", "prob", "proba"})
                                     : !options_.weights || !has_word(heading(place), {"weight"});
        });
        if (values.size() != 1) {
            refuse_columns("which column holds the pair's value, if any does, is ambiguous");
        }
    }
    if (!values.empty()) {
        columns.value = values[0];
        columns.value_is_sign = !header_ && values[0] < 2;
    }
}

void Table::choose_columns() {
    if (options_.columns.empty()) {
        detect_columns();
    } else if (const std::vector<std::size_t> at = places_of(options_.columns);
               at.size() == 2 || at.size() == 3) {
        columns = {{at[0], at[1]},
                   at.size() == 3 ? std::optional(at[2]) : std::nullopt,
                   at.size() == 3,
                   true};
    } else {
        source_.fail(0, "--columns takes two node columns and, optionally, a sign column");
    }
    if (!options_.value.empty() && (sample_.empty() || sample_[0].dictionary.empty())) {
        columns.value = places_of({options_.value})[0];
        columns.value_is_sign = true;
    }
    if (const std::vector<std::size_t> at = places_of(options_.sources); at.size() == 2) {
        columns.sources = {at[0], at[1]};
    } else if (!at.empty()) {
        source_.fail(0, "--sources takes two columns, one for each node");
    }
}

}  // namespace pivotcert::cluster
