// A case as a Coq development: statements over the reals, and its certificate as data for a
// checker that is itself proved in Coq (the folder coq/).
#pragma once

#include "export/bundle.hpp"
#include "prove/certify.hpp"

namespace pivotcert::report {

Bundle export_coq(const Case& subject, const Certification& certification,
                  const CertifyOptions& options);

// The files of coq/, by name.
std::map<std::string, std::string> coq_library();

}  // namespace pivotcert::report
