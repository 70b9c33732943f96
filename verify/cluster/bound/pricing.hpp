// Finds conflicts that would raise the program's value: those whose pairs are priced at less than
// the conflict forces.
#pragma once

#include "cluster/bound/program.hpp"
#include "cluster/random.hpp"

namespace pivotcert::cluster {

// Each adds some to the program, and returns false if it found none. Cycles are found by shortest
// paths, so that none is missed while the allowance lasts. Stars are found greedily.
bool add_cheap_cycles(PackingProgram& program, const Supernodes& graph, const Attractions& edges,
                      Random& random, Allowance& allowance);
bool add_cheap_stars(PackingProgram& program, const Supernodes& graph, const Attractions& edges,
                     Random& random, Allowance& allowance);

// The components of the attracting pairs whose price is below a limit.
Clustering cheap_components(const PackingProgram& program, const Supernodes& graph,
                            const Attractions& edges, double limit);

}  // namespace pivotcert::cluster
