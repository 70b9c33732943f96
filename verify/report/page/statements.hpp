// What a case states and defines, with its formulas set. No title or note enters here.
#pragma once

#include <vector>

#include "report/findings.hpp"
#include "report/page/text.hpp"

namespace pivotcert::report {

// Where a claim stands in the page. Ids are free text, so they are not used for this.
std::string anchor(std::size_t claim);
// A claim's name, as a link where the format has links.
Text reference(const Findings& findings, std::size_t claim);
Text references(const Findings& findings, const Positions& claims);

Text statement(const Findings& findings, std::size_t claim);
// "η = 0.005, κ = 10⁻⁶"
Text constants(const Case& subject);
// "cost + h"
Expr charged_cost(const Claim& claim);

struct Definition {
    Text heading;
    std::vector<Text> lines;
};

// All that the statements name, in groups.
std::vector<Definition> definitions(const Case& subject);

}  // namespace pivotcert::report
