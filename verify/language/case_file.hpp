// From a case file to the tree that its certificate holds, in which each thing has one spelling.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "language/document.hpp"

namespace pivotcert {

// Gives the case that `extends` names.
using BaseReader = std::function<Document(const std::string& name)>;

// [[claim]] becomes `claims`, a lone item becomes a list where one is expected, and formulas and
// names become plain text. A case that extends another is merged with it.
Document read_case_file(std::string_view text, const std::string& file,
                        const BaseReader& read_base = {});

// NAME=VALUE, in the plain spelling of this case.
Node assigned(const Document& document, const std::string& assignment);

// The keys that a case file may have, in their usual order.
std::vector<std::string> case_sections();
// A case file that `read_case_file` turns into this tree. It has no comments.
std::string case_file_text(const Document& document);

}  // namespace pivotcert
