#include "prove/tightening.hpp"

#include <algorithm>

#include "prove/branch.hpp"

namespace pivotcert {
namespace {

// Cuts are powers of 2 within so many octaves of 1.
constexpr int cut_octaves = 64;

// An upper bound on the box, term by term. Nothing if some term has none that is plain to see.
std::optional<Rational> bound_from_above(const Polynomial& polynomial, const Box& box) {
    Rational sum;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        // The sizes of the factors, and whether their product can be negative.
        Rational least = 1;
        std::optional<Rational> greatest = 1;
        bool any_sign = false;
        for (std::size_t variable = 0; variable < monomial.span(); ++variable) {
            const int power = monomial.exponent(variable);
            const Range& range = box[variable];
            if (power == 0) {
                continue;
            }
            const bool is_positive = range.low && range.low->at >= 0;
            any_sign = any_sign || (!is_positive && power % 2 != 0);
            least *= is_positive ? pow(range.low->at, power) : 0;
            greatest = greatest && range.bounded()
                           ? std::optional(*greatest *
                                           pow(std::max(-range.low->at, range.high->at), power))
                           : std::nullopt;
        }
        if (coefficient < 0 && !any_sign) {
            sum += coefficient * least;
        } else if (greatest) {
            sum += abs(coefficient) * *greatest;
        } else {
            return std::nullopt;
        }
    }
    return sum;
}

// A size from which on the polynomial is negative, as the variable grows in that direction.
std::optional<Rational> negative_from(const Polynomial& polynomial, const Box& box,
                                      std::size_t variable, int direction) {
    std::vector<Rational> bounds;
    for (const Polynomial& part : polynomial.by_powers_of(variable)) {
        const auto bound =
            bound_from_above(direction < 0 && bounds.size() % 2 != 0 ? -part : part, box);
        if (!bound) {
            return std::nullopt;
        }
        bounds.push_back(*bound);
    }
    // Without a positive coefficient the cut is 0, where the search would cut anyway.
    if (bounds.size() < 2 || bounds.back() >= 0 || std::ranges::max(bounds) <= 0) {
        return std::nullopt;
    }
    const auto outweighs = [&](int octave) {
        Rational value = bounds.back();
        for (auto bound = bounds.rbegin() + 1; bound != bounds.rend(); ++bound) {
            value = value * pow(Rational(2), octave) + std::max(*bound, Rational());
        }
        return value < 0;
    };
    int octave = 0;
    for (; octave > -cut_octaves && outweighs(octave - 1); --octave) {
    }
    for (; octave < cut_octaves && !outweighs(octave); ++octave) {
    }
    return octave < cut_octaves ? std::optional(pow(Rational(2), octave)) : std::nullopt;
}

}  // namespace

std::optional<Cut> cut_from_conditions(const Cell& cell) {
    // The claim itself is left to the other methods. With atoms, it is one that has them.
    const std::size_t claim =
        cell.atoms.empty() ? main_constraint(cell).value_or(SIZE_MAX) : SIZE_MAX;
    for (std::size_t variable = 0; variable < cell.box.size(); ++variable) {
        const Range& range = cell.box[variable];
        for (const int direction : {1, -1}) {
            std::optional<Rational> least;
            const bool is_endless =
                cell.is_free(variable) && !(direction > 0 ? range.high : range.low);
            for (std::size_t index = 0; is_endless && index < cell.constraints.size(); ++index) {
                const Polynomial& side = cell.constraints[index].polynomial;
                if (const auto size = index == claim || cell.has_dependent_atom(side)
                                          ? std::nullopt
                                          : negative_from(side, cell.box, variable, direction)) {
                    least = std::min(*size, least.value_or(*size));
                }
            }
            const auto& other_end = direction > 0 ? range.low : range.high;
            if (least && (!other_end || other_end->at * direction < *least)) {
                return Cut{variable, *least * direction};
            }
        }
    }
    return std::nullopt;
}

}  // namespace pivotcert
