#include "report/proof/cases.hpp"

#include <algorithm>
#include <numeric>

namespace pivotcert::report {
namespace {

constexpr std::size_t most_regions = 300;
// Three lengths have six orders. More variables would have too many to try.
constexpr std::size_t most_exchanged = 3;

void add_goals(const Expr& condition, std::vector<Expr>& goals) {
    if (condition->operation != Operation::all) {
        goals.push_back(condition);
        return;
    }
    for (const Expr& part : condition->operands) {
        add_goals(part, goals);
    }
}

// Notes the case with an earlier one that it mirrors, if there is one.
bool add_as_mirror(std::vector<ProofCase>& cases, const ProofCase& one) {
    std::vector<std::size_t> order(one.region.path.first_atom());
    std::iota(order.begin(), order.end(), 0);
    const auto end =
        order.begin() + static_cast<std::ptrdiff_t>(std::min(order.size(), most_exchanged));
    while (one.orders.empty() && std::next_permutation(order.begin(), end)) {
        for (ProofCase& earlier : cases) {
            if (mirrors(earlier.region, one.region, order)) {
                earlier.orders.push_back(order);
                return true;
            }
        }
    }
    return false;
}

std::vector<ProofCase> without_mirrors(std::vector<ProofCase> all) {
    std::vector<ProofCase> kept;
    for (ProofCase& one : all) {
        if (!add_as_mirror(kept, one)) {
            kept.push_back(std::move(one));
        }
    }
    return kept;
}

// Evaluation also follows signs that a root cannot have. No reader would consider those.
bool is_spurious(const Region& region) {
    const Domain domain = region.domain_with_roots();
    if (std::ranges::any_of(domain.box, &Range::empty)) {
        return true;
    }
    return !region.slack && std::ranges::any_of(domain.conditions, [&](Constraint condition) {
        for (std::size_t variable = 0; variable < domain.box.size(); ++variable) {
            if (domain.box[variable].bounded() && domain.box[variable].is_point()) {
                condition.polynomial =
                    condition.polynomial.substitute(variable, domain.box[variable].at(0));
            }
        }
        return evidently_holds({-condition.polynomial, !condition.strict}, domain.box);
    });
}

void find_reason(ProofCase& one, bool strict) {
    const Region& region = one.region;
    for (const Constraint& condition : region.domain().conditions) {
        if (evidently_holds({-condition.polynomial, !condition.strict}, region.path.box)) {
            one.impossible = condition;
            return;
        }
    }
    if (region.slack) {
        one.argument = short_argument(region.with_roots(region.slack->numerator()),
                                      region.domain_with_roots(), strict);
    }
}

Range hull(const Range& one, const Range& other) {
    const auto outer = [](const std::optional<End>& first, const std::optional<End>& second,
                          bool upper) -> std::optional<End> {
        if (!first || !second) {
            return std::nullopt;
        }
        return first->at == second->at             ? End{first->at, first->open && second->open}
               : (first->at > second->at) == upper ? first
                                                   : second;
    };
    return {outer(one.low, other.low, false), outer(one.high, other.high, true)};
}

bool boxes_meet(const Path& one, const Path& other) {
    for (std::size_t variable = 0; variable < one.first_atom(); ++variable) {
        if (intersect(one.box[variable], other.box[variable]).empty()) {
            return false;
        }
    }
    return true;
}

// One case for all that differ from the first in a constant charge alone, if their hull holds no
// other case and the worst of their slacks has an argument there.
std::optional<ProofCase> with_largest_charge(const std::vector<ProofCase>& cases,
                                             const std::vector<std::size_t>& group,
                                             const Expr& charge) {
    ProofCase all{cases[group[0]].region};
    std::optional<Rational> largest;
    bool varies = false;
    for (const std::size_t member : group) {
        const Region& region = cases[member].region;
        const std::optional<Polynomial> own = value_on(region, charge);
        if (!own || !own->is_constant()) {
            return std::nullopt;
        }
        varies = varies || (largest && *largest != own->constant_term());
        largest = std::max(largest.value_or(own->constant_term()), own->constant_term());
        const Polynomial least = all.region.slack.value().numerator();
        const Rational change =
            (region.with_roots(region.slack.value().numerator()) - all.region.with_roots(least))
                .constant_term();
        all.region.slack = Fraction(least + std::min(change, Rational(0)));
        for (std::size_t variable = 0; variable < region.path.first_atom(); ++variable) {
            all.region.path.box[variable] =
                hull(all.region.path.box[variable], region.path.box[variable]);
        }
    }
    for (std::size_t other = 0; other < cases.size(); ++other) {
        if (!std::ranges::binary_search(group, other) &&
            boxes_meet(all.region.path, cases[other].region.path)) {
            return std::nullopt;
        }
    }
    all.region.largest_charge = varies ? largest : std::nullopt;
    find_reason(all, false);
    return all.impossible || all.argument ? std::optional(std::move(all)) : std::nullopt;
}

void join_charges(std::vector<ProofCase>& cases, const Expr& charge) {
    for (std::size_t first = 0; first < cases.size(); ++first) {
        std::vector<std::size_t> group{first};
        for (std::size_t other = first + 1; other < cases.size(); ++other) {
            if (differ_by_a_constant(cases[first].region, cases[other].region)) {
                group.push_back(other);
            }
        }
        if (auto all =
                group.size() > 1 ? with_largest_charge(cases, group, charge) : std::nullopt) {
            cases[first] = std::move(*all);
            for (; group.size() > 1; group.pop_back()) {
                cases.erase(cases.begin() + static_cast<std::ptrdiff_t>(group.back()));
            }
        }
    }
}

void join_neighbours(std::vector<ProofCase>& cases, bool strict) {
    for (std::size_t first = 0; first < cases.size(); ++first) {
        for (std::size_t second = first + 1; second < cases.size(); ++second) {
            std::optional<Region> both = cases[first].orders == cases[second].orders
                                             ? joined(cases[first].region, cases[second].region)
                                             : std::nullopt;
            if (!both) {
                continue;
            }
            ProofCase merged{std::move(*both), cases[first].orders};
            find_reason(merged, strict);
            if (merged.impossible || merged.argument) {
                cases[first] = std::move(merged);
                cases.erase(cases.begin() + static_cast<std::ptrdiff_t>(second));
                second = first;
            }
        }
    }
}

}  // namespace

std::vector<Expr> goals_of(const Obligation& obligation) {
    std::vector<Expr> goals;
    add_goals(obligation.show, goals);
    return goals;
}

std::vector<ProofCase> proof_cases(const Obligation& obligation, const Expr& goal,
                                   const Outcome& outcome) {
    const bool strict = goal->relation == Relation::less || goal->relation == Relation::greater;
    std::vector<Region> regions = regions_of(obligation, goal, most_regions);
    const bool numbered =
        goal == obligation.show &&
        std::ranges::count(regions, true, &Region::is_cell) == std::ssize(outcome.cells);
    std::vector<ProofCase> cases;
    std::size_t cells = 0;
    for (Region& region : regions) {
        const std::optional<std::size_t> cell =
            numbered && region.is_cell ? std::optional(cells++) : std::nullopt;
        if (!is_spurious(region)) {
            cases.push_back({.region = std::move(region), .cell = cell});
        }
    }
    if (obligation.accounts && obligation.purpose == Purpose::bound && !strict) {
        join_charges(cases, obligation.accounts->charge);
    }
    cases = without_mirrors(std::move(cases));
    for (ProofCase& one : cases) {
        if (!one.impossible && !one.argument) {
            find_reason(one, strict);
        }
    }
    join_neighbours(cases, strict);
    return without_mirrors(std::move(cases));
}

}  // namespace pivotcert::report
