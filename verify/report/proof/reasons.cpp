#include "report/proof/reasons.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/page/math.hpp"
#include "report/proof/formulas.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

constexpr int digits_of_least = 4;

// "1/9 × (0, 4; 2, 7)", with a semicolon wherever the first variable starts again.
Text listed_values(const Coefficients& found) {
    const bool plain =
        std::ranges::all_of(found.values, [](const Rational& value) { return value.is_integer(); });
    const Rational measure = plain ? 1 : common_measure(found.values);
    const auto run = static_cast<std::size_t>(*std::ranges::find_if(
                         found.degrees, [](int degree) { return degree > 0; })) +
                     1;
    std::string text;
    for (std::size_t index = 0; index < found.values.size(); ++index) {
        text += (index == 0         ? ""
                 : index % run == 0 ? "; "
                                    : ", ") +
                (found.values[index] / measure).to_string();
    }
    return words(measure == 1 ? "(" + text + ")"
                              : fmt::format("{} × ({})", measure.to_string(), text));
}

Text coefficient_words(const Coefficients& found, const ArgumentSetting& setting, Text subject,
                       bool shown) {
    std::vector<Text> variables;
    std::vector<int> degrees;
    for (std::size_t variable = 0; variable < found.degrees.size(); ++variable) {
        if (found.degrees[variable] > 0) {
            variables.push_back(formula(setting.names[variable]));
            degrees.push_back(found.degrees[variable]);
        }
    }
    Text end = words(".");
    if (!found.times.is_zero()) {
        const Text taken =
            formula(factored_formula({found.times, {{found.condition, 1}}}, setting.names));
        const auto known = std::ranges::find(setting.conditions, found.condition,
                                             &std::pair<Polynomial, Text>::first);
        subject = subject + ", less " + taken + ",";
        end = ". What was taken off is at least 0" +
              (known == setting.conditions.end() || known->second.empty()
                   ? words(" by the conditions")
                   : ", as " + known->second) +
              ".";
    }
    const bool corners = std::ranges::max(degrees) == 1;
    const bool listed = shown && found.are_short();
    // The digits are cut off, not rounded, so they are a lower bound.
    std::string digits = leading_digits(std::ranges::min(found.values), digits_of_least);
    if (const std::size_t dots = digits.find("..."); dots != std::string::npos) {
        digits.erase(dots, 3);
    }
    const Text least = formula(make({.operation = Operation::number, .name = digits}));
    if (corners) {
        return subject + (variables.size() == 1 ? " is affine in " : " is affine in each of ") +
               join(variables, ", ") +
               (variables.size() == 1 ? ", and at the ends " : ", and at the corners ") +
               (listed ? "it is " + listed_values(found) : "it is at least " + least) + end;
    }
    return subject +
           fmt::format(" has, in degree{} {} of ", degrees.size() == 1 ? "" : "s",
                       fmt::join(degrees, ", ")) +
           join(variables, ", ") +
           (listed ? ", the Bernstein coefficients " + listed_values(found)
                   : ", Bernstein coefficients of at least " + least) +
           end;
}

Text expansion_words(const Expansion& found, const ArgumentSetting& setting, const Text& subject,
                     bool shown) {
    std::vector<Expr> distances;
    std::vector<Text> named;
    for (std::size_t variable = 0; variable < found.from.size(); ++variable) {
        distances.push_back(polynomial_formula(
            Polynomial::variable(variable) - found.from[variable], setting.names));
        if (found.in_distances.degree(variable) > 0) {
            named.push_back(formula(distances.back()));
        }
    }
    return subject + " has no negative coefficient in powers of " + join(named, ", ") +
           (setting.strict ? ", and a positive constant term" : "") +
           (shown && is_short(found.in_distances)
                ? ": it is " + formula(polynomial_formula(found.in_distances, distances))
                : Text()) +
           ".";
}

// The combination of a cell's constraints that a Farkas step gives, as docs/certificate-format.md
// defines it. It is strict if one of them is.
Constraint combination(const FarkasStep& step, const Path& path) {
    Cell cell(path);
    for (std::size_t variable = 0; variable < path.first_atom(); ++variable) {
        cell.bound(Polynomial::variable(variable), path.box[variable]);
    }
    Constraint sum;
    for (const Term& term : step.terms) {
        const Constraint& constraint = cell.constraints.at(term.constraint);
        sum.polynomial = std::move(sum.polynomial) + constraint.polynomial * term.times.at(0);
        sum.strict = sum.strict || (constraint.strict && term.times[0] > 0);
    }
    return sum;
}

// What a step does, if a reader would want to know. The others only prepare or end a proof.
std::string_view means_of(const Step& step) {
    if (std::holds_alternative<TaylorStep>(step) || std::holds_alternative<TangentStep>(step)) {
        return "Taylor bounds on exp and log";
    }
    if (std::holds_alternative<EncloseStep>(step)) {
        return "enclosures of exp and log";
    }
    if (std::holds_alternative<EquateStep>(step) || std::holds_alternative<CompareStep>(step)) {
        return "the algebra of exp and log";
    }
    if (std::holds_alternative<DeriveStep>(step)) {
        return "the mean value theorem";
    }
    if (std::holds_alternative<SquareStep>(step)) {
        return "squares";
    }
    if (std::holds_alternative<SlideStep>(step)) {
        return "moving a variable to the boundary";
    }
    return std::holds_alternative<ChangeStep>(step) ? "a change of variable" : "";
}

void add_means(const Proof& proof, std::vector<std::string_view>& means) {
    for (const Step& step : proof.steps) {
        if (const std::string_view own = means_of(step);
            !own.empty() && std::ranges::count(means, own) == 0) {
            means.push_back(own);
        }
    }
}

Text move_words(const Move& move, const ArgumentSetting& setting, const Text& subject, bool shown) {
    const Expr& variable = setting.names[move.variable];
    const auto compared = [&](Relation relation, const Polynomial& bound) {
        return formula(
            make_comparison(variable, relation, polynomial_formula(bound, setting.names)));
    };
    Text text = subject + " is affine in " + formula(variable);
    if (move.bounds.size() == 1) {
        const Relation sign = move.upward ? Relation::less_equal : Relation::greater_equal;
        text = text + ", with " +
               (shown ? "slope " +
                            formula(make_comparison(polynomial_formula(move.slope, setting.names),
                                                    sign, make_number(0)))
                      : words(move.upward ? "a slope of at most 0" : "a slope of at least 0")) +
               ", and " + compared(sign, move.bounds[0]) + ".";
    } else {
        text = text + ", with " + compared(Relation::greater_equal, move.bounds[0]) + " and " +
               compared(Relation::less_equal, move.bounds[1]) + ".";
    }
    for (std::size_t index = 0; index < move.bounds.size(); ++index) {
        const Argument& there = move.there[index];
        const Text at = " At " + compared(Relation::equal, move.bounds[index]);
        if (shown && is_short(there.value.expanded())) {
            text = text + at + " it is " + formula(factored_formula(there.value, setting.names)) +
                   "." +
                   (there.value.factors.empty()
                        ? Text()
                        : " " + argument_words(there, setting, words("This"), true));
        } else {
            text = text + argument_words(there, setting, at + " it", false);
        }
    }
    return text;
}

}  // namespace

Text argument_words(const Argument& argument, const ArgumentSetting& setting, const Text& subject,
                    bool shown) {
    const auto& [scale, factors] = argument.value;
    const std::string sign = setting.strict ? "positive" : "at least 0";
    if (std::holds_alternative<EvidentFactors>(argument.reason)) {
        return factors.empty()
                   ? (shown ? words(scale.is_zero() ? "Equality holds." : "This is positive.")
                            : subject + (scale.is_zero() ? " is 0." : " is a positive constant."))
               : !shown ? subject + " is a product of factors that are plainly " + sign + "."
               : factors.size() == 1 && factors[0].second == 1
                   ? subject + " is plainly " + sign + " here."
                   : words("Each factor is plainly " + sign + " here.");
    }
    const bool alone = factors.size() == 1;
    const Text core =
        !shown
            ? (alone && scale == 1 ? subject
                                   : subject + ", without factors that are plainly " + sign + ",")
        : !alone     ? words("Only the last factor could be " +
                             std::string(setting.strict ? "0 or less" : "negative") + ". It")
        : scale == 1 ? subject
                     : words("The bracket");
    if (const auto* const found = std::get_if<Coefficients>(&argument.reason)) {
        return coefficient_words(*found, setting, core, shown);
    }
    if (const auto* const found = std::get_if<Expansion>(&argument.reason)) {
        return expansion_words(*found, setting, core, shown);
    }
    return move_words(std::get<Move>(argument.reason), setting, core, shown);
}

std::vector<Text> partition_words(const Obligation& obligation, const Outcome& outcome) {
    std::vector<Expr> names;
    for (const Variable& variable : obligation.variables) {
        names.push_back(symbol(variable.name));
    }
    std::vector<Text> texts;
    for (Cells cells(obligation); !cells.done() && texts.size() < outcome.cells.size();) {
        const std::optional<Path> path = cells.follow();
        if (!path) {
            continue;
        }
        const auto* const step = std::get_if<FarkasStep>(&outcome.cells[texts.size()].steps.back());
        if (step == nullptr) {
            texts.push_back(certificate_words(outcome, texts.size(), true));
            continue;
        }
        // A failure makes the sum at least 0, or positive, and the checker saw no partition do so.
        const auto [sum, strict] = combination(*step, *path);
        const Polynomial varying = sum - sum.constant_term();
        texts.push_back("Every single partition has " +
                        formula(condition_formula(
                            -sum * (1 / content_of(varying)),
                            strict ? Relation::greater_equal : Relation::greater, names)) +
                        ", and so every distribution has. A sum of multiples of the conditions for "
                        "a failure says the opposite.");
    }
    return texts;
}

Text certificate_words(const Outcome& outcome, std::optional<std::size_t> cell, bool has_slack) {
    const std::string lead =
        has_slack ? "" : "The condition would fail here, but this case is empty. ";
    if (!cell) {
        return words(lead + "No short argument was found; the certificate has an exact proof.");
    }
    const std::size_t leaves = size_of(std::span(outcome.cells).subspan(*cell, 1)).leaves;
    std::vector<std::string_view> means;
    add_means(outcome.cells[*cell], means);
    means.emplace_back("Bernstein coefficients");
    return words(fmt::format(
        "{}No short argument was found. This is cell {} of the certificate, whose proof uses {}{}.",
        lead, *cell, fmt::join(means, ", "),
        leaves > 1 ? fmt::format(" on each of {} parts", leaves) : ""));
}

}  // namespace pivotcert::report
