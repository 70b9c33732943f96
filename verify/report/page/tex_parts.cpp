#include "report/page/tex_parts.hpp"

#include <fmt/format.h>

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
\def\pivotcertcase#1#2{\par\noindent\hangindent2.2em\makebox[2.2em][l]{#1.}#2\par}
\def\pivotcertstep#1{\par\nopagebreak{\parskip0.2ex\leftskip2.2em\noindent#1\par}}
)";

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

std::string tex_file(const std::string& body) {
    return preamble + wrapped(body) + "\\par\\endgroup\n\\pivotcertend\n";
}

std::string tex_paragraphs(const std::vector<Text>& texts) {
    std::string text;
    for (const Text& paragraph : texts) {
        text += paragraph.tex + "\n\n";
    }
    return text;
}

std::string tex_proof(const std::vector<ProofTable>& tables) {
    std::string text;
    for (const auto& [lead, rows] : tables) {
        text += tex_paragraphs(lead);
        for (std::size_t number = 0; const auto& [where, branches, slack, reason] : rows) {
            text += fmt::format("\\pivotcertcase{{{}}}{{{}.{}}}\n", ++number, where.tex,
                                branches.empty() ? "" : " Here " + branches.tex + ".");
            text += fmt::format("\\pivotcertstep{{{}{}}}\n", slack.empty() ? "" : slack.tex + ". ",
                                reason.tex);
        }
        text += "\n";
    }
    return text;
}

std::string tex_checking(const Outline& outline) {
    std::string text =
        fmt::format("SHA-256 of the certificate:\n\n{{\\small\\texttt{{{}}}}}\n\n", outline.sha256);
    // A shell reads on after a line that ends in &&.
    const std::string_view joint = " && pivotcert-check ";
    const std::size_t cut = outline.command.rfind(joint);
    if (cut == std::string::npos) {
        return text + command(outline.command).tex + "\n";
    }
    const std::size_t second = cut + joint.find('p');
    return text + command(outline.command.substr(0, second - 1)).tex + "\\newline\n" +
           command(outline.command.substr(second)).tex + "\n";
}

}  // namespace pivotcert::report
