#include "export/coq_shape.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/messages.hpp"
#include "export/coq_text.hpp"
#include "export/stretches.hpp"

namespace pivotcert::report {
namespace {

using model::Curve;

Expr conjunction_of(std::vector<Expr> conditions) {
    return conditions.size() == 1 ? conditions.front()
                                  : make(Operation::all, std::move(conditions));
}

// The underscore keeps it apart from Coq's own words.
std::vector<std::string> names_in_coq(const std::vector<Variable>& variables) {
    NamePool pool;
    std::vector<std::string> names{"x"};
    for (std::size_t index = 1; index < variables.size(); ++index) {
        names.push_back(pool.fresh(variables[index].name) + "_");
    }
    return names;
}

}  // namespace

CoqShape::CoqShape(const Case& subject, const Claim& claim) {
    if (const auto* shape = claim.as<model::Shape>()) {
        shape_ = *shape;
        function_ = subject.definitions->function(shape->function);
        order_ = shape->curve >= Curve::convex ? 2 : 1;
        negated_ = shape->curve == Curve::decreasing || shape->curve == Curve::concave;
    } else {
        const auto& smooth = std::get<model::Smooth>(claim.content);
        function_ = subject.definitions->function(smooth.function);
        order_ = smooth.order;
    }
    const Obligation& whole =
        *std::ranges::find(claim.obligations, Purpose::defined, &Obligation::purpose);
    variables_ = whole.variables;
    const Range& interval = variables_.front().range;
    if (!whole.given.empty() || !interval.bounded() || interval.is_point()) {
        throw InputError("the claim is not about one wide interval");
    }
    const std::vector<std::string> names = names_in_coq(variables_);
    for (std::size_t index = 1; index < names.size(); ++index) {
        parameters_ += " " + names[index];
    }
    for (const Range& range : stretches_of(function_at(arguments(interval), false), interval)) {
        add_stretch(range);
    }
}

std::vector<Expr> CoqShape::arguments(const Place& place) const {
    std::vector<Expr> values;
    const auto* number = std::get_if<Rational>(&place);
    if (number != nullptr) {
        values.push_back(make_number(*number));
    }
    for (std::size_t index = 0; values.size() < variables_.size(); ++index) {
        values.push_back(make({.operation = Operation::variable,
                               .name = variables_[values.size()].name,
                               .index = index}));
    }
    return values;
}

Expr CoqShape::function_at(const std::vector<Expr>& values, bool negated) const {
    std::vector<Expr> in_order{values.front()};
    for (std::size_t index = 1; index < values.size(); ++index) {
        const auto variable =
            std::ranges::find(variables_, function_->parameters[index], &Variable::name);
        in_order.push_back(values.at(static_cast<std::size_t>(variable - variables_.begin())));
    }
    const Expr call = make_call(function_, std::move(in_order));
    return negated ? make(Operation::negate, {call}) : call;
}

std::size_t CoqShape::demand(const std::string& label, const Place& place, Expr show) {
    std::vector<Variable> variables = variables_;
    if (const auto* range = std::get_if<Range>(&place)) {
        variables.front().range = *range;
    } else {
        variables.erase(variables.begin());
    }
    obligations_.push_back(
        {.label = label, .variables = std::move(variables), .show = std::move(show)});
    return obligations_.size() - 1;
}

void CoqShape::add_stretch(const Range& range) {
    Box box;
    std::vector<std::string> names;
    for (const Variable& variable : variables_) {
        box.push_back(box.empty() ? range : variable.range);
        names.push_back(variable.name);
    }
    std::vector<double> middle;
    for (const Range& side : finite_part(box)) {
        middle.push_back(side.at(Rational(1, 2)).to_double());
    }
    Stretch stretch{range};
    Differentiation rules;
    Expr formula = without_branches(function_at(arguments(range), negated_), middle);
    // One derivative more shows that the last of a smooth function's is continuous.
    const std::size_t height = shape_ ? order_ : order_ + 1;
    for (std::size_t level = 0; level <= height; ++level) {
        formula = level == 0 ? formula : rules.of(formula);
        const std::string name =
            fmt::format("{}_stretch{}_d{}", function_->name, stretches_.size() + 1, level);
        stretch.tower.push_back(
            std::make_shared<const Function>(Function{name, names, {{Range(), formula}}}));
    }

    const auto agrees = [&](const Place& place) {
        const std::vector<Expr> values = arguments(place);
        return demand("the formula is the function", place,
                      make_comparison(function_at(values, negated_), Relation::equal,
                                      make_call(stretch.tower.front(), values)));
    };
    const Range inside{End{range.low->at, true}, End{range.high->at, true}};
    stretch.agrees = agrees(inside);
    for (const End& end : {*range.low, *range.high}) {
        if (!end.open) {
            stretch.agrees_at.emplace_back(end.at, agrees(end.at));
        }
    }
    if (!rules.conditions().empty()) {
        stretch.regular =
            demand("the rules of differentiation apply", range, conjunction_of(rules.conditions()));
    }
    if (shape_) {
        stretch.sign = demand(
            "the derivative has the right sign", inside,
            make_comparison(make_number(0), shape_->strict ? Relation::less : Relation::less_equal,
                            make_call(stretch.tower.back(), arguments(inside))));
    }
    if (!stretches_.empty()) {
        add_junction(stretches_.back(), stretch);
    }
    stretches_.push_back(std::move(stretch));
}

void CoqShape::add_junction(const Stretch& before, Stretch& after) {
    const Rational& at = after.range.low->at;
    const auto compared = [&](std::size_t level, Relation relation) {
        return make_comparison(make_call(before.tower[level], arguments(at)), relation,
                               make_call(after.tower[level], arguments(at)));
    };
    std::vector<Expr> conditions;
    for (std::size_t level = 0; !shape_ && level <= order_; ++level) {
        conditions.push_back(compared(level, Relation::equal));
    }
    if (shape_ && order_ == 2) {
        conditions.push_back(compared(1, Relation::less_equal));
    }
    if (!conditions.empty()) {
        after.junction = demand("two formulas meet", at, conjunction_of(std::move(conditions)));
    }
}

std::string CoqShape::tower_of(const Stretch& stretch, CoqGlossary& glossary) const {
    std::vector<std::string> levels;
    levels.reserve(stretch.tower.size());
    for (const FunctionPtr& level : stretch.tower) {
        levels.push_back(fmt::format("fun x => {} x{}", glossary.qualified(level), parameters_));
    }
    return coq_list(levels, ";\n    ");
}

std::string CoqShape::proof_of(const Stretch& stretch, const CoqLemmas& lemmas,
                               CoqGlossary& glossary) const {
    std::string text = "  { unfold up_to, from; ";
    text += stretch.sign ? fmt::format("split; [|intros ? ? x ? ? ?; by_claim ({} x{})].\n    ",
                                       lemmas[*stretch.sign].name, parameters_)
                         : "";
    text += "intros x ?; split.\n    - ";
    for (const auto& [end, lemma] : stretch.agrees_at) {
        text += fmt::format("destruct (Req_dec x ({})) as [->|]; [by_claim ({}{})|].\n      ",
                            end.to_string(), lemmas[lemma].name, parameters_);
    }
    text += fmt::format("by_claim ({} x{}).\n    - ", lemmas[stretch.agrees].name, parameters_);
    text += stretch.regular ? fmt::format("recall ({} x{}); take_apart.\n      ",
                                          lemmas[*stretch.regular].name, parameters_)
                            : "";
    std::vector<std::string> names;
    names.reserve(stretch.tower.size());
    for (const FunctionPtr& level : stretch.tower) {
        names.push_back(glossary.qualified(level));
    }
    return text + fmt::format("at_each_level ltac:(unfold {}; differentiate). }}\n",
                              fmt::join(names, ", "));
}

CoqTheorem CoqShape::theorem(const CoqLemmas& lemmas, CoqGlossary& glossary) const {
    const std::vector<std::string> names = names_in_coq(variables_);
    std::string statement = "Definition property :=";
    statement += parameters_.empty() ? "" : fmt::format(" forall{} : R,", parameters_);
    std::string proof = "Theorem property_proof : property.\nProof.\n  red";
    proof += parameters_.empty() ? "" : "; intros" + parameters_;
    for (std::size_t index = 1; index < names.size(); ++index) {
        if (const Range& range = variables_[index].range; range.low || range.high) {
            statement += fmt::format(" {} ->", coq_within(range, names[index]));
            proof += " ?";
        }
    }
    const Range& interval = variables_.front().range;
    const std::string on = fmt::format("(fun x => {})", coq_within(interval, "x"));
    const std::string function = fmt::format(
        "(fun x => {})", glossary.qualified(function_at(arguments(interval), false), names));
    const std::string first = tower_of(stretches_.front(), glossary);

    if (shape_) {
        statement += fmt::format("\n  {}_on {} {} {}.\n", name_of(shape_->curve),
                                 shape_->strict ? "Rlt" : "Rle", on, function);
        proof += negated_ ? fmt::format("; apply ({}_by_negation {})", name_of(shape_->curve),
                                        shape_->strict)
                          : "";
        proof += fmt::format(".\n  apply ({}_by_stretches {} _ {}); [|intros ? ? ? ? ? ?; lra].\n",
                             order_ == 2 ? "convex" : "increasing", shape_->strict, first);
    } else {
        statement += fmt::format("\n  smooth_on {} {} {}.\n", on, order_, function);
        proof += fmt::format(".\n  apply (smooth_by_stretches {}).\n", first);
    }
    for (std::size_t index = 1; index < stretches_.size(); ++index) {
        const Stretch& next = stretches_[index];
        proof += fmt::format("  apply (next_stretch _ _ ({}) {}).\n  {{ unfold from; lra. }}\n",
                             next.range.low->at.to_string(), tower_of(next, glossary));
        proof += proof_of(stretches_[index - 1], lemmas, glossary);
        proof += !next.junction
                     ? "  { exact I. }\n"
                     : fmt::format("  {{ recall ({}{}); take_apart; {}. }}\n",
                                   lemmas[*next.junction].name, parameters_,
                                   shape_ ? "assumption" : "at_each_level ltac:(assumption)");
    }
    proof += "  apply last_stretch.\n" + proof_of(stretches_.back(), lemmas, glossary) + "Qed.\n";
    return {{"Shapes"}, {"Calculus"}, statement, proof, {"property"}};
}

}  // namespace pivotcert::report
