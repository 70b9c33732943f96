#include "language/path.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "numeric/work.hpp"

namespace pivotcert {

const char* Atom::name_of(Kind kind) {
    switch (kind) {
        case Kind::root:
            return "root";
        case Kind::exp:
            return "exp";
        case Kind::log:
            return "log";
    }
    throw std::logic_error("no such atom");
}

std::optional<Enclosure> Atom::enclose(const Enclosure& argument, unsigned bits) const {
    switch (kind) {
        case Kind::root:
            return enclose_root(argument, degree, bits);
        case Kind::exp:
            return enclose_exp(argument, bits);
        case Kind::log:
            return enclose_log(argument, bits);
    }
    throw std::logic_error("no such atom");
}

double Atom::approximate(double argument) const {
    switch (kind) {
        case Kind::root:
            return std::pow(std::max(argument, 0.0), 1.0 / degree);
        case Kind::exp:
            return std::exp(argument);
        case Kind::log:
            return std::log(argument);
    }
    throw std::logic_error("no such atom");
}

NormalForm::NormalForm(const Polynomial& polynomial) {
    const Rational offset = polynomial.constant_term();
    const Rational scale = polynomial.is_constant() ? 1 : polynomial.leading();
    form_ = std::make_shared<const Polynomial>(polynomial.without_constant(1 / scale));
    threshold_ = -offset / scale;
    flipped_ = scale < 0;
}

Restriction NormalForm::compared_to_zero(Relation relation) const {
    const End end{threshold_, relation == Relation::less || relation == Relation::greater};
    if (relation == Relation::equal) {
        return {form_, {end, end}};
    }
    const bool above = (relation > Relation::equal) != flipped_;
    return {form_, above ? Range{end, std::nullopt} : Range{std::nullopt, end}};
}

const Range* Path::range_of(const Polynomial& form) const {
    if (form.terms().size() == 1 && form.total_degree() == 1) {
        return &box[form.terms().front().monomial.span() - 1];
    }
    const auto row =
        std::ranges::find_if(rows, [&](const Restriction& known) { return *known.form == form; });
    return row == rows.end() ? nullptr : &row->range;
}

bool Path::allows(const std::vector<Restriction>& restrictions) const {
    return std::ranges::all_of(restrictions, [&](const Restriction& restriction) {
        if (restriction.form->is_zero()) {
            return restriction.range.contains(0);
        }
        const Range* const known = range_of(*restriction.form);
        Range range = known == nullptr ? Range{} : *known;
        for (const Restriction& other : restrictions) {
            if (other.form == restriction.form || *other.form == *restriction.form) {
                range = intersect(range, other.range);
            }
        }
        return !range.empty();
    });
}

void Path::assume(const Restriction& restriction) {
    if (restriction.form->is_zero()) {
        return;
    }
    if (auto* const known = const_cast<Range*>(range_of(*restriction.form))) {
        *known = intersect(*known, restriction.range);
    } else {
        rows.push_back(restriction);
    }
}

Polynomial Path::atom(Atom wanted, const Range& range) {
    for (std::size_t index = 0; index < atoms.size(); ++index) {
        if (*atoms[index] == wanted) {
            return Polynomial::variable(first_atom() + index);
        }
    }
    limits::cell_variables.enforce(box.size() + 1);
    atoms.push_back(std::make_shared<const Atom>(std::move(wanted)));
    box.push_back(range);
    return Polynomial::variable(box.size() - 1);
}

Fraction Path::root(const Fraction& argument, int degree) {
    const Polynomial radicand = argument.numerator() * pow(argument.denominator(), degree - 1);
    if (radicand.is_constant()) {
        if (const auto exact = exact_root(radicand.constant_term(), degree)) {
            return argument.with_numerator(*exact);
        }
    }
    for (std::size_t index = 0; index < atoms.size(); ++index) {
        const Atom& earlier = *atoms[index];
        if (earlier.degree != degree) {
            continue;
        }
        const Rational ratio = radicand.leading() / earlier.numerator.leading();
        const auto multiple = exact_root(ratio, degree);
        if (multiple && earlier.numerator * ratio == radicand) {
            return argument.with_numerator(Polynomial::variable(first_atom() + index) * *multiple);
        }
    }
    Polynomial fresh = atom({.numerator = radicand, .degree = degree}, {End{0}});
    assume(NormalForm(pow(fresh, degree) - radicand).compared_to_zero(Relation::equal));
    return argument.with_numerator(std::move(fresh));
}

std::optional<Rational> Path::exp_of_logs(const Polynomial& sum) const {
    Rational product = 1;
    for (const auto& [monomial, times] : sum.terms()) {
        const Atom* const known =
            monomial.total_degree() == 1 ? atoms[monomial.span() - 1].get() : nullptr;
        if (known == nullptr || known->kind != Atom::Kind::log || !times.is_integer() ||
            abs(times) > 64 || !known->numerator.is_constant() ||
            !known->denominator.is_constant() || known->numerator.leading().bits() > 256) {
            return std::nullopt;
        }
        product *= pow(known->numerator.leading(), static_cast<int>(times.to_double()));
    }
    return product;
}

bool Path::is_product_of_exps(const Polynomial& polynomial) const {
    for (std::size_t index = 0; index < atoms.size(); ++index) {
        if (polynomial.degree(index) > 0 && atoms[index]->kind != Atom::Kind::exp) {
            return false;
        }
    }
    return polynomial.terms().size() == 1;
}

Fraction Path::log_of_product(const Polynomial::Term& product) {
    Fraction sum;
    for (std::size_t index = 0; index < product.monomial.span(); ++index) {
        if (const int power = product.monomial.exponent(index); power > 0) {
            sum = sum + Fraction(atoms[index]->numerator * Rational(power))
                            .divided_by(atoms[index]->denominator, Sign::positive);
        }
    }
    for (const int sign : {1, -1}) {
        Rational rest =
            sign > 0 ? product.coefficient.numerator() : product.coefficient.denominator();
        const auto add_log = [&](const Rational& of, int times) {
            if (times > 0 && of != 1) {
                sum = sum + atom({Atom::Kind::log, of}, {}) * Rational(sign * times);
            }
        };
        for (const int prime : {2, 3, 5, 7}) {
            int times = 0;
            for (; (rest / prime).is_integer(); rest /= prime, ++times) {
                spend(1 + rest.bits() / 64);
            }
            add_log(prime, times);
        }
        add_log(rest, 1);
    }
    return sum;
}

Fraction Path::exp(const Fraction& argument) {
    if (const auto product = is_single_point && argument.is_polynomial()
                                 ? exp_of_logs(argument.numerator())
                                 : std::nullopt) {
        return Polynomial(*product);
    }
    if (argument.numerator().is_zero()) {
        return Polynomial(1);
    }
    return atom({Atom::Kind::exp, argument.numerator(), argument.denominator()}, {End{0, true}});
}

Fraction Path::log(const Fraction& argument) {
    if (is_single_point && argument.is_polynomial() && atoms.size() < 16 &&
        is_product_of_exps(argument.numerator())) {
        return log_of_product(argument.numerator().terms().front());
    }
    if (argument.numerator() == argument.denominator()) {
        return {};
    }
    return atom({Atom::Kind::log, argument.numerator(), argument.denominator()}, {});
}

}  // namespace pivotcert
