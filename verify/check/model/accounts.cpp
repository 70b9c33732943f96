// What a triangle or a pair costs, releases and is charged. See "One round" in docs/model.md.
#include <cassert>

#include "check/model/demands.hpp"

namespace pivotcert::check::model {
namespace {

// Under the pivot opposite edge e, its ends join over the two edges that follow e.
constexpr size_t after(size_t edge, size_t steps) { return (edge + steps) % 3; }

std::string sum_of(Texts terms) {
    std::erase(terms, "");
    return terms.empty() ? "0" : joined(terms, " + ");
}

// Over the three centres of a triangle, the products of a factor's values on the two edges there.
std::string over_centres(const Texts& values, bool times_covariance, const std::string& z) {
    Texts terms;
    for (size_t edge = 0; edge < 3; ++edge) {
        const Texts parts{values[after(edge, 1)], values[after(edge, 2)],
                          edge_names[after(edge, 1)], edge_names[after(edge, 2)], z};
        if (!parts[0].empty() && !parts[1].empty()) {
            terms.push_back(
                fill(times_covariance ? "$0*$1*_covariance($2, $3, $4)" : "$0*$1", parts));
        }
    }
    return joined(terms, " + ");
}

// A pair pays the term in which both neighbours of the centre are the same node.
std::string factor_on(const Texts& values, bool times_covariance, const std::string& z) {
    if (values.size() == 3) {
        return over_centres(values, times_covariance, z);
    }
    return values[0].empty() ? "" : values[0] + (times_covariance ? "^2*a*(1 - a)" : "^2");
}

}  // namespace

Accounts accounts_of(const Scheme& scheme, const EdgeKinds& pattern, const std::string& z,
                     bool rounded) {
    using Quantity::budget, Quantity::gain, Quantity::inside;
    assert(pattern.size() == 1 || pattern.size() == 3);
    Texts costs;
    Texts lps;
    Texts plain;  // the LP values of the edges that have no budget of their own
    Texts budgets;
    for (size_t edge = 0; edge < pattern.size(); ++edge) {
        const EdgeKind& kind = scheme.kinds[pattern[edge]];
        // The chances p, q and j of the edge's ends. In a pair one end is the pivot, so the edge is
        // decided whatever the other does.
        std::string chances = "1, p0, p0";
        std::string decided = "1, 0, 0";
        if (pattern.size() == 3) {
            const size_t i = after(edge, 1);
            const size_t j = after(edge, 2);
            const Texts parts{edge_names[i],           edge_names[j],          edge_names[edge], z,
                              "p" + std::to_string(i), "p" + std::to_string(j)};
            std::string both =
                fill(rounded || !scheme.joint ? "_joint($0, $1, $2, $3, $4, $5)" : "$4*$5", parts);
            if (rounded && scheme.kinds[pattern[i]].has(inside) &&
                scheme.kinds[pattern[j]].has(inside)) {
                both += fill(" + $0*$1*_covariance($2, $3, $4)",
                             {scheme.kinds[pattern[i]].at(gain, parts[0]),
                              scheme.kinds[pattern[j]].at(gain, parts[1]), parts[0], parts[1], z});
            }
            chances = decided = fill("$0, $1, $2", {parts[4], parts[5], both});
        }
        const std::string& x = edge_names[edge];
        const std::string prices = kind.at(Quantity::cut, x) + ", " + kind.at(Quantity::joined, x);
        costs.push_back(fill("_edge_cost($0, $1)", {prices, chances}));
        lps.push_back(fill("_edge_lp($0, $1, $2)", {prices, x, decided}));
        if (rounded && kind.has(budget)) {
            budgets.push_back(fill("$0*_decided($1)", {kind.at(budget, x), decided}));
        } else {
            plain.push_back(lps.back());
        }
    }
    // A pair is met from both of its ends.
    const auto total = [&](const Texts& terms) {
        return (pattern.size() == 1 ? "(2*(" : "((") + sum_of(terms) + "))";
    };
    return {pattern, total(costs), total(lps),
            sum_of({plain.empty() ? "" : "_ratio*" + total(plain),
                    budgets.empty() ? "" : total(budgets)})};
}

std::string charge_on(const Model& model, const Bound& bound, const EdgeKinds& pattern,
                      const std::string& z) {
    Texts terms;
    const auto add = [&](bool times_covariance, const auto& value_of) {
        Texts values;
        for (size_t edge = 0; edge < pattern.size(); ++edge) {
            values.push_back(value_of(pattern[edge], edge_names[edge]));
        }
        terms.push_back(factor_on(values, times_covariance, z));
    };
    const Charge charge = bound.charge ? model.charges.at(*bound.charge) : Charge{};
    if (!charge.has_factors()) {
        terms.push_back(pattern.size() == 3 ? charge.triangle + "(a, b, c, " + z + ")"
                        : z == "0"          ? charge.pair + "(a)"
                                            : charge.triangle + "(a, a, 0, " + z + ")");
    }
    for (const auto* factors : {&charge.covariances, &charge.squares}) {
        for (const Charge::Factor& factor : *factors) {
            add(factors == &charge.covariances, [&](size_t kind, const std::string& x) {
                return factor[kind].empty() ? "" : factor[kind] + "(" + x + ")";
            });
        }
    }
    // The reserve is a square factor, which is 1 where a node follows the sample.
    if (model.scheme.reserve) {
        add(false, [&](size_t index, const std::string& x) {
            const EdgeKind& kind = model.scheme.kinds[index];
            return kind.has(Quantity::inside) ? "if(" + kind.at(Quantity::gain, x) + " = 0, 0, 1)"
                                              : "";
        });
        terms.back() = terms.back().empty() ? "" : "_reserve*(" + terms.back() + ")";
    }
    return sum_of(terms);
}

std::string slack_at(Derivation& to, const Accounts& accounts, Texts parameters,
                     const Texts& values, const Texts& chances) {
    parameters.insert(parameters.begin(), "k");
    for (size_t edge = 0; edge < chances.size(); ++edge) {
        parameters.push_back("p" + std::to_string(edge));
    }
    const std::string name = "_slack" + std::to_string(to.claim.bindings.size());
    to.bind(name, parameters, renamed(accounts.budget + " - " + accounts.cost, {{"_ratio", "k"}}));
    return fill("$0(_ratio, $1, $2)", {name, joined(values, ", "), joined(chances, ", ")});
}

}  // namespace pivotcert::check::model
