// The limits on input.
#pragma once

#include <cstddef>
#include <string>

#include "base/input_error.hpp"

namespace pivotcert {

struct Limit {
    const char* name;
    std::size_t most;
    const char* unit;

    [[nodiscard]] std::string message() const {
        return std::string("the limit '") + name + "' is exceeded: at most " +
               std::to_string(most) + " " + unit;
    }
    void enforce(std::size_t amount) const {
        if (amount > most) {
            throw InputError(message());
        }
    }
};

namespace limits {
inline constexpr Limit case_size{"file size", 4U << 20U, "bytes in a case"};
inline constexpr Limit certificate_size{"file size", 256U << 20U, "bytes in a certificate"};
inline constexpr Limit nesting{"nesting", 200, "levels in an expression"};
inline constexpr Limit unfolded_nesting{"nesting", 1000, "levels with definitions unfolded"};
inline constexpr Limit derivatives{"nesting", 8,
                                   "derivatives of one function, with definitions unfolded"};
inline constexpr Limit parameters{"variables", 16, "parameters of a function"};
inline constexpr Limit digits{"digits", 2000, "digits in a literal, or as its exponent of ten"};
inline constexpr Limit number_bits{"digits", 100'000, "bits in a number"};
inline constexpr Limit exponent{"exponent", 10'000, "in an exponent's numerator"};
inline constexpr Limit root_degree{"exponent", 100, "in an exponent's denominator"};
inline constexpr Limit degree{"degree", 200, "in one variable"};
inline constexpr Limit terms{"terms", 200'000, "in a polynomial"};
inline constexpr Limit term_pairs{"terms", 20'000'000, "pairs of terms in one product"};
inline constexpr Limit coefficients{"terms", 2'000'000, "Bernstein coefficients"};
inline constexpr Limit claim_variables{"variables", 10, "in an inequality"};
inline constexpr Limit cell_variables{"variables", 48, "in a cell, with roots, exp and log"};
inline constexpr Limit steps{"steps", 1'000'000, "operations in one evaluation"};
inline constexpr Limit cells{"cells", 1'000'000, "in one obligation"};
}  // namespace limits

}  // namespace pivotcert
