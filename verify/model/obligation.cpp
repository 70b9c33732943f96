#include "model/obligation.hpp"

#include "language/point_evaluation.hpp"

namespace pivotcert {
namespace {

Truth judge_at(const Obligation& obligation, Witness& witness, unsigned bits) {
    PointResult result;
    witness.at_tie = false;
    const auto known = [&](const Expr& expression) {
        result = evaluate_at(*expression, witness.point, bits);
        witness.undefined = result.undefined;
        witness.at_tie = witness.at_tie || result.met_tie;
        return result.state == PointResult::State::known;
    };
    const auto trouble = [&] {
        if (result.state == PointResult::State::needs_precision) {
            return Truth::unknown;
        }
        return obligation.undefined_fails ? Truth::fails : Truth::outside;
    };
    for (const Expr& condition : obligation.given) {
        if (!known(condition)) {
            return trouble();
        }
        if (!result.truth) {
            return Truth::outside;
        }
    }
    const Expr slack = obligation.slack();
    if (!known(slack ? slack : obligation.show)) {
        return trouble();
    }
    if (!slack) {
        return result.truth ? Truth::holds : Truth::fails;
    }
    if (result.sign == Sign::zero) {
        const Relation relation = obligation.show->relation;
        return relation == Relation::less || relation == Relation::greater ? Truth::fails
                                                                           : Truth::tight;
    }
    if (!result.sign) {
        return Truth::unknown;
    }
    return result.sign == Sign::positive ? Truth::holds : Truth::fails;
}

}  // namespace

Box Obligation::box() const {
    Box ranges;
    for (const Variable& variable : variables) {
        ranges.push_back(variable.range);
    }
    return ranges;
}

std::string Obligation::assignments(const Point& point) const {
    std::string text;
    for (std::size_t index = 0; index < point.size(); ++index) {
        text += (index == 0 ? "" : ", ") + variables[index].name + " = " + point[index].to_string();
    }
    return text;
}

Expr Obligation::failure() const {
    std::vector<Expr> conditions = given;
    conditions.push_back(make(Operation::negation, {show}));
    return make(Operation::all, std::move(conditions));
}

Expr Obligation::slack() const {
    if (show->operation != Operation::compare || show->relation == Relation::equal) {
        return nullptr;
    }
    const Expr difference =
        make(Operation::sum, {show->operands[0], make(Operation::negate, {show->operands[1]})});
    return show->relation > Relation::equal ? difference : make(Operation::negate, {difference});
}

bool Obligation::refutes_claim(const Witness& witness) const {
    return refutes(consequence, witness.undefined == nullptr, witness.at_tie);
}

Truth judge(const Obligation& obligation, Witness& witness) {
    for (std::size_t index = 0; index < obligation.variables.size(); ++index) {
        if (!obligation.variables[index].range.contains(witness.point[index])) {
            return Truth::outside;
        }
    }
    for (const unsigned bits : {64U, 512U, 8192U}) {
        if (const Truth truth = judge_at(obligation, witness, bits); truth != Truth::unknown) {
            // The checker rounds in its own order, so it gets bits to spare.
            witness.bits = 2 * bits;
            return truth;
        }
    }
    return Truth::unknown;
}

}  // namespace pivotcert
