// The metric LP over supernodes. It has n^2 pairs and n^3 triangles, of which few matter, so
// both enter the program only once a triangle inequality is violated.
#pragma once

#include "cluster/lp/point.hpp"
#include "cluster/timing.hpp"

namespace pivotcert::cluster {

Relaxed solve_metric(const Supernodes& graph, const Deadline& deadline = {});

// An estimate from above of the LP's optimum, at the cost of one pass. Each cluster either keeps
// the lengths 0 and 1 of the clustering, or has its attracting pairs at length 1/2.
double metric_value_at_most(const Supernodes& graph, const Clustering& clustering);

}  // namespace pivotcert::cluster
