// Finding claims and errata by the names that people type for them.
#pragma once

#include <string>
#include <vector>

#include "model/paper.hpp"

namespace pivotcert::report {

// Some claims and errata of one case, in the order in which they were asked for.
struct Selection {
    std::vector<std::string> claims;
    // Positions in the paper's list. The claims that they concern are among `claims`.
    std::vector<std::size_t> errata;
};

struct Selections {
    Selection own;
    // Those in the case that tests the errata.
    Selection tests;
};

// Takes ids, "Lemma 5.6", "thm. 1.3", "2.3 (ii)", LaTeX labels with or without \ref, and errata,
// in one word or several. An exact id comes first. Throws InputError for a name that is unknown.
Selections select_by_name(const Case& subject, const std::vector<std::string>& words);

}  // namespace pivotcert::report
