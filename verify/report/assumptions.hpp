// What a proved claim assumes, sorted by what else checks it. The checker checks none of it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "report/findings.hpp"

namespace pivotcert::report {

// What the Coq export of a claim makes of one of its assumptions, from the best to the worst.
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
};

// In the order of InCoq. None unless the claim is proved.
std::vector<AssumptionGroup> assumption_groups(const Findings& findings, std::size_t claim);
// "proved in Coq"
std::string standing_words(InCoq standing);
// An assumed claim in a few words. Only one without a role goes by its title.
std::string assumption_words(const Claim& claim);
// The command that has Coq prove the claim, if that leaves less assumed. Else nothing. `case_words`
// names the case on a command line.
std::string coq_command(const Findings& findings, std::size_t claim, const std::string& case_words);
// A sentence for each group, and the command after those that need it.
std::vector<std::string> assumption_lines(const Findings& findings, std::size_t claim,
                                          const std::string& case_words);

}  // namespace pivotcert::report
