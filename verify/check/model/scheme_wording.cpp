// The English for a scheme: its instances, its algorithm, what its roles assume, and the lines that
// print a case's definitions.
#include "check/model/demands.hpp"
#include "check/model/formulas.hpp"
#include "check/model/wording.hpp"

namespace pivotcert::check::model {
namespace {

void describe_joint_role(Sentence& sentence, const Scheme& scheme) {
    if (samples_with_seeds(scheme)) {
        sentence.words("with ").formula("r + 2", {"r"});
        sentence.words(" rounds of Sherali-Adams, rounding with fewer than ").formula("r", {"r"});
        sentence.words(
            " seeds samples the pivot's cluster with the right chance for each node, and for each "
            "two up to a mean error of ");
        sentence.formula("1/(4*sqrt(r))", {"r"});
        sentence.words("; the reserve pays for that error if it is at least ")
            .formula("(1 + ratio)/(4*sqrt(r))", {"ratio", "r"});
        return;
    }
    sentence.words("the relaxation can be strengthened so that some rounding ");
    if (scheme.coupling == Coupling::sample) {
        sentence.words(
            "samples the pivot's cluster with the right chance for each node, and for each two up "
            "to an error that is small on average");
    } else {
        sentence.words("lets each node join with its chance, and each two with the chance ");
        sentence.formula(scheme.joint                             ? scheme.joint->text
                         : scheme.coupling == Coupling::threshold ? formulas::threshold
                                                                  : formulas::independent,
                         joint_names);
    }
    if (scheme.sets) {
        sentence.words(", and rounding by sets joins a pair with the chance ")
            .formula("(1 - x)/(1 + x)", {"x"});
    }
    sentence.words(scheme.reserve && !scheme.sets ? "; the reserve pays for that error"
                                                  : "; any error in that is paid for elsewhere");
}

void describe_reduction(Sentence& sentence, Role role) {
    sentence.words("add ").formula("n^3", {"n"});
    sentence.words(
        " nodes to a graph on n vertices, and make its edges the only minus and cannot-link "
        "pairs; ");
    if (role == Role::optimum) {
        sentence.words("then a vertex cover of size v gives a clustering of cost at most ")
            .formula("v*n^3 + n*(n - 1)/2", {"v", "n"});
    } else if (role == Role::split) {
        sentence.words("if no cluster holds 99% of the added nodes, the cost is at least ")
            .formula("n^6/200", {"n"});
    } else {
        sentence
            .words("for large n, the vertices outside the large cluster of a clustering within ")
            .formula("2 - eps", {"eps"});
        sentence.words(" of the optimum are a vertex cover within ").formula("2 - eps/2", {"eps"});
    }
}

void add_own_lines(Texts& lines, const Model& model, const Definition& definition) {
    // Its line must not pass for that of the scheme's joint law.
    const std::string head =
        (definition.name == "joint" ? "own definition, joint" : definition.name) +
        (definition.parameters.empty() ? "" : "(" + joined(definition.parameters, ", ") + ")");
    for (size_t i = 0; i < definition.formulas.size(); ++i) {
        lines.push_back(head + " = " + apart(model, definition.formulas[i], {}).text +
                        (definition.pieces.empty() ? "" : " on " + definition.pieces[i].text));
    }
}

void add_scheme_lines(Texts& lines, const Model& model) {
    const Scheme& scheme = model.scheme;
    for (const EdgeKind& kind : model.lists_edges ? scheme.kinds : std::vector<EdgeKind>()) {
        for (const auto& [quantity, source] : kind.written) {
            lines.push_back(
                fill("edge $0, $1 = $2", {shown(kind.name), name_of(quantity), source.text}));
        }
    }
    if (scheme.coupling == Coupling::threshold) {
        lines.emplace_back("joint(a, b, c, z, p, q) = min(p, q), by one threshold");
    }
    if (scheme.joint) {
        lines.push_back("joint(a, b, c, z, p, q) = " + scheme.joint->text);
    }
    if (scheme.reserve) {
        lines.push_back("scheme, reserve = " + scheme.reserve->text);
    }
    if (scheme.sets) {
        lines.push_back("scheme, sets = " + scheme.sets->text);
    }
    for (const EdgeKind& kind : scheme.kinds) {
        if (kind.lengths != unit_range) {
            lines.push_back(kind.name + "_lengths = " + kind.lengths);
        }
    }
}

}  // namespace

std::string Relaxation::to_string() const {
    return kind == RelaxationKind::metric ? "the metric LP"
           : kind == RelaxationKind::cluster
               ? "the cluster LP"
               : seeded_rounds.value_or(std::to_string(rounds)) + " rounds of Sherali-Adams" +
                     (semidefinite ? " with the semidefinite constraint" : "");
}

void describe_pattern(Sentence& sentence, const Scheme& scheme, const EdgeKinds& pattern) {
    sentence.add(Sentence::Part::signs, scheme.label(pattern));
}

void describe_instances(Sentence& sentence, const Scheme& scheme) {
    for (const EdgeKind& kind : scheme.kinds) {
        sentence.words(&kind == scheme.kinds.data() ? "each pair is of kind " : " or of kind ");
        sentence.name(kind.name).words(" (");
        if (kind.weights) {
            sentence.words("with a weight ")
                .formula("w", {"w"})
                .words(" in ")
                .interval(*kind.weights)
                .words(", ");
        }
        sentence.words("costing ")
            .formula(kind.written.at(Quantity::cut).text, kind.arguments(Quantity::cut))
            .words(" if cut and ");
        sentence.formula(kind.written.at(Quantity::joined).text, kind.arguments(Quantity::cut))
            .words(" if joined)");
    }
    const Sentence conditions = instance_conditions_sentence(scheme);
    if (!conditions.fragments.empty()) {
        sentence.words(scheme.given.empty() ? ", and " : ", ");
    }
    std::ranges::copy(conditions.fragments, std::back_inserter(sentence.fragments));
}

Sentence instance_conditions_sentence(const Scheme& scheme) {
    Sentence sentence;
    const auto opening = [&](const char* joint) { return sentence.fragments.empty() ? "" : joint; };
    const bool all_weighted =
        std::ranges::count(scheme.kinds, std::optional<std::string>(), &EdgeKind::weights) == 0;
    for (const Source& given : scheme.given) {
        sentence.words(opening(", ") + std::string("each triangle has "))
            .formula(given.text, {"wa", "wb", "wc"});
        sentence.words(
            all_weighted
                ? " in every order of its edges"
                : " in every order of its edges in which the weights that this names exist");
    }
    for (const EdgeKinds& pattern : scheme.without) {
        sentence.words(&pattern == scheme.without.data()
                           ? opening(", and ") + std::string("no triangle is ")
                           : " or ");
        describe_pattern(sentence, scheme, pattern);
    }
    return sentence;
}

void describe_algorithm(Sentence& sentence, const Scheme& scheme, const Theorem& theorem) {
    using enum Quantity;
    if (scheme.sets) {
        sentence.words(". With the chance ")
            .formula(scheme.sets->text)
            .words(", rounding by sets takes the place of pivoting");
    }
    sentence.words(scheme.joint                             ? ". Under the assumed joint law"
                   : scheme.coupling == Coupling::threshold ? ". By one threshold for all"
                   : scheme.coupling == Coupling::sample
                       ? ". Independently, once the pivot's cluster is sampled"
                       : ". Independently");
    sentence.words(theorem.relaxation.seeded_rounds ? " with seeds, a node joins its pivot"
                                                    : ", a node joins its pivot");
    for (const EdgeKind& kind : scheme.kinds) {
        const auto say = [&](Quantity quantity) -> Sentence& {
            return sentence.formula(kind.written.at(quantity).text, kind.arguments(quantity));
        };
        sentence.words(&kind == scheme.kinds.data() ? " over a " : ", and over a ")
            .name(kind.name)
            .words(" edge with the chance ");
        say(kind.has(inside) ? inside : join);
        if (kind.has(inside)) {
            sentence.words(" inside the sample and ");
            say(outside).words(" outside");
        }
    }
    if (theorem.problem == Problem::constrained) {
        sentence.words(
            "; a supernode joins as a whole, with the mean chance of its edges to the pivot's "
            "supernode");
    }
}

void describe_role(Sentence& sentence, const Scheme& scheme, Role role) {
    switch (role) {
        case Role::rounds:
            sentence.words(fill(
                "a round's expected cost, and the $0 that it releases, are sums over the remaining "
                "triangles and pairs; if in every round the first is at most k times the second, "
                "then the expected total cost is at most k times the $0 of all pairs",
                {scheme.has_budgets() ? "budget" : "LP value"}));
            return;
        case Role::turan:
            sentence.words(
                "Turán's theorem: a graph on n vertices without a clique of r + 1 has at most ");
            sentence.formula("(1 - 1/r)*n^2/2", {"r", "n"}).words(" edges");
            return;
        case Role::psd:
            sentence.words(
                "the solution meets the semidefinite constraint: at each node u, the covariances ");
            sentence.formula("y_uvw - y_uv*y_uw", {"y_uvw", "y_uv", "y_uw"})
                .words(" form a positive semidefinite matrix");
            return;
        case Role::joint:
            describe_joint_role(sentence, scheme);
            return;
        case Role::averaging:
            sentence.words("for every ").formula("delta > 0", {"delta"});
            sentence.words(
                ", the pairs between two sets of nodes can be signed so that, however a random "
                "cluster is drawn, the mean chance that it holds both ends of a pair is at most ");
            sentence.formula("delta", {"delta"})
                .words(" greater over the plus pairs than over the minus pairs");
            return;
        case Role::optimum:
        case Role::split:
        case Role::cover:
            describe_reduction(sentence, role);
            return;
    }
}

Texts definition_lines(const Model& model) {
    Texts lines;
    for (const auto& [name, range] : model.parameters) {
        lines.push_back(fill("parameter $0 in $1", {name, range.text}));
    }
    for (const bool functions : {false, true}) {
        for (const auto& [name, definition] : model.own) {
            if (definition.parameters.empty() != functions) {
                add_own_lines(lines, model, definition);
            }
        }
    }
    add_scheme_lines(lines, model);
    for (const auto& [name, charge] : model.charges) {
        for (const auto& [key, body, factor, kind] : charge.written) {
            const std::string what =
                factor == 0 ? fill("$0($1) =", {key, joined(body.variables, ", ")})
                            : fill("$0 $1$2:",
                                   {key, std::to_string(factor),
                                    kind ? " for " + shown(model.scheme.kinds[*kind].name) : ""});
            lines.push_back(fill("charge $0, $1 $2", {shown(name), what, body.text}));
        }
    }
    for (std::string& line : lines) {
        line = one_line(line) +
               (contains(line, '\'') ? " (derivatives are taken piece by piece)" : "");
    }
    return lines;
}

}  // namespace pivotcert::check::model
