// The claim that compares cost with budget on triangles and pairs: `triangle`.
#include "check/model/reader.hpp"

namespace pivotcert::check::model {
namespace {

bool reads_z(const Reader& reader, const Bound& bound, const EdgeKinds& pattern,
             const std::vector<Source>& given) {
    const Scheme& scheme = reader.scheme;
    const auto on_two = [&](const auto& has) { return std::ranges::count_if(pattern, has) >= 2; };
    const Charge charge = bound.charge ? reader.model.charges.at(*bound.charge) : Charge{};
    return pattern.size() == 3 &&
           (charge.reads_z || (scheme.joint && mentions(*scheme.joint, "z")) ||
            std::ranges::any_of(given,
                                [](const Source& source) { return mentions(source, "z"); }) ||
            on_two([&](size_t kind) { return scheme.kinds[kind].has(Quantity::inside); }) ||
            std::ranges::any_of(charge.covariances, [&](const Charge::Factor& factor) {
                return on_two([&](size_t kind) { return !factor[kind].empty(); });
            }));
}

void add_bound(Reader& reader, Bound& bound, const EdgeKinds& pattern) {
    using enum Quantity;
    const Scheme& scheme = reader.scheme;
    Demand demand{Purpose::bound, scheme.label(pattern), {}, {}, {}, reader.sources("given")};
    const bool with_z = reads_z(reader, bound, pattern, demand.given);
    bound.relaxation = relaxation_with(scheme, with_z ? 3 : bound.relaxation.rounds);
    demand.variables = variables_of(scheme, pattern, with_z);
    if (pattern.size() == 3) {
        demand.domain = triangle_domain(scheme, with_z);
        std::ranges::copy(instance_conditions(scheme, pattern), std::back_inserter(demand.domain));
    }
    const Texts names = names_in(demand.variables);
    Texts chances;
    std::map<std::string, std::string> in_place;
    for (size_t edge = 0; edge < pattern.size(); ++edge) {
        chances.push_back(scheme.kinds[pattern[edge]].at(join, edge_names[edge]));
        in_place["p" + std::to_string(edge)] = chances.back();
    }
    const Accounts open = accounts_of(scheme, pattern, with_z ? "z" : "0", true);
    const std::string slack = slack_at(reader, open, names, names, chances);
    const std::string charge = charge_on(reader, bound, pattern, with_z ? "z" : "0");
    demand.show = {slack + " >= " + charge};
    Accounts accounts{pattern, renamed(open.cost, in_place), renamed(open.lp, in_place),
                      renamed(open.budget, in_place), charge};
    demand.accounts = accounts;
    reader.claim.demands.push_back(demand);
    if (pattern.size() == 3) {
        return;
    }
    if (bound.charge && scheme.has_usual_instances() &&
        !reader.model.charges.at(*bound.charge).has_factors()) {
        Demand& doubled = reader.claim.demands.emplace_back(demand);
        accounts.charge = charge_on(reader, bound, pattern, "1 - a");
        doubled.purpose = Purpose::doubled_node;
        doubled.label += ", two nodes in one supernode";
        doubled.show = {slack + " >= " + accounts.charge};
        doubled.accounts = accounts;
        doubled.failure = Failure::says_nothing;
    }
    if (const EdgeKind& kind = scheme.kinds[pattern[0]]; scheme.sets || kind.has(budget)) {
        const std::string spent =
            fill(scheme.sets ? "2*_sets*($0*2*a + $1*(1 - a))/(1 + a) + (1 - _sets)*($2)" : "$2",
                 {kind.at(Quantity::cut, "a"), kind.at(Quantity::joined, "a"), open.budget});
        demand.purpose = Purpose::budget;
        demand.label += scheme.sets ? ", with the mix" : ", its budget";
        demand.show = {spent + " <= _ratio*" + open.lp};
        demand.accounts = {pattern, spent, open.lp, "_ratio*" + open.lp, "0"};
        reader.claim.demands.push_back(demand);
    }
}

std::vector<EdgeKinds> read_patterns(const Reader& reader) {
    const Json& json = reader.json;
    REQUIRE(!json.has("signs") || !json.has("kinds"), "it has both 'signs' and 'kinds'");
    if (!json.has("signs") && !json.has("kinds")) {
        return reader.scheme.patterns();
    }
    const Json& list = json[json.has("signs") ? "signs" : "kinds"];
    REQUIRE_AT(list, !list.list().empty(), "there is no pattern in " + quote(list.key));
    if (json.has("kinds") && list.list()[0].type == Json::Type::string) {
        return {read_pattern(reader.scheme, list)};
    }
    std::vector<EdgeKinds> patterns;
    for (const Json& written : list.list()) {
        const EdgeKinds pattern = read_pattern(reader.scheme, written);
        REQUIRE_AT(written, !contains(patterns, pattern),
                   "the pattern " + quote(reader.scheme.label(pattern)) + " is repeated");
        patterns.push_back(pattern);
    }
    return patterns;
}

void describe_domain(Reader& reader, const Bound& bound) {
    const Scheme& scheme = reader.scheme;
    Sentence& sentence = reader.sentence;
    const auto any_has = [&](const auto& test) {
        return std::ranges::any_of(reader.claim.demands, test);
    };
    if (bound.patterns == scheme.patterns()) {
        sentence.words(" on all triangles and pairs");
    }
    for (size_t i = 0; bound.patterns != scheme.patterns() && i < bound.patterns.size(); ++i) {
        describe_pattern(sentence.words(i == 0 ? " on " : ", "), scheme, bound.patterns[i]);
    }
    sentence.words(any_has([](const Demand& demand) { return !demand.domain.empty(); })
                       ? ", for all metric lengths"
                       : ", for all lengths");
    for (const EdgeKind& kind : scheme.kinds) {
        if (kind.lengths != unit_range) {
            sentence.words(", those of ")
                .name(kind.name)
                .words(" edges in ")
                .interval(kind.lengths);
        }
    }
    if (any_has([](const Demand& demand) { return contains(names_in(demand.variables), "z"); })) {
        sentence.words(" and every ")
            .formula("z", {"z"})
            .words(" that " + bound.relaxation.to_string() + " can give them");
    }
    if (bound.charge) {
        sentence.words(", with the charge ").name(*bound.charge);
    }
    if (scheme.coupling == Coupling::threshold) {
        sentence.words(", when one threshold decides for all");
    }
    if (!scheme.has_usual_instances()) {
        describe_instances(sentence.words(", where "), scheme);
    }
    if (any_has([](const Demand& demand) { return demand.purpose == Purpose::budget; })) {
        sentence.words("; and such a pair has ");
        sentence.formula(
            fill(scheme.sets ? "sets*(cut*2*x + joined*(1 - x))/(1 + x) + (1 - sets)*budget <= $0"
                             : "budget <= $0",
                 {times_lp(bound)}),
            {"sets", "cut", "joined", "x", "budget", "lp"});
    }
}

}  // namespace

std::string times_lp(const Bound& bound) {
    return fill(bound.ratio_text.find_first_of("+-") == std::string::npos ? "$0*lp" : "($0)*lp",
                {bound.ratio_text});
}

Bound start_bound(Reader& reader) {
    reader.bind_key("_ratio", {}, "ratio");
    Bound bound{users(reader.json["ratio"]), one_line(reader.json["ratio"].text())};
    if (const auto lone = reader.model.own.find(bound.ratio_text); lone != reader.model.own.end()) {
        bound.ratio_text = one_line(lone->second.formulas[0].text);
    }
    bool covariances = false;
    if (reader.json.has("charge")) {
        covariances = !reader.charge().covariances.empty();
        bound.charge = reader.json["charge"].text();
    }
    REQUIRE_AT(reader.json["charge"],
               !covariances || reader.scheme.relaxation.value_or(RelaxationKind::metric) !=
                                   RelaxationKind::metric,
               "covariances need more than the metric LP: set 'relaxation' in [scheme]");
    bound.relaxation = relaxation_with(reader.scheme, 0);
    return bound;
}

void describe_bound(Reader& reader, const Bound& bound) {
    const std::string paid = fill(
        "cost$0$1", {bound.charge ? " + charge" : "", reader.scheme.reserve ? " + reserve" : ""});
    const size_t budgeted = std::ranges::count_if(
        reader.scheme.kinds, [](const EdgeKind& kind) { return kind.has(Quantity::budget); });
    reader.sentence.formula(paid + " <= " + (budgeted > 0 ? "budget" : times_lp(bound)),
                            {"cost", "charge", "reserve", "budget", "lp"});
    if (budgeted > 0 && budgeted < reader.scheme.kinds.size()) {
        reader.sentence.words(" (by default ").formula(times_lp(bound), {"lp"}).words(")");
    }
}

Bound read_triangle(Reader& reader) {
    reader.allow({"ratio", "signs", "kinds", "charge", "given"});
    Bound bound = start_bound(reader);
    bound.patterns = read_patterns(reader);
    bound.conditional = !reader.json.list_at("given").empty();
    for (const EdgeKinds& pattern : bound.patterns) {
        REQUIRE(!reader.scheme.excludes(pattern),
                "no instance has the triangle " + reader.scheme.label(pattern));
        add_bound(reader, bound, pattern);
    }
    describe_bound(reader, bound);
    describe_domain(reader, bound);
    reader.add_given(names_in(reader.claim.demands[0].variables));
    return bound;
}

}  // namespace pivotcert::check::model
