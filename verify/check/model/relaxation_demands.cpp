// The claims about what a stronger relaxation provides: `partitions` and `charge`.
//
// Each method for a charge gives a kernel K whose sum over all ordered pairs of nodes, at any
// centre, is at least 0. The obligations show that the charge pays at least its share of those
// sums.
#include <sstream>

#include "check/model/demands.hpp"
#include "check/model/formulas.hpp"

namespace pivotcert::check::model {
namespace {

// Adds a variable for the probability of an event such as "0 1|2".
void add_event(Demand& demand, const Variable& variable, const Source& text, size_t nodes) {
    demand.variables.push_back(variable);
    std::vector<std::optional<size_t>>& event = demand.events.emplace_back(nodes);
    std::istringstream groups(text.text + "|");
    std::string group;
    for (size_t number = 0; std::getline(groups, group, '|'); ++number) {
        std::istringstream words(group);
        for (std::string word; words >> word;) {
            const auto node = static_cast<size_t>(word[0] - '0');
            REQUIRE_AT(text, word.size() == 1 && node < nodes,
                       quote(word) + " is not a node from 0 to " + std::to_string(nodes - 1));
            REQUIRE_AT(text, !event.at(node),
                       "the event " + quote(text.text) + " names a node twice");
            event[node] = number;
        }
        REQUIRE_AT(text, contains(event, number),
                   "the event " + quote(text.text) + " has an empty group");
    }
}

// The pairs i < j of the nodes from `first` on, in order.
std::vector<Texts> node_pairs(size_t first, size_t nodes) {
    std::vector<Texts> pairs;
    for (size_t i = first; i < nodes; ++i) {
        for (size_t j = i + 1; j < nodes; ++j) {
            pairs.push_back({std::to_string(i), std::to_string(j)});
        }
    }
    return pairs;
}

// The variables x01, x02, ...
void add_distances(Demand& demand, const Partitions& space) {
    for (const Texts& pair : node_pairs(0, space.nodes)) {
        add_event(demand, {fill("x$0$1", pair), pair[0] == "0" ? space.spokes : space.rim},
                  {fill("$0|$1", pair)}, space.nodes);
    }
}

void against_kernel(Derivation& to, const ChargeSum& sum, const std::string& kernel) {
    const Charge& charge = to.model.charges.at(sum.charge);
    REQUIRE(!charge.has_factors(), "a charge of factors sums to at least 0 without a claim");
    to.bind("_K", triple_names, kernel);
    to.bind("_S", triple_names, fill(formulas::over_centres, {"_K"}));
    to.demand(Purpose::kernel, "a triangle's share", triple_names,
              charge.triangle + "(a, b, c, z) >= _S(a, b, c, z)")
        .domain = triangle_domain(to.scheme, true);
    to.demand(Purpose::kernel, "a pair's share", {"a"},
              charge.pair + "(a) >= " + fill(formulas::on_pair, {"_S"}));
    to.demand(Purpose::kernel, "a node's share", {}, "_K(0, 0, 0, 1) <= 0");
}

// Draw some nodes independently, in proportion to W. The sum of G over their pairs is never
// negative, and its expectation is a positive multiple of the sum of K.
Relaxation by_draws(Derivation& to, const ChargeSum& sum) {
    const size_t nodes = sum.draws + 1;
    to.bind("_W", sum.formulas.at("weight"));
    to.bind("_G", sum.formulas.at("kernel"));
    against_kernel(to, sum, "_W(a)*_W(b)*(_G(a, b, c, z) + _G(b, a, c, z))/2");
    to.demand(Purpose::method, "the weight", {"x"}, "_W(x) >= 0");
    Demand& demand =
        to.demand(Purpose::method, "the kernel on " + std::to_string(sum.draws) + " draws", {}, "");
    add_distances(demand, {nodes, unit_range, unit_range});
    Texts terms;
    for (const Texts& pair : node_pairs(1, nodes)) {
        add_event(demand, {fill("z$0$1", pair)}, {fill("0 $0 $1", pair)}, nodes);
        terms.push_back(fill("_G(x0$0, x0$1, x$0$1, z$0$1) + _G(x0$1, x0$0, x$0$1, z$0$1)", pair));
    }
    demand.show = {joined(terms, " + ") + " >= 0"};
    return relaxation_with(to.scheme, static_cast<int>(nodes));
}

// The sum of K is a quadratic form of a covariance matrix.
Relaxation by_psd(Derivation& to, const ChargeSum& sum) {
    if (to.scheme.relaxation != RelaxationKind::cluster) {
        to.require_role(Role::psd);
    }
    to.bind("_W", sum.formulas.at("weight"));
    to.bind("_L", sum.formulas.at("scale"));
    against_kernel(to, sum, "_L*_W(a)*_W(b)*(z - (1 - a)*(1 - b))");
    to.demand(Purpose::method, "the scale", {}, "_L >= 0");
    return relaxation_with(to.scheme, 3, true);
}

// Among the centre's `spokes` neighbours the `rim` pairs form no large clique, so by Turán's
// theorem they are at most a share d of all ordered pairs.
Relaxation by_turan(Derivation& to, const ChargeSum& sum) {
    to.require_role(Role::turan);
    const std::vector<size_t>& uses = to.claim.uses;
    const auto used =
        std::ranges::find(uses, sum.clique, [&](size_t i) { return to.model.claims[i].id; });
    REQUIRE(used != uses.end(), "it does not use its clique");
    const auto* clique = std::get_if<Partitions>(&to.model.claims[*used].content);
    REQUIRE(clique != nullptr && clique->excludes_clique,
            "its clique is not a partitions claim without given and show");
    REQUIRE(clique->nodes >= 3, "its clique has fewer than 3 nodes");
    const auto in = [&](const std::string& variable, const std::string& range) {
        const auto [low, high] = to.numbers.interval({range});
        return (low ? low->at.get_str() + (low->open ? " < " : " <= ") : "0 <= ") + variable +
               (high ? (high->open ? " < " : " <= ") + high->at.get_str() : "");
    };
    to.bind("_bad", sum.formulas.at("bad"));
    to.bind("_good", sum.formulas.at("good"));
    against_kernel(to, sum,
                   fill("if($0 and $1, if($2, _bad, _good), 0)",
                        {in("a", clique->spokes), in("b", clique->spokes), in("c", clique->rim)}));
    to.demand(Purpose::method, "the count", {}, "d*_bad + (1 - d)*_good >= 0").variables = {
        {"d", closed(0, 1 - Rational(1, clique->nodes - 2)).text()}};
    return relaxation_with(to.scheme, static_cast<int>(clique->nodes));
}

}  // namespace

void derive(Derivation& to, Partitions& space) {
    space.spokes = to.numbers.interval(space.written_spokes).text();
    space.rim = to.numbers.interval(space.written_rim).text();
    Demand demand{Purpose::statement, "", {}, space.show.value_or(Source{"0 > 0"}), {},
                  space.given};
    add_distances(demand, space);
    for (const auto& [name, event] : space.events) {
        add_event(demand, {name}, event, space.nodes);
    }
    to.claim.demands.push_back(std::move(demand));
}

void derive(Derivation& to, ChargeSum& sum) {
    sum.relaxation = sum.method == Method::draws ? by_draws(to, sum)
                     : sum.method == Method::psd ? by_psd(to, sum)
                                                 : by_turan(to, sum);
}

}  // namespace pivotcert::check::model
