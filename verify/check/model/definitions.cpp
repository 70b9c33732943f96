// A case's constants, functions, kinds of edge and charges, and the functions that the model adds.
#include "check/model/reader.hpp"

namespace pivotcert::check::model {
namespace {

// "The triangle model" in docs/obligations.md. A sign is 1 for plus and 0 for minus.
using Formulas = std::vector<std::pair<std::string, std::string>>;
const Formulas edge_formulas{
    {"_edge_cost(cut, joined, p, q, j)", "cut*(p + q - 2*j) + joined*j"},
    {"_edge_lp(cut, joined, x, p, q, j)", "(cut*x + joined*(1 - x))*(p + q - j)"},
    {"_covariance(a, b, z)", "z - (1 - a)*(1 - b)"},
    {"_decided(p, q, j)", "p + q - j"},
    {"edge_cost(s, p, q, j)", "s*(p + q - 2*j) + (1 - s)*j"},
    {"edge_lp(s, x, p, q, j)", "(s*x + (1 - s)*(1 - x))*(p + q - j)"},
    {"_pair_cost(s, p)", "2*edge_cost(s, 1, p, p)"},
    {"_cost(r, s, t, a, b, c, z, p, q, w)",
     "edge_cost(r, q, w, _joint(b, c, a, z, q, w)) + edge_cost(s, w, p, _joint(c, a, b, z, w, p))"
     " + edge_cost(t, p, q, _joint(a, b, c, z, p, q))"},
    {"_lp(r, s, t, a, b, c, z, p, q, w)",
     "edge_lp(r, a, q, w, _joint(b, c, a, z, q, w)) + edge_lp(s, b, w, p, _joint(c, a, b, z, w, p))"
     " + edge_lp(t, c, p, q, _joint(a, b, c, z, p, q))"}};
const Formulas pair_formulas{
    {"join_chance(s, x)", "if(s = 1, plus(x), if(s = 0, minus(x), s*plus(x) + (1 - s)*minus(x)))"},
    {"pair_cost(s, x)", "_pair_cost(s, join_chance(s, x))"},
    {"pair_lp(s, x)", "2*edge_lp(s, x, 1, 0, 0)"}};
const Formulas triangle_formulas{
    {"triangle_cost(r, s, t, a, b, c)",
     "_cost(r, s, t, a, b, c, 0, join_chance(r, a), join_chance(s, b), join_chance(t, c))"},
    {"triangle_lp(r, s, t, a, b, c)",
     "_lp(r, s, t, a, b, c, 0, join_chance(r, a), join_chance(s, b), join_chance(t, c))"}};

// From "f", whose parameter is x, or from "f(p, q)".
Definition from_signature(const std::string& signature) {
    const Tokens tokens = tokenize(signature);
    Definition result{std::string(tokens[0]), tokens.size() == 2 ? Texts{"x"} : Texts{}};
    for (size_t i = 2; i + 1 < tokens.size(); i += 2) {
        result.parameters.emplace_back(tokens[i]);
    }
    REQUIRE(tokens.size() == 2 || joined(Texts(tokens.begin(), tokens.end()), "") ==
                                      result.name + "(" + joined(result.parameters, ",") + ")",
            quote(signature) + " is neither a name nor of the form f(a, b)");
    return result;
}

void supply(Model& model, const Formulas& formulas, const char* why_not) {
    for (const auto& [signature, body] : formulas) {
        Definition definition = from_signature(signature);
        definition.formulas = {{body}};
        if (why_not == nullptr) {
            model.supplied.push_back(std::move(definition));
        } else {
            model.unavailable[definition.name] = why_not;
        }
    }
}

void declare(Model& model, const Json& written, Definition definition) {
    require_names({definition.name});
    require_names(definition.parameters);
    const std::string head =
        definition.name +
        (definition.parameters.empty() ? "" : "(" + joined(definition.parameters, ", ") + ")");
    if (written.type == Json::Type::list) {
        REQUIRE_AT(written, definition.parameters.size() == 1,
                   "only a function of one parameter has pieces");
        REQUIRE_AT(written, !written.list().empty(), "there are no pieces");
        for (const Json& piece : written.list()) {
            piece.allow_keys({"on", "value"});
            definition.pieces.push_back(users(piece["on"]));
            definition.formulas.push_back(users(piece["value"]));
            model.lines.push_back(head + " = " + piece["value"].text() + " on " +
                                  piece["on"].text());
        }
    } else {
        definition.formulas = {users(written)};
        model.lines.push_back(head + " = " + written.text());
    }
    definition.takes_primes = true;
    REQUIRE_AT(written, model.own.emplace(definition.name, definition).second,
               "the name " + quote(definition.name) + " has two meanings");
}

bool has_function(const Model& model, const std::string& name) {
    return model.own.contains(name) && !model.own.at(name).parameters.empty();
}

EdgeKind read_kind(const Model& model, const Json& written) {
    using enum Quantity;
    written.allow_keys({"weight", "cut", "joined", "join", "inside", "outside", "budget"});
    EdgeKind kind{written.key};
    for (const Quantity quantity : {cut, joined, join, inside, outside, budget}) {
        if (written.has(name_of(quantity))) {
            kind.written[quantity] = users(written[name_of(quantity)]);
        }
    }
    if (written.has("weight")) {
        kind.weights = written["weight"].text();
    }
    if (kind.name == "plus" || kind.name == "minus") {
        const auto has_usual = [&](Quantity cost, bool pays) {
            const std::string usual = pays ? "1" : "0";
            return kind.written.try_emplace(cost, Source{usual}).first->second.text == usual;
        };
        const bool usual_cut = has_usual(cut, kind.name == "plus");
        kind.usual = has_usual(joined, kind.name == "minus") && usual_cut && !kind.weights;
        if (has_function(model, kind.name) && !kind.has(inside) && !kind.has(outside)) {
            const size_t line = model.own.at(kind.name).formulas[0].line;
            kind.written.try_emplace(join, Source{kind.name + "(x)", Author::user, line});
        }
    }
    REQUIRE_AT(written, kind.has(cut) && kind.has(joined),
               quote(kind.name) + " needs the costs 'cut' and 'joined'");
    return kind;
}

// A weighted kind that rounds with both functions, as in "w*plus(x) + (1 - w)*minus(x)", takes the
// place of the kinds plus and minus.
bool blends_signs(const Model& model, const EdgeKind& kind) {
    std::set<std::string> names;
    for (const auto& [quantity, source] : kind.written) {
        names.merge(names_reached(model, source.text));
    }
    return kind.weights &&
           (names.contains("join_chance") || (names.contains("plus") && names.contains("minus")));
}

void read_kinds(const Json& written, Model& model) {
    using enum Quantity;
    std::vector<EdgeKind>& kinds = model.scheme.kinds;
    for (const Json& kind : written.members_at("edges")) {
        const EdgeKind& read = kinds.emplace_back(read_kind(model, kind));
        REQUIRE_AT(kind,
                   read.has(join) != read.has(inside) && read.has(inside) == read.has(outside),
                   quote(kind.key) + " needs either 'join', or 'inside' and 'outside'");
    }
    LIMIT(kinds.size() <= 8, "kinds of edge");
    const bool listed = !kinds.empty();
    const bool blended =
        std::ranges::any_of(kinds, [&](const EdgeKind& kind) { return blends_signs(model, kind); });
    for (const std::string sign : {"minus", "plus"}) {
        if (!listed || (has_function(model, sign) && !blended && !written["edges"].has(sign))) {
            kinds.push_back(read_kind(model, {Json::Type::object, sign}));
        }
    }
    std::ranges::sort(kinds, {}, &EdgeKind::name);
    model.scheme.has_rounding = listed || (kinds[0].has(join) && kinds[1].has(join));
    for (size_t i = 0; i < kinds.size(); ++i) {
        EdgeKind& kind = kinds[i];
        kind.tag = is_name(kind.name) ? kind.name : std::to_string(i);
        std::map<Quantity, Source> all = kind.written;
        if (kind.has(inside)) {
            model.scheme.coupling = Coupling::sample;
            all[join] = {kind.at(inside) + "*(1 - x) + " + kind.at(outside) + "*x"};
            all[gain] = {kind.at(inside) + " - " + kind.at(outside)};
        }
        for (const auto& [quantity, source] : all) {
            if (model.scheme.has_rounding || quantity != join) {
                model.supplied.push_back(
                    {kind.function(quantity), kind.arguments(quantity), {source}});
            }
            if (listed && kind.has(quantity)) {
                model.lines.push_back(
                    fill("edge $0, $1 = $2", {shown(kind.name), name_of(quantity), source.text}));
            }
        }
    }
}

void read_algorithm(const Json& written, Model& model) {
    Scheme& scheme = model.scheme;
    const auto constant = [&](const Json& value) {
        model.supplied.push_back({"_" + value.key, {}, {users(value)}});
        model.lines.push_back("scheme, " + value.key + " = " + value.text());
        return users(value);
    };
    const Json none{Json::Type::object};
    const Json& table = written.has("scheme") ? written["scheme"] : none;
    table.allow_keys(
        {"relaxation", "coupling", "joint", "reserve", "plus_lengths", "minus_lengths"});
    if (table.has("relaxation")) {
        scheme.relaxation = choice<RelaxationKind>(table["relaxation"]);
    }
    const bool sampled = scheme.coupling == Coupling::sample;
    if (table.has("coupling") &&
        position_in({"independent", "threshold"}, table["coupling"]) == 1) {
        REQUIRE_AT(table["coupling"], !sampled, "a threshold does not go with 'inside'");
        scheme.coupling = Coupling::threshold;
        model.lines.emplace_back("joint(a, b, c, z, p, q) = min(p, q), by one threshold");
    }
    Source joint{scheme.coupling == Coupling::threshold ? "min(p, q)" : "p*q"};
    if (table.has("joint")) {
        REQUIRE_AT(table["joint"], !sampled && !table.has("coupling"),
                   "'joint' does not go with 'coupling' or 'inside'");
        scheme.coupling = Coupling::joint_law;
        scheme.joint = joint = users(table["joint"]);
        model.lines.push_back("joint(a, b, c, z, p, q) = " + joint.text);
    }
    model.supplied.push_back({"_joint", {"a", "b", "c", "z", "p", "q"}, {joint}});
    if (table.has("reserve")) {
        REQUIRE_AT(table["reserve"], sampled && scheme.relaxation == RelaxationKind::sherali_adams,
                   "a reserve pays for the error of a sample under Sherali-Adams; there is none");
        scheme.reserve = constant(table["reserve"]);
    }
    if (written.has("mix")) {
        written["mix"].allow_keys({"sets"});
        scheme.sets = constant(written["mix"]["sets"]);
    }
}

std::vector<Charge::Factor> read_factors(Model& model, const Json& charge, const std::string& key,
                                         const std::string& tag) {
    std::vector<Charge::Factor> factors;
    Tokens names;
    for (const EdgeKind& kind : model.scheme.kinds) {
        names.emplace_back(kind.name);
    }
    for (const Json& factor : charge.list_at(key)) {
        const std::string number = std::to_string(factors.size() + 1);
        const auto define = [&](const Json& body, const std::string& suffix,
                                const std::string& of) {
            model.supplied.push_back(
                {fill("_$0$1_$2$3", {key, number, tag, suffix}), {"x"}, {users(body)}});
            model.lines.push_back(
                fill("charge $0, $1 $2$3: $4", {shown(charge.key), key, number, of, body.text()}));
            return model.supplied.back().name;
        };
        if (factor.type != Json::Type::object) {
            factors.emplace_back(names.size(), define(factor, "", ""));
            continue;
        }
        factor.allow_keys(names);
        Charge::Factor& by_kind = factors.emplace_back();
        for (const EdgeKind& kind : model.scheme.kinds) {
            by_kind.push_back(factor.has(kind.name) ? define(factor[kind.name], "_" + kind.tag,
                                                             " for " + shown(kind.name))
                                                    : "");
        }
    }
    return factors;
}

Charge read_charge(Model& model, const Json& written) {
    // Digits alone, so that no two functions can get one name.
    const std::string tag = std::to_string(model.charges.size());
    written.allow_keys({"centre", "triangle", "pair", "covariances", "squares", "held_by"});
    if (written.has("covariances") || written.has("squares")) {
        written.allow_keys({"covariances", "squares", "held_by"});
        return {.covariances = read_factors(model, written, "covariances", tag),
                .squares = read_factors(model, written, "squares", tag)};
    }
    const bool centred = written.has("centre");
    REQUIRE_AT(written, !centred || written.members().size() == 1,
               "a charge has either 'centre', or 'triangle' and 'pair'");
    const Source body = users(written[centred ? "centre" : "triangle"]);
    Charge charge{"_T" + tag, "_P" + tag, mentions(body, "z")};
    if (centred) {
        model.supplied.push_back({"_H" + tag, triple_names, {body}});
    }
    const Source around{fill("_H$0(b, c, a, z) + _H$0(c, a, b, z) + _H$0(a, b, c, z)", {tag})};
    const Source doubled{charge.triangle + "(a, a, 0, 1 - a)"};
    model.supplied.push_back({charge.triangle, triple_names, {centred ? around : body}});
    model.supplied.push_back({charge.pair, {"a"}, {centred ? doubled : users(written["pair"])}});
    for (const Json& part : written.members()) {
        model.lines.push_back(fill(
            "charge $0, $1($2) = $3",
            {shown(written.key), part.key, part.key == "pair" ? "a" : "a, b, c, z", part.text()}));
    }
    return charge;
}

}  // namespace

std::set<std::string> names_reached(const Model& model, const std::string& text) {
    std::set<std::string> found;
    for (std::vector<const std::string*> waiting{&text}; !waiting.empty();) {
        const Tokens tokens = tokenize(*waiting.back());
        waiting.pop_back();
        for (const std::string_view token : tokens) {
            const auto named = model.own.find(token);
            if (found.emplace(token).second && named != model.own.end()) {
                for (const Source& formula : named->second.formulas) {
                    waiting.push_back(&formula.text);
                }
            }
        }
    }
    return found;
}

Model read_definitions(const Json& written) {
    written.allow_keys({"version", "title", "paper", "constants", "functions", "edges", "instances",
                        "scheme", "mix", "charges", "claims"});
    Model model;
    for (const Json& constant : written.members_at("constants")) {
        declare(model, constant, {constant.key});
    }
    for (const Json& function : written.members_at("functions")) {
        declare(model, function, from_signature(function.key));
    }
    for (const std::string sign : {"plus", "minus"}) {
        if (has_function(model, sign)) {
            REQUIRE_AT(model.own.at(sign).formulas[0], model.own.at(sign).parameters.size() == 1,
                       quote(sign) + " must have one parameter");
        }
    }
    read_kinds(written, model);
    read_algorithm(written, model);
    const char* const no_signs = has_function(model, "plus") && has_function(model, "minus")
                                     ? nullptr
                                     : "needs the functions 'plus' and 'minus'";
    supply(model, edge_formulas, nullptr);
    supply(model, pair_formulas, no_signs);
    supply(model, triangle_formulas,
           model.scheme.coupling > Coupling::threshold
               ? "does not exist with a 'joint' law or a sample"
               : no_signs);
    for (const Json& charge : written.members_at("charges")) {
        model.charges.emplace(charge.key, read_charge(model, charge));
    }
    for (std::string& line : model.lines) {
        line += contains(line, '\'') ? " (derivatives are taken piece by piece)" : "";
    }
    return model;
}

}  // namespace pivotcert::check::model
