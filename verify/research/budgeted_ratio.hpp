// The least ratio of a scheme with budgets or a mix. It is no quotient of cost and lp: the budgets
// may themselves be written with the ratio's constant, so the case is rebuilt for each ratio.
#pragma once

#include "research/ratio.hpp"

namespace pivotcert::research {

// One enclosure for all the patterns together. Its lower end is a ratio that was refuted.
RatioReport least_budgeted_ratio(const Case& subject, const std::vector<EdgeKinds>& patterns,
                                 const RatioOptions& wanted, const CertifyOptions& options);

}  // namespace pivotcert::research
