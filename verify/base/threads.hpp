// How many threads the system will give.
#pragma once

namespace pivotcert {

// `wanted`, or fewer under a limit on threads or memory. oneTBB aborts when it cannot start a
// thread, so ask this first.
unsigned affordable_threads(unsigned wanted);

}  // namespace pivotcert
