// Writing so that a failure loses nothing.
#pragma once

#include <string>
#include <string_view>

namespace pivotcert {

// Replaces the file whole or not at all. Devices and pipes are written in place.
void write_file(const std::string& path, std::string_view content);

}  // namespace pivotcert
