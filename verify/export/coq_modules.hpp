// Coq's files as a graph: each says in its `Require` lines which others must be built first.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace pivotcert::report {

// The text of each module, by its name without ".v".
using CoqModules = std::map<std::string, std::string>;

// Those of the folder coq/, which are the same in every export.
const CoqModules& coq_library();

// What the module's lines that start with "Require" name. The standard library comes by "From".
std::vector<std::string> required_by(std::string_view text);

// The compiler's options, for make and for our own runs.
const std::vector<std::string>& coq_flags();

// For OCAMLRUNPARAM, unless that is set. Coq's own choice of a heap makes it slower to start.
inline constexpr std::string_view coq_heap = "s=256k,o=400";

// Its first target builds the module Conclusion, and so all that this requires.
std::string coq_makefile(const CoqModules& modules);

}  // namespace pivotcert::report
