// An instance with a feasible point to round, and the ones that the built-in suite uses.
#pragma once

#include "cluster/lp/sherali_adams.hpp"
#include "cluster/solve.hpp"

namespace pivotcert::cluster {

struct Specimen {
    std::string name;
    Instance instance;
    Supernodes graph;
    Point point;
    // The program that the point is feasible for.
    Lp lp = Lp::metric;
    // Only a Sherali-Adams point has these.
    Triples triples;
    // Only a point that a solver found has one.
    std::optional<Rational> lower_bound;

    [[nodiscard]] std::int64_t pairs(Node from, Node to) const {
        return graph.sizes[from] * graph.sizes[to];
    }
    [[nodiscard]] Rational plus_share(Node from, Node to) const {
        return {graph.link(from, to).plus(), pairs(from, to)};
    }
};

Specimen solved(std::string name, Instance instance, Lp lp, const Deadline& time = {});

// Pairs and triangles of supernodes, with every sign pattern and with mixed signs.
std::vector<Specimen> pattern_suite();
// Small instances, at optimal points and at mixtures of clusterings. Optimal points mostly have
// the lengths 0, 1/2 and 1, which leave nothing to chance; mixtures have the lengths in between.
std::vector<Specimen> instance_suite(std::uint64_t seed);

}  // namespace pivotcert::cluster
