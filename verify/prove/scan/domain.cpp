#include "prove/scan/domain.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "language/approximate.hpp"
#include "model/triangle.hpp"

namespace pivotcert::scan {
namespace {

// Points lie on a binary grid, so that sums of lengths are exact and faces can be followed.
constexpr double binary_grid = 0x1p44;
// Above the rounding of one sum, and below the grid, so that open ends stay open.
constexpr double face_tolerance = 0x1p-48;
// Stands for an infinite end of a range of weights.
constexpr double far_weight = 0x1p25;
constexpr int moves_per_step_size = 8;

double snapped(double value) { return std::floor(value * binary_grid + 0.5) / binary_grid; }

bool names_variable_below(const Expression& expression, std::size_t end) {
    return expression.operation == Operation::variable
               ? expression.index < end
               : std::ranges::any_of(expression.operands, [&](const Expr& operand) {
                     return names_variable_below(*operand, end);
                 });
}

bool nearly_holds(const Expression& condition, std::span<const double> point) {
    if (condition.operation != Operation::compare || condition.relation == Relation::less ||
        condition.relation == Relation::greater) {
        return approximate(condition, point) == 1;
    }
    const double excess =
        approximate(*condition.operands[0], point) - approximate(*condition.operands[1], point);
    return (condition.relation == Relation::less_equal || excess >= -face_tolerance) &&
           (condition.relation == Relation::greater_equal || excess <= face_tolerance);
}

// Calls `visit` after each way to move some of the variables from `first` to `last` by one step.
template <class Visit>
void for_each_move(const Coordinates& from, Coordinates& moved, std::size_t first, std::size_t last,
                   double step, const Visit& visit) {
    int count = 1;
    for (std::size_t variable = first; variable < last; ++variable) {
        count *= 3;
    }
    for (int code = 1; code < count; ++code) {
        moved = from;
        int rest = code;
        for (std::size_t variable = first; variable < last; ++variable, rest /= 3) {
            moved[variable] += step * (rest % 3 == 2 ? -1 : rest % 3);
        }
        visit();
    }
}

}  // namespace

Coordinates approximately(const Point& point) {
    Coordinates coordinates(point.size());
    std::ranges::transform(point, coordinates.begin(), &Rational::to_double);
    return coordinates;
}

Side Side::of(const Range& range) {
    const auto& [from, to] = range;
    const double low = from ? from->at.to_double() : (to ? to->at.to_double() : 0) - far_weight;
    const double high = to ? to->at.to_double() : low + 2 * far_weight;
    const Side inner{std::ceil(low * binary_grid + (from && from->open ? 0.5 : 0)) / binary_grid,
                     std::floor(high * binary_grid - (to && to->open ? 0.5 : 0)) / binary_grid};
    return inner.low <= inner.high ? inner : Side{low, low};
}

Domain::Domain(const Box& box) : sides_(box.size()) {
    std::ranges::transform(box, sides_.begin(), Side::of);
}

Domain::Domain(const Scheme& scheme, const Obligation& bound) : Domain(bound.box()) {
    const Accounts accounts = bound.accounts.value_or(Accounts());
    scheme_ = &scheme;
    lengths_ = accounts.kinds.size();
    has_z_ = accounts.z.has_value();
    // `room` stands for the model's conditions on the lengths and on z.
    for (const Expr& condition : bound.domain) {
        if (!names_variable_below(*condition, first_weight())) {
            conditions_.push_back(condition.get());
        }
    }
    for (const Expr& condition : bound.hypotheses) {
        conditions_.push_back(condition.get());
    }
}

Domain Domain::within(std::span<const Side> sides) const {
    Domain part = *this;
    for (std::size_t variable = 0; variable < std::min(sides.size(), sides_.size()); ++variable) {
        part.sides_[variable] = {std::max(sides_[variable].low, sides[variable].low),
                                 std::min(sides_[variable].high, sides[variable].high)};
    }
    return part;
}

Domain Domain::within(const Box& box) const { return within(Domain(box).sides_); }

bool Domain::has_lengths() const {
    for (std::size_t edge = 0; edge < lengths_; ++edge) {
        if (sides_[edge].low > sides_[edge].high ||
            (lengths_ == 3 &&
             sides_[edge].low > sides_[(edge + 1) % 3].high + sides_[(edge + 2) % 3].high)) {
            return false;
        }
    }
    return true;
}

Side Domain::room(std::size_t variable, const Coordinates& point) const {
    Side allowed = sides_[variable];
    if (has_z_ && variable == lengths_) {
        const auto [low, high] =
            triangle::z_range<double>(*scheme_, {point[0], point[1], point[2]});
        allowed = {low, high};
    } else if (lengths_ == 3 && variable < 3) {
        const auto known = [&](std::size_t other) {
            return other < variable ? Side{point[other], point[other]} : sides_[other];
        };
        const Side first = known((variable + 1) % 3);
        const Side second = known((variable + 2) % 3);
        allowed = {std::max(first.low - second.high, second.low - first.high),
                   first.high + second.high};
    }
    const auto [low, high] = sides_[variable];
    return {std::min(std::max(allowed.low, low), high),
            std::min(std::max(allowed.high, low), high)};
}

bool Domain::contains(const Coordinates& point) const {
    const auto lies_in = [](double value, double low, double high) {
        return low - face_tolerance <= value && value <= high + face_tolerance;
    };
    if (lengths_ == 3) {
        const auto [low, high] = triangle::third_length(point[0], point[1]);
        if (!lies_in(point[2], low, high)) {
            return false;
        }
    }
    if (has_z_) {
        const auto [low, high] = room(lengths_, point);
        if (!lies_in(point[lengths_], low, high)) {
            return false;
        }
    }
    return std::ranges::all_of(
        conditions_, [&](const Expression* condition) { return nearly_holds(*condition, point); });
}

double Domain::at_share(std::size_t variable, const Coordinates& point, double share) const {
    const auto [low, high] = room(variable, point);
    const double value = share == 0 ? low : share == 1 ? high : snapped(low + share * (high - low));
    return std::min(high, std::max(low, value));
}

double Domain::share_of(std::size_t variable, const Coordinates& point) const {
    const auto [low, high] = room(variable, point);
    return low < high ? std::clamp((point[variable] - low) / (high - low), 0.0, 1.0) : 0;
}

Coordinates Domain::at(const Coordinates& shares) const {
    Coordinates point(shares.size());
    for (std::size_t variable = 0; variable < point.size(); ++variable) {
        point[variable] = at_share(variable, point, shares[variable]);
    }
    return point;
}

Coordinates Domain::shares_of(const Coordinates& point) const {
    Coordinates shares(point.size());
    for (std::size_t variable = 0; variable < point.size(); ++variable) {
        shares[variable] = share_of(variable, point);
    }
    return shares;
}

std::vector<Coordinates> Domain::weight_choices() const {
    const bool middles = middle_weights_ || lengths_ == 1 || !conditions_.empty();
    std::vector<Coordinates> choices{Coordinates(sides_.size())};
    for (std::size_t variable = first_weight(); variable < sides_.size(); ++variable) {
        const auto [low, high] = sides_[variable];
        for (Coordinates& choice : std::exchange(choices, {})) {
            for (const double share : {1.0, 0.5, 0.0}) {
                if (share == 1 || (low < high && (share == 0 || middles))) {
                    choice[variable] = at_share(variable, choice, share);
                    choices.push_back(choice);
                }
            }
        }
    }
    return choices;
}

void Domain::extend_grid(Coordinates& point, std::size_t variable, std::span<const double> shares,
                         std::vector<Coordinates>& points) const {
    static constexpr std::array ends{0.0, 1.0};
    if (variable == first_weight()) {
        if (contains(point)) {
            points.push_back(point);
        }
        return;
    }
    double last = -HUGE_VAL;
    for (const double share : variable < lengths_ ? shares : ends) {
        if (const double value = at_share(variable, point, share); value > last + 1e-12) {
            point[variable] = last = value;
            extend_grid(point, variable + 1, shares, points);
        }
    }
}

std::vector<Coordinates> Domain::grid(const Coordinates& weights,
                                      std::span<const double> shares) const {
    std::vector<Coordinates> points;
    Coordinates point = weights;
    extend_grid(point, 0, shares, points);
    return points;
}

void Domain::confine(Coordinates& point, double share_of_z) const {
    const auto put = [&](std::size_t variable, double value) {
        point[variable] = std::min(std::max(value, sides_[variable].low), sides_[variable].high);
    };
    for (std::size_t variable = 0; variable < point.size(); ++variable) {
        put(variable, snapped(point[variable]));
    }
    for (std::size_t edge = 0; edge < 3 && lengths_ == 3; ++edge) {
        const auto [low, high] =
            triangle::third_length(point[(edge + 1) % 3], point[(edge + 2) % 3]);
        put(edge, std::min(std::max(point[edge], low), high));
    }
    if (has_z_) {
        point[lengths_] = at_share(lengths_, point, share_of_z);
    }
}

Coordinates Domain::shrunk(const Coordinates& point, const Coordinates& corner,
                           double share) const {
    Coordinates near = point;
    for (std::size_t edge = 0; edge < lengths_; ++edge) {
        near[edge] = corner[edge] + share * (point[edge] - corner[edge]);
    }
    confine(near, has_z_ ? share_of(lengths_, point) : 0);
    return near;
}

// A compass search. Its diagonals let it move along a triangle inequality, of lengths or weights.
Peak Domain::ascend(const Height& height, const Coordinates& start, double first,
                    double finest) const {
    Peak best;
    Coordinates from = start;
    Coordinates wanted = start;
    const auto visit = [&](double share_of_z) {
        confine(wanted, share_of_z);
        if (wanted != best.point && contains(wanted)) {
            if (const double value = height(wanted); value > best.height + 1e-14) {
                best.point = wanted;
                best.height = value;
            }
        }
    };
    visit(has_z_ ? share_of(lengths_, start) : 0);
    int moves_left = moves_per_step_size;
    for (double step = first; step >= finest && moves_left-- > 0 && !best.point.empty();) {
        from = best.point;
        const double share = has_z_ ? share_of(lengths_, from) : 0;
        for_each_move(from, wanted, 0, lengths_, step, [&] { visit(share); });
        for (int sign = -1; has_z_ && sign <= 1; sign += 2) {
            wanted = from;
            visit(std::clamp(share + sign * step / first, 0.0, 1.0));
        }
        // Weights have a scale of their own, however small the lengths' steps are.
        for_each_move(from, wanted, first_weight(), from.size(), step / first / 8,
                      [&] { visit(share); });
        if (best.point == from) {
            step /= 4;
            moves_left += moves_per_step_size;
        } else if (moves_left == 0 && step / 4 >= finest) {
            step /= 4;
            moves_left = moves_per_step_size;
        }
    }
    return best;
}

}  // namespace pivotcert::scan
