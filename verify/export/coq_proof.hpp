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

// One term of type `proof` for each of the obligation's cells. Throws OutOfTime at the deadline.
std::vector<std::string> coq_proofs(const Obligation& obligation, const std::vector<Proof>& proofs,
                                    const Deadline& deadline);

}  // namespace pivotcert::report
