#include "report/page/definitions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "report/page/math.hpp"
#include "report/page/statements.hpp"

namespace pivotcert::report {
namespace {

using model::Coupling, model::EdgeKind, model::Quantity;

Text formula_definition(const std::string& name, const std::vector<std::string>& parameters,
                        const Expr& value) {
    return definition(name, {name, parameters, {{{}, value}}});
}

Text edge_kind(const Case& subject, const EdgeKind& kind) {
    const auto set = [&](Quantity quantity) {
        return formula_in(subject, kind.written.at(quantity).text, kind.arguments(quantity));
    };
    Text text = words("A pair of kind " + model::shown(kind.name));
    if (kind.weights) {
        text = text + " has a weight " + formula(symbol("w")) + " in " +
               formula(written_range(subject, *kind.weights)) + ", and";
    }
    text = text + " costs " + set(Quantity::cut) + " if cut and " + set(Quantity::joined) +
           " if joined. At length " + formula(symbol("x")) +
           ", a node joins the pivot over it with the chance ";
    text = text + (kind.has(Quantity::inside)
                       ? set(Quantity::inside) + " if it is in the sample, and " +
                             set(Quantity::outside) + " if it is not"
                       : set(Quantity::join));
    return text +
           (kind.has(Quantity::budget) ? ". Its budget is " + set(Quantity::budget) : Text()) + ".";
}

Text coupling(const Case& subject) {
    const Scheme& scheme = subject.scheme;
    if (scheme.joint) {
        return "Two nodes that join with chances p and q both do so with the chance " +
               formula_in(subject, scheme.joint->text, {"a", "b", "c", "z", "p", "q"}) +
               ". They are at lengths a and b from the pivot, and c from each other.";
    }
    return words(scheme.coupling == Coupling::threshold
                     ? "One random threshold decides for all nodes."
                 : scheme.coupling == Coupling::sample
                     ? "The sample is a draw of the pivot's cluster from the relaxation. Given the "
                       "sample, nodes decide independently."
                     : "Nodes decide independently.");
}

bool is_rounding(const Case& subject, const WrittenFunction& written) {
    return subject.scheme.has_rounding &&
           (written.function->name == "plus" || written.function->name == "minus");
}

Definition function_group(const Case& subject, const NamesInUse& used, bool of_rounding) {
    Definition group{words(of_rounding ? "Rounding" : "Functions")};
    for (const WrittenFunction& written : written_functions(subject)) {
        if (is_rounding(subject, written) == of_rounding && used.has(written.function->name)) {
            group.lines.push_back(
                definition(written.function->name, *written.function, written.pieces));
        }
    }
    return group;
}

Definition rounding_group(const Case& subject, const NamesInUse& used) {
    const Scheme& scheme = subject.scheme;
    Definition group = function_group(subject, used, true);
    if (!scheme.has_rounding || !used.rounding) {
        return group;
    }
    for (const EdgeKind& kind : scheme.kinds) {
        group.lines.push_back(edge_kind(subject, kind));
    }
    group.lines.push_back(coupling(subject));
    if (scheme.sets) {
        group.lines.push_back("With the chance " + formula_in(subject, scheme.sets->text) +
                              ", rounding by sets replaces pivoting.");
    }
    if (scheme.reserve) {
        group.lines.push_back("Each two nodes that follow the sample set aside a reserve of " +
                              formula_in(subject, scheme.reserve->text) + " for its error.");
    }
    return group;
}

Definition accounts_group(const Case& subject, const NamesInUse& used) {
    Definition group{words("Cost and lp")};
    if (subject.scheme.has_rounding && used.rounding) {
        const auto set = [&](const char* text) {
            return unbroken(formula_in(subject, text, {"cut", "joined", "x", "p", "q", "j"}));
        };
        group.lines = {
            "Let the ends of an edge of length x join the pivot with chances p and q, and both "
            "with chance j. Its expected cost is " +
                set("cut*(p + q - 2*j) + joined*j") + ", and it releases the LP value " +
                set("(cut*x + joined*(1 - x))*(p + q - j)") + ".",
            words("A triangle's cost and lp sum these over its three pivots, and a pair's over its "
                  "two. A triangle's lengths a, b, c carry its signs or kinds in that order, and z "
                  "is the relaxation's chance that all three nodes are together.")};
        if (std::ranges::any_of(subject.scheme.kinds,
                                [](const EdgeKind& kind) { return kind.weights.has_value(); })) {
            group.lines.push_back(words("The weights of those three edges are wa, wb and wc."));
        }
    }
    std::vector<Text> of_edges;
    for (const std::string name : {"edge_cost", "edge_lp"}) {
        if (used.has(name)) {
            of_edges.push_back(definition(name, *subject.as_written->function(name)));
        }
    }
    if (!of_edges.empty()) {
        group.lines.push_back(
            "For an edge of sign s, which is 1 for plus and 0 for minus, whose ends join with "
            "chances p and q and both with chance j: " +
            join(of_edges, ", and ") + ".");
    }
    if (std::ranges::any_of(
            std::array{"triangle_cost", "triangle_lp", "pair_cost", "pair_lp", "join_chance"},
            [&](const char* name) { return used.has(name); })) {
        group.lines.push_back(words(
            "In formulas the sums are triangle_cost and triangle_lp, of three signs and three "
            "lengths, and pair_cost and pair_lp, of a sign and a length. join_chance(s, x) is "
            "the chance of joining over an edge of sign s, which is 1 for plus."));
    }
    return group;
}

void add_factors(std::vector<Text>& lines, const Scheme& scheme, const char* sort,
                 const std::vector<Charge::Factor>& factors) {
    for (std::size_t number = 1; const Charge::Factor& factor : factors) {
        const bool shared = std::ranges::count(factor, factor.front()) == std::ssize(factor);
        for (std::size_t kind = 0; kind < (shared ? 1 : factor.size()); ++kind) {
            const std::string edges =
                shared ? "" : ", on " + model::shown(scheme.kinds[kind].name) + " edges";
            lines.push_back(
                fmt::format("{} factor {}{}: ", sort, number, edges) +
                displayed(factor[kind] ? factor[kind]->pieces.front().value : make_number(0)));
        }
        ++number;
    }
}

Definition charge_group(const Case& subject, const NamesInUse& used) {
    const std::vector<std::string> triple{"a", "b", "c", "z"};
    Definition group{words("Charges")};
    for (const auto& [key, charge] : subject.charges) {
        if (!used.has(key)) {
            continue;
        }
        const Text name = "The charge " + code(model::shown(key));
        if (!charge.triangle) {
            const auto set = [&](const char* text) {
                return unbroken(
                    formula_in(subject, text, {"u_a", "u_b", "v_a", "v_b", "a", "b", "z"}));
            };
            group.lines.push_back(name + " sums, over a triangle's centres, " +
                                  set("u_a*u_b*(z - (1 - a)*(1 - b))") +
                                  " for each covariance factor u and " + set("v_a*v_b") +
                                  " for each square factor v, taken at the lengths a and b of the "
                                  "two edges there. A pair "
                                  "pays the terms in which both edges are the same.");
            add_factors(group.lines, subject.scheme, "Covariance", charge.covariances);
            add_factors(group.lines, subject.scheme, "Square", charge.squares);
        } else if (const Expr centre = written_centre(subject, key)) {
            group.lines.push_back(name + " of a triangle, summed over its three centres: " +
                                  formula_definition("H", triple, centre));
        } else {
            group.lines.push_back(name + " of a triangle: " + definition("T", *charge.triangle));
            group.lines.push_back(name + " of a pair: " + definition("P", *charge.pair));
        }
    }
    return group;
}

}  // namespace

Text constants(const Case& subject, bool all) {
    const NamesInUse used = names_in_use(subject);
    std::vector<Text> values;
    for (const WrittenConstant& constant : written_constants(subject)) {
        if (all || used.has(constant.name)) {
            values.push_back(unbroken(formula_in(subject, constant.name + " = " + constant.text)));
        }
    }
    return join(values, ", ");
}

Text parameters(const Case& subject) {
    std::vector<Text> ranges;
    for (const auto& [name, range] : written_parameters(subject)) {
        ranges.push_back(unbroken(membership(symbol(name), range)));
    }
    return join(ranges, ", ");
}

std::vector<Definition> definitions_of(const Case& subject) {
    const NamesInUse used = names_in_use(subject);
    std::vector<Definition> groups{rounding_group(subject, used), accounts_group(subject, used),
                                   charge_group(subject, used),
                                   function_group(subject, used, false)};
    std::erase_if(groups, [](const Definition& group) { return group.lines.empty(); });
    return groups;
}

}  // namespace pivotcert::report
