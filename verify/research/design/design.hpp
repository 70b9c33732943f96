// Finding a rounding, a charge or a barrier. Floating point proposes; only what is then certified
// is returned. At the deadline, each search gives the best that it has certified.
#pragma once

#include "research/tuned.hpp"

namespace pivotcert::research {

struct DesignOptions {
    // The most pieces of one function. By default as many as are quick to certify.
    std::optional<std::size_t> pieces;
    bool with_charge = true;
};

// A rounding, a mix and a charge for the problem and the relaxation of the case's last theorem.
Tuned design(const Case& subject, const DesignOptions& wanted, const CertifyOptions& options);

// A charge for the case's own rounding, together with its free constants. The search starts from no
// charge, and the result is a new case that holds only the rounding, the charge and the theorem.
Tuned find_charge(const Case& subject, const CertifyOptions& options);

// Triangles of the case's problem on which no independent rounding without a charge reaches a
// ratio. The ratio is as large as the search can make it.
Tuned find_barrier(const Case& subject, const CertifyOptions& options);

}  // namespace pivotcert::research
