// The report as an appendix: it compiles alone, or inside a paper that loads amsmath.
#include <fmt/format.h>

#include "report/page/outline.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t line_width = 90;

// LaTeX makes \@nodocument a \relax once a document has begun.
constexpr const char* preamble =
    R"(% Compile this file with pdflatex, or \input it in a paper that loads amsmath.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\pivotcertend{}
\else
  \documentclass[10pt]{article}
  \usepackage{amsmath}
  \usepackage[margin=25mm]{geometry}
  \def\pivotcertend{\end{document}}
  \begin{document}
  \appendix
\fi
\begingroup
\raggedright
\setlength{\parskip}{0.6ex}
\def\pivotcertclaim#1#2{\par\penalty-100\medskip\hangindent2em\textbf{#1}\enspace\textsc{#2}.\enspace}
\def\pivotcertfact#1{\par\nopagebreak{\parskip0pt\leftskip2em\small#1\par}}
)";

std::string fact_paragraphs(const std::vector<Fact>& facts) {
    std::string text;
    for (const auto& [name, value] : facts) {
        text += fmt::format("\\pivotcertfact{{{}: {}}}\n", name.tex, value.tex);
    }
    return text;
}

std::string paragraphs(const std::vector<Text>& texts) {
    std::string text;
    for (const Text& paragraph : texts) {
        text += paragraph.tex + "\n\n";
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
    return text.empty() ? "" : "\\subsection*{Errata}\n" + paragraphs(outline.about_errata) + text;
}

// To TeX a line break is a space, unless it leaves an empty line.
std::string wrapped(std::string text) {
    for (std::size_t at = 0, column = 0; at + 1 < text.size(); ++at) {
        if (text[at] == ' ' && column >= line_width && text[at + 1] != ' ' &&
            text[at + 1] != '\n') {
            text[at] = '\n';
        }
        column = text[at] == '\n' ? 0 : column + 1;
    }
    return text;
}

}  // namespace

std::string as_tex(const Outline& outline) {
    std::string text = fmt::format(
        "\n\\section{{Certificate report}}\n{}.\n\n{}\\subsection*{{Conclusion}}\n{}\n\n{}",
        outline.subject.tex, paragraphs(outline.opening), outline.summary.tex,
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
        text += "\\subsection*{" + heading.tex + "}\n" + paragraphs(lines);
    }
    text += errata_paragraphs(outline);
    text += fmt::format(
        "\\subsection*{{Check it yourself}}\n{}\n\nSHA-256 of the certificate:\n\n"
        "{{\\small\\texttt{{{}}}}}\n\n{}\n",
        outline.about_checking.tex, outline.sha256, command(outline.command).tex);
    return preamble + wrapped(text) + "\\par\\endgroup\n\\pivotcertend\n";
}

}  // namespace pivotcert::report
