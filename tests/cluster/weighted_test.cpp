// The search on weighted instances, held against enumeration and against the trusted checker.
#include <gtest/gtest.h>

#include "check/checker.hpp"
#include "check/clustering.hpp"
#include "cluster/bound/branching.hpp"
#include "cluster/bound/cycles.hpp"
#include "cluster/certificate.hpp"
#include "cluster/instances.hpp"
#include "cluster/solve.hpp"

namespace pivotcert::cluster {
namespace {

// The instance has weights, so no rounding is run.
Solution solve_weighted(const Instance& instance, const SolveOptions& options = {}) {
    return solve(instance, {}, options);
}

// Every pair is listed, with a weight from -50 to 50. Packings fall well short of the optimum.
Instance frustrated_instance(Node nodes, Random& random) {
    Instance instance{.names = numbered_names(nodes), .unlisted = 0};
    for (Node low = 0; low < nodes; ++low) {
        for (Node high = low + 1; high < nodes; ++high) {
            instance.pairs.emplace_back(low, high);
            instance.weights.push_back(random.below(101) - 50);
        }
    }
    return instance;
}

void expect_accepted(const Instance& instance, const Solution& solution) {
    const check::ClusteringReport report =
        check::check_clustering(certificate_text(instance, solution.clustering, solution.proof));
    const Rational unit = as_rational(instance.denominator);
    EXPECT_TRUE(Rational::parse(report.cost) == as_rational(solution.cost) / unit);
    EXPECT_TRUE(Rational::parse(report.lower_bound) == solution.lower_bound / unit);
}

TEST(Weighted, ProvesTheOptimumOfEnumerationOnUpToNineNodes) {
    Random random(24);
    int satisfiable = 0;
    for (std::uint64_t trial = 0; trial < 600; ++trial) {
        SCOPED_TRACE(trial);
        const Instance instance = random_weighted_instance(2 + random.below(8U), random);
        const std::optional<Weight> best = plain_optimum(instance);
        ASSERT_NE(best.has_value(), find_contradiction(instance).has_value());
        if (!best || instance.is_unweighted()) {
            continue;
        }
        ++satisfiable;
        const Solution solution = solve_weighted(instance, {.search = {trial}});
        EXPECT_EQ(plain_cost(instance, solution.clustering), solution.cost);
        EXPECT_EQ(solution.cost, best);
        EXPECT_EQ(solution.proof.value, best);
        expect_accepted(instance, solution);
    }
    EXPECT_GT(satisfiable, 300);
}

// Without the heuristics before it, the tree has to find the optimum as well as prove it.
TEST(Weighted, BranchingAloneFindsAndProvesTheOptimum) {
    Random random(25);
    int branched = 0;
    for (std::uint64_t trial = 0; trial < 200; ++trial) {
        SCOPED_TRACE(trial);
        const Instance instance =
            trial % 2 == 0 ? frustrated_instance(9, random) : random_weighted_instance(9, random);
        if (find_contradiction(instance)) {
            continue;
        }
        const Parts parts = parts_of(supernodes_of(instance));
        Weight total = parts.unavoidable;
        for (const Part& part : parts.list) {
            Incumbent best(part.graph);
            const Proof proof = branch_and_bound(best, {}, {1'000'000'000}, trial);
            EXPECT_EQ(verified_bound(part.graph, proof), best.cost());
            total += best.cost();
            branched += proof.size() > 1 ? 1 : 0;
        }
        EXPECT_EQ(total, plain_optimum(instance));
    }
    EXPECT_GT(branched, 5);
}

TEST(Weighted, ALinkHoldsTheLargestWeightsOfEitherSign) {
    static_assert(sizeof(Link) == 16);
    for (const Weight weight : {most_total_weight, -most_total_weight, Weight{-1}}) {
        EXPECT_EQ(digits_of(Link{.forbidden = true}.add_excess(weight).excess()),
                  digits_of(weight));
    }
    EXPECT_EQ(Link().add_excess(-2).add_excess(8).plus(), 3);
}

TEST(Weighted, BothChecksRejectADamagedTree) {
    Random random(26);
    const Instance instance = frustrated_instance(16, random);
    const Solution solution = solve_weighted(instance);
    ASSERT_EQ(solution.bound_source, BoundSource::branching);
    expect_accepted(instance, solution);
    const auto expect_rejected = [&](const std::function<void(Proof&)>& damage) {
        LowerBound proof = solution.proof;
        damage(proof.proofs.at(0));
        EXPECT_THROW(
            check::check_clustering(certificate_text(instance, solution.clustering, proof)),
            check::Rejected);
        EXPECT_FALSE(verified_bound(supernodes_of(instance), proof.proofs[0]));
    };
    expect_rejected([](Proof& proof) { proof.pop_back(); });
    expect_rejected([](Proof& proof) { ++std::get<Packing>(proof.back()).items[0].amount; });
    expect_rejected(
        [](Proof& proof) { std::ranges::reverse(std::get<Packing>(proof.back()).nodes); });
    expect_rejected([](Proof& proof) { proof = {proof.back()}; });
}

TEST(Weighted, ALongCycleIsPacked) {
    Instance ring{.names = numbered_names(30), .unlisted = 0};
    for (Node node = 1; node < ring.size(); ++node) {
        ring.pairs.emplace_back(node - 1, node);
        ring.weights.push_back(7 + node);
    }
    ring.sources = singletons(30);
    ring.sources.back() = 0;
    const Supernodes graph = supernodes_of(ring);
    const Packing packing = with_cycles({}, Incumbent(graph), 1'000'000, {});
    EXPECT_EQ(verified_bound(graph, {packing}), 8);
}

// Cycles alone would prove only half of the cost.
TEST(Weighted, StarsSeeThatRecordsOfOneSourceRepel) {
    Instance hub = star(6);
    hub.weights.assign(6, 10);
    hub.unlisted = 0;
    hub.sources = {0, 1, 1, 1, 1, 1, 1};
    const Solution solution = solve_weighted(hub, {.search = {.effort = 0}});
    EXPECT_EQ(solution.cost, 50);
    EXPECT_EQ(solution.proof.value, 50);
    expect_accepted(hub, solution);
}

TEST(Weighted, NoStartIsMadeWorseAndNoneBreaksAConstraint) {
    Random random(27);
    for (std::uint64_t trial = 0; trial < 200; ++trial) {
        SCOPED_TRACE(trial);
        const Instance instance = random_weighted_instance(9, random);
        if (find_contradiction(instance) || instance.is_unweighted()) {
            continue;
        }
        Clustering start(instance.size());
        std::ranges::generate(start, [&] { return random.below(4U); });
        const Solution solution =
            solve_weighted(instance, {.start = &start, .deadline = deadline_after(0)});
        EXPECT_EQ(plain_cost(instance, solution.clustering), solution.cost);
        EXPECT_EQ(keeps_constraints(instance, start), plain_cost(instance, start).has_value());
        EXPECT_LE(solution.cost, plain_cost(instance, start).value_or(solution.cost));
        expect_accepted(instance, solution);
    }
}

TEST(Weighted, TheResultDoesNotDependOnTheThreads) {
    Random random(28);
    const Instance instance = frustrated_instance(50, random);
    const auto on_threads = [&](unsigned threads) {
        const Solution solution = solve_weighted(
            instance, {.search = {.restarts = 4, .effort = 0.1}, .threads = threads});
        return certificate_text(instance, solution.clustering, solution.proof);
    };
    EXPECT_TRUE(on_threads(1) == on_threads(4));
}

}  // namespace
}  // namespace pivotcert::cluster
