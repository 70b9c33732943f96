// The time at which a command has to stop.
#pragma once

#include <chrono>
#include <optional>

namespace pivotcert {

using Deadline = std::optional<std::chrono::steady_clock::time_point>;

// That many seconds from now, if any.
Deadline deadline_after(std::optional<double> seconds);
// A caught Ctrl-C ends every deadline, even an absent one.
bool has_passed(const Deadline& deadline);
// When that share of the time that is left will have gone.
Deadline part_of(const Deadline& deadline, double share);
Deadline extended(const Deadline& deadline, double seconds);

}  // namespace pivotcert
