// The claims about plain functions: `inequality`, `smooth` and `shape`.
#include "check/model/reader.hpp"

namespace pivotcert::check::model {
namespace {

const Definition& named_function(const Reader& reader) {
    const Json& name = reader.json["function"];
    const auto found = reader.model.own.find(name.text());
    REQUIRE_AT(name, found != reader.model.own.end() && !found->second.parameters.empty(),
               quote(name.text()) + " is not a function of the case");
    return found->second;
}

// What the function's formulas call, besides sqrt, exp and log. None may have a prime.
std::set<std::string> callees(const Reader& reader, const Definition& function) {
    std::set<std::string> names;
    for (const Source& formula : function.formulas) {
        const Tokens tokens = tokenize(formula.text);
        REQUIRE_AT(reader.json["function"], !contains(tokens, "'"),
                   quote(function.name) + " may not take derivatives");
        for (size_t i = 0; i + 1 < tokens.size(); ++i) {
            if (is_letter(tokens[i][0]) && tokens[i + 1] == "(" &&
                !contains(Tokens{"sqrt", "exp", "log"}, tokens[i])) {
                names.emplace(tokens[i]);
            }
        }
    }
    return names;
}

Interval with_ends(Interval interval, bool open) {
    for (std::optional<End>* end : {&interval.low, &interval.high}) {
        if (*end) {
            (*end)->open = open;
        }
    }
    return interval;
}

// A formula of a function, under a name of its own, as a function on all numbers.
struct Stretch {
    std::string name;
    std::string label;
    Interval closure;               // of its piece, within the claim's interval
    std::optional<Rational> start;  // its junction with the stretch before it, if there is one
    Failure at_start = Failure::says_nothing;
};

std::vector<Stretch> stretches(Reader& reader, const Definition& function, const Interval& on) {
    std::vector<Stretch> result;
    const auto is_wide = [](const Interval& part) { return !with_ends(part, true).is_empty(); };
    for (size_t i = 0; i < function.formulas.size(); ++i) {
        const Interval piece =
            function.pieces.empty() ? on : reader.constants.interval(function.pieces[i]);
        if (piece.common(on).is_empty()) {
            continue;
        }
        const std::string number = std::to_string(i + 1);
        Stretch stretch{"_piece" + number, "piece " + number, with_ends(piece, false).common(on)};
        if (!result.empty() && piece.low) {
            stretch.start = piece.low->at;
            // A formula that holds at one point alone says nothing about derivatives there.
            const bool two_sided = is_wide(stretch.closure) && is_wide(result.back().closure);
            stretch.at_start = two_sided ? Failure::refutes_if_defined : Failure::says_nothing;
        }
        reader.claim.bindings.push_back(
            {stretch.name, function.parameters, {function.formulas[i]}, {}, true});
        result.push_back(std::move(stretch));
    }
    return result;
}

// Compares a derivative of the two formulas that meet where `stretch` starts.
void add_junction(Reader& reader, const Stretch& stretch, size_t order,
                  const std::string& relation) {
    const Stretch& before = *std::prev(&stretch);
    const Rational at = stretch.start.value_or(0);
    Demand& demand = reader.demand(
        Purpose::junction,
        fill("derivative $0 $1 at $2",
             {std::to_string(order), relation == "=" ? "is continuous" : "jumps the right way",
              at.get_str()}),
        {},
        fill("$0$1(x) $2 $3$1(x)",
             {before.name, std::string(order, '\''), relation, stretch.name}));
    demand.variables = {{"x", closed(at, at).text()}};
    demand.failure = stretch.at_start;
}

// Copies the function, and first all that it calls. A copy of a function in pieces keeps only the
// interval on which a premise shows it to be smooth, and is undefined elsewhere.
Definition smooth_copy(Reader& reader, Definition function, size_t order) {
    std::map<std::string, std::string> names;
    for (const std::string& name : callees(reader, function)) {
        REQUIRE_AT(reader.json["function"], reader.model.own.contains(name),
                   "the function may not use " + quote(name) + ": write it in pieces");
        names[name] = "_smooth_" + name;
        if (std::ranges::count(reader.claim.bindings, names[name], &Definition::name) > 0) {
            continue;
        }
        const Definition inner = smooth_copy(reader, reader.model.own.at(name), order);
        Definition copy{names[name], inner.parameters,
                        inner.pieces.empty() ? inner.formulas : std::vector<Source>{}};
        const auto premise = std::ranges::find_if(reader.claim.uses, [&](size_t used) {
            const auto* smooth = std::get_if<Smooth>(&reader.model.claims[used].content);
            return smooth != nullptr && smooth->function == name && smooth->order >= order;
        });
        REQUIRE(inner.pieces.empty() || premise != reader.claim.uses.end(),
                fill("it calls $0, which has pieces, so it must use a 'smooth' claim of order $1 "
                     "about it",
                     {quote(name), std::to_string(order)}));
        for (size_t i = 0; i < inner.pieces.size(); ++i) {
            const Interval on = reader.constants.interval(
                {std::get<Smooth>(reader.model.claims[*premise].content).on});
            if (const Interval kept = reader.constants.interval(inner.pieces[i]).common(on);
                !kept.is_empty()) {
                copy.pieces.push_back({kept.text()});
                copy.formulas.push_back(inner.formulas[i]);
            }
        }
        REQUIRE(!copy.formulas.empty(),
                quote(name) + " has no piece where it is said to be smooth");
        reader.claim.bindings.push_back(std::move(copy));
    }
    // The original has been parsed as the user's text, so the copy has no name of the model.
    for (Source& formula : function.formulas) {
        formula = {renamed(formula.text, names, Named::functions)};
    }
    return function;
}

}  // namespace

Inequality read_inequality(Reader& reader) {
    reader.allow({"for", "given", "show"});
    Demand demand{Purpose::statement,     "", {}, reader.source(reader.json["show"]), {},
                  reader.sources("given")};
    reader.sentence.formula(demand.show.text);
    reader.quantify(demand);
    reader.sentence.fragments[0].variables = names_in(demand.variables);
    reader.add_given(names_in(demand.variables));
    reader.claim.demands.push_back(std::move(demand));
    return {};
}

Smooth read_smooth(Reader& reader) {
    reader.allow({"function", "on", "order"});
    const Definition& function = named_function(reader);
    const Json& name = reader.json["function"];
    REQUIRE_AT(name, function.parameters.size() == 1,
               quote(function.name) + " is not a function of one parameter");
    const std::set<std::string> calls = callees(reader, function);
    REQUIRE_AT(name, calls.empty(),
               "a smooth function may not use " + quote(*calls.begin()) +
                   ": its formulas call only sqrt, exp and log");
    const Interval on = reader.constants.interval(users(reader.json["on"]));
    const size_t order = whole_number(reader.json["order"], 0, 4);
    const std::string primes(order, '\'');
    reader
        .demand(Purpose::defined, "the function is defined", {},
                fill("$0(x) = $0(x)", {function.name}))
        .variables = {{"x", on.text()}};
    const std::vector<Stretch> parts = stretches(reader, function, on);
    for (const Stretch& stretch : parts) {
        Demand& demand = reader.demand(Purpose::derivative, stretch.label + " has its derivatives",
                                       {}, fill("$0$1(x) = $0$1(x)", {stretch.name, primes}));
        demand.variables = {{"x", stretch.closure.text()}};
        demand.failure = Failure::says_nothing;
        for (size_t n = 0; stretch.start && n <= order; ++n) {
            add_junction(reader, stretch, n, "=");
        }
    }
    reader.sentence.formula(function.name + "(x)", {"x"})
        .words(", restricted to ")
        .interval(reader.json["on"].text());
    reader.sentence.words(order == 0
                              ? ", is continuous"
                              : ", has a continuous derivative of order " + std::to_string(order));
    return {function.name, on.text(), order};
}

Shape read_shape(Reader& reader) {
    reader.allow({"function", "is", "on", "for", "given"});
    Texts shapes = names_of(Curve{});
    for (const std::string& name : names_of(Curve{})) {
        shapes.push_back("strictly " + name);
    }
    const size_t chosen = position_in(shapes, reader.json["is"]);
    const Definition& function = named_function(reader);
    const Interval on = reader.constants.interval(users(reader.json["on"]));
    Shape shape{function.name, on.text(), static_cast<Curve>(chosen % 4), chosen >= 4};
    const size_t order = shape.curve >= Curve::convex ? 2 : 1;
    const bool rises = shape.curve == Curve::increasing || shape.curve == Curve::convex;
    const Texts& parameters = function.parameters;
    const std::string arguments = "(" + joined(parameters, ", ") + ")";
    Demand base{Purpose::defined,
                "the function is defined",
                {{parameters[0], on.text()}},
                {fill("$0 = $0", {function.name + arguments})},
                {},
                reader.sources("given")};
    reader.sentence.formula(function.name + arguments, parameters)
        .words(" is " + shapes[chosen] + " in ")
        .formula(parameters[0], parameters);
    reader.sentence.words(base.given.empty() ? " on " : " on each interval within ")
        .interval(reader.json["on"].text());
    reader.quantify(base);
    reader.add_given(parameters);
    REQUIRE(
        std::ranges::is_permutation(names_in(base.variables), parameters),
        "'for' must give a range to each parameter of " + quote(function.name) + " but the first");
    REQUIRE(base.given.empty() || function.pieces.empty(), "a function in pieces takes no 'given'");
    // A point that meets a condition need not lie in an interval that does.
    base.failure = base.given.empty() ? Failure::refutes : Failure::says_nothing;
    reader.claim.demands.push_back(base);
    const std::vector<Stretch> parts =
        stretches(reader, smooth_copy(reader, function, order - 1), on);
    for (const Stretch& stretch : parts) {
        const auto add = [&](const std::string& label, const Interval& where,
                             const std::string& show, bool refutes) {
            if (!where.is_empty()) {
                Demand& demand = reader.claim.demands.emplace_back(base);
                demand.purpose = Purpose::derivative;
                demand.label = stretch.label + label;
                demand.variables[0].range = where.text();
                demand.show.text = fill(
                    show, {stretch.name + arguments,
                           stretch.name + std::string(order, '\'') + arguments, rises ? ">" : "<"});
                demand.failure = refutes && base.given.empty() ? Failure::refutes_if_defined
                                                               : Failure::says_nothing;
            }
        };
        const std::string derivative = " has derivative " + std::to_string(order);
        add(" is continuous", stretch.closure, "$0 = $0", false);
        add(derivative + " of the right sign", with_ends(stretch.closure, true), "$1 $2= 0", true);
        if (shape.strict) {
            add(derivative + " away from 0", with_ends(stretch.closure, true), "$1 $2 0", false);
        }
        for (size_t n = 0; stretch.start && n < order; ++n) {
            add_junction(reader, stretch, n, n + 1 < order ? "=" : rises ? "<=" : ">=");
        }
    }
    return shape;
}

}  // namespace pivotcert::check::model
