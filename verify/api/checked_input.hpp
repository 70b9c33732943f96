// What `report` and `artifact` start from: a certificate that the checker has accepted, whether it
// was read or made from a case.
#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "api/support.hpp"
#include "prove/certificate.hpp"
#include "report/page/report.hpp"

namespace pivotcert::api {

struct CheckedInput {
    // With only the claims that were asked for. A certificate that was read stays whole.
    Certified certified;
    // The case of that certificate, as a file that needs no other.
    std::string case_text;
    report::Origin origin;
    // For all that follows the search.
    Deadline deadline;
    CoqFindings coq;

    // It refers to `certified`.
    [[nodiscard]] report::Findings findings() const;
};

struct Rejection {
    std::string reason;
};

// The input is a certificate if its name ends in .json or its text starts with a brace.
std::variant<std::shared_ptr<CheckedInput>, Rejection> checked_input(
    const CaseSource& source, const std::vector<std::string>& claims, const Control& control);

}  // namespace pivotcert::api
