// `pivotcert ratio`: what a case's rounding is worth.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common.hpp"

namespace pivotcert::api {

struct RatioOptions {
    CaseSource source;
    // The widest enclosure to accept, as a decimal or a fraction.
    std::string tolerance = "1e-6";
    // A charge of the case, which is added to the cost.
    std::string charge;
    // As "-++" or "neutral/plus/plus". Empty for all triangles and pairs.
    std::vector<std::string> signs;
    // If not empty, the certificate is written there.
    std::string certificate_file;
};

enum class Supremum : std::uint8_t {
    // It lies between the two ends.
    enclosed,
    // It is the upper end, which the witness has.
    attained,
    // It is the upper end: lengths come as close to it as one likes, and none has it.
    approached,
    // The same, but whether some triangle has it is not known.
    limit,
    unbounded
};

// The supremum of cost/lp.
struct WorstRatio {
    Supremum supremum = Supremum::enclosed;
    // At most the ratio at the witness.
    Exact lower;
    // Certified. None if the ratio is unbounded, or no bound was proved.
    std::optional<Exact> upper;
    // By the names of its variables. Empty if there is none.
    std::map<std::string, Exact> witness;
    // The point towards which the supremum is approached, or the ratio grows without bound.
    std::vector<Exact> limit;
};

// The status is `undecided` if an enclosure is wider than the tolerance.
struct RatioResult : Answer, WorstRatio {
    // Empty for a case with budgets or without a rounding, which is enclosed as a whole.
    std::map<std::string, WorstRatio> patterns;
    // In floating point, and not proved.
    std::optional<double> estimate;
    // It proves every upper end. Empty if there is none.
    std::string certificate;
};

// At the deadline, or when it is stopped, it gives the enclosures that it has.
RatioResult ratio(const RatioOptions& options, const Control& control = {});

}  // namespace pivotcert::api
