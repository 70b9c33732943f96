// A certificate's proofs as data for coq/Steps.v.
#pragma once

#include <string>
#include <vector>

#include "base/deadline.hpp"
#include "model/obligation.hpp"
#include "prove/proof.hpp"

namespace pivotcert::report {

// Throws InputError if a proof takes a step that the checker in Coq lacks.
void require_replayable(const std::vector<Proof>& proofs);

struct CoqProofs {
    std::string definitions;
    // The name of each cell's proof, of type `proof`.
    std::vector<std::string> cells;
};

// The number tells its names from those for other obligations. Throws OutOfTime at the deadline.
CoqProofs coq_proofs(const Obligation& obligation, const std::vector<Proof>& proofs,
                     std::size_t number, const Deadline& deadline);

}  // namespace pivotcert::report
