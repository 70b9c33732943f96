// The claim that compares cost with budget on triangles and pairs: `triangle`.
#include "check/model/demands.hpp"

namespace pivotcert::check::model {
namespace {

// Whether anything in the bound on this pattern depends on z. If not, z is left out.
bool reads_z(const Model& model, const Bound& bound, const EdgeKinds& pattern) {
    const Scheme& scheme = model.scheme;
    const auto on_two = [&](const auto& has) { return std::ranges::count_if(pattern, has) >= 2; };
    const Charge charge = bound.charge ? model.charges.at(*bound.charge) : Charge{};
    return pattern.size() == 3 &&
           (charge.reads_z || (scheme.joint && mentions(*scheme.joint, "z")) ||
            std::ranges::any_of(bound.given,
                                [](const Source& source) { return mentions(source, "z"); }) ||
            on_two([&](size_t kind) { return scheme.kinds[kind].has(Quantity::inside); }) ||
            std::ranges::any_of(charge.covariances, [&](const Charge::Factor& factor) {
                return on_two([&](size_t kind) { return !factor[kind].empty(); });
            }));
}

// Three nodes of which two share a supernode have the cost and lp of a pair, but the charge of a
// triangle.
Demand doubled_node(const Derivation& to, const Bound& bound, Demand pair, Accounts accounts,
                    const std::string& slack) {
    accounts.charge = charge_on(to.model, bound, accounts.kinds, "1 - a");
    pair.purpose = Purpose::doubled_node;
    pair.label += ", two nodes in one supernode";
    pair.show = {slack + " >= " + accounts.charge};
    pair.accounts = accounts;
    pair.failure = Failure::says_nothing;
    return pair;
}

// What a pair may spend in all is at most the ratio times its LP value. Rounding by sets joins it
// with the chance (1 - a)/(1 + a). Both sides count the pair twice, as its accounts do.
Demand within_budget(const Scheme& scheme, Demand pair, const Accounts& open) {
    const EdgeKind& kind = scheme.kinds[open.kinds[0]];
    const std::string spent =
        fill(scheme.sets ? "2*_sets*($0*2*a + $1*(1 - a))/(1 + a) + (1 - _sets)*($2)" : "$2",
             {kind.at(Quantity::cut, "a"), kind.at(Quantity::joined, "a"), open.budget});
    pair.purpose = Purpose::budget;
    pair.label += scheme.sets ? ", with the mix" : ", its budget";
    pair.show = {spent + " <= _ratio*" + open.lp};
    pair.accounts = {open.kinds, spent, open.lp, "_ratio*" + open.lp, "0"};
    return pair;
}

void add_bound(Derivation& to, Bound& bound, const EdgeKinds& pattern) {
    const Scheme& scheme = to.scheme;
    const bool with_z = reads_z(to.model, bound, pattern);
    const std::string z = with_z ? "z" : "0";
    bound.relaxation = relaxation_with(scheme, with_z ? 3 : bound.relaxation.rounds);
    Demand demand{Purpose::bound,
                  scheme.label(pattern),
                  variables_of(scheme, pattern, with_z),
                  {},
                  domain_of(scheme, pattern, with_z),
                  bound.given};
    const Texts names = names_in(demand.variables);
    Texts chances;
    std::map<std::string, std::string> in_place;
    for (size_t edge = 0; edge < pattern.size(); ++edge) {
        chances.push_back(scheme.kinds[pattern[edge]].at(Quantity::join, edge_names[edge]));
        in_place["p" + std::to_string(edge)] = chances.back();
    }
    const Accounts open = accounts_of(scheme, pattern, z, true);
    const Accounts accounts{pattern, renamed(open.cost, in_place), renamed(open.lp, in_place),
                            renamed(open.budget, in_place), charge_on(to.model, bound, pattern, z)};
    const std::string slack = slack_at(to, open, names, names, chances);
    demand.show = {slack + " >= " + accounts.charge};
    demand.accounts = accounts;
    to.claim.demands.push_back(demand);
    if (pattern.size() == 3) {
        return;
    }
    if (bound.charge && scheme.has_usual_instances() &&
        !to.model.charges.at(*bound.charge).has_factors()) {
        to.claim.demands.push_back(doubled_node(to, bound, demand, accounts, slack));
    }
    if (scheme.sets || scheme.kinds[pattern[0]].has(Quantity::budget)) {
        to.claim.demands.push_back(within_budget(scheme, demand, open));
    }
}

}  // namespace

void derive(Derivation& to, Bound& bound) {
    to.bind("_ratio", bound.written_ratio);
    for (const EdgeKinds& pattern : bound.patterns) {
        REQUIRE(!to.scheme.excludes(pattern),
                "no instance has the triangle " + to.scheme.label(pattern));
        add_bound(to, bound, pattern);
    }
}

}  // namespace pivotcert::check::model
