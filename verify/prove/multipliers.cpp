#include "prove/multipliers.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "numeric/work.hpp"
#include "prove/columns.hpp"
#include "prove/exact_solution.hpp"

namespace pivotcert {
namespace {

constexpr double most_entries = 3e6;
constexpr std::size_t most_multiplier_variables = 7;
// Splitting the box is cheaper than an exact solution that takes longer than this.
constexpr std::size_t most_exact_work = 5'000'000;
constexpr double clear_margin = 1e-9;

// Weights on positions of the grid.
using Dual = std::vector<std::pair<std::size_t, double>>;

// A condition of the leaf rule beyond "each coefficient is at most 0": the sum of some
// coefficients, less another, is at most 0, or below 0 at a test point.
struct ExtraRow {
    std::vector<std::size_t> added;
    std::optional<std::size_t> subtracted;

    [[nodiscard]] bool is_test() const { return !subtracted; }
};

class LeafProgram {
public:
    LeafProgram(const std::vector<const Constraint*>& constraints, const Box& box,
                std::vector<std::size_t> unbounded, Columns& columns)
        : constraints_(constraints),
          box_(box),
          unbounded_(std::move(unbounded)),
          columns_(columns) {}

    Attempt run() {
        spend(columns_.size() * columns_.grid().size() / 4);
        const double noise = clear_margin + 4 * columns_.error();
        const double largest = play();
        if (largest < -noise && unbounded_.empty()) {
            round_weights(-largest - noise / 2);
        } else if (largest <= noise) {
            within_work(most_exact_work, [this] { solve_tightly(); });
        }
        if (!attempt_.leaf) {
            measure_moments();
        }
        return std::move(attempt_);
    }

private:
    // Finds the weights, of sum 1, that make the largest coefficient least, and gives that.
    // Shifting all entries below 0 turns this game into a program that is always feasible.
    double play() {
        Program<double> game{columns_.values(), std::vector(columns_.grid().size(), -1.0)};
        for (auto& column : game.columns) {
            for (double& entry : column) {
                entry -= 2;
            }
        }
        Solution<double> solution = solve(game);
        weights_ = std::move(solution.x);
        dual_ = std::move(solution.dual);
        if (solution.feasibility != Feasibility::feasible) {
            weights_.assign(columns_.size(), 0);
            return 1;
        }
        const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
        std::vector<double> sum(game.limits.size(), 2.0);
        for (std::size_t column = 0; column < weights_.size(); ++column) {
            const double weight = weights_[column] /= total;
            for (std::size_t row = 0; weight > 0 && row < sum.size(); ++row) {
                sum[row] += weight * game.columns[column][row];
            }
        }
        return std::ranges::max(sum);
    }

    void round_weights(double margin) {
        const auto used = std::ranges::count_if(weights_, [](double weight) { return weight > 0; });
        const double slack = margin / 2 / static_cast<double>(used);
        // Any multiple will do, and the one that makes the largest 1 is the shortest to write.
        const auto largest =
            static_cast<std::size_t>(std::ranges::max_element(weights_) - weights_.begin());
        const Rational scale = 1 / columns_.unit(largest);
        std::vector<Rational> multipliers(weights_.size());
        for (std::size_t column = 0; column < weights_.size(); ++column) {
            if (weights_[column] > slack) {
                const Rational unit = columns_.unit(column) * scale;
                const auto end = [&](double shift) {
                    return Rational::from_double((weights_[column] + shift) / weights_[largest]) *
                           unit;
                };
                multipliers[column] =
                    column == largest ? 1 : simplest_between(end(-slack), end(slack));
            }
        }
        multipliers[largest] = 1;
        set_leaf(multipliers);
    }

    [[nodiscard]] std::vector<ExtraRow> extra_rows() const {
        const Grid& grid = columns_.grid();
        std::vector<ExtraRow> rows;
        for (auto& face : test_faces(box_, grid)) {
            rows.push_back({std::move(face)});
        }
        // An unbounded variable must cancel: the coefficients may not depend on its index.
        for (const std::size_t variable : unbounded_) {
            for (std::size_t position = 0; position < grid.size(); ++position) {
                if (grid.index(position, variable) > 0) {
                    rows.push_back({{position}, position - grid.stride(variable)});
                    rows.push_back({{position - grid.stride(variable)}, position});
                }
            }
        }
        return rows;
    }

    [[nodiscard]] bool strict_at(std::size_t column, const ExtraRow& row) const {
        return row.is_test() && constraints_[columns_.constraint(column)]->strict &&
               std::ranges::any_of(row.added, [&](std::size_t position) {
                   return columns_.reaches(column, position);
               });
    }

    [[nodiscard]] double rough_entry(const std::vector<double>& values, std::size_t column,
                                     const ExtraRow& row) const {
        double sum = row.subtracted ? -values[*row.subtracted] : strict_at(column, row) ? -1 : 0;
        double size = std::abs(sum);
        for (const std::size_t position : row.added) {
            sum += values[position];
            size += std::abs(values[position]);
        }
        return std::abs(sum) < 1e-14 * size ? 0 : sum;
    }

    void solve_tightly() {
        columns_.sharpen();
        const std::size_t plain = columns_.grid().size();
        const std::vector<ExtraRow> extras = extra_rows();
        Program<double> rough{columns_.values(), std::vector(plain, 0.0)};
        for (const ExtraRow& row : extras) {
            rough.limits.push_back(row.is_test() ? -1 : 0);
            for (std::size_t column = 0; column < rough.columns.size(); ++column) {
                rough.columns[column].push_back(rough_entry(rough.columns[column], column, row));
            }
        }
        const auto entry = [&](std::size_t column, std::size_t index) {
            if (index < plain) {
                return columns_.exact(column, index);
            }
            const ExtraRow& row = extras[index - plain];
            Rational sum = row.subtracted ? -columns_.exact(column, *row.subtracted)
                                          : Rational(strict_at(column, row) ? -1 : 0);
            for (const std::size_t position : row.added) {
                sum += columns_.exact(column, position);
            }
            return sum;
        };
        auto [x, obstacle] = solve_exactly(std::move(rough), entry, plain);
        if (!x.empty()) {
            for (std::size_t column = 0; column < x.size(); ++column) {
                x[column] *= columns_.unit(column);
            }
            const Rational largest = std::ranges::max(x);
            std::ranges::for_each(x, [&](Rational& value) { value /= largest; });
            set_leaf(x);
            attempt_.tight = true;
        } else if (!obstacle.empty()) {
            dual_.clear();
            for (const auto& [index, weight] : obstacle) {
                for (const std::size_t at :
                     index < plain ? std::vector{index} : extras[index - plain].added) {
                    dual_.emplace_back(at, weight);
                }
            }
        }
    }

    void set_leaf(const std::vector<Rational>& multipliers) {
        assert(std::ranges::min(multipliers) >= 0 && std::ranges::max(multipliers) > 0);
        attempt_.leaf = {columns_.terms(multipliers), columns_.grid().degrees()};
        for (const std::size_t variable : unbounded_) {
            attempt_.leaf->degrees[variable] = 0;
        }
    }

    void measure_moments() {
        const Grid& grid = columns_.grid();
        const std::size_t count = box_.size();
        double total = 0;
        for (const auto& entry : dual_) {
            total += entry.second;
        }
        if (!(total > 0 && std::isfinite(total))) {
            return;
        }
        auto& [mean, products, curvature] = attempt_.moments;
        mean = curvature = std::vector(count, 0.0);
        products.assign(count, mean);
        std::vector<double> at(count);
        for (const auto& [position, weight] : dual_) {
            for (std::size_t variable = 0; variable < count; ++variable) {
                const double degree = grid.degrees()[variable];
                const double index = grid.index(position, variable);
                at[variable] = degree == 0 ? 0.5 : index / degree;
                mean[variable] += weight / total * at[variable];
                // The coefficient of t^2 in the Bernstein basis lies below the square.
                products[variable][variable] +=
                    weight / total * at[variable] *
                    (degree < 2 ? at[variable] : (index - 1) / (degree - 1));
                for (std::size_t other = 0; other < variable; ++other) {
                    products[other][variable] = products[variable][other] +=
                        weight / total * at[variable] * at[other];
                }
            }
        }
        std::vector<double> shares(constraints_.size(), 0.02);
        for (std::size_t column = 0; column < weights_.size(); ++column) {
            shares[columns_.constraint(column)] += weights_[column];
        }
        for (std::size_t constraint = 0; constraint < shares.size(); ++constraint) {
            const std::vector<double> own = columns_.curvature(constraint);
            for (std::size_t variable = 0; variable < count; ++variable) {
                curvature[variable] += shares[constraint] * own[variable];
            }
        }
    }

    const std::vector<const Constraint*>& constraints_;
    const Box& box_;
    std::vector<std::size_t> unbounded_;
    Columns& columns_;
    std::vector<double> weights_;
    Dual dual_;
    Attempt attempt_;
};

// The unknowns and rows of the program for one box.
struct ProgramShape {
    ProgramShape(const std::vector<const Constraint*>& constraints, const Box& box,
                 Multipliers kind)
        : degrees(box.size()) {
        for (const Constraint* const constraint : constraints) {
            std::ranges::transform(degrees, constraint->polynomial.degrees(box.size()),
                                   degrees.begin(), std::ranges::max);
        }
        for (std::size_t variable = 0; variable < box.size(); ++variable) {
            const int degree = degrees[variable];
            if (degree > 0 && !box[variable].bounded()) {
                unbounded.push_back(variable);
            } else if (degree > 0 && kind == Multipliers::multi_affine &&
                       !box[variable].is_point() &&
                       static_cast<std::size_t>(degree) < limits::degree.most) {
                over.push_back(variable);
                entries *= 2 * (degree + 2.0) / (degree + 1);
            }
            entries *= degree + 1;
        }
        entries *=
            static_cast<double>(std::max<std::size_t>(constraints.size(), over.empty() ? 2 : 1));
    }

    Degrees degrees;
    std::vector<std::size_t> unbounded;
    // The variables on which the multipliers depend.
    std::vector<std::size_t> over;
    double entries = 1;
};

}  // namespace

double program_entries(const std::vector<const Constraint*>& constraints, const Box& box,
                       Multipliers kind) {
    return ProgramShape(constraints, box, kind).entries;
}

Attempt find_multipliers(const std::vector<const Constraint*>& constraints, const Box& box,
                         Multipliers kind) {
    auto [degrees, unbounded, over, entries] = ProgramShape(constraints, box, kind);
    if (constraints.empty() || over.size() > most_multiplier_variables || entries > most_entries) {
        return {};
    }
    Box finite = box;
    for (const std::size_t variable : unbounded) {
        finite[variable] = Range::closed(0, 1);
    }
    // An unbounded variable must cancel from the sum itself. On a range of one point the
    // coefficients could vanish while the terms do not, so such a range is widened.
    for (Range& range : finite) {
        if (!unbounded.empty() && range.bounded() && range.is_point()) {
            range.high->at += 1;
        }
    }
    Columns columns(constraints, finite, std::move(degrees), std::move(over));
    return LeafProgram(constraints, finite, std::move(unbounded), columns).run();
}

}  // namespace pivotcert
