#include "research/domain.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "language/approximate.hpp"

namespace pivotcert::research {
namespace {

// Points lie on a binary grid, so that sums of lengths are exact and faces can be followed.
constexpr double binary_grid = 0x1p44;
// Stands for an infinite end of a range of weights.
constexpr double far_weight = 0x1p25;
constexpr int most_moves = 150;

double snapped(double value) { return std::round(value * binary_grid) / binary_grid; }

// Every way to move some of the variables from `first` to `last` by one step.
void add_directions(std::vector<Coordinates>& directions, std::size_t size, std::size_t first,
                    std::size_t last) {
    const auto count = static_cast<int>(std::pow(3, last - first));
    for (int code = 1; code < count; ++code) {
        Coordinates& direction = directions.emplace_back(size);
        int rest = code;
        for (std::size_t variable = first; variable < last; ++variable, rest /= 3) {
            direction[variable] = rest % 3 == 2 ? -1 : rest % 3;
        }
    }
}

}  // namespace

Domain::Domain(const Scheme& scheme, const Obligation& bound, const Box& box)
    : bound_(&bound),
      lengths_(bound.accounts.value_or(Accounts()).kinds.size()),
      z_(bound.accounts.value_or(Accounts()).z),
      cluster_lp_(scheme.relaxation == model::RelaxationKind::cluster) {
    for (std::size_t variable = 0; variable < bound.variables.size(); ++variable) {
        const auto& [from, to] = box[variable];
        const double low = from ? from->at.to_double() : (to ? to->at.to_double() : 0) - far_weight;
        const double high = to ? to->at.to_double() : low + 2 * far_weight;
        const Side inner{
            std::ceil(low * binary_grid + (from && from->open ? 0.5 : 0)) / binary_grid,
            std::floor(high * binary_grid - (to && to->open ? 0.5 : 0)) / binary_grid};
        sides_.push_back(inner.low <= inner.high ? inner : Side{low, low});
    }
}

Domain::Side Domain::room(std::size_t variable, const Coordinates& point) const {
    Side allowed = sides_[variable];
    if (variable == z_) {
        const double longest = std::max({point[0], point[1], point[2]});
        const double sum = point[0] + point[1] + point[2];
        allowed = {cluster_lp_ ? 1 - (sum - longest) : 1 - sum / 2, 1 - longest};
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
    return {std::clamp(allowed.low, low, high), std::clamp(allowed.high, low, high)};
}

bool Domain::contains(const Coordinates& point) const {
    return std::ranges::all_of(bound_->given,
                               [&](const Expr& given) { return approximate(*given, point) == 1; });
}

Coordinates Domain::at(const Coordinates& shares) const {
    Coordinates point(shares.size());
    for (std::size_t variable = 0; variable < point.size(); ++variable) {
        const auto [low, high] = room(variable, point);
        point[variable] =
            std::min(high, std::max(low, snapped(low + shares[variable] * (high - low))));
    }
    return point;
}

Coordinates Domain::shares_of(const Coordinates& point) const {
    Coordinates shares;
    for (std::size_t variable = 0; variable < point.size(); ++variable) {
        const auto [low, high] = room(variable, point);
        shares.push_back(low < high ? std::clamp((point[variable] - low) / (high - low), 0., 1.)
                                    : 0);
    }
    return shares;
}

std::vector<Coordinates> Domain::grid(std::span<const double> shares) const {
    static constexpr double ends[] = {0, 1};
    std::vector<Coordinates> choices{{}};
    for (std::size_t variable = 0; variable < sides_.size(); ++variable) {
        std::vector<Coordinates> longer;
        for (const Coordinates& choice : choices) {
            for (const double share : variable < lengths_ ? shares : ends) {
                longer.emplace_back(choice).push_back(share);
            }
        }
        choices = std::move(longer);
    }
    std::set<Coordinates> points;
    for (const Coordinates& choice : choices) {
        points.insert(at(choice));
    }
    std::erase_if(points, [&](const Coordinates& point) { return !contains(point); });
    return {points.begin(), points.end()};
}

Coordinates Domain::confined(Coordinates point, double share_of_z) const {
    const auto confine = [&](std::size_t variable, double value) {
        point[variable] = std::clamp(snapped(value), sides_[variable].low, sides_[variable].high);
    };
    for (std::size_t variable = 0; variable < point.size(); ++variable) {
        confine(variable, point[variable]);
    }
    for (std::size_t edge = 0; edge < 3 && lengths_ == 3; ++edge) {
        const double first = point[(edge + 1) % 3];
        const double second = point[(edge + 2) % 3];
        confine(edge, std::min(std::max(point[edge], std::abs(first - second)), first + second));
    }
    if (z_) {
        const auto [low, high] = room(*z_, point);
        point[*z_] = std::min(high, std::max(low, snapped(low + share_of_z * (high - low))));
    }
    return point;
}

// A compass search. Its diagonals let it move along a triangle inequality, of lengths or weights.
Peak Domain::ascend(const Height& height, const Coordinates& start, double finest) const {
    std::vector<Coordinates> directions;
    const std::size_t first_weight = lengths_ + (z_ ? 1 : 0);
    add_directions(directions, start.size(), 0, lengths_);
    add_directions(directions, start.size(), lengths_, first_weight);
    add_directions(directions, start.size(), first_weight, start.size());
    const auto share_of_z = [&](const Coordinates& point) {
        return z_ ? shares_of(point)[*z_] : 0;
    };
    Peak best;
    const auto visit = [&](const Coordinates& wanted, double share) {
        Coordinates point = confined(wanted, share);
        if (point != best.point && contains(point)) {
            if (const double value = height(point); value > best.height + 1e-14) {
                best = {std::move(point), value};
            }
        }
    };
    visit(start, share_of_z(start));
    double step = 0x1p-4;
    for (int move = 0; move < most_moves && step >= finest && !best.point.empty(); ++move) {
        const Coordinates from = best.point;
        const double share = share_of_z(from);
        for (const Coordinates& direction : directions) {
            Coordinates wanted = from;
            for (std::size_t variable = 0; variable < wanted.size(); ++variable) {
                wanted[variable] += step * direction[variable];
            }
            visit(wanted, z_ ? share + 16 * step * direction[*z_] : 0);
        }
        step /= best.point == from ? 4 : 1;
    }
    return best;
}

Coordinates approximately(const Point& point) {
    Coordinates coordinates(point.size());
    std::ranges::transform(point, coordinates.begin(), &Rational::to_double);
    return coordinates;
}

}  // namespace pivotcert::research
