// Reading what Coq's `Print Assumptions` prints. Whatever is not understood counts as an axiom.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace pivotcert::report {

// Sorted. Nothing if the output is no such list.
std::optional<std::vector<std::string>> listed_axioms(const std::string& output);

// The four on which the standard library builds the real numbers and classical logic.
bool is_standard_axiom(const std::string& name);

}  // namespace pivotcert::report
