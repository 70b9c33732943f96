// Counts each thread's arithmetic, in units that are the same on every machine, and lets a long
// computation be stopped from inside. Every loop that can run long calls `spend`.
#pragma once

#include <cstddef>
#include <exception>
#include <functional>

namespace pivotcert {

// Thrown by `spend`.
struct Interrupted : std::exception {
    [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

// A unit is roughly one operation on a short rational.
void spend(std::size_t units);
// All that this thread has spent.
std::size_t work_done();

// While it lives, `spend` on this thread asks `must_stop` every millisecond or so, and throws
// Interrupted if this watch or one around it says so.
class WorkWatch {
public:
    explicit WorkWatch(std::function<bool()> must_stop);
    WorkWatch(const WorkWatch&) = delete;
    WorkWatch& operator=(const WorkWatch&) = delete;
    ~WorkWatch();

    [[nodiscard]] bool must_stop() const;

private:
    std::function<bool()> must_stop_;
    const WorkWatch* outer_;
};

// While it lives, this thread's work is neither counted nor stopped.
class UncountedWork {
public:
    UncountedWork();
    UncountedWork(const UncountedWork&) = delete;
    UncountedWork& operator=(const UncountedWork&) = delete;
    ~UncountedWork();

private:
    std::size_t spent_;
    std::size_t look_;
};

// Runs `attempt`, and says whether it ended within about so many units.
bool within_work(std::size_t units, const std::function<void()>& attempt);

}  // namespace pivotcert
