// Writing so that a failure loses nothing.
#pragma once

#include <string>
#include <string_view>

namespace pivotcert {

// Replaces a file whole or not at all, and keeps its owner, its permissions and every link to it.
// A read-only file is refused. "-" is standard output. A stream that the shell opened, a device
// or a pipe is written to and never replaced.
void write_file(const std::string& path, std::string_view content);

// Throws the error that `write_file` would, as far as it can be foreseen: call it before long work.
void check_writable(const std::string& path);

// A hidden name that no other thread or process will choose.
inline constexpr std::string_view temporary_prefix = ".pivotcert-new-";
std::string temporary_name();

}  // namespace pivotcert
