// What `lemma` prints for a person: a few claims or errata in full.
#pragma once

#include <string>

#include "report/results_text.hpp"

namespace pivotcert::report {

// The errata, then each claim with what it rests on, its cost and lp, and its own errata.
std::string lemma_text(const Findings& findings, const Positions& claims, const Positions& errata,
                       const TextOptions& options);

}  // namespace pivotcert::report
