#include "export/coq_theorem.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "export/coq_algorithm.hpp"
#include "export/coq_bounds.hpp"
#include "export/coq_premises.hpp"

namespace pivotcert::report {
namespace {

// The terms of coq/Algorithm.v or of coq/General.v, for one problem.
struct ProblemTerms {
    std::string instance;
    std::vector<std::string> rules;
    // In words, and in Coq.
    std::string promise;
    std::string of_output;
    // The clusterings c that count, in words and in Coq.
    std::string clusterings;
    std::string of_clustering;
    std::string cost;
    std::string value;
};

ProblemTerms problem_terms(Problem problem, bool is_signed) {
    if (!is_signed) {
        const std::string rules = "obeys_rules N allowed occurs";
        return {.instance = "V (N : network V edge)",
                .rules = {rules},
                .promise = "the output is a random clustering",
                .of_output = "distribution output",
                .clusterings = "clustering",
                .of_clustering = rules,
                .cost = "total_cost N cut joined",
                .value = "total_value N cut joined x"};
    }
    std::vector<std::string> rules{"consistent G"};
    if (problem != Problem::constrained) {
        rules.emplace_back(problem == Problem::deletion ? "deletion G" : "unconstrained G");
    }
    return {.instance = "V (G : instance V)",
            .rules = rules,
            .promise = "the output keeps every hard constraint",
            .of_output = "surely output (valid G)",
            .clusterings = "valid clustering",
            .of_clustering = "valid G c",
            .cost = "cost G",
            .value = "lp_value G x"};
}

std::string guarantee(const ProblemTerms& problem, const CoqAlgorithm& algorithm,
                      const std::string& ratio) {
    std::string text = fmt::format(
        "\n(* For every instance and every solution, {},\n"
        "   and its expected cost is at most the ratio times the solution's value. *)\n"
        "Definition guarantee := forall {} {}{},\n",
        problem.promise, problem.instance, algorithm.solution, algorithm.variables);
    for (const auto* list : {&problem.rules, &algorithm.constraints, &algorithm.hypotheses}) {
        for (const std::string& hypothesis : *list) {
            text += "  " + hypothesis + " ->\n";
        }
    }
    return text + fmt::format("  let output := {} in\n  {} /\\\n  mean output ({}) <= {} * {}.\n",
                              algorithm.output, problem.of_output, problem.cost, ratio,
                              problem.value);
}

std::string relaxes(const ProblemTerms& problem, const CoqAlgorithm& algorithm) {
    return fmt::format(
        "\n(* Every {} gives a solution of equal value. So there are solutions, and the\n"
        "   least value among them is at most the optimum. *)\n"
        "Definition relaxes := forall {} c, {} -> exists {},\n  {} /\\\n  {} = {} c.\n",
        problem.clusterings, problem.instance, problem.of_clustering, algorithm.solution,
        fmt::join(algorithm.constraints, " /\\\n  "), problem.value, problem.cost);
}

}  // namespace

CoqTheorem coq_theorem(const Case& subject, const Theorem& theorem, CoqSources& sources) {
    const CoqScheme terms(subject, sources.glossary());
    const CoqAlgorithm algorithm = coq_algorithm(subject.scheme, theorem, terms);
    const CoqParameters& parameters = terms.parameters();
    ProblemTerms problem = problem_terms(theorem.problem, terms.is_signed());
    problem.instance.insert(0, parameters.binder());
    const std::string premises =
        coq_premises(subject, theorem, terms, sources, algorithm.needs_coupling);
    const std::string ratio = parameters.symbol(ratio_of(weakest_bound(subject, theorem)));
    return {
        algorithm.vocabulary,
        algorithm.library,
        parameters.declaration() + parameters.for_all(algorithm.definitions) +
            guarantee(problem, algorithm, ratio) + relaxes(problem, algorithm),
        fmt::format("{0}\nTheorem guarantee_proof : guarantee.\nProof. {1}{2}. Qed.\n"
                    "\nTheorem relaxes_proof : relaxes.\nProof. {1}clustering_is_solution. Qed.\n",
                    parameters.for_all(algorithm.hidden_definitions + premises),
                    parameters.introduction(), algorithm.conclusion),
        {"guarantee", "relaxes"},
        algorithm.roles};
}

}  // namespace pivotcert::report
