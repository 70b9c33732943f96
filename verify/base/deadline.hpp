// The time at which a command has to stop.
#pragma once

#include <chrono>
#include <optional>

namespace pivotcert {

using Deadline = std::optional<std::chrono::steady_clock::time_point>;

// That many seconds from now, if any.
Deadline deadline_after(std::optional<double> seconds);
bool has_passed(const Deadline& deadline);

}  // namespace pivotcert
