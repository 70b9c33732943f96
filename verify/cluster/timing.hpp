// Deadlines for the LP and the searches, which all have a result at any moment.
#pragma once

#include "base/deadline.hpp"

namespace pivotcert::cluster {

// Infinite without an end, and 0 once the caller has asked to stop.
double seconds_left(const Deadline& deadline);
// The same deadline, but no more than so many seconds from now.
Deadline at_most(const Deadline& deadline, double seconds);
// The same deadline, but with so many seconds from now whatever happens.
Deadline with_grace(const Deadline& deadline, double seconds);

}  // namespace pivotcert::cluster
