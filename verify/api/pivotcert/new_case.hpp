// A case to start from.
#pragma once

#include <optional>
#include <string>

#include "common.hpp"

namespace pivotcert::api {

struct NewCaseOptions {
    // The file to write, if any. It must not exist.
    std::string out;
    // A case to copy, by its name or path. By default the new case is a small example.
    std::optional<std::string> from;
};

struct NewCaseResult : Answer {
    std::string case_text;
};

NewCaseResult new_case(const NewCaseOptions& options);

}  // namespace pivotcert::api
