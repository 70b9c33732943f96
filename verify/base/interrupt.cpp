#include "base/interrupt.hpp"

#include <atomic>
#include <csignal>
#include <ctime>

namespace pivotcert {
namespace {

// In milliseconds, or 0 before the first.
std::atomic<long long> first_interrupt{0};

// Some launchers send one signal to the program and another to its group, hence the second's wait.
void note_interrupt(int number) {
    timespec clock{};
    clock_gettime(CLOCK_MONOTONIC, &clock);
    const long long now = 1 + clock.tv_sec * 1000LL + clock.tv_nsec / 1'000'000;
    long long first = 0;
    if (!first_interrupt.compare_exchange_strong(first, now) && now - first > 1000) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
}

}  // namespace

void catch_interrupts() { std::signal(SIGINT, note_interrupt); }

bool was_interrupted() { return first_interrupt != 0; }

}  // namespace pivotcert
