// The claim that no rounding reaches a ratio: `barrier`.
#include "check/model/reader.hpp"

namespace pivotcert::check::model {
namespace {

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
    REQUIRE_AT(listed, !scheme.excludes(pattern), "no instance has this triangle");
    Demand occurs{Purpose::occurs,      scheme.label(pattern) + " can occur", variables, {}, {}, {},
                  Failure::says_nothing};
    Texts values;
    Texts chances;
    for (size_t v = 0; v < variables.size(); ++v) {
        const Interval point = closed(numbers[v], numbers[v]);
        REQUIRE_AT(listed, reader.constants.range({variables[v].range}).includes(point),
                   "a length or a weight is outside its range");
        occurs.variables[v].range = point.text();
        values.push_back(numbers[v].get_str());
        if (v < pattern.size()) {
            REQUIRE_AT(
                listed,
                pattern.size() == 1 || numbers[v] <= numbers[(v + 1) % 3] + numbers[(v + 2) % 3],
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
