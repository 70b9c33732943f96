#include "export/stretches.hpp"

#include <algorithm>
#include <set>

#include "base/messages.hpp"
#include "language/approximate.hpp"

namespace pivotcert::report {
namespace {

constexpr Limit written_out{"formula size", 2'000,
                            "operations in a formula to differentiate for Coq"};

void collect_junctions(const Expression& node, std::set<const Function*>& seen,
                       std::set<Rational>& junctions) {
    if (node.function && seen.insert(node.function.get()).second) {
        for (const Piece& piece : node.function->pieces) {
            if (piece.on.high) {
                junctions.insert(piece.on.high->at);
            }
            collect_junctions(*piece.value, seen, junctions);
        }
    }
    for (std::size_t index = 0;
         node.operation != Operation::constant && index < node.operands.size(); ++index) {
        collect_junctions(*node.operands[index], seen, junctions);
    }
}

void count_operations(const Expression& node, std::size_t& count) {
    written_out.enforce(++count);
    for (std::size_t index = 0;
         node.operation != Operation::constant && index < node.operands.size(); ++index) {
        count_operations(*node.operands[index], count);
    }
}

// Operands are shared, so a formula may be far longer than the work of making it.
Expr of_bounded_size(Expr formula) {
    std::size_t count = 0;
    count_operations(*formula, count);
    return formula;
}

// As Coq reads it: a square root, a reciprocal and a natural power, in this order.
Expr power_in_steps(Expr base, const Rational& exponent) {
    if (exponent.denominator() > 2) {
        throw InputError("Coq differentiates no root but the square root");
    }
    base = exponent.is_integer() ? base : make_power(base, Rational(1, 2));
    base = exponent < 0 ? make(Operation::divide, {make_number(1), base}) : base;
    const Rational times = abs(exponent.numerator());
    return times == 1 ? base : make_power(base, times);
}

class Inliner {
public:
    explicit Inliner(const std::vector<double>& point) : point_(point) {}

    // Without arguments, the variables stay.
    Expr inlined(const Expr& node, const std::vector<Expr>& arguments) {
        written_out.enforce(++visits_);
        if (node->operation == Operation::variable) {
            return arguments.empty() ? node : arguments[node->index];
        }
        if (node->operation == Operation::number || node->operation == Operation::constant) {
            return node;
        }
        Expression copy{.operation = node->operation,
                        .number = node->number,
                        .relation = node->relation,
                        .function = node->function};
        for (const Expr& operand : node->operands) {
            copy.operands.push_back(inlined(operand, arguments));
        }
        Expr result = of_bounded_size(make(std::move(copy)));
        if (!reads_variable(*result, 0)) {
            return result;
        }
        const std::vector<Expr>& operands = result->operands;
        return node->operation == Operation::call
                   ? inlined(piece_taken(*node->function, *operands[0]), operands)
               : node->operation == Operation::power ? power_in_steps(operands[0], node->number)
                                                     : result;
    }

private:
    [[nodiscard]] Expr piece_taken(const Function& function, const Expression& argument) const {
        const double at = approximate(argument, point_);
        return std::find_if(function.pieces.begin(), function.pieces.end() - 1,
                            [&](const Piece& piece) { return at < piece.on.high->at.to_double(); })
            ->value;
    }

    const std::vector<double>& point_;
    std::size_t visits_ = 0;
};

bool is_number(const Expr& node, int value) {
    return node->operation == Operation::number && node->number == value;
}

Expr total_of(std::vector<Expr> terms) {
    std::erase_if(terms, [](const Expr& term) { return is_number(term, 0); });
    return terms.empty()       ? make_number(0)
           : terms.size() == 1 ? terms.front()
                               : make(Operation::sum, std::move(terms));
}

Expr negative_of(const Expr& term) {
    return is_number(term, 0) ? term : make(Operation::negate, {term});
}

Expr product_of(const Expr& left, const Expr& right) {
    return is_number(left, 0) || is_number(right, 1)   ? left
           : is_number(right, 0) || is_number(left, 1) ? right
                                                       : make(Operation::multiply, {left, right});
}

Expr quotient_of(const Expr& above, const Expr& below) {
    return is_number(above, 0) ? above : make(Operation::divide, {above, below});
}

}  // namespace

bool reads_variable(const Expression& formula, std::size_t variable) {
    return (formula.operation == Operation::variable && formula.index == variable) ||
           (formula.operation != Operation::constant &&
            std::ranges::any_of(formula.operands, [&](const Expr& operand) {
                return reads_variable(*operand, variable);
            }));
}

std::vector<Range> stretches_of(const Expr& formula, const Range& interval) {
    std::set<const Function*> seen;
    std::set<Rational> junctions;
    collect_junctions(*formula, seen, junctions);
    std::vector<Range> stretches{interval};
    for (const Rational& junction : junctions) {
        if (interval.low->at < junction && junction < interval.high->at) {
            stretches.back().high = End{junction};
            stretches.push_back({End{junction}, interval.high});
        }
    }
    return stretches;
}

Expr without_branches(const Expr& formula, const std::vector<double>& point) {
    return Inliner(point).inlined(formula, {});
}

Expr Differentiation::of(const Expr& formula) {
    if (!known_.contains(formula)) {
        known_.emplace(formula, reads_variable(*formula, 0) ? of_bounded_size(by_rule(formula))
                                                            : make_number(0));
    }
    return known_.at(formula);
}

Expr Differentiation::by_rule(const Expr& formula) {
    const std::vector<Expr>& in = formula->operands;
    std::vector<Expr> slopes(in.size());
    std::ranges::transform(in, slopes.begin(), [&](const Expr& operand) { return of(operand); });
    const auto need_positive = [&] {
        conditions_.push_back(make_comparison(in[0], Relation::greater, make_number(0)));
    };
    switch (formula->operation) {
        case Operation::variable:
            return make_number(1);
        case Operation::negate:
            return negative_of(slopes[0]);
        case Operation::sum:
            return total_of(slopes);
        case Operation::multiply:
            return total_of({product_of(slopes[0], in[1]), product_of(in[0], slopes[1])});
        case Operation::divide:
            conditions_.push_back(make(Operation::negation,
                                       {make_comparison(in[1], Relation::equal, make_number(0))}));
            return quotient_of(total_of({slopes[0], negative_of(product_of(formula, slopes[1]))}),
                               in[1]);
        case Operation::power:
            if (!formula->number.is_integer()) {
                need_positive();
                return quotient_of(slopes[0], product_of(make_number(2), formula));
            }
            return formula->number == 0
                       ? make_number(0)
                       : product_of(product_of(make_number(formula->number),
                                               power_in_steps(in[0], formula->number - 1)),
                                    slopes[0]);
        case Operation::exp:
            return product_of(formula, slopes[0]);
        case Operation::log:
            need_positive();
            return quotient_of(slopes[0], in[0]);
        default:
            throw InputError("Coq differentiates no formula with a branch");
    }
}

}  // namespace pivotcert::report
