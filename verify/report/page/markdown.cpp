// The report for a repository. A case's words never start a line, where they could open a block.
#include <fmt/format.h>

#include <cctype>

#include "report/page/outline.hpp"

namespace pivotcert::report {
namespace {

std::string fact_lines(const std::vector<Fact>& facts, std::string_view separator) {
    std::string text;
    for (const auto& [name, value] : facts) {
        text += fmt::format("{}{}: {}", separator, name.markdown, value.markdown);
    }
    return text;
}

std::string entry_details(const Entry& entry, std::string_view separator,
                          const std::vector<Fact>& checked = {}) {
    const std::string text =
        (entry.says.empty() ? "" : entry.says.markdown + std::string(separator)) +
        entry.statement.markdown + fact_lines(checked, separator) +
        fact_lines(entry.facts, separator);
    return entry.label().empty()
               ? text
               : fmt::format("{}{}Label: *{}*", text, separator, entry.label().markdown);
}

std::string entry_items(const Outline& outline, const Positions& claims) {
    std::string text;
    for (const std::size_t claim : claims) {
        const Entry& entry = outline.entries[claim];
        text += fmt::format("- {}, {}: {}\n", entry.name.markdown, entry.verdict_in_full().markdown,
                            entry_details(entry, "\n  - ", outline.checked_for(entry)));
    }
    return text.empty() ? text : text + "\n";
}

std::string paragraph_list(const std::vector<Text>& paragraphs) {
    std::string text;
    for (const Text& paragraph : paragraphs) {
        text += paragraph.markdown + "\n\n";
    }
    return text;
}

std::string errata_tables(const Outline& outline) {
    std::string text;
    for (const auto& [heading, errata] : outline.errata) {
        text +=
            "### " + heading.markdown + "\n\n| Erratum | Where | What changes |\n|---|---|---|\n";
        for (const ErratumEntry& erratum : errata) {
            text += fmt::format("| {} | {}<br>*{}* | {} |\n", erratum.id.markdown,
                                erratum.where.markdown, erratum.place.markdown,
                                fact_lines(erratum.facts, "<br>").substr(4));
        }
        text += "\n";
    }
    return text.empty() ? "" : "## Errata\n\n" + paragraph_list(outline.about_errata) + text;
}

std::string claim_tables(const Outline& outline) {
    std::string text = "## Claims\n\n" + outline.about_claims.markdown + "\n\n";
    const auto add_row = [&](const Entry& entry, const char* indent) {
        text += fmt::format("| {}{} | {} | {} | {} |\n", indent, entry.name.markdown,
                            entry.verdict_in_full().markdown, entry.kind.markdown,
                            entry_details(entry, "<br>"));
    };
    for (const auto& [heading, claims] : outline.sections) {
        text += heading.empty() ? "" : "### " + heading.markdown + "\n\n";
        text += "| Claim | Verdict | Kind | Statement |\n|---|---|---|---|\n";
        for (const std::size_t claim : claims) {
            add_row(outline.entries[claim], "");
            for (const std::size_t part : outline.entries[claim].parts) {
                add_row(outline.entries[part], "↳\u00A0");
            }
        }
        text += "\n";
    }
    return text;
}

std::string proof_tables(const Outline& outline) {
    const auto stacked = [](const Text& upper, const Text& lower) {
        return upper.markdown + (upper.empty() || lower.empty() ? "" : "<br>") + lower.markdown;
    };
    std::string text;
    for (const Entry& entry : outline.entries) {
        text += entry.proof.empty() ? ""
                                    : fmt::format("### Proof of {}\n\nClaim: {}\n\n",
                                                  entry.name.markdown, entry.statement.markdown);
        for (const auto& [lead, rows] : entry.proof) {
            text += join(lead, " ").markdown + "\n\n";
            text += rows.empty() ? "" : "| Case | Where | Why it holds |\n|---|---|---|\n";
            for (std::size_t number = 0; const ProofRow& row : rows) {
                text +=
                    fmt::format("| {} | {} | {} |\n", ++number, stacked(row.where, row.branches),
                                stacked(row.slack, row.reason));
            }
            text += rows.empty() ? "" : "\n";
        }
    }
    return text.empty() ? "" : "## Proofs\n\n" + about_proofs().markdown + "\n\n" + text;
}

std::string as_address(const std::string& path) {
    std::string address;
    for (const char letter : path) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool plain = std::isalnum(byte) != 0 ||
                           std::string_view("/.-_").find(letter) != std::string_view::npos;
        address += plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
    }
    return address;
}

std::string linked_figures(const std::vector<Figure>& shown, const std::string& folder) {
    std::string text;
    for (const auto& [heading, caption, pictures] : shown) {
        text += "### " + heading.markdown + "\n\n" + paragraph_list(caption);
        for (const Picture& picture : pictures) {
            text += fmt::format("![{}]({})\n", words(picture.description).markdown,
                                as_address(folder + "/" + picture.file_name));
        }
        text += "\n";
    }
    return text.empty() ? "" : "## Pictures\n\n" + about_figures().markdown + "\n\n" + text;
}

}  // namespace

std::string as_markdown(const Outline& outline, const std::vector<Figure>& shown,
                        const std::string& folder) {
    std::string text =
        fmt::format("# Certificate report\n\n{}\n\n{}## Conclusion\n\n{}\n\n{}",
                    outline.subject.markdown, paragraph_list(outline.opening),
                    outline.summary.markdown, entry_items(outline, outline.conclusions));
    for (const auto& [name, value] : outline.others) {
        text += fmt::format("{}: {}\n\n", name.markdown, value.markdown);
    }
    text += "## What remains assumed\n\n";
    for (const auto& [lead, claims] : outline.assumptions) {
        text += lead.markdown + "\n\n" + entry_items(outline, claims);
    }
    text += claim_tables(outline);
    text += outline.definitions.empty() ? "" : "## Definitions\n\n";
    for (const auto& [heading, lines] : outline.definitions) {
        text += "### " + heading.markdown + "\n\n";
        for (const Text& line : lines) {
            text += "- " + line.markdown + "\n";
        }
        text += "\n";
    }
    return text + proof_tables(outline) + errata_tables(outline) + linked_figures(shown, folder) +
           fmt::format("## Check it yourself\n\n{}\n\nSHA-256 of the certificate: `{}`\n\n    {}\n",
                       outline.about_checking.markdown, outline.sha256, outline.command);
}

}  // namespace pivotcert::report
