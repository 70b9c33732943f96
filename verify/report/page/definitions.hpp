// All that a case's statements name, and no more: its constants, rounding, costs, charges and
// functions.
#pragma once

#include <vector>

#include "model/case.hpp"
#include "report/page/text.hpp"

namespace pivotcert::report {

struct Definition {
    Text heading;
    std::vector<Text> lines;
};

// "η = 0.005, κ = 10⁻⁶". Unless `all` is set, only those that a statement needs.
Text constants(const Case& subject, bool all);
// "λ ∈ [1/2, 1)"
Text parameters(const Case& subject);
// The rest, in groups.
std::vector<Definition> definitions_of(const Case& subject);

}  // namespace pivotcert::report
