// Searching a case's free constants for a better ratio. Floating point proposes; only what is then
// certified is returned.
#pragma once

#include <optional>

#include "research/tuned.hpp"

namespace pivotcert::research {

// Gives nothing if no constants were found with which the case certifies. Under a deadline, the
// last part of the time is kept for certifying what the search has found.
std::optional<Tuned> tune(const Case& subject, const CertifyOptions& options,
                          const Commentary& commentary = {});

}  // namespace pivotcert::research
