#include "report/proof/written_proof.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <iterator>

#include "numeric/work.hpp"
#include "report/page/math.hpp"
#include "report/page/statements.hpp"
#include "report/proof/cases.hpp"
#include "report/proof/formulas.hpp"
#include "report/proof/reasons.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

// Beyond these, nobody would read the rows.
constexpr std::size_t most_cells_written = 250;
constexpr std::size_t most_inequalities_written = 40;
constexpr std::size_t most_terms_of_a_condition = 12;
constexpr std::size_t work_for_one_proof = 5'000'000;

Text equation(const Expr& left, const Expr& right) {
    return formula(make_comparison(left, Relation::equal, right));
}

Text in_range(const Expr& name, const Range& range) {
    const auto end = [](const std::optional<End>& at) {
        return at ? make_number(at->at) : nullptr;
    };
    if (range.bounded() && range.is_point()) {
        return unbroken(equation(name, end(range.low)));
    }
    return unbroken(
        membership(name, {end(range.low), end(range.high), !range.low || range.low->open,
                          !range.high || range.high->open}));
}

bool defines_a_root(const Polynomial& condition, const Path& path) {
    for (std::size_t variable = path.first_atom(); const auto& atom : path.atoms) {
        const Polynomial equation =
            pow(Polynomial::variable(variable++), atom->degree) - atom->numerator;
        if (atom->kind == Atom::Kind::root && !condition.is_zero() &&
            equation * (condition.leading() / equation.leading()) == condition) {
            return true;
        }
    }
    return false;
}

class TableWriter {
public:
    TableWriter(const Case& subject, const Claim& claim, const Obligation& obligation, Expr goal)
        : subject_(subject), claim_(claim), obligation_(obligation), goal_(std::move(goal)) {
        slack_ = symbol(unused("S"));
    }

    // "On −++, let S = ..."
    [[nodiscard]] std::vector<Text> aim() const {
        const bool ordered =
            goal_->operation == Operation::compare && goal_->relation != Relation::equal;
        if (obligation_.purpose == Purpose::bound && obligation_.accounts && ordered) {
            return aim_of_bound(*obligation_.accounts);
        }
        const Expr shown = in_the_cases_terms(goal_);
        // The model asks that a value is defined by asking that it equals itself.
        const bool telling =
            shown && (shown->operation != Operation::compare ||
                      formula(shown->operands[0]).plain != formula(shown->operands[1]).plain);
        std::vector<Text> parts;
        if (!obligation_.label.empty()) {
            parts.push_back(figures(obligation_.label));
        }
        if (telling) {
            parts.push_back(formula(shown));
        }
        const Text text =
            "To show: " + (parts.empty() ? words("the statement") : join(parts, ", that is, ")) +
            ".";
        if (!ordered || obligation_.variables.empty() || obligation_.partitions) {
            return {text};
        }
        return {text + " Let " + formula(slack_) +
                (telling ? " be the larger side less the smaller."
                         : " be the quantity that must not be negative.")};
    }

    [[nodiscard]] ProofTable table(const Outcome& outcome) {
        if (obligation_.partitions) {
            std::vector<Text> lead = aim();
            std::ranges::move(partition_words(obligation_, outcome), std::back_inserter(lead));
            return {lead};
        }
        const std::vector<ProofCase> cases = proof_cases(obligation_, goal_, outcome);
        calls_ = piecewise_calls(subject_, obligation_, goal_);
        ProofTable result{aim()};
        std::vector<Text> common = cases.empty() || !cases[0].region.slack
                                       ? std::vector<Text>()
                                       : conditions(cases[0].region);
        std::erase_if(common, std::mem_fn(&Text::empty));
        for (const ProofCase& one : cases) {
            const std::vector<Text> own = conditions(one.region);
            std::erase_if(common, [&](const Text& text) {
                return std::ranges::count(own, text.plain, &Text::plain) == 0;
            });
        }
        for (const ProofCase& one : cases) {
            result.rows.push_back(row(one, common, outcome));
        }
        if (!common.empty()) {
            result.lead.push_back("Throughout, " + join(common, ", ") + ".");
        }
        if (!roots_.empty()) {
            std::vector<Text> texts;
            for (const Root& root : roots_) {
                texts.push_back(root.definition);
            }
            result.lead.push_back(
                "Where a root occurs, it replaces its variable: " + join(texts, "; ") + ".");
        }
        if (cases.empty()) {
            result.lead.push_back(words("Exact algebra leaves no case in which it could fail."));
        }
        return result;
    }

private:
    struct Root {
        Polynomial value;
        Expr name;
        Text definition;
    };

    [[nodiscard]] std::string unused(const std::string& wanted) const {
        const std::vector<std::string> defined = subject_.definitions->public_names();
        std::string name = wanted;
        for (int number = 2;
             std::ranges::count(defined, name) > 0 ||
             std::ranges::count(obligation_.variables, name, &Variable::name) > 0 ||
             std::ranges::any_of(roots_,
                                 [&](const Root& root) { return root.name->name == name; }) ||
             (slack_ && slack_->name == name);
             ++number) {
            name = wanted + std::to_string(number);
        }
        return name;
    }

    [[nodiscard]] std::vector<Text> aim_of_bound(const Accounts& accounts) const {
        const auto* const bound = claim_.as<Bound>();
        const Expr ratio = bound == nullptr ? nullptr : in_the_cases_terms(bound->ratio);
        const Expr budget =
            subject_.scheme.has_budgets() || !ratio
                ? symbol("budget")
                : make(Operation::multiply,
                       {ratio->operation == Operation::constant ? ratio->operands[0] : ratio,
                        symbol("lp")});
        std::vector<Expr> terms{budget, make(Operation::negate, {symbol("cost")})};
        if (is_charged()) {
            terms.push_back(make(Operation::negate, {symbol("charge")}));
        }
        const Text lead = "On " + pattern_text(subject_.scheme.label(accounts.kinds)) +
                          (accounts.kinds.size() == 1 ? " pairs, let " : ", let ") +
                          equation(slack_, make(Operation::sum, terms));
        const Expr cost = in_the_cases_terms(accounts.cost);
        const Expr lp = in_the_cases_terms(accounts.lp);
        if (cost && lp) {
            return {lead + ", where", equation(symbol("cost"), cost) + ",",
                    equation(symbol("lp"), lp) + "."};
        }
        return {lead + "."};
    }

    [[nodiscard]] bool is_charged() const {
        const Expr charge = obligation_.accounts ? obligation_.accounts->charge : nullptr;
        const auto* const bound = claim_.as<Bound>();
        return charge && (!charge->folded || charge->folded->rational() != Rational(0)) &&
               (bound == nullptr || bound->charge || subject_.scheme.reserve);
    }

    // An expression for each of the path's variables, its atoms included.
    [[nodiscard]] std::vector<Expr> own_names(const Path& path) const {
        std::vector<Expr> names;
        for (const Variable& variable : obligation_.variables) {
            names.push_back(symbol(variable.name));
        }
        for (const auto& atom : path.atoms) {
            Expr inner = polynomial_formula(atom->numerator, names);
            if (atom->denominator != Polynomial(1)) {
                inner =
                    make(Operation::divide, {inner, polynomial_formula(atom->denominator, names)});
            }
            names.push_back(
                atom->kind == Atom::Kind::root
                    ? make_power(inner, Rational(1, atom->degree))
                    : make(atom->kind == Atom::Kind::exp ? Operation::exp : Operation::log,
                           {inner}));
        }
        return names;
    }

    // The same with each root in its variable's place. The root of b is called B.
    std::vector<Expr> names_with_roots(const Region& region) {
        const std::vector<Expr> own = own_names(region.path);
        std::vector<Expr> names = own;
        for (const RootInPlace& root : region.roots) {
            const auto known = std::ranges::find(roots_, root.value, &Root::value);
            if (known != roots_.end()) {
                names[root.variable] = known->name;
                continue;
            }
            const Expr name = names[root.variable] =
                symbol(unused(capitalised(own[root.variable]->name)));
            roots_.push_back(
                {root.value, name,
                 equation(name, own[root.atom]) + ", so " +
                     equation(own[root.variable], polynomial_formula(root.value, names))});
        }
        return names;
    }

    // One for each of the domain's, and then the bounds on atoms. A root's own equation gets none.
    [[nodiscard]] std::vector<Text> conditions(const Region& region) const {
        const std::vector<Expr> names = own_names(region.path);
        std::vector<Text> texts;
        for (const auto& [polynomial, strict] : region.domain().conditions) {
            texts.push_back(
                defines_a_root(polynomial, region.path) ? Text()
                : polynomial.terms().size() > most_terms_of_a_condition
                    ? words("a long condition")
                    : unbroken(formula(condition_formula(
                          polynomial, strict ? Relation::greater : Relation::greater_equal,
                          names))));
        }
        for (std::size_t atom = region.path.first_atom(); atom < names.size(); ++atom) {
            const Range& range = region.path.box[atom];
            if (range.high || (range.low && !range.low->at.is_zero())) {
                texts.push_back(in_range(names[atom], range));
            }
        }
        return texts;
    }

    [[nodiscard]] Text where(const ProofCase& one, const std::vector<Text>& common) const {
        const std::vector<Expr> names = own_names(one.region.path);
        std::vector<Text> parts;
        for (std::size_t variable = 0; variable < obligation_.variables.size(); ++variable) {
            if (const Range& range = one.region.path.box[variable];
                !obligation_.partitions || range != obligation_.variables[variable].range) {
                parts.push_back(in_range(names[variable], range));
            }
        }
        for (const Text& condition : conditions(one.region)) {
            if (!condition.empty() &&
                std::ranges::count(common, condition.plain, &Text::plain) == 0) {
                parts.push_back(condition);
            }
        }
        std::vector<Text> orders;
        for (const std::vector<std::size_t>& order : one.orders) {
            std::vector<Text> from;
            std::vector<Text> to;
            for (std::size_t variable = 0; variable < order.size(); ++variable) {
                if (order[variable] != variable) {
                    from.push_back(formula(names[variable]));
                    to.push_back(formula(names[order[variable]]));
                }
            }
            orders.push_back(from.size() == 2
                                 ? join(from, " and ") + " exchanged"
                                 : "(" + join(to, ", ") + ") for (" + join(from, ", ") + ")");
        }
        return (parts.empty() ? words("Everywhere") : join(parts, ", ")) +
               (orders.empty() ? Text() : "; likewise with " + join(orders, ", or "));
    }

    [[nodiscard]] Text branches(const Region& region, const std::vector<Expr>& names) const {
        std::vector<Text> parts;
        const auto add = [&](const Expr& name, const Expr& expression) {
            if (const auto value = value_on(region, expression);
                value && value->terms().size() <= 4) {
                parts.push_back(
                    unbroken(equation(name, polynomial_formula(region.with_roots(*value), names))));
            }
        };
        for (const Expr& call : calls_) {
            add(call, call);
        }
        if (region.largest_charge) {
            parts.push_back(unbroken(formula(make_comparison(
                symbol("charge"), Relation::less_equal, make_number(*region.largest_charge)))));
        } else if (obligation_.accounts && is_charged()) {
            add(symbol("charge"), obligation_.accounts->charge);
        }
        const Box box = region.domain_with_roots().box;
        for (const RootInPlace& root : region.roots) {
            parts.push_back(in_range(names[root.variable], box[root.variable]));
        }
        return join(parts, ", ");
    }

    [[nodiscard]] Text slack(const ProofCase& one, const std::vector<Expr>& names) const {
        const Region& region = one.region;
        const Polynomial above = region.with_roots(region.slack->numerator());
        const Polynomial below = region.with_roots(region.slack->denominator());
        if (!is_short(above) || !is_short(below)) {
            return {};
        }
        const Expr value =
            factored_formula(one.argument ? one.argument->value : factored(above), names);
        return formula(make_comparison(
            slack_, region.largest_charge ? Relation::greater_equal : Relation::equal,
            below == Polynomial(1)
                ? value
                : make(Operation::divide, {value, factored_formula(factored(below), names)})));
    }

    ProofRow row(const ProofCase& one, const std::vector<Text>& common, const Outcome& outcome) {
        const Region& region = one.region;
        if (one.impossible) {
            const Expr broken = condition_formula(
                one.impossible->polynomial,
                one.impossible->strict ? Relation::greater : Relation::greater_equal,
                own_names(region.path));
            return {where(one, common),
                    {},
                    {},
                    "This case is empty, as it breaks " + formula(broken) + "."};
        }
        const std::vector<Expr> names = names_with_roots(region);
        ProofRow result{where(one, common), branches(region, names),
                        region.slack ? slack(one, names) : Text()};
        if (one.argument) {
            const bool divided = region.slack->denominator() != Polynomial(1);
            ArgumentSetting setting{
                names, goal_->relation == Relation::less || goal_->relation == Relation::greater};
            const std::vector<Text> known = conditions(region);
            for (std::size_t index = 0;
                 const Constraint& condition : region.domain_with_roots().conditions) {
                setting.conditions.emplace_back(
                    condition.polynomial * (1 / content_of(condition.polynomial)), known[index++]);
            }
            const Text subject = divided                 ? words("The numerator")
                                 : region.largest_charge ? "With that charge, " + formula(slack_)
                                                         : formula(slack_);
            result.reason = (divided ? words("The denominator is positive. ") : Text()) +
                            argument_words(*one.argument, setting, subject, !result.slack.empty());
        } else {
            result.reason = certificate_words(outcome, one.cell, region.slack.has_value());
        }
        return result;
    }

    const Case& subject_;
    const Claim& claim_;
    const Obligation& obligation_;
    Expr goal_;
    std::vector<Root> roots_;
    Expr slack_;
    std::vector<Expr> calls_;
};

ProofTable table_within_limits(TableWriter writer, const Outcome& outcome,
                               const Deadline& deadline) {
    ProofTable table;
    try {
        const WorkWatch watch([&] { return has_passed(deadline); });
        if (outcome.cells.size() <= most_cells_written && !has_passed(deadline) &&
            within_work(work_for_one_proof, [&] { table = writer.table(outcome); })) {
            return table;
        }
    } catch (const Interrupted&) {
        // It is too long, or too late. The certificate still has the proof.
    } catch (const InputError&) {
        // So it is if a polynomial passes a limit once a root replaces its variable.
    }
    table = {writer.aim()};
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
            ProofTable table{TableWriter(findings.subject, own, obligation, obligation.show).aim()};
            const std::vector<Text> values = exact_values(findings, claim);
            table.lead.push_back("It holds by exact evaluation" +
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
