// Expressions after parsing, in a few operations, and their derivatives. A condition evaluates to
// 1 or 0, so that `and`, `or` and `not` are forms of `if`.
#pragma once

#include <deque>
#include <map>

#include "check/kernel/region.hpp"

namespace pivotcert::check {

inline constexpr size_t max_unfolded_nesting = 1'000;
inline constexpr size_t max_steps = 1'000'000;

enum class Op : std::uint8_t {
    number,
    variable,  // number `index` of the enclosing function or obligation
    sum,
    negate,
    multiply,
    divide,
    root,   // the `index`-th; only made by Expressions::power
    power,  // `base`^`exponent`, which is `index` copies of the operand
    exp,
    log,
    abs,
    select,   // min or max: the first of two operands, if their difference has one of `signs`
    compare,  // whether the difference of two operands has one of `signs`
    branch,   // if(condition, then, else)
    call,
    then,  // evaluates both operands and gives the second
};

struct Node;
using Expression = const Node*;

// A constant is a function without parameters.
struct Function {
    size_t arity = 0;
    std::vector<Expression> formulas;  // one for each piece, or one if there are no pieces
    std::vector<Interval> pieces;
    bool from_case = false;
};

struct Node {
    Op op = Op::number;
    std::vector<Expression> operands;
    size_t index = 0;
    Signs signs = zero;
    const Function* function = nullptr;
    Shared<Value> number;
    Expression base = nullptr;
    Expression exponent = nullptr;
    bool is_condition = false;
    bool has_primes = false;  // a call that is written so
    size_t depth = 1;         // with definitions unfolded
};

// Makes and owns nodes and functions.
class Expressions {
public:
    Expression add(Node node) {
        for (Expression part : node.operands) {
            node.depth = std::max(node.depth, part->depth + 1);
        }
        for (size_t i = 0; node.op == Op::call && i < node.function->formulas.size(); ++i) {
            node.depth = std::max(node.depth, node.function->formulas[i]->depth + 1);
        }
        // An operator of the language is up to three operations here.
        LIMIT(node.depth <= 3 * max_unfolded_nesting, "nesting with definitions unfolded");
        return &nodes_.emplace_back(std::move(node));
    }
    Expression add(Op op, std::vector<Expression> operands) {
        return add({op, std::move(operands)});
    }
    Expression number(const Rational& value) { return add({.number = share(Value{value})}); }
    Expression compare(Expression a, Signs signs, Expression b) {
        return add({.op = Op::compare, .operands = {a, b}, .signs = signs, .is_condition = true});
    }
    // A condition: if(a, b, c).
    Expression choose(Expression a, Expression b, Expression c) {
        return add({.op = Op::branch, .operands = {a, b, c}, .is_condition = true});
    }
    Expression call(const Function* function, const std::vector<Expression>& arguments) {
        return add({.op = Op::call, .operands = arguments, .function = function});
    }
    Expression power(Expression base, const Rational& exponent) {
        const Integer copies = abs(exponent.get_num());
        LIMIT(copies <= 10'000 && exponent.get_den() <= 100, "exponent");
        Expression r =
            exponent.get_den() == 1 ? base : add({Op::root, {base}, exponent.get_den().get_ui()});
        return add({.op = Op::power,
                    .operands = {exponent < 0 ? add(Op::divide, {number(1), r}) : r},
                    .index = copies.get_ui(),
                    .base = base,
                    .exponent = number(exponent)});
    }
    const Function* keep(Function function) {
        return &functions_.emplace_back(std::move(function));
    }

    // The lower derivatives are evaluated first: where one of them is undefined, so is this one.
    const Function* derivative(const Function* function, size_t parameter) {
        const Function*& known = function_derivatives_[{function, parameter}];
        if (known == nullptr) {
            Function result = *function;
            for (Expression& formula : result.formulas) {
                Expression last = formula->op == Op::then ? formula->operands[1] : formula;
                formula = add(Op::then, {formula, derivative(last, parameter)});
            }
            known = keep(std::move(result));
        }
        return known;
    }

private:
    Expression derivative(Expression node, size_t parameter) {
        Expression& known = node_derivatives_[{node, parameter}];
        LIMIT(node->depth <= max_unfolded_nesting, "nesting under a derivative");
        LIMIT(node_derivatives_.size() <= max_steps, "steps in derivatives");
        return known != nullptr ? known : (known = differentiate(node, parameter));
    }

    Expression differentiate(Expression node, size_t parameter) {
        const std::vector<Expression>& x = node->operands;
        const auto d = [&](size_t i) { return derivative(x[i], parameter); };
        const auto times = [&](Expression a, Expression b) { return add(Op::multiply, {a, b}); };
        const auto minus = [&](Expression a) { return add(Op::negate, {a}); };
        switch (node->op) {
            case Op::number:
            case Op::variable:
                return number(node->op == Op::variable && node->index == parameter ? 1 : 0);
            case Op::negate:
                return minus(d(0));
            case Op::multiply:
                return add(Op::sum, {times(d(0), x[1]), times(x[0], d(1))});
            case Op::divide:
                return add(Op::divide, {add(Op::sum, {d(0), minus(times(node, d(1)))}), x[1]});
            case Op::power: {
                const Rational e = node->exponent->number->numerator.constant();
                return e == 0 ? number(0)
                              : times(times(node->exponent, power(node->base, e - 1)),
                                      derivative(node->base, parameter));
            }
            case Op::exp:
                return times(node, d(0));
            case Op::log:
                return add(Op::divide, {d(0), x[0]});
            case Op::abs:
                return add(Op::branch, {compare(x[0], not_negative, number(0)), d(0), minus(d(0))});
            case Op::select:
                return add(Op::branch, {compare(x[0], node->signs, x[1]), d(0), d(1)});
            case Op::branch:
                return add(Op::branch, {x[0], d(1), d(2)});
            case Op::sum:
            case Op::call: {
                std::vector<Expression> terms{number(0)};
                for (size_t i = 0; i < x.size(); ++i) {
                    terms.push_back(node->op == Op::sum
                                        ? d(i)
                                        : times(call(derivative(node->function, i), x), d(i)));
                }
                return add(Op::sum, terms);
            }
            default:
                throw std::logic_error("this operation is never differentiated");
        }
    }

    std::deque<Node> nodes_;
    std::deque<Function> functions_;
    std::map<std::pair<Expression, size_t>, Expression> node_derivatives_;
    std::map<std::pair<const Function*, size_t>, const Function*> function_derivatives_;
};

}  // namespace pivotcert::check
