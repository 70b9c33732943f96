// The words of the expression language.
#pragma once

#include <set>

#include "check/kernel/numbers.hpp"

namespace pivotcert::check {

using Tokens = std::vector<std::string_view>;

inline bool is_letter(char c) { return ('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z'); }
inline bool is_name_part(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
inline bool is_number(std::string_view text) {
    const size_t first = text.starts_with('.') ? 1 : 0;
    return first < text.size() && is_digit(text[first]);
}
inline bool is_built_in(std::string_view name) {
    return contains(Tokens{"sqrt", "exp", "log", "abs", "min", "max", "if"}, name);
}

inline size_t token_length(std::string_view text) {
    const auto at = [&](size_t i) { return i < text.size() ? text[i] : ' '; };
    const auto skip = [&](size_t i, bool (*belongs)(char)) -> size_t {
        return std::find_if_not(text.begin() + i, text.end(), belongs) - text.begin();
    };
    if (is_number(text)) {
        size_t end = skip(0, is_digit);
        end = at(end) == '.' ? skip(end + 1, is_digit) : end;
        const size_t digits = end + (at(end + 1) == '+' || at(end + 1) == '-' ? 2 : 1);
        return (at(end) == 'e' || at(end) == 'E') && is_digit(at(digits)) ? skip(digits, is_digit)
                                                                          : end;
    }
    if (text.starts_with("<=") || text.starts_with(">=")) {
        return 2;
    }
    return is_name_part(at(0)) ? skip(0, is_name_part)
                               : skip(1, [](char c) { return (c & 0xC0) == 0x80; });
}

// Numbers, names and signs, and then one empty token.
inline Tokens tokenize(std::string_view text) {
    Tokens tokens;
    for (size_t i = 0; (i = text.find_first_not_of(" \t\r\n", i)) < text.size();
         i += tokens.back().size()) {
        tokens.push_back(text.substr(i, token_length(text.substr(i))));
    }
    tokens.emplace_back("");
    return tokens;
}

inline void require_names(const Texts& names) {
    std::set<std::string_view> seen;
    for (const std::string& name : names) {
        REQUIRE(is_letter(name[0]) && std::ranges::all_of(name, is_name_part) &&
                    !contains(Tokens{"and", "or", "not"}, name),
                quote(name) + " is not a name");
        REQUIRE(seen.insert(name).second, "the name " + quote(name) + " is repeated");
    }
}

}  // namespace pivotcert::check
