// Running the checker, and no search, on a certificate of a case or of a clustering.
#pragma once

#include <optional>
#include <string>

#include "certify.hpp"

namespace pivotcert::api {

struct CheckOptions {
    // A file, or "-" for standard input. With `text`, it only names the certificate in messages.
    std::string path;
    std::optional<std::string> text;
};

struct CheckedClustering {
    Exact cost;
    // No clustering that keeps the constraints costs less.
    Exact lower_bound;
};

// The certificate of a clustering has no claims.
struct CheckResult : ProofResult {
    std::optional<CheckedClustering> clustering;
};

// A certificate that is rejected, or that there is no time to check, is bad input.
CheckResult check(const CheckOptions& options, const Control& control = {});

}  // namespace pivotcert::api
