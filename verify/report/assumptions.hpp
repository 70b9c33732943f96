// What a proved claim assumes, sorted by what else checks it. The checker checks none of it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "report/findings.hpp"

namespace pivotcert::report {

// What Coq made of one of a claim's assumptions, or can make of it, from the best to the worst.
enum class InCoq : std::uint8_t {
    proved,
    unneeded,
    // The theorem in Coq is about the solutions that meet it.
    hypothesis,
    // Coq can prove it, but only on the way to a theorem.
    left_to_theorem,
    unchecked
};

struct AssumptionGroup {
    InCoq standing = InCoq::unchecked;
    Positions claims;
    // Whether Coq ran and accepted the claim. If not, the standing is a forecast.
    bool confirmed = false;

    // "Proved by Coq", or "Assumed here; Coq can prove".
    [[nodiscard]] std::string lead() const;
    // The same, to follow the claims: "Coq can prove this".
    [[nodiscard]] std::string remark() const;
};

// In the order of InCoq. None unless the claim is proved.
std::vector<AssumptionGroup> assumption_groups(const Findings& findings, std::size_t claim);
// An assumed claim in a few words. Only one without a role goes by its title.
std::string assumption_words(const Claim& claim);
// The command that has Coq prove the claim, if Coq has not run and would leave less assumed.
// `case_words` names the case on a command line.
std::string coq_command(const Findings& findings, std::size_t claim, const std::string& case_words);
// "Coq did not accept it: ...", if Coq ran and the claim was meant for it. Else nothing.
std::string coq_failure(const Findings& findings, std::size_t claim);
// "Coq 8.16.1 accepted 3 claims.", if it ran.
std::string coq_summary(const Findings& findings);
// A sentence for each group, and the command after those that need it.
std::vector<std::string> assumption_lines(const Findings& findings, std::size_t claim,
                                          const std::string& case_words);

}  // namespace pivotcert::report
