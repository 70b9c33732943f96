#include "prove/taylor.hpp"

#include <algorithm>
#include <stdexcept>

#include "prove/atoms.hpp"
#include "prove/factors.hpp"
#include "prove/form.hpp"

namespace pivotcert {
namespace {

using Powers = std::vector<std::pair<std::size_t, int>>;

constexpr unsigned spare_bits = 16;
constexpr int widest_log_ratio = 3;
constexpr int widest_exp_range = 2;
constexpr std::size_t longest_scale = 2000;

// The argument of a product of atoms, for the series of the first, and where that series is exact.
struct Argument {
    Polynomial above;
    Polynomial below;
    Rational exact_at;
};

Argument argument_of(const Cell& cell, const Powers& atoms) {
    Exponential product = cell.exponential_of(atoms);
    switch (cell.atom(atoms.front().first).kind) {
        case Atom::Kind::exp:
            return {std::move(product.y_above), std::move(product.y_below), 0};
        case Atom::Kind::log:
            return {std::move(product.e_above), std::move(product.e_below), 1};
        case Atom::Kind::root:
            break;
    }
    throw std::logic_error("a root has no series");
}

Expansion expansion_of(const Cell& cell, Powers atoms, const Argument& argument) {
    Range range = quotient_range(argument.above, argument.below, cell.box);
    const bool exact = range.contains(argument.exact_at);
    const bool is_log = cell.atom(atoms.front().first).kind == Atom::Kind::log;
    const bool singular = !range.bounded() || (is_log && range.low->at <= 0);
    const bool promising = singular || (is_log ? range.high->at <= widest_log_ratio * range.low->at
                                               : range.width() <= widest_exp_range);
    return {std::move(atoms), std::move(range), exact, singular, promising};
}

// Two atoms that vary are expanded together if one is a power of the other, or if their
// singularities cancel, as in log(1 - x^2) - log(1 - x).
std::optional<Expansion> with_related_atom(const Cell& cell, std::size_t atom) {
    for (std::size_t other = cell.first_atom(); other < atom; ++other) {
        if (!cell.is_exponential(other) || cell.atom(other).kind != cell.atom(atom).kind ||
            !cell.varies(other)) {
            continue;
        }
        for (const auto& [own, theirs] : {std::pair(1, -1), {1, 1}, {1, -2}, {1, 2}, {1, -3}}) {
            const Powers atoms{{atom, own}, {other, theirs}};
            const Argument argument = argument_of(cell, atoms);
            const auto quotient = exact_quotient(argument.above, argument.below);
            if (!quotient) {
                continue;
            }
            Expansion both =
                expansion_of(cell, atoms, {*quotient, Polynomial(1), argument.exact_at});
            if (quotient->is_constant() || (cell.atom(atom).kind == Atom::Kind::log &&
                                            !both.singular && !cell.box[atom].bounded())) {
                return both;
            }
        }
    }
    return std::nullopt;
}

Expansion choose_expansion(const Cell& cell, std::size_t atom) {
    if (auto related = with_related_atom(cell, atom)) {
        return std::move(*related);
    }
    Expansion alone = expansion_of(cell, {{atom, 1}}, argument_of(cell, {{atom, 1}}));
    for (const int power : {-1, 1}) {
        for (std::size_t other = cell.first_atom(); other < cell.box.size(); ++other) {
            if (alone.exact || !cell.is_exponential(other) || cell.varies(other)) {
                continue;
            }
            const Powers atoms{{atom, 1}, {other, power}};
            if (Expansion both = expansion_of(cell, atoms, argument_of(cell, atoms)); both.exact) {
                return both;
            }
        }
    }
    return alone;
}

// The steps that bound an atom from below and from above, where there are any.
struct TaylorBounds {
    std::optional<TaylorStep> lower;
    std::optional<TaylorStep> upper;
};

class BoundMaker {
public:
    BoundMaker(const Expansion& expansion, int order, unsigned bits)
        : expansion_(expansion), range_(expansion.argument), order_(order), bits_(bits) {}

    [[nodiscard]] TaylorBounds of_exp() const {
        const Rational centre = expansion_.exact ? 0 : middle();
        TaylorBounds bounds;
        if (range_.low) {
            bounds.lower = exp_step(expansion_.atoms, centre, std::nullopt);
        }
        if (range_.bounded() && range_.high->at - centre <= Rational(3, 4)) {
            bounds.upper =
                exp_step(expansion_.atoms, centre,
                         at_least(1 / (1 - std::max(range_.high->at - centre, Rational()))));
        } else if (range_.high) {
            // Far from the centre, a lower bound on the reciprocal is the better one.
            bounds.upper = exp_step(reciprocal(), -range_.high->at, std::nullopt);
        }
        return bounds;
    }

    [[nodiscard]] TaylorBounds of_log() const {
        const bool has_low = range_.low && range_.low->at > 0;
        const Rational scale = expansion_.exact                     ? 1
                               : has_low                            ? middle()
                               : range_.high && range_.high->at > 0 ? range_.high->at
                                                                    : 1;
        if (has_low && range_.high && range_.high->at <= widest_log_ratio * range_.low->at) {
            return {log_step(expansion_.atoms, scale, order_, at_least(scale / range_.low->at)),
                    log_step(expansion_.atoms, scale, order_, std::nullopt)};
        }
        // The series diverges on such a range, but tangents to it and to its mirror image hold.
        return {log_step(reciprocal(), 1 / scale, 2, std::nullopt),
                log_step(expansion_.atoms, scale, 2, std::nullopt)};
    }

private:
    [[nodiscard]] Rational middle() const {
        if (range_.bounded()) {
            return simplest_between(range_.at(Rational(2, 5)), range_.at(Rational(3, 5)));
        }
        return range_.low ? range_.low->at : range_.high ? range_.high->at : 0;
    }

    static Rational at_least(const Rational& value) {
        return value <= 1 ? 1 : simplest_between(value, value * Rational(5, 4));
    }

    [[nodiscard]] Powers reciprocal() const {
        Powers atoms = expansion_.atoms;
        for (auto& atom : atoms) {
            atom.second = -atom.second;
        }
        return atoms;
    }

    // A short number just beyond one end, unless the value is exact.
    [[nodiscard]] Rational beyond(const Enclosure& value, const Rational& size, bool above) const {
        const Rational step = size * pow(Rational(2), -static_cast<int>(bits_));
        return value.exact() ? value.low
               : above       ? simplest_between(value.high + step, value.high + 2 * step)
                             : simplest_between(value.low - 2 * step, value.low - step);
    }

    [[nodiscard]] std::optional<TaylorStep> exp_step(
        Powers atoms, const Rational& centre, const std::optional<Rational>& remainder) const {
        const auto value = enclose_exp({centre, centre}, bits_ + spare_bits);
        if (!value || value->low <= 0 || value->low.bits() > longest_scale + bits_) {
            return std::nullopt;
        }
        return TaylorStep{std::move(atoms),
                          Atom::Kind::exp,
                          centre,
                          beyond(*value, value->low, remainder.has_value()),
                          order_,
                          remainder,
                          2 * (bits_ + spare_bits)};
    }

    [[nodiscard]] std::optional<TaylorStep> log_step(
        Powers atoms, const Rational& scale, int order,
        const std::optional<Rational>& remainder) const {
        const auto value = enclose_log({scale, scale}, bits_ + spare_bits);
        if (!value) {
            return std::nullopt;
        }
        return TaylorStep{
            std::move(atoms), Atom::Kind::log,         beyond(*value, 1, !remainder), scale, order,
            remainder,        2 * (bits_ + spare_bits)};
    }

    const Expansion& expansion_;
    const Range& range_;
    int order_;
    unsigned bits_;
};

// The condition under which the checker accepts the step's remainder.
bool remainder_suffices(const Cell& cell, const TaylorStep& step) {
    if (!step.remainder) {
        return true;
    }
    const auto [above, below, exact_at] = argument_of(cell, step.atoms);
    const Polynomial reach = step.function == Atom::Kind::exp
                                 ? (below * (1 + step.centre) - above) * *step.remainder - below
                                 : above * *step.remainder - below * step.scale;
    return signs_on_box(reach, cell.box).never_negative;
}

bool replace_atom(OpenCell& open, std::size_t atom, const TaylorBounds& bounds, OpenCells& others) {
    Cell& cell = open.cell;
    const std::size_t before = cell.constraints.size();
    // Without a Taylor bound, an exp still lies between 0 and infinity.
    ChangeStep change{atom,
                      Polynomial::variable(atom),
                      Polynomial(1),
                      {End{0, !bounds.lower}, End{1, !bounds.upper}}};
    for (const auto* const step : {&bounds.lower, &bounds.upper}) {
        if (*step) {
            if (!remainder_suffices(cell, **step)) {
                return false;
            }
            cell.constraints.push_back(cell.constraint_of(**step));
            open.proof->steps.emplace_back(**step);
            (step == &bounds.lower ? change.rising : change.falling) =
                cell.constraints.back().polynomial;
        }
    }
    const Polynomial share = Polynomial::variable(atom);
    Box box = cell.box;
    box[atom] = change.range;
    if (change.rising.degree(atom) > 1 || change.falling.degree(atom) > 1 ||
        !holds_on_box({(Polynomial(1) - share) * change.rising.derivative(atom) -
                           share * change.falling.derivative(atom),
                       true},
                      box)) {
        return false;
    }
    std::ranges::move(change_variable(open, std::move(change), std::nullopt, before),
                      std::back_inserter(others));
    return true;
}

}  // namespace

std::vector<Expansion> choose_expansions(const Cell& cell) {
    std::vector<Expansion> expansions;
    for (std::size_t atom = cell.box.size(); atom-- > cell.first_atom();) {
        const bool matters = cell.feeds_an_atom(atom) ||
                             std::ranges::any_of(cell.constraints,
                                                 [&](const Constraint& known) {
                                                     return known.polynomial.degree(atom) > 0;
                                                 }) ||
                             std::ranges::any_of(expansions, [&](const Expansion& later) {
                                 return later.atoms.back().first == atom;
                             });
        if (cell.is_exponential(atom) && matters && cell.varies(atom)) {
            expansions.push_back(choose_expansion(cell, atom));
        }
    }
    return expansions;
}

std::optional<OpenCells> taylor_model(OpenCell open, std::vector<Expansion> expansions, int order,
                                      unsigned bits) {
    OpenCells cells;
    // Outer atoms go first, which keeps the degrees low. But one whose argument has an unbounded
    // atom waits until that is a polynomial, as only then is the argument's range known.
    while (!expansions.empty()) {
        std::vector<std::size_t> waiting;
        for (const Expansion& expansion : expansions) {
            const std::size_t atom = expansion.atoms.front().first;
            if (std::ranges::any_of(expansions, [&](const Expansion& inner) {
                    const std::size_t other = inner.atoms.front().first;
                    return other < atom && !open.cell.box[other].bounded() &&
                           open.cell.atom(atom).depends_on(other);
                })) {
                waiting.push_back(atom);
                continue;
            }
            const BoundMaker maker(expansion, order, bits);
            const bool is_exp = open.cell.atom(atom).kind == Atom::Kind::exp;
            const TaylorBounds bounds = is_exp ? maker.of_exp() : maker.of_log();
            if ((!is_exp && !bounds.lower) || !replace_atom(open, atom, bounds, cells)) {
                return std::nullopt;
            }
        }
        expansions.clear();
        for (const std::size_t atom : waiting) {
            expansions.push_back(choose_expansion(open.cell, atom));
        }
    }
    cells.push_back(std::move(open));
    return cells;
}

}  // namespace pivotcert
