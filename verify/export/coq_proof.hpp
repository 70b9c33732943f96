// A certificate's proofs as data for coq/Steps.v.
#pragma once

#include <string>
#include <vector>

#include "model/obligation.hpp"
#include "prove/proof.hpp"

namespace pivotcert::report {

// One term of type `proof` for each of the obligation's cells.
std::vector<std::string> coq_proofs(const Obligation& obligation, const std::vector<Proof>& proofs);

}  // namespace pivotcert::report
