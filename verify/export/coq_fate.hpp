// What became of one module in Coq, or of one claim.
#pragma once

#include <string>

#include "model/coq_findings.hpp"

namespace pivotcert::report {

struct CoqFate {
    CoqStatus status = CoqStatus::stated;
    std::string reason;
};

}  // namespace pivotcert::report
