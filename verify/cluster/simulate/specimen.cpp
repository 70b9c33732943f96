#include "cluster/simulate/specimen.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cluster/generate.hpp"
#include "cluster/lp/metric.hpp"
#include "cluster/random.hpp"

namespace pivotcert::cluster {
namespace {

// What lies between two supernodes.
struct Side {
    Pair ends;
    Node plus;
    Rational length;
};

Specimen unsolved(std::string name, Instance instance, Lp lp) {
    Supernodes graph = supernodes_of(instance);
    Point point(graph.count());
    return {std::move(name), std::move(instance), std::move(graph), std::move(point), lp};
}

Specimen assembled(std::string name, const std::vector<Node>& sizes,
                   const std::vector<Side>& sides) {
    Instance instance;
    std::vector<Node> starts{0};
    for (const Node size : sizes) {
        for (Node member = 1; member < size; ++member) {
            instance.must_link.emplace_back(starts.back(), starts.back() + member);
        }
        starts.push_back(starts.back() + size);
    }
    instance.names = numbered_names(starts.back());
    for (const Side& side : sides) {
        const Node width = sizes[side.ends.high];
        for (Node pair = 0; pair < side.plus; ++pair) {
            instance.pairs.emplace_back(starts[side.ends.low] + pair / width,
                                        starts[side.ends.high] + pair % width);
        }
    }
    sort_without_repeats(instance.pairs);
    Specimen specimen = unsolved(std::move(name), std::move(instance), Lp::metric);
    for (const Side& side : sides) {
        specimen.point.set(side.ends, snap_probability((1 - side.length).to_double()));
    }
    return specimen;
}

// Three counts of plus pairs and three lengths make a triangle, and one of each makes a pair.
Specimen pattern(const std::vector<Node>& sizes, const std::vector<Node>& plus,
                 const std::vector<Rational>& lengths) {
    const std::vector<Pair> ends{{0, 1}, {0, 2}, {1, 2}};
    std::vector<Side> sides;
    std::vector<std::string> shares;
    std::vector<std::string> places;
    std::string signs;
    for (std::size_t i = 0; i < plus.size(); ++i) {
        sides.push_back({ends[i], plus[i], lengths[i]});
        const Node pairs = sizes[ends[i].low] * sizes[ends[i].high];
        shares.push_back(Rational(plus[i], pairs).to_string());
        places.push_back(lengths[i].to_string());
        signs += plus[i] == 0 ? '-' : '+';
    }
    const std::string at = fmt::format("at ({})", fmt::join(places, ", "));
    const bool single = std::ranges::max(sizes) == 1;
    return assembled(single ? signs + " " + at
                            : fmt::format("sizes ({}), plus ({}) {}", fmt::join(sizes, ", "),
                                          fmt::join(shares, ", "), at),
                     sizes, sides);
}

// The average of clusterings of the supernodes is feasible for any number of rounds. Their count
// divides the grid.
Specimen mixed(std::string name, Instance instance, const std::vector<Clustering>& clusterings) {
    Specimen specimen = unsolved(std::move(name), std::move(instance), Lp::sherali_adams);
    const Steps share = whole / std::ssize(clusterings);
    for (const Clustering& labels : clusterings) {
        for (Node u = 0; u < labels.size(); ++u) {
            for (Node v = 0; v < u; ++v) {
                if (labels[u] != labels[v]) {
                    continue;
                }
                specimen.point.set({u, v}, specimen.point.together(u, v) + share);
                for (Node w = 0; w < v; ++w) {
                    specimen.triples[1U << u | 1U << v | 1U << w] +=
                        labels[w] == labels[u] ? share : 0;
                }
            }
        }
    }
    return specimen;
}

// Each of four rim supernodes is alone a quarter of the time. The spokes then have length 1/4 and
// the rim 1/2, which is the most triangles of that shape that Sherali-Adams allows at one centre.
Specimen quarters() {
    const std::vector<Node> sizes{1, 2, 2, 3, 3};
    std::vector<Side> sides;
    std::vector<Clustering> clusterings;
    for (Node rim = 1; rim < sizes.size(); ++rim) {
        sides.push_back({{0, rim}, sizes[rim], 1});
        for (Node other = 1; other < rim; ++other) {
            sides.push_back({{other, rim}, sizes[rim] * (sizes[other] - 1), 1});
        }
        clusterings.emplace_back(sizes.size()).at(rim) = rim;
    }
    return mixed("four quarters", assembled("", sizes, sides).instance, clusterings);
}

// Each clustering is the planted one with some supernodes set alone, so it keeps the constraints.
Specimen frayed(std::size_t count, std::uint64_t seed) {
    const Planted planted = plant({12, 6, 0.25, 4, 3, seed});
    const Supernodes graph = supernodes_of(planted.instance);
    Random random(seed);
    std::vector<Clustering> clusterings(count, Clustering(graph.count()));
    for (Clustering& labels : clusterings) {
        for (Node node = 0; node < planted.instance.size(); ++node) {
            const Node alone = planted.instance.size() + graph.of[node];
            labels[graph.of[node]] = random.chance(0.15) ? alone : planted.truth[node];
        }
    }
    return mixed(fmt::format("planted, mixture of {}", count), planted.instance, clusterings);
}

Instance wheel(Node rim) {
    Instance instance{.names = numbered_names(rim + 1)};
    for (Node node = 0; node < rim; ++node) {
        instance.pairs.emplace_back(node, rim);
        instance.pairs.emplace_back(node, (node + 1) % rim);
    }
    sort_without_repeats(instance.pairs);
    return instance;
}

}  // namespace

Specimen solved(std::string name, Instance instance, Lp lp, const Deadline& time) {
    Specimen specimen = unsolved(std::move(name), std::move(instance), lp);
    Lifted lifted = lp == Lp::metric ? Lifted{solve_metric(specimen.graph, time)}
                                     : solve_sherali_adams(specimen.graph, time);
    specimen.point = std::move(lifted.relaxed.point);
    specimen.lower_bound = lifted.relaxed.lower_bound;
    specimen.triples = std::move(lifted.triples);
    return specimen;
}

std::vector<Specimen> pattern_suite() {
    const std::vector<Rational> tight{{1, 2}, {1, 4}, {1, 4}};
    const std::vector<Rational> uneven{{2, 5}, {1, 10}, {7, 20}};
    std::vector<Specimen> suite;
    for (const std::vector<Rational>& lengths : {tight, uneven}) {
        for (const std::vector<Node>& plus :
             {std::vector<Node>{0, 0, 0}, {0, 0, 1}, {0, 1, 1}, {1, 1, 1}}) {
            suite.push_back(pattern({1, 1, 1}, plus, lengths));
        }
    }
    suite.push_back(pattern({1, 1}, {0}, {Rational(2, 5)}));
    suite.push_back(pattern({1, 1}, {1}, {Rational(2, 5)}));
    suite.push_back(pattern({2, 3}, {2}, {Rational(2, 5)}));
    suite.push_back(pattern({1, 2, 4}, {0, 4, 8}, tight));
    suite.push_back(pattern({1, 2, 4}, {1, 3, 5}, tight));
    suite.push_back(pattern({3, 2, 1}, {1, 2, 1}, uneven));
    return suite;
}

std::vector<Specimen> instance_suite(std::uint64_t seed) {
    Instance deletion = plant({10, 5, 0.2, 0, 0, seed}).instance;
    deletion.deletion = true;
    return {solved("wheel, LP", wheel(5), Lp::metric),
            solved("wheel, Sherali-Adams", wheel(5), Lp::sherali_adams),
            solved("planted, LP", plant({12, 4, 0.35, 3, 3, seed}).instance, Lp::metric),
            solved("planted deletion, LP", deletion, Lp::metric),
            quarters(),
            frayed(4, seed),
            frayed(12, seed + 1)};
}

}  // namespace pivotcert::cluster
