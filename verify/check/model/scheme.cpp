// What a scheme must satisfy before any claim speaks of it, and the triangles that it has to face.
#include "check/model/demands.hpp"
#include "check/model/formulas.hpp"

namespace pivotcert::check::model {
namespace {

void add_weight(Demand& demand, const EdgeKind& kind, const std::string& name) {
    if (kind.weights) {
        demand.variables.push_back({name, *kind.weights});
    }
}

// Two events with the chances F and G can occur together with any chance from max(0, F + G - 1) to
// min(F, G), and with no other.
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

}  // namespace

std::vector<Demand> scheme_demands(const Scheme& scheme) {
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
            variables.push_back({weight_names[edge], *weights});
        }
    }
    return variables;
}

std::vector<Source> triangle_domain(const Scheme& scheme, bool with_z) {
    using Conditions = std::span<const char* const>;
    std::vector<Source> domain;
    const auto add = [&](Conditions conditions) {
        for (const char* const condition : conditions) {
            domain.push_back({condition});
        }
    };
    add(formulas::metric);
    if (with_z) {
        add(scheme.relaxation == RelaxationKind::cluster
                ? Conditions(formulas::least_z_of_cluster_lp)
                : Conditions(formulas::least_z_of_sherali_adams));
        add(formulas::most_z);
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
                names[weight_names[edge]] = weight_names[order[edge]];
                applies = applies && (scheme.kinds[pattern[order[edge]]].weights ||
                                      !mentions(given, weight_names[edge]));
            }
            const std::string text = renamed(given.text, names);
            const auto repeats = [&](const Source& old) {
                return tokenize(old.text) == tokenize(text);
            };
            if (applies && std::ranges::none_of(conditions, repeats)) {
                conditions.push_back({text, Author::user, given.line, weight_names});
            }
        }
    }
    return conditions;
}

std::vector<Source> domain_of(const Scheme& scheme, const EdgeKinds& pattern, bool with_z) {
    std::vector<Source> domain;
    if (pattern.size() == 3) {
        domain = triangle_domain(scheme, with_z);
        std::ranges::copy(instance_conditions(scheme, pattern), std::back_inserter(domain));
    }
    return domain;
}

Relaxation relaxation_with(const Scheme& scheme, int rounds, bool semidefinite) {
    using enum RelaxationKind;
    const RelaxationKind kind = scheme.relaxation.value_or(rounds == 0 ? metric : sherali_adams);
    REQUIRE(kind != metric || rounds == 0,
            "the metric LP gives no z, and no method for a charge's sum");
    return kind == sherali_adams ? Relaxation{std::max(rounds, 3), semidefinite, kind}
                                 : Relaxation{.kind = kind};
}

bool assumes_rounding(const Scheme& scheme) {
    return scheme.joint || (scheme.relaxation == RelaxationKind::sherali_adams &&
                            (scheme.sets || scheme.coupling == Coupling::sample));
}

bool samples_with_seeds(const Scheme& scheme) {
    // A scheme with a reserve has a sample, under Sherali-Adams.
    return scheme.reserve && scheme.has_usual_instances() && !scheme.has_budgets();
}

}  // namespace pivotcert::check::model
