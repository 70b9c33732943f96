// A checked certificate, rendered for a reader or a script. See docs/referee.md.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "report/findings.hpp"

namespace pivotcert::report {

enum class Format : std::uint8_t { html, md, tex, json, svg };
// In the order of Format. Each is also its file extension.
inline constexpr std::array format_names{"html", "md", "tex", "json", "svg"};

// Where a reader finds what the report is about.
struct Origin {
    // The certificate's name.
    std::string certificate;
    // Whether the report was made from a case, so that the certificate has yet to be written.
    bool from_case = false;
    // The folder from which Markdown links its pictures. If empty, it has none.
    std::string pictures;
    // The case and its overrides on a command line, if the reader has it.
    std::string case_words;
    // The ids that were asked for, or none for all. LaTeX is then an appendix for an author.
    std::vector<std::string> claims;
};

struct Rendering {
    std::string text;
    // The name and content of each file that belongs in the folder of pictures.
    std::vector<std::pair<std::string, std::string>> pictures;
};

// The deadline is for the written proofs and the pictures.
Rendering render(const Findings& findings, const Origin& origin, Format format,
                 const Deadline& deadline);

}  // namespace pivotcert::report
