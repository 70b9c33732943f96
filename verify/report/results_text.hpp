// What `certify` and `lemma` print for a person.
#pragma once

#include <string>
#include <vector>

#include "model/glossary.hpp"
#include "report/findings.hpp"
#include "report/terminal.hpp"

namespace pivotcert::report {

struct TextOptions {
    Terminal terminal;
    // Every part of a lemma gets a row, and every row its statement.
    bool verbose = false;
    std::vector<WrittenConstant> constants;
    // The case and its overrides as words of a command line.
    std::string case_words;
    // For working out the proofs that `lemma --verbose` shows.
    Deadline deadline;
};

// The constants, a row for each claim, the conclusions, and the count of the verdicts.
std::string results_text(const Findings& findings, const TextOptions& options);

// The case's title and constants.
std::string opening_text(const Case& subject, const TextOptions& options);
// Each with its statement, where it is tight, and why it fails.
std::string claims_text(const Findings& findings, const Positions& claims,
                        const Terminal& terminal);
// The count of the verdicts.
std::string closing_text(const Findings& findings, const Terminal& terminal);
// "[inequality] x > 0". An assumption's verdict already names its kind, and its text is in quotes
// if the case wrote it.
std::string kind_and_statement(const Claim& claim);
// The claim in the case's own words, in quotes. Nothing if the case has none.
std::string own_words(const Findings& findings, std::size_t claim);
// Its verdict in words and colour. One against expectation ends in "!".
Toned toned_verdict(const Findings& findings, std::size_t claim);

}  // namespace pivotcert::report
