// The claims with which a worst ratio is pinned down, written as a case would write them.
#pragma once

#include <string>
#include <vector>

#include "model/case.hpp"

namespace pivotcert::research {

// The case's definitions with other claims.
Case with_claims(Document document, std::vector<Node> claims);

// cost + charge <= ratio*lp
Node bound_claim(const Scheme& scheme, const std::vector<EdgeKinds>& patterns,
                 const std::string& charge, const Rational& ratio);

// Whether a formula can name the scheme's cost and lp. The rest need that, and take no charge.
bool has_plain_accounts(const Case& subject);

// cost < ratio*lp wherever lp > 0.
Node strict_claim(const Obligation& bound, const Rational& ratio);
// From `limit` towards `near`, cost/lp comes as close to `ratio` as one likes, or without a ratio
// exceeds every number.
Node approach_claim(const Obligation& bound, const Point& limit, const Point& near,
                    const std::optional<Rational>& ratio);

}  // namespace pivotcert::research
