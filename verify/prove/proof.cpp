#include "prove/proof.hpp"

#include <algorithm>

namespace pivotcert {

std::span<const Proof> proofs_inside(const Step& step) {
    if (const auto* const split = std::get_if<SplitStep>(&step)) {
        return split->halves;
    }
    if (const auto* const slide = std::get_if<SlideStep>(&step)) {
        return slide->branches;
    }
    if (const auto* const change = std::get_if<ChangeStep>(&step)) {
        return change->sides;
    }
    if (const auto* const derive = std::get_if<DeriveStep>(&step)) {
        return derive->branches;
    }
    return {};
}

ProofSize size_of(std::span<const Proof> proofs) {
    ProofSize size;
    for (const Proof& proof : proofs) {
        for (const Step& step : proof.steps) {
            if (std::holds_alternative<CombineStep>(step) ||
                std::holds_alternative<FarkasStep>(step)) {
                ++size.leaves;
            } else if (const auto inside = proofs_inside(step); !inside.empty()) {
                const ProofSize inner = size_of(inside);
                size = {size.leaves + inner.leaves, std::max(size.depth, inner.depth + 1)};
            }
        }
    }
    return size;
}

}  // namespace pivotcert
