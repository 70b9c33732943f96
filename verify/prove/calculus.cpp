#include "prove/calculus.hpp"

#include <algorithm>
#include <map>

#include "numeric/work.hpp"
#include "prove/derivation.hpp"
#include "prove/sampling.hpp"

namespace pivotcert {
namespace {

constexpr int longest_chain = 5;
constexpr std::size_t most_chains_extended = 16;
constexpr std::size_t most_anchors = 6;
constexpr std::size_t most_slope_terms = 400;
constexpr std::size_t work_for_planning = 2'000'000;

using Indices = std::vector<std::size_t>;

// The dependent atoms that the polynomial has, directly or in the argument of another, in order.
Indices atoms_under(const Cell& cell, const Polynomial& polynomial) {
    Indices atoms;
    for (std::size_t atom = cell.box.size(); atom-- > cell.first_atom();) {
        const auto feeds = [&](std::size_t later) { return cell.atom(later).depends_on(atom); };
        if (cell.roles[atom] == VariableRole::dependent &&
            (polynomial.degree(atom) > 0 || std::ranges::any_of(atoms, feeds))) {
            atoms.insert(atoms.begin(), atom);
        }
    }
    return atoms;
}

// Those of the atoms that change with the variable.
Indices moving_with(const Cell& cell, const Indices& atoms, std::size_t variable) {
    Indices moving;
    for (const std::size_t atom : atoms) {
        const auto feeds = [&](std::size_t earlier) { return cell.atom(atom).depends_on(earlier); };
        if (feeds(variable) || std::ranges::any_of(moving, feeds)) {
            moving.push_back(atom);
        }
    }
    return moving;
}

std::size_t varying_exponentials(const Cell& cell, const Polynomial& polynomial) {
    return static_cast<std::size_t>(std::ranges::count_if(
        atoms_under(cell, polynomial),
        [&](std::size_t atom) { return cell.is_exponential(atom) && cell.varies(atom); }));
}

// The constraint that is most likely the negated claim, if that has an exp or log that varies.
std::optional<std::size_t> claim_with_calculus(const Cell& cell) {
    std::optional<std::size_t> best;
    std::pair<std::size_t, std::size_t> best_size(1, 0);
    for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
        const Polynomial& polynomial = cell.constraints[index].polynomial;
        const bool is_natural_bound =
            polynomial.terms().size() == 1 && polynomial.total_degree() == 1 &&
            polynomial.leading() > 0 &&
            polynomial.terms().front().monomial.span() > cell.first_atom() &&
            cell.atom(polynomial.terms().front().monomial.span() - 1).kind != Atom::Kind::log;
        if (cell.starts_equation(index)) {
            ++index;
        } else if (const std::pair size(varying_exponentials(cell, polynomial),
                                        polynomial.terms().size());
                   !is_natural_bound && size >= best_size) {
            best = index;
            best_size = size;
        }
    }
    return best;
}

Cell with_free_exponentials(Cell cell) {
    for (std::size_t atom = cell.box.size(); atom-- > cell.first_atom();) {
        if (cell.is_exponential(atom) && cell.varies(atom)) {
            cell.roles[atom] = VariableRole::free_root;
        }
    }
    return cell;
}

// A guard is nearly always true for a plain reason, which the other constraints would only hide.
Cell reduced_to_its_reason(const Cell& guard) {
    Cell lone = guard;
    std::fill(lone.constraints.begin(), lone.constraints.end() - 1, Constraint{});
    const Indices needed = atoms_under(lone, lone.constraints.back().polynomial);
    for (std::size_t atom = lone.first_atom(); atom < lone.box.size(); ++atom) {
        if (lone.roles[atom] == VariableRole::dependent && std::ranges::count(needed, atom) == 0) {
            lone.roles[atom] = VariableRole::replaced;
        }
    }
    for (const Cell& simpler :
         {with_free_exponentials(std::move(lone)), with_free_exponentials(guard)}) {
        if (!seems_solvable(simpler)) {
            return simpler;
        }
    }
    return guard;
}

void add_if_new(std::vector<Polynomial>& list, const Polynomial& polynomial) {
    if (!polynomial.is_zero()) {
        const Polynomial monic = polynomial * (1 / abs(polynomial.leading()));
        if (std::ranges::count(list, monic) == 0) {
            list.push_back(monic);
        }
    }
}

// A guard mostly fails at an anchor and nowhere else, which scattered points would miss.
bool fails_at_an_anchor(const Cell& guard, const DeriveStep& step) {
    for (const auto& side : {step.low, step.high}) {
        const auto is_closed_side = [&](const Constraint& known) {
            return !known.strict && known.polynomial == side;
        };
        if (!side ||
            std::none_of(guard.constraints.begin(), guard.constraints.end() - 1, is_closed_side)) {
            continue;
        }
        const std::vector<Polynomial> parts = side->by_powers_of(step.variable);
        const Polynomial sign(side == step.low ? 1 : -1);
        Cell anchored = guard;
        anchored.replace({step.variable, -parts.at(0) * sign, parts.at(1) * sign});
        anchored.roles[step.variable] = VariableRole::replaced;
        if (seems_solvable(anchored)) {
            return true;
        }
    }
    return false;
}

// A step that seems valid, and the cell of its derivative.
struct Candidate {
    DeriveStep step;
    Cell inside;
};

// The steps along one variable.
class Proposer {
public:
    Proposer(const Cell& cell, std::size_t claim, std::size_t variable)
        : cell_(cell),
          claim_(cell.constraints[claim].polynomial),
          atoms_(atoms_under(cell, claim_)),
          step_{variable, claim, moving_with(cell, atoms_, variable)} {
        step_.variables = cell.box.size();
    }

    void propose(std::vector<Candidate>& found) {
        const auto is_degenerate = [&](std::size_t atom) {
            return cell_.atom(atom).numerator.is_zero() || cell_.atom(atom).denominator.is_zero();
        };
        if ((step_.atoms.empty() && claim_.degree(step_.variable) == 0) ||
            std::ranges::any_of(step_.atoms, is_degenerate)) {
            return;
        }
        const std::vector<Polynomial> sides = anchors();
        for (const Polynomial& divisor : divisors()) {
            step_.over = divisor;
            for (const bool convex : {false, true}) {
                step_.low = Polynomial();
                step_.high = convex ? step_.low : std::nullopt;
                differentiate(cell_, step_);
                if (step_.slope.terms().size() <= most_slope_terms) {
                    try_anchors(sides, convex, found);
                }
            }
        }
    }

private:
    // The polynomials whose zeros are special: where an atom is rational or equals another, side
    // conditions, and the bases of squares.
    [[nodiscard]] std::vector<Polynomial> landmarks() const {
        std::vector<Polynomial> marks;
        for (const std::size_t variable : step_.atoms) {
            const Atom& atom = cell_.atom(variable);
            marks.push_back(atom.kind == Atom::Kind::log ? atom.numerator - atom.denominator
                                                         : atom.numerator);
            for (const std::size_t other : atoms_) {
                if (const Atom& second = cell_.atom(other);
                    other != variable && second.kind == atom.kind) {
                    marks.push_back(atom.numerator * second.denominator -
                                    second.numerator * atom.denominator);
                }
            }
        }
        for (const Constraint& constraint : cell_.constraints) {
            marks.push_back(constraint.polynomial);
        }
        marks.insert(marks.end(), cell_.hints.begin(), cell_.hints.end());
        std::erase_if(marks, [&](const Polynomial& mark) {
            return mark.degree(step_.variable) == 0 ||
                   std::ranges::any_of(step_.atoms,
                                       [&](std::size_t atom) { return mark.degree(atom) > 0; });
        });
        return marks;
    }

    // Polynomials that rise with the variable, and are 0 where the claim may be tight.
    [[nodiscard]] std::vector<Polynomial> anchors() const {
        const std::size_t variable = step_.variable;
        const Polynomial own = Polynomial::variable(variable);
        const Range& range = cell_.box[variable];
        std::vector<Polynomial> sides;
        for (const auto& end : {range.low, range.high}) {
            if (end) {
                add_if_new(sides, own - end->at);
            }
        }
        std::vector<Polynomial> places{Polynomial(), Polynomial(1), Polynomial(-1)};
        std::erase_if(places, [&](const Polynomial& place) {
            return !range.contains(place.constant_term());
        });
        for (std::size_t other = 0; other < cell_.box.size(); ++other) {
            if (other != variable && cell_.is_free(other)) {
                places.push_back(Polynomial::variable(other));
            }
        }
        const std::vector<Polynomial> marks = landmarks();
        for (const Polynomial& mark : marks) {
            bool vanishes = false;
            for (const Polynomial& place : places) {
                if (mark.substitute(variable, place).is_zero()) {
                    add_if_new(sides, own - place);
                    vanishes = true;
                }
            }
            const Polynomial slope = mark.derivative(variable);
            const bool is_number =
                slope.is_constant() && mark.substitute(variable, Polynomial()).is_constant();
            if (!vanishes && mark.degree(variable) == 1 &&
                (!is_number || range.contains(-mark.constant_term() / slope.constant_term()))) {
                add_if_new(sides, is_positive(slope) ? mark : -mark);
            }
        }
        // As in Young's inequality, the variable may meet an atom that does not move.
        for (const std::size_t atom : atoms_) {
            if (std::ranges::count(step_.atoms, atom) == 0 && cell_.varies(atom)) {
                add_if_new(sides, own - Polynomial::variable(atom));
            }
        }
        sides.resize(std::min(sides.size(), most_anchors));
        return sides;
    }

    [[nodiscard]] bool is_positive(const Polynomial& polynomial) const {
        if (polynomial.is_constant()) {
            return polynomial.constant_term() > 0;
        }
        Cell test = cell_;
        test.constraints[step_.constraint] = {-polynomial, true};
        return !seems_solvable(test);
    }

    // Dividing by what multiplies a log, or the variable, lets the derivative remove it. Dividing
    // by an exp does the same for the terms that have it.
    [[nodiscard]] std::vector<Polynomial> divisors() const {
        std::vector<Polynomial> factors;
        for (const std::size_t atom : step_.atoms) {
            if (claim_.degree(atom) > 0) {
                factors.push_back(claim_.by_powers_of(atom).back());
            }
            if (cell_.atom(atom).kind != Atom::Kind::log) {
                factors.push_back(
                    pow(Polynomial::variable(atom), std::max(1, claim_.least_degree(atom))));
            }
        }
        if (claim_.degree(step_.variable) > 0) {
            factors.push_back(claim_.by_powers_of(step_.variable).back());
        }
        std::vector<Polynomial> result{Polynomial(1)};
        for (Polynomial factor : factors) {
            // A variable that stays fixed changes nothing, and may be 0.
            for (std::size_t fixed = 0; fixed < cell_.box.size(); ++fixed) {
                if (fixed != step_.variable && std::ranges::count(step_.atoms, fixed) == 0) {
                    factor = factor.without_factor(fixed);
                }
            }
            const bool moves = factor.degree(step_.variable) > 0 ||
                               std::ranges::any_of(step_.atoms, [&](std::size_t atom) {
                                   return factor.degree(atom) > 0;
                               });
            for (const Polynomial& signed_factor : {factor, -factor}) {
                if (moves && is_positive(signed_factor)) {
                    add_if_new(result, signed_factor);
                    break;
                }
            }
        }
        return result;
    }

    void try_anchors(const std::vector<Polynomial>& sides, bool convex,
                     std::vector<Candidate>& found) {
        for (const Polynomial& side : sides) {
            if (!convex) {
                try_step(side, std::nullopt, found);
                try_step(std::nullopt, -side, found);
            }
            for (const Polynomial& other : sides) {
                if (convex && &other != &side) {
                    try_step(side, -other, found);
                }
            }
        }
    }

    [[nodiscard]] bool leaves_a_segment() const {
        Range range = cell_.box[step_.variable];
        for (const auto& [side, end] :
             {std::pair(&step_.low, &range.low), {&step_.high, &range.high}}) {
            if (*side && (*side)->total_degree() == 1 &&
                (*side)->substitute(step_.variable, Polynomial()).is_constant()) {
                *end = End{-(*side)->constant_term() / (*side)->leading()};
            }
        }
        return !range.bounded() || range.low->at < range.high->at;
    }

    // Whether some point of the domain lies beyond the anchor, or before it.
    [[nodiscard]] bool reaches(const Polynomial& side) const { return !is_positive(-side); }

    void try_step(std::optional<Polynomial> low, std::optional<Polynomial> high,
                  std::vector<Candidate>& found) {
        step_.low = std::move(low);
        step_.high = std::move(high);
        const bool convex = step_.low && step_.high;
        const Polynomial side = step_.low ? *step_.low : step_.high.value();
        if (!leaves_a_segment() || !reaches(side) ||
            (convex && (reaches(-side) || reaches(-*step_.high)))) {
            return;
        }
        std::optional<Cell> inside = inside_if_valid(step_);
        if (inside && !convex && reaches(-side)) {
            // The anchor cuts the domain, so the claim must move the right way on both sides.
            DeriveStep mirrored = step_;
            std::swap(mirrored.low, mirrored.high);
            (mirrored.low ? mirrored.low : mirrored.high) = -side;
            inside = inside_if_valid(mirrored) ? std::move(inside) : std::nullopt;
        }
        if (inside) {
            found.push_back({step_, std::move(*inside)});
        }
    }

    [[nodiscard]] std::optional<Cell> inside_if_valid(const DeriveStep& step) const {
        std::vector<DerivedCell> cells = cells_after(cell_, step);
        spend(20 * cells.size() * cell_.constraints.size());
        const bool fails =
            std::any_of(cells.rbegin(), cells.rend(), [&](const DerivedCell& derived) {
                return derived.purpose != DerivedCell::Purpose::beyond &&
                       (seems_solvable(derived.cell) ||
                        (derived.purpose == DerivedCell::Purpose::guard &&
                         fails_at_an_anchor(derived.cell, step)));
            });
        return fails ? std::nullopt : std::optional(std::move(cells.back().cell));
    }

    const Cell& cell_;
    const Polynomial& claim_;
    Indices atoms_;
    DeriveStep step_;
};

std::vector<Candidate> candidates_for(const Cell& cell) {
    std::vector<Candidate> found;
    const std::optional<std::size_t> claim = claim_with_calculus(cell);
    for (std::size_t variable = 0; claim && variable < cell.box.size(); ++variable) {
        const Range& range = cell.box[variable];
        if (cell.is_free(variable) && !(range.bounded() && range.is_point())) {
            Proposer(cell, *claim, variable).propose(found);
        }
    }
    return found;
}

// Best first: the chain whose last cell has the fewest atoms, then the fewest terms.
class Planner {
public:
    void plan(const Cell& cell) {
        for (Candidate& candidate : candidates_for(cell)) {
            firsts_.push_back(std::move(candidate.step));
            add({firsts_.size() - 1, 1, std::move(candidate.inside)});
        }
        if (!open_.empty()) {
            simplest_ = open_.begin()->second.first;
        }
        for (std::size_t extended = 0;
             !finds_an_end() && !open_.empty() && extended < most_chains_extended; ++extended) {
            const Chain chain = std::move(open_.extract(open_.begin()).mapped());
            for (Candidate& next : chain.length < longest_chain ? candidates_for(chain.cell)
                                                                : std::vector<Candidate>()) {
                add({chain.first, chain.length + 1, std::move(next.inside)});
            }
        }
    }

    // A chain without an end may still leave a claim that a Taylor model can prove.
    [[nodiscard]] std::vector<DeriveStep> steps() const {
        std::vector<DeriveStep> chosen;
        for (const std::size_t first : ending_) {
            chosen.push_back(firsts_[first]);
        }
        if (simplest_ && chosen.empty()) {
            chosen.push_back(firsts_[*simplest_]);
        }
        return chosen;
    }

private:
    struct Chain {
        std::size_t first;
        int length;
        Cell cell;
        bool tested = false;
    };

    static std::size_t difficulty(const Cell& inside, int length) {
        const Polynomial& slope = inside.constraints.back().polynomial;
        return 30 * varying_exponentials(inside, slope) + slope.terms().size() +
               static_cast<std::size_t>(slope.total_degree() + 4 * length);
    }

    void add(Chain chain) {
        const std::size_t rank = difficulty(chain.cell, chain.length);
        open_.emplace(rank, std::move(chain));
    }

    bool finds_an_end() {
        for (auto& [rank, chain] : open_) {
            if (ending_.size() < 2 && !std::exchange(chain.tested, true) &&
                std::ranges::count(ending_, chain.first) == 0 &&
                (!calls_for_calculus(chain.cell) || without_calculus(chain.cell))) {
                ending_.push_back(chain.first);
            }
        }
        return !ending_.empty();
    }

    std::vector<DeriveStep> firsts_;
    std::multimap<std::size_t, Chain> open_;
    std::optional<std::size_t> simplest_;
    Indices ending_;
};

}  // namespace

bool calls_for_calculus(const Cell& cell) { return claim_with_calculus(cell).has_value(); }

std::optional<Cell> without_calculus(const Cell& cell) {
    Cell free = with_free_exponentials(cell);
    return seems_solvable(free) ? std::nullopt : std::optional(std::move(free));
}

std::vector<DeriveStep> choose_derivations(const Cell& cell) {
    Planner planner;
    try {
        within_work(work_for_planning, [&] { planner.plan(cell); });
    } catch (const InputError&) {
        // A derivative has passed a limit. The steps that were found before still stand.
    }
    return planner.steps();
}

OpenCells derive_cell(OpenCell open, DeriveStep step) {
    std::vector<DerivedCell> derived = cells_after(std::move(open.cell), step);
    step.branches.resize(derived.size());
    OpenCells cells;
    for (auto branch = step.branches.begin(); auto& [purpose, cell] : derived) {
        Proof& proof = *branch++;
        const Constraint last = cell.constraints.back();
        cell.constraints.pop_back();
        if (auto leaf = contradiction(cell, last)) {
            proof.steps.emplace_back(std::move(*leaf));
            continue;
        }
        cell.constraints.push_back(last);
        cells.push_back(
            {purpose == DerivedCell::Purpose::guard ? reduced_to_its_reason(cell) : std::move(cell),
             &proof});
    }
    open.proof->steps.emplace_back(std::move(step));
    return cells;
}

}  // namespace pivotcert
