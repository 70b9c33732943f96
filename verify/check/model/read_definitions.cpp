// Reads a case's parameters, constants, functions, kinds of edge and charges, and adds the model's
// own functions.
#include "check/model/formulas.hpp"
#include "check/model/parameters.hpp"
#include "check/model/reading.hpp"

namespace pivotcert::check::model {
namespace {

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

void declare(Model& model, const Json& written, Definition definition) {
    require_new_names(model, {definition.name}, written.line);
    require_new_names(model, definition.parameters, written.line);
    if (written.type == Json::Type::list) {
        REQUIRE_AT(written, definition.parameters.size() == 1,
                   "only a function of one parameter has pieces");
        REQUIRE_AT(written, !written.list().empty(), "there are no pieces");
        for (const Json& piece : written.list()) {
            piece.allow_keys({"on", "value"});
            definition.pieces.push_back(users(piece["on"]));
            definition.formulas.push_back(users(piece["value"], definition.parameters));
        }
    } else {
        definition.formulas = {users(written, definition.parameters)};
    }
    definition.takes_primes = true;
    REQUIRE_AT(written, model.own.emplace(definition.name, definition).second,
               "the name " + quote(definition.name) + " has two meanings");
}

bool has_function(const Model& model, const std::string& name) {
    return model.own.contains(name) && !model.own.at(name).parameters.empty();
}

void read_own(const Json& written, Model& model) {
    for (const Json& constant : written.members_at("constants")) {
        declare(model, constant, {constant.key});
    }
    for (const Json& function : written.members_at("functions")) {
        declare(model, function, from_signature(function.key));
    }
    const std::span<const Json> parameters = written.members_at("parameters");
    REQUIRE(parameters.empty() || !model.old_rules, "parameters need format 3");
    LIMIT(parameters.size() <= 4, "parameters, which is 4");
    model.parameters = read_quantifiers(model, parameters);
    for (auto& [name, range] : model.parameters) {
        REQUIRE_AT(range, !model.own.contains(name),
                   "the name " + quote(name) + " has two meanings");
        // A hidden parameter goes by its name and underscores.
        REQUIRE_AT(range, !name.ends_with('_'), "a parameter's name may not end in an underscore");
        range.variables.clear();
    }
    for (auto& [name, definition] : model.own) {
        for (Source& piece : definition.pieces) {
            piece = apart(model, piece, definition.parameters);
        }
    }
    for (const std::string sign : {"plus", "minus"}) {
        REQUIRE_AT(model.own.at(sign).formulas[0],
                   !has_function(model, sign) || model.own.at(sign).parameters.size() == 1,
                   quote(sign) + " must have one parameter");
    }
}

bool is_scheme_variable(const std::string& name) {
    return name == "x" || name == "w" || contains(triple_names, name) ||
           contains(weight_names, name);
}

// A text of the scheme. It stands in statements beside the scheme's variables.
Source of_scheme(const Model& model, const Json& json, Texts variables = {}) {
    return apart(model, users(json, std::move(variables)), scheme_variables(model.scheme));
}

EdgeKind read_kind(const Model& model, const Json& written) {
    using enum Quantity;
    written.allow_keys({"weight", "cut", "joined", "join", "inside", "outside", "budget"});
    EdgeKind kind{written.key};
    if (written.has("weight")) {
        kind.weights = written["weight"].text();
    }
    for (const Quantity quantity : {cut, joined, join, inside, outside, budget}) {
        if (written.has(name_of(quantity))) {
            kind.written[quantity] = users(written[name_of(quantity)], kind.arguments(quantity));
        }
    }
    if (kind.name == "plus" || kind.name == "minus") {
        kind.written.try_emplace(cut, Source{kind.name == "plus" ? "1" : "0"});
        kind.written.try_emplace(joined, Source{kind.name == "plus" ? "0" : "1"});
        if (has_function(model, kind.name) && !kind.has(inside) && !kind.has(outside)) {
            const size_t line = model.own.at(kind.name).formulas[0].line;
            kind.written.try_emplace(
                join, Source{kind.name + "(x)", Author::user, line, kind.arguments(join)});
        }
    }
    REQUIRE_AT(written, kind.has(cut) && kind.has(joined),
               quote(kind.name) + " needs the costs 'cut' and 'joined'");
    return kind;
}

// A weighted kind that rounds with both functions, as in "w*plus(x) + (1 - w)*minus(x)", takes the
// place of the kinds plus and minus.
bool blends_signs(const Model& model, const EdgeKind& kind) {
    NameSet names;
    for (const auto& [quantity, source] : kind.written) {
        names.merge(names_reached(model, source.text));
    }
    return kind.weights &&
           (names.contains("join_chance") || (names.contains("plus") && names.contains("minus")));
}

void read_kinds(const Json& written, Model& model) {
    using enum Quantity;
    std::vector<EdgeKind>& kinds = model.scheme.kinds;
    const std::span<const Json> listed = written.members_at("edges");
    LIMIT(listed.size() <= 8, "kinds of edge, which is 8");
    for (const Json& kind : listed) {
        const EdgeKind& read = kinds.emplace_back(read_kind(model, kind));
        REQUIRE_AT(kind,
                   read.has(join) != read.has(inside) && read.has(inside) == read.has(outside),
                   quote(kind.key) + " needs either 'join', or 'inside' and 'outside'");
    }
    model.lists_edges = !listed.empty();
    const bool blended =
        std::ranges::any_of(kinds, [&](const EdgeKind& kind) { return blends_signs(model, kind); });
    for (const std::string sign : {"minus", "plus"}) {
        if (listed.empty() ||
            (has_function(model, sign) && !blended && !written["edges"].has(sign))) {
            kinds.push_back(read_kind(model, {Json::Type::object, sign}));
        }
    }
    std::ranges::sort(kinds, {}, &EdgeKind::name);
    model.scheme.has_rounding = model.lists_edges || (kinds[0].has(join) && kinds[1].has(join));
}

// Gives each quantity of each kind a function of its own.
void supply_kinds(Model& model) {
    using enum Quantity;
    for (size_t i = 0; EdgeKind & kind : model.scheme.kinds) {
        const bool is_name =
            is_letter(kind.name[0]) && std::ranges::all_of(kind.name, is_name_part);
        kind.tag = is_name ? kind.name : std::to_string(i);
        ++i;
        for (auto& [quantity, source] : kind.written) {
            source = apart(model, source, scheme_variables(model.scheme));
        }
        std::map<Quantity, Source> all = kind.written;
        if (kind.has(inside)) {
            model.scheme.coupling = Coupling::sample;
            all[join] = {fill(formulas::sampled_join, {kind.at(inside), kind.at(outside)})};
            all[gain] = {fill(formulas::sampled_gain, {kind.at(inside), kind.at(outside)})};
        }
        for (const auto& [quantity, source] : all) {
            if (model.scheme.has_rounding || quantity != join) {
                model.supplied.push_back(
                    {kind.function(quantity), kind.arguments(quantity), {source}});
            }
        }
    }
}

void read_algorithm(const Json& written, Model& model) {
    Scheme& scheme = model.scheme;
    const auto constant = [&](const Json& value) {
        model.supplied.push_back({"_" + value.key, {}, {of_scheme(model, value)}});
        return model.supplied.back().formulas[0];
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
    }
    Source joint{scheme.coupling == Coupling::threshold ? formulas::threshold
                                                        : formulas::independent};
    if (table.has("joint")) {
        REQUIRE_AT(table["joint"], !sampled && !table.has("coupling"),
                   "'joint' does not go with 'coupling' or 'inside'");
        scheme.coupling = Coupling::joint_law;
        scheme.joint = joint = of_scheme(model, table["joint"], joint_names);
    }
    model.supplied.push_back({"_joint", joint_names, {joint}});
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

void supply_formulas(Model& model) {
    const std::vector<EdgeKind>& kinds = model.scheme.kinds;
    const bool by_functions = has_function(model, "plus") && has_function(model, "minus");
    const bool by_edges = !model.old_rules && model.lists_edges && !model.scheme.has_weights() &&
                          names_in(kinds) == Texts{"minus", "plus"};
    const Texts chances =
        by_functions ? Texts{"plus", "minus"} : Texts{"_join_plus", "_join_minus"};
    const auto supply = [&](std::span<const formulas::Function> functions, const char* why_not) {
        for (const auto& [signature, body] : functions) {
            Definition definition = from_signature(signature);
            definition.formulas = {{fill(body, chances)}};
            REQUIRE_AT(model.own.at(definition.name).formulas[0],
                       model.old_rules || !model.own.contains(definition.name),
                       "the name " + quote(definition.name) + " is built in");
            REQUIRE(!contains(names_in(model.parameters), definition.name),
                    "the name " + quote(definition.name) + " is built in");
            if (why_not == nullptr) {
                model.supplied.push_back(std::move(definition));
            } else {
                model.unavailable[definition.name] = why_not;
            }
        }
    };
    const char* const no_signs =
        by_functions || by_edges ? nullptr : "needs the functions 'plus' and 'minus'";
    supply(formulas::of_edges, nullptr);
    supply(formulas::of_pairs, no_signs);
    supply(formulas::of_triangles, model.scheme.coupling > Coupling::threshold
                                       ? "does not exist with a 'joint' law or a sample"
                                       : no_signs);
}

std::vector<Charge::Factor> read_factors(Model& model, const Json& written, const std::string& key,
                                         const std::string& tag, std::vector<Charge::Part>& parts) {
    const std::vector<EdgeKind>& kinds = model.scheme.kinds;
    const Texts names = names_in(kinds);
    std::vector<Charge::Factor> factors;
    for (const Json& factor : written.list_at(key)) {
        const size_t number = factors.size() + 1;
        const auto define = [&](const Json& body, std::optional<size_t> kind) {
            parts.push_back({key, of_scheme(model, body, {"x"}), number, kind});
            const std::string name = fill("_$0$1_$2$3", {key, std::to_string(number), tag,
                                                         kind ? "_" + kinds[*kind].tag : ""});
            model.supplied.push_back({name, {"x"}, {parts.back().body}});
            return model.supplied.back().name;
        };
        if (factor.type != Json::Type::object) {
            factors.emplace_back(kinds.size(), define(factor, std::nullopt));
            continue;
        }
        factor.allow_keys({names.begin(), names.end()});
        Charge::Factor& by_kind = factors.emplace_back();
        for (size_t kind = 0; kind < kinds.size(); ++kind) {
            by_kind.push_back(factor.has(names[kind]) ? define(factor[names[kind]], kind) : "");
        }
    }
    return factors;
}

Charge read_charge(Model& model, const Json& written) {
    // Digits alone, so that no two functions can get one name.
    const std::string tag = std::to_string(model.charges.size());
    Charge charge;
    written.allow_keys({"centre", "triangle", "pair", "covariances", "squares", "held_by"});
    if (written.has("covariances") || written.has("squares")) {
        written.allow_keys({"covariances", "squares", "held_by"});
        charge.covariances = read_factors(model, written, "covariances", tag, charge.written);
        charge.squares = read_factors(model, written, "squares", tag, charge.written);
        return charge;
    }
    const bool centred = written.has("centre");
    REQUIRE_AT(written, !centred || written.members().size() == 1,
               "a charge has either 'centre', or 'triangle' and 'pair'");
    // The part of a pair may name a constant such as c, unless that of a triangle uses the length.
    Texts lengths;
    for (const std::string& name : values_in(written[centred ? "centre" : "triangle"].text())) {
        if (contains(triple_names, name)) {
            lengths.push_back(name);
        }
    }
    const auto part = [&](const std::string& key, const Texts& variables) {
        charge.written.push_back({key, apart(model, users(written[key], variables), lengths)});
        return charge.written.back().body;
    };
    charge.triangle = "_T" + tag;
    charge.pair = "_P" + tag;
    const Source pair =
        centred ? Source{fill(formulas::on_pair, {charge.triangle})} : part("pair", {"a"});
    Source triangle = part(centred ? "centre" : "triangle", triple_names);
    charge.reads_z = mentions(triangle, "z");
    if (centred) {
        model.supplied.push_back({"_H" + tag, triple_names, {triangle}});
        triangle = {fill(formulas::over_centres, {"_H" + tag})};
    }
    model.supplied.push_back({charge.triangle, triple_names, {triangle}});
    model.supplied.push_back({charge.pair, {"a"}, {pair}});
    return charge;
}

}  // namespace

std::vector<Quantifier> read_quantifiers(const Model& model, std::span<const Json> table) {
    Texts names(table.size());
    std::ranges::transform(table, names.begin(), &Json::key);
    std::vector<Quantifier> written;
    for (const Json& range : table) {
        REQUIRE_AT(range, range.type != Json::Type::list,
                   "write the interval in quotes, as in \"[0, 1]\"");
        require_new_names(model, {range.key}, range.line);
        written.push_back({range.key, users(range, model.old_rules ? Texts() : names)});
    }
    std::vector<Quantifier> ordered;
    for (const size_t i : dependency_order(written)) {
        ordered.push_back(written[i]);
    }
    return ordered;
}

Model read_definitions(const Json& written, size_t format) {
    written.allow_keys({"version", "title", "paper", "parameters", "constants", "functions",
                        "edges", "instances", "scheme", "mix", "charges", "claims"});
    Model model{.old_rules = format < 3};
    read_own(written, model);
    read_kinds(written, model);
    for (const auto& [name, range] : model.parameters) {
        REQUIRE_AT(range, !model.scheme.has_rounding || !is_scheme_variable(name),
                   quote(name) + " is a variable of the scheme; give the parameter another name");
    }
    supply_kinds(model);
    read_algorithm(written, model);
    supply_formulas(model);
    for (const Json& charge : written.members_at("charges")) {
        model.charges.emplace(charge.key, read_charge(model, charge));
    }
    model.dependence = dependence_of(model);
    return model;
}

}  // namespace pivotcert::check::model
