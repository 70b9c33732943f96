#include "report/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <sstream>

#include "base/messages.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t line_width = 100;
constexpr std::size_t widest_column = 28;
constexpr std::size_t tight_in_table = 3;
constexpr const char* vacuous = "no point satisfies its conditions, so it says nothing";

std::size_t width_of(std::string_view text) {
    return static_cast<std::size_t>(std::ranges::count_if(
        text, [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }));
}

// Breaks at spaces, but not inside a short bracket, so that a point stays on one line.
std::vector<std::string> words_of(const std::string& line) {
    constexpr std::size_t longest_bracket = 48;
    std::vector<std::string> words;
    std::istringstream stream(line);
    std::ptrdiff_t open = 0;
    for (std::string word; stream >> word;) {
        if (open > 0 && words.back().size() < longest_bracket) {
            words.back() += " " + word;
        } else {
            words.push_back(word);
        }
        open += std::ranges::count_if(
                    word, [](char sign) { return sign == '(' || sign == '[' || sign == '{'; }) -
                std::ranges::count_if(
                    word, [](char sign) { return sign == ')' || sign == ']' || sign == '}'; });
        open = std::max<std::ptrdiff_t>(open, 0);
    }
    return words;
}

std::string wrapped(const std::string& text, std::size_t indent) {
    std::string result;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        std::size_t column = result.empty() ? indent : line_width;
        for (const std::string& word : words_of(one_line(line))) {
            if (!result.empty()) {
                const bool fits = column + 1 + width_of(word) <= line_width;
                result += fits ? " " : "\n" + std::string(indent, ' ');
                column = fits ? column + 1 : indent;
            }
            result += word;
            column += width_of(word);
        }
    }
    return result;
}

std::string joined_ids(const std::vector<std::string>& ids) {
    return one_line(fmt::format("{}", fmt::join(ids, ", ")));
}

std::string verdict_of(const Claim& claim, const Result& result) {
    const bool surprise = result.verdict != claim.expect && result.verdict != Verdict::undecided;
    return to_string(result.verdict) + (surprise ? "!" : "");
}

std::string claims_table(const Case& subject, const Certification& certification,
                         const std::vector<std::size_t>& claims) {
    Rows rows{{"claim", "verdict", "statement, and where it is tight"}};
    for (const std::size_t index : claims) {
        const Claim& claim = subject.claims[index];
        const Result& result = certification.results[index];
        std::string text = claim.statement;
        if (claim.kind == Kind::all && !claim.title.empty()) {
            text.insert(0, one_line(claim.title) + ": ");
        }
        if (auto tight = tight_places(claim, result); !tight.empty()) {
            const bool more = tight.size() > tight_in_table;
            tight.resize(std::min(tight.size(), tight_in_table));
            text += fmt::format("\n-> tight at {}{}", fmt::join(tight, "; "), more ? "; ..." : "");
        }
        if (const auto assumed = assumed_ids(subject, certification, index); !assumed.empty()) {
            text += "\n-> assumes " + joined_ids(assumed);
        }
        if (const std::string reason = failure(subject, certification, index); !reason.empty()) {
            text += "\n-> " + reason;
        }
        if (result.vacuous) {
            text += fmt::format("\n-> {}", vacuous);
        }
        rows.push_back({claim.id, verdict_of(claim, result), text});
    }
    return table(rows);
}

std::string footer(const Case& subject, const Certification& certification) {
    return "\n" + tally(subject, certification) + ". The checker accepted the certificate.\n";
}

}  // namespace

std::string table(const Rows& rows) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column < row.size(); ++column) {
            widths[column] =
                std::min(std::max(widths[column], width_of(row[column])), widest_column);
        }
    }
    std::string text;
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t column = 0, end = 0; column + 1 < row.size(); ++column) {
            end += widths[column] + 2;
            line += one_line(row[column]) + "  ";
            line.append(end - std::min(end, width_of(line)), ' ');
        }
        line += wrapped(row.back(), std::min(width_of(line), line_width / 2));
        text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
    }
    return text;
}

std::string results_table(const Case& subject, const Certification& certification) {
    std::vector<std::size_t> all(subject.claims.size());
    std::iota(all.begin(), all.end(), 0);
    return (subject.title.empty() ? "" : one_line(subject.title) + "\n\n") +
           claims_table(subject, certification, all) + footer(subject, certification);
}

std::string lemma_text(const Case& subject, const Certification& certification, std::size_t claim) {
    const Claim& own = subject.claims[claim];
    const Result& result = certification.results[claim];
    const auto assumed = assumed_ids(subject, certification, claim);
    std::vector<std::string> tight = tight_places(own, result);
    for (const std::size_t part : own.kind == Kind::all ? own.uses : std::vector<std::size_t>()) {
        for (const std::string& text :
             tight_places(subject.claims[part], certification.results[part])) {
            tight.push_back(text + " in " + one_line(subject.claims[part].id));
        }
    }
    Rows rows{{"Claim", one_line(own.id + (own.title.empty() ? "" : ": " + own.title))},
              {"Statement", own.statement},
              {"Ratio", own.theorem ? with_decimal(own.theorem->ratio) : ""},
              {"Note", one_line(own.note)},
              {"Verdict", verdict_of(own, result) +
                              (assumed.empty() ? "" : ", assuming " + joined_ids(assumed))},
              {"Why", result.vacuous ? vacuous : failure(subject, certification, claim)},
              {"Settled", method(own, result)},
              {"Equality at", fmt::format("{}", fmt::join(tight, "\n"))}};
    std::erase_if(rows, [](const auto& row) { return row.back().empty(); });
    const std::vector<std::size_t> support = subject.support(claim);
    return table(rows) +
           (support.empty() ? ""
                            : "\nIt rests on:\n" + claims_table(subject, certification, support)) +
           footer(subject, certification);
}

}  // namespace pivotcert::report
