// The search's threads. oneTBB is used here and nowhere else.
#pragma once

#include <cstddef>
#include <functional>

namespace pivotcert {

unsigned available_cores();
// For --jobs, where 0 means all cores.
unsigned threads_for(unsigned jobs);
// Runs `work` on this thread; the loops inside it share so many threads.
void with_threads(unsigned threads, const std::function<void()>& work);
// Each index is a task of its own, since they differ greatly in cost. Loops may nest.
void for_each_index(std::size_t count, const std::function<void(std::size_t)>& body);

}  // namespace pivotcert
