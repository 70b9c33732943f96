// What a search for a better case gives.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/held_by.hpp"
#include "research/descent.hpp"
#include "research/parameter.hpp"

namespace pivotcert::research {

struct Change {
    std::string name;
    std::string before;
    std::string after;
};

// Where the search for a charge or a rounding ended. It is numerical, and not certified.
struct Standstill {
    double ratio = 0;
    std::vector<HoldingTriangle> held_by;
    bool with_covariances = false;
};

// If there is no `best`, only `cut_short` means anything.
struct Tuned : Descended {
    // The claim whose ratio was minimised, or the barrier.
    std::size_t goal = 0;
    std::vector<Change> changes;
    std::optional<Standstill> standstill;
};

std::vector<Change> changes_of(const std::vector<Parameter>& parameters, const Case& before,
                               const Case& after);

}  // namespace pivotcert::research
