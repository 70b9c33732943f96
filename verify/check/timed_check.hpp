// The checker, for a caller that has promised to end by a certain time.
#pragma once

#include <chrono>

#include "check/checker.hpp"

namespace pivotcert::check {

using Clock = std::chrono::steady_clock;

// Throws OverLimit if it is still following proofs at that time.
Report check_certificate(std::string_view json, unsigned threads, Clock::time_point end);

}  // namespace pivotcert::check
