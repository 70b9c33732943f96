#include "base/unfinished.hpp"

#include <unistd.h>

#include <atomic>

namespace pivotcert {
namespace {

constexpr int closed_for_work = -1;
std::atomic<int> unfinished_count{0};

}  // namespace

Unfinished::Unfinished() {
    int count = unfinished_count;
    do {
        while (count == closed_for_work) {
            pause();
        }
    } while (!unfinished_count.compare_exchange_weak(count, count + 1));
}

Unfinished::~Unfinished() { --unfinished_count; }

bool close_if_all_finished() noexcept {
    int count = 0;
    return unfinished_count.compare_exchange_strong(count, closed_for_work) ||
           count == closed_for_work;
}

}  // namespace pivotcert
