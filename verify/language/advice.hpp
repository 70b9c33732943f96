// What to write instead, for the mistakes that people often make in a formula. Each piece of
// advice starts with "; ", to end a message, or is empty.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "language/tokens.hpp"

namespace pivotcert {

// For a token that cannot follow the one before it.
std::string advice_on_syntax(const Token& previous, const Token& found);
std::string advice_on_name(std::string_view unknown, const std::vector<std::string>& known);

// The text as it was typed, if it is LaTeX. In double quotes, TOML has read \frac as a form feed.
std::optional<std::string> as_latex(std::string_view text);
inline constexpr std::string_view latex_advice =
    R"(; formulas are not LaTeX: write (a)/(b) for \frac{a}{b}, sqrt(x) for \sqrt{x}, )"
    R"(* for \cdot, <= for \le, and rho for \rho)";

}  // namespace pivotcert
