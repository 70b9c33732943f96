// A shortcut for formulas that are polynomials in their parameters. Such a formula has no fork and
// makes no atom, so at arguments without a denominator its value is simply the polynomial at those
// arguments. Neighbouring cells differ in the last arguments only, and share the rest of the work.
#pragma once

#include <span>

#include "check/kernel/value.hpp"

namespace pivotcert::check {

// In an expanded formula, parameter i is the variable `first_parameter + i`.
inline constexpr size_t first_parameter = 32;

// Puts arguments for the parameters of one expanded formula. They have no variable that high.
class Application {
public:
    const Shared<Value>& at(const Polynomial& formula, std::span<const Shared<Value>> arguments) {
        size_t same = 0;
        while (same < stages_.size() && *stages_[same].argument == *arguments[same]) {
            ++same;
        }
        stages_.resize(same);
        for (size_t i = same; i < arguments.size(); ++i) {
            const Polynomial& before = i == 0 ? formula : stages_.back().result->numerator;
            stages_.push_back(
                {arguments[i],
                 share(Value{before.replace(first_parameter + i, 1, arguments[i]->numerator)})});
        }
        return stages_.back().result;
    }

private:
    // The formula with this argument and all earlier ones in place.
    struct Stage {
        Shared<Value> argument;
        Shared<Value> result;
    };

    std::vector<Stage> stages_;
};

}  // namespace pivotcert::check
