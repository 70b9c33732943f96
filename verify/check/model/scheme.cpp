// What a scheme must satisfy before any claim speaks of it, and the triangles that it has to face.
#include "check/model/reader.hpp"

namespace pivotcert::check::model {
namespace {

std::string read_lengths(const Json& range, Constants& constants, Model& model) {
    const Interval lengths = constants.range(users(range));
    REQUIRE_AT(range, closed(0, 1).includes(lengths), "lengths must lie within [0, 1]");
    model.lines.push_back(range.key + " = " + lengths.text());
    return lengths.text();
}

void read_instances(const Json& written, Scheme& scheme) {
    written.allow_keys({"given", "without"});
    for (const Json& condition : written.list_at("given")) {
        const Source& given = scheme.given.emplace_back(users(condition));
        const auto names = [&](const Texts& any) {
            return std::ranges::any_of(any,
                                       [&](const auto& name) { return mentions(given, name); });
        };
        REQUIRE_AT(condition, !names(triple_names),
                   "a condition on instances may not name a, b, c or z: they belong to a solution, "
                   "so give a constant another name");
        REQUIRE_AT(
            condition,
            names({"wa", "wb", "wc"}) &&
                std::ranges::any_of(scheme.kinds,
                                    [](const EdgeKind& kind) { return kind.weights.has_value(); }),
            "a condition on instances is about the weights wa, wb and wc of weighted kinds");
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

void add_weight(Demand& demand, const EdgeKind& kind, const std::string& name) {
    if (kind.weights) {
        demand.variables.push_back({name, *kind.weights});
    }
}

Demand joint_law(const Scheme& scheme, const EdgeKind& first, const EdgeKind& second, size_t line) {
    const Texts chances{first.at(Quantity::join, "a"), second.at(Quantity::join, "b")};
    Demand demand{
        Purpose::joint_law,
        fill("'joint' must be symmetric, and a possible chance that both join, for $0 and $1",
             {shown(first.name), shown(second.name)}),
        {{"a"}, {"b"}, {"c"}, {"z"}},
        {fill("$2 = _joint(b, a, c, z, $1, $0) and 0 <= $2 and $0 + $1 - 1 <= $2 and $2 <= $0 and "
              "$2 <= $1",
              {chances[0], chances[1], fill("_joint(a, b, c, z, $0, $1)", chances)}),
         Author::checker, line},
        triangle_domain(scheme, true)};
    add_weight(demand, first, "wa");
    add_weight(demand, second, "wb");
    return demand;
}

std::vector<Demand> demands_of(const Scheme& scheme) {
    using enum Quantity;
    std::vector<Demand> demands;
    const auto add = [&](Purpose purpose, const Source& about, const std::string& label,
                         const std::string& show) -> Demand& {
        return demands.emplace_back(
            Demand{purpose, label, {}, {show, Author::checker, about.line}});
    };
    for (auto kind = scheme.kinds.rbegin(); kind != scheme.kinds.rend(); ++kind) {
        for (const auto& [quantity, source] : kind->written) {
            const std::string what =
                (quantity == join ? "" : "'" + name_of(quantity) + "' of ") + quote(kind->name);
            if (quantity == join || quantity == inside || quantity == outside) {
                add(Purpose::chance, source, what + " must stay within [0, 1]",
                    "0 <= " + kind->at(quantity) + " <= 1")
                    .variables = {{"x"}};
                add_weight(demands.back(), *kind, "w");
            } else if (quantity != budget && !kind->usual) {
                add_weight(add(Purpose::cost, source, "the cost " + what + " must not be negative",
                               kind->at(quantity) + " >= 0"),
                           *kind, "w");
            }
        }
    }
    for (size_t i = scheme.kinds.size(); scheme.joint && i-- > 0;) {
        for (size_t j = i + 1; j-- > 0;) {
            demands.push_back(
                joint_law(scheme, scheme.kinds[i], scheme.kinds[j], scheme.joint->line));
        }
    }
    // Where one of these is undefined, the claims that meet it are refuted instead.
    for (Demand& demand : demands) {
        demand.undefined_fails = false;
    }
    // So each is parsed, even if it applies to no triangle: the theorem prints it.
    for (const Source& given : scheme.given) {
        Demand& demand = add(Purpose::occurs, given, "a condition on instances", "0 = 0");
        demand.variables = {{"wa"}, {"wb"}, {"wc"}};
        demand.domain = {given};
        demand.undefined_fails = false;
    }
    if (scheme.sets) {
        add(Purpose::share, *scheme.sets, "'sets' must lie within [0, 1]", "0 <= _sets <= 1");
    }
    if (scheme.reserve) {
        add(Purpose::reserve, *scheme.reserve, "'reserve' must be positive", "_reserve > 0");
    }
    return demands;
}

}  // namespace

bool Scheme::has_usual_instances() const {
    return kinds.size() == 2 && kinds[0].usual && kinds[1].usual && without.empty();
}

bool Scheme::has_budgets() const {
    return sets || std::ranges::any_of(
                       kinds, [](const EdgeKind& kind) { return kind.has(Quantity::budget); });
}

std::vector<EdgeKinds> Scheme::patterns() const {
    std::vector<EdgeKinds> result;
    for (size_t i = 0; i < kinds.size(); ++i) {
        for (size_t j = i; j < kinds.size(); ++j) {
            for (size_t k = j; k < kinds.size(); ++k) {
                result.push_back({i, j, k});
            }
        }
    }
    std::erase_if(result, [&](const EdgeKinds& pattern) { return contains(without, pattern); });
    for (size_t i = 0; i < kinds.size(); ++i) {
        result.push_back({i});
    }
    return result;
}

std::string Scheme::label(const EdgeKinds& pattern) const {
    std::string signs;
    Texts names;
    for (const size_t kind : pattern) {
        names.push_back(shown(kinds[kind].name));
        signs += names.back() == "plus" ? "+" : names.back() == "minus" ? "-" : "";
    }
    return signs.size() == pattern.size() ? signs : joined(names, "/");
}

bool Scheme::excludes(EdgeKinds pattern) const {
    std::ranges::sort(pattern);
    return contains(without, pattern);
}

EdgeKinds read_pattern(const Scheme& scheme, const Json& json) {
    Texts known(scheme.kinds.size());
    std::ranges::transform(scheme.kinds, known.begin(), &EdgeKind::name);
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

std::vector<Source> triangle_domain(const Scheme& scheme, bool with_z) {
    std::vector<Source> domain{{"a <= b + c"}, {"b <= a + c"}, {"c <= a + b"}};
    if (with_z && scheme.relaxation == RelaxationKind::cluster) {
        domain.insert(domain.end(), {{"z >= 1 - a - b"}, {"z >= 1 - a - c"}, {"z >= 1 - b - c"}});
    } else if (with_z) {
        domain.push_back({"z >= 1 - (a + b + c)/2"});
    }
    if (with_z) {
        domain.insert(domain.end(), {{"z <= 1 - a"}, {"z <= 1 - b"}, {"z <= 1 - c"}});
    }
    return domain;
}

std::vector<Source> instance_conditions(const Scheme& scheme, const EdgeKinds& pattern) {
    std::vector<Source> conditions;
    for (const Source& given : scheme.given) {
        std::vector<size_t> order{0, 1, 2};
        for (bool more = pattern.size() == 3; more;
             more = std::next_permutation(order.begin(), order.end())) {
            std::map<std::string, std::string> names;
            bool applies = true;
            for (size_t edge = 0; edge < 3; ++edge) {
                names["w" + edge_names[edge]] = "w" + edge_names[order[edge]];
                applies = applies && (scheme.kinds[pattern[order[edge]]].weights ||
                                      !mentions(given, "w" + edge_names[edge]));
            }
            const std::string text = renamed(given.text, names);
            if (applies && std::ranges::count(conditions, text, &Source::text) == 0) {
                conditions.push_back({text, Author::user, given.line});
            }
        }
    }
    return conditions;
}

Relaxation relaxation_with(const Scheme& scheme, int rounds, bool semidefinite) {
    using enum RelaxationKind;
    const RelaxationKind kind = scheme.relaxation.value_or(rounds == 0 ? metric : sherali_adams);
    REQUIRE(kind != metric || rounds == 0,
            "the metric LP gives no z, and no method for a charge's sum");
    return kind == sherali_adams ? Relaxation{std::max(rounds, 3), semidefinite, kind}
                                 : Relaxation{.kind = kind};
}

void read_ranges(const Json& written, Constants& constants, Model& model) {
    Scheme& scheme = model.scheme;
    for (EdgeKind& kind : scheme.kinds) {
        if (kind.weights) {
            const Json& range = written["edges"][kind.name]["weight"];
            const Interval weights = constants.range(users(range));
            REQUIRE_AT(range,
                       !scheme.reserve || (weights.low && !weights.low->open && weights.high &&
                                           !weights.high->open),
                       "a reserve pays only for bounded costs, so the weights need a closed range");
            kind.weights = weights.text();
        }
        if (written.has("scheme") && written["scheme"].has(kind.name + "_lengths")) {
            kind.lengths =
                read_lengths(written["scheme"][kind.name + "_lengths"], constants, model);
        }
    }
    for (const std::string sign : {"plus", "minus"}) {
        const std::string key = sign + "_lengths";
        REQUIRE_AT(written["scheme"][key],
                   !written.has("scheme") || !written["scheme"].has(key) ||
                       std::ranges::count(scheme.kinds, sign, &EdgeKind::name) > 0,
                   "there is no kind of edge " + quote(sign));
        if (scheme.has_rounding && model.own.contains(sign) && !model.own.at(sign).pieces.empty()) {
            const std::vector<Source>& pieces = model.own.at(sign).pieces;
            const Interval covered{constants.interval(pieces.front()).low,
                                   constants.interval(pieces.back()).high};
            REQUIRE_AT(pieces.front(), covered.includes(closed(0, 1)),
                       "the pieces of " + quote(sign) + " do not cover [0, 1]");
        }
    }
    if (written.has("instances")) {
        read_instances(written["instances"], scheme);
    }
    require_relaxation(scheme);
    Texts formulas(scheme.given.size());
    std::ranges::transform(scheme.given, formulas.begin(), &Source::text);
    for (const Definition& definition : model.supplied) {
        formulas.push_back(definition.formulas[0].text);
    }
    model.scheme_takes_derivatives = names_reached(model, joined(formulas, ";")).contains("'");
    if (scheme.has_rounding) {
        model.scheme_demands = demands_of(scheme);
    }
}

}  // namespace pivotcert::check::model
