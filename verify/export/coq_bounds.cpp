#include "export/coq_bounds.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "export/coq_glossary.hpp"
#include "language/point_evaluation.hpp"

namespace pivotcert::report {
namespace {

using model::Coupling, model::Quantity;

const model::Bound& bound_in(const Claim& premise) {
    const auto* mixed = premise.as<model::Supernodes>();
    return mixed != nullptr && mixed->bound ? *mixed->bound : std::get<Bound>(premise.content);
}

const Expr& constant_ratio(const Claim& bound) { return std::get<Expr>(ratio_of(bound)); }

}  // namespace

const Symbol& ratio_of(const Claim& bound) { return bound.bindings.at("_ratio"); }

const Claim& weakest_bound(const Case& subject, const Theorem& theorem) {
    const Claim& first = subject.claims[theorem.bounds.front()];
    bool same_ratio = true;
    for (const std::size_t bound : theorem.bounds) {
        if (bound_in(subject.claims[bound]).conditional) {
            throw InputError("Coq does not put together bounds that split a pattern by `given`");
        }
        same_ratio = same_ratio && names_same_ratio(subject.claims[bound], first);
    }
    if (same_ratio) {
        return first;
    }
    if (subject.scheme.has_budgets() || !subject.parameters.empty() ||
        theorem.form != RatioForm::rational) {
        throw InputError(
            "with budgets, parameters or an irrational ratio, Coq needs all bounds to name the "
            "same ratio");
    }
    return subject.claims[std::ranges::max(theorem.bounds, {}, [&](std::size_t bound) {
        return rational_value(constant_ratio(subject.claims[bound]));
    })];
}

bool names_same_ratio(const Claim& one, const Claim& other) {
    return bound_in(one).written_ratio.text == bound_in(other).written_ratio.text;
}

bool has_public_accounts(const Case& subject) {
    const Scheme& scheme = subject.scheme;
    return scheme.has_rounding && subject.parameters.empty() && scheme.has_usual_instances() &&
           !scheme.has_budgets() && scheme.coupling <= Coupling::threshold &&
           std::ranges::all_of(scheme.kinds, [&](const model::EdgeKind& kind) {
               return without_wrappers(subject.definitions->function(kind.function(Quantity::join)))
                          ->name == kind.name;
           });
}

Obligation bound_at(const Case& subject, const Expr& ratio, Obligation bound) {
    const Accounts& accounts = bound.accounts.value();
    Expr cost = accounts.cost;
    Expr lp = accounts.lp;
    if (has_public_accounts(subject)) {
        const bool pair = accounts.kinds.size() == 1;
        const auto total = [&](const char* account) {
            return parse_number(
                fmt::format("{}_{}({}, {})", pair ? "pair" : "triangle", account,
                            fmt::join(accounts.kinds, ", "), pair ? "a" : "a, b, c"),
                {subject.definitions.get(), {"a", "b", "c"}});
        };
        cost = total("cost");
        lp = total("lp");
    }
    bound.show = make_comparison(make(Operation::sum, {make(Operation::multiply, {ratio, lp}),
                                                       make(Operation::negate, {cost})}),
                                 Relation::greater_equal, accounts.charge);
    return bound;
}

std::vector<Obligation> weakened_bounds(const Case& subject, const Theorem& theorem) {
    const Claim& weakest = weakest_bound(subject, theorem);
    std::vector<Obligation> obligations;
    for (const std::size_t position : theorem.bounds) {
        const Claim& bound = subject.claims[position];
        if (names_same_ratio(bound, weakest)) {
            continue;
        }
        for (const Obligation& obligation : bound.obligations) {
            if (obligation.purpose == Purpose::bound) {
                obligations.push_back(bound_at(subject, constant_ratio(weakest), obligation));
            }
        }
        if (bound.as<model::Supernodes>() != nullptr) {
            obligations.push_back(
                {.label = bound.id,
                 .show = make_comparison(constant_ratio(bound), Relation::less_equal,
                                         constant_ratio(weakest))});
        }
    }
    return obligations;
}

}  // namespace pivotcert::report
