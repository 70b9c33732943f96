// Answers by recursion over all sets of supernodes, which share no code with the algorithm.
#pragma once

#include <functional>

#include "cluster/deadline_watch.hpp"
#include "cluster/supernodes.hpp"

namespace pivotcert::cluster {

struct Tableau;

// Each function takes about 3^n steps.
inline constexpr Node most_exact_supernodes = 12;

// The least cost of a clustering that keeps the constraints.
std::int64_t optimum(const Supernodes& graph);

// The expected cost of pivoting on uniform nodes, where `chance(pivot, other)` is that of joining.
// Nothing is sampled; the only error is that of the doubles.
double expected_cost(const Supernodes& graph, const std::function<double(Node, Node)>& chance);
// The same for any case, with its costs, its coupling and its mix.
double expected_cost(const Tableau& tableau, const DeadlineWatch& watch = {});

}  // namespace pivotcert::cluster
