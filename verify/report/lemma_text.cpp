#include "report/lemma_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/messages.hpp"
#include "report/assumptions.hpp"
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
                   {{"  Printed"}, {erratum.printed}},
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
                     {fmt::format("{}: {}\n-> corrected: {}{}", erratum.where, erratum.printed,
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

std::string equalities(const Findings& findings, std::size_t claim) {
    const Claim& own = findings.subject.claims[claim];
    std::vector<std::string> lines =
        tight_places(findings.subject.scheme, own, findings.certification.results[claim]);
    for (const std::size_t part : own.kind == Kind::all ? own.uses : Positions()) {
        const Claim& included = findings.subject.claims[part];
        const auto places =
            tight_places(findings.subject.scheme, included, findings.certification.results[part]);
        if (!places.empty()) {
            lines.push_back(
                fmt::format("{}, in {}", fmt::join(places, "; "), shown_id(included.id)));
        }
    }
    return fmt::format("{}", fmt::join(lines, "\n"));
}

std::string claim_block(const Findings& findings, std::size_t claim, const TextOptions& options) {
    const Claim& own = findings.subject.claims[claim];
    const Result& result = findings.certification.results[claim];
    const auto* const theorem = own.as<Theorem>();
    const bool has_ratio = theorem != nullptr && result.verdict == Verdict::proved;
    return headed(
        findings.name(claim) + (own.title.empty() ? "" : ", " + as_label(own.title)),
        {{{"  Verdict"}, toned_verdict(findings, claim)},
         {{"  Corrected"}, {fmt::format("{}", fmt::join(findings.corrections(claim), "\n"))}},
         {{"  Statement"}, {kind_and_statement(own)}},
         {{"  Ratio"}, {has_ratio ? findings.ratio_value(*theorem) : ""}},
         {{"  Assumptions"},
          {fmt::format("{}",
                       fmt::join(assumption_lines(findings, claim, options.case_words), "\n"))}},
         {{"  Why"},
          {result.vacuous ? vacuous_remark
                          : failure(findings.subject, findings.certification, claim)}},
         {{"  Hint"}, {findings.fails(claim) ? findings.hint() : ""}},
         {{"  Settled"}, {method(own, result)}},
         {{"  Equality at"}, {equalities(findings, claim)}},
         {{"  Note"}, {notes(own).empty() ? "" : as_label(notes(own))}}},
        options.terminal);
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
        text += claim_block(findings, claim, options);
        if (const Positions support = findings.subject.support(claim); !support.empty()) {
            text += toned_table({{{"It rests on", Tone::heading}}}, terminal) +
                    claims_text(findings, support, terminal) + "\n";
        }
        for (const Worked& triangle : worked_triangles(findings, claim, options.verbose)) {
            TonedRows rows;
            for (const auto& [name, formula, value] : triangle.terms) {
                rows.push_back(
                    {{"  " + name},
                     {fmt::format("= {}{}{}", formula,
                                  formula.empty() || value.empty() ? "" : " = ", value)}});
            }
            text += toned_table({{{triangle.heading, Tone::heading}}, {{"  " + triangle.about}}},
                                terminal) +
                    toned_table(rows, terminal) + "\n";
        }
        Positions own = findings.errata(claim);
        std::erase_if(own, [&](std::size_t one) { return std::ranges::count(errata, one) > 0; });
        text += errata_list(findings, own, terminal);
    }
    return text + closing_text(findings, terminal);
}

}  // namespace pivotcert::report
