#include "prove/derivation.hpp"

#include <algorithm>

#include "prove/factors.hpp"

namespace pivotcert {
namespace {

using Why = DerivedCell::Purpose;

bool has_one_of(const Polynomial& polynomial, const std::vector<std::size_t>& variables) {
    return std::ranges::any_of(
        variables, [&](std::size_t variable) { return polynomial.degree(variable) > 0; });
}

class Segment {
public:
    Segment(Cell cell, const DeriveStep& step)
        : cell_(std::move(cell)), step_(step), claim_(cell_.constraints[step.constraint]) {
        for (const int sign : {1, -1}) {
            if (const auto& side = sign > 0 ? step.low : step.high) {
                const std::vector<Polynomial> parts = side->by_powers_of(step.variable);
                anchors_.push_back(
                    {*side, sign, parts.at(0) * Rational(-sign), parts.at(1) * Rational(sign)});
            }
        }
    }

    std::vector<DerivedCell> cells() && {
        const std::size_t variable = step_.variable;
        cell_.bound(Polynomial::variable(variable), cell_.box[variable]);
        for (const Anchor& anchor : anchors_) {
            add(Why::beyond, cell_, {-anchor.side, claim_.strict});
            guard(cell_, anchor.below);
            if (const auto& end = anchor.end_of(cell_.box[variable]); end && !anchor.is_number()) {
                add(Why::guard, cell_, {anchor.side.substitute(variable, end->at), !end->open});
            }
        }
        widen();
        std::ranges::for_each(step_.atoms, [&](std::size_t atom) { restore(atom); });
        guard(cell_, step_.over);
        guard(inside(), step_.under);
        for (const Anchor& anchor : anchors_) {
            add(Why::anchor, cell_, {claim_.polynomial, true});
            cells_.back().cell.replace({variable, anchor.above, anchor.below});
            cells_.back().cell.roles[variable] = VariableRole::replaced;
        }
        add(Why::inside, inside(), {step_.high ? -step_.slope : step_.slope, claim_.strict});
        return std::move(cells_);
    }

private:
    // The variable is above/below there.
    struct Anchor {
        Polynomial side;
        int sign;
        Polynomial above;
        Polynomial below;

        [[nodiscard]] bool is_number() const { return above.is_constant() && below.is_constant(); }
        [[nodiscard]] std::optional<End>& end_of(Range& range) const {
            return sign > 0 ? range.low : range.high;
        }
    };

    void add(Why purpose, Cell from, Constraint constraint) {
        from.constraints.push_back(std::move(constraint));
        cells_.push_back({purpose, std::move(from)});
    }

    void guard(const Cell& from, const Polynomial& polynomial) {
        if (!polynomial.is_constant() || polynomial.constant_term() <= 0) {
            add(Why::guard, from, {-polynomial});
        }
    }

    void widen() {
        std::vector<std::size_t> moving = step_.atoms;
        moving.push_back(step_.variable);
        // The checker keeps an atom that it retires as a variable. Here it is forgotten altogether.
        std::vector<std::size_t> lost = step_.atoms;
        for (std::size_t variable = cell_.first_atom(); variable < cell_.box.size(); ++variable) {
            const Atom& atom = cell_.atom(variable);
            const bool moves =
                has_one_of(atom.numerator, moving) || has_one_of(atom.denominator, moving);
            if (cell_.roles[variable] == VariableRole::dependent &&
                (moves || has_one_of(atom.numerator, lost) || has_one_of(atom.denominator, lost))) {
                lost.push_back(variable);
            } else if (cell_.roles[variable] == VariableRole::free_root && moves) {
                cell_.roles[variable] = VariableRole::free;
            }
        }
        for (const std::size_t atom : lost) {
            cell_.roles[atom] = VariableRole::replaced;
        }
        cell_.roles[step_.variable] = VariableRole::free;
        for (Constraint& constraint : cell_.constraints) {
            const Polynomial slope = constraint.polynomial.derivative(step_.variable);
            const bool stays = slope.is_zero() || (anchors_.size() == 1 && slope.is_constant() &&
                                                   slope.constant_term() * anchors_[0].sign < 0);
            if (!stays || has_one_of(constraint.polynomial, lost)) {
                constraint = {};
            }
        }
        first_side_ = cell_.constraints.size();
        for (const Anchor& anchor : anchors_) {
            cell_.constraints.push_back({anchor.side});
            if (anchor.is_number()) {
                anchor.end_of(cell_.box[step_.variable]) =
                    End{anchor.above.constant_term() / anchor.below.constant_term()};
            }
        }
    }

    [[nodiscard]] Cell inside() const {
        Cell result = cell_;
        for (std::size_t index = first_side_; const Anchor& anchor : anchors_) {
            result.constraints[index++].strict = true;
            if (anchor.is_number()) {
                anchor.end_of(result.box[step_.variable]).value().open = true;
            }
        }
        return result;
    }

    void restore(std::size_t variable) {
        const Atom& atom = cell_.atom(variable);
        guard(cell_, atom.denominator);
        if (atom.kind != Atom::Kind::exp) {
            guard(atom.kind == Atom::Kind::root ? inside() : cell_, atom.numerator);
        }
        cell_.roles[variable] = VariableRole::dependent;
        cell_.box[variable] =
            atom.kind == Atom::Kind::log ? Range{} : Range{End{0, atom.kind == Atom::Kind::exp}};
        cell_.bound(Polynomial::variable(variable), cell_.box[variable]);
        if (atom.kind == Atom::Kind::root) {
            cell_.bound(pow(Polynomial::variable(variable), atom.degree) * atom.denominator -
                            atom.numerator,
                        Range::closed(0, 0));
        }
    }

    Cell cell_;
    const DeriveStep& step_;
    Constraint claim_;
    std::vector<Anchor> anchors_;
    std::size_t first_side_ = 0;
    std::vector<DerivedCell> cells_;
};

// The chain rule, on quotients whose denominators are positive on the segment.
class ChainRule {
public:
    ChainRule(const Cell& cell, const DeriveStep& step)
        : slopes_{{step.variable, Polynomial(1)}}, known_{step.over} {
        for (const std::size_t variable : step.atoms) {
            const Atom& atom = cell.atom(variable);
            const Fraction own = Polynomial::variable(variable);
            Fraction slope = of(atom.numerator, atom.denominator);
            known_.push_back(atom.denominator);
            if (atom.kind != Atom::Kind::exp) {
                slope = (slope * atom.denominator).divided_by(atom.numerator, Sign::positive);
                known_.push_back(atom.numerator);
            }
            slopes_.emplace_back(
                variable, atom.kind == Atom::Kind::log
                              ? slope
                              : slope * own * Polynomial(Rational(1, std::max(atom.degree, 1))));
        }
        for (std::size_t variable = 0; variable < cell.box.size(); ++variable) {
            if (const auto& low = cell.box[variable].low; low && low->at >= 0) {
                known_.push_back(Polynomial::variable(variable));
            }
        }
    }

    // Replaces the quotient by its derivative.
    void apply(Polynomial& above, Polynomial& below) const {
        const Fraction result = of(above, below);
        above = result.numerator();
        below = result.denominator();
        for (const Polynomial& factor : known_) {
            while (!factor.is_constant() && !above.is_zero()) {
                auto smaller_below = exact_quotient(below, factor);
                auto smaller_above = smaller_below ? exact_quotient(above, factor) : std::nullopt;
                if (!smaller_above) {
                    break;
                }
                above = std::move(*smaller_above);
                below = std::move(*smaller_below);
            }
        }
    }

private:
    [[nodiscard]] Fraction of(const Polynomial& polynomial) const {
        Fraction sum;
        for (const auto& [variable, slope] : slopes_) {
            if (Polynomial partial = polynomial.derivative(variable); !partial.is_zero()) {
                sum = sum + slope * std::move(partial);
            }
        }
        return sum;
    }

    [[nodiscard]] Fraction of(const Polynomial& above, const Polynomial& below) const {
        const Fraction shrinking = of(below) * above;
        const Fraction sum = shrinking.numerator().is_zero()
                                 ? of(above)
                                 : of(above) - shrinking.divided_by(below, Sign::positive);
        return sum.divided_by(below, Sign::positive);
    }

    std::vector<std::pair<std::size_t, Fraction>> slopes_;
    // Factors that are worth trying to cancel.
    std::vector<Polynomial> known_;
};

}  // namespace

std::vector<DerivedCell> cells_after(Cell cell, const DeriveStep& step) {
    return Segment(std::move(cell), step).cells();
}

void differentiate(const Cell& cell, DeriveStep& step) {
    const ChainRule rule(cell, step);
    step.slope = cell.constraints[step.constraint].polynomial;
    step.under = step.over;
    rule.apply(step.slope, step.under);
    if (step.low && step.high) {
        rule.apply(step.slope, step.under);
    }
}

}  // namespace pivotcert
