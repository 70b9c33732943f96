#include "prove/local_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>

#include "numeric/work.hpp"
#include "prove/witness.hpp"

namespace pivotcert {
namespace {

constexpr int most_descent_rounds = 16;
constexpr int sweeps_per_round = 40;
constexpr double first_margin = 0.02;
constexpr double longest_step = 0.5;
constexpr double difference_step = 1e-7;

using Doubles = std::vector<double>;

// A polynomial that is quick to evaluate.
class RoughPolynomial {
public:
    explicit RoughPolynomial(const Polynomial& polynomial) {
        for (const auto& [monomial, coefficient] : polynomial.terms()) {
            for (std::size_t variable = 0, end = monomial.span(); variable < end; ++variable) {
                factors_.insert(factors_.end(),
                                static_cast<std::size_t>(monomial.exponent(variable)), variable);
            }
            terms_.emplace_back(coefficient.to_double(), factors_.size());
        }
    }

    [[nodiscard]] double at(const Doubles& point) const {
        spend(1 + factors_.size() / 16);
        double sum = 0;
        std::size_t next = 0;
        for (auto [product, end] : terms_) {
            for (; next < end; ++next) {
                product *= point[factors_[next]];
            }
            sum += product;
        }
        return sum;
    }

private:
    // A coefficient, and where its factors end.
    std::vector<std::pair<double, std::size_t>> terms_;
    std::vector<std::size_t> factors_;
};

// The tangent plane of a constraint, scaled so that `distance` is the distance from it.
struct TangentPlane {
    double distance = 0;
    Doubles normal;
    bool wants_margin = true;
};

class Descent {
public:
    explicit Descent(const Cell& cell) : cell_(cell), window_(finite_part(cell.box)) {
        for (const Atom& atom : cell.atoms) {
            arguments_.emplace_back(atom.numerator, atom.denominator);
        }
        for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
            const Polynomial& polynomial = cell.constraints[index].polynomial;
            const bool equation =
                cell.starts_equation(index) || (index > 0 && cell.starts_equation(index - 1));
            // An equation with an atom is mostly the one that defines a root, and holds already.
            if (!equation || !cell.has_dependent_atom(polynomial)) {
                constraints_.emplace_back(polynomial, !equation);
            }
        }
        for (std::size_t variable = 0; variable < cell.first_atom(); ++variable) {
            const Range& range = cell.box[variable];
            constexpr double far = std::numeric_limits<double>::max();
            low_.push_back(range.low ? range.low->at.to_double() : -far);
            high_.push_back(range.high ? range.high->at.to_double() : far);
            width_.push_back(window_[variable].width().to_double());
        }
    }

    [[nodiscard]] Doubles scattered_point(std::minstd_rand& random) const {
        Doubles point;
        for (const double width : width_) {
            point.push_back(window_[point.size()].low->at.to_double() +
                            width * static_cast<double>(random() % 1024) / 1023);
        }
        return point;
    }

    [[nodiscard]] std::optional<Witness> from(const Obligation& obligation, Doubles point) const {
        double margin = first_margin;
        for (int round = 0; round < most_descent_rounds; ++round, margin /= 3) {
            keep_inside(point, margin);
            const std::optional<std::vector<TangentPlane>> planes = planes_at(point);
            if (!planes) {
                break;
            }
            if (std::ranges::all_of(*planes, [&](const TangentPlane& plane) {
                    return plane.wants_margin ? plane.distance > margin / 4
                                              : plane.distance > -1e-9;
                })) {
                return rounded(obligation, point, margin / 16);
            }
            const Doubles step = shortest_step(*planes, point, margin);
            const double length =
                std::sqrt(std::inner_product(step.begin(), step.end(), step.begin(), 0.0));
            for (std::size_t variable = 0; variable < point.size(); ++variable) {
                point[variable] += step[variable] * width_[variable] * longest_step /
                                   std::max(length, longest_step);
            }
        }
        return std::nullopt;
    }

private:
    void keep_inside(Doubles& point, double margin) const {
        for (std::size_t variable = 0; variable < point.size(); ++variable) {
            const Range& range = cell_.box[variable];
            const double inset = margin * width_[variable];
            point[variable] = std::max(point[variable],
                                       low_[variable] + (range.low && range.low->open ? inset : 0));
            point[variable] = std::min(
                point[variable], high_[variable] - (range.high && range.high->open ? inset : 0));
        }
    }

    [[nodiscard]] Doubles values_at(Doubles point) const {
        point.resize(cell_.box.size());
        for (std::size_t atom = 0; atom < arguments_.size(); ++atom) {
            const auto& [above, below] = arguments_[atom];
            point[cell_.first_atom() + atom] =
                cell_.atoms[atom].approximate(above.at(point) / below.at(point));
        }
        Doubles values;
        for (const auto& constraint : constraints_) {
            values.push_back(constraint.first.at(point));
        }
        return values;
    }

    // Lengths are in widths of the box. Nothing if a number overflows or is undefined.
    [[nodiscard]] std::optional<std::vector<TangentPlane>> planes_at(const Doubles& point) const {
        const Doubles values = values_at(point);
        std::vector<TangentPlane> planes(values.size());
        for (std::size_t variable = 0; variable < point.size(); ++variable) {
            const double step = high_[variable] - point[variable] < 1e-3 * width_[variable]
                                    ? -difference_step
                                    : difference_step;
            Doubles beside = point;
            beside[variable] += step * width_[variable];
            const Doubles moved = values_at(std::move(beside));
            for (std::size_t index = 0; index < values.size(); ++index) {
                planes[index].normal.push_back((moved[index] - values[index]) / step);
            }
        }
        for (std::size_t index = 0; index < values.size(); ++index) {
            Doubles& normal = planes[index].normal;
            const double length = std::max(
                std::sqrt(std::inner_product(normal.begin(), normal.end(), normal.begin(), 0.0)),
                1e-150);
            if (!std::isfinite(length) || !std::isfinite(values[index] / length)) {
                return std::nullopt;
            }
            std::ranges::for_each(normal, [&](double& entry) { entry /= length; });
            planes[index].distance = values[index] / length;
            planes[index].wants_margin = constraints_[index].second;
        }
        return planes;
    }

    // Hildreth's method: each half-space in turn pushes the step as far as it must, or eases off.
    [[nodiscard]] Doubles shortest_step(std::vector<TangentPlane> planes, const Doubles& point,
                                        double margin) const {
        for (std::size_t variable = 0; variable < point.size(); ++variable) {
            for (const double sign : {1.0, -1.0}) {
                const double room =
                    sign > 0 ? point[variable] - low_[variable] : high_[variable] - point[variable];
                planes.push_back({std::min(room / std::max(width_[variable], 1e-300), 1e6),
                                  Doubles(point.size()), false});
                planes.back().normal[variable] = sign;
            }
        }
        Doubles step(point.size());
        Doubles pushes(planes.size());
        for (int sweep = 0; sweep < sweeps_per_round; ++sweep) {
            for (std::size_t index = 0; index < planes.size(); ++index) {
                const auto& [distance, normal, wants_margin] = planes[index];
                const double missing =
                    (wants_margin ? margin : 0) -
                    std::inner_product(step.begin(), step.end(), normal.begin(), distance);
                const double push = std::max(missing, -pushes[index]);
                pushes[index] += push;
                for (std::size_t variable = 0; push != 0 && variable < step.size(); ++variable) {
                    step[variable] += push * normal[variable];
                }
            }
        }
        spend(sweeps_per_round * planes.size() / 4);
        return step;
    }

    [[nodiscard]] std::optional<Witness> rounded(const Obligation& obligation, const Doubles& point,
                                                 double tolerance) const {
        Point exact;
        for (const double coordinate : point) {
            if (!std::isfinite(coordinate)) {
                return std::nullopt;
            }
            exact.push_back(
                simplest_near(Rational::from_double(coordinate),
                              window_[exact.size()].width() * Rational::from_double(tolerance)));
        }
        Witness witness{moved_into(cell_, std::move(exact))};
        if (judge(obligation, witness) == Truth::fails && !witness.at_tie) {
            return witness;
        }
        return std::nullopt;
    }

    const Cell& cell_;
    Box window_;
    std::vector<std::pair<RoughPolynomial, RoughPolynomial>> arguments_;
    // Each with whether it wants a margin.
    std::vector<std::pair<RoughPolynomial, bool>> constraints_;
    Doubles low_;
    Doubles high_;
    Doubles width_;
};

}  // namespace

std::optional<Witness> search_locally(const Obligation& obligation, const Cell& cell,
                                      const std::optional<Point>& start, int scattered) {
    const Descent descent(cell);
    std::optional<Witness> witness;
    if (start) {
        witness = descent.from(obligation, to_doubles(*start));
    }
    std::minstd_rand random;
    for (int trial = 0; !witness && trial < scattered; ++trial) {
        witness = descent.from(obligation, descent.scattered_point(random));
    }
    return witness;
}

}  // namespace pivotcert
