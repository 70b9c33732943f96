// Every kind of claim, valid and damaged, on the scheme that joins exactly below length 1/2.
#include "check/examples.hpp"

namespace pivotcert::test {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;

const Text threshold = R"t("functions": {
    "plus": [{"on": "[0, 1/2)", "value": "1"}, {"on": "[1/2, 1]", "value": "0"}], "minus": "plus(x)"})t";
const Text charged =
    threshold + R"(, "charges": {"h": {"centre": "0"}, "k": {"triangle": "0", "pair": "0"}})";
const Text assumed = R"("verdict": "assumed")";

Text with_scheme(const std::vector<Entry>& entries, const Text& definitions = threshold) {
    return certificate(entries, definitions, proofs({"", ""}));
}

Entry assumption(const Text& role) {
    return {role, R"("kind": "assumed", "text": "t", "role": ")" + role + '"', assumed};
}

// Each cell is closed by the constraint that the slack is negative. That is constraint 3, after
// METRIC, unless it narrows a row of METRIC.
Text slack_cells(const std::vector<int>& constraints) {
    Text cells;
    for (const int index : constraints) {
        cells += (cells.empty() ? "[" : ", [") + by_constraint(index) + "]";
    }
    return cells;
}

Entry triangles(const Text& more = "") {
    return {"triangles",
            R"("kind": "triangle", "ratio": "4", "signs": ["---", "--+", "-++", "+++"])" + more,
            proved({slack_cells(std::vector(7, 3)), slack_cells({2, 2, 2, 3, 2, 3, 3}),
                    slack_cells({3, 3, 3}), slack_cells(std::vector(7, 3))})};
}

Entry pairs(const Text& more = "") {
    return {"pairs", R"("kind": "triangle", "ratio": "2", "signs": ["-", "+"])" + more,
            proved(Texts(more.empty() ? 2 : 4))};
}

const Entry constraints{"constraints", R"("kind": "constraints")",
                        proved({"", "[" + by_constraint(2) + "]"})};
const Entry supernodes{"supernodes", R"("kind": "supernodes")", proved({"", "", ""})};

Entry theorem(const Text& problem, const Text& uses) {
    return {"theorem",
            R"("kind": "theorem", "problem": ")" + problem + R"(", "uses": [)" + uses + "]",
            proved({})};
}

TEST(Scheme, RoundsWithProbabilities) {
    const Text valid = with_scheme({pairs()});
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(
        rejects(edit(valid, R"("value": "1")", R"("value": "2")"), "'plus' must stay within"));
    EXPECT_TRUE(rejects(edit(valid, "plus(x)", "-plus(x)"), "'minus' must stay within"));
    EXPECT_TRUE(rejects(certificate({pairs()}, threshold), "the scheme has no proofs"));
    EXPECT_TRUE(rejects(certificate({pairs()}), "needs the functions 'plus' and 'minus'"));
    EXPECT_TRUE(rejects(edit(valid, "[1/2, 1]", "[1/2, 1)"), "do not cover [0, 1]"));
    EXPECT_TRUE(
        rejects(with_scheme({pairs()}, threshold + R"(, "scheme": {"plus_lengths": "[0, 2]"})"),
                "must lie within [0, 1]"));
    EXPECT_TRUE(rejects(inequality("", "_pair_cost(1, 1) = 0", proved({""}), threshold),
                        "not available to a case"));
    // An undefined point is no cell of the scheme, but it is one of the claim.
    EXPECT_TRUE(rejects(edit(valid, "plus(x)", "plus(x) + 0/x"), "claim 'pairs'"));
}

TEST(Scheme, HasAValidJointLaw) {
    const auto joint = [](const Text& law) {
        return certificate({pairs()}, threshold + R"(, "scheme": {"joint": ")" + law + "\"}",
                           proofs(Texts(5)));
    };
    EXPECT_TRUE(accepts(joint("min(p, q)")));
    for (const char* law : {"p", "0", "max(p, q)", "p + q - 1", "p*q*(1 + a - b)"}) {
        EXPECT_TRUE(rejects(joint(law), "both join, for plus and plus")) << law;
    }
}

TEST(Triangle, BoundsCostByLp) {
    const Text valid = with_scheme({triangles()});
    EXPECT_TRUE(accepts(valid));
    EXPECT_EQ(last_claim(valid).cells, 24U);
    EXPECT_TRUE(rejects(edit(valid, R"("4")", R"("3.99")"), "a Bernstein coefficient is positive"));
    EXPECT_TRUE(rejects(edit(valid, R"("+++")", R"("---")"), "repeat"));
    EXPECT_TRUE(rejects(edit(valid, R"("+++")", R"("++")"), "not a pattern"));
    EXPECT_TRUE(rejects(edit(valid, R"("+++")", R"("+x+")"), "not a pattern"));
    EXPECT_TRUE(rejects(
        with_scheme({{"c", R"("kind": "triangle", "ratio": "0", "signs": [])", proved({})}}),
        "no pattern"));
    EXPECT_TRUE(rejects(with_scheme({pairs(R"(, "charge": "h")")}), "there is no charge 'h'"));
}

TEST(Triangle, HasZOnlyWhereItIsNamed) {
    // Lengths 1/4, 1/4, 1/2 cost 2 and release 1.
    const auto refutation = [](const Text& more, const Text& z, const Text& definitions) {
        return certificate({{"c", R"("kind": "triangle", "ratio": "1.9")" + more,
                             refuted(R"("1/4", "1/4", "1/2")" + z, 3)}},
                           definitions);
    };
    const Text given = R"(, "signs": ["---", "--+", "-++", "+++"], "given": ["z > 0"])";
    const Text half = R"(, "1/2")";
    EXPECT_TRUE(accepts(refutation("", "", threshold)));
    EXPECT_TRUE(rejects(edit(refutation("", "", threshold), "1.9", "2"), "holds at the witness"));
    EXPECT_TRUE(rejects(refutation("", half, threshold), "needs the length 3"));
    EXPECT_TRUE(accepts(refutation(given, half, threshold)));
    EXPECT_TRUE(rejects(refutation(given, R"(, "1/4")", threshold), "holds at"));
    EXPECT_TRUE(accepts(refutation("", half, threshold + R"(, "scheme": {"joint": "p*q + 0*z"})")));
    EXPECT_TRUE(accepts(refutation(R"(, "charge": "h")", half,
                                   threshold + R"(, "charges": {"h": {"centre": "z"}})")));
}

TEST(Triangle, ChargesPairsAndDoubledNodes) {
    const Text valid = with_scheme({pairs(R"(, "charge": "k")")}, charged);
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, R"("pair": "0")", R"("pair": "1")"), "obligation 0"));
    EXPECT_TRUE(rejects(edit(valid, R"("triangle": "0")", R"("triangle": "1")"), "obligation 1"));
}

TEST(Constraints, KeepCannotLinkPairsApart) {
    const Text valid = with_scheme({constraints});
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(
        rejects(edit(edit(valid, "[0, 1/2)", "[0, 1/2]"), "[1/2, 1]", "(1/2, 1]"), "obligation 1"));
    EXPECT_TRUE(rejects(edit(valid, "plus(x)", "1"), "obligation 0"));
}

TEST(Supernodes, AverageThePurePatterns) {
    EXPECT_TRUE(accepts(with_scheme({supernodes})));
    const auto refutation = [](const Text& definitions, const Text& point, int obligation) {
        return certificate({{"c", supernodes.claim, refuted(point, obligation)}}, definitions);
    };
    EXPECT_TRUE(accepts(refutation(edit(threshold, "plus(x)", "0"), R"("1/2", "0")", 0)));
    const Text point =
        R"("0", "0", "0", "1", "1/2", "1/2", "1/2", "0", "1", "1/2", "1/2", "1/2", "1/2")";
    EXPECT_TRUE(
        accepts(refutation(threshold + R"t(, "scheme": {"joint": "min(p, q)"})t", point, 2)));
    EXPECT_TRUE(rejects(refutation(threshold, point, 2), "holds at the witness"));
}

TEST(Smooth, ComparesDerivativesAtJunctions) {
    const auto smooth = [](const Text& on, const Text& order, std::size_t obligations) {
        return certificate(
            {{"c",
              R"("kind": "smooth", "function": "f", "on": ")" + on + R"(", "order": ")" + order +
                  '"',
              proved(Texts(obligations))}},
            R"t("functions": {"f": [{"on": "[0, 1)", "value": "x^2"}, {"on": "[1, 2]", "value": "2*x - 1"}]})t");
    };
    // A junction is a box of one point, on which the sides differ by a multiple of (x - 1)^2.
    const Text leaf = "[" + by_constraint(0) + "]";
    const Text valid = edit(smooth("[0, 2]", "1", 5), proofs(Texts(5)),
                            proofs({"", "", "", leaf + ", " + leaf, ""}));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "2*x - 1", "2*x"), "obligation 3"));
    EXPECT_TRUE(rejects(edit(valid, "2*x - 1", "x"), "obligation 4"));
    EXPECT_TRUE(accepts(smooth("[0, 1)", "4", 2)));
    EXPECT_TRUE(rejects(smooth("[1, 3]", "0", 2), "obligation 0"));
    EXPECT_TRUE(rejects(edit(smooth("[0, 1)", "1", 2), "x^2", "sqrt(x)"), "obligation 1"));
    EXPECT_TRUE(
        rejects(edit(smooth("[0, 1)", "1", 2), "x^2", "abs(x - 1/2)"), "may not use 'abs'"));
    EXPECT_TRUE(rejects(smooth("[0, 1)", "5", 2), "'order' may not be '5'"));
    EXPECT_TRUE(rejects(edit(valid, R"("function": "f")", R"("function": "edge_lp")"),
                        "not a function of the case"));
}

TEST(Partitions, AreRefutedByADistribution) {
    const Text valid = certificate(
        {{"c",
          R"("kind": "partitions", "nodes": "3", "events": {"y": "0 1|2"}, "spokes": "[0, 1/2]", "show": "y < 1/3")",
          R"("verdict": "refuted", "obligation": 0, "witness": {"bits": 16, "distribution": [
            {"blocks": [0, 0, 1], "weight": "1/3"}, {"blocks": [0, 0, 0], "weight": "2/3"}]})"}});
    EXPECT_TRUE(accepts(valid));
    EXPECT_THAT(last_claim(valid).statement, EndsWith("x01 = 0, x02 = 1/3, x12 = 1/3, y = 1/3"));
    EXPECT_TRUE(rejects(edit(valid, "2/3", "1/2"), "do not sum to 1"));
    EXPECT_TRUE(rejects(edit(edit(valid, "2/3", "-1"), R"("1/3")", R"("2")"), "not positive"));
    EXPECT_TRUE(rejects(edit(valid, "[0, 1/2]", "[0, 1/4]"), "x02 outside its interval"));
    EXPECT_TRUE(rejects(edit(valid, "[0, 0, 1]", "[0, 1]"), "needs the length 3"));
    EXPECT_TRUE(rejects(edit(valid, "0 1|2", "0 2|1"), "holds at the witness"));
    EXPECT_TRUE(rejects(edit(valid, "0 1|2", "0 1|3"), "not a node"));
    EXPECT_TRUE(rejects(edit(valid, "0 1|2", "0 1|1"), "names a node twice"));
    EXPECT_TRUE(rejects(edit(valid, "0 1|2", "0 1|"), "empty group"));
    EXPECT_TRUE(rejects(edit(valid, R"("y")", R"("x01")"), "is repeated"));
    EXPECT_TRUE(rejects(edit(valid, R"("3")", R"("8")"), "'nodes' may not be"));
}

// Constraints 1, 3 and 4 are x01 <= 1/4, x02 <= 1/4 and x12 > 1/2.
const Entry clique{
    "clique", R"("kind": "partitions", "nodes": "3", "spokes": "[0, 1/4]", "rim": "(1/2, 1]")",
    proved(
        {R"([{"farkas": [{"constraint": 1, "times": "1"}, {"constraint": 3, "times": "1"}, {"constraint": 4, "times": "1"}]}])"})};
const Entry by_psd{
    "paid",
    R"("kind": "charge", "charge": "h", "by": "psd", "weight": "x", "scale": "0", "uses": ["psd"])",
    proved(Texts(4))};
const Entry by_draws{
    "paid",
    R"("kind": "charge", "charge": "h", "by": "draws", "weight": "x", "kernel": "0", "draws": "3")",
    proved(Texts(5))};

// The claim, refuted at one of its obligations.
Entry failing(const Entry& entry, const Text& point, int obligation) {
    return {entry.id, entry.claim, refuted(point, obligation)};
}

TEST(Charge, ByDraws) {
    const Text valid = certificate({by_draws}, charged);
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, R"("centre": "0")", R"("centre": "-1")"), "obligation 0"));
    EXPECT_TRUE(rejects(edit(edit(valid, R"("pair": "0")", R"("pair": "-1")"), R"("charge": "h")",
                             R"("charge": "k")"),
                        "obligation 1"));
    const Text constant = edit(valid, R"("x", "kernel": "0")", R"("1", "kernel": "KERNEL")");
    EXPECT_TRUE(rejects(edit(edit(constant, "KERNEL", "1"), R"("centre": "0")", R"("centre": "1")"),
                        "obligation 2"));
    EXPECT_TRUE(rejects(edit(valid, R"("x")", R"("-x")"), "obligation 3"));
    EXPECT_TRUE(rejects(edit(constant, "KERNEL", "-1"), "obligation 4"));
}

TEST(Charge, BySemidefiniteness) {
    const Text valid = certificate({assumption("psd"), by_psd}, charged);
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(
        rejects(edit(valid, R"("x", "scale": "0")", R"("0", "scale": "-1")"), "obligation 3"));
    EXPECT_TRUE(rejects(edit(valid, R"("role": "psd")", R"("role": "turan")"), "the role 'psd'"));
    // At a = 1/2, S is (1/2)^2*(1/2 - 1/4), so a charge of 1/16 on pairs is just enough.
    const Text at_half =
        edit(certificate({assumption("psd"), failing(by_psd, R"("1/2")", 1)}, charged),
             R"("scale": "0")", R"("scale": "1")");
    EXPECT_TRUE(accepts(edit(at_half, R"("centre": "0")", R"("centre": "1/49")")));
    EXPECT_TRUE(rejects(edit(at_half, R"("centre": "0")", R"("centre": "1/48")"), "holds at"));
}

TEST(Charge, ByTuran) {
    const Entry by_turan{
        "paid",
        R"("kind": "charge", "charge": "h", "by": "turan", "clique": "clique", "bad": "-1", "good": "0", "uses": ["clique", "turan"])",
        proved(Texts(4))};
    const Text valid = certificate({clique, assumption("turan"), by_turan}, charged);
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "(1/2, 1]", "[1/2, 1]"), "equality is not excluded"));
    EXPECT_TRUE(rejects(edit(valid, R"("good": "0")", R"("good": "-1")"), "obligation 3"));
    EXPECT_TRUE(rejects(edit(valid, R"(["clique", "turan"])", R"(["turan"])"), "does not use its"));
    EXPECT_TRUE(
        rejects(edit(valid, R"(["clique", "turan"])", R"(["clique"])"), "the role 'turan'"));
    EXPECT_TRUE(rejects(edit(valid, R"("nodes": "3")", R"("nodes": "2")"), "fewer than 3 nodes"));
    for (const char* more : {R"("show": "1 < 0", "rim")", R"("given": ["1 > 0"], "rim")"}) {
        EXPECT_TRUE(rejects(edit(valid, R"("rim")", more), "without given and show")) << more;
    }
    // With 5 nodes, bad pairs have a share of up to 2/3.
    const Text dense =
        edit(certificate({clique, assumption("turan"), failing(by_turan, R"("2/3")", 3)}, charged),
             R"("nodes": "3")", R"("nodes": "5")");
    const Text unproved = edit(dense, clique.result, R"("verdict": "undecided")");
    EXPECT_TRUE(accepts(edit(unproved, R"("good": "0")", R"("good": "1.99")")));
    EXPECT_TRUE(rejects(edit(unproved, R"("good": "0")", R"("good": "2")"), "holds at"));
    EXPECT_TRUE(rejects(edit(unproved, "2/3", "3/4"), "outside its interval"));
}

TEST(Uses, AreProvedOrAssumed) {
    const Entry truth{
        "truth",
        R"("kind": "inequality", "show": "1 > 0", "uses": ["psd"], "title": "t", "note": "n", "expect": "proved")",
        proved({""})};
    const Entry all{"all", R"("kind": "all", "uses": ["truth"])", proved({})};
    const Text valid = certificate({assumption("turan"), assumption("psd"), truth, all});
    EXPECT_TRUE(accepts(valid));
    EXPECT_THAT(last_claim(valid).assumptions, ElementsAre("psd"));
    EXPECT_TRUE(rejects(edit(valid, truth.result, R"("verdict": "undecided")"), "is not proved"));
    EXPECT_TRUE(rejects(edit(valid, truth.result, assumed), "exactly the claims of kind assumed"));
    EXPECT_TRUE(rejects(certificate({{"c", assumption("psd").claim, proved({})}}), "exactly the"));
    EXPECT_TRUE(rejects(edit(valid, R"(["truth"])", R"(["all"])"), "no earlier claim"));
    EXPECT_TRUE(rejects(edit(valid, R"(["truth"])", "[]"), "uses no claim"));
    EXPECT_TRUE(rejects(edit(valid, R"("role": "psd")", R"("uses": ["turan"])"), "may not use"));
}

TEST(Uses, RefuteAConjunction) {
    const Text valid = certificate({{"a", R"("kind": "inequality", "show": "1 < 0")", refuted("")},
                                    assumption("psd"),
                                    {"all", R"("kind": "all", "uses": ["a", "psd"])",
                                     R"("verdict": "refuted", "part": "a")"}});
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, R"("part": "a")", R"("part": "psd")"), "is not refuted"));
    EXPECT_TRUE(rejects(edit(valid, R"(["a", "psd"])", R"(["psd"])"), "does not use that part"));
    EXPECT_TRUE(
        rejects(edit(valid, R"("verdict": "refuted", "part": "a")", proved({})), "is not proved"));
}

Text theorem_on(const Text& problem, const Text& scheme = "{}") {
    return with_scheme({triangles(),
                        pairs(),
                        constraints,
                        supernodes,
                        assumption("rounds"),
                        {"bounds", R"("kind": "all", "uses": ["triangles", "pairs"])", proved({})},
                        theorem(problem, R"("bounds", "rounds", "constraints", "supernodes")")},
                       threshold + R"(, "scheme": )" + scheme);
}

TEST(Theorem, TakesTheLargestRatio) {
    const Text valid = theorem_on("constrained");
    EXPECT_TRUE(accepts(valid));
    EXPECT_THAT(
        last_claim(valid).statement,
        testing::StartsWith(
            "for Constrained Correlation Clustering, pivoting has expected cost at most 4 times "
            "the value of the metric LP. Independently, a node joins its pivot over a minus edge "
            "with the chance minus(x)"));
    EXPECT_THAT(last_claim(valid).assumptions, ElementsAre("rounds"));
    EXPECT_THAT(last_claim(edit(valid, R"("2")", R"("5")")).statement, HasSubstr("most 5 times"));
}

TEST(Theorem, NeedsEveryPremise) {
    const Text valid = theorem_on("constrained");
    EXPECT_TRUE(rejects(edit(valid, R"("bounds", "rounds")", R"("bounds")"), "the role 'rounds'"));
    EXPECT_TRUE(rejects(edit(valid, R"(, "supernodes"])", "]"), "of kind 'supernodes'"));
    EXPECT_TRUE(rejects(edit(valid, R"(["triangles", "pairs"])", R"(["triangles"])"), "no bound"));
    EXPECT_TRUE(rejects(edit(valid, R"("--+")", R"("+-+")"), "no bound covers --+"));
    EXPECT_TRUE(rejects(edit(valid, R"("2")", R"("2", "given": ["a > 0"])"), "no bound"));
    // What a premise of another kind than `all` uses is no premise.
    EXPECT_TRUE(rejects(edit(valid, R"("kind": "all")", R"("kind": "constraints")"), "no bound"));
    EXPECT_TRUE(rejects(theorem_on("constrained", R"({"joint": "p*q"})"), "the role 'joint'"));
    for (const char* problem : {"constrained", "deletion"}) {
        EXPECT_TRUE(rejects(edit(theorem_on(problem), R"("rounds", "constraints")", R"("rounds")"),
                            "of kind 'constraints'"));
    }
    EXPECT_THAT(last_claim(edit(theorem_on("unconstrained"),
                                R"("rounds", "constraints", "supernodes")", R"("rounds")"))
                    .statement,
                HasSubstr("for Correlation Clustering"));
    EXPECT_THAT(last_claim(edit(theorem_on("deletion"), R"(, "supernodes"])", "]")).statement,
                HasSubstr("for Cluster Deletion"));
}

TEST(Theorem, NeedsEveryLength) {
    const Text plus = R"({"plus_lengths": "(0, 1]"})";
    const Text minus = R"({"minus_lengths": "(0, 1]"})";
    EXPECT_TRUE(rejects(theorem_on("deletion", plus), "plus lengths are left out"));
    EXPECT_TRUE(rejects(theorem_on("unconstrained", minus), "minus lengths are left out"));
    EXPECT_TRUE(accepts(theorem_on("deletion", minus)));
    EXPECT_TRUE(rejects(theorem_on("deletion", edit(minus, "1]", "1)")), "minus lengths"));
}

TEST(Theorem, PaysForItsChargeAndNamesTheRelaxation) {
    const Text h = R"(, "charge": "h")";
    const auto paid_by = [&](const Entry& charge) {
        return with_scheme({triangles(h), pairs(h), assumption("rounds"), assumption("psd"), charge,
                            theorem("unconstrained", R"("triangles", "pairs", "rounds", "paid")")},
                           charged);
    };
    EXPECT_THAT(last_claim(paid_by(by_draws)).statement, HasSubstr("4 rounds of Sherali-Adams"));
    const Text valid = paid_by(by_psd);
    EXPECT_THAT(last_claim(valid).statement,
                HasSubstr("3 rounds of Sherali-Adams with the semidefinite constraint"));
    EXPECT_THAT(last_claim(valid).assumptions, ElementsAre("rounds", "psd"));
    EXPECT_TRUE(rejects(edit(valid, R"(, "paid"])", "]"), "no premise shows"));
    EXPECT_TRUE(rejects(edit(valid, R"("h", "by")", R"("k", "by")"), "no premise shows"));
    EXPECT_TRUE(rejects(edit(valid, R"("+"], "charge": "h")", R"("+"], "charge": "k")"),
                        "the same charge"));
}

}  // namespace
}  // namespace pivotcert::test
