#include "cluster/read/rows.hpp"

#include <algorithm>
#include <map>

#include "cluster/read/meaning.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

// A spreadsheet's own announcement of its delimiter, as in "sep=;".
bool announces_delimiter(std::string_view line) {
    return line.size() == 5 && line.starts_with("sep=");
}

bool is_mark(char c) { return c == '#' || c == '%'; }

// A Markdown fence or a rule of dashes comes along when a table is pasted.
bool is_comment(std::string_view line) {
    return line.starts_with("```") ||
           (line.find_first_not_of("-+|: ") == line.npos && line.find("---") != line.npos) ||
           (!line.empty() && is_mark(line[0]) &&
            (line.size() == 1 || line[1] == ' ' || line[1] == '\t' || is_mark(line[1])));
}

bool is_dictionary(std::string_view text) {
    return text.ends_with('}') &&
           (text == "{}" || text.starts_with("{'") || text.starts_with("{\""));
}

// How well a delimiter explains these rows.
std::size_t regular_rows(const std::vector<Row>& rows, char delimiter) {
    const std::size_t width = usual_width(rows);
    // A blank at the end of a line is no sign of an empty field, unless it separates others.
    const bool splits = delimiter > ' ' || std::ranges::any_of(rows, &Row::may_be_pair);
    std::size_t count = 0;
    for (const Row& row : rows) {
        const bool fits = row.fields.size() == width || (splits && row.separated == width);
        // Commas split a dictionary too, but only the true delimiter leaves it whole.
        count += !fits || row.misquoted || row.marked ? 0 : row.dictionary.empty() ? 1 : 3;
    }
    return count;
}

}  // namespace

Rows::Rows(std::string_view text, const ReadOptions& options, Source& source)
    : rest_(text), source_(&source), ignored_lines_(options.ignored_lines) {
    use_delimiter(options.delimiter ? *options.delimiter : detected_delimiter());
}

char Rows::detected_delimiter() const {
    const std::string_view first = rest_.substr(0, rest_.find('\n'));
    if (announces_delimiter(first) && first.back() > ' ' && first.back() <= '~') {
        return first.back();
    }
    // On a tie the earlier one wins, since names hold commas more often than tabs.
    char best = ' ';
    std::size_t most = 0;
    bool has_headings = false;
    for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
        Rows trial = *this;
        trial.use_delimiter(delimiter);
        const std::vector<Row> rows = trial.sample();
        // Spaces occur in names and titles too, so they must split far more rows to win. Against
        // tabs they need not, because files mix the two.
        const bool is_weak = delimiter == ' ' && best != '\t';
        if (const std::size_t count = regular_rows(rows, delimiter);
            count > (is_weak ? 2 * most : most) && !(is_weak && has_headings)) {
            best = delimiter;
            most = count;
            has_headings = std::ranges::count_if(rows[0].fields, heads_nodes) >= 2 &&
                           rows[0].text.find(' ') == std::string_view::npos;
        }
    }
    return best;
}

void Rows::use_delimiter(char delimiter) {
    delimiter_ = delimiter;
    width_of_marked_pairs_ = 0;
    std::map<std::size_t, std::size_t> widths;
    std::size_t width = 0;
    for (const Row& row : sample()) {
        ++widths[row.fields.size()];
        if (std::any_of(row.fields.begin() + 1, row.fields.end(), [](std::string_view field) {
                return field.size() > 1 && is_mark(field[0]) && field != "#N/A";
            })) {
            width = row.fields.size();
        }
    }
    const auto usual =
        std::ranges::max_element(widths, {}, [](const auto& entry) { return entry.second; });
    width_of_marked_pairs_ = width != 0 && widths[width] == usual->second ? width : 0;
}

std::string_view Rows::take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    line_ += std::count(taken.begin(), taken.end(), '\n');
    rest_.remove_prefix(taken.size());
    return taken;
}

std::string_view Rows::take_to_delimiter() {
    const char other = delimiter_ == ' ' ? '\t' : delimiter_;
    std::size_t end = 0;
    while (end < rest_.size() && rest_[end] != '\n' && rest_[end] != delimiter_ &&
           rest_[end] != other) {
        ++end;
    }
    const std::string_view field = rest_.substr(0, end);
    rest_.remove_prefix(end);
    return trimmed(field);
}

std::string_view Rows::take_field(Row& row) {
    while (rest_.starts_with(' ') || (rest_.starts_with('\t') && delimiter_ != '\t')) {
        rest_.remove_prefix(1);
    }
    if (rest_.starts_with('{') && row.fields.size() >= 2) {
        // A dictionary holds separators of its own.
        const std::string_view tail = rest_.substr(0, rest_.find('\n'));
        if (is_dictionary(trimmed(tail))) {
            return trimmed(take(tail.size()));
        }
    }
    if (!rest_.starts_with('"')) {
        return take_to_delimiter();
    }
    std::size_t close = rest_.find('"', 1);
    while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\"")) {
        close = rest_.find('"', close + 2);
    }
    std::string_view field =
        close == std::string_view::npos ? "" : take(close + 1).substr(1, close - 1);
    row.misquoted = !take_to_delimiter().empty() || row.misquoted;
    if (field.find('"') != std::string_view::npos) {
        std::string& plain = unescaped_->emplace_front();
        for (std::size_t i = 0; i < field.size(); i += field[i] == '"' ? 2 : 1) {
            plain += field[i];
        }
        field = plain;
    }
    return trimmed(field);
}

void Rows::split(Row& row) {
    do {
        source_->step();
        row.fields.push_back(take_field(row));
    } while (!rest_.empty() && take(1) != "\n");
    if (delimiter_ == ' ') {
        row.fields.erase(std::ranges::find(row.fields, "#"), row.fields.end());
    }
    row.separated = row.fields.size();
    while (!row.fields.empty() && row.fields.back().empty()) {
        row.fields.pop_back();
    }
    if (row.fields.size() > 2 && is_dictionary(row.fields.back())) {
        row.dictionary = row.fields.back();
        row.fields.pop_back();
    }
}

bool Rows::next(Row& row) {
    row.comment_above = {};
    while (!rest_.empty()) {
        const std::string_view line = rest_.substr(0, rest_.find('\n'));
        // The fields keep their memory from row to row.
        row.fields.clear();
        row = {.line = line_,
               .text = trimmed(line),
               .fields = std::move(row.fields),
               .comment_above = row.comment_above,
               .comment_line = row.comment_line};
        const bool ignored = std::ranges::find(ignored_lines_, line_) != ignored_lines_.end();
        if (ignored || row.text.empty() || is_comment(row.text) || announces_delimiter(line)) {
            if (!ignored && is_comment(row.text)) {
                row.comment_above = row.text;
                row.comment_line = line_;
            }
            source_->step();
            take(line.size() + 1);
            continue;
        }
        split(row);
        row.marked =
            is_mark(row.text[0]) && !row[0].empty() && row.fields.size() != width_of_marked_pairs_;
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

std::vector<Row> Rows::sample_of(std::string_view text) const {
    Rows other = *this;
    other.rest_ = text;
    other.ignored_lines_.clear();
    return other.sample();
}

std::size_t usual_width(std::span<const Row> rows) {
    std::map<std::size_t, std::size_t> counts{{2, 0}};
    for (const Row& row : rows) {
        if (row.may_be_pair()) {
            ++counts[row.fields.size()];
        }
    }
    return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })
        ->first;
}

}  // namespace pivotcert::cluster
