// The algebra of exp and log. Each such atom says that some E equals e^y. If the y of an exp is a
// sum of multiples of the others, it is the product of their powers; and if the E of a log is a
// product of powers of the others, it is the sum of their multiples. That covers exp(log b) = b,
// log 9 = 2 log 3, exp(x + y) and the log of a product. No enclosure could prove such an identity.
#pragma once

#include "prove/branch.hpp"

namespace pivotcert {

// Writes atoms in terms of others for as long as that is possible. Then takes the logarithm of a
// constraint that compares products of exps, and the exp of one that is a sum of logs. Nothing is
// lost by either. Says whether the cell has changed.
bool apply_algebra(OpenCell& open);

}  // namespace pivotcert
