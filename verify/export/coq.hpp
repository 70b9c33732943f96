// A case in Coq: statements over the reals, and its certificate as data for a checker that is
// itself proved in Coq (the folder coq/). See docs/export.md.
#pragma once

#include "export/bundle.hpp"
#include "export/coq_program.hpp"
#include "model/coq_findings.hpp"
#include "prove/certify.hpp"

namespace pivotcert::report {

Bundle export_coq(const Case& subject, const Certification& certification,
                  const CertifyOptions& options);

// What an export would prove of the claims that rest on assumptions. It does not run Coq, and is
// empty once the deadline has passed.
CoqFindings forecast_coq(const Case& subject, const Certification& certification,
                         const CertifyOptions& options);

// Exports every claim, and has Coq build the proofs and list their axioms. Throws Stopped if the
// caller stops it.
CoqFindings run_coq(const CoqProgram& program, const Case& subject,
                    const Certification& certification, const CertifyOptions& options);

}  // namespace pivotcert::report
