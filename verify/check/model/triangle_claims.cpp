// The claims that compare cost with budget on triangles and pairs: `triangle` and `barrier`.
#include "check/model/reader.hpp"

namespace pivotcert::check::model {
namespace {

// Under the pivot opposite edge e, its ends join over the two edges that follow e.
constexpr size_t after(size_t edge, size_t steps) { return (edge + steps) % 3; }

std::string sum_of(Texts terms) {
    std::erase(terms, "");
    return terms.empty() ? "0" : joined(terms, " + ");
}

// Over the three centres of a triangle, the products of a factor's values on the two edges there.
std::string over_centres(const Texts& values, bool times_covariance, const std::string& z) {
    Texts terms;
    for (size_t edge = 0; edge < 3; ++edge) {
        const Texts parts{values[after(edge, 1)], values[after(edge, 2)],
                          edge_names[after(edge, 1)], edge_names[after(edge, 2)], z};
        if (!parts[0].empty() && !parts[1].empty()) {
            terms.push_back(
                fill(times_covariance ? "$0*$1*_covariance($2, $3, $4)" : "$0*$1", parts));
        }
    }
    return joined(terms, " + ");
}

// A pair pays the term in which both neighbours of the centre are the same node.
std::string factor_on(const Texts& values, bool times_covariance, const std::string& z) {
    if (values.size() == 3) {
        return over_centres(values, times_covariance, z);
    }
    return values[0].empty() ? "" : values[0] + (times_covariance ? "^2*a*(1 - a)" : "^2");
}

// The accounts of a pattern as functions of its variables and of the chances p0, p1, p2 of joining.
// With `rounded`, the scheme's sample, joint law and budgets count too.
Accounts accounts_of(const Scheme& scheme, const EdgeKinds& pattern, const std::string& z,
                     bool rounded) {
    using Quantity::budget, Quantity::gain, Quantity::inside;
    Texts costs;
    Texts lps;
    Texts plain;
    Texts budgets;
    for (size_t edge = 0; edge < pattern.size(); ++edge) {
        const EdgeKind& kind = scheme.kinds[pattern[edge]];
        std::string chances = "1, p0, p0";
        std::string decided = "1, 0, 0";
        if (pattern.size() == 3) {
            const size_t i = after(edge, 1);
            const size_t j = after(edge, 2);
            const Texts parts{edge_names[i],           edge_names[j],          edge_names[edge], z,
                              "p" + std::to_string(i), "p" + std::to_string(j)};
            std::string both =
                fill(rounded || !scheme.joint ? "_joint($0, $1, $2, $3, $4, $5)" : "$4*$5", parts);
            if (rounded && scheme.kinds[pattern[i]].has(inside) &&
                scheme.kinds[pattern[j]].has(inside)) {
                both += fill(" + $0*$1*_covariance($2, $3, $4)",
                             {scheme.kinds[pattern[i]].at(gain, parts[0]),
                              scheme.kinds[pattern[j]].at(gain, parts[1]), parts[0], parts[1], z});
            }
            chances = decided = fill("$0, $1, $2", {parts[4], parts[5], both});
        }
        const std::string& x = edge_names[edge];
        const std::string prices = kind.at(Quantity::cut, x) + ", " + kind.at(Quantity::joined, x);
        costs.push_back(fill("_edge_cost($0, $1)", {prices, chances}));
        lps.push_back(fill("_edge_lp($0, $1, $2)", {prices, x, decided}));
        if (rounded && kind.has(budget)) {
            budgets.push_back(fill("$0*_decided($1)", {kind.at(budget, x), decided}));
        } else {
            plain.push_back(lps.back());
        }
    }
    // A pair is met from both of its ends.
    const auto total = [&](const Texts& terms) {
        return (pattern.size() == 1 ? "(2*(" : "((") + sum_of(terms) + "))";
    };
    return {pattern, total(costs), total(lps),
            sum_of({plain.empty() ? "" : "_ratio*" + total(plain),
                    budgets.empty() ? "" : total(budgets)})};
}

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

std::vector<Variable> variables_of(const Scheme& scheme, const EdgeKinds& pattern, bool with_z) {
    std::vector<Variable> variables;
    for (size_t edge = 0; edge < pattern.size(); ++edge) {
        variables.push_back({edge_names[edge], scheme.kinds[pattern[edge]].lengths});
    }
    if (with_z) {
        variables.push_back({"z"});
    }
    for (size_t edge = 0; edge < pattern.size(); ++edge) {
        if (const auto& weights = scheme.kinds[pattern[edge]].weights) {
            variables.push_back({"w" + edge_names[edge], *weights});
        }
    }
    return variables;
}

// budget - cost, as the call of a function of the ratio, the variables and the chances. The order
// of evaluation decides the cells, so certificates depend on it.
std::string slack_at(Reader& reader, const Accounts& accounts, Texts parameters,
                     const Texts& values, const Texts& chances) {
    parameters.insert(parameters.begin(), "k");
    for (size_t edge = 0; edge < chances.size(); ++edge) {
        parameters.push_back("p" + std::to_string(edge));
    }
    const std::string name = "_slack" + std::to_string(reader.claim.bindings.size());
    reader.bind(name, parameters,
                renamed(accounts.budget + " - " + accounts.cost, {{"_ratio", "k"}}));
    return fill("$0(_ratio, $1, $2)", {name, joined(values, ", "), joined(chances, ", ")});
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
    demand.accounts = {pattern, renamed(open.cost, in_place), renamed(open.lp, in_place),
                       renamed(open.budget, in_place), charge};
    reader.claim.demands.push_back(demand);
    if (pattern.size() == 3) {
        return;
    }
    if (bound.charge && scheme.has_usual_instances() &&
        !reader.model.charges.at(*bound.charge).has_factors()) {
        Demand& doubled = reader.claim.demands.emplace_back(demand);
        const std::string on_triangle = charge_on(reader, bound, pattern, "1 - a");
        doubled.purpose = Purpose::doubled_node;
        doubled.label += ", two nodes in one supernode";
        doubled.show = {slack + " >= " + on_triangle};
        doubled.accounts = {pattern, renamed(open.cost, in_place), renamed(open.lp, in_place),
                            renamed(open.budget, in_place), on_triangle};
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

// The rationals under one key of a barrier's triangle.
std::vector<Rational> read_numbers(Reader& reader, const Json& list, size_t count) {
    std::vector<Rational> numbers;
    for (const Json& number : list.list_of(count)) {
        const std::optional<Rational> value = reader.constants.rational(reader.source(number));
        REQUIRE_AT(number, value, quote(number.text()) + " is not rational");
        numbers.push_back(value.value_or(0));
        reader.sentence.words(numbers.size() == 1 ? " with " + list.key + " (" : ", ")
            .formula(number.text());
    }
    reader.sentence.words(")");
    return numbers;
}

// Gives the slack of one triangle or pair, in the unknown chances.
std::string listed_slack(Reader& reader, const Json& listed,
                         std::map<std::pair<size_t, Rational>, std::string>& unknowns) {
    const Scheme& scheme = reader.scheme;
    listed.allow_keys({listed.has("kinds") ? "kinds" : "signs", "lengths", "weights"});
    const EdgeKinds pattern = read_pattern(scheme, listed[listed.has("kinds") ? "kinds" : "signs"]);
    describe_pattern(reader.sentence, scheme, pattern);
    const std::vector<Variable> variables = variables_of(scheme, pattern, false);
    std::vector<Rational> numbers = read_numbers(reader, listed["lengths"], pattern.size());
    if (variables.size() > pattern.size() || listed.has("weights")) {
        std::ranges::copy(
            read_numbers(reader, listed["weights"], variables.size() - pattern.size()),
            std::back_inserter(numbers));
    }
    EdgeKinds sorted = pattern;
    std::ranges::sort(sorted);
    REQUIRE_AT(listed, !contains(scheme.without, sorted), "no instance has this triangle");
    Demand occurs{Purpose::occurs,      scheme.label(pattern) + " can occur", variables, {}, {}, {},
                  Failure::says_nothing};
    Texts values;
    Texts chances;
    for (size_t v = 0; v < variables.size(); ++v) {
        const Interval point = closed(numbers[v], numbers[v]);
        REQUIRE_AT(listed, reader.constants.interval({variables[v].range}).includes(point),
                   "a length or a weight is outside its range");
        occurs.variables[v].range = point.text();
        values.push_back(numbers[v].get_str());
        if (v < pattern.size()) {
            REQUIRE_AT(
                listed,
                pattern.size() == 1 || numbers[v] <= numbers[after(v, 1)] + numbers[after(v, 2)],
                "the lengths are not metric");
            const std::string next = "p" + std::to_string(unknowns.size() + 1);
            chances.push_back(unknowns.try_emplace({pattern[v], numbers[v]}, next).first->second);
        }
    }
    for (const Source& condition : instance_conditions(scheme, pattern)) {
        occurs.show = condition;
        reader.claim.demands.push_back(occurs);
    }
    const Accounts open = accounts_of(scheme, pattern, "0", false);
    return slack_at(reader, open, names_in(variables), values, chances);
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

std::string charge_on(const Reader& reader, const Bound& bound, const EdgeKinds& pattern,
                      const std::string& z) {
    Texts terms;
    const auto add = [&](bool times_covariance, const auto& value_of) {
        Texts values;
        for (size_t edge = 0; edge < pattern.size(); ++edge) {
            values.push_back(value_of(pattern[edge], edge_names[edge]));
        }
        terms.push_back(factor_on(values, times_covariance, z));
    };
    const Charge charge = bound.charge ? reader.model.charges.at(*bound.charge) : Charge{};
    if (!charge.has_factors()) {
        terms.push_back(pattern.size() == 3 ? charge.triangle + "(a, b, c, " + z + ")"
                        : z == "0"          ? charge.pair + "(a)"
                                            : charge.triangle + "(a, a, 0, " + z + ")");
    }
    for (const auto* factors : {&charge.covariances, &charge.squares}) {
        for (const Charge::Factor& factor : *factors) {
            add(factors == &charge.covariances, [&](size_t kind, const std::string& x) {
                return factor[kind].empty() ? "" : factor[kind] + "(" + x + ")";
            });
        }
    }
    if (reader.scheme.reserve) {
        add(false, [&](size_t index, const std::string& x) {
            const EdgeKind& kind = reader.scheme.kinds[index];
            return kind.has(Quantity::inside) ? "if(" + kind.at(Quantity::gain, x) + " = 0, 0, 1)"
                                              : "";
        });
        terms.back() = terms.back().empty() ? "" : "_reserve*(" + terms.back() + ")";
    }
    return sum_of(terms);
}

void describe_bound(Reader& reader, const Bound& bound) {
    const std::string paid = fill(
        "cost$0$1", {bound.charge ? " + charge" : "", reader.scheme.reserve ? " + reserve" : ""});
    const bool budgeted = std::ranges::any_of(
        reader.scheme.kinds, [](const EdgeKind& kind) { return kind.has(Quantity::budget); });
    reader.sentence.formula(paid + " <= " + (budgeted ? "budget" : times_lp(bound)),
                            {"cost", "charge", "reserve", "budget", "lp"});
}

Bound read_triangle(Reader& reader) {
    reader.allow({"ratio", "signs", "kinds", "charge", "given"});
    Bound bound = start_bound(reader);
    bound.patterns = read_patterns(reader);
    bound.conditional = !reader.json.list_at("given").empty();
    for (const EdgeKinds& pattern : bound.patterns) {
        add_bound(reader, bound, pattern);
    }
    describe_bound(reader, bound);
    describe_domain(reader, bound);
    reader.add_given(names_in(reader.claim.demands[0].variables));
    return bound;
}

Barrier read_barrier(Reader& reader) {
    reader.allow({"ratio", "triangles"});
    const Bound bound = start_bound(reader);
    reader.sentence.words(
        "no chances of joining that depend only on an edge's kind and length, drawn ");
    reader.sentence.words(reader.scheme.coupling == Coupling::threshold ? "by one threshold"
                                                                        : "independently");
    reader.sentence.words(", give ")
        .formula("cost <= " + times_lp(bound), {"cost", "lp"})
        .words(" on all of ");
    std::map<std::pair<size_t, Rational>, std::string> unknowns;
    std::vector<Source> met;
    for (const Json& listed : reader.json["triangles"].list()) {
        reader.sentence.words(met.empty() ? "" : "; ");
        met.push_back({listed_slack(reader, listed, unknowns) + " >= 0"});
    }
    REQUIRE_AT(reader.json["triangles"], !met.empty(), "there is no triangle");
    LIMIT(unknowns.size() <= 10, "variables in a barrier");
    Texts names;
    while (names.size() < unknowns.size()) {
        names.push_back("p" + std::to_string(names.size() + 1));
    }
    std::string show = met.back().text;
    met.pop_back();
    reader.demand(Purpose::statement, "", names, show.replace(show.size() - 4, 2, "<")).domain =
        met;
    if (!reader.scheme.has_usual_instances()) {
        describe_instances(reader.sentence.words(", where "), reader.scheme);
    }
    return {bound.written_ratio};
}

}  // namespace pivotcert::check::model
