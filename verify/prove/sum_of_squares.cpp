#include "prove/sum_of_squares.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <random>
#include <utility>

#include "numeric/work.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t most_monomials_listed = 300;
constexpr std::size_t most_monomials = 28;
constexpr int most_reflections = 256;

template <class Number>
using Square = std::vector<std::vector<Number>>;

// The entries of G that add up to one coefficient of the polynomial.
struct GramEquation {
    Rational coefficient;
    std::vector<std::pair<std::size_t, std::size_t>> entries;
};
using GramEquations = std::map<Monomial, GramEquation>;

bool is_negative_somewhere(const Polynomial& polynomial, std::size_t variables) {
    std::minstd_rand random;
    std::vector<double> point(variables);
    for (int trial = 0; trial < 60; ++trial) {
        for (double& coordinate : point) {
            coordinate = std::ldexp(static_cast<double>(random() % 2001) / 1000 - 1, trial % 6 - 2);
        }
        spend(polynomial.terms().size());
        const double value = evaluate<double>(polynomial, point, std::mem_fn(&Rational::to_double));
        if (value < -1e-7 * std::abs(polynomial.leading().to_double())) {
            return true;
        }
    }
    return false;
}

GramEquations equations_for(const Polynomial& polynomial, const std::vector<Monomial>& basis) {
    GramEquations equations;
    spend(basis.size() * basis.size());
    for (std::size_t row = 0; row < basis.size(); ++row) {
        for (std::size_t column = 0; column < basis.size(); ++column) {
            equations[basis[row] * basis[column]].entries.emplace_back(row, column);
        }
    }
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        equations[monomial].coefficient = coefficient;
    }
    return equations;
}

// Those of at most half the degree, less each whose diagonal entry would have to be 0.
std::vector<Monomial> monomials_for(const Polynomial& polynomial, std::size_t variables) {
    const int half = polynomial.total_degree() / 2;
    std::vector<Monomial> basis(1);
    for (std::size_t variable = 0; variable < variables; ++variable) {
        const int most = polynomial.degree(variable) / 2;
        for (std::size_t index = 0; index < basis.size(); ++index) {
            const int power = basis[index].exponent(variable);
            if (basis.size() > most_monomials_listed) {
                return {};
            }
            if (power < most && basis[index].total_degree() < half) {
                basis.push_back(basis[index].with(variable, power + 1));
            }
        }
    }
    for (std::size_t removed = 1; removed > 0;) {
        const GramEquations equations = equations_for(polynomial, basis);
        removed = std::erase_if(basis, [&](const Monomial& monomial) {
            const GramEquation& own = equations.at(monomial * monomial);
            return own.entries.size() == 1 && own.coefficient <= 0;
        });
    }
    return basis;
}

template <class Number, class Convert>
void meet_equations(Square<Number>& gram, const GramEquations& equations, Convert convert) {
    for (const auto& [monomial, equation] : equations) {
        Number missing = convert(equation.coefficient);
        for (const auto& [row, column] : equation.entries) {
            missing -= gram[row][column];
        }
        for (const auto& [row, column] : equation.entries) {
            gram[row][column] += missing / static_cast<Number>(equation.entries.size());
        }
    }
}

// Jacobi's rotation, which makes the entry (p, q) zero and keeps track of the eigenvectors.
void rotate(Square<double>& matrix, Square<double>& vectors, std::size_t p, std::size_t q) {
    const double angle = std::atan2(2 * matrix[p][q], matrix[q][q] - matrix[p][p]) / 2;
    const double cosine = std::cos(angle);
    const double sine = std::sin(angle);
    const auto turn = [&](double& first, double& second) {
        first = cosine * first - sine * std::exchange(second, sine * first + cosine * second);
    };
    for (std::size_t other = 0; other < matrix.size(); ++other) {
        turn(matrix[other][p], matrix[other][q]);
        turn(vectors[other][p], vectors[other][q]);
    }
    for (std::size_t other = 0; other < matrix.size(); ++other) {
        turn(matrix[p][other], matrix[q][other]);
    }
    spend(2 + matrix.size() / 4);
}

Square<double> nearest_semidefinite(Square<double> matrix) {
    const std::size_t size = matrix.size();
    Square<double> vectors(size, std::vector<double>(size));
    Square<double> result = vectors;
    for (std::size_t index = 0; index < size; ++index) {
        vectors[index][index] = 1;
    }
    for (int sweep = 0; sweep < 8; ++sweep) {
        for (std::size_t q = 0; q < size; ++q) {
            for (std::size_t p = 0; p < q; ++p) {
                if (std::abs(matrix[p][q]) > 1e-10) {
                    rotate(matrix, vectors, p, q);
                }
            }
        }
    }
    for (std::size_t index = 0; index < size; ++index) {
        for (std::size_t row = 0; matrix[index][index] > 0 && row < size; ++row) {
            for (std::size_t column = 0; column < size; ++column) {
                result[row][column] +=
                    matrix[index][index] * vectors[row][index] * vectors[column][index];
            }
        }
    }
    return result;
}

// Completes one square after the other. Nothing if the matrix is not positive semidefinite.
std::optional<std::vector<Polynomial>> factor_exactly(Square<Rational> gram,
                                                      const std::vector<Monomial>& basis) {
    std::vector<Polynomial> bases;
    for (std::size_t pivot = 0; pivot < basis.size(); ++pivot) {
        const std::vector<Rational> top = gram[pivot];
        if (std::ranges::all_of(top, &Rational::is_zero)) {
            continue;
        }
        if (top[pivot] <= 0) {
            return std::nullopt;
        }
        Polynomial& base = bases.emplace_back();
        for (std::size_t row = pivot; row < basis.size(); ++row) {
            const Rational share = top[row] / top[pivot];
            base = base + Polynomial(share, basis[row]);
            for (std::size_t column = pivot; !share.is_zero() && column < basis.size(); ++column) {
                gram[row][column] -= share * top[column];
            }
            spend(basis.size() * (1 + share.bits() / 16));
        }
    }
    return bases;
}

std::optional<std::vector<Polynomial>> round_and_factor(const Square<double>& gram,
                                                        const GramEquations& equations,
                                                        const std::vector<Monomial>& basis) {
    for (const int parts : {8, 50, 1'000, 1'000'000}) {
        Square<Rational> exact(gram.size(), std::vector<Rational>(gram.size()));
        for (std::size_t row = 0; row < gram.size(); ++row) {
            for (std::size_t column = 0; column <= row; ++column) {
                if (!std::isfinite(gram[row][column])) {
                    return std::nullopt;
                }
                exact[row][column] = exact[column][row] =
                    simplest_near(Rational::from_double(gram[row][column]), Rational(1, parts));
            }
        }
        spend(20 * gram.size() * gram.size());
        meet_equations(exact, equations, std::identity());
        if (auto bases = factor_exactly(std::move(exact), basis)) {
            return bases;
        }
    }
    return std::nullopt;
}

}  // namespace

std::vector<Polynomial> sum_of_squares(const Polynomial& polynomial, std::size_t variables) {
    if (polynomial.is_constant() || polynomial.leading() < 0 ||
        polynomial.total_degree() % 2 != 0 || is_negative_somewhere(polynomial, variables)) {
        return {};
    }
    const Polynomial monic = polynomial * (1 / polynomial.leading());
    const std::vector<Monomial> basis = monomials_for(monic, variables);
    const GramEquations equations = equations_for(monic, basis);
    if (basis.size() > most_monomials || std::ranges::any_of(equations, [](const auto& entry) {
            return entry.second.entries.empty();
        })) {
        return {};
    }
    Square<double> state(basis.size(), std::vector<double>(basis.size()));
    for (int round = 1; round <= most_reflections; ++round) {
        Square<double> affine = state;
        meet_equations(affine, equations, std::mem_fn(&Rational::to_double));
        if (round == 1 || round == 16 || round == 64 || round == most_reflections) {
            if (auto bases = round_and_factor(affine, equations, basis)) {
                return std::move(*bases);
            }
        }
        Square<double> reflected = affine;
        for (std::size_t row = 0; row < basis.size(); ++row) {
            std::ranges::transform(affine[row], state[row], reflected[row].begin(),
                                   [](double near, double far) { return 2 * near - far; });
        }
        const Square<double> semidefinite = nearest_semidefinite(std::move(reflected));
        for (std::size_t row = 0; row < basis.size(); ++row) {
            for (std::size_t column = 0; column < basis.size(); ++column) {
                state[row][column] += semidefinite[row][column] - affine[row][column];
            }
        }
    }
    return {};
}

}  // namespace pivotcert
