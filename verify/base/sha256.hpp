// SHA-256 (FIPS 180-4), to name a certificate and to list checksums.
#pragma once

#include <string>
#include <string_view>

namespace pivotcert {

// In hexadecimal, as `sha256sum` prints it.
std::string sha256(std::string_view bytes);

}  // namespace pivotcert
