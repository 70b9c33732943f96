// A way for an obligation to fail: a box, and constraints that must have no solution in it.
#pragma once

#include <optional>
#include <vector>

#include "language/evaluation.hpp"
#include "model/obligation.hpp"
#include "prove/proof.hpp"

namespace pivotcert {

// polynomial >= 0, or > 0.
struct Constraint {
    Polynomial polynomial;
    bool strict = false;
};

std::vector<double> to_doubles(const std::vector<Rational>& exact);

// What a variable of a cell is to the search.
enum class VariableRole : std::uint8_t {
    free,
    // An atom that follows from the others.
    dependent,
    // An atom that is split like a variable, as a root is in place of its radicand's variable. To
    // the checker it is still an atom.
    free_root,
    // It occurs no more.
    replaced
};

// The variable's value before a step, in terms of the variables after it.
struct Replacement {
    std::size_t variable = 0;
    Polynomial numerator;
    Polynomial denominator{1};
};

// E = e^y, for E = e_above/e_below and y = y_above/y_below.
struct Exponential {
    Polynomial e_above{1};
    Polynomial e_below{1};
    Polynomial y_above;
    Polynomial y_below{1};
};

struct Cell {
    // The obligation's variables, then the atoms.
    Box box;
    std::vector<Atom> atoms;
    std::vector<Constraint> constraints;
    // Polynomials whose squares may help.
    std::vector<Polynomial> hints;
    std::vector<VariableRole> roles;
    // What the steps so far have replaced, in order.
    std::vector<Replacement> solved;

    explicit Cell(const Path& path);

    [[nodiscard]] std::size_t first_atom() const { return box.size() - atoms.size(); }
    [[nodiscard]] const Atom& atom(std::size_t variable) const {
        return atoms[variable - first_atom()];
    }
    // Appends the constraints which say that the polynomial lies in the range.
    void bound(const Polynomial& polynomial, const Range& range);
    [[nodiscard]] bool is_free(std::size_t variable) const {
        return roles[variable] == VariableRole::free || roles[variable] == VariableRole::free_root;
    }
    // Whether it is an exp or a log that follows from the other variables.
    [[nodiscard]] bool is_exponential(std::size_t variable) const {
        return roles[variable] == VariableRole::dependent &&
               atom(variable).kind != Atom::Kind::root;
    }
    // Whether the atom depends on a free variable, directly or through others.
    [[nodiscard]] bool varies(std::size_t variable) const;
    [[nodiscard]] bool has_dependent_atom(const Polynomial& polynomial) const;
    [[nodiscard]] bool feeds_an_atom(std::size_t variable) const;
    // Whether this constraint and the next say that a polynomial is 0.
    [[nodiscard]] bool starts_equation(std::size_t constraint) const;
    // A variable that `solve` may take from the polynomial: it occurs only as a multiple of itself.
    [[nodiscard]] std::optional<std::size_t> linear_variable(const Polynomial& polynomial) const;

    // The rest do to a cell exactly what the checker does.
    void apply(const SolveStep& step);
    void apply(const EquateStep& step);
    // Gives the cell of the main goal. Before it, and before `beyond`, bound the step's variable.
    void apply(const ChangeStep& step);
    // The last part of a change, if it names this variable.
    void cancel(std::size_t variable);
    [[nodiscard]] static Constraint beyond(const ChangeStep& step, std::size_t side);
    // The cell of one of the step's branches.
    [[nodiscard]] Cell after(const SlideStep& step, std::size_t branch) const;
    [[nodiscard]] Constraint constraint_of(const TangentStep& step) const;
    [[nodiscard]] Constraint constraint_of(const TaylorStep& step) const;
    // The product of powers of exp and log atoms.
    [[nodiscard]] Exponential exponential_of(
        const std::vector<std::pair<std::size_t, int>>& powers) const;
    // Puts the quotient for the variable, in the constraints and in the atoms' arguments.
    void replace(Replacement replacement);
};

// The cells of an obligation, in the order that certificates list them.
class Cells {
public:
    explicit Cells(const Obligation& obligation);

    // Follows one more path to its end, and gives it if it is a cell.
    std::optional<Path> follow();
    [[nodiscard]] bool done() const { return pending_.empty(); }

private:
    struct Branch {
        Evaluation evaluation;
        // The alternative that it takes on resuming, if it stands at a fork.
        std::optional<std::size_t> choice;
        bool undefined = false;
    };

    Expr failure_;
    bool undefined_fails_;
    std::vector<Branch> pending_;
    std::size_t paths_ = 0;
};

}  // namespace pivotcert
