// The results of a case, arranged as a reader meets them: what each claim is called, which are
// parts of a lemma, what was corrected, and what follows in the end. Every format starts from here.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "model/coq_findings.hpp"
#include "model/paper.hpp"
#include "prove/certify.hpp"

namespace pivotcert::report {

using Positions = std::vector<std::size_t>;

// A verdict as it is shown: a proof that rests on assumptions is set apart.
enum class Status : std::uint8_t { proved, conditional, refuted, undecided, assumed };
std::string status_name(Status status);

struct ClaimGroup {
    // Empty for the claims of a case without sections.
    std::string heading;
    // Without the parts of other claims.
    Positions claims;
};

// The case and the certification must outlive it.
class Findings {
public:
    Findings(const Case& own, const Certification& results, CoqFindings from_coq = {});

    // "Lemma 5.6", or the id. One that could be read as words of a statement is put in quotes.
    [[nodiscard]] std::string name(std::size_t claim) const;
    [[nodiscard]] Verdict verdict(std::size_t claim) const;
    [[nodiscard]] Status status(std::size_t claim) const;
    // What a proved claim still assumes, after all that Coq has accepted.
    [[nodiscard]] Positions open_assumptions(std::size_t claim) const;
    // Whether Coq ran and accepted a proof of the claim, or of one on the way to which it is
    // proved.
    [[nodiscard]] bool proved_by_coq(std::size_t claim) const;
    // "conditionally proved as corrected"
    [[nodiscard]] std::string verdict_words(std::size_t claim) const;
    [[nodiscard]] bool against_expectation(std::size_t claim) const;
    // Against expectation, or undecided.
    [[nodiscard]] bool fails(std::size_t claim) const;

    // "5.6.ratio" is a part of "5.6" if that is of kind `all` and uses it. Parts of parts count.
    [[nodiscard]] Positions parts(std::size_t claim) const;
    [[nodiscard]] Positions with_parts(std::size_t claim) const;
    // The statements of which a claim of kind `all` consists, none of them of that kind.
    [[nodiscard]] Positions included(std::size_t claim) const;
    // The paper's sections, or the errata that the case tests.
    [[nodiscard]] std::vector<ClaimGroup> groups() const;
    // The claims of kind `theorem` from the best ratio on, then others that are called theorems.
    [[nodiscard]] Positions theorems() const;

    // Those of the claim and its parts, as positions among the paper's, from the heaviest.
    [[nodiscard]] Positions errata(std::size_t claim) const;
    // Those among them by which the claim's statement differs from the printed one.
    [[nodiscard]] Positions corrections(std::size_t claim) const;
    // For each of these, where the statement differs and how. Then the parts that none touches.
    [[nodiscard]] std::vector<std::string> changes(std::size_t claim) const;

    // A theorem's ratio as a number, with the digits that tell it from the case's other ratios.
    // Nothing if it depends on a parameter.
    [[nodiscard]] std::string ratio_digits(const Theorem& theorem) const;
    // "16/7 = 2.285714285..."
    [[nodiscard]] std::string ratio_value(const Theorem& theorem) const;
    // A likely slip in the case, if a bound on triangles fails against expectation. Else nothing.
    [[nodiscard]] std::string hint() const;

    const Case& subject;
    const Certification& certification;
    const Paper paper;
    CoqFindings coq;

private:
    // For each claim, the one of which it is a part, or else itself.
    Positions whole_;
    std::set<std::size_t> proved_by_coq_;
};

// "Gaps in an argument": the heading of the errata of one weight.
std::string weight_heading(Erratum::Weight weight);
// "gap"
std::string weight_word(Erratum::Weight weight);
// What `printed` holds: "Printed" for the paper's own text, and else "Issue".
std::string printed_label(const Erratum& erratum);
// "a slip in the proof, not in the statement"
std::string erratum_grade(const Erratum& erratum);

}  // namespace pivotcert::report
