#include "report/results_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>

#include "base/messages.hpp"
#include "report/assumptions.hpp"
#include "report/page/definitions.hpp"
#include "report/page/statements.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t tight_in_table = 3;
constexpr std::size_t widest_verdict = 20;

std::string shown_ids(const Findings& findings, const Positions& claims) {
    std::vector<std::string> shown;
    shown.reserve(claims.size());
    for (const std::size_t claim : claims) {
        shown.push_back(shown_id(findings.subject.claims[claim].id));
    }
    return fmt::format("{}", fmt::join(shown, ", "));
}

// The statement, and below it what else there is to say.
std::string full_account(const Findings& findings, std::size_t claim) {
    const Claim& own = findings.subject.claims[claim];
    const Result& result = findings.certification.results[claim];
    const std::string says = own_words(findings, claim);
    std::string text = own.kind == Kind::all && !says.empty()
                           ? says + "\n-> it consists of " + shown_ids(findings, own.uses)
                           : kind_and_statement(own);
    const auto add = [&](const std::string& lead, const std::string& remark) {
        text += remark.empty() ? "" : "\n-> " + lead + remark;
    };
    std::vector<std::string> tight = tight_places(findings.subject.scheme, own, result);
    if (tight.size() > tight_in_table) {
        tight.resize(tight_in_table);
        tight.emplace_back("...");
    }
    add("tight at ", fmt::format("{}", fmt::join(tight, "; ")));
    add("", join(exact_values(findings, claim), "; ").plain);
    add("corrected ", fmt::format("{}", fmt::join(findings.changes(claim), "; ")));
    add("assumes ", shown_ids(findings, findings.open_assumptions(claim)));
    // The claim with which it falls has a row of its own.
    add("", findings.certification.cause(claim) == claim
                ? failure(findings.subject, findings.certification, claim)
                : fall(findings.subject, findings.certification, claim));
    add("", vacuity(own, result));
    return text;
}

// A point at which a lemma's plain bound on triangles has its ratio.
std::string ratio_reached(const Findings& findings, std::size_t claim) {
    for (const std::size_t part : findings.with_parts(claim)) {
        const Claim& own = findings.subject.claims[part];
        if (const auto* const bound = own.as<Bound>(); bound != nullptr && !bound->conditional &&
                                                       !bound->charge &&
                                                       !findings.subject.scheme.has_budgets()) {
            const auto tight =
                tight_places(findings.subject.scheme, own, findings.certification.results[part]);
            return tight.empty()
                       ? ""
                       : fmt::format("ratio {}, tight at {}", bound->ratio_text, tight.front());
        }
    }
    return "";
}

// The result in the case's words, and how the paper differs.
std::string brief_account(const Findings& findings, std::size_t claim) {
    const std::size_t in_proof = findings.errata(claim).size() - findings.corrections(claim).size();
    const Positions assumed = findings.open_assumptions(claim);
    std::vector<std::string> remarks{
        ratio_reached(findings, claim),
        assumed.empty() ? "" : "assumes " + shown_ids(findings, assumed),
        in_proof == 0 ? "" : counted(in_proof, "proof erratum", "proof errata")};
    std::erase(remarks, "");
    const std::vector<std::string> changes = findings.changes(claim);
    return own_words(findings, claim) +
           (changes.empty() ? "" : fmt::format("\n-> corrected {}", fmt::join(changes, "; "))) +
           (remarks.empty() ? "" : fmt::format("\n-> {}", fmt::join(remarks, "; ")));
}

class ClaimRows {
public:
    explicit ClaimRows(const Findings& findings) : findings_(findings) {}

    void add(std::size_t claim, std::size_t indent, bool brief) {
        const bool retold =
            brief && !findings_.paper.claims[claim].says.empty() && !needs_attention(claim);
        const Toned name{std::string(indent, ' ') + findings_.name(claim)};
        Toned verdict = toned_verdict(findings_, claim);
        // The longest verdicts take two lines, so that they do not widen their column.
        if (const std::size_t cut = verdict.text.find(" as corrected");
            cut != std::string::npos && verdict.text.size() > widest_verdict) {
            verdict.text[cut] = '\n';
        }
        const std::string text =
            retold ? brief_account(findings_, claim) : full_account(findings_, claim);
        used_own_words = used_own_words || retold;
        rows.push_back({name, verdict, {text}});
    }

    [[nodiscard]] bool needs_attention(std::size_t claim) const {
        return findings_.fails(claim) || findings_.verdict(claim) == Verdict::refuted ||
               findings_.certification.results[claim].vacuous;
    }

    TonedRows rows;
    bool used_own_words = false;
    bool folded = false;

private:
    const Findings& findings_;
};

// The assumptions that the conclusions name, and that are no numbered statements of the paper.
std::set<std::size_t> named_in_conclusions(const Findings& findings) {
    std::set<std::size_t> named;
    for (const std::size_t theorem : findings.theorems()) {
        for (const std::size_t assumed : findings.subject.assumptions(theorem)) {
            if (findings.verdict(theorem) == Verdict::proved &&
                findings.paper.claims[assumed].called.empty()) {
                named.insert(assumed);
            }
        }
    }
    return named;
}

ClaimRows grouped_rows(const Findings& findings, bool verbose) {
    const bool brief = !verbose;
    const std::set<std::size_t> left_out = brief && !findings.paper.sections.empty()
                                               ? named_in_conclusions(findings)
                                               : std::set<std::size_t>();
    ClaimRows table(findings);
    for (const ClaimGroup& group : findings.groups()) {
        const std::size_t indent = group.heading.empty() ? 0 : 2;
        if (!group.heading.empty()) {
            table.rows.push_back({{group.heading, Tone::heading}});
        }
        for (const std::size_t claim : group.claims) {
            if (left_out.contains(claim)) {
                continue;
            }
            table.add(claim, indent, brief);
            const Positions parts = findings.parts(claim);
            const bool unfold = verbose || std::ranges::any_of(parts, [&](std::size_t part) {
                                    return table.needs_attention(part);
                                });
            for (const std::size_t part : unfold ? parts : Positions()) {
                table.add(part, indent + 2, brief);
            }
            table.folded = table.folded || (!unfold && !parts.empty());
        }
    }
    return table;
}

// The theorem's row, or `lemma`, has the whole statement.
std::string theorem_scope(const Findings& findings, const Theorem& theorem) {
    // In the order of Problem.
    constexpr std::array problems{"Correlation Clustering", "Constrained Correlation Clustering",
                                  "Cluster Deletion", "the case's instances"};
    const std::string conditions =
        model::instance_conditions_sentence(findings.subject.scheme).plain();
    const bool strengthened = theorem.assumes_rounding && !theorem.relaxation.seeded_rounds;
    return fmt::format("For this rounding on {}{}, against {}{}{}.",
                       problems.at(static_cast<std::size_t>(theorem.problem)),
                       conditions.empty() ? "" : " in which " + conditions,
                       theorem.relaxation.to_string(),
                       strengthened ? ", strengthened by what the assumed rounding needs" : "",
                       theorem.error_unpaid ? ", if its error is paid for elsewhere" : "");
}

void add_conclusion(TonedRows& rows, const Findings& findings, std::size_t claim,
                    const TextOptions& options) {
    const Claim& own = findings.subject.claims[claim];
    const Toned verdict = toned_verdict(findings, claim);
    const auto add = [&](const std::string& text) {
        if (!text.empty()) {
            rows.push_back({{"    " + text}});
        }
    };
    const auto* const theorem = own.as<Theorem>();
    std::string about =
        theorem != nullptr || own.title.empty() || !own_words(findings, claim).empty()
            ? ""
            : ", " + as_label(own.title);
    const bool has_ratio = theorem != nullptr && findings.verdict(claim) == Verdict::proved;
    if (has_ratio) {
        about = ", with ratio " + findings.ratio_value(*theorem) +
                (own.parameters.empty() ? "" : ", for all " + parameters(findings.subject).plain);
    }
    rows.push_back(
        {{fmt::format("  {}: {}{}", findings.name(claim), verdict.text, about), verdict.tone}});
    add(has_ratio ? theorem_scope(findings, *theorem) : own_words(findings, claim));
    const std::string vacuous = vacuity(own, findings.certification.results[claim]);
    add(vacuous.empty() ? "" : capitalised(vacuous) + ".");
    add(failure(findings.subject, findings.certification, claim));
    for (const std::string& line : assumption_lines(findings, claim, options.case_words)) {
        add(line);
    }
}

TonedRows conclusions(const Findings& findings, const TextOptions& options) {
    TonedRows rows;
    for (const std::size_t theorem : findings.theorems()) {
        add_conclusion(rows, findings, theorem, options);
    }
    if (!rows.empty()) {
        rows.insert(rows.begin(), {{}, {{"Conclusions", Tone::heading}}});
    }
    if (const std::string hint = findings.hint(); !hint.empty()) {
        rows.insert(rows.end(), {{}, {{"Hint: " + hint, Tone::caution}}});
    }
    return rows;
}

}  // namespace

std::string kind_and_statement(const Claim& claim) {
    if (const auto* const assumption = claim.as<model::Assumption>()) {
        return assumption->role ? claim.statement : as_label(claim.statement);
    }
    return "[" + to_string(claim.kind) + "] " + claim.statement;
}

std::string own_words(const Findings& findings, std::size_t claim) {
    const std::string& says = findings.paper.claims[claim].says;
    return says.empty() ? "" : as_label(says);
}

Toned toned_verdict(const Findings& findings, std::size_t claim) {
    // In the order of Status.
    constexpr std::array tones{Tone::good, Tone::caution, Tone::plain, Tone::open, Tone::quiet};
    if (findings.against_expectation(claim)) {
        return {findings.verdict_words(claim) + "!", Tone::bad};
    }
    return {findings.verdict_words(claim),
            tones.at(static_cast<std::size_t>(findings.status(claim)))};
}

std::string opening_text(const Case& subject, const TextOptions& options) {
    std::vector<std::string> values;
    values.reserve(options.constants.size());
    for (const WrittenConstant& constant : options.constants) {
        values.push_back(constant.name + " = " + constant.text);
    }
    TonedRows rows;
    if (!subject.title.empty()) {
        rows.push_back({{"Case " + as_label(subject.title), Tone::heading}});
    }
    if (!values.empty()) {
        rows.push_back({{fmt::format("Constants: {}", fmt::join(values, ", "))}});
    }
    if (const Text ranges = parameters(subject); !ranges.empty()) {
        rows.push_back({{"Parameters: " + ranges.plain}});
    }
    if (const std::string changes = overrides(options.constants); !changes.empty()) {
        rows.push_back({{"Overridden: " + changes, Tone::caution}});
    }
    return rows.empty() ? "" : toned_table(rows, options.terminal) + "\n";
}

std::string claims_text(const Findings& findings, const Positions& claims,
                        const Terminal& terminal) {
    ClaimRows table(findings);
    for (const std::size_t claim : claims) {
        table.add(claim, 2, false);
    }
    return toned_table(table.rows, terminal);
}

std::string closing_text(const Findings& findings, const Terminal& terminal) {
    return table({{tally(findings.subject, findings.certification) +
                   ". The checker accepted the certificate.\n" + coq_summary(findings)}},
                 terminal);
}

std::string results_text(const Findings& findings, const TextOptions& options) {
    const Terminal& terminal = options.terminal;
    ClaimRows claims = grouped_rows(findings, options.verbose);
    if (!findings.paper.note.empty()) {
        claims.rows.insert(claims.rows.begin(), {{{"Note: " + as_label(findings.paper.note)}}, {}});
    }
    if (claims.used_own_words || claims.folded) {
        claims.rows.push_back(
            {{claims.used_own_words ? "Words in quotes are the case's own. For what was checked, "
                                      "add --verbose or use `lemma`."
                                    : "For the parts of a claim, add --verbose or use `lemma`.",
              Tone::quiet}});
    }
    return opening_text(findings.subject, options) + toned_table(claims.rows, terminal) +
           toned_table(conclusions(findings, options), terminal) + "\n" +
           closing_text(findings, terminal);
}

}  // namespace pivotcert::report
