#include "prove/cell.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "prove/form.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t most_hints = 8;

Exponential exponential_of_atom(const Atom& atom, std::size_t variable) {
    const Polynomial value = Polynomial::variable(variable);
    switch (atom.kind) {
        case Atom::Kind::exp:
            return {value, Polynomial(1), atom.numerator, atom.denominator};
        case Atom::Kind::log:
            return {atom.numerator, atom.denominator, value};
        case Atom::Kind::root:
            break;
    }
    throw std::logic_error("a root is no exponential");
}

// The step's Taylor polynomial at above/below, times below^order.
template <class Coefficient>
Polynomial taylor_sum(const TaylorStep& step, const Polynomial& above, const Polynomial& below,
                      const Coefficient& coefficient) {
    Polynomial sum;
    for (int power = 0; power <= step.order; ++power) {
        const Rational times = power < step.order ? 1 : step.remainder.value_or(0);
        sum = sum + Polynomial(coefficient(power) * times, Monomial().with(0, power));
    }
    return sum.at_quotient(0, above, below, step.order);
}

Rational exp_coefficient(int power) { return power == 0 ? 1 : exp_coefficient(power - 1) / power; }
Rational log_coefficient(int power) {
    return power == 0 ? 0 : Rational(power % 2 == 0 ? -1 : 1, power);
}

}  // namespace

std::vector<double> to_doubles(const std::vector<Rational>& exact) {
    std::vector<double> values(exact.size());
    std::ranges::transform(exact, values.begin(), &Rational::to_double);
    return values;
}

Cell::Cell(const Path& path) : box(path.box), roles(path.first_atom(), VariableRole::free) {
    roles.resize(box.size(), VariableRole::dependent);
    constraints.reserve(path.rows.size() + path.atoms.size());
    for (const auto& [form, range] : path.rows) {
        bound(*form, range);
    }
    for (std::size_t variable = path.first_atom(); const auto& known : path.atoms) {
        atoms.push_back(*known);
        bound(Polynomial::variable(variable), box[variable]);
        ++variable;
    }
    for (const Value& base : path.squared) {
        if (hints.size() < most_hints && std::ranges::count(hints, base->numerator()) == 0) {
            hints.push_back(base->numerator());
        }
    }
}

void Cell::bound(const Polynomial& polynomial, const Range& range) {
    if (range.low) {
        constraints.push_back({polynomial - range.low->at, range.low->open});
    }
    if (range.high) {
        constraints.push_back({range.high->at - polynomial, range.high->open});
    }
}

bool Cell::varies(std::size_t variable) const {
    for (std::size_t other = 0; other < box.size(); ++other) {
        if (other != variable && atom(variable).depends_on(other) &&
            (is_free(other) || (other < variable && other >= first_atom() && varies(other)))) {
            return true;
        }
    }
    return false;
}

bool Cell::has_dependent_atom(const Polynomial& polynomial) const {
    for (std::size_t variable = first_atom(); variable < box.size(); ++variable) {
        if (roles[variable] == VariableRole::dependent && polynomial.degree(variable) > 0) {
            return true;
        }
    }
    return false;
}

bool Cell::feeds_an_atom(std::size_t variable) const {
    for (std::size_t other = first_atom(); other < box.size(); ++other) {
        if (roles[other] == VariableRole::dependent && atom(other).depends_on(variable)) {
            return true;
        }
    }
    return false;
}

bool Cell::starts_equation(std::size_t constraint) const {
    if (constraint + 1 >= constraints.size()) {
        return false;
    }
    const auto& [first, first_strict] = constraints[constraint];
    const auto& [second, second_strict] = constraints[constraint + 1];
    return !first_strict && !second_strict && !first.is_zero() &&
           first.terms().size() == second.terms().size() && first == -second;
}

std::optional<std::size_t> Cell::linear_variable(const Polynomial& polynomial) const {
    for (std::size_t variable = box.size(); variable-- > 0;) {
        if (roles[variable] == VariableRole::free && polynomial.degree(variable) == 1 &&
            !(box[variable].bounded() && box[variable].is_point()) &&
            polynomial.derivative(variable).is_constant()) {
            return variable;
        }
    }
    return std::nullopt;
}

void Cell::replace(Replacement replacement) {
    const auto put = [&](Polynomial& polynomial, int degree) {
        if (degree > 0) {
            polynomial = polynomial.at_quotient(replacement.variable, replacement.numerator,
                                                replacement.denominator, degree);
        }
    };
    const std::size_t variable = replacement.variable;
    for (Constraint& constraint : constraints) {
        put(constraint.polynomial, constraint.polynomial.degree(variable));
    }
    for (std::size_t index = 0; index < atoms.size(); ++index) {
        Atom& known = atoms[index];
        const VariableRole role = roles[first_atom() + index];
        if (role == VariableRole::free || role == VariableRole::replaced) {
            continue;
        }
        const int degree =
            std::max(known.numerator.degree(variable), known.denominator.degree(variable));
        put(known.numerator, degree);
        put(known.denominator, degree);
    }
    for (Polynomial& hint : hints) {
        put(hint, hint.degree(variable));
    }
    solved.push_back(std::move(replacement));
}

void Cell::apply(const SolveStep& step) {
    const auto parts = constraints[step.constraint].polynomial.by_powers_of(step.variable);
    assert(parts.size() == 2 && parts[1].is_constant());
    const Polynomial value = parts[0] * (-1 / parts[1].constant_term());
    replace({step.variable, value});
    bound(value, box[step.variable]);
    roles[step.variable] = VariableRole::replaced;
}

void Cell::apply(const EquateStep& step) {
    auto [e_above, e_below, y_above, y_below] = exponential_of(step.atoms);
    roles[step.variable] = VariableRole::replaced;
    replace(atom(step.variable).kind == Atom::Kind::exp
                ? Replacement{step.variable, std::move(e_above), std::move(e_below)}
                : Replacement{step.variable, std::move(y_above), y_below * Rational(step.times)});
}

Constraint Cell::beyond(const ChangeStep& step, std::size_t side) {
    return side == 0 ? Constraint{-step.rising, !step.range.low->open}
                     : Constraint{-step.falling, !step.range.high->open};
}

void Cell::apply(const ChangeStep& step) {
    std::vector<Polynomial> rising = step.rising.by_powers_of(step.variable);
    std::vector<Polynomial> falling = step.falling.by_powers_of(step.variable);
    assert(rising.size() <= 2 && falling.size() <= 2);
    rising.resize(2);
    falling.resize(2);
    const Polynomial share = Polynomial::variable(step.variable);
    const Polynomial rest = Polynomial(1) - share;
    const Polynomial above = share * falling[0] - rest * rising[0];
    const Polynomial below = rest * rising[1] - share * falling[1];
    box[step.variable] = step.range;
    const Polynomial sign(holds_on_box({below, true}, box) ? 1 : -1);
    roles[step.variable] = VariableRole::free;
    replace({step.variable, above * sign, below * sign});
    if (step.cancel) {
        cancel(*step.cancel);
    }
}

void Cell::cancel(std::size_t variable) {
    box[variable].low->open = true;
    for (Constraint& constraint : constraints) {
        constraint.polynomial = constraint.polynomial.without_factor(variable);
    }
    for (Polynomial& hint : hints) {
        hint = hint.without_factor(variable);
    }
}

Cell Cell::after(const SlideStep& step, std::size_t branch) const {
    Cell result = *this;
    for (std::size_t index = 0; index < constraints.size(); ++index) {
        if (std::ranges::count(step.stops, index) > 0) {
            result.constraints[index].strict = false;
        } else if (std::ranges::count(step.keep, index) == 0 &&
                   constraints[index].polynomial.degree(step.variable) > 0) {
            result.constraints[index] = {};
        }
    }
    for (std::size_t variable = first_atom(); variable < box.size(); ++variable) {
        if (roles[variable] != VariableRole::replaced && atom(variable).depends_on(step.variable)) {
            result.roles[variable] = VariableRole::free;
        }
    }
    if (branch < step.stops.size()) {
        result.roles[step.variable] = VariableRole::free;
        result.bound(constraints[step.stops[branch]].polynomial, Range::closed(0, 0));
    } else {
        const Range& range = box[step.variable];
        const bool low = step.to_low && branch == step.stops.size();
        result.replace({step.variable, low ? range.low->at : range.high->at});
        result.roles[step.variable] = VariableRole::replaced;
    }
    return result;
}

Exponential Cell::exponential_of(const std::vector<std::pair<std::size_t, int>>& powers) const {
    Exponential product;
    for (const auto& [variable, power] : powers) {
        const Exponential own = exponential_of_atom(atom(variable), variable);
        const int copies = std::abs(power);
        product = {product.e_above * pow(power > 0 ? own.e_above : own.e_below, copies),
                   product.e_below * pow(power > 0 ? own.e_below : own.e_above, copies),
                   product.y_above * own.y_below + own.y_above * product.y_below * Rational(power),
                   product.y_below * own.y_below};
    }
    return product;
}

Constraint Cell::constraint_of(const TangentStep& step) const {
    const auto [e_above, e_below, y_above, y_below] = exponential_of({{step.variable, 1}});
    return {step.mirror
                ? e_below * y_below - e_above * (y_below * step.offset - y_above * step.slope)
                : e_above * y_below - e_below * (y_above * step.slope + y_below * step.offset)};
}

Constraint Cell::constraint_of(const TaylorStep& step) const {
    const auto [e_above, e_below, y_above, y_below] = exponential_of(step.atoms);
    const Polynomial shifted = y_above - y_below * step.centre;
    const Polynomial scaled = e_below * step.scale;
    const Polynomial sign(step.remainder ? -1 : 1);
    switch (step.function) {
        case Atom::Kind::exp:
            return {sign * (e_above * pow(y_below, step.order) -
                            scaled * taylor_sum(step, shifted, y_below, exp_coefficient))};
        case Atom::Kind::log:
            return {sign * (y_below * taylor_sum(step, e_above - scaled, scaled, log_coefficient) -
                            shifted * pow(scaled, step.order))};
        case Atom::Kind::root:
            break;
    }
    throw std::logic_error("a root has no Taylor step");
}

Cells::Cells(const Obligation& obligation)
    : failure_(obligation.failure()), undefined_fails_(obligation.undefined_fails) {
    std::vector<Value> variables;
    for (std::size_t index = 0; index < obligation.variables.size(); ++index) {
        variables.push_back(std::make_shared<const Fraction>(Polynomial::variable(index)));
    }
    pending_.push_back({Evaluation(*failure_, std::move(variables), obligation.box())});
}

std::optional<Path> Cells::follow() {
    Branch branch = std::move(pending_.back());
    pending_.pop_back();
    while (!branch.undefined) {
        if (branch.choice) {
            branch.evaluation.take(*branch.choice);
        }
        const std::vector<Alternative> fork = branch.evaluation.run();
        if (fork.empty()) {
            break;
        }
        const auto enter = [&](Branch& target, std::size_t index) {
            for (const Restriction& restriction : fork[index].restrictions) {
                target.evaluation.path().assume(restriction);
            }
            target.choice = index;
            target.undefined = fork[index].undefined != nullptr;
        };
        // The alternatives cover all numbers, so at least one is possible.
        std::vector<std::size_t> possible;
        for (std::size_t index = 0; index < fork.size(); ++index) {
            if (branch.evaluation.path().allows(fork[index].restrictions)) {
                possible.push_back(index);
            }
        }
        for (; possible.size() > 1; possible.pop_back()) {
            enter(pending_.emplace_back(branch), possible.back());
        }
        enter(branch, possible.at(0));
    }
    limits::cells.enforce(++paths_);
    if (branch.undefined ? undefined_fails_ : branch.evaluation.truth()) {
        return std::move(branch.evaluation.path());
    }
    return std::nullopt;
}

}  // namespace pivotcert
