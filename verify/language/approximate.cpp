#include "language/approximate.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace pivotcert {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

double compare(double left, Relation relation, double right) {
    if (std::isnan(left) || std::isnan(right)) {
        return not_a_number;
    }
    if (left == right) {
        return relation == Relation::less || relation == Relation::greater ? 0 : 1;
    }
    return (left < right ? relation < Relation::equal : relation > Relation::equal) ? 1 : 0;
}

bool within(const Range& range, double value) {
    const double low = range.low->at.to_double();
    const double high = range.high->at.to_double();
    return (range.low->open ? value > low : value >= low) &&
           (range.high->open ? value < high : value <= high);
}

class Approximation {
public:
    double of(const Expression& node, std::span<const double> point) {
        if (node.folded) {
            return node.approximate;
        }
        return node.operation == Operation::variable ? point[node.index] : apply(node, point);
    }

private:
    double call(const Expression& node, std::span<const double> point) {
        limits::steps.enforce(++calls_);
        std::array<double, limits::parameters.most> arguments{};
        for (std::size_t index = 0; index < node.operands.size(); ++index) {
            arguments.at(index) = of(*node.operands[index], point);
        }
        for (const Piece& piece : node.function->pieces) {
            if (!piece.on.bounded() || within(piece.on, arguments[0])) {
                return of(*piece.value, arguments);
            }
        }
        return not_a_number;
    }

    double apply(const Expression& node, std::span<const double> point) {
        if (node.operation == Operation::call) {
            return call(node, point);
        }
        const auto operand = [&](std::size_t index) { return of(*node.operands[index], point); };
        double first = operand(node.operation == Operation::last ? node.operands.size() - 1 : 0);
        if (std::isnan(first)) {
            return not_a_number;
        }
        switch (node.operation) {
            case Operation::negate:
                return -first;
            case Operation::sum:
                for (std::size_t index = 1; index < node.operands.size(); ++index) {
                    first += operand(index);
                }
                return first;
            case Operation::multiply:
                return first * operand(1);
            case Operation::divide: {
                const double divisor = operand(1);
                return divisor == 0 ? not_a_number : first / divisor;
            }
            case Operation::power:
                return first == 0 && node.number < 0 ? not_a_number
                                                     : std::pow(first, node.number.to_double());
            case Operation::exp:
                return std::exp(first);
            case Operation::log:
                return first > 0 ? std::log(first) : not_a_number;
            case Operation::abs:
                return std::abs(first);
            case Operation::min:
                return std::min(operand(1), first);
            case Operation::max:
                return std::max(operand(1), first);
            case Operation::choose:
                return operand(first != 0 ? 1 : 2);
            case Operation::compare:
                return compare(first, node.relation, operand(1));
            case Operation::all:
            case Operation::any: {
                const double goes_on = node.operation == Operation::all ? 1 : 0;
                for (std::size_t next = 1; next < node.operands.size() && first == goes_on;
                     ++next) {
                    first = operand(next);
                }
                return first;
            }
            case Operation::negation:
                return 1 - first;
            case Operation::constant:
            case Operation::last:
                return first;
            case Operation::number:
            case Operation::variable:
            case Operation::call:
                break;
        }
        throw std::logic_error("this operation is not applied to operands");
    }

    std::size_t calls_ = 0;
};

}  // namespace

double approximate(const Expression& expression, std::span<const double> point) {
    return Approximation().of(expression, point);
}

}  // namespace pivotcert
