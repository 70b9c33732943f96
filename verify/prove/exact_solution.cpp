#include "prove/exact_solution.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "numeric/work.hpp"

namespace pivotcert {
namespace {

// The most entries for which all columns are tried when the guessed ones do not suffice.
constexpr std::size_t small_program = 3'000;
constexpr int most_rounds = 20;

// Rows near a tight point are tiny, and would otherwise pass for 0. Gives the exponents used.
std::vector<int> scale_rows(Program<double>& program) {
    std::vector<double> factors(program.limits.size());
    for (const auto& column : program.columns) {
        for (std::size_t row = 0; row < column.size(); ++row) {
            factors[row] = std::max(factors[row], std::abs(column[row]));
        }
    }
    std::vector<int> exponents(factors.size());
    for (std::size_t row = 0; row < factors.size(); ++row) {
        std::frexp(std::max(factors[row], 1e-290), &exponents[row]);
        factors[row] = std::ldexp(1.0, -exponents[row]);
    }
    for (auto& column : program.columns) {
        for (std::size_t row = 0; row < column.size(); ++row) {
            column[row] *= factors[row];
        }
    }
    return exponents;
}

// Solves on some columns, and in rationals only on the rows that doubles cannot vouch for.
class Refinement {
public:
    Refinement(const Program<double>& rough, const std::vector<int>& exponents,
               std::size_t precise_rows, const ExactEntry& entry, std::vector<std::size_t> columns)
        : rough_(rough),
          exponents_(exponents),
          precise_rows_(precise_rows),
          entry_(entry),
          columns_(std::move(columns)),
          included_(rough.limits.size()) {
        exact_.columns.resize(columns_.size());
    }

    std::vector<Rational> from(std::vector<double> x) {
        include_doubtful_rows(x);
        for (int round = 0; round < most_rounds; ++round) {
            const Solution<Rational> solution = solve(exact_);
            if (solution.feasibility != Feasibility::feasible) {
                break;
            }
            std::vector<Rational> full(x.size());
            for (std::size_t index = 0; index < columns_.size(); ++index) {
                full[columns_[index]] = solution.x[index];
            }
            // A weight that underflows must not pass for 0.
            std::ranges::transform(full, x.begin(), [](const Rational& weight) {
                return weight.is_zero() ? 0 : std::max(weight.to_double(), 1e-305);
            });
            if (!include_doubtful_rows(x)) {
                return full;
            }
        }
        return {};
    }

private:
    // Doubles vouch for a row only if it is clearly negative. One that looks like 0 may not be:
    // its entries can have underflowed, or be differences that rounding has wiped out.
    [[nodiscard]] bool surely_holds(std::size_t row, const std::vector<double>& x) const {
        const double underflow = std::ldexp(1e-305, -exponents_[row]);
        double sum = 0;
        double doubt = 1e-300;
        bool looks_zero = true;
        for (const std::size_t column : columns_) {
            const double entry = rough_.columns[column][row];
            sum += x[column] * entry;
            doubt += x[column] * (1e-9 * std::abs(entry) + underflow);
            looks_zero = looks_zero && (entry == 0 || x[column] == 0);
        }
        if (!looks_zero) {
            return row < precise_rows_ && sum < -doubt;
        }
        return std::ranges::all_of(columns_, [&](std::size_t column) {
            return x[column] == 0 || entry_(column, row) <= 0;
        });
    }

    bool include_doubtful_rows(const std::vector<double>& x) {
        const std::size_t before = exact_.limits.size();
        for (std::size_t row = 0; row < included_.size(); ++row) {
            const bool strict = rough_.limits[row] < 0;
            if (!included_[row] && (strict || !surely_holds(row, x))) {
                included_[row] = true;
                exact_.limits.push_back(strict ? -pow(Rational(2), exponents_[row]) : 0);
                spend(20 * columns_.size());
                for (std::size_t index = 0; index < columns_.size(); ++index) {
                    exact_.columns[index].push_back(entry_(columns_[index], row));
                }
            }
        }
        return exact_.limits.size() > before;
    }

    const Program<double>& rough_;
    const std::vector<int>& exponents_;
    std::size_t precise_rows_;
    const ExactEntry& entry_;
    std::vector<std::size_t> columns_;
    std::vector<bool> included_;
    Program<Rational> exact_;
};

}  // namespace

GuidedSolution solve_exactly(Program<double> rough, const ExactEntry& entry,
                             std::size_t precise_rows) {
    assert(
        std::ranges::all_of(rough.limits, [](double limit) { return limit == 0 || limit == -1; }));
    spend(rough.columns.size() * rough.limits.size() / 4);
    const std::vector<int> exponents = scale_rows(rough);
    Solution<double> guess = solve(rough);
    if (guess.feasibility != Feasibility::feasible) {
        for (auto& [row, weight] : guess.dual) {
            weight = std::ldexp(weight, -std::max(exponents[row], -200));
        }
        return {{}, std::move(guess.dual)};
    }
    std::vector<std::size_t> all(rough.columns.size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<std::size_t> used = all;
    std::erase_if(used, [&](std::size_t column) { return guess.x[column] == 0; });
    std::vector<Rational> x = Refinement(rough, exponents, precise_rows, entry, used).from(guess.x);
    if (x.empty() && all.size() * rough.limits.size() <= small_program) {
        x = Refinement(rough, exponents, precise_rows, entry, all).from(guess.x);
    }
    return {std::move(x)};
}

}  // namespace pivotcert
