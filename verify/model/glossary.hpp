// What a case defines, in the order and the form in which it was written, for showing to a reader.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "model/case.hpp"

namespace pivotcert {

struct WrittenConstant {
    std::string name;
    std::string text;
    // If it was overridden, what the case's own text has.
    std::optional<std::string> replaced;
};

std::vector<WrittenConstant> written_constants(const Case& subject);

// The whole case, as a certificate holds it.
nlohmann::ordered_json written_json(const Case& subject);
// The built-in case that says the same, if there is one.
std::optional<std::string> built_in_name(const Case& subject);

}  // namespace pivotcert
