// The steps of a proof that a cell is empty. Each keeps this true: if the cell has a solution, then
// some open goal has a point in its box that meets its constraints, and at which each of its atoms
// has its real value. An atom that a step retires is an ordinary variable from then on.
#pragma once

#include <numeric>

#include "check/kernel/leaf.hpp"
#include "check/kernel/obligation.hpp"
#include "check/kernel/taylor.hpp"

namespace pivotcert::check {

// A cell, or what steps have made of it.
class Goal {
public:
    Goal(const Obligation& obligation, const Region& cell)
        : obligation_(obligation), own_(obligation.box.size()), atoms_(own_) {
        atoms_.insert(atoms_.end(), cell.atoms.begin(), cell.atoms.end());
        for (const Row& variable : cell.variables) {
            box_.push_back(variable.range);
        }
        for (const Row& row : cell.rows) {
            append_ends(*row.shape, *row.range);
        }
        for (size_t v = own_; v < box_.size(); ++v) {
            append_ends(Polynomial::variable(v), *box_[v]);
        }
    }

    // Follows a proof to its leaves, and counts them.
    size_t follow(const Json& proof) {
        const std::vector<Json>& steps = proof.list();
        REQUIRE(!steps.empty(), "the proof is empty");
        size_t leaves = 0;
        for (size_t i = 0; i < steps.size(); ++i) {
            spend(constraints_.size() + 1);
            leaves += within("step " + std::to_string(i),
                             [&] { return take(steps[i], i + 1 == steps.size()); });
        }
        return leaves;
    }

private:
    // g >= 0, or g > 0 if it is strict.
    struct Constraint {
        Shared<Polynomial> g;
        bool strict = false;
    };

    class Derivation;
    [[nodiscard]] size_t derive(const Json& step) const;  // in derive.hpp

    size_t take(const Json& step, bool is_last) {
        static const std::map<std::string_view, void (Goal::*)(const Json&)> rules{
            {"combine", &Goal::combine}, {"farkas", &Goal::farkas},   {"root", &Goal::root},
            {"enclose", &Goal::enclose}, {"tangent", &Goal::tangent}, {"solve", &Goal::solve},
            {"square", &Goal::square},   {"product", &Goal::product}, {"taylor", &Goal::taylor},
            {"equate", &Goal::equate},   {"compare", &Goal::compare}};
        REQUIRE(
            is_last == (step.has("split") || step.has("slide") || step.has("combine") ||
                        step.has("farkas") || step.has("derive")),
            "the last step, and only the last, must be split, slide, derive, combine or farkas");
        REQUIRE(!std::exchange(started_, true) || !step.has("farkas"),
                "farkas is not the proof's only step");
        if (step.has("split") || step.has("slide") || step.has("change")) {
            return step.has("split") ? split(step) : step.has("slide") ? slide(step) : change(step);
        }
        if (step.has("derive")) {
            return derive(step);
        }
        // Each rule rejects the keys of all others.
        const auto rule =
            std::ranges::find_if(rules, [&](const auto& r) { return step.has(r.first); });
        REQUIRE(rule != rules.end(), "unknown step");
        (this->*rule->second)(step);
        return is_last ? 1 : 0;
    }

    size_t split(const Json& step) {
        step.allow_keys({"split", "at", "below", "above"});
        const size_t v = step["split"].index_below(box_.size());
        const End cut{rational(step["at"])};
        const Shared<Interval> whole = box_[v];
        REQUIRE(
            (!whole->low || whole->low->at < cut.at) && (!whole->high || cut.at < whole->high->at),
            "the split is outside the box");
        Goal below = *this;
        below.box_[v] = share(Interval{whole->low, cut});
        box_[v] = share(Interval{cut, whole->high});
        const size_t leaves = within("below", [&] { return below.follow(step["below"]); });
        return leaves + within("above", [&] { return follow(step["above"]); });
    }

    // Moves v in a direction in which no kept constraint falls, until it meets a stop or an end.
    size_t slide(const Json& step) {
        step.allow_keys({"slide", "keep", "stops", "low", "high"});
        const size_t v = step["slide"].index_below(box_.size());
        REQUIRE(step.has("low") || step.has("high"), "the slide has no direction");
        const bool both = step.has("low") && step.has("high");
        REQUIRE(!both || step["keep"].list().size() <= 1, "a slide both ways keeps one constraint");
        std::vector<bool> listed(constraints_.size());
        const auto take_listed = [&](const Json& index) -> Constraint& {
            REQUIRE(!listed[index.index_below(listed.size())], "a constraint is listed twice");
            listed[index.natural()] = true;
            return constraints_[index.natural()];
        };
        for (const Json& kept : step["keep"].list()) {
            const Polynomial slope = take_listed(kept).g->derivative(v);
            REQUIRE(is_positive_on(box_,
                                   both               ? slope.derivative(v)
                                   : step.has("high") ? slope
                                                      : -slope,
                                   false),
                    "a kept constraint may fall as the variable slides");
        }
        for (const Json& stop : step["stops"].list()) {
            stop.allow_keys({"constraint", "proof"});
            take_listed(stop["constraint"]).strict = false;
        }
        for (size_t j = 0; j < constraints_.size(); ++j) {
            if (!listed[j] && constraints_[j].g->degrees()[v] > 0) {
                constraints_[j] = {share(Polynomial())};
            }
        }
        atoms_[v] = nullptr;
        for (Shared<Atom>& atom : atoms_) {
            atom = atom && degree_in(v, atom->argument) == 0 ? atom : nullptr;
        }
        size_t leaves = 0;
        for (const Json& stop : step["stops"].list()) {
            Goal stopped = *this;
            const Polynomial& h = *constraints_[stop["constraint"].natural()].g;
            stopped.append(h);
            stopped.append(-h);
            leaves += within("stop " + std::to_string(stop["constraint"].natural()),
                             [&] { return stopped.follow(stop["proof"]); });
        }
        for (const auto& [name, end] : {std::pair("low", box_[v]->low), {"high", box_[v]->high}}) {
            if (step.has(name)) {
                REQUIRE(end, "the variable slides to an infinite end");
                Goal ended = *this;
                ended.substitute(v, end.value().at, Rational(1));
                const Json& proof = step[name];
                leaves += within(name, [&] { return ended.follow(proof); });
            }
        }
        return leaves;
    }

    // Where p and q are not negative, t = p/(p + q) lies in [0, 1] and determines v.
    size_t change(const Json& step) {
        step.allow_keys({"change", "rising", "falling", "in", "below", "above", "cancel"});
        const size_t v = step["change"].index_below(box_.size());
        const Polynomial p = polynomial(step["rising"]);
        const Polynomial q = polynomial(step["falling"]);
        const Interval unit = range(step["in"]);
        REQUIRE(p.degrees()[v] <= 1 && q.degrees()[v] <= 1, "the change is not linear");
        REQUIRE(unit.low->at == 0 && unit.high->at == 1, "the new range is not from 0 to 1");
        append_ends(Polynomial::variable(v), *box_[v]);
        const auto outside = [&](const char* name, const Polynomial& side, const End& end) {
            Goal goal = *this;
            goal.append(-side, !end.open);
            return within(name, [&] { return goal.follow(step[name]); });
        };
        size_t leaves = outside("below", p, *unit.low);
        leaves += outside("above", q, *unit.high);
        const Polynomial t = Polynomial::variable(v);
        const Polynomial rest = Rational(1) - t;
        Polynomial above = t * q.factor_of(v, 0) - rest * p.factor_of(v, 0);
        Polynomial below = rest * p.factor_of(v, 1) - t * q.factor_of(v, 1);
        box_[v] = share(unit);
        if (!is_positive_on(box_, below, true)) {
            above = -above;
            below = -below;
            REQUIRE(is_positive_on(box_, below, true), "the change's denominator may be 0");
        }
        atoms_[v] = nullptr;
        substitute(v, above, below);
        if (step.has("cancel")) {
            cancel(step["cancel"].index_below(box_.size()));
        }
        return leaves;
    }

    // Divides the constraints by a variable that is positive at every solution.
    void cancel(size_t y) {
        const std::optional<End>& low = box_[y]->low;
        const auto excludes_zero = [&](const Constraint& constraint) {
            return constraint.strict && constraint.g->factor_of(y, 0).is_zero();
        };
        REQUIRE(low && low->at == 0, "the cancelled variable does not start at 0");
        REQUIRE(low.value().open || std::ranges::any_of(constraints_, excludes_zero),
                "the cancelled variable may be 0");
        for (Constraint& constraint : constraints_) {
            constraint.g = share(constraint.g->without_factor(y));
        }
        box_[y] = share(Interval{End{0, true}, box_[y]->high});
    }

    // Puts above/below for v in the constraints and the atoms' arguments. `below` is positive.
    void substitute(size_t v, const Polynomial& above, const Polynomial& below) {
        for (Constraint& constraint : constraints_) {
            if (const size_t degree = constraint.g->degrees()[v]; degree > 0) {
                constraint.g = share(constraint.g->at_quotient(v, above, below, degree));
            }
        }
        for (Shared<Atom>& atom : atoms_) {
            if (const size_t degree = atom ? degree_in(v, atom->argument) : 0; degree > 0) {
                const Value& a = atom->argument;
                atom = share(Atom{atom->function,
                                  {a.numerator.at_quotient(v, above, below, degree),
                                   {a.denominator().at_quotient(v, above, below, degree)}}});
            }
        }
    }
    static size_t degree_in(size_t v, const Value& value) {
        return std::max(value.numerator.degrees()[v], value.denominator().degrees()[v]);
    }

    [[nodiscard]] Combination combination_of(const Json& factors) const {
        Combination combination;
        LIMIT(factors.list().size() <= max_variables, "variables in a Taylor bound");
        for (const Json& factor : factors.list()) {
            const Rational power = rational(factor.list_of(2)[1]);
            REQUIRE(power.get_den() == 1, "the power of an atom is not an integer");
            LIMIT(abs(power) <= 16, "exponent in a Taylor bound");
            combination.multiply(exponential_at(factor.list()[0]), power);
        }
        return combination;
    }

    // Two pairs E = e^y agree in one half, so they agree in the other, which gives v its value.
    void equate(const Json& step) {
        step.allow_keys({"equate", "times", "with"});
        const size_t times = step["times"].index_below(17);
        const bool is_exp = atom_at(step["equate"]).function.kind == Kind::exp;
        REQUIRE(is_exp ? times == 1 : times > 0, "the atom cannot be solved for with that power");
        Combination own;
        own.multiply(exponential_at(step["equate"]), Rational(times));
        const Combination rest = combination_of(step["with"]);
        REQUIRE(is_exp ? own.c * rest.f == rest.c * own.f : own.a * rest.b == rest.a * own.b,
                "the arguments are not equal");
        const size_t v = step["equate"].natural();
        atoms_[v] = nullptr;
        substitute(v, is_exp ? rest.a : rest.c, is_exp ? rest.b : rest.f * Rational(times));
    }

    // For E = e^y, the numbers E - 1 and y have one sign. A constraint on one gives it of the
    // other.
    void compare(const Json& step) {
        step.allow_keys({"compare", "with"});
        const auto [g, strict] = constraints_[step["compare"].index_below(constraints_.size())];
        const Combination x = combination_of(step["with"]);
        const auto is_multiple_of = [known = g](const Polynomial& p) {
            return !p.is_zero() && *known == p * Rational(abs(known->leading() / p.leading())) &&
                   !known->is_zero();
        };
        const bool of_powers = is_multiple_of(x.a - x.b);
        REQUIRE(of_powers || is_multiple_of(x.c), "the constraint does not compare these atoms");
        append(of_powers ? x.c : x.a - x.b, strict);
    }

    void taylor(const Json& step) {
        step.allow_keys({"taylor", "of", "centre", "scale", "order", "remainder", "bits"});
        const Combination combination = combination_of(step["taylor"]);
        Series series{rational(step["centre"]), rational(step["scale"]), step["order"].natural()};
        if (step.has("remainder")) {
            series.remainder = rational(step["remainder"]);
        }
        REQUIRE(series.order > 0 && series.order % 2 == 0, "the order is not even and positive");
        LIMIT(series.order <= 40, "degree of a Taylor bound");
        REQUIRE(series.scale > 0, "the scale is not positive");
        const Rational log_scale =
            Increasing{Kind::log}.round(series.scale, precision(step["bits"].natural()),
                                        series.remainder ? MPFR_RNDD : MPFR_RNDU);
        REQUIRE(series.remainder ? series.centre <= log_scale : series.centre >= log_scale,
                "the centre is on the wrong side of the scale's logarithm");
        const std::string& function = step["of"].text();
        REQUIRE(function == "exp" || function == "log", "no series of " + quote(function));
        const auto [bound, reach] =
            (function == "exp" ? exp_bound : log_bound)(combination, series);
        REQUIRE(!series.remainder || *series.remainder >= 1, "the remainder is below 1");
        REQUIRE(!series.remainder || is_positive_on(box_, reach, false),
                "the remainder may be too small");
        append(bound);
    }

    void combine(const Json& step) {
        step.allow_keys({"combine", "degrees"});
        const auto [g, s] = sums(step["combine"], {"constraint", "over", "times"});
        const Monomial least = g.degrees();
        const Monomial degrees = step.has("degrees") ? monomial(step["degrees"]) : least;
        REQUIRE(std::ranges::equal(degrees, least, std::greater_equal()), "a degree is too low");
        const Leaf found = leaf_rule(g, s, degrees, box_);
        REQUIRE(found != Leaf::positive_coefficient, "a Bernstein coefficient is positive");
        REQUIRE(found != Leaf::equality_possible, "equality is not excluded at a test point");
    }

    void root(const Json& step) {
        step.allow_keys({"root", "in"});
        const Atom& atom = atom_at(step["root"]);
        REQUIRE(atom.function.kind == Kind::root, "the atom is of another kind");
        const auto [low, high] = range(step["in"]);
        const auto radicand_less = [&](const End& end) {
            return (atom.argument - Value{power(end.at, atom.function.index)}).numerator;
        };
        REQUIRE(low->at >= 0, "the range of a root starts below 0");
        REQUIRE(low == End{0} || is_positive_on(box_, radicand_less(*low), low->open),
                "the root may be below the range");
        REQUIRE(is_positive_on(box_, -radicand_less(*high), high->open),
                "the root may be above the range");
        box_[step["root"].natural()] = share(Interval{low, high});
    }

    void enclose(const Json& step) {
        step.allow_keys({"enclose", "argument", "in", "bits"});
        const Atom& atom = atom_at(step["enclose"]);
        REQUIRE(atom.function.kind != Kind::root, "the atom is of another kind");
        const auto [low, high] = range(step["argument"]);
        const Interval values = range(step["in"]);
        REQUIRE(!low->open && !high->open && !values.low->open && !values.high->open,
                "a range is not closed");
        REQUIRE(atom.function.kind == Kind::exp || low->at > 0, "the argument of log reaches 0");
        REQUIRE(is_positive_on(box_, (atom.argument - Value{low->at}).numerator, false),
                "the argument may be below its range");
        REQUIRE(is_positive_on(box_, (Value{high->at} - atom.argument).numerator, false),
                "the argument may be above its range");
        REQUIRE(
            values.includes(atom.function.enclose({low, high}, precision(step["bits"].natural()))),
            "the range does not enclose the function's values");
        box_[step["enclose"].natural()] = share(values);
    }

    void tangent(const Json& step) {
        step.allow_keys({"tangent", "slope", "offset", "mirror", "bits"});
        const auto [e, y] = exponential_at(step["tangent"]);
        const Rational s = rational(step["slope"]);
        const Rational c = rational(step["offset"]);
        REQUIRE(s > 0, "the slope is not positive");
        const Rational log_s =
            Increasing{Kind::log}.round(s, precision(step["bits"].natural()), MPFR_RNDU);
        REQUIRE(c <= s * (1 - log_s), "the line is not below the tangent");
        const Value sy = Value{s} * y;
        append((step["mirror"].boolean() ? Value{Rational(1)} - e * (Value{c} - sy)
                                         : e - sy - Value{c})
                   .numerator);
    }

    void solve(const Json& step) {
        step.allow_keys({"solve", "for"});
        const size_t j = step["solve"].index_below(constraints_.size());
        const size_t v = step["for"].index_below(box_.size());
        REQUIRE(!atoms_[v], "the variable is an atom");
        const Polynomial g = *constraints_[j].g;
        REQUIRE(j + 1 < constraints_.size() && *constraints_[j + 1].g == -g &&
                    !constraints_[j].strict && !constraints_[j + 1].strict,
                "the constraints are not an equation");
        const Polynomial rest = g.replace(v, 1, {});
        const Rational k = (g - rest).leading();
        REQUIRE(k != 0 && g - rest == Polynomial::variable(v) * k, "the equation is not linear");
        const Polynomial solution = rest * Rational(-1 / k);
        substitute(v, solution, Rational(1));
        append_ends(solution, *box_[v]);
    }

    void square(const Json& step) {
        step.allow_keys({"square"});
        append(polynomial(step["square"]).power(2));
    }

    void product(const Json& step) {
        step.allow_keys({"product", "with"});
        const Polynomial p = polynomial(step["with"]);
        REQUIRE(is_positive_on(box_, p, false), "the cofactor may be negative");
        append(p * *constraints_[step["product"].index_below(constraints_.size())].g);
    }

    void farkas(const Json& step) {
        step.allow_keys({"farkas"});
        const std::vector<Event>& events = obligation_.events;
        REQUIRE(!events.empty(), "the obligation is not about partitions");
        for (size_t v = 0; v < own_; ++v) {
            append_ends(Polynomial::variable(v), *box_[v]);
        }
        const auto [g, s] = sums(step["farkas"], {"constraint", "times"});
        // At a partition, G is a positive multiple of the sum over the events that occur.
        std::vector<std::pair<Event, Integer>> summands;
        for (const auto& [exponents, numerator] : g.terms()) {
            const int degree = std::accumulate(exponents.begin(), exponents.end(), 0);
            const size_t v = std::ranges::max_element(exponents) - exponents.begin();
            REQUIRE(degree <= 1, "the sum is not affine");
            REQUIRE(v < own_, "the sum has an atom");
            summands.emplace_back(degree == 0 ? Event{} : events.at(v), numerator.integer());
        }
        for (const std::vector<size_t>& blocks : partitions_of(events.at(0).size())) {
            Integer value;
            spend(summands.size());
            for (const auto& [event, numerator] : summands) {
                if (occurs(event, blocks)) {
                    value += numerator;
                }
            }
            REQUIRE(value <= 0, "the sum is positive at a partition");
            REQUIRE(value != 0 || !s.is_zero(), "equality is not excluded at a partition");
        }
    }

    // The last node joins a block of a partition of the others, or starts the next block.
    static std::vector<std::vector<size_t>> partitions_of(size_t nodes) {
        if (nodes == 1) {
            return {{0}};
        }
        std::vector<std::vector<size_t>> result;
        for (const std::vector<size_t>& blocks : partitions_of(nodes - 1)) {
            for (size_t block = 0; block <= std::ranges::max(blocks) + 1; ++block) {
                result.emplace_back(blocks).push_back(block);
            }
        }
        return result;
    }

    // G and S.
    [[nodiscard]] std::pair<Polynomial, Polynomial> sums(const Json& terms,
                                                         const Tokens& keys) const {
        Polynomial g;
        Polynomial s;
        for (const Json& term : terms.list()) {
            term.allow_keys(keys);
            const Constraint& constraint =
                constraints_[term["constraint"].index_below(constraints_.size())];
            const Polynomial times = term.has("over") ? multiplier(term) : weight(term["times"]);
            g = g.is_zero() ? times * *constraint.g : g + times * *constraint.g;
            s = constraint.strict ? s + times : s;
        }
        return {std::move(g), std::move(s)};
    }

    [[nodiscard]] Polynomial multiplier(const Json& term) const {
        const std::vector<Json>& over = term["over"].list();
        LIMIT(over.size() <= 12, "variables in a multiplier");
        std::vector<Polynomial> corners(size_t{1} << over.size());
        std::ranges::transform(term["times"].list_of(corners.size()), corners.begin(), weight);
        // Each pass interpolates along the variable of the lowest remaining bit.
        for (const Json& index : over) {
            const auto& [low, high] = *box_[index.index_below(box_.size())];
            REQUIRE(low && high && low->at < high->at, "a multiplier's variable needs two ends");
            const Polynomial rising = (Polynomial::variable(index.natural()) - low->at) *
                                      Rational(1 / (high->at - low->at));
            for (size_t i = 0; i < corners.size() / 2; ++i) {
                corners[i] = corners[2 * i] + (corners[2 * i + 1] - corners[2 * i]) * rising;
            }
            corners.resize(corners.size() / 2);
        }
        return corners[0];
    }

    void append(Polynomial g, bool strict = false) {
        constraints_.push_back({share(std::move(g)), strict});
    }
    void append_ends(const Polynomial& p, const Interval& ends) {
        if (ends.low) {
            append(p - ends.low->at, ends.low->open);
        }
        if (ends.high) {
            append(ends.high->at - p, ends.high->open);
        }
    }

    [[nodiscard]] const Atom& atom_at(const Json& index) const {
        REQUIRE(atoms_[index.index_below(box_.size())], "the variable is not an atom");
        return *atoms_[index.natural()];
    }
    [[nodiscard]] Exponential exponential_at(const Json& index) const {
        return exponential_of(atom_at(index), index.natural());
    }
    [[nodiscard]] Monomial monomial(const Json& exponents) const {
        Monomial result{};
        std::ranges::transform(exponents.list_of(box_.size()), result.begin(),
                               [](const Json& exponent) {
                                   LIMIT(exponent.natural() <= max_degree, "degree in a step");
                                   return static_cast<std::uint8_t>(exponent.natural());
                               });
        return result;
    }
    [[nodiscard]] Polynomial polynomial(const Json& terms) const {
        Polynomial p;
        for (const Json& term : terms.list()) {
            p = p + Polynomial(rational(term.list_of(2)[0]), monomial(term.list_of(2)[1]));
            LIMIT(p.terms().size() <= 5'000, "terms in a step");
        }
        return p;
    }
    static Rational rational(const Json& json) { return parse_rational(json.text()); }
    static Rational weight(const Json& json) {
        Rational value = rational(json);
        REQUIRE(value >= 0, "a multiplier is negative");
        return value;
    }
    static Interval range(const Json& json) {
        const std::string_view text = json.text();
        const size_t comma = text.find(',');
        REQUIRE(comma < text.size() && contains(Tokens{"[]", "[)", "(]", "()"},
                                                std::string{text.front(), text.back()}),
                quote(text) + " is not a range");
        const size_t second = text.find_first_not_of(' ', comma + 1);
        Interval result{
            End{parse_rational(text.substr(1, comma - 1)), text.front() == '('},
            End{parse_rational(text.substr(second, text.size() - 1 - second)), text.back() == ')'}};
        REQUIRE(!result.is_empty(), "the range " + quote(text) + " is empty");
        return result;
    }

    const Obligation& obligation_;
    size_t own_;                       // the number of the obligation's variables
    std::vector<Shared<Atom>> atoms_;  // one for each variable, null if it is no atom
    Box box_;
    std::vector<Constraint> constraints_;
    bool started_ = false;
};

}  // namespace pivotcert::check
