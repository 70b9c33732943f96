// What `export --to coq` proves of a claim's assumptions. The export follows this file, so what the
// reports say of it is what it does. See docs/export.md.
#pragma once

#include <string>
#include <vector>

#include "model/case.hpp"
#include "model/coq_findings.hpp"

namespace pivotcert {

// For a claim of any kind that is proved or assumed. An assumed claim lists itself.
CoqCoverage coq_coverage(const Case& subject, std::size_t claim);

// For a theorem that the export has stated. `coq_coverage` counts on that only where it is sure.
CoqCoverage coq_coverage_once_stated(const Case& subject, std::size_t theorem);

// Why the export cannot state this theorem about the algorithm. Empty if it can.
std::string coq_obstacle(const Case& subject, const Theorem& theorem);

// The premises whose ratios count: bounds without `given`, and bounds on mixed pairs.
std::vector<std::size_t> bounds_of(const Case& subject, const Theorem& theorem);
// The bound that such a premise states.
const model::Bound& bound_in(const Claim& premise);

// Whether Coq's pivot round, and its rounding by sets, are only assumed to exist.
bool assumes_pivot_round(const Scheme& scheme);
bool assumes_rounding_by_sets(const Scheme& scheme);

}  // namespace pivotcert
