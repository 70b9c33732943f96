// The wall-clock time left to the LP and the searches, which all have a result at any moment.
#pragma once

#include <algorithm>
#include <chrono>
#include <limits>
#include <optional>

#include "base/deadline.hpp"

namespace pivotcert::cluster {

// An interrupt ends it at once.
class TimeLimit {
public:
    TimeLimit() = default;
    explicit TimeLimit(std::optional<double> seconds, Deadline caller = {})
        : seconds_(seconds.value_or(unlimited)), caller_(std::move(caller)) {}

    [[nodiscard]] bool was_interrupted() const { return was_stopped(caller_); }
    [[nodiscard]] TimeLimit cut_to(double seconds) const { return TimeLimit(seconds, caller_); }

    [[nodiscard]] double seconds_left() const {
        const double spent = std::chrono::duration<double>(Clock::now() - start_).count();
        return std::max(was_interrupted() ? 0 : seconds_, grace_) - spent;
    }
    [[nodiscard]] bool is_over() const { return seconds_left() <= 0; }
    // The same limit, but with so many seconds from now whatever happens.
    [[nodiscard]] TimeLimit with_grace(double seconds) const {
        TimeLimit longer = cut_to(seconds_left());
        longer.grace_ = seconds;
        return longer;
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr double unlimited = std::numeric_limits<double>::infinity();

    Clock::time_point start_ = Clock::now();
    double seconds_ = unlimited;
    double grace_ = 0;
    Deadline caller_;
};

}  // namespace pivotcert::cluster
