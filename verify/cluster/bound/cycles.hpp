// A greedy packing of conflicted cycles, short ones first (after Lange, Karrenbauer and Andres,
// ICML 2018). Nothing here is trusted: see verified_bound.
//
// A packing meets a clustering's cost only if each of its cycles has just one pair with which the
// clustering disagrees. So such cycles go first. They stay within two clusters, which also keeps
// the search local in a large graph.
#pragma once

#include "cluster/bound/packing.hpp"
#include "cluster/incumbent.hpp"

namespace pivotcert::cluster {

// The packing, with cycles added on the weight that it leaves, in about so many steps at most.
Packing with_cycles(Packing packing, const Incumbent& guide, std::uint64_t steps,
                    const Deadline& deadline);

}  // namespace pivotcert::cluster
