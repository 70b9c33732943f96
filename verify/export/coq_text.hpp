// Coq's syntax: literals, lists and comments, and lines that a reader can follow.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "numeric/range.hpp"

namespace pivotcert::report {

// Breaks lines at spaces, outside brackets where it can.
std::string coq_wrapped(std::string text, std::size_t indent);
// The text as a comment that nothing in it can close.
std::string coq_comment(std::string_view text);
// A value of type Q, and of type limit.
std::string coq_rational(const Rational& value);
std::string coq_limit(const End& end);
// "[a; b]"
std::string coq_list(const std::vector<std::string>& items, std::string_view separator = "; ");

// "(conj a (conj b c))", which proves the conjunction of what the parts prove.
std::string coq_conjunction(const std::vector<std::string>& proofs);
// The notations and helpers that the text needs, beyond the standard library's.
std::string coq_aids(std::string text);
// "0 <= x < 1/2", for a range with at least one end.
std::string coq_within(const Range& range, const std::string& variable);
// "Definition head := body.", on one line if it fits.
std::string coq_definition(const std::string& head, const std::string& body);
// Puts as many items on a line as fit.
std::string coq_filled(const std::vector<std::string>& items);

// Coq's keywords, and the names that the statements themselves rely on.
std::set<std::string> coq_reserved_words();

}  // namespace pivotcert::report
