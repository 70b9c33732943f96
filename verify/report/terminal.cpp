#include "report/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cstdlib>
#include <span>
#include <sstream>

#include "base/messages.hpp"
#include "base/unicode.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t narrowest_terminal = 20;
constexpr std::size_t widest_column = 32;
// With less room than this beside its row, the last cell goes below it.
constexpr std::size_t narrowest_text = 30;
constexpr std::size_t indent_below = 4;

std::string_view environment(const char* name) {
    const char* const value = std::getenv(name);
    return value == nullptr ? "" : value;
}

struct Word {
    std::string text;
    // How firmly it holds to the word before it. A line is broken where this is least.
    int bond = 0;
};

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
    return std::ranges::find(choices, word) != choices.end();
}

int bond_between(std::string_view before, std::string_view after) {
    const auto either = [&](std::initializer_list<std::string_view> signs) {
        return is_one_of(before, signs) || is_one_of(after, signs);
    };
    const auto starts = [](std::string_view word, int (*test)(int)) {
        return test(static_cast<unsigned char>(word.front())) != 0;
    };
    const bool numbered = starts(before, std::isupper) && starts(after, std::isdigit) &&
                          std::isalpha(static_cast<unsigned char>(before.back())) != 0;
    const bool signed_point = before.find_first_not_of("+-") == before.npos && after[0] == '(';
    if (numbered || before == "->" || is_one_of(after, {"+", "-", "−", "±", "*", "/"})) {
        return 3;
    }
    if (signed_point || is_one_of(before, {"+", "-", "−", "±", "*", "/"})) {
        return 2;
    }
    const bool ranged = (before == "in" && (after[0] == '[' || after[0] == '(')) ||
                        (after == "in" && before.size() <= 2);
    return ranged || either({"=", "<", "<=", ">", ">=", "≤", "≥", "≈"}) ? 1 : 0;
}

// A word of a sentence, which may stand in brackets without being part of a formula.
bool is_prose(std::string_view word) {
    word.remove_prefix(word.starts_with('(') ? 1 : 0);
    word.remove_suffix(word.ends_with(',') ? 1 : 0);
    return word.size() > 1 && std::ranges::all_of(word, [](unsigned char letter) {
               return std::isalpha(letter) != 0;
           });
}

bool is_open_command(std::string_view word) {
    return word.find("`pivotcert") != word.npos && std::ranges::count(word, '`') == 1;
}

std::vector<Word> words_of(const std::string& line) {
    constexpr int bracket_bond = 4;
    std::vector<Word> words;
    std::istringstream stream(line);
    int depth = 0;
    for (std::string word; stream >> word;) {
        if (!words.empty() && is_open_command(words.back().text)) {
            words.back().text += " " + word;
            continue;
        }
        const int bond = words.empty() ? 0 : bond_between(words.back().text, word);
        const bool prose = !words.empty() && is_prose(words.back().text) && is_prose(word);
        words.push_back({word, prose ? bond : bond + bracket_bond * depth});
        for (const char sign : word) {
            depth += std::string_view("([{").find(sign) != std::string_view::npos ? 1 : 0;
            depth -= std::string_view(")]}").find(sign) != std::string_view::npos ? 1 : 0;
            depth = std::max(depth, 0);
        }
    }
    return words;
}

// Appends the words as one piece if a line can hold them, and otherwise cut at the weakest bonds.
void flow(std::span<const Word> words, std::size_t width, std::vector<std::string>& lines) {
    std::string whole;
    for (const Word& word : words) {
        whole += (whole.empty() ? "" : " ") + word.text;
    }
    if (const std::size_t needed = unicode::width(whole); needed <= width || words.size() == 1) {
        if (!lines.back().empty() && unicode::width(lines.back()) + 1 + needed > width) {
            lines.emplace_back();
        }
        lines.back() += (lines.back().empty() ? "" : " ") + whole;
        return;
    }
    const int weakest = std::ranges::min_element(words.subspan(1), {}, &Word::bond)->bond;
    for (std::size_t start = 0, end = 1; start < words.size(); ++end) {
        if (end == words.size() || words[end].bond == weakest) {
            flow(words.subspan(start, end - start), width, lines);
            start = end;
        }
    }
}

std::string painted(const std::string& text, Tone tone, const Terminal& terminal) {
    // In the order of Tone.
    constexpr std::array codes{"", "1", "2", "32", "33", "1;31", "35"};
    return !terminal.colour || tone == Tone::plain || text.empty()
               ? text
               : std::string("\x1b[") + codes.at(static_cast<std::size_t>(tone)) + "m" + text +
                     "\x1b[0m";
}

std::size_t indent_of(const std::string& text) {
    return text.empty() ? 0 : std::min(text.find_first_not_of(' '), text.size());
}

// Builds one row. Padding is written only when text follows it.
class RowWriter {
public:
    explicit RowWriter(const Terminal& terminal) : terminal_(terminal) {}

    // Writes the cell from the column `start` on, or as near to it as there is room.
    void add(const Toned& cell, std::size_t start, bool last) {
        const std::string flat = one_line(cell.text);
        if (flat.empty()) {
            return;
        }
        start = std::max(start + indent_of(cell.text), column_ == 0 ? 0 : column_ + 2);
        const std::size_t needed = unicode::width(flat);
        if (start + (last ? std::min(needed, narrowest_text) : needed) > terminal_.width &&
            start > indent_below) {
            end_line();
            start = indent_below;
        }
        bool first = true;
        for (const std::string& line :
             wrapped_lines(last ? cell.text : flat, terminal_.width - start)) {
            const std::size_t width = unicode::width(line);
            // A word that is too wide for its column moves left.
            const std::size_t at =
                std::min(start, terminal_.width - std::min(terminal_.width, width));
            if (!first || at < start) {
                end_line();
            }
            if (at < column_ + 2 && column_ > 0) {
                end_line();
            }
            text_ += std::string(at - column_, ' ') + painted(line, cell.tone, terminal_);
            column_ = at + width;
            first = false;
        }
    }

    // Keeps the cell's second line, if it has one, for the next line of the row.
    Toned first_line(const Toned& cell, std::size_t start) {
        const std::size_t cut = cell.text.find('\n');
        if (cut != std::string::npos) {
            waiting_ = {one_line(cell.text.substr(cut + 1)), cell.tone};
            waiting_at_ = start;
        }
        return {cell.text.substr(0, cut), cell.tone};
    }

    [[nodiscard]] std::string finished() {
        if (!waiting_.text.empty()) {
            end_line();
        }
        return text_ + "\n";
    }

private:
    void end_line() {
        text_ += column_ == 0 ? "" : "\n";
        column_ = 0;
        if (!waiting_.text.empty()) {
            const std::size_t width = unicode::width(waiting_.text);
            column_ = std::min(waiting_at_ + width, std::max(terminal_.width, width));
            text_ += std::string(column_ - width, ' ') +
                     painted(waiting_.text, waiting_.tone, terminal_);
            waiting_ = {};
        }
    }

    const Terminal& terminal_;
    std::string text_;
    std::size_t column_ = 0;
    Toned waiting_;
    std::size_t waiting_at_ = 0;
};

}  // namespace

Terminal Terminal::of_stdout() {
    Terminal terminal;
    const bool attached = isatty(STDOUT_FILENO) != 0;
    const std::string_view columns = environment("COLUMNS");
    std::size_t asked = 0;
    const auto parsed = std::from_chars(columns.data(), columns.data() + columns.size(), asked);
    if (winsize window{}; asked > 0 && parsed.ptr == columns.data() + columns.size()) {
        terminal.width = asked;
    } else if (attached && ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0) {
        terminal.width = window.ws_col;
    }
    terminal.width = std::max(terminal.width, narrowest_terminal);
    const auto set = [](const char* name) { return !is_one_of(environment(name), {"", "0"}); };
    terminal.colour =
        environment("NO_COLOR").empty() && (set("CLICOLOR_FORCE") || set("FORCE_COLOR") ||
                                            (attached && environment("TERM") != "dumb"));
    return terminal;
}

std::string without_controls(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const auto [value, bytes] = unicode::take(text);
        shown += unicode::is_control(value) || unicode::reorders_text(value) ? " " : bytes;
    }
    return shown;
}

std::vector<std::string> wrapped_lines(const std::string& text, std::size_t width) {
    std::vector<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);) {
        if (one_line(line).starts_with("$ ")) {
            lines.push_back(without_controls(line.substr(line.find('$'))));
        } else if (const std::vector<Word> words = words_of(one_line(line)); !words.empty()) {
            lines.emplace_back();
            flow(words, width, lines);
        }
    }
    return lines;
}

std::string toned_table(const TonedRows& rows, const Terminal& terminal) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column + 1 < row.size(); ++column) {
            const std::string& text = row[column].text;
            std::size_t needed = indent_of(text) + unicode::width(one_line(text));
            if (const std::size_t cut = text.find('\n');
                cut != std::string::npos && column + 2 == row.size()) {
                needed = std::max(unicode::width(text.substr(0, cut)),
                                  unicode::width(text.substr(cut + 1)));
            }
            widths[column] = std::max(widths[column], needed > widest_column ? 0 : needed);
        }
    }
    std::string text;
    for (const auto& row : rows) {
        RowWriter writer(terminal);
        for (std::size_t column = 0, start = 0; column < row.size(); ++column) {
            writer.add(
                column + 2 == row.size() ? writer.first_line(row[column], start) : row[column],
                start, column + 1 == row.size());
            start += widths[column] + 2;
        }
        text += writer.finished();
    }
    return text;
}

std::string table(const Rows& rows, const Terminal& terminal) {
    TonedRows toned;
    for (const auto& row : rows) {
        toned.emplace_back();
        for (const std::string& cell : row) {
            toned.back().push_back({cell});
        }
    }
    return toned_table(toned, terminal);
}

}  // namespace pivotcert::report
