#include "prove/atoms.hpp"

#include <algorithm>

#include "prove/form.hpp"

namespace pivotcert {
namespace {

// A root that becomes a variable is widened by about 2^-this; its exact cuts stay as constraints.
constexpr unsigned cut_bits = 24;
constexpr unsigned guard_bits = 16;

std::optional<Enclosure> argument_range(const Atom& atom, const Box& box) {
    const Range range = quotient_range(atom.numerator, atom.denominator, box);
    return range.bounded() ? std::optional(Enclosure{range.low->at, range.high->at}) : std::nullopt;
}

// Moves each end that is not already short to a simple rational, by a small share of the width.
Enclosure shortened(const Enclosure& value, unsigned bits) {
    const Rational size = std::min(abs(value.low), abs(value.high));
    const Rational slack =
        (size + (value.high - value.low)) * pow(Rational(2), -static_cast<int>(bits));
    const Enclosure wide = simplify_outward(value, slack);
    return {value.low.bits() <= bits ? value.low : wide.low,
            value.high.bits() <= bits ? value.high : wide.high};
}

std::optional<RootStep> bound_root(const Atom& atom, std::size_t variable, const Box& box,
                                   unsigned bits) {
    const auto radicand = argument_range(atom, box);
    if (!radicand) {
        return std::nullopt;
    }
    const Enclosure clipped{std::max(radicand->low, Rational()),
                            std::max(radicand->high, Rational())};
    const auto root = atom.enclose(clipped, bits + guard_bits);
    if (!root) {
        return std::nullopt;
    }
    const Enclosure wide = shortened(*root, bits);
    const Rational low = std::max(wide.low, Rational());
    const Rational low_power = pow(low, atom.degree);
    const Rational high_power = pow(wide.high, atom.degree);
    const Polynomial above_low = atom.numerator - atom.denominator * low_power;
    const Polynomial below_high = atom.denominator * high_power - atom.numerator;
    if (!atom.denominator.is_constant() &&
        !((low.is_zero() || holds_on_box({above_low}, box)) && holds_on_box({below_high}, box))) {
        return std::nullopt;
    }
    // An end that the radicand only approaches stays open, but a range may not be empty.
    const bool wide_enough = low < wide.high;
    return RootStep{variable,
                    {End{low, wide_enough && low_power == radicand->low &&
                                  holds_on_box({above_low, true}, box)},
                     End{wide.high, wide_enough && high_power == radicand->high &&
                                        holds_on_box({below_high, true}, box)}}};
}

std::optional<EncloseStep> enclose(const Atom& atom, std::size_t variable,
                                   const std::optional<Enclosure>& range, const Box& box,
                                   unsigned bits) {
    if (!range) {
        return std::nullopt;
    }
    const Enclosure argument = shortened(*range, bits);
    const auto value = atom.enclose(argument, bits + guard_bits);
    if (!value || std::max(value->low.bits(), value->high.bits()) > limits::number_bits.most / 8 ||
        !holds_on_box({atom.numerator - atom.denominator * argument.low}, box) ||
        !holds_on_box({atom.denominator * argument.high - atom.numerator}, box)) {
        return std::nullopt;
    }
    const Enclosure wide = shortened(*value, bits);
    return EncloseStep{variable, Range::closed(argument.low, argument.high),
                       Range::closed(wide.low, wide.high), 2 * (bits + guard_bits)};
}

// The slope of e^y near the middle of the box. The one rational tangent is preferred, since only
// it can be tight.
std::optional<Rational> middle_slope(const Atom& atom, const std::optional<Enclosure>& argument,
                                     const Range& range) {
    if (!argument) {
        return Rational(1);
    }
    Range slopes = range;
    switch (atom.kind) {
        case Atom::Kind::log:
            slopes = Range::closed(argument->low, argument->high);
            break;
        case Atom::Kind::exp:
            break;
        case Atom::Kind::root:
            return std::nullopt;
    }
    if (!slopes.bounded() || slopes.contains(1)) {
        return Rational(1);
    }
    const Rational slope = simplest_between(slopes.at(Rational(2, 5)), slopes.at(Rational(3, 5)));
    return slope > 0 ? std::optional(slope) : std::nullopt;
}

void add_tangents(std::size_t variable, const Rational& slope, unsigned bits, AtomBounds& bounds) {
    for (const bool mirror : {false, true}) {
        const Rational own = mirror ? 1 / slope : slope;
        if (const auto logarithm = enclose_log({own, own}, bits + guard_bits)) {
            const Rational offset = own * (1 - logarithm->high);
            bounds.tangents.push_back({variable, own, shortened({offset, offset}, bits).low, mirror,
                                       2 * (bits + guard_bits)});
        }
    }
}

void solve_equations(SolvedCell& solved) {
    Cell& cell = solved.cell;
    for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
        if (!cell.starts_equation(index) ||
            cell.has_dependent_atom(cell.constraints[index].polynomial)) {
            continue;
        }
        if (const auto variable = cell.linear_variable(cell.constraints[index].polynomial)) {
            const SolveStep step{index, *variable};
            cell.apply(step);
            solved.steps.emplace_back(step);
        }
    }
}

}  // namespace

Range quotient_range(const Polynomial& numerator, const Polynomial& denominator, const Box& box) {
    if (!bounded_on(numerator, box) || !bounded_on(denominator, box)) {
        return {};
    }
    Degrees degrees = numerator.degrees(box.size());
    std::ranges::transform(degrees, denominator.degrees(box.size()), degrees.begin(),
                           std::ranges::max);
    const Grid grid(std::move(degrees));
    const std::vector<Rational> above = bernstein(numerator, box, grid);
    if (denominator == Polynomial(1)) {
        const auto [least, greatest] = std::ranges::minmax(above);
        return Range::closed(least, greatest);
    }
    const std::vector<Rational> below = bernstein(denominator, box, grid);
    std::vector<Rational> quotients;
    bool has_low = true;
    bool has_high = true;
    for (std::size_t position = 0; position < above.size(); ++position) {
        if (below[position] < 0) {
            return {};
        }
        if (below[position] > 0) {
            quotients.push_back(above[position] / below[position]);
        } else {
            has_low = has_low && above[position] >= 0;
            has_high = has_high && above[position] <= 0;
        }
    }
    if (quotients.empty()) {
        return {};
    }
    const auto [least, greatest] = std::ranges::minmax(quotients);
    return {has_low ? std::optional(End{least}) : std::nullopt,
            has_high ? std::optional(End{greatest}) : std::nullopt};
}

SolvedCell::SolvedCell(Cell from, std::shared_ptr<const Cell> first)
    : original(std::move(first)), cell(std::move(from)) {
    solve_equations(*this);
    for (std::size_t variable = cell.first_atom(); variable < cell.box.size(); ++variable) {
        const Atom& atom = cell.atom(variable);
        if (cell.roles[variable] != VariableRole::dependent || atom.kind != Atom::Kind::root ||
            !atom.denominator.is_constant() || cell.has_dependent_atom(atom.numerator) ||
            !cell.linear_variable(atom.numerator)) {
            continue;
        }
        if (const auto step = bound_root(atom, variable, cell.box, cut_bits)) {
            cell.box[variable] = step->range;
            steps.emplace_back(*step);
        } else if (bounded_on(atom.numerator, cell.box)) {
            continue;
        }
        cell.roles[variable] = VariableRole::free_root;
        solve_equations(*this);
    }
    for (std::size_t variable = 0; variable < cell.box.size(); ++variable) {
        if (cell.roles[variable] != VariableRole::replaced) {
            (cell.is_free(variable) ? free : dependent).push_back(variable);
        }
    }
}

AtomBounds bound_atoms(const SolvedCell& solved, Box& box, unsigned bits) {
    AtomBounds bounds;
    for (const std::size_t variable : solved.dependent) {
        const Atom& atom = solved.cell.atom(variable);
        if (atom.kind == Atom::Kind::root) {
            if (const auto step = bound_root(atom, variable, box, bits)) {
                box[variable] = step->range;
                bounds.enclosures.emplace_back(*step);
            }
            continue;
        }
        const auto argument = argument_range(atom, box);
        if (const auto step = enclose(atom, variable, argument, box, bits)) {
            box[variable] = step->range;
            bounds.enclosures.emplace_back(*step);
        }
        const bool matters = std::ranges::any_of(solved.cell.constraints, [&](const auto& known) {
            return known.polynomial.degree(variable) > 0 &&
                   known.polynomial != Polynomial::variable(variable);
        });
        if (const auto slope = middle_slope(atom, argument, box[variable]);
            slope && matters && !(argument && argument->exact())) {
            add_tangents(variable, *slope, bits, bounds);
        }
    }
    return bounds;
}

}  // namespace pivotcert
