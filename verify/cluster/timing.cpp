#include "cluster/timing.hpp"

#include <algorithm>
#include <limits>

namespace pivotcert::cluster {

double seconds_left(const Deadline& deadline) {
    if (has_passed(deadline)) {
        return 0;
    }
    return deadline.end
               ? std::chrono::duration<double>(*deadline.end - std::chrono::steady_clock::now())
                     .count()
               : std::numeric_limits<double>::infinity();
}

Deadline at_most(const Deadline& deadline, double seconds) {
    return deadline_after(std::min(seconds, seconds_left(deadline)), deadline.listener);
}

Deadline with_grace(const Deadline& deadline, double seconds) {
    const auto both_passed = [deadline, grace = deadline_after(seconds)] {
        return has_passed(grace) && has_passed(deadline);
    };
    return {.listener = std::make_shared<const Listener>(Listener{.wants_stop = both_passed})};
}

}  // namespace pivotcert::cluster
