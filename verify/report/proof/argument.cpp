#include "report/proof/argument.hpp"

#include <algorithm>
#include <cassert>

#include "numeric/bernstein.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t most_coefficients = 600;
constexpr std::size_t most_listed = 24;
constexpr std::size_t most_listed_bits = 20;
// The sign of a slope is left to the reader, so it must be easy.
constexpr std::size_t most_slope_coefficients = 9;
// No move makes an argument much shorter than this.
constexpr std::size_t short_enough = 8;
constexpr std::size_t length_of_unlisted = 80;
constexpr int most_moves = 2;

// Nothing if a variable that occurs has an infinite range, or if there would be too many.
std::optional<Grid> grid_for(const Degrees& degrees, const Box& box, std::size_t most) {
    std::size_t size = 1;
    for (std::size_t variable = 0; variable < degrees.size(); ++variable) {
        size *= static_cast<std::size_t>(degrees[variable]) + 1;
        if (size > most || (degrees[variable] > 0 && !box[variable].bounded())) {
            return std::nullopt;
        }
    }
    return Grid(degrees);
}

bool all_pass(const std::vector<Rational>& values, bool strict) {
    return std::ranges::all_of(
        values, [&](const Rational& value) { return strict ? value > 0 : value >= 0; });
}

// The simplest t >= 0 that leaves no coefficient of own - t*other negative, if there is one.
std::optional<Rational> multiplier_for(const std::vector<Rational>& own,
                                       const std::vector<Rational>& other) {
    Rational low;
    std::optional<Rational> high;
    for (std::size_t index = 0; index < own.size(); ++index) {
        if (other[index] < 0) {
            low = std::max(low, own[index] / other[index]);
        } else if (other[index] > 0) {
            const Rational most = own[index] / other[index];
            high = std::min(high.value_or(most), most);
        }
    }
    if (high && *high < low) {
        return std::nullopt;
    }
    return simplest_between(low, high.value_or(low + 1));
}

std::optional<Coefficients> coefficients_with(const Polynomial& core, const Polynomial& condition,
                                              const Box& box, bool strict, int raised) {
    Degrees degrees = core.degrees(box.size());
    std::ranges::transform(
        degrees, condition.degrees(box.size()), degrees.begin(),
        [&](int one, int other) { return std::max(one, other) + (one > 1 ? raised : 0); });
    const std::optional<Grid> grid = grid_for(degrees, box, most_coefficients);
    if (!grid) {
        return std::nullopt;
    }
    Coefficients found{degrees, bernstein(core, box, *grid), condition};
    if (!condition.is_zero()) {
        const std::vector<Rational> other = bernstein(condition, box, *grid);
        found.times = multiplier_for(found.values, other).value_or(0);
        for (std::size_t index = 0; index < other.size(); ++index) {
            found.values[index] -= found.times * other[index];
        }
    }
    return all_pass(found.values, strict) ? std::optional(std::move(found)) : std::nullopt;
}

std::optional<Expansion> expansion_of(const Polynomial& core, const Box& box, bool strict) {
    Expansion found{core, Point(box.size())};
    for (std::size_t variable = 0; variable < box.size(); ++variable) {
        const std::optional<End>& low = box[variable].low;
        if (low) {
            found.from[variable] = low->at;
            found.in_distances =
                found.in_distances.substitute(variable, Polynomial::variable(variable) + low->at);
        } else if (core.degree(variable) > 0) {
            return std::nullopt;
        }
    }
    const bool holds = std::ranges::all_of(found.in_distances.terms(),
                                           [](const auto& term) { return term.coefficient > 0; });
    return holds && all_pass({found.in_distances.constant_term()}, strict)
               ? std::optional(std::move(found))
               : std::nullopt;
}

class Arguer {
public:
    Arguer(const Domain& domain, bool strict) : domain_(domain), strict_(strict) {
        std::erase_if(domain_.conditions,
                      [&](const Constraint& one) { return evidently_holds(one, domain_.box); });
    }

    [[nodiscard]] std::optional<Argument> argue(const Polynomial& polynomial, int moves) const {
        if (polynomial.is_constant()) {
            return all_pass({polynomial.constant_term()}, strict_)
                       ? std::optional(Argument{{polynomial.constant_term()}, EvidentFactors(), 1})
                       : std::nullopt;
        }
        const bool readable = is_short(polynomial);
        Argument base{{1, {{polynomial, 1}}}};
        if (readable && split(polynomial, base.value)) {
            base.length = base.value.factors.size();
            return base.value.scale > 0 ? std::optional(base) : std::nullopt;
        }
        const Polynomial& core = base.value.factors.back().first;
        std::optional<Argument> best;
        const auto consider = [&](auto reason, std::size_t length) {
            if (!best || length < best->length) {
                best = Argument{base.value, std::move(reason), length};
            }
        };
        if (std::optional<Coefficients> found = by_coefficients(core)) {
            // Values at corners are easier to check than other coefficients.
            const std::size_t each = std::ranges::max(found->degrees) > 1 ? 2 : 1;
            const std::size_t length =
                found->are_short() ? each * found->values.size() : length_of_unlisted;
            consider(*found, length + (found->times.is_zero() ? 0 : 4));
        } else if (std::optional<Expansion> expansion =
                       readable ? expansion_of(core, domain_.box, strict_) : std::nullopt) {
            consider(*expansion, 2 * expansion->in_distances.terms().size());
        }
        for (std::size_t variable = 0; variable < domain_.box.size() && moves > 0; ++variable) {
            if (best && (!readable || best->length <= short_enough)) {
                break;
            }
            if (std::optional<Move> move = by_move(core, variable, moves - 1)) {
                std::size_t length =
                    4 + (move->bounds.size() == 1 ? move->slope.terms().size() : 0);
                for (const Argument& there : move->there) {
                    length += there.length + there.value.expanded().terms().size();
                }
                consider(std::move(*move), length);
            }
        }
        return best;
    }

private:
    [[nodiscard]] bool is_evident(const Polynomial& factor) const {
        return evidently_holds({factor, strict_}, domain_.box) ||
               std::ranges::any_of(domain_.conditions, [&](const Constraint& condition) {
                   return (condition.strict || !strict_) &&
                          factor * content_of(condition.polynomial) == condition.polynomial;
               });
    }

    // Puts the evident factors first, and the product of the others last. True if there is no
    // other.
    bool split(const Polynomial& polynomial, Factored& result) const {
        std::vector<Polynomial> likely;
        for (const Constraint& condition : domain_.conditions) {
            likely.push_back(condition.polynomial);
        }
        const Factored all = factored(polynomial, likely);
        result = {all.scale};
        Polynomial core(1);
        for (const auto& [base, power] : all.factors) {
            if (is_evident(base) || (power % 2 == 0 && !strict_)) {
                result.factors.emplace_back(base, power);
            } else if (is_evident(-base)) {
                result.factors.emplace_back(-base, power);
                result.scale *= power % 2 == 0 ? 1 : -1;
            } else {
                core = core * pow(base, power);
            }
        }
        if (!core.is_constant()) {
            result.factors.emplace_back(result.scale < 0 ? -core : core, 1);
            result.scale = abs(result.scale);
        }
        assert(result.expanded() == polynomial);
        return core.is_constant();
    }

    [[nodiscard]] std::optional<Coefficients> by_coefficients(const Polynomial& core) const {
        std::vector<Polynomial> helpers{{}};
        for (const Constraint& condition : domain_.conditions) {
            if (is_short(condition.polynomial)) {
                helpers.push_back(condition.polynomial * (1 / content_of(condition.polynomial)));
            }
        }
        // In a higher degree the coefficients lie closer to the values.
        for (const int raised : {0, 1}) {
            for (const Polynomial& helper : helpers) {
                if (auto found = coefficients_with(core, helper, domain_.box, strict_, raised)) {
                    return found;
                }
            }
        }
        return std::nullopt;
    }

    // From the box, and from the conditions in which the variable has a constant coefficient.
    [[nodiscard]] std::vector<Polynomial> bounds_on(std::size_t variable, bool upper) const {
        std::vector<Polynomial> bounds;
        if (const std::optional<End>& end =
                upper ? domain_.box[variable].high : domain_.box[variable].low) {
            bounds.emplace_back(end->at);
        }
        for (const Constraint& condition : domain_.conditions) {
            const std::vector<Polynomial> parts = condition.polynomial.by_powers_of(variable);
            if (parts.size() == 2 && parts[1].is_constant() && (parts[1].leading() < 0) == upper) {
                bounds.push_back(parts[0] * (-1 / parts[1].leading()));
            }
        }
        return bounds;
    }

    // Adds to the move the bound on one side at which the rest is easiest. False if none will do.
    bool add_bound(Move& move, const Polynomial& core, bool upper, int moves) const {
        std::optional<std::pair<Polynomial, Argument>> best;
        for (const Polynomial& bound : bounds_on(move.variable, upper)) {
            Domain rest = domain_;
            std::erase_if(rest.conditions, [&](const Constraint& one) {
                return one.polynomial.degree(move.variable) > 0;
            });
            // The variable lies between its bounds, so these are in order.
            for (const Polynomial& opposite : bounds_on(move.variable, !upper)) {
                rest.conditions.push_back({upper ? bound - opposite : opposite - bound});
            }
            std::optional<Argument> there =
                Arguer(rest, strict_).argue(core.substitute(move.variable, bound), moves);
            if (there && (!best || there->length < best->second.length)) {
                best.emplace(bound, std::move(*there));
            }
        }
        if (best) {
            move.bounds.push_back(std::move(best->first));
            move.there.push_back(std::move(best->second));
        }
        return best.has_value();
    }

    [[nodiscard]] std::optional<Move> by_move(const Polynomial& core, std::size_t variable,
                                              int moves) const {
        if (core.degree(variable) != 1) {
            return std::nullopt;
        }
        Move move{variable, core.derivative(variable)};
        const auto not_negative = [&](const Polynomial& slope) {
            const auto grid =
                grid_for(slope.degrees(domain_.box.size()), domain_.box, most_slope_coefficients);
            return evidently_holds({slope}, domain_.box) ||
                   (grid && all_pass(bernstein(slope, domain_.box, *grid), false));
        };
        move.upward = not_negative(-move.slope);
        const bool found = move.upward || not_negative(move.slope)
                               ? add_bound(move, core, move.upward, moves)
                               : add_bound(move, core, false, 0) && add_bound(move, core, true, 0);
        return found ? std::optional(std::move(move)) : std::nullopt;
    }

    Domain domain_;
    bool strict_;
};

}  // namespace

bool Coefficients::are_short() const {
    if (values.size() > most_listed || times.bits() > most_listed_bits) {
        return false;
    }
    const Rational measure = common_measure(values);
    return measure.bits() <= most_listed_bits &&
           std::ranges::all_of(values, [&](const Rational& value) {
               return (value / measure).bits() <= most_listed_bits;
           });
}

bool evidently_holds(const Constraint& condition, const Box& box) {
    Rational least;
    bool reached = true;
    for (const auto& [monomial, coefficient] : condition.polynomial.terms()) {
        if (monomial.total_degree() == 0) {
            least += coefficient;
            continue;
        }
        const Range& range = box[monomial.span() - 1];
        const std::optional<End>& end = coefficient > 0 ? range.low : range.high;
        if (monomial.total_degree() > 1 || !end) {
            return false;
        }
        least += coefficient * end->at;
        reached = reached && !end->open;
    }
    return least > 0 || (least == 0 && !(condition.strict && reached));
}

std::optional<Argument> short_argument(const Polynomial& polynomial, const Domain& domain,
                                       bool strict) {
    if (std::ranges::any_of(domain.box, &Range::empty)) {
        return std::nullopt;
    }
    return Arguer(domain, strict).argue(polynomial, most_moves);
}

}  // namespace pivotcert::report
