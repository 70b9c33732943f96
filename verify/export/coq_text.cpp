#include "export/coq_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/messages.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t line_width = 96;

// Definitions that a statement may need, each with a word that shows that it does.
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> aids{
    {{" <? ",
      "Notation \"x <? y\" := (if Rlt_dec x y then true else false) (at level 70) : R_scope.\n"},
     {" <=? ",
      "Notation \"x <=? y\" := (if Rle_dec x y then true else false) (at level 70) : R_scope.\n"},
     {" =? ",
      "Notation \"x =? y\" := (if Req_EM_T x y then true else false) (at level 70) : R_scope.\n"},
     {" >=? ",
      "Notation \"x >=? y\" := (if Rge_dec x y then true else false) (at level 70) : R_scope.\n"},
     {" >? ",
      "Notation \"x >? y\" := (if Rgt_dec x y then true else false) (at level 70) : R_scope.\n"},
     {"root ",
      "Definition root n x := if (if Rgt_dec x 0 then true else false) then Rpower x (/ INR n) "
      "else 0.\n"}}};

const char* below(const End& end) { return end.open ? "<" : "<="; }

}  // namespace

std::string coq_wrapped(std::string text, std::size_t indent) {
    for (std::size_t start = 0; text.size() - start + indent > line_width;) {
        std::size_t best = std::string::npos;
        int least = 0;
        int depth = 0;
        for (std::size_t at = start; at + 2 < text.size() && at - start + indent <= line_width;
             ++at) {
            depth += static_cast<int>(text[at] == '(') - static_cast<int>(text[at] == ')');
            const bool at_operator =
                std::string_view("+-/\\<>=&|").find(text[at + 1]) != std::string::npos;
            const int cost = 2 * depth + (at_operator || text.compare(at, 5, " else") == 0 ? 0 : 1);
            if (text[at] == ' ' && at > start + line_width / 4 &&
                (best == std::string::npos || cost <= least)) {
                best = at;
                least = cost;
            }
        }
        best = best == std::string::npos ? text.find(' ', start) : best;
        if (best == std::string::npos) {
            break;
        }
        text.replace(best, 1, "\n" + std::string(indent, ' '));
        start = best + 1 + indent;
    }
    return text;
}

std::string coq_comment(std::string_view text) {
    std::string safe = "(* ";
    for (const char letter : one_line(text)) {
        if ((letter == '*' && safe.ends_with('(')) || (letter == ')' && safe.ends_with('*'))) {
            safe += ' ';
        }
        // Coq reads strings inside comments.
        safe += letter == '"' ? '\'' : letter;
    }
    return coq_wrapped(safe + " *)", 3) + "\n";
}

std::string coq_rational(const Rational& value) {
    if (!value.is_integer()) {
        return fmt::format("({} # {})", value.numerator().to_string(),
                           value.denominator().to_string());
    }
    return value < 0 ? "(" + value.to_string() + ")" : value.to_string();
}

std::string coq_limit(const End& end) {
    return fmt::format("({} {})", end.open ? "Excluding" : "Including", coq_rational(end.at));
}

std::string coq_list(const std::vector<std::string>& items, std::string_view separator) {
    return fmt::format("[{}]", fmt::join(items, separator));
}

std::string coq_conjunction(const std::vector<std::string>& proofs) {
    if (proofs.empty()) {
        return "I";
    }
    std::string text;
    for (std::size_t index = 0; index + 1 < proofs.size(); ++index) {
        text += "(conj " + proofs[index] + "\n    ";
    }
    return text + proofs.back() + std::string(proofs.size() - 1, ')');
}

std::string coq_aids(std::string text) {
    std::ranges::replace(text, '\n', ' ');
    std::string needed;
    for (const auto& [word, aid] : aids) {
        needed += text.find(word) == std::string::npos ? "" : aid;
    }
    return needed;
}

std::string coq_within(const Range& range, const std::string& variable) {
    return (range.low ? fmt::format("{} {} ", range.low->at.to_string(), below(*range.low)) : "") +
           variable +
           (range.high ? fmt::format(" {} {}", below(*range.high), range.high->at.to_string())
                       : "");
}

std::string coq_definition(const std::string& head, const std::string& body) {
    const bool fits =
        head.size() + body.size() + 16 <= line_width && body.find('\n') == std::string::npos;
    return fmt::format("Definition {} :={}{}.\n", head, fits ? " " : "\n  ", body);
}

std::string coq_filled(const std::vector<std::string>& items) {
    std::string text;
    std::size_t column = line_width;
    for (const std::string& item : items) {
        const bool fits = column + 1 + item.size() <= line_width;
        text += fits ? " " + item : "\n  " + coq_wrapped(item, 4);
        column = item.size() + (fits ? column + 1 : 2);
    }
    return text;
}

std::set<std::string> coq_reserved_words() {
    return {"Axiom",     "CoFixpoint", "Definition", "Fixpoint",     "Hypothesis", "IF",
            "Parameter", "Prop",       "SProp",      "Set",          "Theorem",    "Type",
            "Variable",  "as",         "at",         "by",           "cofix",      "else",
            "end",       "exists",     "exists2",    "fix",          "for",        "forall",
            "fun",       "if",         "in",         "let",          "match",      "mod",
            "return",    "then",       "using",      "where",        "with",       "R",
            "Rabs",      "Rmax",       "Rmin",       "exp",          "ln",         "negb",
            "sqrt",      "root",       "mean",       "distribution", "chance",     "together",
            "apart",     "True",       "nat",        "list",         "fst",        "snd"};
}

}  // namespace pivotcert::report
