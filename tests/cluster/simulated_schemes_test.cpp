#include <fmt/format.h>
#include <gtest/gtest.h>

#include <set>

#include "cluster/instances.hpp"
#include "cluster/simulate/draw.hpp"
#include "cluster/simulate/exact.hpp"
#include "cluster/simulate/simulator.hpp"

namespace pivotcert::cluster {
namespace {

// A centre with plus edges to two leaves. Half of the time all are together, and else all apart.
Specimen half_joined_path() {
    return mixed("path", star(2), SetSolution::mixing({{0, 0, 0}, {0, 1, 2}}));
}

double expected_on_path(const std::string& scheme) {
    return expected_cost(Tableau(parse_case(scheme, "path.toml"), half_joined_path()));
}

TEST(Simulation, ExpectedCostsOfAPathByHand) {
    const std::string apart = "[edges]\nplus.join = '1 - x'\nminus.join = '0'\n";
    EXPECT_DOUBLE_EQ(expected_on_path(apart), 1.25);
    // From the centre both leaves join or neither does, at the costs 1 and 2.
    EXPECT_DOUBLE_EQ(expected_on_path(apart + "[scheme]\ncoupling = 'threshold'"), 4.0 / 3);
    const std::string sampled =
        "scheme.relaxation = 'cluster'\n[edges]\nplus = { inside = '1', outside = '0' }\n"
        "minus = { inside = '1', outside = '0' }\n";
    // Half of the time all join. Else the pivot is alone, and the other two are cut with chance
    // 1/2.
    EXPECT_DOUBLE_EQ(expected_on_path(sampled), (1 + (2.5 + 1.5 + 1.5) / 3) / 2);
    // Each pair is joined with the chance (1 - 1/2)/(1 + 1/2).
    EXPECT_DOUBLE_EQ(expected_on_path(sampled + "[mix]\nsets = '1'"), 2.0 / 3 + 2.0 / 3 + 1.0 / 3);
}

TEST(Simulation, DrawnInstancesMeetTheConditions) {
    const Case metric = load_case("acn-metric-weights");
    const Case partite = load_case("cmsy-partite");
    Random random(5);
    const Specimen weighted = SpecimenSource(metric).draw({{1, 1, 1, 1, 1, 1}}, random).value();
    const Specimen parts = SpecimenSource(partite).draw({{1, 1, 1, 1, 1, 1}}, random).value();
    const auto neutral = [&](Node u, Node v) {
        return u == v || parts.shares(u, v)[0].edge.kind == 1;
    };
    const auto weight = [&](Node u, Node v) { return weighted.shares(u, v)[0].edge.weight; };
    std::set<Rational> weights;
    int within_parts = 0;
    for (Node u = 0; u < 6; ++u) {
        for (Node v = 0; v < u; ++v) {
            weights.insert(weight(u, v));
            within_parts += neutral(u, v) ? 1 : 0;
            for (Node w = 0; w < 6; ++w) {
                EXPECT_TRUE(w == u || w == v || weight(u, v) <= weight(u, w) + weight(w, v));
                EXPECT_TRUE(neutral(u, v) || !neutral(u, w) || !neutral(w, v));
            }
        }
    }
    EXPECT_GT(weights.size(), 2);
    EXPECT_GT(within_parts, 0);
}

// With no budget, hardly a theorem is certified, so this compares the model's formulas alone.
Simulation simulated(const Case& source, Fault fault, std::uint64_t runs) {
    Simulation result;
    Simulator simulator(source, {runs, 1, fault}, {{0}, 1}, result);
    simulator.compare_patterns();
    simulator.compare_instances(nullptr, {});
    return result;
}

class ModelAgainstCode : public testing::TestWithParam<std::string> {};

TEST_P(ModelAgainstCode, Agrees) {
    const Simulation simulation = simulated(load_case(GetParam()), Fault::none, 2'000);
    EXPECT_GE(simulation.comparisons.size(), 14);
    for (const Comparison& comparison : simulation.comparisons) {
        EXPECT_TRUE(comparison.agrees()) << comparison.subject << ": " << comparison.quantity;
    }
}

INSTANTIATE_TEST_SUITE_P(Atlas, ModelAgainstCode,
                         testing::Values("cmsy", "cmsy-metric-weights", "cmsy-partite", "lambdacc",
                                         "asymmetric", "clln", "cluster-lp-rescue", "ccc-thinned"));

TEST(Simulation, NoticesALostCouplingOrMix) {
    EXPECT_GT(simulated(load_case("cluster-lp"), Fault::ignored_mix, 500).disagreements(), 0);
    const Case threshold = parse_case(
        "scheme.coupling = 'threshold'\nedges.any = { cut = '0', joined = '1', join = '1/2' }\n"
        "[[claim]]\nid = 't'\nkind = 'triangle'\nratio = '2'",
        "threshold.toml");
    EXPECT_EQ(simulated(threshold, Fault::none, 2'000).disagreements(), 0);
    EXPECT_GT(simulated(threshold, Fault::ignored_coupling, 2'000).disagreements(), 0);
}

TEST(Simulation, ALedgerHasNoEntryOutsideTheObligations) {
    const Case partite = load_case("cmsy-partite");
    Ledger ledger(partite);
    // The path's two spokes are neutral here, and its third edge is minus.
    Specimen path = half_joined_path();
    path.own_edges = {{}, {{1}}, {{1}, {0}}};
    EXPECT_FALSE(ledger.mean_entry(path, {0, 1, 2}));
    path.own_edges[2][1].kind = 1;
    EXPECT_TRUE(ledger.mean_entry(path, {0, 1, 2}));
}

TEST(Simulation, EqualSchemesGiveEqualFiguresHoweverTheyAreSpelt) {
    const auto figures = [](const std::string& text) {
        std::vector<std::tuple<std::string, double, double>> found;
        for (const Comparison& own :
             simulated(parse_case(text, "s.toml"), Fault::none, 50).comparisons) {
            found.emplace_back(own.subject + own.quantity, own.observed.value, own.predicted.value);
        }
        return found;
    };
    const auto by_functions = figures("functions = { plus = '1 - x^2', minus = '1 - x' }");
    EXPECT_GT(by_functions.size(), 40);
    EXPECT_EQ(figures("edges = { plus.join = '1 - x^2', minus.join = '1 - x' }"), by_functions);
    EXPECT_EQ(figures("[edges]\nplus = { cut = '1.0', joined = '0/2', join = '1 - x*x' }\n"
                      "minus.join = '1 - x'"),
              by_functions);
}

// In a scheme's text, each F becomes a random rounding function and each S a random share.
struct Family {
    const char* name;
    const char* scheme;
    Problem problem = Problem::general;
    const char* premises = "";
};

void PrintTo(const Family& family, std::ostream* out) { *out << family.name; }

std::string drawn_case(const Family& family, Random& random) {
    const std::vector<std::string> functions{"if(x < 1/3, 1, 0)", "if(x < 2/5, 1, 0)",
                                             "if(x < 1/2, 1 - x, 0)", "max(0, 1 - 2*x)",
                                             "if(x < 1/4, 1, if(x < 1/2, 3/4, 0))"};
    std::string text = "constants.rho = '1'\n";
    for (const char letter : std::string_view(family.scheme)) {
        text += letter == 'F'   ? functions[random.below(functions.size())]
                : letter == 'S' ? fmt::format("({}/4)", 1 + random.below(3))
                                : std::string(1, letter);
    }
    return text + fmt::format(R"(
[[claim]]
id = 'triangles'
kind = 'triangle'
ratio = 'rho'
{}
[[claim]]
id = 'rounds'
kind = 'assumed'
role = 'rounds'
[[claim]]
id = 'theorem'
kind = 'theorem'
problem = '{}'
uses = ['triangles', 'rounds'{}])",
                              family.premises, model::name_of(family.problem),
                              family.problem == Problem::constrained ? ", 'apart', 'mixed'" : "");
}

// The largest expected cost over the LP value, among small instances.
double worst_ratio(const Case& source, Problem problem, Random& random) {
    const SpecimenSource mixtures(source);
    double worst = 0;
    for (int draw = 0; draw < 12; ++draw) {
        Recipe recipe{std::vector<Node>(3 + random.below(3U), 1), 1 + random.below(2U),
                      0.4 * random.fraction()};
        if (problem == Problem::constrained) {
            recipe.problem = problem;
            recipe.sizes[0] = 2;
        }
        recipe.overlapping =
            source.scheme.relaxation == model::RelaxationKind::cluster && random.chance(0.5);
        const Specimen specimen = mixtures.draw(recipe, random).value();
        const Tableau tableau(source, specimen);
        worst = std::max(worst, expected_cost(tableau) / std::max(tableau.lp_value(), 1e-9));
    }
    return worst;
}

class RandomSchemes : public testing::TestWithParam<Family> {};

TEST_P(RandomSchemes, NeverCostMoreThanACertifiedTheoremAllows) {
    const Family& family = GetParam();
    const Problem met =
        family.problem == Problem::general ? Problem::unconstrained : family.problem;
    Random random(17);
    int certified = 0;
    for (int trial = 0; trial < 2; ++trial) {
        const std::string text = drawn_case(family, random);
        SCOPED_TRACE(text);
        const double worst = worst_ratio(parse_case(text, "drawn.toml"), family.problem, random);
        // The first ratio is just too small for an instance that was seen.
        for (const double ratio : {worst - 0.002, 8.0}) {
            const Case source = parse_case(text, "drawn.toml", {fmt::format("rho={:.3f}", ratio)});
            if (const auto proved = Guarantees(source, std::nullopt, {{5}, 1}).best_for(met)) {
                EXPECT_LE(worst, proved->theorem.ratio.to_double());
                ++certified;
            }
        }
    }
    EXPECT_GT(certified, 0);
}

INSTANTIATE_TEST_SUITE_P(
    Families, RandomSchemes,
    testing::Values(
        Family{"Independent", "edges = { plus.join = 'F', minus.join = 'F' }"},
        Family{"Threshold",
               "scheme.coupling = 'threshold'\nedges = { plus.join = 'F', minus.join = 'F' }"},
        Family{"Weighted",
               "edges.pair = { weight = '[0, 1]', cut = '1 - w', joined = 'w', join = 'F' }\n"
               "instances.given = ['wa <= wb + wc']"},
        Family{"Partite",
               "[edges]\nplus.join = 'F'\nminus.join = 'F'\n"
               "none = { cut = '0', joined = '0', join = 'F' }\n"
               "[instances]\nwithout = [['none', 'none', 'plus'], ['none', 'none', 'minus']]"},
        Family{"Sample",
               "scheme.relaxation = 'cluster'\n[edges]\nminus.join = 'F'\n"
               "plus = { inside = '1', outside = 'S*if(x < 1/4, 1, 0)' }"},
        Family{"Mix",
               "scheme.relaxation = 'cluster'\nmix.sets = 'S'\n[edges]\n"
               "plus = { join = 'F', budget = '(5 + S)*x' }\nminus.join = 'F'"},
        Family{
            "Charged",
            "scheme.relaxation = 'cluster'\nedges = { plus.join = '1 - x', minus.join = '1 - x' }\n"
            "charges.h = { covariances = ['S*x*(1 - x)'], squares = ['S*x*(1 - x)'] }",
            Problem::general, "charge = 'h'"},
        Family{"Constrained", "functions.plus = 'F'\nfunctions.minus = 'plus(x)'",
               Problem::constrained,
               "[[claim]]\nid = 'apart'\nkind = 'constraints'\n"
               "[[claim]]\nid = 'mixed'\nkind = 'supernodes'"}));

}  // namespace
}  // namespace pivotcert::cluster
