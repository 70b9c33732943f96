#include "research/worst_triangle.hpp"

#include <algorithm>

#include "language/approximate.hpp"

namespace pivotcert::research {
namespace {

// Keeps rounding noise from passing for a ratio where cost and lp both vanish.
constexpr double lp_floor = 1e-11;

double claimed_ratio(const Claim& claim) { return approximate(*claim.as<Bound>()->ratio, {}); }

}  // namespace

scan::Height RatioEstimator::needed_ratio(std::size_t claim, std::size_t obligation) const {
    const Obligation& bound = subject_.claims[claim].obligations[obligation];
    if (raised_ == nullptr) {
        return [accounts = bound.accounts.value_or(Accounts())](const Coordinates& point) {
            return (approximate(*accounts.cost, point) + approximate(*accounts.charge, point)) /
                   (approximate(*accounts.lp, point) + lp_floor);
        };
    }
    const double ratio = claimed_ratio(subject_.claims[claim]);
    return [ratio, rise = claimed_ratio(raised_->claims[claim]) - ratio, slack = bound.slack(),
            raised =
                raised_->claims[claim].obligations[obligation].slack()](const Coordinates& point) {
        const double spare = approximate(*slack, point);
        const double rate = (approximate(*raised, point) - spare) / rise;
        return ratio - (spare + lp_floor) / (std::max(rate, 0.0) + lp_floor / 100);
    };
}

Peak RatioEstimator::worst_near(std::size_t claim, std::size_t obligation,
                                const Coordinates& start) const {
    const Obligation& bound = subject_.claims[claim].obligations[obligation];
    return scan::Domain(subject_.scheme, bound)
        .ascend(needed_ratio(claim, obligation), start, 0x1p-4, 0x1p-40);
}

std::pair<Peak, std::size_t> RatioEstimator::worst(std::size_t claim,
                                                   const Deadline& deadline) const {
    std::pair<Peak, std::size_t> worst;
    for (std::size_t index = 0; index < subject_.claims[claim].obligations.size(); ++index) {
        Peak peak = scan::highest(subject_.scheme, subject_.claims[claim].obligations[index],
                                  needed_ratio(claim, index), deadline);
        if (peak.height > worst.first.height) {
            worst = {std::move(peak), index};
        }
    }
    return worst;
}

}  // namespace pivotcert::research
