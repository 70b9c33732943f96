// The whole report in LaTeX.
#include <fmt/format.h>

#include "report/page/tex_parts.hpp"

namespace pivotcert::report {
namespace {

std::string fact_paragraphs(const std::vector<Fact>& facts) {
    std::string text;
    for (const auto& [name, value] : facts) {
        text += fmt::format("\\pivotcertfact{{{}: {}}}\n", name.tex, value.tex);
    }
    return text;
}

std::string paragraphs(const Entry& entry, const std::vector<Fact>& checked = {}) {
    std::string text = fmt::format(
        "\\pivotcertclaim{{{}}}{{{}}}{}{}{}\n{}{}", entry.name.tex, entry.verdict_in_full().tex,
        entry.says.empty() ? "" : entry.says.tex + "\\newline\n",
        entry.status == Status::assumed ? "" : "(" + entry.kind.tex + ") ", entry.statement.tex,
        fact_paragraphs(checked), fact_paragraphs(entry.facts));
    if (!entry.label().empty()) {
        text += fmt::format("\\pivotcertfact{{\\itshape {}}}\n", entry.label().tex);
    }
    return text + "\n";
}

std::string paragraphs(const Outline& outline, const std::vector<std::size_t>& claims) {
    std::string text;
    for (const std::size_t claim : claims) {
        text += paragraphs(outline.entries[claim], outline.checked_for(outline.entries[claim]));
    }
    return text + "\\medskip\n";
}

std::string errata_paragraphs(const Outline& outline) {
    std::string text;
    for (const auto& [heading, errata] : outline.errata) {
        text += "\\subsubsection*{" + heading.tex + "}\n";
        for (const ErratumEntry& erratum : errata) {
            text += fmt::format("\\pivotcertclaim{{{}}}{{{}}}Erratum {}\n{}\n", erratum.where.tex,
                                erratum.place.tex, erratum.id.tex, fact_paragraphs(erratum.facts));
        }
    }
    return text.empty() ? ""
                        : "\\subsection*{Errata}\n" + tex_paragraphs(outline.about_errata) + text;
}

std::string proof_paragraphs(const Outline& outline) {
    std::string text;
    for (const Entry& entry : outline.entries) {
        if (!entry.proof.empty()) {
            text += fmt::format("\\pivotcertclaim{{{}}}{{proof}}{}\n\n{}", entry.name.tex,
                                entry.statement.tex, tex_proof(entry.proof));
        }
    }
    return text.empty() ? "" : "\\subsection*{Proofs}\n" + about_proofs().tex + "\n\n" + text;
}

}  // namespace

std::string as_tex(const Outline& outline) {
    std::string text = fmt::format(
        "\n\\section{{Certificate report}}\n{}.\n\n{}\\subsection*{{Conclusion}}\n{}\n\n{}",
        outline.subject.tex, tex_paragraphs(outline.opening), outline.summary.tex,
        paragraphs(outline, outline.conclusions));
    for (const auto& [name, value] : outline.others) {
        text += fmt::format("{}: {}.\n\n", name.tex, value.tex);
    }
    text += "\\subsection*{What remains assumed}\n";
    for (const auto& [lead, claims] : outline.assumptions) {
        text += lead.tex + "\n\n" + paragraphs(outline, claims);
    }
    text += "\\subsection*{Claims}\n" + outline.about_claims.tex + "\n\n";
    for (const auto& [heading, claims] : outline.sections) {
        text += heading.empty() ? "" : "\\subsubsection*{" + heading.tex + "}\n";
        for (const std::size_t claim : claims) {
            text += paragraphs(outline.entries[claim]);
            for (const std::size_t part : outline.entries[claim].parts) {
                text += paragraphs(outline.entries[part]);
            }
        }
    }
    for (const auto& [heading, lines] : outline.definitions) {
        text += "\\subsection*{" + heading.tex + "}\n" + tex_paragraphs(lines);
    }
    return tex_file(text + proof_paragraphs(outline) + errata_paragraphs(outline) +
                    "\\subsection*{Check it yourself}\n" + outline.about_checking.tex + "\n\n" +
                    tex_checking(outline));
}

}  // namespace pivotcert::report
