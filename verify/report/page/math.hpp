// Formulas as a reader would write them, set from the tree that was checked.
#pragma once

#include <string>
#include <vector>

#include "model/glossary.hpp"
#include "report/page/text.hpp"

namespace pivotcert::report {

// Whether it was written with `if`.
bool is_choice(const Expr& expression);

// Markdown gets the expression language itself, which any viewer can show.
Text formula(const Expr& expression);

Text equation(const Expr& left, const Expr& right);

// For a line of its own: nested `if`s are set one below the other.
Text displayed(const Expr& expression);

// A name to be set in a formula, with no value behind it.
Expr symbol(const std::string& name);

Text formula(const WrittenRange& range);
// "x ∈ [0, 1)"
Text membership(const Expr& element, const WrittenRange& range);
// "f(x) = ...". A function with pieces needs a range for each.
Text definition(const std::string& name, const Function& function,
                const std::vector<WrittenRange>& pieces = {});

}  // namespace pivotcert::report
