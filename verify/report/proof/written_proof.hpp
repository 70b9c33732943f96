// The proof of a claim in words and formulas, for `lemma --verbose`, the reports and the appendix.
#pragma once

#include <vector>

#include "report/findings.hpp"
#include "report/page/text.hpp"

namespace pivotcert::report {

struct ProofRow {
    // The ranges of the variables, and any further conditions.
    Text where;
    // The formulas that the piecewise functions have there.
    Text branches;
    // "S = ...", if that is short.
    Text slack;
    Text reason;
};

// For one inequality of the claim.
struct ProofTable {
    // What is shown, and what its letters mean.
    std::vector<Text> lead;
    std::vector<ProofRow> rows;
};

// None unless the claim is proved by inequalities of its own. One that is too long to read, or for
// which the deadline leaves no time, has only a lead that says so.
std::vector<ProofTable> written_proof(const Findings& findings, std::size_t claim,
                                      const Deadline& deadline);

// How to read the rows, and what stands behind them.
Text about_proofs();

}  // namespace pivotcert::report
