// Small operations on the text of graph files, shared by the readers.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pivotcert::cluster {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

// Without blanks at either end, no-break and zero-width spaces included.
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
// The same for names that differ only in case, blanks, accents or a final ".", and for one number
// written in different ways.
std::string loose_spelling(std::string_view name);
// Digits only. A number too large to hold becomes the largest one, so that a limit refuses it.
std::optional<std::uint64_t> whole_number(std::string_view text);
// What `value_in` reads, if it is finite.
std::optional<double> sign_or_number(std::string_view text);
// Whether tools write this for a missing value, as in "NA".
bool stands_for_nothing(std::string_view text);

// As "'a', 'b'", cut if long.
std::string quoted_list(const std::vector<std::string_view>& names);
// "1 pair", "2 pairs".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace pivotcert::cluster
