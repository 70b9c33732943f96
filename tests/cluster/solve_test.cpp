#include "cluster/solve.hpp"

#include <gtest/gtest.h>

#include "cluster/derandomised.hpp"
#include "cluster/generate.hpp"
#include "cluster/instances.hpp"
#include "model/case.hpp"

namespace pivotcert::cluster {
namespace {

const Rational bound(16, 7);

const Rounding& paper() {
    static const Rounding rounding = rounding_of(load_case("ccc"));
    return rounding;
}

void expect_true_chain(const Instance& instance, const std::vector<Node>& chain) {
    for (std::size_t i = 1; i < chain.size(); ++i) {
        EXPECT_EQ(std::ranges::count(instance.must_link, Pair(chain[i - 1], chain[i])), 1);
    }
    const Pair ends(chain.front(), chain.back());
    EXPECT_TRUE(std::ranges::count(instance.cannot_link, ends) > 0 ||
                (instance.deletion && !instance.is_plus(ends)));
}

TEST(Solve, AgreesWithBruteForceOnRandomConstrainedInstances) {
    Random random(7);
    int unsatisfiable = 0;
    for (std::uint64_t trial = 0; trial < 400; ++trial) {
        SCOPED_TRACE(trial);
        const Instance instance = random_instance(2 + random.below(6U), random);
        const auto best = plain_optimum(instance);
        const auto chain = find_contradiction(instance);
        ASSERT_NE(best.has_value(), chain.has_value());
        if (chain) {
            ++unsatisfiable;
            expect_true_chain(instance, *chain);
            continue;
        }
        for (const bool raw : {false, true}) {
            const Solution solution =
                solve(instance, paper(), {.ratio = bound, .raw = raw, .search = {trial, 1}});
            EXPECT_EQ(plain_cost(instance, solution.clustering), solution.cost);
            EXPECT_TRUE(solution.least_cost() <= as_rational(best.value_or(-1)));
            EXPECT_LE(best, solution.cost);
            EXPECT_TRUE(raw ? solution.cost == solution.pivot_cost
                            : as_rational(solution.pivot_cost) <= bound * solution.lp_value);
        }
    }
    EXPECT_GT(unsatisfiable, 10);
    EXPECT_LT(unsatisfiable, 200);
}

TEST(Solve, TheResultDoesNotDependOnTheThreads) {
    const Instance instance = plant({40, 8, 0.4, 4, 10, 2}).instance;
    const Solution one =
        solve(instance, paper(), {.ratio = bound, .search = {.restarts = 4}, .threads = 1});
    const Solution four =
        solve(instance, paper(), {.ratio = bound, .search = {.restarts = 4}, .threads = 4});
    EXPECT_EQ(one.clustering, four.clustering);
    EXPECT_EQ(one.least_cost(), four.least_cost());
}

TEST(Solve, ProgressOnlyNarrowsTheGap) {
    std::vector<Standing> heard;
    SolveOptions options{.ratio = bound, .search = {.restarts = 8}};
    options.on_progress = [&](const Progress& progress) { heard.push_back(progress.best.value()); };
    const Solution solution = solve(plant({24, 6, 0.4, 2, 4, 3}).instance, paper(), options);
    heard.push_back({solution.cost, solution.least_cost().to_integer().value_or(-1)});
    EXPECT_TRUE(std::ranges::is_sorted(heard, std::greater(), &Standing::cost));
    EXPECT_TRUE(std::ranges::is_sorted(heard, {}, &Standing::bound));
    EXPECT_LT(heard.back().cost - heard.back().bound, heard[0].cost - heard[0].bound);
}

// Optimal points rarely leave anything to chance, so this uses mixtures of clusterings.
TEST(Solve, DerandomisationKeepsTheRatioAtFractionalPoints) {
    Random random(5);
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        const Planted planted = plant({12, 4, 0.2, seed % 4, seed % 5, seed});
        const Supernodes graph = supernodes_of(planted.instance);
        Point point(graph.count());
        for (int mixed = 0; mixed < 8; ++mixed) {
            Clustering labels(graph.count());
            for (Node node = 0; node < planted.instance.size(); ++node) {
                labels[graph.of[node]] = random.chance(0.15) ? 12 + node : planted.truth[node];
            }
            for (Node high = 0; high < graph.count(); ++high) {
                for (Node low = 0; low < high; ++low) {
                    point.set({low, high}, point.together(low, high) +
                                               (labels[low] == labels[high] ? whole / 8 : 0));
                }
            }
        }
        const Clustering clustering =
            derandomised_pivot(graph, point, candidates_of(graph, point, paper()), bound);
        const auto paid = plain_cost(planted.instance, graph.expand(clustering));
        EXPECT_TRUE(paid && as_rational(*paid) <= bound * lp_value(graph, point)) << seed;
    }
}

TEST(Solve, EmptyOneNodeAndEdgeless) {
    for (const Node nodes : {0, 1, 5}) {
        for (const Lp lp : {Lp::metric, Lp::sherali_adams}) {
            const Solution solution =
                solve({.names = numbered_names(nodes)}, paper(), {.lp = lp, .ratio = bound});
            EXPECT_EQ(solution.clustering, singletons(nodes));
            EXPECT_EQ(solution.cost, 0);
            EXPECT_TRUE(solution.lower_bound == 0 && solution.proved_ratio(0) == 1);
        }
    }
}

TEST(Solve, ConstraintsAgainstTheSignsArePaidFor) {
    const Instance instance{.names = numbered_names(4),
                            .pairs = {{0, 1}},
                            .must_link = {{2, 3}},
                            .cannot_link = {{0, 1}}};
    const Solution solution = solve(instance, paper(), {.ratio = bound});
    EXPECT_EQ(solution.clustering, (Clustering{0, 1, 2, 2}));
    EXPECT_EQ(solution.cost, 2);
    EXPECT_EQ(solution.lower_bound.to_string(), "2");
}

TEST(Solve, TheRoundingIsTheCases) {
    const Instance instance = star(4);
    EXPECT_EQ(solve(instance, paper(), {.raw = true}).clustering, singletons(5));
    const Rounding greedy = rounding_of(load_case("acn-pivot"));
    EXPECT_NE(solve(instance, greedy, {.raw = true}).clustering, singletons(5));
    Instance pair = star(1);
    pair.cannot_link = pair.pairs;
    EXPECT_THROW(solve(pair, greedy, {.raw = true}), InputError);
    EXPECT_THROW(rounding_of(load_case("ccc-correlated")), InputError);
}

TEST(Generate, PlantedClustersKeepTheirConstraints) {
    const Planted planted = plant({60, 8, 0.1, 7, 9, 5});
    const Instance& instance = planted.instance;
    EXPECT_EQ(instance.pairs.size(), 7 * 28 + 6);
    EXPECT_EQ(instance.must_link.size(), 7);
    EXPECT_EQ(instance.cannot_link.size(), 9);
    EXPECT_GT(plain_cost(instance, planted.truth), 0);
    EXPECT_LE(solve(instance, paper(), {.ratio = bound}).cost, cost(instance, planted.truth));
    EXPECT_THROW(plant({4, 2, 0, 3, 0, 0}), InputError);
}

int least_cover(const Instance& graph) {
    int least = static_cast<int>(graph.size());
    for (unsigned cover = 0; cover < 1U << graph.size(); ++cover) {
        if (std::ranges::all_of(graph.pairs, [&](Pair edge) {
                return (cover & (1U << edge.low | 1U << edge.high)) != 0;
            })) {
            least = std::min(least, std::popcount(cover));
        }
    }
    return least;
}

// The added nodes have the same neighbours. Of two that are apart, one can move to the other at no
// cost, so some optimum keeps them all together, and linking them leaves the optimum as it is.
Weight optimum_of_reduction(Instance reduced, Node vertices) {
    for (Node added = vertices + 1; added < reduced.size(); ++added) {
        reduced.must_link.emplace_back(vertices, added);
    }
    const Solution solution = solve(reduced, paper(), {.ratio = bound});
    EXPECT_TRUE(solution.proved_ratio(solution.cost) == 1);
    return solution.cost;
}

TEST(Generate, ReductionMeetsItsBoundsOnAllGraphsOfUpToFourVertices) {
    const std::vector<Pair> edges{{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}};
    for (Node n = 1; n <= 4; ++n) {
        const Node pairs = n * (n - 1) / 2;
        for (unsigned chosen = 0; chosen < 1U << pairs; ++chosen) {
            Instance graph{.names = numbered_names(n)};
            for (Node edge = 0; edge < pairs; ++edge) {
                if ((chosen >> edge & 1U) != 0) {
                    graph.pairs.push_back(edges[edge]);
                }
            }
            sort_without_repeats(graph.pairs);
            const Instance reduced = vertex_cover_reduction(graph);
            const Weight best = optimum_of_reduction(reduced, n);
            const std::int64_t floor = std::int64_t{least_cover(graph)} * n * n * n;
            EXPECT_GE(best, floor);
            EXPECT_LE(best, floor + pairs);
            EXPECT_TRUE(n > 2 || plain_optimum(reduced) == best);
        }
    }
}

}  // namespace
}  // namespace pivotcert::cluster
