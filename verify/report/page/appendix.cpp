// Chosen claims for an author's own paper. They are numbered afresh, and nothing in the text comes
// from a title, a note or an erratum.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "report/page/tex_parts.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

class AppendixWriter {
public:
    AppendixWriter(const Findings& findings, const Outline& outline)
        : findings_(findings), outline_(outline) {
        // A claim of kind `all` says no more than its parts, which are all here.
        for (std::size_t count = 0; const Claim& claim : findings.subject.claims) {
            numbers_.push_back(claim.kind == Kind::all ? 0 : ++count);
        }
    }

    [[nodiscard]] std::string block(std::size_t claim) const {
        const Claim& own = findings_.subject.claims[claim];
        if (own.kind == Kind::all) {
            return "";
        }
        const Text sentence =
            statement(findings_, claim, [this](std::size_t other) { return name(other); });
        return fmt::format(
            "\\par\\penalty-200\\bigskip\\noindent\\textbf{{{}.}}{}\\enspace {}{}\n\n{}",
            name(claim).tex, latex_label(claim), sentence.tex,
            sentence.plain.ends_with('.') || sentence.plain.ends_with(".”") ? "" : ".",
            outcome(claim));
    }

private:
    [[nodiscard]] std::string number(std::size_t claim) const {
        return fmt::format("\\thesection.{}", numbers_[claim]);
    }

    [[nodiscard]] Text name(std::size_t claim) const {
        const Verdict verdict = findings_.verdict(claim);
        Text text = words(verdict == Verdict::assumed  ? "Assumption"
                          : verdict == Verdict::proved ? "Proposition"
                                                       : "Statement");
        text.tex += "~" + number(claim);
        return text;
    }

    // So that the paper can write \ref{pivotcert:ID}.
    [[nodiscard]] std::string latex_label(std::size_t claim) const {
        const std::string& id = findings_.subject.claims[claim].id;
        const bool safe = std::ranges::all_of(id, [](unsigned char sign) {
            return std::isalnum(sign) != 0 || sign == '.' || sign == '-' || sign == '/';
        });
        return safe ? fmt::format(
                          "\\expandafter\\edef\\csname "
                          "@currentlabel\\endcsname{{{}}}\\label{{pivotcert:{}}}",
                          number(claim), id)
                    : "";
    }

    [[nodiscard]] std::vector<Text> names(const Positions& claims) const {
        Positions stated;
        for (const std::size_t claim : claims) {
            const Positions own =
                numbers_[claim] == 0 ? findings_.included(claim) : Positions{claim};
            stated.insert(stated.end(), own.begin(), own.end());
        }
        std::vector<Text> texts;
        for (const std::size_t claim : std::set(stated.begin(), stated.end())) {
            texts.push_back(name(claim));
        }
        return texts;
    }

    [[nodiscard]] std::string outcome(std::size_t claim) const {
        const Case& subject = findings_.subject;
        const Certification& certification = findings_.certification;
        const Verdict verdict = findings_.verdict(claim);
        if (verdict == Verdict::assumed) {
            return "";
        }
        if (verdict != Verdict::proved) {
            const std::size_t cause = certification.cause(claim);
            const Text why = cause == claim
                                 ? figures(capitalised(failure(subject, certification, claim)))
                                 : "It falls with " + name(cause);
            return tex_paragraphs(
                {strong(words(verdict == Verdict::refuted ? "This is false."
                                                          : "This is not proved.")) +
                 " " + why + "."});
        }
        std::vector<Text> remarks;
        if (const auto assumed = names(subject.assumptions(claim)); !assumed.empty()) {
            remarks.push_back("This holds under " + join(assumed, ", ") + ".");
        }
        std::vector<Text> tight;
        for (const std::string& place :
             tight_places(subject.scheme, subject.claims[claim], certification.results[claim])) {
            tight.push_back(figures(place));
        }
        if (!tight.empty()) {
            remarks.push_back("Equality holds at " + join(tight, "; ") + ".");
        }
        if (certification.results[claim].vacuous) {
            remarks.push_back(words(
                capitalised(vacuity(subject.claims[claim], certification.results[claim])) + "."));
        }
        const std::vector<Text> premises = names(subject.claims[claim].uses);
        std::string proof =
            (premises.empty() ? "" : ("It uses " + join(premises, ", ") + ". ").tex) +
            tex_proof(outline_.entries[claim].proof);
        proof.erase(proof.find_last_not_of('\n') + 1);
        return tex_paragraphs(remarks) + "\\noindent\\emph{Proof.} " + proof +
               "\\par\\nopagebreak{\\parskip0pt\\raggedleft\\fbox{\\rule{0pt}{0.2ex}\\rule{0.2ex}{"
               "0pt}}\\par}\n\n";
    }

    const Findings& findings_;
    const Outline& outline_;
    Positions numbers_;
};

}  // namespace

std::string as_appendix(const Findings& findings, const Outline& outline) {
    std::string text = "\n\\section{Certified inequalities}\n";
    if (const Text values = constants(findings.subject, false); !values.empty()) {
        text += tex_paragraphs({"Throughout, " + values + "."});
    }
    if (const Text ranges = parameters(findings.subject); !ranges.empty()) {
        text += tex_paragraphs({"The statements are made for all " + ranges + "."});
    }
    for (const auto& [heading, lines] : outline.definitions) {
        text += "\\paragraph{" + heading.tex + ".}\n" + tex_paragraphs(lines);
    }
    text += "\\paragraph{The proofs.}\n" + tex_paragraphs({about_proofs()});
    const AppendixWriter writer(findings, outline);
    for (std::size_t claim = 0; claim < outline.entries.size(); ++claim) {
        text += writer.block(claim);
    }
    return tex_file(text + "\\paragraph{The certificate.}\n" + outline.about_checking.tex + "\n\n" +
                    tex_checking(outline));
}

}  // namespace pivotcert::report
