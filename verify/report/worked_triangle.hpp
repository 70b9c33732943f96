// Cost and lp of a triangle uvw, pivot by pivot, in the notation of the literature: cost_w(uv) is
// the expected cost of the edge uv when w is the pivot. The lengths a, b, c are x_uv, x_uw, x_vw.
#pragma once

#include <string>
#include <vector>

#include "report/findings.hpp"

namespace pivotcert::report {

struct WorkedTerm {
    std::string name;
    // Either may be empty.
    std::string formula;
    std::string value;
};

struct Worked {
    std::string heading;
    // What the letters mean, and where the values are taken.
    std::string about;
    std::vector<WorkedTerm> terms;
};

// With the values at `witness`, unless that is null. The totals are the model's own.
std::vector<WorkedTerm> worked_terms(const Case& subject, const Accounts& accounts,
                                     const Witness* witness);

// For the patterns that a claim or its parts bound, at a witness or a tight point if there is one.
// Unless `all` is set, a claim about many patterns gets only the first few that have such a point.
std::vector<Worked> worked_triangles(const Findings& findings, std::size_t claim, bool all);

}  // namespace pivotcert::report
