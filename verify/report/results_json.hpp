// Results for scripts. Exact numbers are strings.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "report/findings.hpp"

namespace pivotcert::report {

nlohmann::ordered_json witness_json(const Scheme& scheme, const Obligation& obligation,
                                    const Witness& witness);
nlohmann::ordered_json claim_json(const Case& subject, const Certification& certification,
                                  std::size_t claim);
// {"title", "claims"}, and what the case has of constants, errata and a hint. The claims `first`
// come before the others.
nlohmann::ordered_json results_json(const Findings& findings, const Positions& first = {});
// Appends the claims and errata of a second case, if `results` already holds those of one.
void add_results(nlohmann::ordered_json& results, const nlohmann::ordered_json& more);
// Indented and ending in a line break. Bytes that are not UTF-8 are replaced.
std::string json_text(const nlohmann::ordered_json& value);

}  // namespace pivotcert::report
