#include "report/proof/written_proof.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "numeric/work.hpp"
#include "report/page/math.hpp"
#include "report/page/statements.hpp"
#include "report/proof/cases.hpp"
#include "report/proof/formulas.hpp"
#include "report/proof/reasons.hpp"
#include "report/proof/rows.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

// Beyond these, nobody would read the rows.
constexpr std::size_t most_cells_written = 250;
constexpr std::size_t most_inequalities_written = 40;
constexpr std::size_t longest_account = 320;
constexpr std::size_t work_for_one_proof = 5'000'000;

// "On −++, let S = ..."
std::vector<Text> aim_of_bound(const ProofGoal& goal, const Accounts& accounts) {
    const Scheme& scheme = goal.subject.scheme;
    const auto* const bound = goal.claim.as<Bound>();
    const bool by_ratio = bound != nullptr && !scheme.has_budgets();
    const Expr paying = symbol(by_ratio ? "lp" : "budget");
    std::vector<Expr> terms{
        by_ratio ? make(Operation::multiply,
                        {parse_number(bound->ratio_text, {goal.subject.as_written.get()}), paying})
                 : paying,
        make(Operation::negate, {symbol("cost")})};
    if (goal.is_charged()) {
        terms.push_back(make(Operation::negate, {symbol("charge")}));
    }
    const Text lead = "On " + pattern_text(scheme.label(accounts.kinds)) +
                      (accounts.kinds.size() == 1 ? " pairs, let " : ", let ") +
                      equation(goal.slack_name(), make(Operation::sum, terms));
    const Expr cost = in_the_cases_terms(accounts.cost);
    const Expr paid = in_the_cases_terms(by_ratio ? accounts.lp : accounts.budget);
    if (cost && paid &&
        std::max(formula(cost).plain.size(), formula(paid).plain.size()) <= longest_account) {
        return {lead + ", where", equation(symbol("cost"), cost) + ",",
                equation(paying, paid) + "."};
    }
    return {lead + "."};
}

std::vector<Text> aim_of(const ProofGoal& goal) {
    const Obligation& obligation = goal.obligation;
    const bool ordered =
        goal.show->operation == Operation::compare && goal.show->relation != Relation::equal;
    if (obligation.purpose == Purpose::bound && obligation.accounts && ordered) {
        return aim_of_bound(goal, *obligation.accounts);
    }
    const Expr shown = in_the_cases_terms(goal.show);
    // The model asks that a value is defined by asking that it equals itself.
    const bool telling =
        shown && (shown->operation != Operation::compare ||
                  formula(shown->operands[0]).plain != formula(shown->operands[1]).plain);
    std::vector<Text> parts;
    if (!obligation.label.empty()) {
        parts.push_back(figures(obligation.label));
    }
    if (telling) {
        parts.push_back(formula(shown));
    }
    const Text text =
        "To show: " + (parts.empty() ? words("the statement") : join(parts, ", that is, ")) + ".";
    if (!ordered || obligation.variables.empty() || obligation.partitions) {
        return {text};
    }
    return {text + " Let " + formula(goal.slack_name()) +
            (telling ? " be the larger side less the smaller."
                     : " be the quantity that must not be negative.")};
}

ProofTable table_of(const ProofGoal& goal, const Outcome& outcome) {
    ProofTable table{aim_of(goal)};
    if (goal.obligation.partitions) {
        std::ranges::move(partition_words(goal.obligation, outcome),
                          std::back_inserter(table.lead));
    } else {
        add_cases(table, goal, outcome);
    }
    return table;
}

ProofTable table_within_limits(const ProofGoal& goal, const Outcome& outcome,
                               const Deadline& deadline) {
    ProofTable table;
    try {
        const WorkWatch watch([&] { return has_passed(deadline); });
        if (outcome.cells.size() <= most_cells_written && !has_passed(deadline) &&
            within_work(work_for_one_proof, [&] { table = table_of(goal, outcome); })) {
            return table;
        }
    } catch (const Interrupted&) {
        // It is too long, or too late. The certificate still has the proof.
    } catch (const InputError&) {
        // So it is if a polynomial passes a limit once a root replaces its variable.
    }
    table = {aim_of(goal)};
    table.lead.push_back(words(
        fmt::format("{} The certificate closes {} with {}.",
                    has_passed(deadline) ? "Time ran out before its cases were written."
                                         : "It has too many cases, or too long ones, to be read.",
                    counted(outcome.cells.size(), "cell", "cells"),
                    counted(outcome.leaves, "exact leaf", "exact leaves"))));
    return table;
}

}  // namespace

std::vector<ProofTable> written_proof(const Findings& findings, std::size_t claim,
                                      const Deadline& deadline) {
    const Claim& own = findings.subject.claims[claim];
    const Result& result = findings.certification.results[claim];
    std::vector<ProofTable> tables;
    for (std::size_t index = 0; result.verdict == Verdict::proved && index < result.outcomes.size();
         ++index) {
        const Obligation& obligation = own.obligations[index];
        if (obligation.variables.empty()) {
            ProofTable table{aim_of({findings.subject, own, obligation, obligation.show})};
            const std::vector<Text> values = exact_values(findings, claim);
            table.lead.push_back((result.outcomes[index].cells.empty()
                                      ? "It holds by exact evaluation"
                                      : "It holds by evaluation with outward rounding") +
                                 (values.empty() ? Text() : ": " + join(values, "; ")) + ".");
            tables.push_back(std::move(table));
            continue;
        }
        for (const Expr& goal :
             obligation.partitions ? std::vector{obligation.show} : goals_of(obligation)) {
            if (tables.size() >= most_inequalities_written) {
                tables.push_back({{words("The other inequalities are only in the certificate.")}});
                return tables;
            }
            tables.push_back(table_within_limits({findings.subject, own, obligation, goal},
                                                 result.outcomes[index], deadline));
        }
    }
    return tables;
}

Text about_proofs() {
    return words(
        "Each proof splits its domain into cases, in each of which the slack S is one formula, and "
        "says why S is not negative there. "
        "On a box, a polynomial is at least its least Bernstein coefficient. Coefficients and "
        "values at corners are listed with the first variable running fastest. "
        "The cases are worked out in exact arithmetic, for reading; the verdicts rest on the "
        "certificate, which the checker has verified.");
}

}  // namespace pivotcert::report
