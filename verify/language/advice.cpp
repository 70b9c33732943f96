#include "language/advice.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/messages.hpp"

namespace pivotcert {
namespace {

// The words or signs, between spaces, and the advice for any of them.
using Advice = std::pair<std::string_view, std::string_view>;

constexpr auto advice_for_names = std::to_array<Advice>(
    {{" e E ", "for e^x write exp(x), and for the number e write exp(1)"},
     {" sin cos tan cot asin acos atan arcsin arccos arctan ",
      "there are no trigonometric functions, so bound it by a polynomial, as in "
      "x - x^3/6 <= sin(x) <= x for x >= 0"},
     {" sinh cosh tanh ", "write it with exp, as (exp(x) + exp(-x))/2 for cosh(x)"},
     {" pi Pi PI ", "it is not built in, so make it a variable with the range [3.14159, 3.1416]"},
     {" ln ", "write ln(x) or log(x), with brackets"},
     {" log2 log10 log_2 log_10 lg ", "write log(x)/log(2) for the logarithm to base 2"},
     {" pow power cbrt ", "write a power as x^2 or x^(1/3)"},
     {" floor ceil round sign sgn ", "write its steps as pieces, or with if(x < 1, 0, 1)"}});

constexpr auto advice_for_signs =
    std::to_array<Advice>({{" & ", "join conditions with 'and'"},
                           {" | ", "write abs(x) for |x|, and join conditions with 'or'"},
                           {" ! ≠ ", "for a != b write: not a = b"},
                           {" { } [ ] ", "group with round brackets"},
                           {" ? ", "write if(condition, then, otherwise)"},
                           {" % ", "write a share as a number, such as 0.05"}});

template <class Table>
std::string advice_from(const Table& table, std::string_view word) {
    const std::string spaced = " " + std::string(word) + " ";
    const auto found = std::ranges::find_if(table, [&](const Advice& entry) {
        return entry.first.find(spaced) != std::string_view::npos;
    });
    return found == table.end() ? "" : "; " + std::string(found->second);
}

// The control characters that TOML makes of a LaTeX command, where no formula would have them.
constexpr std::array swallowed_commands{"\f",     "\b",   "\rho",  "\right", "\times", "\tfrac",
                                        "\theta", "\tau", "\text", "\neq",   "\nu"};

}  // namespace

std::string advice_on_syntax(const Token& previous, const Token& found) {
    const auto is_operand = [](const Token& token) {
        return token.kind == Token::Kind::number ||
               (token.kind == Token::Kind::name && token.text != "and" && token.text != "or" &&
                token.text != "not");
    };
    if ((is_operand(previous) || previous.text == ")") &&
        (is_operand(found) || found.text == "(")) {
        return "; write a product with *, as " +
               in_quotes(std::string(previous.text == ")" ? "(...)" : previous.text) + "*" +
                         std::string(found.text == "(" ? "(...)" : found.text));
    }
    if (previous.text == "=" && (found.text == "<" || found.text == ">")) {
        return "; write <= or >=, and put the premise of an implication under 'given'";
    }
    if (previous.kind == Token::Kind::number && found.text == ",") {
        return "; write a decimal with a point, as 0.5";
    }
    return advice_from(advice_for_signs, found.text);
}

std::string advice_on_name(std::string_view unknown, const std::vector<std::string>& known) {
    if (std::string advice = advice_from(advice_for_names, unknown); !advice.empty()) {
        return advice;
    }
    for (const std::string& first : known) {
        if (unknown.starts_with(first) &&
            std::ranges::count(known, unknown.substr(first.size())) > 0) {
            const std::string second(unknown.substr(first.size()));
            return first == "sqrt" || first == "exp" || first == "log"
                       ? "; write " + in_quotes(std::string(first).append("(" + second + ")"))
                       : "; write a product with *, as " +
                             in_quotes(std::string(first).append("*" + second));
        }
    }
    return suggestion(unknown, known);
}

std::optional<std::string> as_latex(std::string_view text) {
    constexpr std::string_view controls = "\f\b\r\t\n";
    constexpr std::string_view letters = "fbrtn";
    std::string typed;
    for (; !text.empty(); text.remove_prefix(1)) {
        const bool swallowed = std::ranges::any_of(swallowed_commands, [&](std::string_view word) {
            std::string_view rest = text.substr(1);
            return text.starts_with(word) &&
                   (word.size() == 1 || take_token(rest).text == word.substr(1));
        });
        typed += swallowed ? std::string{'\\', letters[controls.find(text[0])]}
                           : std::string(1, text[0]);
    }
    return typed.find('\\') == std::string::npos ? std::nullopt : std::optional(typed);
}

}  // namespace pivotcert
