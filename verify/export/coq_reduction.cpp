#include "export/coq_reduction.hpp"

#include <fmt/format.h>

namespace pivotcert::report {

std::optional<CoqTheorem> coq_reduction_step(Role role) {
    static const std::map<Role, std::pair<std::string_view, std::string_view>> steps{
        {Role::optimum, {"optimum_is_cheap", "claim_optimum"}},
        {Role::split, {"one_large_cluster", "claim_large_cluster"}},
        {Role::cover, {"yields_a_cover", "claim_cover"}}};
    const auto step = steps.find(role);
    if (step == steps.end()) {
        return std::nullopt;
    }
    const auto [property, lemma] = step->second;
    return CoqTheorem{
        {"Algorithm", "Reduction"},
        {"Hardness"},
        fmt::format("Definition step := forall V P (H : padded V P), well_padded H -> {} H.\n",
                    property),
        fmt::format("Theorem step_proof : step.\nProof. exact @{}. Qed.\n", lemma),
        {"step"}};
}

}  // namespace pivotcert::report
