// What a report says, in order. The formats differ only in how they lay it out.
#pragma once

#include <string>
#include <vector>

#include "report/findings.hpp"
#include "report/page/definitions.hpp"
#include "report/page/figures.hpp"
#include "report/page/report.hpp"
#include "report/page/statements.hpp"
#include "report/proof/written_proof.hpp"

namespace pivotcert::report {

struct Fact {
    Text name;
    Text value;
};

struct Entry {
    Status status = Status::undecided;
    // "Lemma 5.6"
    Text name;
    Text kind;
    // "proved as corrected"
    Text verdict;
    // Whether the case expected the verdict, if that is worth saying.
    Text remark;
    Text statement;
    std::vector<Fact> facts;
    // Labels, which nothing checks.
    Text title;
    Text note;
    // The entries that are its parts.
    Positions parts;
    // The result in the case's own words, which is a label too.
    Text says;
    // For a claim of kind `all`, the entries that the checker decided for it.
    Positions checked;
    // Empty until `add_proofs` is called.
    std::vector<ProofTable> proof;

    // "refuted, as expected"
    [[nodiscard]] Text verdict_in_full() const;
    [[nodiscard]] Text label() const;
};

// Entries by position, under words that say what they have in common.
struct Group {
    Text lead;
    Positions claims;
};

struct ErratumEntry {
    std::string anchor;
    Text id;
    Text where;
    // Whether it is in a statement or in a proof.
    Text place;
    std::vector<Fact> facts;
};

struct ErrataGroup {
    Text heading;
    std::vector<ErratumEntry> errata;
};

struct Outline {
    // Names the case by its title.
    Text subject;
    // The constants and the case's note, as paragraphs.
    std::vector<Text> opening;
    Text summary;
    // One for each claim.
    std::vector<Entry> entries;
    Positions conclusions;
    // The results that are not among the conclusions and that nothing rests on, by verdict.
    std::vector<Fact> others;
    // Each assumption stands here, and nowhere else. Never empty: with no assumption, its one lead
    // says so.
    std::vector<Group> assumptions;
    // What stands in spite of the errata, and then the errata from the heaviest on.
    std::vector<Text> about_errata;
    std::vector<ErrataGroup> errata;
    Text about_claims;
    // All claims but the assumptions and the parts of others, under the paper's headings.
    std::vector<Group> sections;
    std::vector<Definition> definitions;
    Text about_checking;
    std::string sha256;
    // Ready for a shell, and not escaped for any format.
    std::string command;

    // The statements of its `checked` entries, by which a conclusion stands alone.
    [[nodiscard]] std::vector<Fact> checked_for(const Entry& entry) const;
};

Outline outline(const Findings& findings, const Origin& origin);
void add_proofs(Outline& outline, const Findings& findings, const Deadline& deadline);

std::string as_html(const Findings& findings, const Outline& outline,
                    const std::vector<Figure>& shown);
// The figures' pictures are linked as files in the folder.
std::string as_markdown(const Outline& outline, const std::vector<Figure>& shown,
                        const std::string& folder);
std::string as_tex(const Outline& outline);
// For an author's own paper: statements and proofs, with no label and no erratum.
std::string as_appendix(const Findings& findings, const Outline& outline);

}  // namespace pivotcert::report
