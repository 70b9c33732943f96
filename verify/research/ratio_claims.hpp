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

// Whether cost and lp can be written without z. The rest need that, and take no charge.
bool can_write_accounts(const Scheme& scheme);
// The case's tree, with the functions that the two claims below name.
Document with_accounts(const Case& subject);

// cost < ratio*lp wherever lp > 0.
Node strict_claim(const Case& subject, const Obligation& bound, const Rational& ratio);
// From the lengths `limit` towards the point `near`, and at its weights, cost/lp comes as close to
// `ratio` as one likes, or without a ratio exceeds every number.
Node approach_claim(const Case& subject, const Obligation& bound, const Point& limit,
                    const Point& near, const std::optional<Rational>& ratio);

}  // namespace pivotcert::research
