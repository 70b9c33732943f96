// What a symbolic evaluation has assumed so far. docs/certificate-format.md fixes the order of
// atoms and rows, because proofs refer to them by position.
#pragma once

#include <memory>
#include <vector>

#include "language/expression.hpp"
#include "numeric/enclosure.hpp"

namespace pivotcert {

// A variable that stands for a value which is not rational in the others.
struct Atom {
    enum class Kind : std::uint8_t { root, exp, log };

    Kind kind = Kind::root;
    // A root's argument is its radicand, over 1.
    Polynomial numerator;
    Polynomial denominator{1};
    int degree = 0;

    static const char* name_of(Kind kind);
    [[nodiscard]] std::optional<Enclosure> enclose(const Enclosure& argument, unsigned bits) const;
    // The function in floating point.
    [[nodiscard]] double approximate(double argument) const;
    [[nodiscard]] bool depends_on(std::size_t variable) const {
        return numerator.degree(variable) > 0 || denominator.degree(variable) > 0;
    }

    friend bool operator==(const Atom&, const Atom&) = default;
};

// `form` lies in `range`. The form has no constant term, and is 0 or has leading coefficient 1.
struct Restriction {
    std::shared_ptr<const Polynomial> form;
    Range range;
};

// A polynomial as scale*form + offset, from which restrictions on its sign are read.
class NormalForm {
public:
    explicit NormalForm(const Polynomial& polynomial);

    [[nodiscard]] Restriction compared_to_zero(Relation relation) const;

private:
    std::shared_ptr<const Polynomial> form_;
    Rational threshold_;
    bool flipped_ = false;
};

struct Path {
    // The obligation's variables, then the atoms.
    Box box;
    std::vector<std::shared_ptr<const Atom>> atoms;
    std::vector<Restriction> rows;
    // Bases of even powers: a hint for the search, without meaning for the proof.
    std::vector<Value> squared;
    // At a single point no enclosure shows that two numbers are equal, so there exp and log cancel
    // where they plainly can. A cell leaves that to the steps of its proof.
    bool is_single_point = false;

    [[nodiscard]] std::size_t first_atom() const { return box.size() - atoms.size(); }
    [[nodiscard]] bool allows(const std::vector<Restriction>& restrictions) const;
    void assume(const Restriction& restriction);

    // Each gives a constant, a multiple of an earlier atom, or a new atom.
    Fraction root(const Fraction& argument, int degree);
    Fraction exp(const Fraction& argument);
    Fraction log(const Fraction& argument);

private:
    [[nodiscard]] const Range* range_of(const Polynomial& form) const;
    [[nodiscard]] std::optional<Rational> exp_of_logs(const Polynomial& sum) const;
    [[nodiscard]] bool is_product_of_exps(const Polynomial& polynomial) const;
    Fraction log_of_product(const Polynomial::Term& product);
    Polynomial atom(Atom wanted, const Range& range);
};

}  // namespace pivotcert
