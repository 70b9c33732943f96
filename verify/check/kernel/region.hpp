// What a path has assumed: its box, rows and atoms. See "State of a path" in the format.
#pragma once

#include "check/kernel/value.hpp"

namespace pivotcert::check {

struct Row {
    Shared<Polynomial> shape;
    Shared<Interval> range;
};

struct Atom {
    Increasing function;
    Value argument;  // of a root, the radicand
};

// The sign of a polynomial: `sign` times that of shape - threshold, or without a shape, `sign`.
struct Question {
    Signs sign;
    Shared<Polynomial> shape;
    Rational threshold;

    // Where the shape lies if the polynomial has one of these signs.
    [[nodiscard]] Interval where(Signs signs) const {
        Interval result;
        for (const Signs side : {negative, positive}) {
            if ((signs & (side == sign ? positive : negative)) == 0) {
                (side == negative ? result.low : result.high)
                    .emplace(End{threshold, (signs & zero) == 0});
            }
        }
        return result;
    }
};

struct Region {
    std::vector<Row> variables;  // the obligation's, then the atoms
    std::vector<Row> rows;
    std::vector<Shared<Atom>> atoms;
    // Not 0 at a single point. Then the only variables are atoms, enclosed at this precision.
    size_t bits = 0;

    Polynomial add_variable(const Interval& range) {
        variables.push_back({share(Polynomial::variable(variables.size())), share(range)});
        return *variables.back().shape;
    }

    [[nodiscard]] Question ask(const Polynomial& n) const {
        if (n.is_constant()) {
            return {n.is_zero() ? zero : sign_of(n.terms()[0].numerator)};
        }
        if (bits != 0) {
            const Interval range = enclose(n);
            REQUIRE(sgn(range.low->at) == sgn(range.high->at), "too few bits to decide a sign");
            return {sign_of(range.low->at)};
        }
        const Rational k = n.leading();
        return {sign_of(k), share(n.shape()), -n.constant() / k};
    }

    // What is known of a shape, which is nothing if it has no row yet.
    [[nodiscard]] const Interval& known_of(const Polynomial& shape) const {
        static const Interval everything;
        for (const std::vector<Row>* list : {&variables, &rows}) {
            for (const Row& row : *list) {
                if (*row.shape == shape) {
                    return *row.range;
                }
            }
        }
        return everything;
    }

    // Assumes that the shape lies in `wanted`, and says whether that is possible.
    bool narrow(const Shared<Polynomial>& shape, const Interval& wanted) {
        Shared<Interval>& range = range_of(shape);
        range = share(range->common(wanted));
        return !range->is_empty();
    }

    bool assume(const Question& question, Signs signs) {
        return question.shape ? narrow(question.shape, question.where(signs))
                              : (signs & question.sign) != 0;
    }

    // The path knows that the argument is not negative.
    Value root(const Value& argument, size_t index) {
        const Increasing function{Kind::root, index};
        const Polynomial radicand = argument.numerator * argument.denominator().power(index - 1);
        if (const auto exact = exact_root(radicand.leading(), index);
            exact && radicand.is_constant()) {
            return {*exact, argument.factors};
        }
        for (size_t i = 0; i < atoms.size(); ++i) {
            if (const Polynomial& earlier = atoms[i]->argument.numerator;
                atoms[i]->function == function) {
                const Rational ratio = radicand.leading() / earlier.leading();
                if (const auto m = exact_root(ratio, index); m && radicand == earlier * ratio) {
                    return {atom_variable(i) * *m, argument.factors};
                }
            }
        }
        const Polynomial w = atom({function, {radicand}}, {End{0}, {}});
        assume(ask(w.power(index) - radicand), zero);
        return {w, argument.factors};
    }

    Value exp(const Value& argument) {
        if (const std::optional<Value> product = bits != 0 ? exp_of_logs(argument) : std::nullopt) {
            return *product;
        }
        const bool trivial = argument.numerator.is_zero();
        return {trivial ? Rational(1) : atom({{Kind::exp}, argument}, {End{0, true}, {}})};
    }

    // The path knows that the argument is positive.
    Value log(const Value& argument) {
        if (bits != 0 && argument.factors.empty() && argument.numerator.terms().size() == 1 &&
            atoms.size() < 16) {
            return log_of_term(argument.numerator);
        }
        const bool trivial = argument.numerator == argument.denominator();
        return {trivial ? Rational(0) : atom({{Kind::log}, argument}, {})};
    }

    // At a single point: an interval that holds the polynomial's value.
    [[nodiscard]] Interval enclose(Polynomial n) const {
        for (size_t v = atoms.size(); v-- > 0;) {
            if (atoms[v]->function.kind == Kind::root) {
                n = n.replace(v, atoms[v]->function.index, atoms[v]->argument.numerator);
            }
        }
        Interval sum = closed(0, 0);
        for (const Term& term : n.terms()) {
            spend(bits / 8);
            Interval part = closed(n.coefficient(term), n.coefficient(term));
            for (size_t v = 0; v < variables.size(); ++v) {
                for (size_t i = 0; i < term.monomial[v]; ++i) {
                    part = multiply(part, *variables[v].range);
                }
            }
            sum = closed(sum.low->at + part.low->at, sum.high->at + part.high->at);
        }
        return sum;
    }

private:
    // No enclosure shows that two numbers are equal. So at a single point, the exp of a sum of
    // small whole multiples of logs of rationals is computed exactly.
    [[nodiscard]] std::optional<Value> exp_of_logs(const Value& sum) const {
        Rational product = 1;
        for (const Term& term : sum.numerator.terms()) {
            const size_t v = std::ranges::max_element(term.monomial) - term.monomial.begin();
            const Rational k = sum.numerator.coefficient(term);
            if (!sum.factors.empty() || v >= atoms.size() ||
                Polynomial(1, term.monomial) != atom_variable(v) ||
                atoms[v]->function.kind != Kind::log || k.get_den() != 1 || abs(k) > 64) {
                return std::nullopt;
            }
            const auto& [above, factors] = atoms[v]->argument;
            if (!factors.empty() || !above.is_constant() || bit_length(above.constant()) > 256) {
                return std::nullopt;
            }
            product *= power(k > 0 ? above.constant() : 1 / above.constant(),
                             Integer(abs(k.get_num())).get_ui());
        }
        return Value{product};
    }

    // For the same reason, the log of a product splits there: into the arguments of its exps, the
    // logs of its small primes, and the logs of what is left above and below.
    Value log_of_term(const Polynomial& term) {
        const Monomial powers = term.degrees();
        Value sum;
        for (size_t v = 0; v < atoms.size(); ++v) {
            if (powers[v] > 0 && atoms[v]->function.kind != Kind::exp) {
                return {atom({{Kind::log}, {term}}, {})};
            }
            sum = powers[v] > 0 ? sum + atoms[v]->argument * Value{Rational(powers[v])} : sum;
        }
        const Rational number = term.leading();
        for (const int sign : {1, -1}) {
            Integer rest = sign > 0 ? number.get_num() : number.get_den();
            const auto add_log = [&](const Integer& of, size_t times) {
                if (times > 0 && of != 1) {
                    sum = sum + Value{atom({{Kind::log}, {Rational(of)}}, {}) *
                                      Rational(Rational(times) * sign)};
                }
            };
            for (const Integer prime : {2, 3, 5, 7}) {
                add_log(prime, mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), prime.get_mpz_t()));
            }
            add_log(rest, 1);
        }
        return sum;
    }

    // The variable of this atom, which is created in `range` if it is new.
    Polynomial atom(const Atom& wanted, const Interval& range) {
        for (size_t i = 0; i < atoms.size(); ++i) {
            if (atoms[i]->function == wanted.function && atoms[i]->argument == wanted.argument) {
                return atom_variable(i);
            }
        }
        Polynomial variable = add_variable(bits != 0 ? enclose(wanted) : range);
        atoms.push_back(share(wanted));
        return variable;
    }

    [[nodiscard]] const Polynomial& atom_variable(size_t i) const {
        return *variables[variables.size() - atoms.size() + i].shape;
    }

    Shared<Interval>& range_of(const Shared<Polynomial>& shape) {
        for (std::vector<Row>* list : {&variables, &rows}) {
            for (Row& row : *list) {
                if (*row.shape == *shape) {
                    return row.range;
                }
            }
        }
        return rows.emplace_back(Row{shape, share(Interval{})}).range;
    }

    static Interval multiply(const Interval& a, const Interval& b) {
        const auto [least, greatest] =
            std::minmax<Rational>({a.low->at * b.low->at, a.low->at * b.high->at,
                                   a.high->at * b.low->at, a.high->at * b.high->at});
        return closed(least, greatest);
    }

    [[nodiscard]] Interval enclose(const Atom& wanted) const {
        Interval argument = enclose(wanted.argument.numerator);
        // The path has read the sign of each factor from this same enclosure.
        for (const Polynomial& factor : wanted.argument.factors) {
            const Interval below = enclose(factor);
            argument = multiply(argument, closed(1 / below.high->at, 1 / below.low->at));
        }
        if (wanted.function.kind == Kind::root) {
            argument = closed(std::max<Rational>(argument.low->at, 0), argument.high->at);
        }
        return wanted.function.enclose(argument, bits);
    }
};

}  // namespace pivotcert::check
