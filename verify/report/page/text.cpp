#include "report/page/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/messages.hpp"
#include "base/unicode.hpp"

namespace pivotcert::report {
namespace {

// TeX may break a longer word, so that it neither leaves the page nor fills TeX's input buffer.
constexpr std::size_t longest_word = 32;
// Text of this many bytes fits the narrowest column of a page.
constexpr std::size_t longest_inline = 18;

using Character = unicode::CodePoint;

// XML has no U+FFFE and U+FFFF.
Character take_character(std::string_view& text) {
    const Character found = unicode::take(text);
    if (unicode::reorders_text(found.value) || found.value == 0xFFFE || found.value == 0xFFFF) {
        return unicode::replacement;
    }
    return unicode::is_control(found.value) ? Character{' ', " "} : found;
}

std::string in_html(const Character& character) {
    return std::u32string_view(U"<>&\"'").find(character.value) == std::u32string_view::npos
               ? std::string(character.bytes)
               : fmt::format("&#{};", static_cast<unsigned>(character.value));
}

std::string in_markdown(const Character& character, std::string_view before,
                        std::string_view after) {
    const bool markup = std::string_view("\\`*_[]<>#|~&$@").find(character.bytes) != after.npos;
    const bool starts_link = (character.value == ':' && !after.empty() && after.front() != ' ') ||
                             (character.value == '.' && before.ends_with("www"));
    return (markup || starts_link ? "\\" : "") + std::string(character.bytes);
}

// Only what LaTeX can set in its default font encoding.
std::string in_tex(const Character& character) {
    static const std::map<std::string_view, std::string_view> special{
        {"-", "-{}"},       {"<", "$<$"},        {">", "$>$"},      {"&", "\\&"},
        {"%", "\\%"},       {"#", "\\#"},        {"[", "{[}"},      {"]", "{]}"},
        {"−", "{$-$}"},     {"≤", "$\\le$"},     {"≥", "$\\ge$"},   {"±", "$\\pm$"},
        {"×", "$\\times$"}, {"÷", "$\\div$"},    {"·", "$\\cdot$"}, {"→", "$\\to$"},
        {"∈", "$\\in$"},    {"≈", "$\\approx$"}, {"⁺", "${}^+$"},   {"⁻", "${}^-$"},
        {"²", "${}^2$"},    {"³", "${}^3$"},     {"–", "--{}"},     {"—", "---{}"},
        {"“", "``"},        {"”", "''"},         {"‘", "{`}"},      {"’", "{'}"},
        {"…", "\\dots{}"},  {"|", "$|$"},        {"√", "$\\surd$"}, {"′", "${}'$"},
        {"″", "${}''$"},    {"‡", "\\ddag{}"},   {"†", "\\dag{}"},  {"\u00A0", "~"}};
    const auto code = static_cast<unsigned>(character.value);
    if (const auto found = special.find(character.bytes); found != special.end()) {
        return std::string(found->second);
    }
    if (std::string_view("\\{}_^~\"$`").find(character.bytes) != std::string_view::npos) {
        return fmt::format("\\texttt{{\\char{}}}", code);
    }
    const auto greek = std::ranges::find(greek_letters(), character.bytes, &GreekLetter::letter);
    if (greek != greek_letters().end()) {
        return fmt::format("${}$", greek->tex);
    }
    const bool accented = code >= 0xC0 && code < 0x17F &&
                          std::u32string_view(U"ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų").find(character.value) ==
                              std::u32string_view::npos;
    return code < 0x80 || accented ? std::string(character.bytes)
                                   : fmt::format("{{[U+{:04X}]}}", code);
}

}  // namespace

Text words(std::string_view plain) {
    Text text;
    for (std::size_t word = 0; !plain.empty();) {
        const Character character = take_character(plain);
        word = character.value == ' ' ? 0 : word + 1;
        text.html += in_html(character);
        text.markdown += in_markdown(character, text.markdown, plain);
        text.tex += word > 0 && word % longest_word == 0 ? "\\allowbreak " : "";
        text.tex += in_tex(character);
        text.plain += character.bytes;
    }
    return text;
}

Text figures(std::string_view plain) {
    std::string signs;
    for (const char letter : plain) {
        signs += letter == '-' ? "−" : std::string(1, letter);
    }
    Text text = words(signs);
    text.plain = words(plain).plain;
    return text;
}

Text unbroken(Text text) {
    // A line may break between a block and the comma after it, so short text is kept inline.
    text.html = fmt::format(R"(<span class="{}">{}</span>)",
                            text.markdown.size() <= longest_inline ? "short" : "unit", text.html);
    return text;
}

Text strong(const Text& text) {
    return {"<strong>" + text.html + "</strong>", "**" + text.markdown + "**",
            "\\textbf{" + text.tex + "}", text.plain};
}

Text emphasised(const Text& text) {
    return {"<em>" + text.html + "</em>", "*" + text.markdown + "*", "\\emph{" + text.tex + "}",
            text.plain};
}

Text code(std::string_view plain) {
    const Text text = words(plain);
    // A code span takes no escapes, so text that would need one stays outside it.
    const bool spans = plain.find_first_of("`|<\n") == std::string_view::npos;
    return {"<code>" + text.html + "</code>", spans ? "`" + one_line(plain) + "`" : text.markdown,
            "\\texttt{" + text.tex + "}", text.plain};
}

Text command(std::string_view plain) {
    Text text = code(plain);
    text.tex = "\\mbox{\\footnotesize" + text.tex + "}";
    return text;
}

Text link(std::string_view name, const std::string& anchor) {
    const Text text = words(name);
    return {fmt::format(R"(<a class="id{}" href="#{}">{}</a>)",
                        name.size() <= longest_inline ? " short" : "", anchor, text.html),
            "**" + text.markdown + "**", "\\textsf{" + text.tex + "}", text.plain};
}

Text operator+(Text left, const Text& right) {
    left.html += right.html;
    left.markdown += right.markdown;
    left.tex += right.tex;
    left.plain += right.plain;
    return left;
}

Text operator+(Text left, std::string_view right) { return std::move(left) + words(right); }

Text operator+(std::string_view left, const Text& right) { return words(left) + right; }

Text join(const std::vector<Text>& parts, std::string_view separator) {
    Text text;
    for (const Text& part : parts) {
        text = std::move(text) + (&part == parts.data() ? "" : separator) + part;
    }
    return text;
}

const std::vector<GreekLetter>& greek_letters() {
    static const std::vector<GreekLetter> letters{
        {"alpha", "α", "\\alpha"},   {"beta", "β", "\\beta"},      {"gamma", "γ", "\\gamma"},
        {"delta", "δ", "\\delta"},   {"eps", "ε", "\\varepsilon"}, {"epsilon", "ϵ", "\\epsilon"},
        {"zeta", "ζ", "\\zeta"},     {"eta", "η", "\\eta"},        {"theta", "θ", "\\theta"},
        {"kappa", "κ", "\\kappa"},   {"lambda", "λ", "\\lambda"},  {"mu", "μ", "\\mu"},
        {"nu", "ν", "\\nu"},         {"xi", "ξ", "\\xi"},          {"rho", "ρ", "\\rho"},
        {"sigma", "σ", "\\sigma"},   {"tau", "τ", "\\tau"},        {"phi", "φ", "\\varphi"},
        {"chi", "χ", "\\chi"},       {"psi", "ψ", "\\psi"},        {"omega", "ω", "\\omega"},
        {"Gamma", "Γ", "\\Gamma"},   {"Delta", "Δ", "\\Delta"},    {"Theta", "Θ", "\\Theta"},
        {"Lambda", "Λ", "\\Lambda"}, {"Phi", "Φ", "\\Phi"},        {"Psi", "Ψ", "\\Psi"},
        {"Omega", "Ω", "\\Omega"}};
    return letters;
}

}  // namespace pivotcert::report
