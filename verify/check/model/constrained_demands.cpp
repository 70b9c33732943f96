// The claims that hard constraints need: `constraints` and `supernodes`.
#include "check/model/demands.hpp"

namespace pivotcert::check::model {
namespace {

void require_usual_instances(const Scheme& scheme) {
    REQUIRE(scheme.has_usual_instances() && !scheme.has_budgets(),
            "hard constraints go with the usual plus and minus edges, without budgets or a mix");
}

// The cost or the lp of the eight patterns of signs, each weighted by its share of the triangles.
std::string average_of_pure_patterns(const std::string& account) {
    Texts terms;
    for (const std::string ijk : {"000", "001", "010", "011", "100", "101", "110", "111"}) {
        terms.push_back(fill("$4*$5*$6*_$0($1, $2, $3, a, b, c, z, p$1, q$2, w$3)",
                             {account,
                              {ijk[0]},
                              {ijk[1]},
                              {ijk[2]},
                              ijk[0] == '1' ? "r" : "(1 - r)",
                              ijk[1] == '1' ? "s" : "(1 - s)",
                              ijk[2] == '1' ? "t" : "(1 - t)"}));
    }
    return joined(terms, " + ");
}

// Two supernodes with the plus fraction s pay that share of a plus pair's charge, and the rest of a
// minus pair's.
void bound_mixed_pairs(Derivation& to, Bound& bound) {
    to.bind("_ratio", bound.written_ratio);
    bound.relaxation = relaxation_with(to.scheme, 0);
    const bool doubled = bound.charge && !to.model.charges.at(*bound.charge).has_factors();
    for (const std::string& z : doubled ? Texts{"0", "1 - a"} : Texts{"0"}) {
        to.demand(z == "0" ? Purpose::mixed_pair : Purpose::doubled_node,
                  z == "0" ? "two supernodes" : "three nodes in two supernodes", {"s", "a"},
                  fill("_ratio*2*edge_lp(s, a, 1, 0, 0) - _pair_cost(s, s*_join_plus(a) + (1 - "
                       "s)*_join_minus(a)) >= s*($0) + (1 - s)*($1)",
                       {charge_on(to.model, bound, {1}, z), charge_on(to.model, bound, {0}, z)}))
            .failure = z == "0" ? Failure::refutes : Failure::says_nothing;
    }
}

}  // namespace

void derive(Derivation& to, Constraints& /*constraints*/) {
    require_usual_instances(to.scheme);
    const Scheme& scheme = to.scheme;
    // The test looks at every length, and at any two nodes that can each join.
    const bool every_length =
        scheme.kinds[0].lengths == unit_range && scheme.kinds[1].lengths == unit_range;
    const Source joins{"_join_plus(a) + _join_minus(a) > 0"};
    Demand& one = to.demand(Purpose::hard_constraint, "a node and its pivot", {"a"}, "a < 1");
    one.domain = {joins};
    one.failure = every_length ? Failure::refutes : Failure::says_nothing;
    Demand& two =
        to.demand(Purpose::hard_constraint, "two nodes at one pivot", edge_names, "c < 1");
    two.domain = triangle_domain(scheme, false);
    two.domain.insert(two.domain.end(), {joins, {"_join_plus(b) + _join_minus(b) > 0"}});
    two.failure = every_length && scheme.coupling <= Coupling::threshold ? Failure::refutes
                                                                         : Failure::says_nothing;
}

void derive(Derivation& to, Supernodes& supernodes) {
    require_usual_instances(to.scheme);
    REQUIRE(to.scheme.coupling != Coupling::threshold,
            "under one threshold, mixed signs do not cost the average of the pure ones");
    if (supernodes.bound) {
        bound_mixed_pairs(to, *supernodes.bound);
    } else {
        to.demand(Purpose::mixed_pair, "cost of two supernodes", {"s", "x"},
                  "_pair_cost(s, s*_join_plus(x) + (1 - s)*_join_minus(x))"
                  " <= s*_pair_cost(1, _join_plus(x)) + (1 - s)*_pair_cost(0, _join_minus(x))");
    }
    // Through a sample, the chance that two join is affine in each plus fraction by construction.
    for (const std::string& account :
         to.scheme.coupling == Coupling::sample ? Texts{} : Texts{"cost", "lp"}) {
        Demand& demand =
            to.demand(Purpose::mixed_triangle, account + " of three supernodes",
                      {"a", "b", "c", "z", "r", "s", "t", "p0", "p1", "q0", "q1", "w0", "w1"},
                      fill("_$0(r, s, t, a, b, c, z, r*p1 + (1 - r)*p0, s*q1 + (1 - s)*q0, "
                           "t*w1 + (1 - t)*w0) = $1",
                           {account, average_of_pure_patterns(account)}));
        demand.domain = triangle_domain(to.scheme, true);
        // It ranges over all chances, not only over those of the scheme.
        demand.failure = Failure::says_nothing;
    }
}

}  // namespace pivotcert::check::model
