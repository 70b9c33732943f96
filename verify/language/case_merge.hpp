// A case that extends another. "Varying a case" in docs/cases.md has the rules.
#pragma once

#include "language/document.hpp"

namespace pivotcert {

// Both are in plain spelling. Each value of the result still knows its own file and line.
Document merged(Document base, Document own);

}  // namespace pivotcert
