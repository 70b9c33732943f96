// The command line of the checker, for `pivotcert-check` and for `pivotcert check`.
#pragma once

#include <string>
#include <vector>

namespace pivotcert::check {

// Gives the exit status.
int run_command(const std::vector<std::string>& arguments);

}  // namespace pivotcert::check
