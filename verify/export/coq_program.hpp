// The Coq that is installed: `coqc`, or else `rocq`, as it is called since version 9.
#pragma once

#include <string>
#include <vector>

#include "base/deadline.hpp"

namespace pivotcert::report {

struct CoqProgram {
    // What compiles a file whose name follows.
    std::vector<std::string> command;
    // As "Coq 8.16.1".
    std::string version;
    // Differs between installations that cannot read each other's compiled files.
    std::string identity;
};

// Looks on the PATH. Throws an InputError that says what to install.
CoqProgram find_coq(const Deadline& deadline);

}  // namespace pivotcert::report
