// What a case claims of every solution of a strong relaxation: that a charge sums to at least 0
// over every set of nodes, and that some clique cannot occur.
#pragma once

#include "cluster/simulate/specimen.hpp"

namespace pivotcert::cluster {

// Of the charges of small sets, the least sum within any set of `count` members that is charged at
// all; else 0.
Rational least_sum(std::map<Subset, Rational> charges, Node count);
// That of a named charge, over sets of supernodes. It is rounded up, so a negative one is certain.
Rational least_charge_sum(const Case& source, const std::string& charge, const Specimen& specimen);

// The most nodes that lie at `spokes` lengths from one centre and at `rim` lengths from each other,
// counted up to `enough`.
std::size_t largest_clique(const Specimen& specimen, const Range& spokes, const Range& rim,
                           std::size_t enough);

}  // namespace pivotcert::cluster
