// Assumptions, and the rule for theorems. A theorem has no obligation: it is well formed if its
// premises leave nothing out, and its ratio and its relaxation follow from them.
#include "check/model/reader.hpp"

namespace pivotcert::check::model {
namespace {

void describe_joint_role(Sentence& sentence, const Scheme& scheme) {
    sentence.words("the relaxation can be strengthened so that some rounding ");
    if (scheme.coupling == Coupling::sample) {
        sentence.words(
            "samples the pivot's cluster with the right chance for each node, and for each two up "
            "to an error that is small on average");
    } else {
        sentence.words("lets each node join with its chance, and each two with the chance ");
        sentence.formula(scheme.joint                             ? scheme.joint->text
                         : scheme.coupling == Coupling::threshold ? "min(p, q)"
                                                                  : "p*q",
                         {"a", "b", "c", "z", "p", "q"});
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

void describe_role(Sentence& sentence, Role role, const Scheme& scheme) {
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
        case Role::optimum:
        case Role::split:
        case Role::cover:
        case Role::averaging:
            describe_reduction(sentence, role);
            return;
    }
}

std::vector<size_t> premises_of(const Reader& reader) {
    std::set<size_t> found(reader.claim.uses.begin(), reader.claim.uses.end());
    // A claim uses only earlier ones, so one pass from the last to the first finds them all.
    for (auto next = found.end(); next != found.begin();) {
        if (const Claim& premise = reader.model.claims[*--next]; premise.kind == Kind::all) {
            found.insert(premise.uses.begin(), premise.uses.end());
        }
    }
    return {found.begin(), found.end()};
}

template <class Type>
std::vector<Type> premises_of_type(const Reader& reader, const Theorem& theorem) {
    std::vector<Type> found;
    for (const size_t premise : theorem.premises) {
        if (const Type* content = std::get_if<Type>(&reader.model.claims[premise].content)) {
            found.push_back(*content);
        }
    }
    return found;
}

void need_role(const Reader& reader, const Theorem& theorem, Role role) {
    REQUIRE(std::ranges::count(premises_of_type<Assumption>(reader, theorem), std::optional(role),
                               &Assumption::role) > 0,
            "a theorem needs an assumption with the role " + quote(name_of(role)));
}

// Sets the ratio, the charge and the relaxation.
void combine_bounds(const Reader& reader, Theorem& theorem) {
    std::vector<Bound> bounds = premises_of_type<Bound>(reader, theorem);
    std::erase_if(bounds, [](const Bound& bound) { return bound.conditional; });
    for (const Supernodes& mixed : premises_of_type<Supernodes>(reader, theorem)) {
        if (mixed.bound) {
            bounds.push_back(*mixed.bound);
        }
    }
    std::vector<EdgeKinds> missing = reader.scheme.patterns();
    std::optional<Rational> largest;
    int rounds = 0;
    for (const Bound& bound : bounds) {
        const std::optional<Rational> ratio = reader.constants.rational(bound.written_ratio);
        REQUIRE(ratio, "a theorem needs rational ratios, and " + quote(bound.ratio_text) +
                           " is not rational");
        if (ratio > largest) {
            largest = ratio;
            theorem.ratio_text = bound.ratio_text;
        }
        REQUIRE(bound.charge == bounds[0].charge,
                "a theorem needs all its bounds to name the same charge, or none");
        rounds = std::max(rounds, bound.relaxation.rounds);
        for (EdgeKinds pattern : bound.patterns) {
            std::ranges::sort(pattern);
            std::erase(missing, pattern);
        }
    }
    Texts labels(missing.size());
    std::ranges::transform(missing, labels.begin(),
                           [&](const EdgeKinds& pattern) { return reader.scheme.label(pattern); });
    REQUIRE(missing.empty(),
            "a theorem needs a 'triangle' premise without 'given', but no bound covers " +
                joined(labels, ", "));
    theorem.exact_ratio = largest.value_or(0).get_str();
    theorem.charge = bounds.at(0).charge;
    const Charge charge = theorem.charge ? reader.model.charges.at(*theorem.charge) : Charge{};
    bool paid = charge.has_factors();
    bool semidefinite = !charge.covariances.empty();
    if (semidefinite && reader.scheme.relaxation != RelaxationKind::cluster) {
        need_role(reader, theorem, Role::psd);
    }
    for (const ChargeSum& sum : premises_of_type<ChargeSum>(reader, theorem)) {
        if (sum.charge == theorem.charge) {
            paid = true;
            rounds = std::max(rounds, sum.relaxation.rounds);
            semidefinite = semidefinite || sum.relaxation.semidefinite;
        }
    }
    REQUIRE(paid,
            "a theorem needs a premise of kind 'charge', but no premise shows that its charge sums "
            "to at least 0");
    theorem.relaxation = relaxation_with(reader.scheme, rounds, semidefinite);
}

void require_problem(const Reader& reader, const Theorem& theorem) {
    const Scheme& scheme = reader.scheme;
    const bool deletion = theorem.problem == Problem::deletion;
    const bool constrained = theorem.problem == Problem::constrained;
    REQUIRE(theorem.problem == Problem::general || scheme.has_usual_instances(),
            "these are not the usual plus and minus edges, so the problem is \"general\"");
    REQUIRE(!(deletion || constrained) || !premises_of_type<Constraints>(reader, theorem).empty(),
            "a theorem needs a premise of kind 'constraints' for this problem");
    REQUIRE(!constrained || !premises_of_type<Supernodes>(reader, theorem).empty(),
            "a theorem needs a premise of kind 'supernodes' for this problem");
    for (const EdgeKind& kind : scheme.kinds) {
        const Interval needed = closed(deletion && kind.name == "minus" ? 1 : 0, 1);
        REQUIRE(reader.constants.interval({kind.lengths}).includes(needed),
                fill("a theorem needs every length in $0, but some $1 lengths are left out",
                     {needed.text(), shown(kind.name)}));
    }
}

void describe_algorithm(Sentence& sentence, const Scheme& scheme, Problem problem) {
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
    sentence.words(", a node joins its pivot");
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
    if (problem == Problem::constrained) {
        sentence.words(
            "; a supernode joins as a whole, with the mean chance of its edges to the pivot's "
            "supernode");
    }
}

}  // namespace

bool assumes_rounding(const Scheme& scheme) {
    return scheme.joint || (scheme.relaxation == RelaxationKind::sherali_adams &&
                            (scheme.sets || scheme.coupling == Coupling::sample));
}

Assumption read_assumption(Reader& reader) {
    const Json& json = reader.json;
    reader.allow({"text", "role"});
    REQUIRE(reader.claim.uses.empty(), "an assumption may not use a claim");
    if (!json.has("role")) {
        reader.sentence.add(Sentence::Part::quotation, json["text"].text());
        return {std::nullopt, json["text"].text()};
    }
    const Role role = choice<Role>(json["role"]);
    describe_role(reader.sentence, role, reader.scheme);
    return {role, json.has("text") ? json["text"].text() : ""};
}

Theorem read_theorem(Reader& reader) {
    reader.allow({"problem"});
    const Scheme& scheme = reader.scheme;
    Theorem theorem{.problem = choice<Problem>(reader.json["problem"]),
                    .premises = premises_of(reader)};
    combine_bounds(reader, theorem);
    need_role(reader, theorem, Role::rounds);
    if (assumes_rounding(scheme)) {
        need_role(reader, theorem, Role::joint);
    }
    require_problem(reader, theorem);
    theorem.assumes_rounding = assumes_rounding(scheme);
    theorem.error_unpaid = theorem.assumes_rounding && (!scheme.reserve || scheme.sets);
    std::ranges::copy_if(theorem.premises, std::back_inserter(theorem.bounds), [&](size_t premise) {
        const Content& content = reader.model.claims[premise].content;
        const auto* bound = std::get_if<Bound>(&content);
        const auto* mixed = std::get_if<Supernodes>(&content);
        return (bound != nullptr && !bound->conditional) || (mixed != nullptr && mixed->bound);
    });
    Sentence& sentence = reader.sentence;
    if (theorem.problem == Problem::general) {
        describe_instances(sentence.words("for all instances in which "), scheme);
    } else {
        sentence.words(theorem.problem == Problem::deletion ? "for Cluster Deletion"
                       : theorem.problem == Problem::constrained
                           ? "for Constrained Correlation Clustering"
                           : "for Correlation Clustering");
    }
    sentence.words(", pivoting has expected cost at most ").formula(theorem.exact_ratio);
    sentence.words(" times the value of " + theorem.relaxation.to_string());
    if (assumes_rounding(scheme)) {
        sentence.words(", strengthened by what its joint law is assumed to need");
        sentence.words(scheme.reserve && !scheme.sets
                           ? ""
                           : ", if the error of that law is paid for elsewhere");
    }
    if (theorem.ratio_text != theorem.exact_ratio) {
        sentence.words(", where ").formula(theorem.exact_ratio + " = " + theorem.ratio_text);
    }
    describe_algorithm(sentence, scheme, theorem.problem);
    return theorem;
}

}  // namespace pivotcert::check::model
