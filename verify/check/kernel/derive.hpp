// The `derive` step: the mean value theorem. Let H = g/over for a constraint g, and let a solution
// move along the variable v to an anchor below it, above it, or both. If H is not positive at the
// anchors, then on the way it rose towards the solution, or with two anchors was concave somewhere.
// That needs H to be continuous on the segment and smooth inside, which is what the guards say.
// The step only lists goals, one of which has a solution if the first had.
#pragma once

#include "check/kernel/proof.hpp"
#include "check/kernel/slopes.hpp"

namespace pivotcert::check {

class Goal::Derivation {
public:
    Derivation(Goal goal, const Json& step)
        : step_(step),
          v_(step["derive"].index_below(goal.box_.size())),
          g_(goal.constraints_[step["constraint"].index_below(goal.constraints_.size())]),
          goal_(std::move(goal)) {
        step.allow_keys(
            {"derive", "constraint", "atoms", "low", "high", "over", "slope", "under", "branches"});
        for (const Json& index : step["atoms"].list()) {
            static_cast<void>(goal_.atom_at(index));
            REQUIRE(index.natural() != v_ && !contains(moving_, index.natural()),
                    "a variable is listed twice");
            moving_.push_back(index.natural());
        }
        for (const auto& [name, sign] : {std::pair("low", 1), {"high", -1}}) {
            if (step.has(name)) {
                const Polynomial side = goal_.polynomial(step[name]);
                REQUIRE(side.degrees()[v_] == 1 && !has_any(side, moving_),
                        "an anchor is not linear in the variable, or has a moving atom");
                anchors_.push_back({side, sign});
            }
        }
        REQUIRE(!anchors_.empty(), "the step has no anchor");
    }

    std::vector<Goal> branches() && {
        goal_.append_ends(Polynomial::variable(v_), *goal_.box_[v_]);
        for (const Anchor& anchor : anchors_) {
            place(anchor);
        }
        Slopes slopes(v_);
        const std::vector<Shared<Atom>> atoms = widen_to_segment();
        for (size_t i = 0; i < moving_.size(); ++i) {
            const Atom& atom = *atoms[moving_[i]];
            const auto later = std::span(moving_).subspan(i);
            REQUIRE(!has_any(atom.argument, later), "an atom is listed before one that it has");
            restore(moving_[i], atoms[moving_[i]]);
            slopes.add(moving_[i], atom);
        }
        const Polynomial over = goal_.polynomial(step_["over"]);
        const Polynomial slope = goal_.polynomial(step_["slope"]);
        const Polynomial under = goal_.polynomial(step_["under"]);
        Value derivative{*g_.g, {over}};
        for (size_t order = 0; order < anchors_.size(); ++order) {
            derivative = slopes.of(derivative);
        }
        REQUIRE(derivative.numerator * under == slope * derivative.denominator(),
                "that is not the derivative");
        guard(goal_, over);
        guard(inside(), under);
        for (const auto& [side, sign] : anchors_) {
            Goal& anchored = branch(goal_, *g_.g, true);
            anchored.substitute(v_, side.factor_of(v_, 0) * Rational(-sign),
                                side.factor_of(v_, 1) * Rational(sign));
        }
        branch(inside(), anchors_.back().sign > 0 ? slope : -slope, g_.strict);
        return std::move(branches_);
    }

private:
    // The anchor is where `side` is 0. It lies below the solution if `sign` is 1, and above if -1.
    struct Anchor {
        Polynomial side;
        int sign;
    };

    static bool has_any(const Polynomial& polynomial, std::span<const size_t> variables) {
        const Monomial degrees = polynomial.degrees();
        return std::ranges::any_of(variables, [&](size_t v) { return degrees[v] > 0; });
    }
    static bool has_any(const Value& value, std::span<const size_t> variables) {
        return has_any(value.numerator, variables) || has_any(value.denominator(), variables);
    }

    Goal& branch(const Goal& from, Polynomial g, bool strict) {
        branches_.emplace_back(from).append(std::move(g), strict);
        return branches_.back();
    }
    // After its branch, the polynomial is positive at every solution of that goal.
    void guard(const Goal& from, const Polynomial& polynomial) {
        if (!polynomial.is_constant() || polynomial.constant() <= 0) {
            branch(from, -polynomial, false);
        }
    }

    [[nodiscard]] bool is_fixed(const Anchor& anchor) const {
        return anchor.side.factor_of(v_, 0).is_constant() &&
               anchor.side.factor_of(v_, 1).is_constant();
    }
    static std::optional<End>& end_towards(const Anchor& anchor, Interval& range) {
        return anchor.sign > 0 ? range.low : range.high;
    }

    // After its branches, the anchor is on the stated side of the solution, and within v's range
    // unless it is a number. A solution on the anchor itself is left to the anchor's own branch,
    // which it solves only if g is strict.
    void place(const Anchor& anchor) {
        branch(goal_, -anchor.side, g_.strict);
        guard(goal_, anchor.side.factor_of(v_, 1) * Rational(anchor.sign));
        Interval range = *goal_.box_[v_];
        if (const std::optional<End>& end = end_towards(anchor, range); end && !is_fixed(anchor)) {
            branch(goal_, anchor.side.replace(v_, 1, end->at), !end->open);
        }
    }

    // Keeps only what holds on the whole segment, and retires every atom that v would change.
    // Gives the atoms as they were.
    std::vector<Shared<Atom>> widen_to_segment() {
        std::vector<size_t> all = moving_;
        all.push_back(v_);
        for (Constraint& constraint : goal_.constraints_) {
            const Polynomial slope = constraint.g->derivative(v_);
            const bool stays = slope.is_zero() || (anchors_.size() == 1 && slope.is_constant() &&
                                                   sgn(slope.constant()) != anchors_[0].sign);
            if (!stays || has_any(*constraint.g, moving_)) {
                constraint = {share(Polynomial())};
            }
        }
        std::vector<Shared<Atom>> before = goal_.atoms_;
        for (size_t u = 0; u < before.size(); ++u) {
            if (before[u] && (contains(all, u) || has_any(before[u]->argument, all))) {
                goal_.atoms_[u] = nullptr;
            }
        }
        Interval range = *goal_.box_[v_];
        first_side_ = goal_.constraints_.size();
        for (const Anchor& anchor : anchors_) {
            goal_.append(anchor.side);
            if (is_fixed(anchor)) {
                end_towards(anchor, range) = End{-anchor.side.constant() / anchor.side.leading()};
            }
        }
        REQUIRE(!range.low || !range.high || range.low->at < range.high->at,
                "the anchors leave no segment");
        goal_.box_[v_] = share(range);
        return before;
    }

    // The segment without the anchors.
    [[nodiscard]] Goal inside() const {
        Goal result = goal_;
        Interval range = *goal_.box_[v_];
        for (size_t i = 0; i < anchors_.size(); ++i) {
            result.constraints_[first_side_ + i].strict = true;
            if (is_fixed(anchors_[i])) {
                end_towards(anchors_[i], range).value().open = true;
            }
        }
        result.box_[v_] = share(range);
        return result;
    }

    // After its guards the atom has a value on the whole segment, and moves with v from here on.
    // A root need be positive only inside: at an anchor it is then continuous, which is enough.
    void restore(size_t u, const Shared<Atom>& atom) {
        const Polynomial& above = atom->argument.numerator;
        const Polynomial below = atom->argument.denominator();
        const Kind kind = atom->function.kind;
        guard(goal_, below);
        if (kind != Kind::exp) {
            guard(kind == Kind::root ? inside() : goal_, above);
        }
        goal_.atoms_[u] = atom;
        goal_.box_[u] =
            share(kind == Kind::log ? Interval{} : Interval{End{0, kind == Kind::exp}, {}});
        goal_.append_ends(Polynomial::variable(u), *goal_.box_[u]);
        if (kind == Kind::root) {
            goal_.append_ends(Polynomial::variable(u).power(atom->function.index) * below - above,
                              closed(0, 0));
        }
    }

    const Json& step_;
    size_t v_;
    Constraint g_;
    Goal goal_;                   // as given, and later the segment
    std::vector<size_t> moving_;  // the atoms that move with v
    std::vector<Anchor> anchors_;
    size_t first_side_ = 0;  // the first anchor's place among the constraints
    std::vector<Goal> branches_;
};

inline size_t Goal::derive(const Json& step) const {
    std::vector<Goal> goals = Derivation(*this, step).branches();
    const std::vector<Json>& proofs = step["branches"].list_of(goals.size());
    size_t leaves = 0;
    for (size_t i = 0; i < goals.size(); ++i) {
        leaves += within("branch " + std::to_string(i), [&] { return goals[i].follow(proofs[i]); });
    }
    return leaves;
}

}  // namespace pivotcert::check
