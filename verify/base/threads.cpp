#include "base/threads.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace pivotcert {
namespace {

// How many of so many threads can be alive at once.
unsigned threads_started(unsigned count) {
    std::mutex gate;
    std::vector<std::thread> threads;
    threads.reserve(count);
    {
        const std::scoped_lock closed(gate);
        try {
            while (threads.size() < count) {
                threads.emplace_back([&gate] { const std::scoped_lock passing(gate); });
            }
        } catch (const std::exception&) {
            count = static_cast<unsigned>(threads.size());
        }
    }
    std::ranges::for_each(threads, &std::thread::join);
    return count;
}

}  // namespace

unsigned affordable_threads(unsigned wanted) {
    static std::mutex mutex;
    static unsigned known = 1;
    static bool at_limit = false;
    const std::scoped_lock lock(mutex);
    if (wanted > known && !at_limit) {
        // Twice as many are tried, since the threads' stacks must leave room for their work.
        const unsigned tried = 2 * (wanted - 1);
        const unsigned started = threads_started(tried);
        at_limit = started < tried;
        known = std::max(known, at_limit ? 1 + started / 4 : wanted);
    }
    return std::min(wanted, known);
}

}  // namespace pivotcert
