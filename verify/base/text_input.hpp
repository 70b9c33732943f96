// Reading text as people save it.
#pragma once

#include <string>
#include <string_view>

#include "base/limits.hpp"

namespace pivotcert {

// The file's bytes, refused at once if there are more than `size` allows. "-" is standard input.
std::string read_bytes(const std::string& path, const Limit& size);

// UTF-8 with "\n" line ends, from UTF-8 or UTF-16 with or without a byte-order mark and with any
// line ends. Other encodings are refused with the line, since a code page would be a guess.
std::string decode_text(std::string_view bytes, const std::string& file);

inline std::string read_text(const std::string& path, const Limit& size) {
    return decode_text(read_bytes(path, size), path);
}

}  // namespace pivotcert
