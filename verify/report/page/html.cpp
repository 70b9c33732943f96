// The report as one page, which has no script and loads nothing.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/page/graph.hpp"
#include "report/page/outline.hpp"
#include "report/page/style.hpp"

namespace pivotcert::report {
namespace {

struct PageSection {
    const char* id;
    const char* heading;
    // A section without a body is left out.
    std::string body;
};

std::string lead(const Text& text) { return "<p class=\"lead\">" + text.html + "</p>\n"; }

std::string paragraph_elements(const std::vector<Text>& paragraphs) {
    std::string text;
    for (const Text& paragraph : paragraphs) {
        text += "<p>" + paragraph.html + "</p>\n";
    }
    return text;
}

std::string fact_list(const std::vector<Fact>& facts, const char* attributes = "") {
    std::string items;
    for (const auto& [name, value] : facts) {
        items += fmt::format("<dt>{}</dt><dd>{}</dd>", name.html, value.html);
    }
    return items.empty() ? "" : fmt::format("<dl{}>{}</dl>", attributes, items);
}

std::string styled(const std::string& style, const Text& text) {
    return text.empty() ? "" : fmt::format(R"( <span class="{}">{}</span>)", style, text.html);
}

std::string badge(const Entry& entry) {
    return styled("verdict " + status_name(entry.status), entry.verdict) +
           styled("remark", entry.remark);
}

std::string details(const Entry& entry, const std::string& checked = "") {
    return (entry.says.empty() ? "" : R"(<p class="statement says">)" + entry.says.html + "</p>") +
           (checked.empty() ? R"(<p class="statement">)" + entry.statement.html + "</p>"
                            : checked) +
           fact_list(entry.facts) + styled("label note", entry.note);
}

std::string row(const Outline& outline, std::size_t claim, const char* style = "") {
    const Entry& entry = outline.entries[claim];
    const std::string to_proof =
        entry.proof.empty()
            ? ""
            : fmt::format(R"(<a class="kind" href="#{}-proof">its proof</a>)", anchor(claim));
    return fmt::format(
        "<tr class=\"{}{}\" id=\"{}\"><th scope=\"row\">{}{}</th><td>{}{}</td><td>{}</td></tr>\n",
        status_name(entry.status), style, anchor(claim), entry.name.html,
        styled("label", entry.title), badge(entry),
        entry.status == Status::assumed ? "" : styled("kind", entry.kind) + to_proof,
        details(entry));
}

std::string table_element(const std::string& rows) {
    return R"(<table><colgroup><col class="names"><col class="verdicts"><col></colgroup>)"
           "<tbody>\n" +
           rows + "</tbody></table>\n";
}

std::string conclusion(const Outline& outline) {
    std::string text = "<p>" + outline.summary.html + "</p>\n<div class=\"bar\">";
    for (const Status status : {Status::proved, Status::conditional, Status::refuted,
                                Status::undecided, Status::assumed}) {
        if (const auto count = std::ranges::count(outline.entries, status, &Entry::status)) {
            text += fmt::format(R"(<span class="{0}" style="flex: {1}" title="{1} {0}"></span>)",
                                status_name(status), count);
        }
    }
    text += "</div>\n";
    for (const std::size_t claim : outline.conclusions) {
        const Entry& entry = outline.entries[claim];
        text += fmt::format(
            "<div class=\"card {}\">{}{}{}{}</div>\n", status_name(entry.status), entry.name.html,
            badge(entry), styled("label", entry.title),
            details(entry, fact_list(outline.checked_for(entry), " class=\"checked\"")));
    }
    return text + fact_list(outline.others, " class=\"others\"");
}

std::string assumptions(const Outline& outline) {
    std::string text;
    for (const Group& group : outline.assumptions) {
        std::string rows;
        for (const std::size_t claim : group.claims) {
            rows += row(outline, claim);
        }
        text += lead(group.lead) + (rows.empty() ? "" : table_element(rows));
    }
    return text;
}

std::string errata(const Outline& outline) {
    std::string text;
    for (const auto& [heading, entries] : outline.errata) {
        std::string rows;
        for (const ErratumEntry& erratum : entries) {
            rows += fmt::format(
                "<tr class=\"erratum\" id=\"{}\"><th scope=\"row\">{}{}{}</th>"
                "<td colspan=\"2\">{}</td></tr>\n",
                erratum.anchor, erratum.where.html, styled("place", erratum.place),
                styled("kind", "erratum " + erratum.id), fact_list(erratum.facts));
        }
        text += "<h3>" + heading.html + "</h3>\n" + table_element(rows);
    }
    return text.empty() ? "" : paragraph_elements(outline.about_errata) + text;
}

std::string graph(const Findings& findings, const Outline& outline) {
    const std::vector<std::string> trees = dependency_trees(findings, outline.conclusions);
    if (trees.empty()) {
        return "";
    }
    return lead(words(
               "Each claim rests on those to its right: ✓\u00A0proved, ◐\u00A0conditionally "
               "proved, ✗\u00A0refuted, ?\u00A0undecided, ○\u00A0assumed. A › leads to premises "
               "drawn elsewhere. Claims that stand alone are only in the table.")) +
           fmt::format("<div class=\"trees\">\n{}</div>\n", fmt::join(trees, ""));
}

std::string claims(const Outline& outline) {
    std::string text = lead(outline.about_claims);
    for (const auto& [heading, members] : outline.sections) {
        std::string rows;
        for (const std::size_t claim : members) {
            rows += row(outline, claim);
            for (const std::size_t part : outline.entries[claim].parts) {
                rows += row(outline, part, " part");
            }
        }
        text += (heading.empty() ? "" : "<h3>" + heading.html + "</h3>\n") + table_element(rows);
    }
    return text;
}

std::string definition_list(const Outline& outline) {
    std::string text;
    for (const auto& [heading, lines] : outline.definitions) {
        text += "<h3>" + heading.html + "</h3><div>\n" + paragraph_elements(lines) + "</div>\n";
    }
    return text.empty() ? "" : "<div class=\"definitions\">\n" + text + "</div>\n";
}

std::string proof_rows(const ProofTable& table) {
    std::string rows;
    for (std::size_t number = 0; const auto& [where, branches, slack, reason] : table.rows) {
        rows += fmt::format("<tr><th scope=\"row\">{}</th><td>{}{}</td><td>{}<p>{}</p></td></tr>\n",
                            ++number, where.html, styled("branches", branches),
                            slack.empty() ? "" : "<p>" + slack.html + "</p>", reason.html);
    }
    return rows.empty()
               ? ""
               : R"(<table class="proof"><colgroup><col class="numbers"><col class="ranges"><col></colgroup>)"
                 "<tbody>\n" +
                     rows + "</tbody></table>\n";
}

std::string proofs(const Outline& outline) {
    std::string text;
    for (std::size_t claim = 0; claim < outline.entries.size(); ++claim) {
        const Entry& entry = outline.entries[claim];
        std::string body;
        for (const ProofTable& table : entry.proof) {
            body += "<p>" + join(table.lead, " ").html + "</p>\n" + proof_rows(table);
        }
        if (!body.empty()) {
            text += fmt::format(
                "<details><summary>{}: <span class=\"statement\">{}</span></summary>\n<div "
                "id=\"{}-proof\">{}</div></details>\n",
                entry.name.html, entry.statement.html, anchor(claim), body);
        }
    }
    return text.empty() ? "" : lead(about_proofs() + " Open a claim to see its proof.") + text;
}

std::string pictures(const std::vector<Figure>& shown) {
    std::string text;
    for (const Figure& figure : shown) {
        text += "<figure>";
        for (const Picture& picture : figure.pictures) {
            text += picture.as_element();
        }
        text += fmt::format("<figcaption><h3>{}</h3>{}</figcaption></figure>\n",
                            figure.heading.html, paragraph_elements(figure.caption));
    }
    return text.empty() ? "" : lead(about_figures()) + text;
}

std::string checking(const Outline& outline) {
    return fmt::format(
        "<p>{}</p>\n<p class=\"lead\">SHA-256 of the certificate</p>\n<pre>{}</pre>\n"
        "<p class=\"lead\">The command that checks it</p>\n<pre>{}</pre>\n",
        outline.about_checking.html, outline.sha256, words(outline.command).html);
}

}  // namespace

std::string as_html(const Findings& findings, const Outline& outline,
                    const std::vector<Figure>& shown) {
    const std::vector<PageSection> sections{
        {"conclusion", "Conclusion", conclusion(outline)},
        {"assumed", "What remains assumed", assumptions(outline)},
        {"claims", "Claims", claims(outline)},
        {"definitions", "Definitions", definition_list(outline)},
        {"proofs", "Proofs", proofs(outline)},
        {"graph", "What rests on what", graph(findings, outline)},
        {"errata", "Errata", errata(outline)},
        {"pictures", "Pictures", pictures(shown)},
        {"check", "Check it yourself", checking(outline)}};
    std::string links;
    std::string body;
    for (const auto& [id, heading, content] : sections) {
        if (!content.empty()) {
            links += fmt::format("<a href=\"#{}\">{}</a>\n", id, heading);
            body += fmt::format("<section id=\"{}\">\n<h2>{}</h2>\n{}</section>\n", id, heading,
                                content);
        }
    }
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Certificate report: {0}</title>
<style>{1}</style>
</head>
<body>
<header>
<h1>Certificate report</h1>
<p>{0}</p>
{4}<nav>
{2}</nav>
</header>
<main>
{3}</main>
</body>
</html>
)",
                       outline.subject.html, style_sheet, links, body,
                       paragraph_elements(outline.opening));
}

}  // namespace pivotcert::report
