#include "report/lemma_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "base/messages.hpp"
#include "report/assumptions.hpp"
#include "report/page/definitions.hpp"
#include "report/page/statements.hpp"
#include "report/proof/written_proof.hpp"
#include "report/wording.hpp"
#include "report/worked_triangle.hpp"

namespace pivotcert::report {
namespace {

std::string headed(const std::string& heading, TonedRows rows, const Terminal& terminal) {
    std::erase_if(rows, [](const auto& row) { return row.back().text.empty(); });
    if (rows.empty()) {
        return "";
    }
    return toned_table({{{heading, Tone::heading}}}, terminal) + toned_table(rows, terminal) + "\n";
}

std::string erratum_block(const Erratum& erratum, const Terminal& terminal) {
    return headed(fmt::format("Erratum {}: {}", shown_id(erratum.id), erratum_grade(erratum)),
                  {{{"  Where"}, {erratum.where}},
                   {{"  " + printed_label(erratum)}, {erratum.printed}},
                   {{"  Corrected"}, {erratum.corrected}},
                   {{"  Why"}, {erratum.why}}},
                  terminal);
}

std::string errata_list(const Findings& findings, const Positions& errata,
                        const Terminal& terminal) {
    std::string text;
    for (const Erratum::Place place : {Erratum::Place::statement, Erratum::Place::proof}) {
        TonedRows rows;
        for (const std::size_t position : errata) {
            const Erratum& erratum = findings.paper.errata[position];
            if (erratum.in == place) {
                rows.push_back(
                    {{"  " + shown_id(erratum.id)},
                     {weight_word(erratum.weight)},
                     {fmt::format("{}\n-> {}: {}\n-> corrected: {}{}", erratum.where,
                                  erratum.quoted ? "printed" : "issue", erratum.printed,
                                  erratum.corrected,
                                  erratum.why.empty() ? "" : "\n-> why: " + erratum.why)}});
            }
        }
        text +=
            headed(place == Erratum::Place::statement
                       ? "Errata in the printed statement"
                       : "Errata in steps of the printed proof, which leave the statement as it is",
                   std::move(rows), terminal);
    }
    return text;
}

std::string lines_of(const std::vector<Text>& texts) {
    std::string lines;
    for (const Text& text : texts) {
        lines += (lines.empty() ? "" : "\n") + text.plain;
    }
    return lines;
}

std::string claim_block(const Findings& findings, std::size_t claim, const TextOptions& options) {
    const Claim& own = findings.subject.claims[claim];
    const Result& result = findings.certification.results[claim];
    const auto* const theorem = own.as<Theorem>();
    const bool has_ratio = theorem != nullptr && result.verdict == Verdict::proved;
    const std::string says = own_words(findings, claim);
    // The parts of a claim of kind `all` follow in tables of their own.
    const bool whole = own.kind == Kind::all;
    const std::string sentence =
        !whole         ? kind_and_statement(own)
        : says.empty() ? "the statements below hold together"
                       : "the statements below, but not that they amount to these words";
    const char* const standing = says.empty()                ? "  Statement"
                                 : own.kind == Kind::assumed ? "  Assumed"
                                                             : "  Checked";
    return headed(
        findings.name(claim) + (own.title.empty() ? "" : ", " + as_label(own.title)),
        {{{"  It says"}, {says}},
         {{standing}, {sentence}},
         {{"  Verdict"}, toned_verdict(findings, claim)},
         {{"  Corrected"}, {fmt::format("{}", fmt::join(findings.changes(claim), "\n"))}},
         {{"  Ratio"}, {has_ratio ? findings.ratio_value(*theorem) : ""}},
         {{"  Assumptions"},
          {fmt::format("{}",
                       fmt::join(assumption_lines(findings, claim, options.case_words), "\n"))}},
         {{"  Why"},
          {result.vacuous ? vacuity(own, result)
                          : failure(findings.subject, findings.certification, claim)}},
         {{"  Hint"}, {findings.fails(claim) ? findings.hint() : ""}},
         {{"  Settled"}, {whole ? "" : method(own, result)}},
         {{"  Values"}, {lines_of(exact_values(findings, claim))}},
         {{"  Equality at"},
          {fmt::format("{}", fmt::join(tight_places(findings.subject.scheme, own, result), "\n"))}},
         {{"  Note"}, {notes(own).empty() ? "" : as_label(notes(own))}}},
        options.terminal);
}

// What the checker decided, apart from what it takes on trust.
std::string support_tables(const Findings& findings, std::size_t claim, const Terminal& terminal) {
    const std::vector<Claim>& claims = findings.subject.claims;
    Positions checked;
    Positions assumed;
    for (const std::size_t used : findings.subject.support(claim)) {
        // Without words of its own, a claim of kind `all` adds nothing to its parts.
        if (claims[used].kind != Kind::all || !findings.paper.claims[used].says.empty()) {
            (claims[used].kind == Kind::assumed ? assumed : checked).push_back(used);
        }
    }
    std::string text;
    const auto add = [&](const char* heading, const Positions& rows) {
        if (!rows.empty()) {
            text += toned_table({{{heading, Tone::heading}}}, terminal) +
                    claims_text(findings, rows, terminal) + "\n";
        }
    };
    add(claims[claim].kind == Kind::all ? "What the checker decided" : "It rests on", checked);
    add("What the checker takes on trust", assumed);
    return text;
}

std::string worked_tables(const Findings& findings, std::size_t claim, const TextOptions& options) {
    std::string text;
    for (const Worked& triangle : worked_triangles(findings, claim, options.verbose)) {
        TonedRows rows;
        for (const auto& [name, formula, value] : triangle.terms) {
            rows.push_back({{"  " + name},
                            {fmt::format("= {}{}{}", formula,
                                         formula.empty() || value.empty() ? "" : " = ", value)}});
        }
        text += toned_table({{{triangle.heading, Tone::heading}}, {{"  " + triangle.about}}},
                            options.terminal) +
                toned_table(rows, options.terminal) + "\n";
    }
    return text;
}

std::string definitions_block(const Case& subject, const Terminal& terminal) {
    TonedRows rows;
    for (const auto& [heading, lines] : definitions_of(subject)) {
        rows.push_back({{"  " + heading.plain}, {lines_of(lines)}});
    }
    if (const NamesInUse used = names_in_use(subject); subject.scheme.has_usual_instances() &&
                                                       !rows.empty() &&
                                                       (used.has("plus") || used.has("minus"))) {
        rows.push_back({{"  Names"}, {"f⁺ is plus, and f⁻ is minus."}});
    }
    return headed("Definitions", std::move(rows), terminal);
}

std::string proof_block(const Findings& findings, std::size_t claim, const TextOptions& options) {
    std::string text;
    for (const auto& [lead, rows] : written_proof(findings, claim, options.deadline)) {
        TonedRows lines{{{"  " + lines_of(lead)}}};
        for (std::size_t number = 0; const ProofRow& row : rows) {
            lines.push_back({{fmt::format("  {}.", ++number)},
                             {lines_of({row.where, row.branches, row.slack, row.reason})}});
        }
        text += toned_table(lines, options.terminal) + "\n";
    }
    return text.empty() ? ""
                        : toned_table({{{"Proof of " + findings.name(claim), Tone::heading}}},
                                      options.terminal) +
                              text;
}

// Of the claims and all that they rest on.
std::string proof_blocks(const Findings& findings, const Positions& claims,
                         const TextOptions& options) {
    std::set<std::size_t> proved(claims.begin(), claims.end());
    for (const std::size_t claim : claims) {
        const Positions support = findings.subject.support(claim);
        proved.insert(support.begin(), support.end());
    }
    std::string text;
    for (const std::size_t claim : proved) {
        text += proof_block(findings, claim, options);
    }
    return text.empty() ? "" : table({{about_proofs().plain}}, options.terminal) + "\n" + text;
}

}  // namespace

std::string lemma_text(const Findings& findings, const Positions& claims, const Positions& errata,
                       const TextOptions& options) {
    const Terminal& terminal = options.terminal;
    std::string text = opening_text(findings.subject, options);
    for (const std::size_t erratum : errata) {
        text += erratum_block(findings.paper.errata[erratum], terminal);
    }
    for (const std::size_t claim : claims) {
        text += claim_block(findings, claim, options) + support_tables(findings, claim, terminal);
    }
    text += definitions_block(findings.subject, terminal);
    for (const std::size_t claim : claims) {
        text += worked_tables(findings, claim, options);
    }
    text += options.verbose ? proof_blocks(findings, claims, options) : "";
    Positions listed = errata;
    for (const std::size_t claim : claims) {
        Positions own = findings.errata(claim);
        std::erase_if(own, [&](std::size_t one) { return std::ranges::count(listed, one) > 0; });
        listed.insert(listed.end(), own.begin(), own.end());
        text += errata_list(findings, own, terminal);
    }
    if (!options.verbose) {
        text += toned_table({{{"For the proofs, case by case, add --verbose.", Tone::quiet}}},
                            terminal);
    }
    const char* const legend =
        listed.empty()
            ? "Words in quotes are the case's own, and nothing checks them."
            : "The errata and the words in quotes are the case's own, and nothing checks them.";
    return text + toned_table({{{legend, Tone::quiet}}}, terminal) +
           closing_text(findings, terminal);
}

}  // namespace pivotcert::report
