#include "research/tuned.hpp"

#include <algorithm>

namespace pivotcert::research {

std::vector<Change> changes_of(const std::vector<Parameter>& parameters, const Case& before,
                               const Case& after) {
    std::vector<Change> changes(parameters.size());
    std::ranges::transform(parameters, changes.begin(), [&](const Parameter& parameter) {
        return Change{parameter.name, parameter.text(before.document),
                      parameter.text(after.document)};
    });
    return changes;
}

}  // namespace pivotcert::research
