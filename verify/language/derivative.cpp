// Symbolic derivatives, unsimplified as the certificate format prescribes.
#include <stdexcept>
#include <unordered_map>

#include "language/expression.hpp"

namespace pivotcert {
namespace {

Expr times(Expr left, Expr right) {
    return make(Operation::multiply, {std::move(left), std::move(right)});
}

Expr over(Expr left, Expr right) {
    return make(Operation::divide, {std::move(left), std::move(right)});
}

Expr negated(Expr operand) { return make(Operation::negate, {std::move(operand)}); }

class Differentiator {
public:
    explicit Differentiator(std::size_t parameter) : parameter_(parameter) {}

    // Remembered, since earlier derivatives share their subexpressions.
    Expr of(const Expr& node) {
        if (const auto known = known_.find(node.get()); known != known_.end()) {
            return known->second;
        }
        limits::steps.enforce(known_.size());
        Expr result = derive(node);
        return known_[node.get()] = std::move(result);
    }

private:
    Expr derive(const Expr& node) {
        const std::vector<Expr>& in = node->operands;
        switch (node->operation) {
            case Operation::variable:
                return make_number(node->index == parameter_ ? 1 : 0);
            case Operation::negate:
                return negated(of(in[0]));
            case Operation::sum:
            case Operation::call:
                return sum_over_operands(*node);
            case Operation::multiply:
                return make(Operation::sum, {times(of(in[0]), in[1]), times(in[0], of(in[1]))});
            case Operation::divide:
                return over(make(Operation::sum, {of(in[0]), negated(times(node, of(in[1])))}),
                            in[1]);
            case Operation::power:
                if (node->number.is_zero()) {
                    return make_number(0);
                }
                return times(times(make_number(node->number), make_power(in[0], node->number - 1)),
                             of(in[0]));
            case Operation::exp:
                return times(node, of(in[0]));
            case Operation::log:
                return over(of(in[0]), in[0]);
            case Operation::abs:
                return make(Operation::choose,
                            {make_comparison(in[0], Relation::greater_equal, make_number(0)),
                             of(in[0]), negated(of(in[0]))});
            case Operation::min:
            case Operation::max: {
                const Relation first = node->operation == Operation::min ? Relation::less_equal
                                                                         : Relation::greater_equal;
                return make(Operation::choose,
                            {make_comparison(in[0], first, in[1]), of(in[0]), of(in[1])});
            }
            case Operation::choose:
                return make(Operation::choose, {in[0], of(in[1]), of(in[2])});
            case Operation::number:
            case Operation::constant:
                return make_number(0);
            case Operation::last:
            case Operation::compare:
            case Operation::all:
            case Operation::any:
            case Operation::negation:
                break;
        }
        throw std::logic_error("this operation is never differentiated");
    }

    Expr sum_over_operands(const Expression& node) {
        std::vector<Expr> terms;
        for (std::size_t index = 0; index < node.operands.size(); ++index) {
            Expr inner = of(node.operands[index]);
            terms.push_back(node.function
                                ? times(make({.operation = Operation::call,
                                              .operands = node.operands,
                                              .function = node.function->derivative(index),
                                              .by_chain_rule = true}),
                                        std::move(inner))
                                : std::move(inner));
        }
        return make(Operation::sum, std::move(terms));
    }

    std::size_t parameter_;
    std::unordered_map<const Expression*, Expr> known_;
};

}  // namespace

FunctionPtr Function::derivative(std::size_t parameter) const {
    const std::scoped_lock lock(cache->mutex);
    FunctionPtr& known = cache->derivatives[parameter];
    if (!known) {
        limits::derivatives.enforce(differentiated_by.size() + 1);
        Function derived{name, parameters, pieces, differentiated_by};
        derived.differentiated_by.push_back(parameter);
        Differentiator differentiator(parameter);
        for (Piece& piece : derived.pieces) {
            std::vector<Expr> stages =
                differentiated_by.empty() ? std::vector{piece.value} : piece.value->operands;
            stages.push_back(differentiator.of(stages.back()));
            piece.value = make(Operation::last, std::move(stages));
        }
        known = std::make_shared<const Function>(std::move(derived));
    }
    return known;
}

}  // namespace pivotcert
