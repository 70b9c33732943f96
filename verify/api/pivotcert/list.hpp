// What there is to certify, and a case to start from.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common.hpp"

namespace pivotcert::api {

struct Listed {
    // A case's name and title, or a claim's id and statement.
    std::string name;
    std::string description;
};

struct ListResult : Answer {
    std::vector<Listed> entries;
};

// The claims of a case, or without one the built-in cases.
ListResult list(const std::optional<CaseSource>& source = std::nullopt);

}  // namespace pivotcert::api
