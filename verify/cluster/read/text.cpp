#include "cluster/read/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "base/messages.hpp"
#include "base/unicode.hpp"

namespace pivotcert::cluster {

using namespace std::string_view_literals;

std::string_view trimmed(std::string_view text) {
    constexpr std::array padding{" "sv, "\t"sv, "\u00A0"sv, "\u200B"sv, "\uFEFF"sv, "\x1A"sv};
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
    // Up to here, doubles tell whole numbers apart.
    constexpr double exact_below = 1e15;
    if (name.find_first_of("0123456789") == 0 && name.find(',') == std::string_view::npos) {
        if (const auto number = sign_or_number(name); number && *number < exact_below) {
            return fmt::format("{}", *number);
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
    std::string plain = lower_case(text);
    for (const std::string_view dash : {"\u2212"sv, "\u2013"sv}) {
        if (plain.starts_with(dash)) {
            plain.replace(0, dash.size(), "-");
        }
    }
    constexpr std::array plus{"+"sv, "plus"sv, "true"sv, "yes"sv, "same"sv, "positive"sv, "pos"sv};
    constexpr std::array minus{"-"sv,         "minus"sv,    "false"sv, "no"sv,
                               "different"sv, "negative"sv, "neg"sv};
    if (std::find(plus.begin(), plus.end(), plain) != plus.end()) {
        return 1;
    }
    if (std::find(minus.begin(), minus.end(), plain) != minus.end()) {
        return 0;
    }
    std::replace(plain.begin(), plain.end(), ',', '.');
    double value = 0;
    const char* end = plain.data() + plain.size();
    const auto read = std::from_chars(plain.data() + (plain.starts_with('+') ? 1 : 0), end, value);
    if (read.ec != std::errc() || read.ptr != end || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

std::string quoted_list(const std::vector<std::string>& names) {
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
