#include "base/deadline.hpp"

#include <algorithm>
#include <cstdint>

namespace pivotcert {

Deadline deadline_after(std::optional<double> seconds) {
    // Years, but short of what would overflow the clock.
    constexpr double longest = 1e8;
    if (!seconds) {
        return std::nullopt;
    }
    return std::chrono::steady_clock::now() +
           std::chrono::microseconds(
               static_cast<std::int64_t>(std::min(longest, std::max(0.0, *seconds)) * 1e6));
}

bool has_passed(const Deadline& deadline) {
    return deadline && std::chrono::steady_clock::now() >= *deadline;
}

}  // namespace pivotcert
