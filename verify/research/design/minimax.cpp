// The largest row is smoothed by a barrier: the least over all levels t of t plus the sum of
// m^3/(2*(t - row)^2), where m is the smoothing. The barrier is cut off far below the level, so
// most rows cost one evaluation and no derivative. Newton's method minimises that, with damping
// where it is not convex. The rows are curved and the barrier is steep, so a straight step soon
// leaves the valley: each is bent by a second solve, which cancels what the rows gained beyond
// their tangents.
#include "research/design/minimax.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace pivotcert::research {
namespace {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

// Where the barrier ends, in units of the smoothing.
constexpr double barrier_reach = 150;
constexpr double least_damping = 1e-4;
constexpr double most_damping = 1e9;
// A step that promises less than this share of the smoothing is no progress.
constexpr double negligible_gain = 0.02;

Eigen::Index eigen_index(std::size_t index) { return static_cast<Eigen::Index>(index); }

std::span<const double> span_of(const Vector& vector) {
    return {vector.data(), static_cast<std::size_t>(vector.size())};
}

// The form's second derivatives.
Matrix hessian_of(const QuadraticForm& form) {
    const Eigen::Index order = eigen_index(form.order());
    const Eigen::Map<const Matrix> weights(form.weights().data(), order, order);
    return weights + weights.transpose();
}

struct Smoothed {
    Vector at;
    std::vector<double> heights;
    double highest = -HUGE_VAL;
    double level = 0;
    double value = HUGE_VAL;
};

double cube(double value) { return value * value * value; }

Smoothed smoothed_at(const Rows& rows, Vector at, double smoothing) {
    Smoothed point{std::move(at)};
    point.heights = rows.heights(span_of(point.at));
    for (const double height : point.heights) {
        point.highest = height > point.highest ? height : point.highest;
    }
    if (!std::isfinite(point.highest)) {
        return point;
    }
    std::vector<double> depths;
    for (const double height : point.heights) {
        if (const double depth = (point.highest - height) / smoothing; depth < barrier_reach) {
            depths.push_back(depth);
        }
    }
    // At the best level the multipliers sum to 1. The cube root of that sum is nearly 1/linear.
    constexpr double beyond = 1 / (barrier_reach * barrier_reach * barrier_reach);
    double lift = 0.99;
    double barrier = 0;
    for (int step = 0; step < 30; ++step) {
        double sum = 0;
        double fall = 0;
        barrier = 0;
        for (const double depth : depths) {
            if (const double gap = depth + lift; gap < barrier_reach) {
                const double inverse = 1 / gap;
                sum += cube(inverse) - beyond;
                fall += cube(inverse) * inverse;
                barrier += inverse * inverse / 2 + (gap - 1.5 * barrier_reach) * beyond;
            }
        }
        if (std::abs(sum - 1) < 1e-6) {
            break;
        }
        lift += sum * (std::cbrt(sum) - 1) / fall;
    }
    point.level = point.highest + lift * smoothing;
    point.value = point.level + barrier * smoothing;
    return point;
}

// The smoothed maximum to second order, with the level eliminated.
class NewtonModel {
public:
    NewtonModel(const Rows& rows, const Smoothed& point, const std::vector<Unknown>& unknowns,
                double smoothing)
        : unknowns_(unknowns),
          from_(point.at),
          gradient_(Vector::Zero(point.at.size())),
          mean_slope_(Vector::Zero(point.at.size())) {
        QuadraticForm form(unknowns.size());
        double total = 0;
        std::vector<Slope> slopes;
        for (std::size_t row = 0; row < point.heights.size(); ++row) {
            const double gap = (point.level - point.heights[row]) / smoothing;
            if (!(gap < barrier_reach)) {
                continue;
            }
            const double multiplier = 1 / cube(gap) - 1 / cube(barrier_reach);
            const double stiffness = 3 / (cube(gap) * gap * smoothing);
            slopes.clear();
            rows.differentiate(row, span_of(from_), multiplier, slopes, form);
            std::erase_if(slopes, [&](const Slope& slope) {
                return slope.value == 0 || unknowns[slope.unknown].pinned();
            });
            for (std::size_t first = 0; first < slopes.size(); ++first) {
                const auto [unknown, value] = slopes[first];
                gradient_[eigen_index(unknown)] += multiplier * value;
                mean_slope_[eigen_index(unknown)] += stiffness * value;
                form.add(unknown, unknown, stiffness * value * value / 2);
                for (std::size_t second = 0; second < first; ++second) {
                    form.add(unknown, slopes[second].unknown,
                             stiffness * value * slopes[second].value);
                }
            }
            total += stiffness;
            active_.push_back(
                {row, point.heights[row], multiplier, stiffness, slopes_.size(), slopes.size()});
            slopes_.insert(slopes_.end(), slopes.begin(), slopes.end());
        }
        mean_slope_ /= total;
        hessian_ = hessian_of(form);
        for (Eigen::Index column = 0; column < hessian_.cols(); ++column) {
            hessian_.col(column) -= (total * mean_slope_[column]) * mean_slope_;
        }
    }

    // Unknowns that would leave the box are held at its wall, and the others solved for again.
    // Nothing if the damping is too weak to make the model convex.
    std::optional<Vector> step(double damping) {
        Vector move = Vector::Zero(from_.size());
        free_.clear();
        for (Eigen::Index index = 0; const Unknown& unknown : unknowns_) {
            const double wall = gradient_[index] > 0 ? unknown.low : unknown.high;
            if (!unknown.pinned() && from_[index] != wall) {
                free_.push_back(index);
            }
            ++index;
        }
        for (int pass = 0;; ++pass) {
            Matrix reduced = hessian_(free_, free_);
            reduced.diagonal().array() += damping;
            if (factor_.compute(reduced).info() != Eigen::Success) {
                return std::nullopt;
            }
            const Vector wanted = move - solved(gradient_ + hessian_ * move);
            const Vector allowed = boxed(from_ + wanted) - from_;
            const auto is_held = [&](Eigen::Index index) {
                return std::abs(allowed[index] - wanted[index]) > 1e-13;
            };
            if (pass == 5 || std::ranges::none_of(free_, is_held)) {
                return allowed;
            }
            for (const Eigen::Index index : free_) {
                move[index] = is_held(index) ? allowed[index] : 0;
            }
            std::erase_if(free_, is_held);
        }
    }

    [[nodiscard]] double promise(const Vector& move) const {
        return -move.dot(gradient_ + hessian_ * move / 2);
    }

    // What to add to the last step, given the heights at its end.
    [[nodiscard]] Vector bend(const Vector& move, const std::vector<double>& heights) const {
        Vector pull = Vector::Zero(from_.size());
        double total = 0;
        for (const ActiveRow& active : active_) {
            double excess = heights[active.row] - active.height;
            for (const auto& [unknown, value] : slopes_of(active)) {
                excess -= value * move[eigen_index(unknown)];
            }
            if (!std::isfinite(excess)) {
                continue;
            }
            total += active.stiffness * excess;
            for (const auto& [unknown, value] : slopes_of(active)) {
                pull[eigen_index(unknown)] += active.stiffness * excess * value;
            }
        }
        const Vector correction = solved(total * mean_slope_ - pull);
        return correction.norm() < move.norm() ? correction : Vector(Vector::Zero(from_.size()));
    }

    [[nodiscard]] Vector boxed(Vector point) const {
        for (Eigen::Index index = 0; const Unknown& unknown : unknowns_) {
            double& value = point[index++];
            // Rounding must not leave an unknown just short of its wall.
            value = value < unknown.low + 1e-14    ? unknown.low
                    : value > unknown.high - 1e-14 ? unknown.high
                                                   : value;
        }
        return point;
    }

    void describe(Minimum& minimum) const {
        for (const ActiveRow& active : active_) {
            minimum.multipliers[active.row] = active.multiplier;
            for (const auto& [unknown, value] : slopes_of(active)) {
                minimum.influence[unknown] += active.multiplier * std::abs(value);
            }
        }
    }

private:
    struct ActiveRow {
        std::size_t row;
        double height;
        double multiplier;
        double stiffness;
        std::size_t first_slope;
        std::size_t slope_count;
    };

    [[nodiscard]] std::span<const Slope> slopes_of(const ActiveRow& active) const {
        return std::span(slopes_).subspan(active.first_slope, active.slope_count);
    }

    // For the free unknowns, with 0 for the others.
    [[nodiscard]] Vector solved(const Vector& right) const {
        Vector solution = Vector::Zero(from_.size());
        if (!free_.empty()) {
            const Vector reduced = factor_.solve(Vector(right(free_)));
            solution(free_) = reduced;
        }
        return solution;
    }

    const std::vector<Unknown>& unknowns_;
    Vector from_;
    Vector gradient_;
    Vector mean_slope_;
    Matrix hessian_;
    std::vector<ActiveRow> active_;
    std::vector<Slope> slopes_;
    std::vector<Eigen::Index> free_;
    Eigen::LLT<Matrix> factor_;
};

// Takes one step, adapts the damping, and gives what the step promised.
double newton_step(const Rows& rows, NewtonModel& model, Smoothed& point, double smoothing,
                   double& damping, const Deadline& deadline) {
    for (; damping < most_damping && !has_passed(deadline); damping *= 5) {
        const std::optional<Vector> move = model.step(damping);
        const double promise = move ? model.promise(*move) : -1;
        if (!move || !(promise >= 0)) {
            continue;
        }
        Smoothed next = smoothed_at(rows, model.boxed(point.at + *move), smoothing);
        double share = 1;
        if (!(point.value - next.value > 0.6 * promise) && promise > 1e-4 * smoothing) {
            const Vector bend = model.bend(*move, next.heights);
            for (const double part : {1.0, 0.5, 0.2}) {
                Smoothed bent = smoothed_at(
                    rows, model.boxed(point.at + part * *move + part * part * bend), smoothing);
                if (bent.value < next.value) {
                    next = std::move(bent);
                    share = part;
                }
                if (point.value - next.value > 0.2 * part * promise) {
                    break;
                }
            }
        }
        if (next.value < point.value) {
            damping = std::max(least_damping, damping * (share == 1 ? 0.3 : 0.6 / share));
            point = std::move(next);
            return promise;
        }
        if (promise <= 1e-4 * smoothing) {
            break;
        }
    }
    return 0;
}

}  // namespace

std::vector<Eigenpair> eigenpairs(const QuadraticForm& form) {
    std::vector<Eigenpair> pairs;
    if (form.order() > 0) {
        const Eigen::SelfAdjointEigenSolver<Matrix> solver(Matrix(hessian_of(form) / 2));
        for (Eigen::Index index = 0; index < solver.eigenvalues().size(); ++index) {
            const Vector column = solver.eigenvectors().col(index);
            pairs.push_back({solver.eigenvalues()[index], {column.begin(), column.end()}});
        }
    }
    return pairs;
}

Minimum minimise(const Rows& rows, std::vector<Unknown>& unknowns, const Pace& pace,
                 const Deadline& deadline) {
    Vector start(eigen_index(unknowns.size()));
    std::ranges::transform(unknowns, start.begin(), &Unknown::value);
    Smoothed point = smoothed_at(rows, start, pace.smoothing);
    Minimum minimum{point.highest, false, std::vector<double>(point.heights.size()),
                    std::vector<double>(unknowns.size())};
    double damping = 0.3;
    // A strong damping makes a promise small too, so one is not believed at once.
    int idle_steps = 0;
    for (int step = 0; std::isfinite(point.value); ++step) {
        NewtonModel model(rows, point, unknowns, pace.smoothing);
        minimum.converged = idle_steps >= 3 || unknowns.empty();
        if (minimum.converged || step == pace.most_steps || has_passed(deadline) ||
            (point.at - start).lpNorm<Eigen::Infinity>() > pace.reach) {
            model.describe(minimum);
            break;
        }
        const double promise = newton_step(rows, model, point, pace.smoothing, damping, deadline);
        idle_steps = promise == 0                                 ? 3
                     : promise < negligible_gain * pace.smoothing ? idle_steps + 1
                                                                  : 0;
    }
    for (Eigen::Index index = 0; Unknown & unknown : unknowns) {
        unknown.value = point.at[index++];
    }
    minimum.height = point.highest;
    return minimum;
}

}  // namespace pivotcert::research
