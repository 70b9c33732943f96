#include "report/proof/formulas.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "numeric/work.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t most_unfolded_nodes = 400;

// As if it had been written, so that a fraction before a variable is stacked.
Expr written_number(const Rational& value) {
    const auto whole = [](const Rational& number) {
        return make({.operation = Operation::number, .number = number, .name = number.to_string()});
    };
    return value.is_integer()
               ? whole(value)
               : make(Operation::divide, {whole(value.numerator()), whole(value.denominator())});
}

// `scale` is not negative.
Expr product_formula(const Rational& scale, const std::vector<std::pair<Expr, int>>& factors) {
    Expr product = scale == 1 && !factors.empty() ? nullptr : written_number(scale);
    for (const auto& [base, power] : factors) {
        const Expr factor = power == 1 ? base : make_power(base, power);
        product = product ? make(Operation::multiply, {product, factor}) : factor;
    }
    return product;
}

bool has_value(const Expr& node, int value) {
    return node->folded && node->operation != Operation::constant &&
           node->folded->rational() == Rational(value);
}

// Leaves out the terms that are 0 and the factors that are 1.
Expr tidied(Expression node) {
    std::vector<Expr>& parts = node.operands;
    if (node.operation == Operation::multiply) {
        if (has_value(parts[0], 0) || has_value(parts[1], 1)) {
            return parts[0];
        }
        if (has_value(parts[1], 0) || has_value(parts[0], 1)) {
            return parts[1];
        }
        if (parts[1]->operation == Operation::multiply) {
            parts = {make(Operation::multiply, {parts[0], parts[1]->operands[0]}),
                     parts[1]->operands[1]};
        }
    } else if (node.operation == Operation::sum) {
        std::erase_if(parts, [](const Expr& part) { return has_value(part, 0); });
        if (parts.size() < 2) {
            return parts.empty() ? make_number(0) : parts[0];
        }
    }
    node.folded = nullptr;
    node.height = 1;
    return make(std::move(node));
}

// `arguments` is null outside every definition. `room` counts down the nodes that may be visited.
Expr unfolded(const Expr& node, const std::vector<Expr>* arguments, std::size_t& room) {
    if (room-- == 0) {
        throw Interrupted();
    }
    if (node->operation == Operation::variable) {
        return arguments == nullptr ? node : arguments->at(node->index);
    }
    if (node->operation == Operation::constant) {
        return node->name.starts_with('_') ? unfolded(node->operands[0], nullptr, room) : node;
    }
    if (node->is_real_power) {
        const auto [base, exponent] = parts_of_real_power(*node);
        return make_real_power(unfolded(base, arguments, room),
                               unfolded(exponent, arguments, room));
    }
    Expression copy = *node;
    for (Expr& operand : copy.operands) {
        operand = unfolded(operand, arguments, room);
    }
    if (node->operation == Operation::call && node->function->name.starts_with('_')) {
        if (node->function->piecewise() || !node->function->differentiated_by.empty()) {
            throw Interrupted();
        }
        return unfolded(node->function->pieces[0].value, &copy.operands, room);
    }
    return tidied(std::move(copy));
}

// Follows which parameters stand for which of the obligation's variables.
class CallFinder {
public:
    using Slots = std::vector<std::optional<std::size_t>>;

    void visit(const Expr& node, const Slots& slots) {
        pivotcert::spend(1);
        Slots passed;
        for (const Expr& operand : node->operands) {
            visit(operand, slots);
            passed.push_back(operand->operation == Operation::variable ? slots.at(operand->index)
                                                                       : std::nullopt);
        }
        if (node->operation != Operation::call ||
            !seen_.emplace(node->function.get(), passed).second) {
            return;
        }
        if (node->function->piecewise() && passed.size() == 1 && passed[0]) {
            found.emplace(*passed[0], node->function->name);
        }
        for (const Piece& piece : node->function->pieces) {
            visit(piece.value, passed);
        }
    }

    std::set<std::pair<std::size_t, std::string>> found;

private:
    std::set<std::pair<const Function*, Slots>> seen_;
};

}  // namespace

Expr polynomial_formula(const Polynomial& polynomial, const std::vector<Expr>& variables) {
    std::vector<Polynomial::Term> terms = polynomial.terms();
    std::ranges::stable_sort(
        terms, {}, [](const Polynomial::Term& term) { return term.monomial.total_degree(); });
    // A short sum reads better if it starts without a sign.
    if (terms.size() <= 4) {
        std::stable_partition(terms.begin(), terms.end(),
                              [](const auto& term) { return term.coefficient > 0; });
    }
    std::vector<Expr> summands;
    for (const auto& [monomial, coefficient] : terms) {
        std::vector<std::pair<Expr, int>> factors;
        for (std::size_t variable = 0; variable < monomial.span(); ++variable) {
            if (monomial.exponent(variable) > 0) {
                factors.emplace_back(variables.at(variable), monomial.exponent(variable));
            }
        }
        const Expr size = product_formula(abs(coefficient), factors);
        summands.push_back(coefficient < 0 ? make(Operation::negate, {size}) : size);
    }
    if (summands.size() < 2) {
        return summands.empty() ? make_number(0) : summands[0];
    }
    return make(Operation::sum, std::move(summands));
}

Expr factored_formula(const Factored& value, const std::vector<Expr>& variables) {
    std::vector<std::pair<Expr, int>> factors;
    for (const auto& [base, power] : value.factors) {
        factors.emplace_back(polynomial_formula(base, variables), power);
    }
    const Expr size = product_formula(abs(value.scale), factors);
    return value.scale < 0 ? make(Operation::negate, {size}) : size;
}

Expr condition_formula(const Polynomial& polynomial, Relation to_zero,
                       const std::vector<Expr>& variables) {
    Polynomial above;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        above = std::move(above) + Polynomial(coefficient > 0 ? coefficient : 0, monomial);
    }
    const Relation turned = to_zero == Relation::greater         ? Relation::less
                            : to_zero == Relation::greater_equal ? Relation::less_equal
                                                                 : to_zero;
    return make_comparison(polynomial_formula(above - polynomial, variables), turned,
                           polynomial_formula(above, variables));
}

Expr in_the_cases_terms(const Expr& expression) {
    std::size_t room = most_unfolded_nodes;
    try {
        return unfolded(expression, nullptr, room);
    } catch (const Interrupted&) {
        return nullptr;
    }
}

std::vector<Expr> piecewise_calls(const Case& subject, const Obligation& obligation,
                                  const Expr& goal) {
    CallFinder::Slots slots;
    for (std::size_t index = 0; index < obligation.variables.size(); ++index) {
        slots.emplace_back(index);
    }
    CallFinder finder;
    finder.visit(goal, slots);
    std::vector<Expr> calls;
    for (const auto& [variable, name] : finder.found) {
        const FunctionPtr function =
            name.starts_with('_') ? nullptr : subject.definitions->function(name);
        if (function) {
            calls.push_back(make_call(function, {make({.operation = Operation::variable,
                                                       .name = obligation.variables[variable].name,
                                                       .index = variable})}));
        }
    }
    return calls;
}

}  // namespace pivotcert::report
