#include "export/coq_barrier.hpp"

#include <fmt/format.h>

#include "base/messages.hpp"
#include "export/coq_scheme.hpp"

namespace pivotcert::report {
namespace {

// Shows that the definition of a strict algorithm is met by the case's own, if that is so.
void add_own_rounding(CoqTheorem& theorem, const Case& subject, const Claim& claim,
                      const std::string& rim, CoqSources& sources) {
    const Scheme& scheme = subject.scheme;
    if (!scheme.has_rounding || !scheme.is_plain() || !subject.parameters.empty()) {
        return;
    }
    const std::string strict = fmt::format(
        "0 <= {0} and {0} <= 1 and 0 <= {1} and {1} <= 1 and (x < _rim or {0} = 0 and {1} = 0)",
        scheme.kinds[1].at(model::Quantity::join), scheme.kinds[0].at(model::Quantity::join));
    const Obligation obligation{
        .variables = {{"x", Range::closed(0, 1)}},
        .show = parse_condition(strict, {subject.definitions.get(), {"x"}, true, claim.bindings})};
    CoqLemmas lemmas;
    try {
        lemmas = sources.searched("rounding", "the case's own rounding is strict", {obligation});
    } catch (const InputError&) {
        return;  // The barrier does not depend on it.
    }
    theorem.statement += fmt::format(
        "\n(* There are strict algorithms: Algorithm 2, with this case's functions, is one. *)\n"
        "Definition includes_pivoting := rounds_strictly {} {}.\n",
        rim, CoqScheme(subject, sources.glossary()).sign_functions());
    theorem.proof += fmt::format(
        "\nTheorem includes_pivoting_proof : includes_pivoting.\n"
        "Proof. exact (coins_are_strict _ _ _ {}). Qed.\n",
        lemmas.front().name);
    theorem.parts.emplace_back("includes_pivoting");
}

}  // namespace

CoqTheorem coq_barrier(const Case& subject, std::size_t position, CoqSources& sources) {
    const Claim& claim = subject.claims[position];
    const CoqLemmas lemmas = sources.of_claim(position);
    const auto bound_to = [&](const char* name) {
        return sources.glossary().qualified(std::get<Expr>(claim.bindings.at(name)));
    };
    const std::string spoke = bound_to("_spoke");
    const std::string rim = bound_to("_rim");
    const std::string ratio = bound_to("_ratio");
    const bool attained =
        std::get<Barrier>(claim.content).star.value().problem == Problem::constrained;
    const char* const form = attained ? "attained" : "approached";
    CoqTheorem theorem{
        .vocabulary = {"Algorithm", "General", "Strict"},
        .library = {"Barrier"},
        .statement = fmt::format("Definition barrier := barrier_{} {} {}.\n", form, rim, ratio),
        .proof = fmt::format(
            "Theorem barrier_proof : barrier.\nProof. exact ({} {} {} {}\n  {} {}). Qed.\n", form,
            spoke, rim, ratio, lemmas.at(0).name, lemmas.at(1).name),
        .parts = {"barrier"},
        .roles = {{Role::averaging, Standing::discharged}}};
    add_own_rounding(theorem, subject, claim, rim, sources);
    return theorem;
}

CoqTheorem coq_averaging_step() {
    return {.vocabulary = {"Algorithm", "General", "Strict"},
            .library = {"Signs"},
            .statement = "Definition step := signs_average_out.\n",
            .proof = "Theorem step_proof : step.\nProof. exact averaging_step. Qed.\n",
            .parts = {"step"}};
}

}  // namespace pivotcert::report
