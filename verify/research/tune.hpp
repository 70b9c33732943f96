// Searching a case's free constants for a better ratio. Floating point proposes; only what is then
// certified is returned.
#pragma once

#include "research/tuned.hpp"

namespace pivotcert::research {

// At the deadline it gives the best that it has certified.
Tuned tune(const Case& subject, const CertifyOptions& options);

}  // namespace pivotcert::research
