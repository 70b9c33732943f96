// Between the public types and the library's own, for the files that implement the commands.
#pragma once

#include "api/pivotcert/certify.hpp"
#include "prove/certificate.hpp"
#include "report/terminal.hpp"

namespace pivotcert::api {

// The clock starts with either of these.
Deadline deadline_of(const Control& control);
CertifyOptions certify_options_of(const Control& control);

Case case_of(const CaseSource& source);
Exact exact(const Rational& value);
report::Terminal terminal_of(const Style& style);
Status status_of(const Case& subject, const Certification& certification);
// For a certificate that was read.
ProofResult result_of(Certified certified, const CertifyOptions& options);

// Refuses an output that cannot be written, or is the file that the command reads. Call it before
// long work. An empty path is no output.
void check_output(const std::string& path, const std::string& input);

}  // namespace pivotcert::api
