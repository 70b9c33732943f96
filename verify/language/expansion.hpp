// A shortcut for formulas that are polynomials in their parameters. Such a formula has no fork and
// makes no atom, so its value at polynomials is its expansion at them. The arguments are put in one
// by one and each stage is kept, since neighbouring cells differ in the last arguments only.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "language/expression.hpp"

namespace pivotcert {

class Expansions {
public:
    // Null if the piece must be evaluated step by step. The cell has so many variables.
    Value value_of(const Function& function, std::size_t piece, std::span<const Value> arguments,
                   std::size_t variables);

private:
    struct Stage {
        Value argument;
        // With this argument and all earlier ones in place.
        Value result;
    };

    std::map<const Polynomial*, std::vector<Stage>> stages_;
};

}  // namespace pivotcert
