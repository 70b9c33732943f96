// Making a variant of a case: other claims, or other constants.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/case.hpp"

namespace pivotcert::research {

Node table_node(std::string key, std::vector<Node> children);
Node list_node(const std::string& key, const std::vector<std::string>& texts);
Node claim_node(const std::string& id, Kind kind, std::vector<Node> fields = {});
// The names of the pattern's kinds of edge.
Node kinds_node(const Scheme& scheme, const EdgeKinds& pattern);
// The table under the key, which is added if it is missing.
Node& section(Document& document, const std::string& key);

// The constant that is the ratio of the case's triangle claims, if they have one such.
std::optional<std::string> ratio_constant(const Case& subject);

}  // namespace pivotcert::research
