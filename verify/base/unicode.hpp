// Everything that depends on how UTF-8 is laid out or how a character is shown. It wraps utf8proc.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pivotcert::unicode {

struct CodePoint {
    char32_t value = 0;
    // Always valid UTF-8.
    std::string_view bytes;
};

inline constexpr CodePoint replacement{0xFFFD, "\uFFFD"};

// Removes the first code point from a text that is not empty. A byte that starts no valid
// sequence gives `replacement`.
CodePoint take(std::string_view& text);
// Surrogates and values past U+10FFFF give the bytes of `replacement`.
std::string encode(char32_t value);
// The number of bytes before the first that is not valid UTF-8.
std::size_t valid_length(std::string_view text);
// Normal form C, in which a letter and its accent have one spelling. Invalid text is unchanged.
std::string normalised(std::string_view text);
// The same for texts that differ only in case, accents, invisible characters or variants of a
// letter.
std::string folded(std::string_view text);
bool is_ascii(std::string_view text);

// Control characters, and the separators of lines and paragraphs.
bool is_control(char32_t value);
// The embeddings, overrides and isolates, which change the order in which text is shown.
bool reorders_text(char32_t value);

// Terminal columns: none for a combining mark, two for most Chinese characters and emoji.
std::size_t width(std::string_view text);
// The longest start of the text that fits the columns. It never parts a letter from its accents.
std::string_view prefix(std::string_view text, std::size_t columns);
// The text if it fits the columns, and otherwise its start and the ellipsis, which together do.
std::string shortened(std::string_view text, std::size_t columns,
                      std::string_view ellipsis = "...");

}  // namespace pivotcert::unicode
