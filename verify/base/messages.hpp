// Putting a user's words into a message.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pivotcert {

// "; did you mean 'x'?" for the nearest of the known words, or nothing if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

// User's text in quotes for a message: on one line, and shortened if long.
std::string in_quotes(std::string_view text);

// The text on one line: control characters and runs of space become one space.
std::string one_line(std::string_view text);

}  // namespace pivotcert
