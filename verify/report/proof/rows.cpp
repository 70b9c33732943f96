#include "report/proof/rows.hpp"

#include <algorithm>

#include "report/page/math.hpp"
#include "report/proof/cases.hpp"
#include "report/proof/formulas.hpp"
#include "report/proof/reasons.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t most_terms_of_a_condition = 12;
constexpr const char* long_condition = "a long condition";

// The wanted name, with a number if the case, the obligation or `taken` has it.
Expr unused_name(const ProofGoal& goal, const std::string& wanted, std::vector<std::string> taken) {
    for (std::string& name : goal.subject.as_written->public_names()) {
        taken.push_back(std::move(name));
    }
    for (const Variable& variable : goal.obligation.variables) {
        taken.push_back(variable.name);
    }
    std::string name = wanted;
    for (int number = 2; std::ranges::count(taken, name) > 0; ++number) {
        name = wanted + std::to_string(number);
    }
    return symbol(name);
}

Text condition_text(const Constraint& condition, const std::vector<Expr>& names) {
    const Polynomial& polynomial = condition.polynomial;
    if (polynomial.terms().size() > most_terms_of_a_condition) {
        return words(long_condition);
    }
    return unbroken(formula(
        condition_formula(polynomial * (1 / content_of(polynomial - polynomial.constant_term())),
                          condition.strict ? Relation::greater : Relation::greater_equal, names)));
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

class CaseWriter {
public:
    explicit CaseWriter(const ProofGoal& goal)
        : goal_(goal),
          obligation_(goal.obligation),
          slack_(goal.slack_name()),
          calls_(piecewise_calls(goal.subject, goal.obligation, goal.show)) {}

    void add_to(ProofTable& result, const Outcome& outcome) {
        const std::vector<ProofCase> cases = proof_cases(obligation_, goal_.show, outcome);
        std::vector<Text> common = cases.empty() || !cases[0].region.slack
                                       ? std::vector<Text>()
                                       : conditions(cases[0].region);
        std::erase_if(
            common, [](const Text& text) { return text.empty() || text.plain == long_condition; });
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
    }

private:
    struct Root {
        Polynomial value;
        Expr name;
        Text definition;
    };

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
            std::vector<std::string> taken{slack_->name};
            for (const Root& other : roots_) {
                taken.push_back(other.name->name);
            }
            const Expr name = unused_name(goal_, capitalised(own[root.variable]->name), taken);
            names[root.variable] = name;
            roots_.push_back(
                {root.value, name,
                 unbroken(equation(name, own[root.atom]) + ",") + " so " +
                     equation(own[root.variable], polynomial_formula(root.value, names))});
        }
        return names;
    }

    // One for each of the domain's, and then the bounds on atoms. A root's own equation gets none.
    [[nodiscard]] std::vector<Text> conditions(const Region& region) const {
        const std::vector<Expr> names = own_names(region.path);
        std::vector<Text> texts;
        for (const Constraint& condition : region.domain().conditions) {
            texts.push_back(defines_a_root(condition.polynomial, region.path)
                                ? Text()
                                : condition_text(condition, names));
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
            parts.push_back(in_range(names[variable], one.region.path.box[variable]));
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
        return join(parts, ", ") +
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
        } else if (obligation_.accounts && goal_.is_charged()) {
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
            const Text broken = condition_text(*one.impossible, own_names(region.path));
            return {where(one, common), {}, {}, "This case is empty, as it breaks " + broken + "."};
        }
        const std::vector<Expr> names = names_with_roots(region);
        ProofRow result{where(one, common), branches(region, names),
                        region.slack ? slack(one, names) : Text()};
        if (one.argument) {
            const bool divided = region.slack->denominator() != Polynomial(1);
            ArgumentSetting setting{names, goal_.show->relation == Relation::less ||
                                               goal_.show->relation == Relation::greater};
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

    const ProofGoal& goal_;
    const Obligation& obligation_;
    Expr slack_;
    std::vector<Expr> calls_;
    std::vector<Root> roots_;
};

}  // namespace

Expr ProofGoal::slack_name() const { return unused_name(*this, "S", {}); }

bool ProofGoal::is_charged() const {
    const Expr charge = obligation.accounts ? obligation.accounts->charge : nullptr;
    const auto* const bound = claim.as<Bound>();
    return charge && (!charge->folded || charge->folded->rational() != Rational(0)) &&
           (bound == nullptr || bound->charge || subject.scheme.reserve);
}

void add_cases(ProofTable& table, const ProofGoal& goal, const Outcome& outcome) {
    CaseWriter(goal).add_to(table, outcome);
}

}  // namespace pivotcert::report
