#include "report/proof/regions.hpp"

#include <algorithm>

#include "numeric/work.hpp"
#include "prove/factors.hpp"

namespace pivotcert::report {
namespace {

struct Ending {
    Path path;
    bool defined = true;
    bool truth = false;
    Fraction value;
};

// Every way to evaluate the expression from a path on, in the order of a certificate's cells.
std::vector<Ending> endings_of(const Expr& expression, const Path& from, std::size_t most) {
    std::vector<Value> variables;
    for (std::size_t index = 0; index < from.first_atom(); ++index) {
        variables.push_back(std::make_shared<const Fraction>(Polynomial::variable(index)));
    }
    std::vector<std::pair<Evaluation, bool>> pending;
    pending.emplace_back(Evaluation(*expression, std::move(variables), from.box), true);
    pending.back().first.path() = from;
    std::vector<Ending> endings;
    while (!pending.empty()) {
        auto [evaluation, defined] = std::move(pending.back());
        pending.pop_back();
        const std::vector<Alternative> fork =
            defined ? evaluation.run() : std::vector<Alternative>();
        for (std::size_t index = fork.size(); index-- > 0;) {
            if (evaluation.path().allows(fork[index].restrictions)) {
                auto& [branch, goes_on] =
                    pending.emplace_back(evaluation, fork[index].undefined == nullptr);
                for (const Restriction& restriction : fork[index].restrictions) {
                    branch.path().assume(restriction);
                }
                if (goes_on) {
                    branch.take(index);
                }
            }
        }
        if (fork.empty()) {
            const bool is_number = defined && !expression->is_condition();
            endings.push_back({evaluation.path(), defined, evaluation.truth(),
                               is_number ? evaluation.value() : Fraction()});
        }
        if (endings.size() > most) {
            throw Interrupted();
        }
    }
    return endings;
}

std::vector<RootInPlace> roots_in_place(const Path& path) {
    std::vector<RootInPlace> roots;
    for (std::size_t index = 0; index < path.atoms.size(); ++index) {
        const Atom& atom = *path.atoms[index];
        const Polynomial varying = atom.numerator - atom.numerator.constant_term();
        if (atom.kind != Atom::Kind::root || varying.terms().size() != 1 ||
            varying.total_degree() != 1) {
            continue;
        }
        const std::size_t variable = varying.terms().front().monomial.span() - 1;
        if (variable < path.first_atom() &&
            std::ranges::count(roots, variable, &RootInPlace::variable) == 0) {
            const Polynomial power = pow(Polynomial::variable(variable), atom.degree);
            roots.push_back({variable, path.first_atom() + index,
                             (power - atom.numerator.constant_term()) * (1 / varying.leading())});
        }
    }
    return roots;
}

// Where the root lies while its variable is in the range. An irrational end is moved outward.
Range range_of_root(const Atom& atom, std::size_t variable, const Range& range) {
    const auto root_at = [&](const std::optional<End>& end, bool upper) -> std::optional<End> {
        const Rational radicand =
            end ? atom.numerator.substitute(variable, end->at).constant_term() : -1;
        if (radicand < 0) {
            return std::nullopt;
        }
        if (const auto exact = exact_root(radicand, atom.degree)) {
            return End{*exact, end->open};
        }
        const auto value = enclose_root({radicand, radicand}, atom.degree, 64);
        if (!value) {
            return std::nullopt;
        }
        const Enclosure wider = simplify_outward(*value, Rational(1, 100'000));
        return End{upper ? wider.high : wider.low};
    };
    const bool rises = atom.numerator.leading() > 0;
    return {root_at(rises ? range.low : range.high, false),
            root_at(rises ? range.high : range.low, true)};
}

Polynomial renamed_by(const Polynomial& polynomial, const std::vector<std::size_t>& order) {
    Polynomial result;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        Monomial moved = monomial;
        for (std::size_t variable = 0; variable < order.size(); ++variable) {
            moved = moved.with(order[variable], monomial.exponent(variable));
        }
        result = std::move(result) + Polynomial(coefficient, moved);
    }
    return result;
}

// The same as `mirrors`, but whatever the ranges of the obligation's variables are. An empty order
// renames nothing.
bool same_formulas(const Region& one, const Region& other, const std::vector<std::size_t>& order,
                   bool up_to_a_constant = false) {
    const auto plain = [](const Region& region) {
        return region.slack && region.slack->denominator() == Polynomial(1) &&
               region.roots.size() == region.path.atoms.size();
    };
    if (!plain(one) || !plain(other) || one.roots.size() != other.roots.size() ||
        one.largest_charge != other.largest_charge) {
        return false;
    }
    const Polynomial difference = renamed_by(one.with_roots(one.slack->numerator()), order) -
                                  other.with_roots(other.slack->numerator());
    if (up_to_a_constant ? !difference.is_constant() : !difference.is_zero()) {
        return false;
    }
    const auto has_root = [&](const RootInPlace& root) {
        return std::ranges::any_of(other.roots, [&](const RootInPlace& twin) {
            return twin.value == renamed_by(root.value, order) &&
                   other.path.box[twin.atom] == one.path.box[root.atom];
        });
    };
    const auto conditions = [](const Region& region) {
        std::vector<Constraint> all = region.domain().conditions;
        for (Constraint& condition : all) {
            condition.polynomial = region.with_roots(condition.polynomial);
        }
        return all;
    };
    std::vector<Constraint> own = conditions(one);
    for (Constraint& condition : own) {
        condition.polynomial = renamed_by(condition.polynomial, order);
    }
    return std::ranges::all_of(one.roots, has_root) &&
           std::ranges::is_permutation(
               own, conditions(other), [](const Constraint& left, const Constraint& right) {
                   return left.strict == right.strict && left.polynomial == right.polynomial;
               });
}

}  // namespace

Polynomial Region::with_roots(Polynomial polynomial) const {
    for (const RootInPlace& root : roots) {
        polynomial = polynomial.substitute(root.variable, root.value)
                         .substitute(root.atom, Polynomial::variable(root.variable));
    }
    return polynomial;
}

Domain Region::domain() const {
    Domain result{path.box};
    const auto add = [&](Polynomial polynomial, bool strict) {
        if (strict || !with_roots(polynomial).is_zero()) {
            result.conditions.push_back({std::move(polynomial), strict});
        }
    };
    for (const auto& [form, range] : path.rows) {
        if (range.low) {
            add(*form - range.low->at, range.low->open);
        }
        if (range.high) {
            add(range.high->at - *form, range.high->open);
        }
    }
    return result;
}

Domain Region::domain_with_roots() const {
    Domain result = domain();
    for (const RootInPlace& root : roots) {
        const Atom& atom = *path.atoms[root.atom - path.first_atom()];
        result.box[root.variable] = intersect(
            path.box[root.atom], range_of_root(atom, root.variable, path.box[root.variable]));
    }
    for (Constraint& condition : result.conditions) {
        condition.polynomial = with_roots(condition.polynomial);
    }
    return result;
}

std::vector<Region> regions_of(const Obligation& obligation, const Expr& goal, std::size_t most) {
    const bool ordered = goal->operation == Operation::compare && goal->relation != Relation::equal;
    // The left side comes first, as in the certificate, whichever is the larger.
    const Expr asked = ordered
                           ? make(Operation::sum,
                                  {goal->operands[0], make(Operation::negate, {goal->operands[1]})})
                           : goal;
    const Path start{obligation.box()};
    std::vector<Region> regions;
    const auto add = [&](const Path& path, std::optional<Fraction> slack, bool is_cell) {
        // Evaluation cancels nothing.
        if (const auto whole =
                slack ? exact_quotient(slack->numerator(), slack->denominator()) : std::nullopt) {
            slack = Fraction(*whole);
        }
        regions.push_back({path, std::move(slack), is_cell, roots_in_place(path)});
        if (regions.size() > most) {
            throw Interrupted();
        }
    };
    for (const Ending& given :
         obligation.given.empty()
             ? std::vector<Ending>{{start, true, true}}
             : endings_of(make(Operation::all, obligation.given), start, 4 * most)) {
        if (given.defined && !given.truth) {
            continue;
        }
        for (const Ending& end :
             given.defined ? endings_of(asked, given.path, 4 * most) : std::vector{given}) {
            if (end.defined && ordered) {
                const Fraction slack = goal->relation > Relation::equal ? end.value : -end.value;
                const bool strict =
                    goal->relation == Relation::less || goal->relation == Relation::greater;
                add(end.path, slack,
                    end.path.allows(
                        {NormalForm(slack.numerator())
                             .compared_to_zero(strict ? Relation::less_equal : Relation::less)}));
            } else if (end.defined ? !end.truth : obligation.undefined_fails) {
                add(end.path, std::nullopt, true);
            }
        }
    }
    return regions;
}

std::optional<Polynomial> value_on(const Region& region, const Expr& expression) {
    constexpr std::size_t most_endings = 64;
    try {
        const std::vector<Ending> endings = endings_of(expression, region.path, most_endings);
        const auto agrees = [&](const Ending& end) {
            return end.defined && end.path.atoms.size() == region.path.atoms.size() &&
                   end.value.denominator() == Polynomial(1) &&
                   end.value.numerator() == endings[0].value.numerator();
        };
        if (!endings.empty() && std::ranges::all_of(endings, agrees)) {
            return endings[0].value.numerator();
        }
    } catch (const Interrupted&) {
        // It has many formulas here. If the work was stopped, the next `spend` says so again.
    }
    return std::nullopt;
}

bool mirrors(const Region& one, const Region& other, const std::vector<std::size_t>& order) {
    for (std::size_t variable = 0; variable < order.size(); ++variable) {
        if (one.path.box[variable] != other.path.box[order[variable]]) {
            return false;
        }
    }
    return same_formulas(one, other, order);
}

bool differ_by_a_constant(const Region& one, const Region& other) {
    return same_formulas(one, other, {}, true);
}

std::optional<Region> joined(const Region& one, const Region& other) {
    std::vector<std::size_t> differing;
    for (std::size_t variable = 0; variable < one.path.first_atom(); ++variable) {
        if (one.path.box[variable] != other.path.box[variable]) {
            differing.push_back(variable);
        }
    }
    if (differing.size() != 1) {
        return std::nullopt;
    }
    const auto meet = [](const Range& lower, const Range& upper) {
        return lower.high && upper.low && lower.high->at == upper.low->at &&
               lower.high->open != upper.low->open;
    };
    const Range& first = one.path.box[differing[0]];
    const Range& second = other.path.box[differing[0]];
    if (!(meet(first, second) || meet(second, first)) || !same_formulas(one, other, {})) {
        return std::nullopt;
    }
    Region both = one;
    both.path.box[differing[0]] =
        meet(first, second) ? Range{first.low, second.high} : Range{second.low, first.high};
    return both;
}

}  // namespace pivotcert::report
