#include "cluster/read/rows.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

// A spreadsheet's own announcement of its delimiter, as in "sep=;".
bool announces_delimiter(std::string_view line) {
    return line.size() == 5 && line.starts_with("sep=");
}

bool is_mark(char c) { return c == '#' || c == '%'; }

// A Markdown fence comes along when a table is pasted.
bool is_comment(std::string_view line) {
    return line.starts_with("```") ||
           (!line.empty() && is_mark(line[0]) &&
            (line.size() == 1 || line[1] == ' ' || line[1] == '\t' || is_mark(line[1])));
}

std::size_t regular_rows(std::string_view text, char delimiter) {
    Rows all(text, delimiter);
    all.learn_marked_names();
    const std::vector<Row> rows = all.sample();
    const std::size_t width = usual_width(rows);
    return std::count_if(rows.begin(), rows.end(), [&](const Row& row) {
        return row.fields.size() == width && !row.misquoted && !row.marked;
    });
}

bool has_dictionary(std::string_view text, char delimiter) {
    return std::ranges::any_of(Rows(text, delimiter).sample(),
                               [](const Row& row) { return row.attributes.has_value(); });
}

}  // namespace

std::string_view Rows::take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    line_ += std::count(taken.begin(), taken.end(), '\n');
    rest_.remove_prefix(taken.size());
    return taken;
}

std::string Rows::take_field(Row& row) {
    const std::array<char, 3> stops{'\n', delimiter_, delimiter_ == ' ' ? '\t' : delimiter_};
    const auto take_to_stop = [&] {
        return trimmed(take(rest_.find_first_of(stops.data(), 0, stops.size())));
    };
    take(rest_.find_first_not_of(delimiter_ == '\t' ? " " : " \t"));
    if (rest_.starts_with('{') && row.fields.size() >= 2) {
        // A dictionary holds separators of its own.
        const std::string_view tail = rest_.substr(0, rest_.find('\n'));
        if (dictionary_in(trimmed(tail))) {
            return std::string(trimmed(take(tail.size())));
        }
    }
    if (!rest_.starts_with('"')) {
        return std::string(take_to_stop());
    }
    std::string field;
    while (rest_.starts_with('"')) {
        const std::size_t close = rest_.find('"', 1);
        if (close == std::string_view::npos) {
            break;
        }
        field += take(close + 1).substr(1, close - 1);
        field += rest_.starts_with('"') ? "\"" : "";
    }
    row.misquoted = !take_to_stop().empty() || row.misquoted;
    return std::string(trimmed(field));
}

void Rows::split(Row& row) {
    do {
        row.fields.push_back(take_field(row));
    } while (!rest_.empty() && take(1) != "\n");
    if (delimiter_ == ' ') {
        row.fields.erase(std::find(row.fields.begin(), row.fields.end(), "#"), row.fields.end());
    }
    while (!row.fields.empty() && row.fields.back().empty()) {
        row.fields.pop_back();
    }
    if (row.fields.size() > 2) {
        row.attributes = dictionary_in(row.fields.back());
        row.fields.resize(row.fields.size() - (row.attributes ? 1 : 0));
    }
}

void Rows::learn_marked_names() {
    std::map<std::size_t, std::size_t> widths;
    std::size_t width = 0;
    for (const Row& row : sample()) {
        ++widths[row.fields.size()];
        if (std::any_of(row.fields.begin() + 1, row.fields.end(), [](const std::string& field) {
                return field.size() > 1 && is_mark(field[0]) && field != "#N/A";
            })) {
            width = row.fields.size();
        }
    }
    const auto usual =
        std::ranges::max_element(widths, {}, [](const auto& entry) { return entry.second; });
    width_of_marked_pairs_ = width != 0 && widths[width] == usual->second ? width : 0;
}

bool Rows::next(Row& row) {
    row = {};
    while (!rest_.empty()) {
        const std::string_view line = rest_.substr(0, rest_.find('\n'));
        row = {.line = line_,
               .text = trimmed(line),
               .comment_above = row.comment_above,
               .comment_line = row.comment_line};
        if (row.text.empty() || is_comment(row.text) || announces_delimiter(line)) {
            if (is_comment(row.text)) {
                row.comment_above = row.text;
                row.comment_line = line_;
            }
            take(line.size() + 1);
            continue;
        }
        split(row);
        row.marked = is_mark(row.text[0]) && !row.fields.empty() && !row.fields[0].empty() &&
                     row.fields.size() != width_of_marked_pairs_ &&
                     !(is_name_ && is_name_(row.fields[0]));
        if (!row.fields.empty() || row.misquoted) {
            row.fields.resize(std::max<std::size_t>(row.fields.size(), 1));
            return true;
        }
    }
    return false;
}

std::vector<Row> Rows::sample() const {
    constexpr std::size_t enough = 200;
    Rows ahead = *this;
    std::vector<Row> rows;
    for (Row row; rows.size() < enough && ahead.next(row);) {
        rows.push_back(row);
    }
    return rows;
}

std::size_t usual_width(const std::vector<Row>& rows) {
    std::map<std::size_t, std::size_t> counts{{2, 0}};
    for (const Row& row : rows) {
        if (row.fields.size() >= 2 && !row.marked) {
            ++counts[row.fields.size()];
        }
    }
    return std::max_element(counts.begin(), counts.end(),
                            [](const auto& a, const auto& b) { return a.second < b.second; })
        ->first;
}

char detect_delimiter(std::string_view text) {
    const std::string_view first = text.substr(0, text.find('\n'));
    if (announces_delimiter(first) && first.back() > 0) {
        return first.back();
    }
    // On a tie the earlier one wins, since names hold commas more often than tabs.
    char best = ' ';
    std::size_t most = 0;
    for (const char delimiter : {'\t', ';', '|', ','}) {
        if (const std::size_t count = regular_rows(text, delimiter); count > most) {
            best = delimiter;
            most = count;
        }
    }
    // Spaces occur in names and titles too, so they must split far more rows to win. Against tabs
    // they need not, because files mix the two.
    const std::size_t by_blanks = regular_rows(text, ' ');
    // Commas split a dictionary too, but only the true delimiter leaves it whole.
    if (by_blanks > 0 && has_dictionary(text, ' ') && !has_dictionary(text, best)) {
        return ' ';
    }
    return by_blanks > (best == '\t' ? most : 2 * most) ? ' ' : best;
}

}  // namespace pivotcert::cluster
