// Reads the parts of a scheme that need the values of constants: ranges, and which kinds are the
// usual ones.
#include "check/model/formulas.hpp"
#include "check/model/parameters.hpp"
#include "check/model/reading.hpp"

namespace pivotcert::check::model {
namespace {

void read_parameter_ranges(const Numbers& numbers, Model& model) {
    for (const Quantifier& parameter : model.parameters) {
        // Their order follows only from the parameters that a range names itself.
        for (const std::string& reached : parameters_in(model, parameter.range)) {
            REQUIRE_AT(parameter.range, contains(names_in(model.parameter_variables), reached),
                       fill("the range of $0 depends on $1 through a definition; write that out",
                            {quote(parameter.name), quote(reached)}));
        }
        model.parameter_variables.push_back(numbers.variable(parameter));
    }
}

bool is_usual(const EdgeKind& kind, const Numbers& numbers) {
    const auto costs = [&](Quantity quantity, bool pays) {
        const Source& cost = kind.written.at(quantity);
        return numbers.model.old_rules ? cost.text == (pays ? "1" : "0")
                                       : numbers.if_rational(cost) == Rational(pays ? 1 : 0);
    };
    return (kind.name == "plus" || kind.name == "minus") && !kind.weights &&
           costs(Quantity::cut, kind.name == "plus") &&
           costs(Quantity::joined, kind.name == "minus");
}

std::string read_weights(const Json& range, const Numbers& numbers) {
    if (numbers.model.scheme.reserve) {
        const auto [low, high] = numbers.range(users(range));
        REQUIRE_AT(range, low && !low->open && high && !high->open,
                   "a reserve pays only for bounded costs, so the weights need a closed range");
    }
    return numbers.variable({"w", users(range)}).range;
}

void read_lengths(const Json& table, const std::string& sign, const Numbers& numbers,
                  Scheme& scheme) {
    const Json& range = table[sign + "_lengths"];
    const auto kind = std::ranges::find(scheme.kinds, sign, &EdgeKind::name);
    REQUIRE_AT(range, kind != scheme.kinds.end(), "there is no kind of edge " + quote(sign));
    const Interval lengths = numbers.range(users(range));
    REQUIRE_AT(range, closed(0, 1).includes(lengths), "lengths must lie within [0, 1]");
    scheme.kinds.at(kind - scheme.kinds.begin()).lengths = lengths.text();
}

// Pieces that move are left to the claims, which fail where a chance is undefined.
void require_all_lengths(const Definition& rounding, const Numbers& numbers) {
    const std::vector<Source>& pieces = rounding.pieces;
    if (!pieces.empty() && !numbers.moves(pieces.front()) && !numbers.moves(pieces.back())) {
        const Interval covered{numbers.interval(pieces.front()).low,
                               numbers.interval(pieces.back()).high};
        REQUIRE_AT(pieces.front(), covered.includes(closed(0, 1)),
                   "the pieces of " + quote(rounding.name) + " do not cover [0, 1]");
    }
}

void read_instances(const Json& written, Model& model) {
    Scheme& scheme = model.scheme;
    written.allow_keys({"given", "without"});
    for (const Json& condition : written.list_at("given")) {
        const Source given = users(condition, weight_names);
        const auto names = [&](const Texts& any) {
            return std::ranges::any_of(any,
                                       [&](const auto& name) { return mentions(given, name); });
        };
        REQUIRE_AT(condition, !names(triple_names),
                   "a condition on instances may not name a, b, c or z: they belong to a solution, "
                   "so give a constant another name");
        REQUIRE_AT(condition, names(weight_names) && scheme.has_weights(),
                   "a condition on instances is about the weights wa, wb and wc of weighted kinds");
        scheme.given.push_back(given);
    }
    for (const Json& listed : written.list_at("without")) {
        EdgeKinds& pattern = scheme.without.emplace_back(read_pattern(scheme, listed));
        REQUIRE_AT(listed, pattern.size() == 3, "'without' lists triangles, of three kinds each");
        std::ranges::sort(pattern);
    }
}

// Only the metric LP goes without saying.
void require_relaxation(const Scheme& scheme) {
    const auto need = [&](const Source& place, const std::string& what) {
        REQUIRE_AT(place,
                   scheme.relaxation.value_or(RelaxationKind::metric) != RelaxationKind::metric,
                   what +
                       " needs more than the metric LP: set 'relaxation' in [scheme] to "
                       "\"sherali-adams\" or \"cluster\"");
    };
    for (const EdgeKind& kind : scheme.kinds) {
        if (kind.has(Quantity::inside)) {
            need(kind.written.at(Quantity::inside), "a sample");
        }
    }
    if (scheme.sets) {
        need(*scheme.sets, "a mix");
    }
}

// Without the functions plus and minus, pair_cost and the like stand for the kinds of those names.
// They have the usual costs, so they would misstate any others.
void withdraw_signed_formulas(Model& model) {
    for (const auto& functions : {std::span<const formulas::Function>(formulas::of_pairs),
                                  std::span<const formulas::Function>(formulas::of_triangles)}) {
        for (const formulas::Function& function : functions) {
            model.unavailable.try_emplace(std::string(tokenize(function.signature)[0]),
                                          "needs the functions 'plus' and 'minus'");
        }
    }
}

}  // namespace

EdgeKinds read_pattern(const Scheme& scheme, const Json& json) {
    const Texts known = names_in(scheme.kinds);
    EdgeKinds pattern;
    const auto add = [&](const std::string& name) {
        REQUIRE_AT(json, contains(known, name), "there is no kind of edge " + quote(name), name,
                   known);
        pattern.push_back(std::ranges::find(known, name) - known.begin());
    };
    if (json.type == Json::Type::list) {
        std::ranges::for_each(json.list(), add, &Json::text);
    } else if (json.text().find_first_not_of("+-") == std::string::npos) {
        std::ranges::for_each(json.text(), [&](char sign) { add(sign == '+' ? "plus" : "minus"); });
    }
    REQUIRE_AT(
        json, pattern.size() == 1 || pattern.size() == 3,
        (json.string.empty() ? "this" : quote(json.string)) +
            " is not a pattern: write three signs, or a list of three kinds, or one for a pair");
    return pattern;
}

void read_ranges(const Json& written, const Numbers& numbers, Model& model) {
    Scheme& scheme = model.scheme;
    read_parameter_ranges(numbers, model);
    for (EdgeKind& kind : scheme.kinds) {
        kind.usual = is_usual(kind, numbers);
        if (kind.weights) {
            kind.weights = read_weights(written["edges"][kind.name]["weight"], numbers);
        }
    }
    bool has_both_functions = true;
    for (const std::string sign : {"plus", "minus"}) {
        if (written.has("scheme") && written["scheme"].has(sign + "_lengths")) {
            read_lengths(written["scheme"], sign, numbers, scheme);
        }
        const auto function = model.own.find(sign);
        if (function == model.own.end() || function->second.parameters.empty()) {
            has_both_functions = false;
        } else if (scheme.has_rounding) {
            require_all_lengths(function->second, numbers);
        }
    }
    if (!has_both_functions && !std::ranges::all_of(scheme.kinds, &EdgeKind::usual)) {
        withdraw_signed_formulas(model);
    }
    if (written.has("instances")) {
        read_instances(written["instances"], model);
    }
    require_relaxation(scheme);
    Texts texts(scheme.given.size());
    std::ranges::transform(scheme.given, texts.begin(), &Source::text);
    for (const Definition& definition : model.supplied) {
        texts.push_back(definition.formulas[0].text);
    }
    model.scheme_takes_derivatives = names_reached(model, joined(texts, ";")).contains("'");
}

}  // namespace pivotcert::check::model
