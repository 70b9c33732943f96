// Putting text together.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pivotcert::check {

using Texts = std::vector<std::string>;

// Only the checker's own text may have names that start with an underscore.
enum class Author : std::uint8_t { user, checker };

// Replaces $0 to $9 in the checker's own text.
inline std::string fill(std::string_view pattern, const Texts& values) {
    std::string result;
    for (size_t i = 0; i < pattern.size(); ++i) {
        result += pattern[i] == '$' ? values.at(pattern[++i] - '0') : std::string(1, pattern[i]);
    }
    return result;
}

inline std::string joined(const Texts& parts, std::string_view separator) {
    std::string result;
    for (const std::string& part : parts) {
        result.append(&part == parts.data() ? "" : separator).append(part);
    }
    return result;
}

// Each run of white space becomes one space.
inline std::string one_line(std::string text) {
    std::ranges::replace_if(
        text, [](char c) { return c == '\t' || c == '\r' || c == '\n'; }, ' ');
    text.erase(
        std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
        text.end());
    return text;
}

// Users' text in a message, cut short between two characters of UTF-8.
inline std::string quote(std::string_view text) {
    size_t end = std::min<size_t>(text.size(), 60);
    while (end < text.size() && (text[end] & 0xC0) == 0x80) {
        ++end;
    }
    return "'" + std::string(text.substr(0, end)) + (end < text.size() ? "...'" : "'");
}

}  // namespace pivotcert::check
