#include <gtest/gtest.h>

#include "cluster/generate.hpp"
#include "cluster/instances.hpp"
#include "cluster/lp/linear_program.hpp"
#include "cluster/lp/metric.hpp"
#include "cluster/lp/sherali_adams.hpp"

namespace pivotcert::cluster {
namespace {

void expect_feasible(const Supernodes& graph, const Point& point) {
    for (Node u = 0; u < graph.count(); ++u) {
        for (Node v = 0; v < u; ++v) {
            EXPECT_TRUE(!graph.link(u, v).forbidden || point.length(u, v) == 1);
            for (Node w = 0; w < graph.count(); ++w) {
                ASSERT_TRUE(point.length(u, v) <= point.length(u, w) + point.length(w, v));
            }
        }
    }
}

TEST(Lp, StarHasItsKnownValues) {
    const Supernodes graph = supernodes_of(star(6));
    const Relaxed metric = solve_metric(graph);
    EXPECT_EQ(metric.lower_bound.to_string(), "3");
    EXPECT_EQ(lp_value(graph, metric.point).to_string(), "3");
    // Among the centre and five leaves, the centre keeps one leaf on average: 6 * (1 - 1/5).
    const Relaxed lifted = solve_sherali_adams(graph).relaxed;
    EXPECT_EQ(lifted.lower_bound.to_string(), "24/5");
    EXPECT_EQ(lp_value(graph, lifted.point).to_string(), "24/5");
}

TEST(Lp, RepairKeepsACannotLinkPairApart) {
    Instance path = star(2);
    path.cannot_link = {{1, 2}};
    const Supernodes graph = supernodes_of(path);
    Point point(3);
    point.set({0, 1}, static_cast<Steps>(0.5000000001 * whole));
    point.set({0, 2}, static_cast<Steps>(0.5000000001 * whole));
    point.set({1, 2}, 1000);
    const Point mended = repaired(graph, point);
    expect_feasible(graph, mended);
    EXPECT_NEAR(mended.length(0, 1).to_double(), 0.5, 1e-9);
}

TEST(Lp, RepairMakesAnyPointFeasible) {
    Random random(1);
    for (int trial = 0; trial < 100; ++trial) {
        Instance instance = random_instance(6, random);
        instance.must_link.clear();
        const Supernodes graph = supernodes_of(instance);
        Point point(6);
        for (const Pair pair : instance.pairs) {
            point.set(pair, random.below(whole + 1));
        }
        expect_feasible(graph, repaired(graph, point));
    }
}

TEST(Lp, TheBoundHoldsForAnyPrices) {
    // Minimise -a - b + c under a + b - c <= 1, whose optimum is -1.
    LinearProgram program;
    const std::vector<Term> row{
        {program.add_column(-1), 1}, {program.add_column(-1), 1}, {program.add_column(1), -1}};
    program.add_row(row, 1);
    using Limits = std::numeric_limits<double>;
    for (const double price :
         {-5.0, 0.0, 0.3, 1 + 1e-8, 7.0, 1e300, Limits::infinity(), Limits::quiet_NaN()}) {
        EXPECT_TRUE(program.bound_from(std::vector{price}) <= -1) << price;
    }
    ASSERT_TRUE(program.solve({}));
    EXPECT_EQ(program.lower_bound().to_string(), "-1");
}

TEST(Lp, TidyingNeverLiftsABoundPastAWholeNumber) {
    const Supernodes graph = supernodes_of(star(4));
    const Rational tiny(1, 1'000'000'000);
    const auto tidied = [&](const Rational& bound) {
        return with_bound(graph, Point(5), bound - as_rational(graph.outer_plus), true)
            .lower_bound.to_string();
    };
    EXPECT_EQ(tidied(3 - tiny), "3");
    EXPECT_EQ(tidied(Rational(5, 2) - tiny), "5/2");
    EXPECT_EQ(tidied(3 - Rational(1, 100)), "299/100");
    EXPECT_EQ(tidied(-7), "0");
}

TEST(Lp, ATimeLimitLeavesAFeasiblePointAndAValidBound) {
    const Planted planted = plant({40, 10, 0.3, 5, 20, 3});
    const Supernodes graph = supernodes_of(planted.instance);
    const Rational value = solve_metric(graph).lower_bound;
    EXPECT_FALSE(solve_metric(graph, deadline_after(0)).finished);
    for (const double seconds : {0.0, 0.001, 0.004}) {
        const Relaxed cut = solve_metric(graph, deadline_after(seconds));
        expect_feasible(graph, cut.point);
        EXPECT_TRUE(cut.lower_bound <= value);
    }
    const Supernodes small = supernodes_of(star(7));
    const Relaxed lifted = solve_sherali_adams(small, deadline_after(0.02)).relaxed;
    expect_feasible(small, lifted.point);
    EXPECT_TRUE(lifted.lower_bound <= Rational(28, 5));
}

// Six rounds see all of six nodes, so the relaxation is exact there.
TEST(Lp, RelaxationsLieInOrderBelowTheOptimum) {
    Random random(2);
    for (int trial = 0; trial < 60; ++trial) {
        const Instance instance = random_instance(6, random);
        if (const auto best = plain_optimum(instance)) {
            const Supernodes graph = supernodes_of(instance);
            const Relaxed metric = solve_metric(graph);
            const Relaxed lifted = solve_sherali_adams(graph).relaxed;
            expect_feasible(graph, metric.point);
            expect_feasible(graph, lifted.point);
            EXPECT_TRUE(metric.lower_bound == lp_value(graph, metric.point)) << trial;
            EXPECT_TRUE(metric.lower_bound <= as_rational(*best)) << trial;
            EXPECT_EQ(lifted.lower_bound.to_string(), digits_of(*best)) << trial;
        }
    }
}

TEST(Lp, SheraliAdamsCountsSupernodesAgainstItsLimit) {
    Instance instance = plant({9, 3, 0, 0, 0, 1}).instance;
    EXPECT_THROW(solve_sherali_adams(supernodes_of(instance)), InputError);
    instance.must_link = {instance.pairs.front()};
    EXPECT_EQ(solve_sherali_adams(supernodes_of(instance)).relaxed.lower_bound.to_string(), "0");
}

}  // namespace
}  // namespace pivotcert::cluster
