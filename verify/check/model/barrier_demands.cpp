// The claim that no rounding reaches a ratio: `barrier`.
#include "check/model/demands.hpp"

namespace pivotcert::check::model {
namespace {

// The name of the unknown chance of joining, for each kind and length.
using Unknowns = std::map<std::pair<size_t, Rational>, std::string>;

// Makes sure that the triangle or pair can occur, and gives its slack in the unknown chances.
std::string listed_slack(Derivation& to, const Barrier::Listed& listed, Unknowns& unknowns) {
    const Scheme& scheme = to.scheme;
    const EdgeKinds& pattern = listed.pattern;
    REQUIRE_AT(listed, !scheme.excludes(pattern), "no instance has this triangle");
    std::vector<Rational> numbers;
    for (const auto* written : {&listed.lengths, &listed.weights}) {
        for (const Source& number : *written) {
            numbers.push_back(to.numbers.rational(number));
        }
    }
    Demand occurs{.purpose = Purpose::occurs,
                  .label = scheme.label(pattern) + " can occur",
                  .variables = variables_of(scheme, pattern, false),
                  .failure = Failure::says_nothing};
    Texts values;
    for (Variable& variable : occurs.variables) {
        const Rational& number = numbers.at(values.size());
        REQUIRE_AT(listed, to.numbers.range({variable.range}).includes(closed(number, number)),
                   "a length or a weight is outside its range");
        variable.range = closed(number, number).text();
        values.push_back(number.get_str());
    }
    Texts chances;
    for (size_t e = 0; e < pattern.size(); ++e) {
        REQUIRE_AT(listed,
                   pattern.size() == 1 || numbers[e] <= numbers[(e + 1) % 3] + numbers[(e + 2) % 3],
                   "the lengths are not metric");
        const std::string next = "p" + std::to_string(unknowns.size() + 1);
        chances.push_back(unknowns.try_emplace({pattern[e], numbers[e]}, next).first->second);
    }
    for (const Source& condition : instance_conditions(scheme, pattern)) {
        occurs.show = condition;
        to.claim.demands.push_back(occurs);
    }
    return slack_at(to, accounts_of(scheme, pattern, "0", false), names_in(occurs.variables),
                    values, chances);
}

// Whatever the chances: if the bound holds on all the others, it fails on the last.
void add_listed(Derivation& to, const std::vector<Barrier::Listed>& triangles) {
    Unknowns unknowns;
    std::vector<Source> others;
    std::string last;
    for (const Barrier::Listed& listed : triangles) {
        if (!last.empty()) {
            others.push_back({last + " >= 0"});
        }
        last = listed_slack(to, listed, unknowns);
    }
    LIMIT(unknowns.size() <= 10, "variables in a barrier, which is 10");
    Texts names;
    while (names.size() < unknowns.size()) {
        names.push_back("p" + std::to_string(names.size() + 1));
    }
    to.demand(Purpose::statement, "", names, last + " < 0").domain = others;
}

// Two leaves join the centre with the mean chance q, and both with the chance j. They never join
// each other. The two alternatives are the triangles in which the leaves are a plus and a minus
// pair.
void add_star(Derivation& to, const Barrier::Star& star) {
    REQUIRE(to.scheme.has_usual_instances(), "a star needs the usual plus and minus edges");
    if (star.problem == Problem::unconstrained) {
        to.require_role(Role::averaging);
    }
    to.bind("_spoke", star.spoke);
    to.bind("_rim", star.rim);
    to.demand(Purpose::statement, "the lengths of the star", {},
              "0 < _spoke and _spoke < _rim and _rim <= 2*_spoke and 2*_spoke + _rim <= 2 and "
              "_ratio*_spoke <= 1")
        .failure = Failure::says_nothing;
    Demand& triangles = to.demand(Purpose::statement, "its two triangles", {"q", "j"},
                                  "4*q - 2*j >= _ratio*(2*_spoke*q + _rim*(2*q - j)) or "
                                  "2*q + j >= _ratio*(2*_spoke*q + (1 - _rim)*(2*q - j))");
    triangles.domain = {{"2*q - 1 <= j"}, {"j <= q"}};
    triangles.failure = Failure::says_nothing;
}

}  // namespace

void derive(Derivation& to, Barrier& barrier) {
    to.bind("_ratio", barrier.written_ratio);
    if (barrier.star) {
        add_star(to, *barrier.star);
    } else {
        add_listed(to, barrier.triangles);
    }
}

}  // namespace pivotcert::check::model
