#include "language/spelling.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <span>

#include "base/input_error.hpp"
#include "base/messages.hpp"
#include "base/unicode.hpp"
#include "language/tokens.hpp"

namespace pivotcert {
namespace {

struct Spelling {
    // Any one of these characters.
    std::u32string_view written;
    std::string_view plain;
};

// Letters that look Latin, such as omicron, are left out: no reader could tell the names apart.
constexpr auto greek_letters = std::to_array<Spelling>(
    {{U"α𝛼", "alpha"},     {U"β𝛽", "beta"},  {U"γ𝛾", "gamma"},   {U"δ𝛿", "delta"},
     {U"εϵ𝜀𝜖", "epsilon"}, {U"ζ𝜁", "zeta"},  {U"η𝜂", "eta"},     {U"θϑ𝜃", "theta"},
     {U"ι𝜄", "iota"},      {U"κ𝜅", "kappa"}, {U"λ𝜆", "lambda"},  {U"μµ𝜇", "mu"},
     {U"ν𝜈", "nu"},        {U"ξ𝜉", "xi"},    {U"π𝜋", "pi"},      {U"ρϱ𝜌", "rho"},
     {U"σς𝜎", "sigma"},    {U"τ𝜏", "tau"},   {U"υ𝜐", "upsilon"}, {U"φϕ𝜑𝜙", "phi"},
     {U"χ𝜒", "chi"},       {U"ψ𝜓", "psi"},   {U"ω𝜔", "omega"},   {U"Γ", "Gamma"},
     {U"Δ∆", "Delta"},     {U"Θ", "Theta"},  {U"Λ", "Lambda"},   {U"Ξ", "Xi"},
     {U"Π", "Pi"},         {U"Σ", "Sigma"},  {U"Φ", "Phi"},      {U"Ψ", "Psi"},
     {U"Ω", "Omega"}});

constexpr auto pasted_signs = std::to_array<Spelling>({{U"−–", "-"},
                                                       {U"≤⩽≦", "<="},
                                                       {U"≥⩾≧", ">="},
                                                       {U"·⋅×∗", "*"},
                                                       {U"÷∕⁄", "/"},
                                                       {U"′’", "'"},
                                                       {U"″", "''"},
                                                       {U"‴", "'''"},
                                                       {U"∞", "inf"},
                                                       {U"√", "sqrt"},
                                                       {U"∧", " and "},
                                                       {U"∨", " or "},
                                                       {U"¬", " not "},
                                                       {U"½", "(1/2)"},
                                                       {U"⅓", "(1/3)"},
                                                       {U"⅔", "(2/3)"},
                                                       {U"¼", "(1/4)"},
                                                       {U"¾", "(3/4)"},
                                                       {U"\u00A0\u2009\u202F", " "}});

// Raised or lowered characters, and the same on the line.
struct Script {
    std::u32string_view written;
    std::string_view plain;

    // Removes a whole run of them: 2²³ has one exponent.
    [[nodiscard]] std::string take_run(std::string_view& text) const {
        std::string run;
        for (std::string_view rest = text; !rest.empty(); text = rest) {
            const std::size_t found = written.find(unicode::take(rest).value);
            if (found == std::u32string_view::npos) {
                break;
            }
            run += plain[found];
        }
        return run;
    }
};

constexpr Script superscripts{U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ", "0123456789+-()n"};
constexpr Script subscripts{U"₀₁₂₃₄₅₆₇₈₉", "0123456789"};

// Removes one character, and gives its plain form.
std::string_view take_respelled(std::string_view& text, std::span<const Spelling> table) {
    const unicode::CodePoint letter = unicode::take(text);
    const auto found =
        letter.value < 0x80
            ? table.end()
            : std::ranges::find_if(table, [&](const Spelling& spelling) {
                  return spelling.written.find(letter.value) != std::u32string_view::npos;
              });
    return found == table.end() ? letter.bytes : found->plain;
}

std::string power_text(const std::string& exponent, std::string_view rest) {
    const std::size_t first = exponent.starts_with('-') ? 1 : 0;
    const bool simple = exponent.find_first_not_of("0123456789", first) == std::string::npos;
    // The space keeps x²3 from becoming x^23.
    const bool runs_on = rest.starts_with('.') ||
                         (!rest.empty() && std::isalnum(static_cast<unsigned char>(rest[0])) != 0);
    return simple ? "^" + exponent + (runs_on ? " " : "") : "^(" + exponent + ")";
}

std::string with_plain_signs(std::string_view text, std::string_view written) {
    std::string plain;
    bool after_superscript = false;
    while (!text.empty()) {
        const std::string exponent = superscripts.take_run(text);
        const std::string index = exponent.empty() ? subscripts.take_run(text) : "";
        const std::string next = !exponent.empty() ? power_text(exponent, text)
                                 : !index.empty()  ? "_" + index
                                                  : std::string(take_respelled(text, pasted_signs));
        if (after_superscript &&
            (next.starts_with('^') || (next == "*" && text.starts_with('*')))) {
            throw InputError("a power follows a superscript in " + in_quotes(written) +
                             "; put the first power in brackets");
        }
        after_superscript =
            !exponent.empty() ||
            (after_superscript && next.find_first_not_of(" \t\r\n") == std::string::npos);
        plain += next;
    }
    return plain;
}

std::string with_plain_operators(std::string_view text, bool defines_ln) {
    std::string plain;
    while (!text.empty()) {
        const std::string_view before = text;
        const std::string_view token = take_token(text).text;
        plain += before.substr(0, before.size() - text.size() - token.size());
        if (std::string_view rest = text;
            token == "ln" && !defines_ln && take_token(rest).text == "(") {
            plain += "log";
        } else if ((token == "*" || token == "=") && text.starts_with(token)) {
            plain += token == "*" ? "^" : "=";
            text.remove_prefix(1);
        } else {
            plain += token;
        }
    }
    return plain;
}

}  // namespace

std::string plain_letters(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        plain += take_respelled(text, greek_letters);
    }
    return plain;
}

std::string plain_formula(std::string_view text, bool defines_ln) {
    return with_plain_operators(with_plain_signs(plain_letters(text), text), defines_ln);
}

}  // namespace pivotcert
