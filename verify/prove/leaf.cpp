// Splitting alone cannot prove a claim that is tight. The 16/7 bound is an equality at a point on a
// triangle inequality, along which the slack grows only quadratically, so no enclosure of the slack
// is positive there. A multiple of the side condition must be added, and its multiplier be exact.
//
// The tests run from cheap to costly. One constraint alone closes most boxes, and constant
// multipliers those across a side condition. Multi-affine multipliers close tight corners, a
// cofactor closes tight slanted faces, and squares close tight points inside the domain. The costly
// tests are skipped if the box has no tight point, or if the cheap ones close a tiny box at that
// point, since splitting will then do.
#include "prove/leaf.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "numeric/work.hpp"
#include "prove/factors.hpp"
#include "prove/form.hpp"
#include "prove/squares.hpp"
#include "prove/sum_of_squares.hpp"
#include "prove/witness.hpp"

namespace pivotcert {
namespace {

constexpr int most_guessed_squares = 8;
constexpr std::size_t most_compared_atoms = 4;
// A program for multi-affine multipliers with more entries costs as much as many splits.
constexpr double cheap_program = 50'000;
constexpr int zoom = 64;
constexpr unsigned splits_between_probes = 5;
// What the costly tests may spend on a box. It doubles every few splits.
constexpr std::size_t first_costly_work = 500'000;
constexpr unsigned splits_per_doubling = 4;
constexpr unsigned most_doublings = 6;
// Splitting the widest side now and then makes every side shrink.
constexpr unsigned widest_every = 8;
// Within these, one more Bernstein form costs less than preparing a cell for the search.
constexpr std::size_t most_plain_variables = 4;
constexpr int highest_plain_degree = 6;

// A claim such as exp(y) <= 2 bounds its atom, and so holds on the atom's range until an enclosure
// replaces that range. It must not be dropped before then.
bool is_needed_for_enclosure(const SolvedCell& solved, const Box& box, const Polynomial& bound) {
    if (bound.total_degree() != 1 || (bound - bound.constant_term()).terms().size() != 1) {
        return false;
    }
    const std::size_t atom = bound.terms().front().monomial.span() - 1;
    return solved.cell.is_exponential(atom) && box[atom] == solved.cell.box[atom] &&
           (solved.cell.atom(atom).kind == Atom::Kind::log || bound != Polynomial::variable(atom));
}

// Whether it is below 0 on the closed box, beyond any doubt from rounding.
bool is_linear_and_negative(const Polynomial& polynomial, const Box& box) {
    double greatest = 0;
    double size = 0;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        double term = coefficient.to_double();
        if (const int degree = monomial.total_degree(); degree > 0) {
            const Range& range = box[monomial.span() - 1];
            if (degree > 1 || !range.bounded() || !std::isnormal(term)) {
                return false;
            }
            const Rational& end = (term > 0 ? range.high : range.low)->at;
            if (!end.is_zero() && !std::isnormal(end.to_double())) {
                return false;
            }
            term *= end.to_double();
        }
        greatest += term;
        size += std::abs(term);
    }
    return greatest < -1e-12 * size - 1e-290;
}

}  // namespace

Examiner::Examiner(const Obligation* obligation, const SolvedCell& solved, Region& region)
    : obligation_(obligation), solved_(solved), region_(region), box_(region.box) {}

bool Examiner::cheap_tests() {
    AtomBounds bounds = bound_atoms(solved_, box_, region_.bits);
    enclosures_ = std::move(bounds.enclosures);
    window_ = finite_part(box_);
    if (one_constraint_fails()) {
        return true;
    }
    for (const TangentStep& tangent : bounds.tangents) {
        add({tangent}, solved_.cell.constraint_of(tangent));
    }
    if (combine(Multipliers::constant)) {
        return true;
    }
    candidates_ = near_solutions(solved_, window_, moments_.mean);
    return refutes(candidates_);
}

bool Examiner::yields_to_splitting(const Point& point) const {
    Box tiny = box_;
    for (const std::size_t variable : splittable()) {
        const Rational step = window_[variable].width() / zoom;
        const Rational low =
            point[variable] - (box_[variable].contains(point[variable] + step) ? 0 : step);
        tiny[variable] = intersect(box_[variable], Range::closed(low, low + step));
    }
    bound_atoms(solved_, tiny, region_.bits);
    std::vector<const Constraint*> open;
    for (const Constraint* const known : constraints_) {
        const BoxTest found = test_on_box(*known, tiny);
        if (found == BoxTest::open) {
            open.push_back(known);
        } else if (found != BoxTest::holds) {
            return true;
        }
    }
    return open.size() > 1 && find_multipliers(open, tiny, Multipliers::constant).leaf;
}

bool Examiner::splitting_is_cheaper() {
    if (region_.splits < region_.costly_from) {
        return true;
    }
    if (program_entries(constraints_, box_, Multipliers::multi_affine) <= cheap_program) {
        return false;
    }
    if (candidates_.empty()) {
        return true;
    }
    // A probe costs as much as a box, so the boxes above one another take turns among the points.
    if (!yields_to_splitting(candidates_[region_.splits % candidates_.size()])) {
        return false;
    }
    region_.costly_from = region_.splits + splits_between_probes;
    return true;
}

// Each exp lies above its tangent at the argument of another. That is tight wherever the two
// arguments meet, and its multiples of the side conditions have that other exp as their factor.
bool Examiner::with_mutual_tangents() {
    std::vector<std::size_t> atoms = solved_.dependent;
    std::erase_if(atoms, [&](std::size_t atom) {
        const Atom& known = solved_.cell.atom(atom);
        return known.kind != Atom::Kind::exp || known.numerator.is_constant() ||
               !known.denominator.is_constant() || !may_multiply(Polynomial::variable(atom));
    });
    if (atoms.size() < 2 || atoms.size() > most_compared_atoms) {
        return false;
    }
    const std::size_t before = constraints_.size();
    for (const std::size_t atom : atoms) {
        for (const std::size_t other : atoms) {
            if (other != atom) {
                const TaylorStep step{
                    .atoms = {{other, 1}, {atom, -1}}, .scale = 1, .bits = region_.bits};
                add({step}, solved_.cell.constraint_of(step));
            }
        }
        const Polynomial factor = Polynomial::variable(atom);
        for (const std::size_t index : region_.active) {
            const Polynomial& side = solved_.cell.constraints[index].polynomial;
            if (side.total_degree() == 1 && !solved_.cell.has_dependent_atom(side)) {
                add({ProductStep{index, factor, box_.size()}}, {factor * side});
            }
        }
    }
    return combine_or_forget(before);
}

bool Examiner::costly_tests() {
    if (region_.splits == 0 && with_mutual_tangents()) {
        return true;
    }
    if (splitting_is_cheaper()) {
        return false;
    }
    const unsigned doublings = std::min(region_.splits / splits_per_doubling, most_doublings);
    if (!within_work(first_costly_work << doublings, [this] { with_costly_multipliers(); })) {
        region_.costly_from = region_.splits + splits_between_probes;
    }
    return !result_.leaf.empty() ||
           (obligation_ != nullptr &&
            refutes(points_beside(solved_, window_, candidates_, moments_.mean)));
}

bool Examiner::with_costly_multipliers() {
    if (constraints_.size() > 1 && combine(Multipliers::multi_affine)) {
        return true;
    }
    const DualMoments without_squares = moments_;
    if ((!candidates_.empty() && with_cofactors()) || with_hints() || with_guessed_squares()) {
        return true;
    }
    moments_ = without_squares;
    return false;
}

Point Examiner::likeliest_point() const { return point_at(solved_, window_, moments_.mean); }

bool Examiner::refutes(const std::vector<Point>& candidates) {
    if (obligation_ != nullptr) {
        if (std::optional<Witness> witness = witness_among(*obligation_, solved_, candidates)) {
            result_.witness = std::move(witness);
        }
    }
    return result_.witness && !result_.witness->at_tie;
}

bool Examiner::one_constraint_fails() {
    std::vector<std::size_t> open;
    for (const std::size_t index : region_.active) {
        const Constraint& constraint = solved_.cell.constraints[index];
        const BoxTest found = test_on_box(constraint, box_);
        if (found != BoxTest::holds ||
            is_needed_for_enclosure(solved_, box_, constraint.polynomial)) {
            open.push_back(index);
            constraints_.push_back(&constraint);
            sources_.push_back({index});
        }
        if (found == BoxTest::fails || found == BoxTest::fails_barely) {
            close({{{constraints_.size() - 1, {}, {1}}}}, found == BoxTest::fails_barely);
            return true;
        }
    }
    region_.active = std::move(open);
    return false;
}

void Examiner::add(std::vector<Step> steps, Constraint constraint) {
    constraints_.push_back(&added_.emplace_back(std::move(constraint)));
    sources_.push_back({0, std::move(steps)});
}

void Examiner::add_square(const Polynomial& base) {
    add({SquareStep{base, box_.size()}}, {base * base});
}

bool Examiner::combine(Multipliers kind) {
    Attempt attempt = find_multipliers(constraints_, box_, kind);
    if (attempt.leaf) {
        close(std::move(*attempt.leaf), attempt.tight);
        return true;
    }
    if (!attempt.moments.mean.empty()) {
        moments_ = std::move(attempt.moments);
    }
    return false;
}

bool Examiner::combine_or_forget(std::size_t constraints_before) {
    const DualMoments before = moments_;
    if (constraints_.size() > constraints_before && combine(Multipliers::constant)) {
        return true;
    }
    moments_ = before;
    constraints_.resize(constraints_before);
    sources_.resize(constraints_before);
    return false;
}

const Constraint* Examiner::largest_constraint() const {
    return std::ranges::max(constraints_, {}, [](const Constraint* known) {
        return std::pair(known->polynomial.terms().size(), known->polynomial.total_degree());
    });
}

bool Examiner::may_multiply(const Polynomial& factor) const {
    return !factor.is_zero() && holds_on_box({factor}, box_);
}

bool Examiner::add_as_square_times_cofactor(const Polynomial& goal, const Polynomial& base) {
    const auto once = exact_quotient(goal, base);
    const auto twice = once ? exact_quotient(*once, base) : std::nullopt;
    if (!twice || !may_multiply(*twice)) {
        return false;
    }
    add({SquareStep{base, box_.size()}, ProductStep{0, *twice, box_.size()}}, {goal});
    return true;
}

bool Examiner::with_found_squares() {
    const std::size_t before = constraints_.size();
    if (before == 0) {
        return false;
    }
    const Polynomial goal = -largest_constraint()->polynomial;
    if (!region_.squares) {
        std::vector<Polynomial> bases = sum_of_squares(goal, box_.size());
        std::ranges::for_each(bases, [&](const Polynomial& base) { add_square(base); });
        if (combine_or_forget(before)) {
            return true;
        }
        const Polynomial base = repeated_factor(goal, box_.size());
        region_.squares =
            std::make_shared<const std::vector<Polynomial>>(base.is_constant() ? 0 : 1, base);
    }
    for (const Polynomial& base : *region_.squares) {
        add_as_square_times_cofactor(goal, base);
    }
    return combine_or_forget(before);
}

// The lines on which the largest constraint might vanish twice.
std::vector<Polynomial> Examiner::diagonals() const {
    std::vector<Polynomial> lines = solved_.cell.hints;
    const std::vector<std::size_t> variables = splittable();
    for (std::size_t first = 0; first < variables.size(); ++first) {
        for (std::size_t second = 0; second < first; ++second) {
            lines.push_back(Polynomial::variable(variables[first]) -
                            Polynomial::variable(variables[second]));
        }
    }
    for (const Constraint* const known : constraints_) {
        if (known->polynomial.total_degree() == 1) {
            lines.push_back(known->polynomial);
        }
    }
    std::erase_if(
        lines, [&](const Polynomial& line) { return test_on_box({line}, box_) != BoxTest::open; });
    return lines;
}

bool Examiner::with_cofactors() {
    const std::size_t before = constraints_.size();
    if (before == 0) {
        return false;
    }
    const Constraint* const largest = largest_constraint();
    const Polynomial goal = -largest->polynomial;
    for (const Polynomial& line : diagonals()) {
        if (add_as_square_times_cofactor(goal, line)) {
            break;
        }
    }
    for (std::size_t index = 0; index < region_.active.size(); ++index) {
        const auto division = constraints_[index] == largest
                                  ? std::nullopt
                                  : divide(goal, constraints_[index]->polynomial, box_.size());
        if (division && may_multiply(division->quotient)) {
            add({ProductStep{region_.active[index], division->quotient, box_.size()}},
                {goal - division->remainder});
        }
    }
    return combine_or_forget(before);
}

bool Examiner::with_hints() {
    const std::size_t before = constraints_.size();
    for (const Polynomial& hint : solved_.cell.hints) {
        const bool fits = std::any_of(
            constraints_.begin(), constraints_.begin() + static_cast<std::ptrdiff_t>(before),
            [&](const Constraint* known) {
                return known->polynomial.total_degree() >= 2 * hint.total_degree();
            });
        // Only the square of a polynomial that changes sign has negative coefficients.
        if (fits && test_on_box({hint}, box_) == BoxTest::open && bounded_on(hint, box_)) {
            add_square(hint);
        }
    }
    return constraints_.size() > before && combine(Multipliers::multi_affine);
}

bool Examiner::with_guessed_squares() {
    const std::vector<std::size_t> variables = splittable();
    const auto corner = std::ranges::find_if(
        candidates_, [&](const Point& point) { return is_corner(point, box_, variables); });
    if (corner == candidates_.end() || variables.size() < 2) {
        return false;
    }
    std::vector<Polynomial> tried;
    for (int round = 0; round < most_guessed_squares && !moments_.mean.empty(); ++round) {
        const auto base = helpful_square(moments_, box_, variables, *corner, round);
        if (!base || base->total_degree() == 0 || test_on_box({*base}, box_) != BoxTest::open ||
            std::ranges::count(tried, *base) > 0) {
            break;
        }
        add_square(tried.emplace_back(*base));
        if (combine(Multipliers::multi_affine)) {
            return true;
        }
    }
    return false;
}

void Examiner::close(CombineStep leaf, bool tight) {
    assert(sources_.size() == constraints_.size() && !leaf.terms.empty());
    // The leaf counts positions in `constraints_`. The checker counts the cell's constraints, and
    // then those that steps append, so only the steps that the leaf uses are written.
    result_.leaf = std::move(enclosures_);
    std::size_t next = solved_.cell.constraints.size();
    for (Term& term : leaf.terms) {
        Source& source = sources_[term.constraint];
        term.constraint = source.index;
        for (Step& step : source.steps) {
            if (auto* const product = std::get_if<ProductStep>(&step);
                product != nullptr && source.steps.size() > 1) {
                product->constraint = term.constraint;
            }
            term.constraint = next++;
            result_.leaf.push_back(std::move(step));
        }
    }
    result_.leaf.emplace_back(std::move(leaf));
    if (tight) {
        std::vector<Point> points = near_solutions(solved_, window_, moments_.mean);
        if (points.empty()) {
            points = near_crossings(solved_, window_);
        }
        for (Point& point : points) {
            if (auto original = original_point(solved_, std::move(point))) {
                result_.maybe_tight.push_back(std::move(*original));
            }
        }
    }
}

std::vector<std::size_t> Examiner::splittable() const {
    std::vector<std::size_t> variables = solved_.free;
    std::erase_if(variables, [&](std::size_t variable) {
        const auto occurs = [&](const Constraint* known) {
            return known->polynomial.degree(variable) > 0;
        };
        return window_[variable].is_point() || (std::ranges::none_of(constraints_, occurs) &&
                                                !solved_.cell.feeds_an_atom(variable));
    });
    return variables;
}

// A variable is worth splitting if the would-be solution lies inside its range, and the
// constraints bend along it.
std::optional<std::size_t> Examiner::choose_axis() const {
    const std::vector<std::size_t> variables = splittable();
    if (variables.empty()) {
        return std::nullopt;
    }
    const auto width = [&](std::size_t variable) {
        return (box_[variable].width() / solved_.cell.box[variable].width()).to_double();
    };
    const auto promise = [&](std::size_t variable) {
        const double share = moments_.mean[variable];
        const double bend = moments_.curvature[variable];
        return solved_.cell.feeds_an_atom(variable)
                   ? (share * (1 - share) + 0.01) * (bend + width(variable))
                   : share * (1 - share) * bend;
    };
    if (!moments_.mean.empty() && region_.splits % widest_every != widest_every - 1) {
        if (const std::size_t best = std::ranges::max(variables, {}, promise);
            promise(best) > 1e-14) {
            return best;
        }
    }
    return std::ranges::max(variables, {}, width);
}

std::optional<std::size_t> plainly_false(const Cell& cell) {
    for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
        if (is_linear_and_negative(cell.constraints[index].polynomial, cell.box)) {
            return index;
        }
    }
    // The last constraint is the claim's own. It closes most cells of a rounding in many pieces.
    if (!cell.constraints.empty() && cell.atoms.empty() &&
        cell.box.size() <= most_plain_variables &&
        cell.constraints.back().polynomial.total_degree() <= highest_plain_degree &&
        test_on_box(cell.constraints.back(), cell.box) == BoxTest::fails) {
        return cell.constraints.size() - 1;
    }
    return std::nullopt;
}

}  // namespace pivotcert
