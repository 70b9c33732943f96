// For a caller that has promised to end in time, or that wants to know which of its proofs fail.
// A watch can end a check with an error. It cannot make the checker accept anything.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <utility>

namespace pivotcert::check {

// Each function may be empty.
struct Watcher {
    // Asked from any thread, about once a millisecond. If true, the check ends with OverLimit.
    std::function<bool()> must_stop;
    // Told of each obligation whose proof is not accepted, before the first such error is thrown.
    // The obligations that have proofs are counted from 0, the scheme's first.
    std::function<void(std::size_t, const std::string&)> on_failed_proof;
};

// While it lives, the checks that this thread starts answer to the watcher.
class Watch {
public:
    explicit Watch(const Watcher* watcher) : outer_(std::exchange(watcher_, watcher)) {
        until_look_ = 0;
    }
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch() { watcher_ = outer_; }

    static const Watcher* watcher() { return watcher_; }

    // Counts so many operations on short numbers, and now and then asks the watcher.
    static bool may_spend(std::size_t operations) {
        if (operations < until_look_) {
            until_look_ -= operations;
            return true;
        }
        const bool stops = watcher_ != nullptr && watcher_->must_stop && watcher_->must_stop();
        until_look_ = stops ? 0 : operations_between_looks;
        return !stops;
    }

private:
    static constexpr std::size_t operations_between_looks = 10'000;
    static inline thread_local const Watcher* watcher_ = nullptr;
    static inline thread_local std::size_t until_look_ = 0;

    const Watcher* outer_;
};

}  // namespace pivotcert::check
