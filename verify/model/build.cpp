// Building a case: the checker's model reads the document, and its errors get a place and advice.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/messages.hpp"
#include "check/model/scope.hpp"
#include "language/point_evaluation.hpp"
#include "model/all_definitions.hpp"
#include "model/held_by.hpp"
#include "model/translation.hpp"

namespace pivotcert {
namespace {

check::Json as_models_json(const Node& node) {
    using Type = check::Json::Type;
    const Type type = node.shape == Node::Shape::text   ? Type::string
                      : node.shape == Node::Shape::list ? Type::list
                                                        : Type::object;
    check::Json json{type, node.key, 0, node.text, {}, node.line};
    std::ranges::transform(node.children, std::back_inserter(json.items), as_models_json);
    if (type == Type::object) {
        std::ranges::sort(json.items, {}, &check::Json::key);
    }
    return json;
}

// Places the model's errors at their own line, or else at the node.
template <class Work>
auto asking_model(const Document& document, const Node& node, const Work& work) {
    try {
        return document.at(node, work);
    } catch (const check::Malformed& error) {
        std::string advice = error.word.empty() ? "" : suggestion(error.word, error.known);
        if (advice.empty() && !error.known.empty() && error.known.size() <= 20) {
            advice = one_line(fmt::format("; expected one of: {}", fmt::join(error.known, ", ")));
        }
        document.fail({.line = error.line == 0 ? node.line : error.line},
                      one_line(error.what()) + advice);
    } catch (const check::Rejected& error) {
        document.fail(node, one_line(error.what()));
    } catch (const check::OverLimit& error) {
        document.fail(node, error.what());
    }
}

std::string optional_text(const Document& document, const Node& table, std::string_view key) {
    const Node* const node = table.find(key);
    return node == nullptr ? "" : document.text(*node);
}

// The model would find these faults too, but could not say where they are.
void check_own_names(const Document& document) {
    for (const char* section : {"parameters", "constants"}) {
        for (const Node& named : document.entries(document.root, section, Node::Shape::table)) {
            document.at(named, [&] { check_name(named.key); });
        }
    }
    for (const Node& function : document.entries(document.root, "functions", Node::Shape::table)) {
        document.at(function, [&] { check_name(parse_signature(function.key).name); });
    }
}

// The same for the model's limits.
void check_count(const Document& document, const char* section, const Limit& limit) {
    const std::vector<Node>& entries = document.entries(document.root, section, Node::Shape::table);
    if (entries.size() > limit.most) {
        document.fail(entries[limit.most],
                      fmt::format("{}, and this case has {}", limit.message(), entries.size()));
    }
}

// The parser would say no more than "unknown name", or "expected a string".
void advise_on_edges(const Document& document) {
    const Node* const constants = document.root.find("constants");
    const auto names_variable = [&](const Node& formula, const char* name) {
        return mentions(formula.text, name) &&
               (constants == nullptr || constants->find(name) == nullptr);
    };
    for (const Node& kind : document.entries(document.root, "edges", Node::Shape::table)) {
        for (const Node& part : kind.children) {
            if (part.shape == Node::Shape::list) {
                document.fail(part,
                              part.key == "weight"
                                  ? R"(write the interval in quotes, as in "[0, 1]")"
                                  : "put a function in pieces under [functions], and call it here");
            }
            if (names_variable(part, "w") && kind.find("weight") == nullptr) {
                document.fail(part, "'w' needs a range for this kind, such as weight = \"[0, 1]\"");
            }
            if (names_variable(part, "x") && (part.key == "cut" || part.key == "joined")) {
                document.fail(part, "a cost may depend on the weight w, but not on the length x");
            }
        }
    }
}

Charge parsed_charge(const Definitions& definitions, const model::Charge& named) {
    const auto factors = [&](const std::vector<model::Charge::Factor>& names) {
        std::vector<Charge::Factor> result(names.size());
        for (std::size_t factor = 0; factor < names.size(); ++factor) {
            for (const std::string& name : names[factor]) {
                result[factor].push_back(definitions.function(name));
            }
        }
        return result;
    };
    return {definitions.function(named.triangle), definitions.function(named.pair),
            named.reads_z || !named.covariances.empty(), factors(named.covariances),
            factors(named.squares)};
}

// The scheme's kinds are parsed one by one, so that no user of a case needs to parse anything.
void parse_rounding(const Translation& translation, Scheme& scheme) {
    using enum model::Quantity;
    for (const model::EdgeKind& kind : scheme.kinds) {
        const auto parsed = [&](model::Quantity quantity) {
            return translation.number({kind.at(quantity)}, {"x", "w"});
        };
        const bool sampled = kind.has(inside);
        scheme.edges.push_back(
            {translation.numbers_in(kind.lengths),
             kind.weights ? std::optional(translation.numbers_in(*kind.weights)) : std::nullopt,
             {{cut, parsed(cut)},
              {joined, parsed(joined)},
              {join, parsed(join)},
              {inside, parsed(sampled ? inside : join)},
              {outside, parsed(sampled ? outside : join)},
              {gain, sampled ? parsed(gain) : make_number(0)},
              {budget, kind.has(budget) ? parsed(budget) : nullptr}}});
    }
    if (scheme.joint) {
        scheme.joint_chance = translation.number(*scheme.joint, scheme.joint->variables);
    }
    scheme.chance_of_sets = scheme.sets ? translation.number(*scheme.sets) : make_number(0);
}

void take_scheme(const model::Model& meaning, Case& result) {
    const Translation translation(result);
    for (const model::Variable& parameter : meaning.parameter_variables) {
        result.parameters.push_back(
            {parameter.name, translation.numbers_in(model::box_of(parameter))});
    }
    result.dependence = {meaning.dependence.begin(), meaning.dependence.end()};
    result.scheme = {meaning.scheme};
    if (meaning.scheme.has_rounding && meaning.scheme_parameters.empty()) {
        parse_rounding(translation, result.scheme);
    }
    for (const model::Demand& demand : meaning.scheme_demands) {
        result.scheme.obligations.push_back(translation.obligation(demand));
    }
}

std::vector<Variable> free_constants(const Case& context) {
    const Document& document = context.document;
    std::vector<std::string> constants;
    for (const Node& constant : document.entries(document.root, "constants", Node::Shape::table)) {
        constants.push_back(constant.key);
    }
    std::vector<Variable> free;
    for (const Node& entry : document.entries(document.root, "free", Node::Shape::table)) {
        if (std::ranges::count(constants, entry.key) == 0) {
            document.fail(entry, in_quotes(entry.key) + " is free but is not in [constants]" +
                                     suggestion(entry.key, constants));
        }
        if (entry.shape == Node::Shape::list) {
            document.fail(entry, "write the interval in quotes, as in \"[0, 1]\"");
        }
        free.push_back(
            {entry.key, document.at(entry, [&] { return context.range(document.text(entry)); })});
        if (!free.back().range.bounded()) {
            document.fail(entry, "a free constant needs a range with two ends");
        }
    }
    return free;
}

// The exact value, or else a decimal just above it.
Rational rounded_up(const model::Theorem& theorem, const Expr& ratio) {
    if (theorem.form != RatioForm::irrational) {
        return Rational::parse(theorem.exact_ratio).value_or(0);
    }
    const std::optional<Enclosure> value = evaluate_at(*ratio, {}, 256).value;
    if (!value) {
        throw InputError("the ratio " + in_quotes(theorem.ratio_text) + " has no value");
    }
    const Rational scale = pow(Rational(10), 15);
    return (value->high * scale).ceil() / scale;
}

struct WithParsedRatio {
    const Translation& translation;
    const model::Model& meaning;

    [[nodiscard]] Expr parsed(const model::Source& ratio) const {
        return translation.number(with_parameters(meaning, ratio),
                                  model::names_in(meaning.parameters));
    }
    Content operator()(const model::Bound& bound) const {
        return Bound{bound, parsed(bound.written_ratio)};
    }
    Content operator()(const model::Barrier& barrier) const {
        return Barrier{barrier, parsed(barrier.written_ratio)};
    }
    Content operator()(const model::Theorem& theorem) const {
        const Expr value = parsed(theorem.written_ratio);
        return Theorem{theorem, rounded_up(theorem, value), value};
    }
    template <class Other>
    Content operator()(const Other& other) const {
        return other;
    }
};

void check_before_model(const Document& document, const Node& table) {
    for (const std::string key : {"id", "kind"}) {
        for (const Node& child : table.children) {
            if (const std::string near =
                    table.find(key) == nullptr ? suggestion(child.key, {key}) : "";
                !near.empty() && child.key != "is") {
                document.fail(child, "unknown key " + in_quotes(child.key) + near);
            }
        }
    }
    limits::claim_variables.enforce(document.entries(table, "for", Node::Shape::table).size());
}

// `expect` means nothing to the checker.
Verdict expected_verdict(const Case& context, const Node& table, const model::Claim& read) {
    for (const std::size_t used : read.uses) {
        if (context.claims[used].expect == Verdict::refuted) {
            context.document.fail(*table.find("uses"),
                                  in_quotes(context.claims[used].id) +
                                      " is expected to be refuted, so nothing can rest on it");
        }
    }
    const bool refuted = optional_text(context.document, table, "expect") == "refuted";
    if (read.kind == Kind::assumed && refuted) {
        throw InputError("an assumed claim expects no verdict");
    }
    return read.kind == Kind::assumed ? Verdict::assumed
           : refuted                  ? Verdict::refuted
                                      : Verdict::proved;
}

void advise_on_pairs(const Case& context, const model::Demand& demand) {
    for (const model::Source& given : demand.given) {
        for (const std::string name : {"b", "c", "z", "wb", "wc"}) {
            if (demand.accounts && demand.accounts->kinds.size() == 1 &&
                mentions(given.text, name) && context.definitions->find(name, 0) == nullptr) {
                context.document.fail({.line = given.line},
                                      "a pair has no '" + name +
                                          "': list the triangles that this condition is for, under "
                                          "'signs' or 'kinds'");
            }
        }
    }
}

Claim built_claim(const Case& context, const Node& table, const check::Json& json,
                  model::Model& meaning) {
    check_before_model(context.document, table);
    Translation translation(context);
    const model::Claim& read = model::add_claim(json, translation, meaning);
    for (const model::Definition& binding : read.bindings) {
        translation.bind(binding);
    }
    Claim claim{.id = read.id,
                .kind = read.kind,
                .title = optional_text(context.document, table, "title"),
                .note = optional_text(context.document, table, "note"),
                .statement = one_line(read.sentence.plain()),
                .line = table.line,
                .expect = expected_verdict(context, table, read),
                .uses = read.uses,
                .sentence = read.sentence,
                .content = std::visit(WithParsedRatio{translation, meaning}, read.content),
                .bindings = translation.bindings(),
                .parameters = read.parameters};
    for (const model::Demand& demand : read.demands) {
        advise_on_pairs(context, demand);
        claim.obligations.push_back(translation.obligation(demand));
    }
    return claim;
}

}  // namespace

Case build_case(Document written) {
    Case result{std::move(written)};
    const Document& document = result.document;
    result.title = optional_text(document, document.root, "title");
    check_own_names(document);
    check_count(document, "edges", {"kinds of edge", 8, "kinds in [edges]"});
    check_count(document, "parameters", {"parameters", 4, "names in [parameters]"});
    advise_on_edges(document);
    check::Json json = as_models_json(document.root);
    std::erase_if(json.items, [](const check::Json& member) { return member.key == "free"; });
    model::Model meaning = asking_model(document, document.root, [&] {
        model::Model read = model::read_definitions(json, document.format);
        result.as_written = written_definitions(document, read);
        result.definitions =
            read.parameters.empty() ? result.as_written : evaluated_definitions(document, read);
        Translation translation(result);
        model::add_scheme(json, translation, read);
        take_scheme(read, result);
        return read;
    });
    for (const auto& [name, charge] : meaning.charges) {
        result.charges[name] = parsed_charge(*result.definitions, charge);
        static_cast<void>(held_by(result, name));
    }
    result.free = free_constants(result);
    for (const Node& table : document.entries(document.root, "claims", Node::Shape::list)) {
        const check::Json& claim = json["claims"].list()[result.claims.size()];
        result.claims.push_back(asking_model(
            document, table, [&] { return built_claim(result, table, claim, meaning); }));
    }
    return result;
}

}  // namespace pivotcert
