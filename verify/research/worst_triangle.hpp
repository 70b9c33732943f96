// Looking for a bound's worst triangle in floating point. It steers searches and proves nothing.
#pragma once

#include <utility>

#include "prove/scan/scan.hpp"

namespace pivotcert::research {

using scan::Coordinates, scan::Peak;

// The heights of the peaks are the ratio that a triangle or a pair needs.
class RatioEstimator {
public:
    // Without budgets that is (cost + charge)/lp. With them it is extrapolated from the case and
    // from `raised`, the same case at a slightly larger ratio. Both must outlive the estimator.
    explicit RatioEstimator(const Case& subject, const Case* raised = nullptr)
        : subject_(subject), raised_(raised) {}

    // Of all the claim's obligations, with the position of the worst.
    [[nodiscard]] std::pair<Peak, std::size_t> worst(std::size_t claim,
                                                     const Deadline& deadline) const;
    [[nodiscard]] Peak worst_near(std::size_t claim, std::size_t obligation,
                                  const Coordinates& start) const;

private:
    [[nodiscard]] scan::Height needed_ratio(std::size_t claim, std::size_t obligation) const;

    const Case& subject_;
    const Case* raised_;
};

// How much larger the ratio of `raised` should be.
inline const Rational ratio_increment(1, 10'000);

}  // namespace pivotcert::research
