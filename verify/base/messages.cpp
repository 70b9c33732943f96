#include "base/messages.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

#include "base/unicode.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t longest_quote = 70;

std::size_t edit_distance(std::string_view from, std::string_view to) {
    const auto lower = [](char letter) { return std::tolower(static_cast<unsigned char>(letter)); };
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t column = 1; column <= to.size(); ++column) {
            const std::size_t replaced =
                diagonal + (lower(letter) == lower(to[column - 1]) ? 0 : 1);
            diagonal = row[column];
            row[column] = std::min({replaced, row[column] + 1, row[column - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
    std::string advice;
    std::size_t best = word.size() < 2 ? 1 : word.size() < 4 ? 2 : 3;
    for (const std::string& candidate : known) {
        if (word.size() > longest_quote || candidate.size() > longest_quote) {
            continue;
        }
        const std::size_t edits = edit_distance(word, candidate);
        const bool shuffled = edits > 1 && std::ranges::is_permutation(word, candidate);
        if (const std::size_t distance = shuffled ? 1 : edits; distance < best) {
            best = distance;
            advice = "; did you mean " + in_quotes(candidate) + "?";
        }
    }
    return advice;
}

std::string in_quotes(std::string_view text) {
    return "'" + unicode::shortened(one_line(text), longest_quote + 3) + "'";
}

std::string one_line(std::string_view text) {
    std::string line;
    while (!text.empty()) {
        const unicode::CodePoint letter = unicode::take(text);
        if (letter.value != ' ' && !unicode::is_control(letter.value)) {
            line +=
                unicode::reorders_text(letter.value) ? unicode::replacement.bytes : letter.bytes;
        } else if (!line.empty() && line.back() != ' ') {
            line += ' ';
        }
    }
    if (line.ends_with(' ')) {
        line.pop_back();
    }
    return line;
}

}  // namespace pivotcert
