#include "interrupts.hpp"

#include <atomic>
#include <csignal>
#include <ctime>
#include <pivotcert/common.hpp>

namespace pivotcert::cli {
namespace {

std::atomic<bool> keeps_result{false};
// In milliseconds, or 0 before the first.
std::atomic<long long> first_interrupt{0};
std::atomic<int> waiting_signal{0};

void end_by(int number) {
    std::signal(number, SIG_DFL);
    std::raise(number);
}

void on_signal(int number) {
    timespec clock{};
    clock_gettime(CLOCK_MONOTONIC, &clock);
    const long long now = 1 + clock.tv_sec * 1000LL + clock.tv_nsec / 1'000'000;
    long long first = 0;
    // Some launchers send one signal to the program and another to its group, hence the wait.
    const bool repeated =
        !first_interrupt.compare_exchange_strong(first, now) && now - first > 1000;
    if (number == SIGINT && keeps_result && !repeated) {
        return;
    }
    waiting_signal = number;
    if (api::may_end_process()) {
        end_by(number);
    }
}

}  // namespace

void handle_interrupts() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        // As under nohup, a signal that our parent ignores stays ignored.
        if (std::signal(number, on_signal) == SIG_IGN) {
            std::signal(number, SIG_IGN);
        }
    }
}

void keep_result_on_interrupt() {
    keeps_result = true;
    std::signal(SIGINT, on_signal);
}

bool was_interrupted() { return first_interrupt != 0; }

void end_if_signalled() {
    if (const int number = waiting_signal; number != 0) {
        end_by(number);
    }
}

}  // namespace pivotcert::cli
