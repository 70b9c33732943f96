#include <gtest/gtest.h>

#include "cluster/instances.hpp"
#include "cluster/simulate/charges.hpp"
#include "cluster/simulate/exact.hpp"
#include "cluster/simulate/simulator.hpp"

namespace pivotcert::cluster {
namespace {

// Spokes of 1/4 and a rim of 1/2. With five leaves this is a metric, but no Sherali-Adams point.
Specimen quarter_star(Node leaves) {
    Specimen specimen{.instance = star(leaves),
                      .graph = supernodes_of(star(leaves)),
                      .point = Point(leaves + 1),
                      .lp = Lp::sherali_adams};
    for (Node u = 1; u <= leaves; ++u) {
        specimen.point.set({0, u}, whole / 4 * 3);
        for (Node v = 1; v < u; ++v) {
            specimen.point.set({u, v}, whole / 2);
            specimen.triples[1U | 1U << u | 1U << v] = whole / 2;
            for (Node w = 1; w < v; ++w) {
                specimen.triples[1U << u | 1U << v | 1U << w] = whole / 4;
            }
        }
    }
    return specimen;
}

TEST(Simulation, ExpectedCostOfAPathByHand) {
    // Each leaf joins with chance 1/2. From the centre the costs are 2, 1, 1 and 1; from a leaf, 1
    // if the centre joins, and else 1 plus 1/2.
    const auto chance = [](Node u, Node v) { return u == 0 || v == 0 ? 0.5 : 0; };
    EXPECT_DOUBLE_EQ(expected_cost(supernodes_of(star(2)), chance), 1.25);
}

TEST(Simulation, TheTightTriangleHasThePapersFigures) {
    const Case paper = load_case("ccc");
    const Entry entry = Ledger(paper).mean_entry(quarter_star(2), {0, 1, 2}).value();
    EXPECT_EQ(entry.cost.low.to_string(), "16/9");
    EXPECT_EQ(entry.lp.low.to_string(), "7/9");
    EXPECT_TRUE(entry.is_claimed);
    const Case bare = paper.restricted_to({});
    const Entry unclaimed = Ledger(bare).mean_entry(quarter_star(2), {0, 1, 2}).value();
    EXPECT_EQ(unclaimed.cost.low.to_string(), "16/9");
    EXPECT_FALSE(unclaimed.is_claimed);
}

TEST(Simulation, ChargesFailOnlyBeyondSheraliAdams) {
    const Case paper = load_case("ccc");
    const Case sharper = load_case("ccc-star");
    const Range spokes = Range::closed({1, 4}, {1, 4});
    const Range rim = Range::closed({1, 2}, {1, 2});
    EXPECT_EQ(largest_clique(quarter_star(4), spokes, rim, 5), 4);
    EXPECT_EQ(largest_clique(quarter_star(5), spokes, rim, 5), 5);
    // Each leaf is a pair at 9/40 of lambda, and each two leaves a triangle at -1/40.
    EXPECT_EQ(least_charge_sum(sharper, "star", quarter_star(4)).to_string(), "9/320");
    EXPECT_TRUE(least_charge_sum(paper, "h", quarter_star(4)) > 0);
    // With more than ten large supernodes, the triangles outweigh the pairs.
    Specimen crowded = quarter_star(11);
    std::fill(crowded.graph.sizes.begin() + 1, crowded.graph.sizes.end(), 100);
    EXPECT_TRUE(least_charge_sum(paper, "h", crowded) < 0);
    EXPECT_TRUE(least_charge_sum(sharper, "star", crowded) < 0);
}

TEST(Simulation, AnIntervalHoldsTheMeanAndShrinks) {
    Random random(3);
    Sample sample;
    for (int run = 0; run < 100'000; ++run) {
        sample.add(random.chance(0.3) ? 1 : 0);
    }
    EXPECT_NEAR(sample.mean(), 0.3, sample.margin());
    EXPECT_LT(sample.margin(), 0.01);
}

TEST(Simulation, ExactFiguresAreComparedExactly) {
    const Rational hair(1, 1'000'000'000'000);
    Comparison comparison{
        .observed = {1, 1 + hair}, .relation = Relation::at_most, .predicted = {1, 1}};
    EXPECT_FALSE(comparison.agrees());
    comparison.relation = Relation::at_least;
    EXPECT_TRUE(comparison.agrees());
}

}  // namespace
}  // namespace pivotcert::cluster
