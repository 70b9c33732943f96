// The steps of the reduction from Vertex Cover, which a case assumes and coq/Hardness.v proves.
#pragma once

#include "export/coq_sources.hpp"

namespace pivotcert::report {

// Empty unless the role is one of those steps.
std::optional<CoqTheorem> coq_reduction_step(Role role);

}  // namespace pivotcert::report
