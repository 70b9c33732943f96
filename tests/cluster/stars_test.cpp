#include "cluster/bound/stars.hpp"

#include <gtest/gtest.h>

#include "cluster/instances.hpp"
#include "cluster/lp/metric.hpp"
#include "cluster/parts.hpp"

namespace pivotcert::cluster {
namespace {

std::optional<Weight> whole_bound(const Supernodes& graph, const Packing& packing) {
    const std::optional<Weight> forced = verified_bound(graph, {packing});
    return forced ? std::optional(parts_of(graph).unavoidable + *forced) : std::nullopt;
}

// Each star is its centre and then its leaves, and has one share.
std::optional<Weight> star_bound(const Instance& instance,
                                 const std::vector<std::vector<Node>>& stars, Weight shares = 1) {
    Packing packing{.shares = shares};
    for (const std::vector<Node>& nodes : stars) {
        packing.add({Shape::star, nodes}, 1);
    }
    return whole_bound(supernodes_of(instance), packing);
}

TEST(Stars, TheCheckRefusesWhatIsNoPacking) {
    Instance instance = star(4);
    EXPECT_EQ(star_bound(instance, {{0, 1, 2, 3, 4}}), 3);
    EXPECT_EQ(star_bound(instance, {{0, 1, 2}, {0, 3, 4}}), 2);
    // A spoke twice, a leaf twice, the centre as a leaf, and a spoke that is minus.
    EXPECT_FALSE(star_bound(instance, {{0, 1, 2}, {0, 2, 3}}));
    EXPECT_FALSE(star_bound(instance, {{0, 1, 1}}, 2));
    EXPECT_FALSE(star_bound(instance, {{0, 0, 1}}, 4));
    EXPECT_FALSE(star_bound(instance, {{1, 0, 2}}));
    // In halves, each spoke serves twice.
    EXPECT_EQ(star_bound(instance, {{0, 1, 2}, {0, 2, 3}, {0, 1, 3}}, 2), 2);
    instance.pairs.emplace_back(1, 2);
    EXPECT_FALSE(star_bound(instance, {{0, 1, 2}}));
}

TEST(Stars, ConstraintsForceMore) {
    // Two centres share the leaves 2 and 3, whose minus pair pays for one star only.
    Instance square{numbered_names(4), {{0, 2}, {0, 3}, {1, 2}, {1, 3}}};
    const std::vector<std::vector<Node>> both{{0, 2, 3}, {1, 2, 3}};
    EXPECT_FALSE(star_bound(square, both));
    square.deletion = true;
    EXPECT_EQ(star_bound(square, both), 2);
    square.deletion = false;
    square.cannot_link = {{2, 3}};
    EXPECT_EQ(star_bound(square, both), 2);
    // A plus pair that must be split is paid for once, and is then no spoke.
    square.cannot_link = {{0, 2}};
    EXPECT_EQ(star_bound(square, {}), 1);
    EXPECT_FALSE(star_bound(square, {{0, 2, 3}}));
    // Merged, the centres pay for their own minus pair.
    square.cannot_link = {{2, 3}};
    square.must_link = {{0, 1}};
    EXPECT_EQ(star_bound(square, {{0, 1, 2}, {0, 1, 2}}), 3);
}

TEST(Stars, TheSearchNeverPassesTheOptimum) {
    Random random(11);
    int satisfiable = 0;
    int tight = 0;
    for (std::uint64_t trial = 0; trial < 300; ++trial) {
        SCOPED_TRACE(trial);
        const Instance instance = random_instance(3 + random.below(5U), random);
        if (find_contradiction(instance)) {
            continue;
        }
        const Weight best = plain_optimum(instance).value_or(-1);
        const Supernodes graph = supernodes_of(instance);
        StarSearch search(graph, 1, 1, trial);
        Weight proved = 0;
        for (int stage = 0; stage < 3; ++stage, search = search.refined()) {
            search.run(4'000, best + 1, {});
            const Weight next = whole_bound(graph, search.packing()).value_or(-1);
            EXPECT_EQ(next, parts_of(graph).unavoidable + search.bound());
            EXPECT_GE(next, proved);
            proved = next;
        }
        EXPECT_LE(proved, best);
        EXPECT_GE(metric_value_at_most(graph, singletons(graph.count())) + 1e-6,
                  solve_metric(graph).lower_bound.to_double());
        ++satisfiable;
        tight += proved == best ? 1 : 0;
    }
    EXPECT_GT(tight, 0.9 * satisfiable);
}

TEST(Stars, OneSweepSettlesAHub) {
    for (const Node leaves : {3, 4, 5, 300}) {
        for (std::uint64_t seed = 0; seed < 5; ++seed) {
            const Supernodes graph = supernodes_of(star(leaves));
            StarSearch search(graph, 1, 1, seed);
            search.sweep({});
            EXPECT_EQ(whole_bound(graph, search.packing()), leaves - 1);
        }
    }
}

}  // namespace
}  // namespace pivotcert::cluster
