#include "report/artifact/artifact.hpp"

#include <fmt/format.h>

#include "base/sha256.hpp"
#include "report/page/outline.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

constexpr const char* readme_pattern = R"(# A certified proof

{subject}. Its claims: {tally}.

## Check it

    sh {script}

This compares the files with `SHA256SUMS`, builds the checker from `checker/` in a temporary folder, and runs it on the certificate. The checker prints each statement with its verdict. Its last line starts with `VALID` and the script exits with 0 only if every proof and witness is right. A valid certificate may hold claims that are refuted, undecided or assumed, and that line counts them.

You need a C++20 compiler and the libraries GMP, MPFR and nlohmann/json. The script reads `CXX`, `CXXFLAGS` and `LDFLAGS`.

| System | Command |
|---|---|
| Debian, Ubuntu | `apt install g++ libgmp-dev libmpfr-dev nlohmann-json3-dev` |
| macOS | `brew install gmp mpfr nlohmann-json` |

## What is concluded

{conclusions}
## The files

| File | Holds |
|---|---|
| `report.html` | The statements, what they assume, and the proofs for reading. Start here. |
| `certificate.json` | The statements and their proofs. The checker reads nothing else. |
| `case.toml` | The input from which `pivotcert certify case.toml` makes a certificate. |
| `checker/` | The checker's source and licence. `certificate-format.md` and `obligations.md` there say what it checks. |
| `VERSION` | The version of pivotcert that wrote this folder: {version}. |
| `SHA256SUMS` | A checksum of each other file. They detect damage, not forgery. |

The certificate's SHA-256 is `{digest}`. A paper that prints it ties itself to this proof.
)";

std::string conclusion_items(const Findings& findings, const Outline& content) {
    std::string text;
    for (const std::size_t claim : content.conclusions) {
        const Entry& entry = content.entries[claim];
        const Positions assumed = findings.open_assumptions(claim);
        text += fmt::format(
            "- {}, {}: {}{}\n", entry.name.markdown, entry.verdict_in_full().markdown,
            (entry.says.empty() ? entry.statement : "in the case's own words, " + entry.says)
                .markdown,
            assumed.empty() ? "" : (" It assumes " + references(findings, assumed) + ".").markdown);
    }
    return text.empty() ? "The report lists the claims.\n" : text;
}

}  // namespace

Artifact artifact_of(const Findings& findings, const std::string& case_text,
                     const std::string& version, const Deadline& deadline) {
    Outline content =
        outline(findings, {.certificate = "certificate.json", .case_words = "case.toml"});
    content.command = fmt::format("sh {}", artifact_script);
    add_proofs(content, findings, part_of(deadline, 0.5));

    FolderFiles files = artifact_fixed_files();
    files["case.toml"] = case_text;
    files["certificate.json"] = findings.certification.certificate;
    files["report.html"] = as_html(findings, content, figures_of(findings, deadline));
    files["VERSION"] = "pivotcert " + version + "\n";
    files["README.md"] =
        fmt::format(readme_pattern, fmt::arg("subject", content.subject.markdown),
                    fmt::arg("tally", tally(findings.subject, findings.certification)),
                    fmt::arg("script", artifact_script),
                    fmt::arg("conclusions", conclusion_items(findings, content)),
                    fmt::arg("version", version), fmt::arg("digest", content.sha256));
    std::string sums;
    for (const auto& [name, bytes] : files) {
        sums += sha256(bytes) + "  " + name + "\n";
    }
    files["SHA256SUMS"] = sums;
    return {std::move(files), content.sha256};
}

}  // namespace pivotcert::report
