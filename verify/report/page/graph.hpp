// What rests on what, as SVG that the page's style sheet colours.
#pragma once

#include <string>
#include <vector>

#include "report/findings.hpp"

namespace pivotcert::report {

// The graph is cut into small trees, which have no crossings and fit a narrow screen. A claim
// may stand in several, but its premises are drawn once. Those of `first` lead.
std::vector<std::string> dependency_trees(const Findings& findings,
                                          const std::vector<std::size_t>& first);

}  // namespace pivotcert::report
