// What the report in LaTeX and the appendix share.
#pragma once

#include <string>
#include <vector>

#include "report/page/outline.hpp"

namespace pivotcert::report {

// A file that compiles alone, or inside a paper that loads amsmath.
std::string tex_file(const std::string& body);
std::string tex_paragraphs(const std::vector<Text>& texts);
// Each case is a paragraph, so that its formulas can break across lines and pages.
std::string tex_proof(const std::vector<ProofTable>& tables);
// The certificate's digest, and the command that checks it.
std::string tex_checking(const Outline& outline);

}  // namespace pivotcert::report
