// The least ratio of a case in which it is no quotient of cost and lp. Budgets and bare
// inequalities may be written with the ratio's constant, so the case is rebuilt for each ratio that
// is tried.
#pragma once

#include "research/ratio.hpp"

namespace pivotcert::research {

// One enclosure for all the patterns together, or for the case's own claims if it has no rounding.
// Its lower end is a ratio that was refuted.
RatioReport least_ratio(const Case& subject, const std::vector<EdgeKinds>& patterns,
                        const RatioOptions& wanted, const CertifyOptions& options);

}  // namespace pivotcert::research
