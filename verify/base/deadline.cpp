#include "base/deadline.hpp"

#include <algorithm>
#include <cstdint>

#include "base/interrupt.hpp"

namespace pivotcert {
namespace {

double seconds_until(std::chrono::steady_clock::time_point end) {
    return std::chrono::duration<double>(end - std::chrono::steady_clock::now()).count();
}

}  // namespace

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
    return was_interrupted() || (deadline && std::chrono::steady_clock::now() >= *deadline);
}

Deadline part_of(const Deadline& deadline, double share) {
    return deadline ? deadline_after(share * seconds_until(*deadline)) : std::nullopt;
}

Deadline extended(const Deadline& deadline, double seconds) {
    return deadline ? deadline_after(seconds_until(*deadline) + seconds) : std::nullopt;
}

}  // namespace pivotcert
