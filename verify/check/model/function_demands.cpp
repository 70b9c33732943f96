// The claims about plain functions: `inequality`, `smooth` and `shape`.
//
// The last two rest on one fact: a formula of arithmetic, sqrt, exp and log is smooth wherever it
// and its derivatives are defined. So it is enough to look at each piece's formula, and at how two
// formulas meet at a junction. "F(x) = F(x)" is the way to say that F is defined.
#include "check/model/demands.hpp"

namespace pivotcert::check::model {
namespace {

// What the function's formulas call, besides sqrt, exp and log. None may have a prime.
NameSet callees(const Definition& function) {
    NameSet names;
    for (const Source& formula : function.formulas) {
        const Tokens tokens = tokenize(formula.text);
        REQUIRE(!contains(tokens, "'"), quote(function.name) + " may not take derivatives");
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

// The claim's interval as the range of a variable. Its ends may move only if there are no pieces,
// since the pieces that it meets decide the obligations.
Variable whole_interval(const Derivation& to, const Definition& function, const std::string& name,
                        const Source& on) {
    if (!function.pieces.empty() || !to.numbers.moves(on)) {
        return {name, to.numbers.interval(on).text()};
    }
    Variable variable = to.numbers.variable({name, on});
    const WrittenEnds ends = ends_of(variable.range).value_or(WrittenEnds());
    REQUIRE_AT(on, !ends.low.empty() && !ends.high.empty(),
               "only a variable's range may be infinite, not " + quote(on.text));
    return variable;
}

// A formula of a function, under a name of its own, as a function on all numbers.
struct Stretch {
    std::string name;
    std::string label;
    std::string closure;                  // of its piece, within the claim's interval
    std::optional<std::string> interior;  // of that, unless it is one point
    std::optional<Rational> start;  // its junction with the stretch before it, if there is one
};

// One for each piece that meets the interval.
std::vector<Stretch> stretches(Derivation& to, const Definition& function, const Source& written) {
    const auto named = [&](size_t i) {
        const std::string number = std::to_string(i + 1);
        to.claim.bindings.push_back(
            {"_piece" + number, function.parameters, {function.formulas[i]}, {}, true});
        return Stretch{"_piece" + number, "piece " + number};
    };
    if (to.numbers.moves(written)) {
        Stretch whole = named(0);
        whole.closure = whole_interval(to, function, "x", written).range;
        const WrittenEnds ends = ends_of(whole.closure).value_or(WrittenEnds());
        whole.interior = WrittenEnds{ends.low, ends.high, true, true}.text();
        return {whole};
    }
    const Interval on = to.numbers.interval(written);
    std::vector<Stretch> result;
    for (size_t i = 0; i < function.formulas.size(); ++i) {
        const Interval piece =
            function.pieces.empty() ? on : to.numbers.interval(function.pieces[i]);
        if (piece.common(on).is_empty()) {
            continue;
        }
        Stretch stretch = named(i);
        const Interval closure = with_ends(piece, false).common(on);
        stretch.closure = closure.text();
        if (const Interval interior = with_ends(closure, true); !interior.is_empty()) {
            stretch.interior = interior.text();
        }
        if (!result.empty() && piece.low) {
            stretch.start = piece.low->at;
        }
        result.push_back(std::move(stretch));
    }
    return result;
}

// Compares a derivative of the two formulas that meet where `stretch` starts.
void add_junction(Derivation& to, const Stretch& before, const Stretch& stretch, size_t order,
                  const std::string& relation) {
    const Rational at = stretch.start.value_or(0);
    Demand& demand =
        to.demand(Purpose::junction,
                  fill("derivative $0 $1 at $2",
                       {std::to_string(order),
                        relation == "=" ? "is continuous" : "jumps the right way", at.get_str()}),
                  {},
                  fill("$0$1(x) $2 $3$1(x)",
                       {before.name, std::string(order, '\''), relation, stretch.name}));
    demand.variables = {{"x", closed(at, at).text()}};
    // A formula that holds at one point alone says nothing about derivatives there.
    demand.failure =
        before.interior && stretch.interior ? Failure::refutes_if_defined : Failure::says_nothing;
}

// The function's pieces, cut down to the interval on which a premise shows it to be smooth.
void keep_smooth_part(const Derivation& to, Definition& function, size_t order) {
    const auto premise = std::ranges::find_if(to.claim.uses, [&](size_t used) {
        const auto* smooth = std::get_if<Smooth>(&to.model.claims[used].content);
        return smooth != nullptr && smooth->function == function.name && smooth->order >= order;
    });
    REQUIRE(premise != to.claim.uses.end(),
            fill("it calls $0, which has pieces, so it must use a 'smooth' claim of order $1 "
                 "about it",
                 {quote(function.name), std::to_string(order)}));
    const size_t used = to.claim.uses.at(premise - to.claim.uses.begin());
    const Interval on = to.numbers.interval({std::get<Smooth>(to.model.claims[used].content).on});
    Definition kept{function.name, function.parameters};
    for (size_t i = 0; i < function.pieces.size(); ++i) {
        if (const Interval part = to.numbers.interval(function.pieces[i]).common(on);
            !part.is_empty()) {
            kept.pieces.push_back({part.text()});
            kept.formulas.push_back(function.formulas[i]);
        }
    }
    REQUIRE(!kept.formulas.empty(),
            quote(function.name) + " has no piece where it is said to be smooth");
    function = std::move(kept);
}

// Copies the function, and first all that it calls. A copy of a called function in pieces is
// undefined wherever it is not known to be smooth.
Definition smooth_copy(Derivation& to, Definition function, size_t order) {
    std::map<std::string, std::string> names;
    for (const std::string& name : callees(function)) {
        REQUIRE(to.model.own.contains(name),
                "the function may not use " + quote(name) + ": write it in pieces");
        names[name] = "_smooth_" + name;
        if (std::ranges::count(to.claim.bindings, names[name], &Definition::name) > 0) {
            continue;
        }
        Definition copy = smooth_copy(to, to.model.own.at(name), order);
        if (!copy.pieces.empty()) {
            keep_smooth_part(to, copy, order);
        }
        to.claim.bindings.push_back({names[name], copy.parameters, copy.formulas, copy.pieces});
    }
    // The original has been parsed as the user's text, so the copy has no name of the model.
    for (Source& formula : function.formulas) {
        formula = {renamed(formula.text, names, Named::functions)};
    }
    return function;
}

}  // namespace

void derive(Derivation& to, Inequality& inequality) {
    Demand demand{Purpose::statement, "", {}, inequality.show, {}, inequality.given};
    for (const Quantifier& quantifier : inequality.variables) {
        demand.variables.push_back(to.numbers.variable(quantifier));
    }
    to.claim.demands.push_back(std::move(demand));
}

void derive(Derivation& to, Smooth& smooth) {
    const Definition& function = to.model.own.at(smooth.function);
    const NameSet calls = callees(function);
    REQUIRE(calls.empty(), "a smooth function may not use " + quote(*calls.begin()) +
                               ": its formulas call only sqrt, exp and log");
    Variable x = whole_interval(to, function, "x", smooth.written_on);
    smooth.on = x.range;
    to.demand(Purpose::defined, "the function is defined", {},
              fill("$0(x) = $0(x)", {function.name}))
        .variables = {x};
    const std::vector<Stretch> parts = stretches(to, function, smooth.written_on);
    for (size_t i = 0; i < parts.size(); ++i) {
        Demand& demand =
            to.demand(Purpose::derivative, parts[i].label + " has its derivatives", {},
                      fill("$0$1(x) = $0$1(x)", {parts[i].name, std::string(smooth.order, '\'')}));
        x.range = parts[i].closure;
        demand.variables = {x};
        demand.failure = Failure::says_nothing;
        for (size_t n = 0; parts[i].start && n <= smooth.order; ++n) {
            add_junction(to, parts[i - 1], parts[i], n, "=");
        }
    }
}

void derive(Derivation& to, Shape& shape) {
    const Definition& function = to.model.own.at(shape.function);
    REQUIRE(shape.given.empty() || function.pieces.empty(),
            "a function in pieces takes no 'given'");
    const size_t order = shape.curve >= Curve::convex ? 2 : 1;
    const bool rises = shape.curve == Curve::increasing || shape.curve == Curve::convex;
    const std::string arguments = "(" + joined(function.parameters, ", ") + ")";
    Demand base{Purpose::defined,
                "the function is defined",
                {whole_interval(to, function, function.parameters[0], shape.written_on)},
                {fill("$0 = $0", {function.name + arguments})},
                {},
                shape.given};
    shape.on = base.variables[0].range;
    for (const Quantifier& other : shape.others) {
        base.variables.push_back(to.numbers.variable(other));
    }
    // A point that meets a condition need not lie in an interval that does.
    base.failure = shape.given.empty() ? Failure::refutes : Failure::says_nothing;
    to.claim.demands.push_back(base);
    const std::vector<Stretch> parts =
        stretches(to, smooth_copy(to, function, order - 1), shape.written_on);
    for (size_t i = 0; i < parts.size(); ++i) {
        const Stretch& stretch = parts[i];
        // In `show`, $0 is the formula, $1 its deciding derivative, and $2 the sign wanted.
        const auto add = [&](const std::string& label, const std::string& where,
                             const std::string& show, bool refutes) {
            Demand& demand = to.claim.demands.emplace_back(base);
            demand.purpose = Purpose::derivative;
            demand.label = stretch.label + label;
            demand.variables[0].range = where;
            demand.show.text = fill(
                show, {stretch.name + arguments,
                       stretch.name + std::string(order, '\'') + arguments, rises ? ">" : "<"});
            demand.failure = refutes && shape.given.empty() ? Failure::refutes_if_defined
                                                            : Failure::says_nothing;
        };
        const std::string derivative = " has derivative " + std::to_string(order);
        add(" is continuous", stretch.closure, "$0 = $0", false);
        if (stretch.interior) {
            add(derivative + " of the right sign", *stretch.interior, "$1 $2= 0", true);
            if (shape.strict) {
                add(derivative + " away from 0", *stretch.interior, "$1 $2 0", false);
            }
        }
        for (size_t n = 0; stretch.start && n < order; ++n) {
            add_junction(to, parts[i - 1], stretch, n, n + 1 < order ? "=" : rises ? "<=" : ">=");
        }
    }
}

}  // namespace pivotcert::check::model
