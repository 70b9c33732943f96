#include "numeric/work.hpp"

#include <limits>
#include <utility>

namespace pivotcert {
namespace {

constexpr std::size_t units_between_looks = 20'000;

thread_local std::size_t units_spent = 0;
thread_local std::size_t next_look = 0;
thread_local const WorkWatch* innermost_watch = nullptr;

}  // namespace

void spend(std::size_t units) {
    units_spent += units;
    if (units_spent >= next_look) {
        next_look = units_spent + units_between_looks;
        if (innermost_watch != nullptr && innermost_watch->must_stop()) {
            throw Interrupted();
        }
    }
}

std::size_t work_done() { return units_spent; }

WorkWatch::WorkWatch(std::function<bool()> must_stop)
    : must_stop_(std::move(must_stop)), outer_(std::exchange(innermost_watch, this)) {
    // Where the looks fall must not depend on what the thread did before.
    next_look = units_spent + units_between_looks;
}

WorkWatch::~WorkWatch() { innermost_watch = outer_; }

bool WorkWatch::must_stop() const {
    return must_stop_() || (outer_ != nullptr && outer_->must_stop());
}

UncountedWork::UncountedWork()
    : spent_(units_spent),
      look_(std::exchange(next_look, std::numeric_limits<std::size_t>::max())) {}

UncountedWork::~UncountedWork() {
    units_spent = spent_;
    next_look = look_;
}

bool within_work(std::size_t units, const std::function<void()>& attempt) {
    const WorkWatch* const outer = innermost_watch;
    const std::size_t end = units_spent + units;
    try {
        const WorkWatch watch([end] { return units_spent > end; });
        attempt();
        return true;
    } catch (const Interrupted&) {
        if (outer != nullptr && outer->must_stop()) {
            throw;
        }
        return false;
    }
}

}  // namespace pivotcert
