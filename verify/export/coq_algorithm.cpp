#include "export/coq_algorithm.hpp"

#include <fmt/format.h>

namespace pivotcert::report {
namespace {

using model::Coupling, model::Quantity, model::RelaxationKind;

std::string rounds_of(const Relaxation& relaxation) {
    return relaxation.seeded_rounds ? fmt::format("(large {})", *relaxation.seeded_rounds)
                                    : fmt::to_string(relaxation.rounds);
}

void add_solution(CoqAlgorithm& algorithm, const Relaxation& relaxation, bool is_signed) {
    if (relaxation.kind == RelaxationKind::cluster) {
        algorithm.solution += " sets";
        algorithm.constraints = {"cluster_solution x sets"};
        return;
    }
    algorithm.constraints = {is_signed ? "lp_solution G x" : "metric x"};
    if (relaxation.kind == RelaxationKind::sherali_adams) {
        algorithm.solution += " y";
        algorithm.constraints.push_back(fmt::format("sherali_adams {} x y", rounds_of(relaxation)));
    }
    if (relaxation.semidefinite) {
        algorithm.constraints.push_back(
            fmt::format("semidefinite {} x y", is_signed ? "(nodes G)" : "(members N)"));
        algorithm.roles[Role::psd] = Standing::hypothesis;
    }
}

std::string chance_definitions(const Scheme& scheme, const CoqScheme& terms) {
    std::string text = terms.instances();
    text += "(* The chance of joining the pivot over an edge of length x. *)\n";
    text += terms.function(Quantity::join);
    if (scheme.coupling == Coupling::sample) {
        text += "(* The same if the sample has the node with the pivot, and if it has not. *)\n";
        text += terms.function(Quantity::inside);
        text += terms.function(Quantity::outside);
    }
    return text;
}

// The library does not construct the pivot's cluster, so the statement takes it as given.
void assume_pivoting(CoqAlgorithm& algorithm, const Scheme& scheme, RelaxationKind relaxation,
                     const CoqScheme& terms) {
    if (scheme.joint && scheme.kinds.size() > 2) {
        throw InputError("Coq has a joint law only for one or two kinds of edge");
    }
    algorithm.definitions = chance_definitions(scheme, terms);
    algorithm.definitions += terms.both();
    const std::string lengths =
        fmt::format("(x u v) (x u w) (x v w) {}", relaxation == RelaxationKind::metric ? "0"
                                                  : relaxation == RelaxationKind::cluster
                                                      ? "(mass sets [u; v; w])"
                                                      : "(all_together y u v w)");
    algorithm.variables += " cluster_of";
    algorithm.hypotheses.push_back(
        "(* Assumed: some rounding has exactly these chances. *)\n  " +
        (terms.is_signed()
             ? fmt::format("forms (friendly G) cluster_of (inclusion G {} x) (fun u v w =>\n"
                           "    by_share (beta G u v) (fun e => by_share (beta G u w) (fun f =>\n"
                           "      both e f {})))",
                           terms.sign_functions(), lengths)
             : fmt::format("forms (equal N) cluster_of (along N join x) (fun u v w =>\n"
                           "    both (edge_of N u v) (edge_of N u w) {})",
                           lengths)));
    algorithm.roles[Role::joint] = Standing::assumed;
    algorithm.output =
        fmt::format("pivoting {} cluster_of", terms.is_signed() ? "(nodes G)" : "(members N)");
    algorithm.conclusion = terms.is_signed()
                               ? "conclude (signed_guarantee ready) nothing"
                               : "conclude (network_guarantee established affordable) nothing";
}

void construct_pivoting(CoqAlgorithm& algorithm, const Scheme& scheme, const CoqScheme& terms) {
    (terms.is_signed() ? algorithm.hidden_definitions : algorithm.definitions) =
        chance_definitions(scheme, terms);
    algorithm.hidden_definitions += terms.both();
    if (terms.is_signed()) {
        algorithm.output = fmt::format("algorithm G {} x", terms.sign_functions());
        algorithm.conclusion = "conclude (coins_guarantee ready) nothing";
        return;
    }
    algorithm.output =
        fmt::format("pivoting (members N) ({})",
                    scheme.coupling == Coupling::sample ? "through_sample N inside outside x sets"
                    : scheme.coupling == Coupling::threshold ? "by_threshold N join x"
                                                             : "independently N join x");
    algorithm.needs_coupling = true;
    algorithm.conclusion = "conclude (network_guarantee established affordable) coupled";
}

void pivot_with_seeds(CoqAlgorithm& algorithm, const Scheme& scheme, const Relaxation& relaxation,
                      const CoqScheme& terms) {
    algorithm.vocabulary = {"Algorithm", "Seeds"};
    algorithm.library = {"Correlated"};
    algorithm.definitions = chance_definitions(scheme, terms);
    algorithm.hidden_definitions = terms.both();
    algorithm.output =
        fmt::format("seeded_algorithm G inside outside {} x y", rounds_of(relaxation));
    algorithm.conclusion = "conclude_with_seeds ready coupled enough";
    algorithm.roles[Role::joint] = Standing::discharged;
}

void mix_with_sets(CoqAlgorithm& algorithm, bool constructed, const CoqScheme& terms) {
    if (!constructed) {
        algorithm.variables += " like_sets";
        algorithm.hypotheses.emplace_back(
            "(* Assumed: rounding by sets is exact. *)\n  joins_like_sets x like_sets");
        algorithm.roles[Role::joint] = Standing::assumed;
    }
    algorithm.output =
        fmt::format("mixture ({}) {} ({})", terms.parameters().call("_sets"),
                    constructed ? "(by_sets N sets)" : "like_sets", algorithm.output);
    algorithm.conclusion =
        fmt::format("conclude (mixture_guarantee established affordable share) {}",
                    algorithm.needs_coupling ? "coupled" : "nothing");
}

}  // namespace

CoqAlgorithm coq_algorithm(const Scheme& scheme, const Theorem& theorem, const CoqScheme& terms) {
    if ((theorem.problem == Problem::constrained || theorem.problem == Problem::deletion) &&
        !terms.is_signed()) {
        throw InputError(
            "Coq has hard constraints neither with a shared threshold, nor with budgets, nor with "
            "the cluster LP");
    }
    const bool has_sets = theorem.relaxation.kind == RelaxationKind::cluster;
    CoqAlgorithm algorithm;
    add_solution(algorithm, theorem.relaxation, terms.is_signed());
    if (theorem.relaxation.seeded_rounds) {
        pivot_with_seeds(algorithm, scheme, theorem.relaxation, terms);
    } else if (scheme.joint || (scheme.coupling == Coupling::sample && !has_sets)) {
        assume_pivoting(algorithm, scheme, theorem.relaxation.kind, terms);
    } else {
        construct_pivoting(algorithm, scheme, terms);
    }
    if (scheme.sets) {
        mix_with_sets(algorithm, has_sets, terms);
    }
    return algorithm;
}

}  // namespace pivotcert::report
