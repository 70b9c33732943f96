#include "research/design/blueprint.hpp"

#include <algorithm>
#include <numeric>

namespace pivotcert::research {
namespace {

template <class Visit>
void for_each_piece(Blueprint& blueprint, const Visit& visit) {
    for (std::vector<Piece>& pieces : blueprint.kinds) {
        std::ranges::for_each(pieces, visit);
    }
}

std::vector<std::size_t> positions_of(const Blueprint& blueprint, FactorType type) {
    std::vector<std::size_t> positions;
    for (std::size_t factor = 0; factor < blueprint.factors.size(); ++factor) {
        if (blueprint.factors[factor] == type) {
            positions.push_back(factor);
        }
    }
    return positions;
}

void turn_factors(Blueprint& blueprint, const std::vector<std::size_t>& own) {
    QuadraticForm products(own.size());
    std::vector<double> sums(own.size());
    for_each_piece(blueprint, [&](const Piece& piece) {
        for (std::size_t row = 0; row < own.size(); ++row) {
            const std::vector<double>& factor = piece.factors[own[row]];
            sums[row] += std::accumulate(factor.begin(), factor.end(), 0.0);
            for (std::size_t column = 0; column < own.size(); ++column) {
                products.add(row, column,
                             std::inner_product(factor.begin(), factor.end(),
                                                piece.factors[own[column]].begin(), 0.0));
            }
        }
    });
    std::vector<Eigenpair> axes = eigenpairs(products);
    std::ranges::reverse(axes);
    for_each_piece(blueprint, [&](Piece& piece) {
        const std::vector<std::vector<double>> before = piece.factors;
        for (std::size_t axis = 0; axis < own.size(); ++axis) {
            const std::vector<double>& mix = axes[axis].vector;
            // Either sign would do; the one that is mostly positive reads better.
            const double sign =
                std::inner_product(mix.begin(), mix.end(), sums.begin(), 0.0) < 0 ? -1 : 1;
            for (std::size_t index = 0; double& value : piece.factors[own[axis]]) {
                value = 0;
                for (std::size_t old = 0; old < own.size(); ++old) {
                    value += sign * mix[old] * before[own[old]][index];
                }
                ++index;
            }
        }
    });
}

}  // namespace

bool Piece::is_idle() const {
    return std::ranges::all_of(chances,
                               [](const Line& line) { return line[0].high + line[1].high == 0; });
}

std::size_t Blueprint::pieces() const {
    std::size_t total = 0;
    for (const std::vector<Piece>& own : kinds) {
        total += own.size();
    }
    return total;
}

std::size_t Blueprint::count(FactorType type) const { return positions_of(*this, type).size(); }

void Blueprint::turn_to_principal_axes() {
    for (const FactorType type : {FactorType::covariance, FactorType::square}) {
        turn_factors(*this, positions_of(*this, type));
    }
}

void Blueprint::drop_last(FactorType type) {
    const auto last = static_cast<std::ptrdiff_t>(positions_of(*this, type).back());
    factors.erase(factors.begin() + last);
    for_each_piece(*this, [&](Piece& piece) { piece.factors.erase(piece.factors.begin() + last); });
}

}  // namespace pivotcert::research
