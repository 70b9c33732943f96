#include "prove/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "base/threads.hpp"

#ifdef PIVOTCERT_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace pivotcert {
namespace {

// ThreadSanitizer cannot see inside the system's oneTBB, so it is told where a loop starts and
// ends. The iterations stay unordered.
struct Ordering {
#ifdef PIVOTCERT_THREAD_SANITIZER
    void release() { __tsan_release(this); }
    void acquire() { __tsan_acquire(this); }
#else
    void release() {}
    void acquire() {}
#endif
};

}  // namespace

unsigned available_cores() { return static_cast<unsigned>(tbb::info::default_concurrency()); }

unsigned threads_for(unsigned jobs) {
    constexpr unsigned most_jobs = 256;
    return jobs == 0 ? available_cores() : std::min(jobs, most_jobs);
}

void with_threads(unsigned threads, const std::function<void()>& work) {
    // oneTBB has one worker for each core, and warns on stderr if an arena asks for more.
    threads = affordable_threads(std::min(threads, available_cores()));
    tbb::task_arena(static_cast<int>(threads)).execute(work);
}

void for_each_index(std::size_t count, const std::function<void(std::size_t)>& body) {
    Ordering start;
    Ordering end;
    const auto iteration = [&](std::size_t index) {
        start.acquire();
        body(index);
        end.release();
    };
    start.release();
    tbb::parallel_for(std::size_t{0}, count, iteration, tbb::simple_partitioner());
    end.acquire();
}

}  // namespace pivotcert
