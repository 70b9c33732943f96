#include "prove/relations.hpp"

#include <algorithm>

#include "numeric/work.hpp"

namespace pivotcert {
namespace {

constexpr int highest_related_power = 16;
constexpr std::size_t most_related_atoms = 12;
constexpr std::size_t longest_generic_value = 2000;

// The coefficient of each atom in a sum that is 0.
using Dependency = std::vector<Rational>;

// Gaussian elimination, with polynomials for vectors. One relation for each vector that depends
// on those before it.
std::vector<Dependency> linear_relations(const std::vector<Polynomial>& vectors) {
    std::vector<std::pair<Polynomial, Dependency>> echelon;
    std::vector<Dependency> relations;
    for (std::size_t index = 0; index < vectors.size(); ++index) {
        Polynomial rest = vectors[index];
        Dependency made_of(vectors.size());
        made_of[index] = 1;
        while (!rest.is_zero()) {
            const auto row = std::ranges::find(
                echelon, rest.terms().front().monomial,
                [](const auto& known) { return known.first.terms().front().monomial; });
            if (row == echelon.end()) {
                break;
            }
            const Rational times = rest.leading() / row->first.leading();
            rest = rest - row->first * times;
            for (std::size_t other = 0; other < index; ++other) {
                made_of[other] -= row->second[other] * times;
            }
        }
        if (rest.is_zero()) {
            relations.push_back(std::move(made_of));
        } else {
            echelon.emplace_back(std::move(rest), std::move(made_of));
        }
    }
    return relations;
}

// The atoms' y, over one denominator.
std::vector<Polynomial> exponents_of(const std::vector<Exponential>& atoms) {
    std::vector<Polynomial> denominators;
    for (const Exponential& atom : atoms) {
        if (std::ranges::count(denominators, atom.y_below) == 0) {
            denominators.push_back(atom.y_below);
        }
    }
    std::vector<Polynomial> vectors;
    for (const Exponential& atom : atoms) {
        Polynomial& vector = vectors.emplace_back(atom.y_above);
        for (const Polynomial& other : denominators) {
            vector = other == atom.y_below ? vector : vector * other;
        }
    }
    return vectors;
}

// Makes `basis` a list of coprime integers of whose powers the number, too, is a product.
void refine_coprime(std::vector<Rational>& basis, const Rational& number) {
    for (std::size_t index = 0; number > 1 && index < basis.size(); ++index) {
        spend(4 + number.bits() / 8);
        const Rational known = basis[index];
        if (const Rational common = number / (number / known).numerator(); common > 1) {
            basis.erase(basis.begin() + static_cast<std::ptrdiff_t>(index));
            for (const Rational& part : {common, known / common, number / common}) {
                refine_coprime(basis, part);
            }
            return;
        }
    }
    if (number > 1) {
        basis.push_back(number);
    }
}

// The atoms' E at a point of large primes, each as its exponents over coprime integers. That
// treats numbers and polynomials alike without factoring either. A relation that holds only at
// this point is caught when it is tested.
std::vector<Polynomial> factorisations_of(const std::vector<Exponential>& atoms,
                                          std::size_t variables) {
    Point point;
    for (int candidate = 1009; point.size() < variables; candidate += 102) {
        int divisor = 2;
        for (; candidate % divisor != 0; ++divisor) {
        }
        if (divisor == candidate) {
            point.emplace_back(candidate);
        }
    }
    std::vector<Rational> values;
    std::vector<Rational> basis;
    for (const Exponential& atom : atoms) {
        const Rational below = atom.e_below.at(point);
        const Rational& value =
            values.emplace_back(below.is_zero() ? 0 : abs(atom.e_above.at(point) / below));
        if (value.is_zero() || value.bits() > longest_generic_value) {
            return {};
        }
        refine_coprime(basis, value.numerator());
        refine_coprime(basis, value.denominator());
    }
    std::vector<Polynomial> vectors(atoms.size());
    for (std::size_t place = 0; place < basis.size(); ++place) {
        const Monomial unit = Monomial()
                                  .with(0, static_cast<int>(place % 100))
                                  .with(1, static_cast<int>(place / 100));
        for (std::size_t atom = 0; atom < atoms.size(); ++atom) {
            for (const int sign : {1, -1}) {
                Rational rest = sign > 0 ? values[atom].numerator() : values[atom].denominator();
                while ((rest /= basis[place]).is_integer()) {
                    vectors[atom] = vectors[atom] + Polynomial(sign, unit);
                }
            }
        }
    }
    return vectors;
}

// The relation solved for one of its atoms, if the rule and the order of the atoms allow that.
std::optional<EquateStep> solved_for(const Cell& cell, const std::vector<std::size_t>& atoms,
                                     const Dependency& relation, std::size_t target) {
    Rational times = 1;
    for (const Rational& coefficient : relation) {
        times *= (coefficient / relation[target] * times).denominator();
    }
    EquateStep step{atoms[target], static_cast<int>(std::min<Rational>(times, 100).to_double())};
    for (std::size_t other = 0; other < atoms.size(); ++other) {
        const Rational power = -relation[other] / relation[target] * times;
        if (abs(power) > highest_related_power) {
            return std::nullopt;
        }
        if (other != target && !power.is_zero()) {
            step.atoms.emplace_back(atoms[other], static_cast<int>(power.to_double()));
        }
    }
    const Exponential own = cell.exponential_of({{step.variable, step.times}});
    const Exponential rest = cell.exponential_of(step.atoms);
    const bool is_exp = cell.atom(step.variable).kind == Atom::Kind::exp;
    if (is_exp ? step.times != 1 || own.y_above * rest.y_below != rest.y_above * own.y_below
               : own.e_above * rest.e_below != rest.e_above * own.e_below) {
        return std::nullopt;
    }
    // Atoms are evaluated in order, so none may come to depend on itself or on a later one.
    const Polynomial value = is_exp ? rest.e_above * rest.e_below : rest.y_above + rest.y_below;
    for (std::size_t user = cell.first_atom(); user < cell.box.size(); ++user) {
        const bool uses = user == step.variable || (cell.roles[user] == VariableRole::dependent &&
                                                    cell.atom(user).depends_on(step.variable));
        for (std::size_t later = user;
             uses && later < (user == step.variable ? user + 1 : cell.box.size()); ++later) {
            if (!cell.is_free(later) && value.degree(later) > 0) {
                return std::nullopt;
            }
        }
    }
    return step;
}

std::optional<EquateStep> find_identity(const Cell& cell) {
    std::vector<std::size_t> atoms;
    std::vector<Exponential> exponentials;
    for (std::size_t atom = cell.first_atom();
         atom < cell.box.size() && atoms.size() < most_related_atoms; ++atom) {
        if (cell.is_exponential(atom)) {
            atoms.push_back(atom);
            exponentials.push_back(cell.exponential_of({{atom, 1}}));
        }
    }
    const auto length = [&](std::size_t index) {
        const Atom& atom = cell.atom(atoms[index]);
        const Polynomial& above = atom.numerator;
        return std::tuple(above.terms().size() + atom.denominator.terms().size(),
                          above.total_degree() + atom.denominator.total_degree(),
                          above.is_zero() ? 0 : above.leading().bits(), index);
    };
    for (const Atom::Kind kind : {Atom::Kind::log, Atom::Kind::exp}) {
        for (const Dependency& relation : linear_relations(
                 kind == Atom::Kind::exp ? exponents_of(exponentials)
                                         : factorisations_of(exponentials, cell.box.size()))) {
            std::vector<std::size_t> targets;
            for (std::size_t index = 0; index < atoms.size(); ++index) {
                if (!relation[index].is_zero() && cell.atom(atoms[index]).kind == kind) {
                    targets.push_back(index);
                }
            }
            // The atom with the longest argument goes, if it can.
            std::ranges::sort(targets, std::greater(), length);
            for (const std::size_t target : targets) {
                if (auto step = solved_for(cell, atoms, relation, target)) {
                    return step;
                }
            }
        }
    }
    return std::nullopt;
}

// The atoms with their powers, if the polynomial is a multiple of one product of exps less another.
std::optional<CompareStep> as_two_products(const Cell& cell, const Polynomial& polynomial) {
    const auto& terms = polynomial.terms();
    if (terms.size() != 2 || terms[0].coefficient != -terms[1].coefficient) {
        return std::nullopt;
    }
    CompareStep step;
    for (const auto& [monomial, coefficient] : terms) {
        for (std::size_t variable = 0; variable < monomial.span(); ++variable) {
            const int power = monomial.exponent(variable);
            if (power == 0) {
                continue;
            }
            if (power > highest_related_power || !cell.is_exponential(variable) ||
                cell.atom(variable).kind != Atom::Kind::exp) {
                return std::nullopt;
            }
            step.atoms.emplace_back(variable, coefficient > 0 ? power : -power);
        }
    }
    return step;
}

// The same if it is a sum of logs with small multiples.
std::optional<CompareStep> as_sum_of_logs(const Cell& cell, const Polynomial& polynomial) {
    if (polynomial.total_degree() != 1 || !polynomial.constant_term().is_zero()) {
        return std::nullopt;
    }
    Rational scale = 1 / abs(polynomial.leading());
    for (const auto& term : polynomial.terms()) {
        scale *= (term.coefficient * scale).denominator();
    }
    CompareStep step;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        const std::size_t variable = monomial.span() - 1;
        if (abs(coefficient * scale) > highest_related_power || !cell.is_exponential(variable) ||
            cell.atom(variable).kind != Atom::Kind::log) {
            return std::nullopt;
        }
        step.atoms.emplace_back(variable, static_cast<int>((coefficient * scale).to_double()));
    }
    return step;
}

// Each new constraint is looked at in its turn. Its atoms are older, so this ends.
void compare_atoms(OpenCell& open) {
    std::vector<Constraint>& constraints = open.cell.constraints;
    for (std::size_t index = 0; index < constraints.size(); ++index) {
        const Constraint known = constraints[index];
        const std::optional<CompareStep> of_exps = as_two_products(open.cell, known.polynomial);
        if (std::optional<CompareStep> step =
                of_exps ? of_exps : as_sum_of_logs(open.cell, known.polynomial)) {
            const Exponential product = open.cell.exponential_of(step->atoms);
            step->constraint = index;
            constraints[index] = {};
            constraints.push_back(
                {of_exps ? product.y_above : product.e_above - product.e_below, known.strict});
            open.proof->steps.emplace_back(std::move(*step));
        }
    }
}

// An exp or log of which nothing is said but that an exp is positive would only cost time.
void forget_idle_atoms(Cell& cell) {
    for (std::size_t atom = cell.box.size(); atom-- > cell.first_atom();) {
        const auto is_idle = [&](const Constraint& constraint) {
            return constraint.polynomial.degree(atom) == 0 ||
                   (cell.atom(atom).kind == Atom::Kind::exp &&
                    constraint.polynomial == Polynomial::variable(atom));
        };
        if (cell.is_exponential(atom) && !cell.feeds_an_atom(atom) &&
            std::ranges::all_of(cell.constraints, is_idle)) {
            cell.roles[atom] = VariableRole::replaced;
            std::ranges::replace_if(
                cell.constraints,
                [&](const Constraint& constraint) {
                    return constraint.polynomial.degree(atom) > 0;
                },
                Constraint{});
        }
    }
}

}  // namespace

bool apply_algebra(OpenCell& open) {
    const std::size_t before = open.proof->steps.size();
    while (std::optional<EquateStep> step = find_identity(open.cell)) {
        open.cell.apply(*step);
        open.proof->steps.emplace_back(std::move(*step));
    }
    compare_atoms(open);
    if (open.proof->steps.size() == before) {
        return false;
    }
    forget_idle_atoms(open.cell);
    return true;
}

}  // namespace pivotcert
