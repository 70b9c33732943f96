// The text that `pivotcert new` writes.
#pragma once

#include <optional>
#include <string>

namespace pivotcert {

// A small case that certifies as it stands, or a copy of the named case that needs no other file.
// Throws InputError if that case cannot be read.
std::string new_case_text(const std::optional<std::string>& from);

}  // namespace pivotcert
