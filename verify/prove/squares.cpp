#include "prove/squares.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pivotcert {
namespace {

using Matrix = std::vector<std::vector<double>>;

// The eigenvector of the least eigenvalue, if that is negative, by power iteration.
std::optional<std::vector<double>> negative_direction(const Matrix& matrix) {
    double shift = 0;
    std::vector<double> direction;
    for (const auto& row : matrix) {
        shift = std::max(
            shift, std::accumulate(row.begin(), row.end(), 0.0,
                                   [](double sum, double entry) { return sum + std::abs(entry); }));
        direction.push_back(std::pow(-0.75, static_cast<double>(direction.size())));
    }
    double value = 0;
    for (int round = 0; shift > 0 && round < 300; ++round) {
        std::vector<double> next;
        double length = 0;
        value = 0;
        for (const auto& row : matrix) {
            const double image = std::inner_product(row.begin(), row.end(), direction.begin(), 0.0);
            value += image * direction[next.size()];
            next.push_back(direction[next.size()] - image / shift);
            length = std::max(length, std::abs(next.back()));
        }
        std::ranges::transform(next, direction.begin(),
                               [&](double entry) { return entry / length; });
    }
    return value < -1e-9 * shift ? std::optional(direction) : std::nullopt;
}

}  // namespace

std::optional<Polynomial> helpful_square(const DualMoments& dual, const Box& box,
                                         const std::vector<std::size_t>& variables,
                                         const Point& corner, int round) {
    const auto end_of = [&](std::size_t variable) {
        return corner[variable] == box[variable].low->at ? 0.0 : 1.0;
    };
    Matrix moments;
    for (const std::size_t first : variables) {
        auto& row = moments.emplace_back();
        for (const std::size_t second : variables) {
            row.push_back(dual.products[first][second] - end_of(first) * dual.mean[second] -
                          end_of(second) * dual.mean[first] + end_of(first) * end_of(second));
        }
    }
    const auto direction = negative_direction(moments);
    if (!direction) {
        return std::nullopt;
    }
    const auto largest =
        std::ranges::max_element(*direction, {}, [](double entry) { return std::abs(entry); });
    const Rational width =
        box[variables[static_cast<std::size_t>(largest - direction->begin())]].width();
    const Rational tolerance(1, 12 + 6 * round);
    Polynomial base;
    for (std::size_t index = 0; index < variables.size(); ++index) {
        const std::size_t variable = variables[index];
        const Rational scale = width / box[variable].width();
        const Rational slope = simplest_near(
            Rational::from_double((*direction)[index] / *largest) * scale, tolerance * scale);
        base = base + (Polynomial::variable(variable) - corner[variable]) * slope;
    }
    return base;
}

}  // namespace pivotcert
