// Branch and bound. At each node of the tree, an LP packs cycles and stars. Its prices suggest a
// clustering, and where a gap remains they name the pair to branch on.
#pragma once

#include "cluster/bound/program.hpp"
#include "cluster/incumbent.hpp"

namespace pivotcert::cluster {

// A proof that the incumbent, which may improve on the way, is optimal. If the allowance does not
// suffice, it is the best single packing found, and `start` itself if none is better.
Proof branch_and_bound(Incumbent& incumbent, Packing start, Allowance allowance,
                       std::uint64_t seed);

}  // namespace pivotcert::cluster
