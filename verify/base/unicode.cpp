#include "base/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

namespace pivotcert::unicode {
namespace {

// A longer run of marks on one letter counts as several, so that a width also bounds a length.
constexpr std::size_t most_bytes_in_grapheme = 64;

const utf8proc_uint8_t* bytes_of(std::string_view text) {
    return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

// The length of the first code point, or a negative number if it is not valid.
utf8proc_ssize_t decode(std::string_view text, utf8proc_int32_t& value) {
    return utf8proc_iterate(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()), &value);
}

// Removes what a reader sees as one character, and returns its width.
std::size_t take_grapheme(std::string_view& text) {
    const std::size_t size = text.size();
    auto last = static_cast<utf8proc_int32_t>(take(text).value);
    int columns = utf8proc_charwidth(last);
    utf8proc_int32_t state = 0;
    for (std::string_view rest = text; !rest.empty(); text = rest) {
        const auto next = static_cast<utf8proc_int32_t>(take(rest).value);
        if (utf8proc_grapheme_break_stateful(last, next, &state)) {
            break;
        }
        columns = std::max(columns, utf8proc_charwidth(next));
        if (size - rest.size() > most_bytes_in_grapheme) {
            return static_cast<std::size_t>(std::max(columns, 1));
        }
        last = next;
    }
    return static_cast<std::size_t>(columns);
}

}  // namespace

CodePoint take(std::string_view& text) {
    utf8proc_int32_t value = 0;
    const utf8proc_ssize_t length = decode(text, value);
    if (length <= 0) {
        text.remove_prefix(std::min<std::size_t>(1, text.size()));
        return replacement;
    }
    const CodePoint found{static_cast<char32_t>(value),
                          text.substr(0, static_cast<std::size_t>(length))};
    text.remove_prefix(found.bytes.size());
    return found;
}

std::string encode(char32_t value) {
    const auto code = static_cast<utf8proc_int32_t>(value);
    if (!utf8proc_codepoint_valid(code)) {
        return std::string(replacement.bytes);
    }
    std::array<utf8proc_uint8_t, 4> bytes{};
    const utf8proc_ssize_t length = utf8proc_encode_char(code, bytes.data());
    return {bytes.begin(), bytes.begin() + length};
}

std::size_t valid_length(std::string_view text) {
    std::size_t at = 0;
    while (at < text.size()) {
        utf8proc_int32_t value = 0;
        const utf8proc_ssize_t length =
            static_cast<unsigned char>(text[at]) < 0x80 ? 1 : decode(text.substr(at), value);
        if (length <= 0) {
            break;
        }
        at += static_cast<std::size_t>(length);
    }
    return at;
}

bool is_ascii(std::string_view text) {
    return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

namespace {

std::string mapped(std::string_view text, int options) {
    utf8proc_uint8_t* result = nullptr;
    const utf8proc_ssize_t length =
        utf8proc_map(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()), &result,
                     static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | options));
    const std::unique_ptr<void, void (*)(void*)> owner(result, std::free);
    if (length == UTF8PROC_ERROR_NOMEM) {
        throw std::bad_alloc();
    }
    return length < 0 ? std::string(text) : std::string(result, result + length);
}

}  // namespace

std::string normalised(std::string_view text) {
    return is_ascii(text) ? std::string(text) : mapped(text, 0);
}

std::string folded(std::string_view text) {
    return mapped(text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK | UTF8PROC_IGNORE |
                            UTF8PROC_LUMP);
}

bool is_control(char32_t value) {
    const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(value));
    return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_ZL ||
           category == UTF8PROC_CATEGORY_ZP;
}

bool reorders_text(char32_t value) {
    return (value >= 0x202A && value <= 0x202E) || (value >= 0x2066 && value <= 0x2069);
}

std::size_t width(std::string_view text) {
    std::size_t columns = 0;
    while (!text.empty()) {
        columns += take_grapheme(text);
    }
    return columns;
}

std::string_view prefix(std::string_view text, std::size_t columns) {
    std::size_t used = 0;
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t length = text.size() - rest.size();
        used += take_grapheme(rest);
        if (used > columns || length > (columns + 1) * most_bytes_in_grapheme) {
            return text.substr(0, length);
        }
    }
    return text;
}

std::string shortened(std::string_view text, std::size_t columns, std::string_view ellipsis) {
    if (prefix(text, columns).size() == text.size()) {
        return std::string(text);
    }
    const std::string_view mark = prefix(ellipsis, columns);
    return std::string(prefix(text, columns - width(mark))).append(mark);
}

}  // namespace pivotcert::unicode
