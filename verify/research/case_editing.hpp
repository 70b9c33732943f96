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
// The same for a kind of edge.
Node& edge_table(Document& document, const std::string& kind);

// Whether it has a constant or a function of this name.
bool defines(const Document& document, const std::string& name);
// The name, with underscores after it until the case has no such definition.
std::string unused_name(const Document& document, std::string name);

// The constant that is the ratio of the case's triangle claims, if they have one such.
std::optional<std::string> ratio_constant(const Case& subject);

}  // namespace pivotcert::research
