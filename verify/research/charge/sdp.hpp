// Small semidefinite programs in floating point. DSDP and LAPACK are used here and nowhere else.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "base/deadline.hpp"

namespace pivotcert::research {

// Its entries on and below the diagonal are consecutive unknowns, row by row.
struct MatrixUnknown {
    std::size_t first = 0;
    std::size_t order = 0;

    [[nodiscard]] std::size_t entry(std::size_t row, std::size_t column) const {
        return row < column ? entry(column, row) : first + row * (row + 1) / 2 + column;
    }
    [[nodiscard]] std::size_t end() const { return entry(order, 0); }
};

// constant + sum of coefficient*unknown >= 0
struct LinearCondition {
    double constant = 0;
    std::map<std::size_t, double> coefficients;
};

struct SemidefiniteProgram {
    // To be minimised. It has an entry for each unknown.
    std::vector<double> objective;
    std::vector<LinearCondition> conditions;
    // These must be positive semidefinite.
    std::vector<MatrixUnknown> matrices;
};

struct SemidefiniteSolution {
    std::vector<double> unknowns;
    // The dual solution: one for each condition.
    std::vector<double> multipliers;
};

// Nothing if it is infeasible, or the solver fails, or the deadline passes.
std::optional<SemidefiniteSolution> solve(const SemidefiniteProgram& program,
                                          const Deadline& deadline);

// Vectors f whose products f*f' sum to the matrix, the longest first.
std::vector<std::vector<double>> gram_factors(const MatrixUnknown& matrix,
                                              const std::vector<double>& unknowns);

}  // namespace pivotcert::research
