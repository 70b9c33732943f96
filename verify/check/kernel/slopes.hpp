// Derivatives along one variable, by the chain rule through the atoms that move with it. Every
// other variable is held fixed.
#pragma once

#include <map>

#include "check/kernel/region.hpp"

namespace pivotcert::check {

class Slopes {
public:
    explicit Slopes(size_t variable) : slopes_{{variable, Value{Rational(1)}}} {}

    // The atom's argument has no moving variable but those that were added before. The results
    // hold where its denominator is not 0 and, for a root or a log, the argument is positive.
    void add(size_t variable, const Atom& atom) {
        const Value own{Polynomial::variable(variable)};
        const Value inner = of(atom.argument);
        const Value reciprocal{atom.argument.denominator(), {atom.argument.numerator}};
        switch (atom.function.kind) {
            case Kind::exp:
                slopes_[variable] = own * inner;
                break;
            case Kind::log:
                slopes_[variable] = inner * reciprocal;
                break;
            case Kind::root:
                slopes_[variable] =
                    own * inner * reciprocal * Value{Rational(1, atom.function.index)};
                break;
        }
    }

    [[nodiscard]] Value of(const Value& value) const {
        Value result = of(value.numerator);
        for (const Polynomial& factor : value.factors) {
            result = result - Value{value.numerator, {factor}} * of(factor);
        }
        return result * Value{Rational(1), value.factors};
    }

private:
    [[nodiscard]] Value of(const Polynomial& polynomial) const {
        Value result;
        for (const auto& [variable, slope] : slopes_) {
            if (const Polynomial partial = polynomial.derivative(variable); !partial.is_zero()) {
                result = result + Value{partial} * slope;
            }
        }
        return result;
    }

    std::map<size_t, Value> slopes_;
};

}  // namespace pivotcert::check
