// A theorem has no obligation: it is well formed if its premises leave nothing out.
#include "model/theorem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "base/messages.hpp"
#include "language/point_evaluation.hpp"
#include "model/reader.hpp"

namespace pivotcert {
namespace {

using Premises = std::vector<const Claim*>;

Premises premises_of(const Case& context, const Claim& theorem) {
    std::set<std::size_t> found(theorem.uses.begin(), theorem.uses.end());
    Premises premises;
    while (!found.empty()) {
        const Claim& premise = context.claims[found.extract(std::prev(found.end())).value()];
        premises.insert(premises.begin(), &premise);
        if (premise.kind == Kind::all) {
            found.insert(premise.uses.begin(), premise.uses.end());
        }
    }
    return premises;
}

void need(bool present, const std::string& what) {
    if (!present) {
        throw InputError("a theorem needs " + what);
    }
}

void strengthen(Relaxation& relaxation, const Relaxation& wanted) {
    relaxation = {std::max(relaxation.rounds, wanted.rounds),
                  relaxation.semidefinite || wanted.semidefinite};
}

// Sets the ratio, and gives the charge that all the bounds add.
std::string combine_bounds(const Premises& premises, Theorem& theorem) {
    std::vector<std::string> missing = all_patterns();
    std::set<std::string> charges;
    for (const Claim* const premise : premises) {
        if (!premise->bound || premise->bound->conditional) {
            continue;
        }
        const auto ratio = rational_value(premise->bound->ratio);
        need(ratio.has_value(), "a rational ratio in " + in_quotes(premise->id));
        if (charges.empty() || *ratio > theorem.ratio) {
            theorem.ratio = *ratio;
            theorem.ratio_text = premise->bound->ratio_text;
        }
        charges.insert(premise->charge);
        strengthen(theorem.relaxation, premise->relaxation);
        for (Pattern pattern : premise->bound->patterns) {
            std::ranges::sort(pattern);
            std::erase(missing, to_string(pattern));
        }
    }
    need(missing.empty(), fmt::format("a 'triangle' premise without 'given' for the signs {}",
                                      fmt::join(missing, ", ")));
    need(charges.size() == 1, "all its 'triangle' premises to name the same charge, or none");
    return *charges.begin();
}

void check_problem(const Scheme& scheme, const Premises& premises, Problem problem) {
    const auto need_kind = [&](Kind kind) {
        need(std::ranges::count(premises, kind, &Claim::kind) > 0,
             "a premise of kind '" + to_string(kind) + "' for this problem");
    };
    const Range unit = Range::closed(0, 1);
    need(scheme.plus_lengths == unit, "plus_lengths to be [0, 1]");
    if (problem == Problem::deletion) {
        need(scheme.minus_lengths.contains(1), "minus_lengths to include 1");
    } else {
        need(scheme.minus_lengths == unit, "minus_lengths to be [0, 1] for this problem");
    }
    if (problem != Problem::unconstrained) {
        need_kind(Kind::constraints);
    }
    if (problem == Problem::constrained) {
        need_kind(Kind::supernodes);
    }
}

}  // namespace

std::string Relaxation::to_string() const {
    return rounds == 0 ? "the metric LP"
                       : fmt::format("{} rounds of Sherali-Adams{}", rounds,
                                     semidefinite ? " with the semidefinite constraint" : "");
}

void read_theorem(Reader& reader, Claim& claim) {
    const Premises premises = premises_of(reader.context, claim);
    const std::size_t problem = reader.document.choice(
        reader.required("problem"), {"unconstrained", "constrained", "deletion"});
    Theorem theorem{Problem(problem)};
    const std::string charge = combine_bounds(premises, theorem);
    bool charge_sums = charge.empty();
    for (const Claim* const premise : premises) {
        if (premise->kind == Kind::charge && premise->charge == charge) {
            charge_sums = true;
            strengthen(theorem.relaxation, premise->relaxation);
        }
    }
    need(charge_sums, "a premise of kind 'charge' which shows that " + in_quotes(charge) +
                          " sums to at least 0");
    const auto has = [&](Role role) {
        return std::ranges::any_of(premises, [&](const Claim* used) { return used->role == role; });
    };
    need(has(Role::rounds), "an assumption with the role 'rounds'");
    need(has(Role::joint) || !reader.context.scheme.correlated,
         "an assumption with the role 'joint'");
    check_problem(reader.context.scheme, premises, theorem.problem);
    constexpr std::array names{"Correlation Clustering", "Constrained Correlation Clustering",
                               "Cluster Deletion"};
    claim.statement = fmt::format(
        "pivoting approximates {} within {}, against {}{}", names.at(problem), theorem.ratio_text,
        theorem.relaxation.to_string(),
        reader.context.scheme.correlated ? " and what its joint law is assumed to need" : "");
    claim.theorem = std::move(theorem);
}

}  // namespace pivotcert
