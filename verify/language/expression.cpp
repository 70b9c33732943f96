#include "language/expression.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace pivotcert {
namespace {

std::optional<Rational> fold(const Expression& node) {
    std::vector<Rational> values;
    for (const Expr& operand : node.operands) {
        if (!operand->folded) {
            return std::nullopt;
        }
        values.push_back(operand->folded->numerator().constant_term());
    }
    switch (node.operation) {
        case Operation::number:
            return node.number;
        case Operation::constant:
            return values[0];
        case Operation::negate:
            return -values[0];
        case Operation::sum: {
            Rational total;
            for (const Rational& value : values) {
                total += value;
                limits::number_bits.enforce(total.bits());
            }
            return total;
        }
        case Operation::multiply:
            return values[0] * values[1];
        case Operation::divide:
            return values[1].is_zero() ? std::nullopt : std::optional(values[0] / values[1]);
        case Operation::power:
            if (const auto exponent = node.number.to_integer(); exponent && !values[0].is_zero()) {
                // Refused before it is computed, which could take minutes.
                limits::number_bits.enforce((values[0].bits() - 1) *
                                            static_cast<std::size_t>(std::abs(*exponent)));
                return pow(values[0], static_cast<int>(*exponent));
            }
            return std::nullopt;
        case Operation::variable:
        case Operation::exp:
        case Operation::log:
        case Operation::abs:
        case Operation::min:
        case Operation::max:
        case Operation::choose:
        case Operation::call:
        case Operation::last:
        case Operation::compare:
        case Operation::all:
        case Operation::any:
        case Operation::negation:
            break;
    }
    return std::nullopt;
}

void enforce(const Limit& limit, const Rational& amount) {
    if (abs(amount) > limit.most) {
        throw InputError(limit.message());
    }
}

}  // namespace

std::string_view symbol_of(Relation relation) {
    constexpr std::array symbols{"<", "<=", "=", ">=", ">"};
    return symbols.at(static_cast<std::size_t>(relation));
}

Expr make(Expression node) {
    for (const Expr& operand : node.operands) {
        node.height = std::max(node.height, operand->height + 1);
    }
    if (node.function) {
        for (const Piece& piece : node.function->pieces) {
            node.height = std::max(node.height, piece.value->height + 1);
        }
    }
    limits::unfolded_nesting.enforce(node.height);
    if (const auto value = fold(node)) {
        limits::number_bits.enforce(value->bits());
        node.folded = std::make_shared<const Fraction>(Polynomial(*value));
        node.approximate = value->to_double();
    }
    return std::make_shared<const Expression>(std::move(node));
}

Expr make(Operation operation, std::vector<Expr> operands) {
    return make({operation, std::move(operands)});
}

Expr make_number(const Rational& value) { return make({.number = value}); }

Expr make_power(Expr base, const Rational& exponent) {
    enforce(limits::exponent, exponent.numerator());
    enforce(limits::root_degree, exponent.denominator());
    return make({Operation::power, {std::move(base)}, exponent});
}

Expr make_real_power(const Expr& base, const Expr& exponent) {
    const Expr zero = make_number(0);
    const Expr at_zero = make(Operation::all, {make_comparison(base, Relation::equal, zero),
                                               make_comparison(exponent, Relation::greater, zero)});
    // The root adds nothing to the value, but leaves the derivative undefined at a base of 0.
    const Expr of_zero = make(Operation::multiply, {zero, make_power(base, Rational(1, 2))});
    const Expr elsewhere =
        make(Operation::exp, {make(Operation::multiply, {exponent, make(Operation::log, {base})})});
    return make({.operation = Operation::choose,
                 .operands = {at_zero, of_zero, elsewhere},
                 .is_real_power = true});
}

std::pair<Expr, Expr> parts_of_real_power(const Expression& node) {
    const std::vector<Expr>& tests = node.operands.at(0)->operands;
    return {tests.at(0)->operands.at(0), tests.at(1)->operands.at(0)};
}

Expr make_comparison(Expr left, Relation relation, Expr right) {
    return make({.operation = Operation::compare,
                 .operands = {std::move(left), std::move(right)},
                 .relation = relation});
}

Expr make_call(FunctionPtr function, std::vector<Expr> arguments) {
    return make({.operation = Operation::call,
                 .operands = std::move(arguments),
                 .function = std::move(function)});
}

}  // namespace pivotcert
