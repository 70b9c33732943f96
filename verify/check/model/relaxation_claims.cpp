// The claims about what a stronger relaxation provides: `partitions` and `charge`.
#include <sstream>

#include "check/model/reader.hpp"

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

void require_role(const Reader& reader, Role role) {
    REQUIRE(std::ranges::any_of(reader.claim.uses,
                                [&](size_t used) {
                                    const auto* assumption =
                                        std::get_if<Assumption>(&reader.model.claims[used].content);
                                    return assumption != nullptr && assumption->role == role;
                                }),
            "it must use an assumption with the role " + quote(name_of(role)));
}

void against_kernel(Reader& reader, const std::string& kernel) {
    const Charge& charge = reader.charge();
    REQUIRE(!charge.has_factors(), "a charge of factors sums to at least 0 without a claim");
    reader.bind("_K", triple_names, kernel);
    reader.bind("_S", triple_names, "_K(b, c, a, z) + _K(c, a, b, z) + _K(a, b, c, z)");
    reader
        .demand(Purpose::kernel, "a triangle's share", triple_names,
                charge.triangle + "(a, b, c, z) >= _S(a, b, c, z)")
        .domain = triangle_domain(reader.scheme, true);
    reader.demand(Purpose::kernel, "a pair's share", {"a"},
                  charge.pair + "(a) >= _S(a, a, 0, 1 - a)");
    reader.demand(Purpose::kernel, "a node's share", {}, "_K(0, 0, 0, 1) <= 0");
}

Relaxation by_draws(Reader& reader) {
    reader.allow({"charge", "by", "weight", "kernel", "draws"});
    const size_t nodes = whole_number(reader.json["draws"], 2, 6) + 1;
    reader.bind_key("_W", {"x"}, "weight");
    reader.bind_key("_G", triple_names, "kernel");
    against_kernel(reader, "_W(a)*_W(b)*(_G(a, b, c, z) + _G(b, a, c, z))/2");
    reader.demand(Purpose::method, "the weight", {"x"}, "_W(x) >= 0");
    Demand& demand = reader.demand(
        Purpose::method, "the kernel on " + reader.json["draws"].text() + " draws", {}, "");
    add_distances(demand, {nodes, unit_range, unit_range});
    Texts terms;
    for (const Texts& pair : node_pairs(1, nodes)) {
        add_event(demand, {fill("z$0$1", pair)}, {fill("0 $0 $1", pair)}, nodes);
        terms.push_back(fill("_G(x0$0, x0$1, x$0$1, z$0$1) + _G(x0$1, x0$0, x$0$1, z$0$1)", pair));
    }
    demand.show = {joined(terms, " + ") + " >= 0"};
    reader.sentence.words(reader.json["draws"].text() + " draws, with the weight ")
        .formula(reader.json["weight"].text(), {"x"});
    reader.sentence.words(" and the kernel ").formula(reader.json["kernel"].text(), triple_names);
    return relaxation_with(reader.scheme, static_cast<int>(nodes));
}

Relaxation by_psd(Reader& reader) {
    reader.allow({"charge", "by", "weight", "scale"});
    if (reader.scheme.relaxation != RelaxationKind::cluster) {
        require_role(reader, Role::psd);
    }
    reader.bind_key("_W", {"x"}, "weight");
    reader.bind_key("_L", {}, "scale");
    against_kernel(reader, "_L*_W(a)*_W(b)*(z - (1 - a)*(1 - b))");
    reader.demand(Purpose::method, "the scale", {}, "_L >= 0");
    reader.sentence.words("a variance, with the weight ")
        .formula(reader.json["weight"].text(), {"x"});
    reader.sentence.words(" and the scale ").formula(reader.json["scale"].text());
    return relaxation_with(reader.scheme, 3, true);
}

Relaxation by_turan(Reader& reader) {
    reader.allow({"charge", "by", "clique", "bad", "good"});
    require_role(reader, Role::turan);
    const Json& id = reader.json["clique"];
    const auto used = std::ranges::find(reader.claim.uses, id.text(),
                                        [&](size_t i) { return reader.model.claims[i].id; });
    REQUIRE_AT(id, used != reader.claim.uses.end(), "it does not use its clique");
    const auto* clique = std::get_if<Partitions>(&reader.model.claims[*used].content);
    REQUIRE_AT(id, clique != nullptr && clique->excludes_clique,
               "its clique is not a partitions claim without given and show");
    REQUIRE_AT(id, clique->nodes >= 3, "its clique has fewer than 3 nodes");
    const auto in = [&](const std::string& variable, const std::string& range) {
        const auto [low, high] = reader.constants.interval({range});
        return (low ? low->at.get_str() + (low->open ? " < " : " <= ") : "0 <= ") + variable +
               (high ? (high->open ? " < " : " <= ") + high->at.get_str() : "");
    };
    reader.bind_key("_bad", {}, "bad");
    reader.bind_key("_good", {}, "good");
    against_kernel(reader,
                   fill("if($0 and $1, if($2, _bad, _good), 0)",
                        {in("a", clique->spokes), in("b", clique->spokes), in("c", clique->rim)}));
    reader.demand(Purpose::method, "the count", {}, "d*_bad + (1 - d)*_good >= 0").variables = {
        {"d", closed(0, 1 - Rational(1, clique->nodes - 2)).text()}};
    reader.sentence.words(
        fill("Turán's theorem without a clique of $0, with ", {std::to_string(clique->nodes - 1)}));
    reader.sentence.formula(reader.json["bad"].text())
        .words(" for a bad pair and ")
        .formula(reader.json["good"].text())
        .words(" for a good one");
    return relaxation_with(reader.scheme, static_cast<int>(clique->nodes));
}

}  // namespace

Partitions read_partitions(Reader& reader) {
    const Json& json = reader.json;
    reader.allow({"nodes", "spokes", "rim", "events", "given", "show"});
    const auto written = [&](std::string_view key) {
        return json.has(key) ? reader.source(json[key]) : Source{unit_range};
    };
    Demand demand{Purpose::statement,
                  "",
                  {},
                  json.has("show") ? reader.source(json["show"]) : Source{"0 > 0"},
                  {},
                  reader.sources("given")};
    Partitions space{whole_number(json["nodes"], 2, 7),
                     reader.constants.interval(written("spokes")).text(),
                     reader.constants.interval(written("rim")).text(),
                     !json.has("show") && demand.given.empty()};
    add_distances(demand, space);
    for (const Json& event : json.members_at("events")) {
        add_event(demand, {event.key}, users(event), space.nodes);
    }
    const Texts names = names_in(demand.variables);
    require_names(names);
    Sentence& sentence = reader.sentence;
    if (json.has("show")) {
        sentence.formula(demand.show.text, names);
    }
    sentence.words(fill("$0 distribution over the partitions of $1 nodes with ",
                        {json.has("show") ? " for every" : "there is no", json["nodes"].text()}));
    sentence.formula("x0j", {"x0j"})
        .words(" in ")
        .interval(written("spokes").text)
        .words(" and other ");
    sentence.formula("xij", {"xij"}).words(" in ").interval(written("rim").text);
    for (const Json& event : json.members_at("events")) {
        sentence.words(", ").formula(event.key, names).words(" = Pr[" + event.text() + "]");
    }
    reader.add_given(names);
    reader.claim.demands.push_back(std::move(demand));
    return space;
}

ChargeSum read_charge_sum(Reader& reader) {
    ChargeSum sum{reader.json["charge"].text(), choice<Method>(reader.json["by"])};
    REQUIRE_AT(reader.json["by"],
               sum.method == Method::psd || reader.scheme.relaxation != RelaxationKind::cluster,
               "the cluster LP gives no distribution over partitions");
    reader.sentence.words("the charge ").name(sum.charge).words(" passes the test by ");
    sum.relaxation = sum.method == Method::draws ? by_draws(reader)
                     : sum.method == Method::psd ? by_psd(reader)
                                                 : by_turan(reader);
    sum.clique = sum.method == Method::turan ? reader.json["clique"].text() : "";
    reader.sentence.words("; so it sums to at least 0 on any set of nodes, for every solution of " +
                          sum.relaxation.to_string());
    return sum;
}

}  // namespace pivotcert::check::model
