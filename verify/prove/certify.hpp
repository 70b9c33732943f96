// Deciding a whole case. No verdict leaves here before the independent checker has accepted it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/case.hpp"
#include "prove/search.hpp"

namespace pivotcert {

struct Result {
    Verdict verdict = Verdict::undecided;
    // One for each obligation, up to the first that refutes the claim.
    std::vector<Outcome> outcomes;
    // The obligation that refutes the claim, or else one that fails, or else one that is undecided.
    std::optional<std::size_t> culprit;
    // If the claim's own obligations hold: the claim that it uses and falls with.
    std::optional<std::size_t> failed_premise;
    // From `mark_vacuous`: no point satisfies its `given`. A remark, which is not certified.
    bool vacuous = false;

    // The claim may be true, but an obligation that would suffice for it has a witness.
    [[nodiscard]] bool fails_sufficient_test() const {
        return verdict == Verdict::undecided && culprit &&
               outcomes[*culprit].verdict == Verdict::refuted;
    }
};

struct Certification {
    std::vector<Outcome> scheme;
    // One for each claim.
    std::vector<Result> results;
    std::string certificate;

    // Of the claims that do not hold, the one that says most: refuted, or fallen with one that is.
    [[nodiscard]] std::optional<std::size_t> worst_premise(
        const std::vector<std::size_t>& claims) const;
    // The claim with whose own obligation this one falls, which may be itself.
    [[nodiscard]] std::size_t cause(std::size_t claim) const;
    // The first obligation of the scheme that is not proved.
    [[nodiscard]] std::optional<std::size_t> unproved_scheme_obligation() const;
};

struct CertifyOptions {
    Effort effort;
    // 0 for all cores.
    unsigned jobs = 0;
};

// Draws each claim's verdict from the outcomes of its obligations and from its premises.
void conclude_all(const Case& subject, Certification& certification);

// Turns what `explore` found into the checker's verdicts and a certificate. What the checker does
// not accept, or has no time for, becomes undecided; the other claims keep their verdicts.
void confirm(const Case& subject, Certification& found, const CertifyOptions& options = {});

// Throws InputError if the case passes a limit or its scheme does not round with probabilities.
Certification certify(const Case& subject, const CertifyOptions& options = {});

// The same search without certificate or check, to steer by. Its verdicts are not to be reported.
Certification explore(const Case& subject, const CertifyOptions& options = {});

}  // namespace pivotcert
