// Finding a charge for a case's rounding, together with its free constants. Floating point
// proposes; only what is then certified is returned.
#pragma once

#include "research/tuned.hpp"

namespace pivotcert::research {

// As `tune`. The search starts from no charge, and the result is a new case that holds only the
// rounding, the charge and the theorem. At the deadline it gives the best certified so far.
std::optional<Tuned> find_charge(const Case& subject, const CertifyOptions& options,
                                 const Commentary& commentary = {});

}  // namespace pivotcert::research
