// When work has to stop, and whom it tells how far it is. Every long loop is given one.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

namespace pivotcert {

// The library's caller. Each function may be empty, and may be called from any thread.
struct Listener {
    std::function<bool()> wants_stop;
    std::function<void(const std::string&)> on_progress;
    std::function<void(const std::string&)> on_milestone;
};

struct Deadline {
    std::optional<std::chrono::steady_clock::time_point> end;
    std::shared_ptr<const Listener> listener;
};

// That many seconds from now, if any.
Deadline deadline_after(std::optional<double> seconds,
                        std::shared_ptr<const Listener> listener = nullptr);
// The caller's wish to stop ends every deadline, even one without an end.
bool has_passed(const Deadline& deadline);
bool was_stopped(const Deadline& deadline);
// When that share of the time that is left will have gone.
Deadline part_of(const Deadline& deadline, double share);
Deadline extended(const Deadline& deadline, double seconds);

// A line that the next one replaces. It is cheap enough for a few hundred calls a second.
void report_progress(const Deadline& deadline, const std::string& line);
// A line that is worth keeping, such as a better ratio.
void report_milestone(const Deadline& deadline, const std::string& line);

// Ends work that has no result to show when its caller stops it.
class Stopped : public std::runtime_error {
public:
    Stopped() : std::runtime_error("interrupted; nothing was written") {}
};
void throw_if_stopped(const Deadline& deadline);

}  // namespace pivotcert
