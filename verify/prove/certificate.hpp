// Writing and reading the format of docs/certificate-format.md.
#pragma once

#include <string>

#include "prove/certify.hpp"

namespace pivotcert {

// One line for each cell, so that certificates can be compared and kept in version control.
std::string write_certificate(const Case& subject, const Certification& certification);
// Whether that text holds the proofs of the scheme's own obligations.
bool has_scheme_proofs(const Case& subject, const Certification& certification);

struct Certified {
    Case subject;
    Certification certification;
};

// Has the checker verify the text first, and lets its exceptions through. It throws
// check::OverLimit at the deadline, and Stopped if the caller wants to stop.
Certified read_certificate(std::string text, const std::string& file, const Deadline& deadline = {},
                           unsigned jobs = 0);

}  // namespace pivotcert
