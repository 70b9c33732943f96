#include "base/deadline.hpp"

#include <algorithm>
#include <cstdint>

namespace pivotcert {
namespace {

double seconds_until(std::chrono::steady_clock::time_point end) {
    return std::chrono::duration<double>(end - std::chrono::steady_clock::now()).count();
}

}  // namespace

Deadline deadline_after(std::optional<double> seconds, std::shared_ptr<const Listener> listener) {
    // Years, but short of what would overflow the clock.
    constexpr double longest = 1e8;
    if (!seconds) {
        return {std::nullopt, std::move(listener)};
    }
    const std::chrono::microseconds span(
        static_cast<std::int64_t>(std::min(longest, std::max(0.0, *seconds)) * 1e6));
    return {std::chrono::steady_clock::now() + span, std::move(listener)};
}

bool was_stopped(const Deadline& deadline) {
    return deadline.listener && deadline.listener->wants_stop && deadline.listener->wants_stop();
}

bool has_passed(const Deadline& deadline) {
    return was_stopped(deadline) ||
           (deadline.end && std::chrono::steady_clock::now() >= *deadline.end);
}

Deadline part_of(const Deadline& deadline, double share) {
    return deadline.end ? deadline_after(share * seconds_until(*deadline.end), deadline.listener)
                        : deadline;
}

Deadline extended(const Deadline& deadline, double seconds) {
    return deadline.end ? deadline_after(seconds_until(*deadline.end) + seconds, deadline.listener)
                        : deadline;
}

void report_progress(const Deadline& deadline, const std::string& line) {
    if (deadline.listener && deadline.listener->on_progress) {
        deadline.listener->on_progress(line);
    }
}

void report_milestone(const Deadline& deadline, const std::string& line) {
    if (deadline.listener && deadline.listener->on_milestone) {
        deadline.listener->on_milestone(line);
    }
}

void throw_if_stopped(const Deadline& deadline) {
    if (was_stopped(deadline)) {
        throw Stopped();
    }
}

}  // namespace pivotcert
