// Enclosing a scheme's worst ratio of cost to lp: from above by a certificate, from below by a
// witness.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "prove/certify.hpp"

namespace pivotcert::research {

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

std::string to_string(Supremum supremum);

struct WorstRatio {
    std::string signs;
    Supremum supremum = Supremum::enclosed;
    // At most the witness's ratio.
    Rational lower;
    // None if it is unbounded, or no bound was found.
    std::optional<Rational> upper;
    // With an obligation that names its coordinates. None if no triangle was found that releases
    // anything.
    std::optional<std::pair<Obligation, Witness>> witness;
    // The point near which the supremum is approached, or the ratio grows without bound.
    Point limit;
};

struct RatioOptions {
    Rational tolerance{1, 1'000'000};
    // Added to the cost, if not empty.
    std::string charge;
    // As "-++" or "neutral/plus/plus". Empty for all triangles and pairs.
    std::vector<std::string> signs;
};

struct RatioReport {
    // In floating point, and not proved. Infinite if the ratio looks unbounded. A case without a
    // rounding has none.
    std::optional<double> estimate;
    // Empty for a case with budgets or without a rounding, which is enclosed as a whole.
    std::vector<WorstRatio> patterns;
    WorstRatio overall;
    // For a case without a rounding: the claim that fails at the lower end.
    std::optional<std::size_t> limiting_claim;
    // Whether every enclosure is within the tolerance, or unbounded.
    bool complete = false;
    // It proves all upper ends, and each supremum called approached or unbounded.
    std::string certificate;
    // A demand on the scheme itself that stayed undecided, so that no bound was tried.
    std::string undecided_demand;
};

// Tells the listener RatioReport::estimate, before anything is proved.
void report_estimate(const Deadline& deadline, double estimate);

// At the deadline it gives the enclosures that it has.
RatioReport worst_ratio(const Case& subject, const RatioOptions& wanted,
                        const CertifyOptions& options);

}  // namespace pivotcert::research
