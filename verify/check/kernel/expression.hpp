// Expressions after parsing, in a few operations, and their derivatives. A condition evaluates to
// 1 or 0, so that `and`, `or` and `not` are forms of `if`.
#pragma once

#include <deque>
#include <map>

#include "check/kernel/expansion.hpp"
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
    // The rest is filled in by `keep`. The pieces; then all below the first, and all above the
    // last.
    std::vector<Interval> alternatives;
    // For each formula, its polynomial in the parameters, if it is a small one.
    std::vector<std::optional<Polynomial>> expanded;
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
    // b^x is if(b = 0 and x > 0, 0*sqrt(b), exp(x*log(b))), which is continuous wherever it is
    // defined. The root adds nothing to the value, but leaves the derivative undefined where b is
    // 0.
    Expression real_power(Expression b, Expression x) {
        Expression o = number(0);
        return add(Op::branch, {choose(compare(b, zero, o), compare(x, positive, o), o),
                                add(Op::multiply, {o, power(b, {1, 2})}),
                                add(Op::exp, {add(Op::multiply, {x, add(Op::log, {b})})})});
    }
    const Function* keep(Function function) {
        function.alternatives = function.pieces;
        if (!function.pieces.empty()) {
            const End& low = function.pieces.front().low.value();
            const End& high = function.pieces.back().high.value();
            function.alternatives.push_back({{}, End{low.at, !low.open}});
            function.alternatives.push_back({End{high.at, !high.open}, {}});
        }
        function.expanded.clear();
        for (Expression formula : function.formulas) {
            std::vector<Polynomial> parameters;
            while (parameters.size() < std::min(function.arity, max_variables - first_parameter)) {
                parameters.push_back(Polynomial::variable(first_parameter + parameters.size()));
            }
            size_t nodes_left = 1'000;
            function.expanded.push_back(function.arity > 0 && parameters.size() == function.arity
                                            ? expand(formula, parameters, nodes_left)
                                            : std::nullopt);
        }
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
    // Nothing if the formula is no polynomial, or so large that expanding it might meet a limit.
    static std::optional<Polynomial> expand(Expression node, const std::vector<Polynomial>& frame,
                                            size_t& nodes_left) {
        const bool is_plain_call = node->op == Op::call && node->function->pieces.empty();
        if (node->op == Op::number || node->op == Op::variable) {
            return node->op == Op::number ? node->number->numerator : frame[node->index];
        }
        if (nodes_left == 0 || (!is_plain_call && node->op != Op::sum && node->op != Op::negate &&
                                node->op != Op::multiply && node->op != Op::divide &&
                                (node->op != Op::power || node->index > 3))) {
            return std::nullopt;
        }
        --nodes_left;
        std::vector<Polynomial> x;
        for (Expression operand : node->operands) {
            std::optional<Polynomial> part = expand(operand, frame, nodes_left);
            if (!part || !part->is_small()) {
                return std::nullopt;
            }
            x.push_back(std::move(*part));
        }
        if (is_plain_call) {
            return expand(node->function->formulas[0], x, nodes_left);
        }
        if (node->op == Op::divide) {
            return x[1].is_constant() && !x[1].is_zero()
                       ? std::optional(x[0] * Rational(1 / x[1].constant()))
                       : std::nullopt;
        }
        return node->op == Op::sum        ? std::accumulate(x.begin(), x.end(), Polynomial())
               : node->op == Op::negate   ? -x[0]
               : node->op == Op::multiply ? x[0] * x[1]
                                          : x[0].power(node->index);
    }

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
            case Op::root:  // it stands only under a power, which has its own rule
            case Op::compare:
            case Op::then:
                break;
        }
        throw std::logic_error("this operation is never differentiated");
    }

    std::deque<Node> nodes_;
    std::deque<Function> functions_;
    std::map<std::pair<Expression, size_t>, Expression> node_derivatives_;
    std::map<std::pair<const Function*, size_t>, const Function*> function_derivatives_;
};

}  // namespace pivotcert::check
