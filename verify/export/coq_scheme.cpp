#include "export/coq_scheme.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "export/coq_text.hpp"
#include "export/stretches.hpp"

namespace pivotcert::report {

using model::Coupling, model::Quantity;

CoqScheme::CoqScheme(const Case& subject, CoqGlossary& glossary)
    : subject_(subject),
      scheme_(subject.scheme),
      glossary_(glossary),
      parameters_(subject, glossary),
      signed_(scheme_.has_usual_instances() && !scheme_.has_budgets() &&
              scheme_.coupling != Coupling::threshold &&
              scheme_.relaxation != model::RelaxationKind::cluster) {
    NamePool names;
    for (const model::EdgeKind& kind : scheme_.kinds) {
        constructors_.push_back(names.fresh("Kind_" + kind.name));
    }
}

std::string CoqScheme::edge(std::size_t kind, const std::string& weight) const {
    return signed_ ? fmt::to_string(kind == 1)
                   : fmt::format("(Edge {} {})", constructors_[kind], weight);
}

std::string CoqScheme::by_kind(const ByKind& formula) const {
    if (signed_) {
        const std::string plus = formula(1);
        return fmt::format("if e then {} else {}", plus, formula(0));
    }
    std::string text = "match kind_of e with";
    for (std::size_t kind = 0; kind < constructors_.size(); ++kind) {
        text += fmt::format("\n  | {} => {}", constructors_[kind], formula(kind));
    }
    return text + "\n  end";
}

std::string CoqScheme::value(std::size_t kind, Quantity quantity) const {
    const model::EdgeKind& its = scheme_.kinds[kind];
    if (its.usual && quantity <= Quantity::joined) {
        return parameters_.call(its.at(quantity));
    }
    std::vector<std::string> terms = its.arguments(quantity);
    if (its.weights) {
        terms.back() = "(weight e)";
    }
    return parameters_.call(its.function(quantity), its.arguments(quantity), terms);
}

std::string CoqScheme::function(Quantity quantity) const {
    return fmt::format("Definition {} (e : edge){} : R := {}.\n", name_of(quantity),
                       quantity > Quantity::joined ? " (x : R)" : "",
                       by_kind([&](std::size_t kind) {
                           const bool has = scheme_.kinds[kind].has(quantity);
                           return !has && quantity == Quantity::budget
                                      ? "ratio * (cut e * x + joined e * (1 - x))"
                                      : value(kind, has ? quantity : Quantity::join);
                       }));
}

std::string CoqScheme::occurs() const {
    std::vector<std::string> conditions;
    for (const Obligation& obligation : scheme_.obligations) {
        if (obligation.purpose != Purpose::occurs) {
            continue;
        }
        const Expr& condition = obligation.domain.back();
        std::string guards;
        for (std::size_t side = 0; side < 3; ++side) {
            guards += reads_variable(*condition, side)
                          ? fmt::format("has_weight {} -> ", "efg"[side])
                          : "";
        }
        conditions.push_back(fmt::format(
            "({}{})", guards,
            glossary_.qualified(
                condition,
                parameters_.arguments(obligation, {"(weight e)", "(weight f)", "(weight g)"}))));
    }
    std::string excluded;
    for (const EdgeKinds& pattern : std::set(scheme_.without.begin(), scheme_.without.end())) {
        excluded += fmt::format("\n  | {}, {}, {} => False", constructors_[pattern[0]],
                                constructors_[pattern[1]], constructors_[pattern[2]]);
    }
    if (!excluded.empty()) {
        conditions.push_back(fmt::format("match kind_of e, kind_of f, kind_of g with{}{}\n  end",
                                         excluded,
                                         constructors_.size() > 1 ? "\n  | _, _, _ => True" : ""));
    }
    return conditions.empty() ? "True" : fmt::to_string(fmt::join(conditions, " /\\\n  "));
}

std::string CoqScheme::instances() const {
    if (signed_) {
        return "(* An edge is plus or not. *)\nDefinition edge := bool.\n";
    }
    const auto allowed = [&](std::size_t kind) -> std::string {
        const auto& weights = scheme_.kinds[kind].weights;
        return weights ? parameters_.within(*weights, "weight e") : "True";
    };
    const auto weighted = [&](std::size_t kind) {
        return scheme_.kinds[kind].weights ? "True" : "False";
    };
    std::string text = fmt::format(
        "Inductive kind : Set := {}.\n"
        "Record edge := Edge {{ kind_of : kind; weight : R }}.\n"
        "Definition has_weight (e : edge) := {}.\n"
        "Definition allowed (e : edge) := {}.\n"
        "Definition occurs (e f g : edge) :=\n  {}.\n"
        "(* What an edge costs if its ends are separated, and if they are not. *)\n",
        fmt::join(constructors_, " | "), by_kind(weighted), by_kind(allowed), occurs());
    text += function(Quantity::cut);
    return text + function(Quantity::joined);
}

std::string CoqScheme::both() const {
    std::string chance = "join e a * join f b";
    if (scheme_.coupling == Coupling::threshold) {
        chance = "Rmin (join e a) (join f b)";
    } else if (scheme_.coupling == Coupling::sample) {
        chance +=
            " +\n  (inside e a - outside e a) * (inside f b - outside f b) * (z - (1 - a) * (1 - "
            "b))";
    } else if (scheme_.joint) {
        chance = parameters_.symbol(subject_.definitions->function("_joint")) +
                 " a b c z (join e a) (join f b)";
    }
    return "(* The chance that two nodes both join a pivot, over the edges e and f of lengths a "
           "and b. They\n"
           "   are c apart, and the solution has all three together with the chance z. *)\n"
           "Definition both (e f : edge) (a b c z : R) := " +
           chance + ".\n";
}

std::string CoqScheme::factors(const Charge& charge) const {
    const auto listed = [&](const std::vector<Charge::Factor>& all) {
        std::vector<std::string> items;
        items.reserve(all.size());
        for (const Charge::Factor& factor : all) {
            items.push_back(
                fmt::format("(1, fun (e : edge) (x : R) => {})", by_kind([&](std::size_t kind) {
                                return factor[kind] ? parameters_.symbol(factor[kind]) + " x" : "0";
                            })));
        }
        return items;
    };
    const std::vector<std::string> covariances = listed(charge.covariances);
    std::vector<std::string> squares = listed(charge.squares);
    if (scheme_.reserve) {
        const std::string correlated = by_kind([&](std::size_t kind) -> std::string {
            return scheme_.kinds[kind].has(Quantity::inside)
                       ? fmt::format("(if {} =? 0 then 0 else 1)", value(kind, Quantity::gain))
                       : "0";
        });
        squares.push_back(fmt::format("({}, fun (e : edge) (x : R) => {})",
                                      parameters_.call("_reserve"), correlated));
    }
    return fmt::format(
        "Definition covariance_factors : law (edge -> R -> R) := {}.\n"
        "Definition square_factors : law (edge -> R -> R) := {}.\n",
        coq_list(covariances, ";\n  "), coq_list(squares, ";\n  "));
}

std::string CoqScheme::sign_functions() const {
    const auto join = [&](std::size_t kind) {
        return parameters_.symbol(
            subject_.definitions->function(scheme_.kinds[kind].function(Quantity::join)));
    };
    const std::string plus = join(1);
    return plus + " " + join(0);
}

}  // namespace pivotcert::report
