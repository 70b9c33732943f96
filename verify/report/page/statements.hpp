// The model's sentence for a claim, with its formulas set. No title or note enters here.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "report/findings.hpp"
#include "report/page/text.hpp"

namespace pivotcert::report {

// Where a claim stands in the page. Ids are free text, so they are not used for this.
std::string anchor(std::size_t claim);
// A claim's name, as a link where the format has links.
Text reference(const Findings& findings, std::size_t claim);
Text references(const Findings& findings, const Positions& claims);

// Another claim that it mentions is called as `refer` says, if that is set.
Text statement(const Findings& findings, std::size_t claim,
               const std::function<Text(std::size_t)>& refer = nullptr);
// "f(1/4) = 2/3", for each side of a proved statement without variables that is no plain number.
std::vector<Text> exact_values(const Findings& findings, std::size_t claim);
// A number or a condition in the case's terms.
Text formula_in(const Case& subject, const std::string& text,
                const std::vector<std::string>& variables = {});
// "−++", or the names of the kinds.
Text pattern_text(const std::string& label);

}  // namespace pivotcert::report
