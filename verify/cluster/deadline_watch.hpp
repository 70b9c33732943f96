// For loops whose steps are too short to look at the clock in each, and which have no result to
// show when they are cut off.
#pragma once

#include <cstddef>
#include <string>
#include <utility>

#include "base/deadline.hpp"
#include "base/input_error.hpp"

namespace pivotcert::cluster {

class OutOfTime : public InputError {
public:
    explicit OutOfTime(const std::string& activity)
        : InputError("the time ran out while " + activity + " (see --timeout)") {}
};

class DeadlineWatch {
public:
    DeadlineWatch() = default;
    // The activity is shown as progress, as in "reading graph.csv".
    DeadlineWatch(Deadline deadline, std::string activity)
        : deadline_(std::move(deadline)), activity_(std::move(activity)) {}

    // Counts work. Little work is done whole, even when the deadline has passed.
    void step(std::size_t work = 1) {
        constexpr std::size_t work_between_looks = 1U << 18U;
        if ((work_ += work) >= work_between_looks) {
            work_ = 0;
            look();
        }
    }

    // Throws Stopped or OutOfTime.
    void look() const {
        throw_if_stopped(deadline_);
        if (has_passed(deadline_)) {
            throw OutOfTime(activity_);
        }
        report_progress(deadline_, activity_);
    }

private:
    Deadline deadline_;
    std::string activity_;
    std::size_t work_ = 0;
};

}  // namespace pivotcert::cluster
