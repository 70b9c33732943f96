// TOML as a tree of text. It wraps toml++.
#pragma once

#include <string>
#include <string_view>

#include "language/document.hpp"

namespace pivotcert {

// Numbers keep their digits, and keys their order. Throws InputError with the line.
Node parse_toml(std::string_view written, const std::string& file);

}  // namespace pivotcert
