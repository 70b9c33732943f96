// The claims that hard constraints need: `constraints` and `supernodes`.
#include "check/model/reader.hpp"

namespace pivotcert::check::model {
namespace {

void require_usual_instances(const Reader& reader) {
    reader.allow(reader.claim.kind == Kind::supernodes ? Tokens{"ratio", "charge"} : Tokens{});
    REQUIRE(reader.scheme.has_usual_instances() && !reader.scheme.has_budgets(),
            "hard constraints go with the usual plus and minus edges, without budgets or a mix");
}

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

Bound bound_mixed_pairs(Reader& reader) {
    Bound bound = start_bound(reader);
    const bool doubled = bound.charge && !reader.model.charges.at(*bound.charge).has_factors();
    for (const std::string& z : doubled ? Texts{"0", "1 - a"} : Texts{"0"}) {
        reader
            .demand(z == "0" ? Purpose::mixed_pair : Purpose::doubled_node,
                    z == "0" ? "two supernodes" : "three nodes in two supernodes", {"s", "a"},
                    fill("_ratio*2*edge_lp(s, a, 1, 0, 0) - _pair_cost(s, s*_join_plus(a) + (1 - "
                         "s)*_join_minus(a)) >= s*($0) + (1 - s)*($1)",
                         {charge_on(reader, bound, {1}, z), charge_on(reader, bound, {0}, z)}))
            .failure = z == "0" ? Failure::refutes : Failure::says_nothing;
    }
    describe_bound(reader, bound);
    reader.sentence.words(" between two supernodes, for every length and plus fraction");
    if (bound.charge) {
        reader.sentence.words(", with the charge ").name(*bound.charge);
    }
    reader.sentence.words(
        "; among three, mixed signs cost and release the average of the pure ones");
    return bound;
}

}  // namespace

Constraints read_constraints(Reader& reader) {
    require_usual_instances(reader);
    const Scheme& scheme = reader.scheme;
    // The test looks at every length, and at any two nodes that can each join.
    const bool every_length =
        scheme.kinds[0].lengths == unit_range && scheme.kinds[1].lengths == unit_range;
    const Source joins{"_join_plus(a) + _join_minus(a) > 0"};
    Demand& one = reader.demand(Purpose::hard_constraint, "a node and its pivot", {"a"}, "a < 1");
    one.domain = {joins};
    one.failure = every_length ? Failure::refutes : Failure::says_nothing;
    Demand& two =
        reader.demand(Purpose::hard_constraint, "two nodes at one pivot", edge_names, "c < 1");
    two.domain = triangle_domain(scheme, false);
    two.domain.insert(two.domain.end(), {joins, {"_join_plus(b) + _join_minus(b) > 0"}});
    two.failure = every_length && scheme.coupling <= Coupling::threshold ? Failure::refutes
                                                                         : Failure::says_nothing;
    reader.sentence.words(
        "for all metric lengths, nodes that can share a cluster are closer than 1");
    return {};
}

Supernodes read_supernodes(Reader& reader) {
    require_usual_instances(reader);
    REQUIRE(reader.scheme.coupling != Coupling::threshold,
            "under one threshold, mixed signs do not cost the average of the pure ones");
    Supernodes result;
    if (reader.json.has("ratio") || reader.json.has("charge")) {
        result.bound = bound_mixed_pairs(reader);
    } else {
        reader.demand(Purpose::mixed_pair, "cost of two supernodes", {"s", "x"},
                      "_pair_cost(s, s*_join_plus(x) + (1 - s)*_join_minus(x))"
                      " <= s*_pair_cost(1, _join_plus(x)) + (1 - s)*_pair_cost(0, _join_minus(x))");
        reader.sentence.words(
            "at every length in [0, 1], mixed signs between supernodes cost at most, and release "
            "exactly, the average of the pure ones");
    }
    // Through a sample, the chance that two join is affine in each plus fraction by construction.
    for (const std::string& account :
         reader.scheme.coupling == Coupling::sample ? Texts{} : Texts{"cost", "lp"}) {
        Demand& demand =
            reader.demand(Purpose::mixed_triangle, account + " of three supernodes",
                          {"a", "b", "c", "z", "r", "s", "t", "p0", "p1", "q0", "q1", "w0", "w1"},
                          fill("_$0(r, s, t, a, b, c, z, r*p1 + (1 - r)*p0, s*q1 + (1 - s)*q0, "
                               "t*w1 + (1 - t)*w0) = $1",
                               {account, average_of_pure_patterns(account)}));
        demand.domain = triangle_domain(reader.scheme, true);
        // It ranges over all chances, not only over those of the scheme.
        demand.failure = Failure::says_nothing;
    }
    return result;
}

}  // namespace pivotcert::check::model
