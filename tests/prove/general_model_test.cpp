// The general model: the atlas just below its ratios, and cases that cheat on a step to a theorem.
#include "prove/stated_cases.hpp"

namespace pivotcert::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

std::string built_in(const std::string& name) { return load_case(name).source; }

std::string changed(const std::string& name, const std::string& from, const std::string& to) {
    return last_verdict(replaced(built_in(name), from, to));
}

Verdict verdict_with(const std::string& name, const std::string& id, const std::string& setting) {
    const Case whole = load_case(name, {setting});
    return certify(whole.restricted_to({whole.position(id)})).results.back().verdict;
}

TEST(Atlas, IsRefutedJustBelowEachRatio) {
    for (const auto& [name, rho] :
         std::vector<std::pair<std::string, std::string>>{{"acn-metric-weights", "1.999"},
                                                          {"cmsy-weighted", "2.05"},
                                                          {"cmsy-metric-weights", "1.52"},
                                                          {"cmsy-partite", "2.999"},
                                                          {"lambdacc", "2.999"},
                                                          {"pseudometric", "3.333"},
                                                          {"cln", "1.96"},
                                                          {"clln", "1.72"},
                                                          {"cluster-lp", "1.555"},
                                                          {"cluster-lp-charged", "1.47"},
                                                          {"cluster-lp-rescue", "1.38"},
                                                          {"chromatic", "2.149"},
                                                          {"ccc-thinned", "2.14"}}) {
        EXPECT_EQ(verdict_with(name, "triangles", "rho=" + rho), Verdict::refuted) << name;
        EXPECT_LE(std::ranges::count(built_in(name), '\n'), 60) << name;
    }
    EXPECT_EQ(verdict_with("repulsion", "first-hit", "rho=1.999"), Verdict::refuted);
}

TEST(GeneralTheorems, NameTheInstancesTheAlgorithmAndTheRelaxation) {
    EXPECT_THAT(
        load_case("acn-metric-weights").claims.back().statement,
        AllOf(HasSubstr("weight w in [0, 1], costing 1 - w if cut and w if joined"),
              HasSubstr("wa <= wb + wc"), HasSubstr("at most 2 times the value of the metric LP"),
              HasSubstr("with the chance 1 - x")));
    EXPECT_THAT(load_case("cmsy-partite").claims.back().statement,
                HasSubstr("no triangle is neutral/neutral/plus or minus/neutral/neutral"));
    EXPECT_THAT(load_case("asymmetric").claims.back().statement, HasSubstr("one threshold"));
    EXPECT_THAT(load_case("clln").claims.back().statement,
                AllOf(HasSubstr("rounding by sets"), HasSubstr("paid for elsewhere")));
    EXPECT_THAT(load_case("cln").claims.back().statement,
                testing::Not(HasSubstr("paid for elsewhere")));
    EXPECT_THAT(changed("lambdacc", "\"general\"", "\"unconstrained\""),
                HasSubstr("the problem is \"general\""));
}

TEST(GeneralTheorems, LeaveNoPatternOut) {
    EXPECT_THAT(changed("cmsy-partite", "ratio = \"rho\"",
                        "ratio = 'rho'\nsigns = ['---', '--+', '-++', '+++', '-', '+']"),
                HasSubstr("no bound covers minus/minus/neutral"));
    EXPECT_EQ(changed("cmsy-partite", R"(["neutral", "neutral", "plus"], )", ""), "undecided");
    EXPECT_THAT(checked_after(built_in("cmsy-partite"), "\"neutral\",\n    \"plus\"",
                              "\"neutral\",\n    \"neutral\""),
                StartsWith("rejected"));
    EXPECT_THAT(changed("cmsy-partite", R"("neutral", "plus"])", R"("nuetral", "plus"])"),
                HasSubstr("did you mean 'neutral'?"));
}

TEST(GeneralTheorems, TakeNoBudgetFromNowhere) {
    const std::string plain = built_in("acn-lp");
    const auto with_budget = [&](const std::string& budget) {
        return last_verdict(
            replaced(plain, "[functions]", "[edges.plus]\nbudget = '" + budget + "'\n[functions]"));
    };
    EXPECT_EQ(with_budget("rho*x"), "proved");
    EXPECT_EQ(with_budget("rho*x + 1e-30"), "undecided");
    EXPECT_EQ(changed("cluster-lp", "2*x^2/(1 + x)", "2*x^2/(1 + x) + 1e-30"), "undecided");
    EXPECT_THAT(checked_after(built_in("cluster-lp"), "\"rho/2\"", "\"rho/2 - 1e-30\""),
                StartsWith("rejected"));
}

TEST(GeneralTheorems, AskNoMoreThanTheRelaxationGives) {
    EXPECT_THAT(changed("cluster-lp", "\"cluster\"", "\"metric\""),
                HasSubstr("a sample needs more than the metric LP"));
    const std::string plain = built_in("acn-lp");
    const auto with = [&](const std::string& tables, const std::string& keys = "") {
        return last_verdict(replaced(replaced(plain, "[functions]", tables + "\n[functions]"),
                                     "kind = \"triangle\"", "kind = 'triangle'\n" + keys));
    };
    EXPECT_THAT(with("[mix]\nsets = 0.5"), HasSubstr("a mix needs more than the metric LP"));
    EXPECT_THAT(with("[charges.h]\ncovariances = ['x']", "charge = 'h'"),
                HasSubstr("covariances need more"));
    EXPECT_THAT(with("[scheme]\nrelaxation = 'metric'\njoint = 'z'"),
                HasSubstr("the metric LP gives no z"));
    EXPECT_THAT(with("[scheme]\nrelaxation = 'sherali-adams'\n[charges.h]\ncovariances = ['0']",
                     "charge = 'h'"),
                HasSubstr("the role 'psd'"));
    EXPECT_EQ(with("[charges.h]\nsquares = ['0']", "charge = 'h'"), "proved");
    EXPECT_EQ(with("[charges.h]\nsquares = ['1e-9']", "charge = 'h'"), "undecided");
    EXPECT_THAT(changed("cluster-lp", "\"cluster\"", "\"sherali-adams\""),
                HasSubstr("the role 'joint'"));
    EXPECT_THAT(changed("cln", R"("sherali-adams", reserve = "1e-5")", "'cluster'"),
                HasSubstr("no distribution over partitions"));
    EXPECT_THAT(changed("cln", "reserve = ", "coupling = 'threshold', reserve = "),
                HasSubstr("does not go with 'inside'"));
    EXPECT_THAT(changed("cluster-lp", "[mix]", "reserve = 1\n[mix]"), HasSubstr("there is none"));
    EXPECT_THAT(changed("ccc-thinned", "[edges]", "[mix]\nsets = 0.1\n[edges]"),
                HasSubstr("without budgets or a mix"));
}

TEST(GeneralTheorems, NeedCostsAndChances) {
    EXPECT_THAT(changed("lambdacc", "cut = \"1 - w\"", "cut = '1 - w - 1e-30'"),
                HasSubstr("must not be negative, but fails at w = 1"));
    EXPECT_THAT(changed("cluster-lp", "\"rho/2\"", "'1 + 1e-30'"),
                HasSubstr("'sets' must lie within [0, 1]"));
    EXPECT_THAT(changed("clln", "inside = \"1\"", "inside = '1 + 1e-30'"),
                HasSubstr("'inside' of 'plus' must stay within [0, 1]"));
    EXPECT_THAT(changed("cln", "\"1e-5\"", "'0'"), HasSubstr("'reserve' must be positive"));
    EXPECT_THAT(changed("lambdacc", "cut = \"1 - w\"", "cut = '1 - x'"),
                HasSubstr("not on the length x"));
    EXPECT_THAT(changed("cmsy-partite", "cut = \"0\"", ""), HasSubstr("needs the costs"));
    EXPECT_THAT(changed("clln", "outside = \"0\"", ""),
                HasSubstr("either 'join', or 'inside' and 'outside'"));
    EXPECT_THAT(checked_after(built_in("lambdacc"), "\"1 - w\"", "\"-w\""),
                StartsWith("rejected: the scheme"));
}

TEST(GeneralTheorems, KnowOnlyWhatHoldsInEveryOrder) {
    // A condition of the claim covers the triangles in one order only, so it is no bound.
    const std::string moved =
        replaced(replaced(built_in("acn-metric-weights"), "given = [\"wa <= wb + wc\"]", ""),
                 "ratio = \"rho\"", "ratio = 'rho'\ngiven = 'wa <= 1/2'");
    EXPECT_THAT(last_verdict(moved), HasSubstr("test fails"));
    // That of the instances is assumed in all six orders, and the theorem says so.
    const Case sorted =
        parse_case(replaced(built_in("acn-metric-weights"), "wa <= wb + wc", "wa <= wb"), "f");
    EXPECT_EQ(sorted.claims.front().obligations.front().domain.size(), 3 + 6);
    EXPECT_THAT(sorted.claims.back().statement, HasSubstr("in every order of its edges"));
    EXPECT_THAT(changed("acn-metric-weights", "wa <= wb + wc", "wa <= a"),
                HasSubstr("may not name a, b, c or z"));
    // This condition always holds. Its function keeps its name when the edges change places.
    EXPECT_EQ(last_verdict(
                  replaced(replaced(built_in("acn-metric-weights"), "wa <= wb + wc", "wa(wa) <= 1"),
                           "[free]", "[functions]\nwa = '0'\nwb = '2'\nwc = '2'\n[free]")),
              "undecided");
    // One that applies to no triangle is still no place for prose.
    EXPECT_THAT(
        last_verdict(replaced(replaced(built_in("acn-metric-weights"), "wa <= wb + wc\"]",
                                       "wa is odd\"]\nwithout = [['pair', 'pair', 'pair']]"),
                              "\"2\"", "3")),
        HasSubstr("but found 'is'"));
    EXPECT_THAT(changed("cmsy-partite", "without =", "given = ['wa > 1']\nwithout ="),
                HasSubstr("of weighted kinds"));
}

TEST(GeneralCases, NameTheCauseOfAMistake) {
    EXPECT_THAT(changed("cmsy-partite", "cut = \"0\"", "cut = 'w'"),
                HasSubstr("'w' needs a range"));
    EXPECT_THAT(changed("lambdacc", "\"[1/2, 1]\"", "[0.5, 1]"), HasSubstr("in quotes"));
    EXPECT_THAT(changed("lambdacc", "ratio = ", "given = 'b > 0'\nratio = "),
                HasSubstr("a pair has no 'b'"));
    EXPECT_THAT(
        changed("cmsy-partite", "ratio = ", "kinds = ['neutral', 'plus', 'neutral']\nratio = "),
        HasSubstr("no instance has the triangle"));
    EXPECT_THAT(changed("acn-metric-weights", "[instances]",
                        "[scheme]\nminus_lengths = '[1, 1]'\n[instances]"),
                HasSubstr("no kind of edge 'minus'"));
    EXPECT_THAT(
        changed("threshold", "[functions]", "[scheme]\ncoupling = 'threshold'\n[functions]"),
        HasSubstr("under one threshold"));
    EXPECT_THAT(changed("cln", "[edges.minus]", "[edges.minus]\nweight = '(0, 1]'\njoined = '1/w'"),
                HasSubstr("a closed range"));
}

TEST(Supernodes, NeedOnlyThePairInequalityAtEveryFraction) {
    const std::string rounding = built_in("cmsy").substr(0, built_in("cmsy").find("[[claim]]"));
    EXPECT_EQ(last_verdict(rounding + claim_text("c", "kind = 'supernodes'")), "refuted");
    const std::string bounded = rounding + claim_text("c", "kind = 'supernodes'\nratio = 'rho'");
    EXPECT_EQ(last_verdict(bounded), "proved");
    EXPECT_EQ(last_verdict(replaced(bounded, "'rho'", "1.9")), "refuted");
    const Case weaker = parse_case(replaced(built_in("ccc-thinned"), "kind = \"supernodes\"",
                                            "kind = 'supernodes'\nratio = 3\ncharge = 'h'"),
                                   "f");
    EXPECT_EQ(std::get<Theorem>(weaker.claims.back().content).ratio, 3);
}

TEST(Barriers, HoldOnlyOnTrianglesThatOccur) {
    const auto barrier = [](const std::string& ratio, const std::string& triangles) {
        return claim_text(
            "c", "kind = 'barrier'\nratio = '" + ratio + "'\ntriangles = [" + triangles + "]");
    };
    // A plus and a minus pair at 1/2 each have a chance of their own; the star needs ratio 1.
    const std::string star =
        "{ signs = '+', lengths = [0] }, { signs = '-++', lengths = [1, 0.5, 0.5] }, { signs = "
        "'-', lengths = [1] }, { signs = '+++', lengths = [0, 0.5, 0.5] }";
    EXPECT_EQ(last_verdict(barrier("1.9", star)), "proved");
    EXPECT_THAT(checked_after(barrier("1.9", star), "\"1.9\"", "\"2.1\""), StartsWith("rejected"));
    EXPECT_EQ(verdict_with("cmsy", "barrier", "barrier=2.027"), Verdict::refuted);
    EXPECT_EQ(verdict_with("pseudometric", "barrier", "barrier=10/3"), Verdict::refuted);
    EXPECT_THAT(last_verdict(barrier("2", "{ signs = '-++', lengths = [1, 0, 0] }")),
                HasSubstr("not metric"));
    EXPECT_THAT(last_verdict(barrier("2", "{ signs = '+', lengths = [2] }")),
                HasSubstr("outside its range"));
    EXPECT_THAT(last_verdict(barrier("2", "")), HasSubstr("there is no triangle"));
    EXPECT_THAT(
        last_verdict(
            built_in("cmsy-partite") +
            barrier("2", "{ kinds = ['neutral', 'plus', 'neutral'], lengths = [0, 0, 0] }")),
        HasSubstr("no instance has"));
    EXPECT_EQ(
        last_verdict(
            built_in("lambdacc") +
            barrier("0",
                    "{ signs = '-++', lengths = [1, 1, 1], weights = [1, 0.5, 0.5] }, { signs = "
                    "'+', lengths = [0], weights = [0.5] }, { signs = '-', lengths = [0], weights "
                    "= [1] }, { signs = '+-+', lengths = [0, 0, 0], weights = [0.5, 0.5, 0.5] }")),
        "test fails");
}

}  // namespace
}  // namespace pivotcert::test
