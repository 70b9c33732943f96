#include "cluster/read/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

#include "base/messages.hpp"
#include "base/unicode.hpp"
#include "cluster/read/decimal.hpp"

namespace pivotcert::cluster {

using namespace std::string_view_literals;

std::string_view trimmed(std::string_view text) {
    constexpr std::array padding{" "sv, "\t"sv, "\u00A0"sv, "\u200B"sv, "\uFEFF"sv, "\x1A"sv};
    const auto is_visible = [](char c) { return c > ' ' && c <= '~'; };
    if (!text.empty() && is_visible(text.front()) && is_visible(text.back())) {
        return text;
    }
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view blank : padding) {
            text.remove_prefix(text.starts_with(blank) ? blank.size() : 0);
            text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
        }
    }
    return text;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::string loose_spelling(std::string_view name) {
    if (name.find_first_of("0123456789") == 0 && name.find(',') == std::string_view::npos) {
        if (const auto number = decimal_in(name); number && !number->rounded) {
            return std::to_string(number->digits) + "\n" + std::to_string(number->exponent);
        }
    }
    name.remove_suffix(name.ends_with(".0") ? 2 : name.ends_with('.') ? 1 : 0);
    std::string loose = unicode::is_ascii(name) ? lower_case(name) : unicode::folded(name);
    std::erase_if(loose, [](char c) { return c == ' ' || c == '\t'; });
    return loose;
}

std::optional<std::uint64_t> whole_number(std::string_view text) {
    std::uint64_t value = std::numeric_limits<std::uint64_t>::max();
    const char* end = text.data() + text.size();
    if (text.empty() || std::from_chars(text.data(), end, value).ptr != end) {
        return std::nullopt;
    }
    return value;
}

std::optional<double> sign_or_number(std::string_view text) {
    const std::optional<Decimal> value = value_in(text);
    return value && !value->infinite ? std::optional(value->to_double()) : std::nullopt;
}

bool stands_for_nothing(std::string_view text) {
    constexpr std::array words{""sv,    "NA"sv,  "N/A"sv,  "n/a"sv,  "#N/A"sv, "<NA>"sv,
                               "NaN"sv, "nan"sv, "None"sv, "NULL"sv, "null"sv, "\\N"sv};
    return std::ranges::find(words, text) != words.end();
}

std::string quoted_list(const std::vector<std::string_view>& names) {
    constexpr std::size_t most = 100;
    std::string list;
    for (std::size_t i = 0; i < std::min(names.size(), most); ++i) {
        list.append(i == 0 ? "" : ", ").append(in_quotes(names[i]));
    }
    return names.size() > most ? list + ", ..." : list;
}

std::string counted(std::uint64_t count, std::string_view noun) {
    return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

}  // namespace pivotcert::cluster
