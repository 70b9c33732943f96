// Every step of a proof, valid and damaged. Comments list a cell's constraints by index.
#include "check/examples.hpp"
#include "check/watch.hpp"

namespace pivotcert::test {
namespace {

const Text unit = R"("x": "[0, 1]")";

Text one_cell(const Text& variables, const Text& show, const Text& steps) {
    return inequality(variables, show, proved({"[" + steps + "]"}));
}

TEST(Combine, NeedsCoefficientsOfOneSign) {
    const Text valid = one_cell(unit, "x - x^2 >= 0", by_constraint(0));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, ">= 0", ">= 1e-40"), "a Bernstein coefficient is positive"));
    EXPECT_TRUE(
        rejects(one_cell(unit, "x - x^2 >= 0", by_constraint(1)), "index 1 is out of range"));
    EXPECT_TRUE(rejects(one_cell(unit, "x - x^2 >= 0", R"({"combine": []})"), "equality is not"));
    EXPECT_TRUE(rejects(edit(edit(valid, ">= 0", "<= 0"), R"("1")", R"("-1")"), "is negative"));
}

TEST(Combine, TellsOpenEndsFromClosedOnes) {
    const auto on = [](const Text& range) {
        return one_cell(R"("x": ")" + range + '"', "x - x^2 > 0", by_constraint(0));
    };
    EXPECT_TRUE(accepts(on("(0, 1)")));
    EXPECT_TRUE(accepts(on("(0, 1/3]")));
    EXPECT_TRUE(accepts(on("[2/3, 1)")));
    for (const char* range : {"[0, 1)", "(0, 1]", "[0, 1]", "[0, 0]"}) {
        EXPECT_TRUE(rejects(on(range), "equality is not excluded")) << range;
    }
    EXPECT_TRUE(rejects(one_cell(R"t("x": "(0, 1)", "y": "[0, 1]")t", "x*y > 0", by_constraint(0)),
                        "equality is not excluded"));
}

TEST(Combine, RaisesDegrees) {
    // The coefficients are 1, -1/5, 1 in degree 2, and 1, 1/5, 1/5, 1 in degree 3.
    const Text valid =
        one_cell(unit, "1 - 12/5*x*(1 - x) > 0",
                 R"({"combine": [{"constraint": 0, "times": "1"}], "degrees": [3]})");
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "[3]", "[2]"), "a Bernstein coefficient is positive"));
    EXPECT_TRUE(rejects(edit(valid, "[3]", "[0]"), "a degree is too low"));
    EXPECT_TRUE(rejects(edit(valid, "[3]", "[3, 3]"), "needs the length 1"));
    EXPECT_TRUE(exceeds(edit(valid, "[3]", "[259]"), "degree in a step"));
}

TEST(Combine, InterpolatesMultipliers) {
    // 0: x - y >= 0, with the multiplier (x - 1)*y + 1; 1: the negated conclusion.
    const Text valid = one_cell(
        R"("x": "[1, 3]", "y": "[1, 2]")", "x < y or (x - y)*((x - 1)*y + 1) >= 0",
        R"({"combine": [{"constraint": 0, "over": [0, 1], "times": ["1", "3", "1", "5"]}, {"constraint": 1, "times": "1"}]})");
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "[0, 1]", "[1, 0]"), "a Bernstein coefficient is positive"));
    EXPECT_TRUE(rejects(edit(valid, R"("5")", R"("-5")"), "a multiplier is negative"));
    EXPECT_TRUE(rejects(edit(valid, R"(, "5")", ""), "needs the length 4"));
    EXPECT_TRUE(rejects(edit(valid, "[1, 2]", "[2, 2]"), "needs two ends"));
    EXPECT_TRUE(exceeds(edit(valid, "[0, 1]", "[0" + repeated(", 0", 12) + "]"),
                        "variables in a multiplier"));
}

TEST(Combine, StrictMultiplierMayNotVanishWhereTheSumDoes) {
    // The claim is false at x = 0, where the multiplier x hides it.
    EXPECT_TRUE(
        rejects(one_cell(unit, "x + x^2 >= 1e-9",
                         R"({"combine": [{"constraint": 0, "over": [0], "times": ["0", "0"]}]})"),
                "equality is not excluded"));
    const Text valid =
        one_cell(R"("x": "(0, 1]")", "x + x^2 >= 0",
                 R"({"combine": [{"constraint": 0, "over": [0], "times": ["0", "1"]}]})");
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "(0, 1]", "[0, 1]"), "equality is not excluded"));
}

TEST(Split, CoversBothHalves) {
    const Text leaf = "[" + by_constraint(0) + "]";
    const Text valid =
        one_cell(unit, "(x - 1/3)^2 >= 0",
                 R"({"split": 0, "at": "1/3", "below": )" + leaf + R"(, "above": )" + leaf + "}");
    EXPECT_TRUE(accepts(valid));
    EXPECT_EQ(last_claim(valid).cells, 1U);
    EXPECT_EQ(last_claim(valid).leaves, 2U);
    EXPECT_TRUE(rejects(edit(valid, ">= 0", "> 0"), "below: step 0: equality"));
    EXPECT_TRUE(rejects(edit(edit(valid, ">= 0", "> 0"), "[0, 1]", "(0, 1)"), "equality"));
    EXPECT_TRUE(rejects(edit(valid, R"("1/3")", R"("1/4")"), "above: step 0: a Bernstein"));
    EXPECT_TRUE(rejects(edit(valid, R"("1/3")", R"("1/2")"), "below: step 0: a Bernstein"));
    for (const char* at : {R"("0")", R"("1")", R"("-1")", R"("2")"}) {
        EXPECT_TRUE(rejects(edit(valid, R"("1/3")", at), "the split is outside the box")) << at;
    }
    EXPECT_TRUE(rejects(edit(valid, R"(, "above": )" + leaf, ""), "missing key 'above'"));
    EXPECT_TRUE(rejects(edit(valid, R"("above": )" + leaf, R"("above": [])"), "proof is empty"));
    EXPECT_TRUE(
        rejects(edit(valid, "[0, 1]", "[0, inf)"), "above: step 0: v0 has an infinite end"));
}

TEST(Steps, EndWithALeafOrASplit) {
    const Text square = R"({"square": []})";
    EXPECT_TRUE(rejects(one_cell(unit, "x^2 > 2", square), "the last step"));
    EXPECT_TRUE(rejects(one_cell(unit, "x^2 >= 0", by_constraint(0) + ", " + by_constraint(0)),
                        "the last step"));
    EXPECT_TRUE(rejects(one_cell(unit, "x^2 >= 0", "{}, " + by_constraint(0)), "unknown step"));
    EXPECT_TRUE(
        rejects(one_cell(unit, "x^2 > 2", R"({"square": [], "combine": []})"), "unknown key"));
    EXPECT_TRUE(
        rejects(one_cell(unit, "x^2 > 2", R"({"enclose": 0, "farkas": []})"), "unknown key"));
}

TEST(Steps, AreNotFollowedOnceTheTimeIsUp) {
    const Text valid = one_cell(unit, "x - x^2 >= 0", by_constraint(0));
    const check::Watcher impatient{[] { return true; }};
    const check::Watch watch(&impatient);
    EXPECT_THROW(check::check_certificate(valid, 1), check::OverLimit);
}

TEST(Root, BoundsARoot) {
    // 0, 1: w^2 = x; 2: x + w > 6; 3: w >= 0.
    const Text step = R"({"root": 1, "in": "[1, 2]"})";
    const Text valid =
        one_cell(R"("x": "[1, 4]")", "x + sqrt(x) <= 6", step + ", " + by_constraint(2));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(accepts(edit(valid, "[1, 2]", "[0, 2]")));
    EXPECT_TRUE(accepts(edit(edit(valid, "[1, 2]", "(1, 2)"), "[1, 4]", "(1, 4)")));
    EXPECT_TRUE(rejects(edit(valid, step + ", ", ""), "v1 has an infinite end"));
    EXPECT_TRUE(rejects(edit(valid, "[1, 2]", "[-1, 2]"), "starts below 0"));
    EXPECT_TRUE(rejects(edit(valid, "[1, 2]", "(1, 2]"), "may be below"));
    EXPECT_TRUE(rejects(edit(valid, "[1, 2]", "[3/2, 2]"), "may be below"));
    EXPECT_TRUE(rejects(edit(edit(valid, "[1, 2]", "(0, 2]"), "[1, 4]", "[0, 4]"), "may be below"));
    EXPECT_TRUE(rejects(edit(valid, "[1, 2]", "[1, 2)"), "may be above"));
    EXPECT_TRUE(rejects(edit(valid, "[1, 2]", "[1, 3/2]"), "may be above"));
    EXPECT_TRUE(rejects(edit(valid, "[1, 2]", "[1, -2]"), "is empty"));
    EXPECT_TRUE(rejects(edit(valid, "[1, 2]", "{1, 2]"), "is not a range"));
    EXPECT_TRUE(rejects(edit(valid, "[1, 2]", ""), "is not a range"));
    EXPECT_TRUE(rejects(edit(valid, R"("root": 1)", R"("root": 0)"), "not an atom"));
    EXPECT_TRUE(rejects(edit(valid, "sqrt", "exp"), "of another kind"));
}

TEST(Enclose, BoundsExp) {
    const Text valid =
        one_cell(unit, "x + exp(x) < 3.72",
                 R"({"enclose": 1, "argument": "[0,1]", "in": "[1, 2719/1000]", "bits": 32}, )" +
                     by_constraint(0));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "2719", "2718"), "does not enclose"));
    EXPECT_TRUE(rejects(edit(valid, "[1, ", "[1001/1000, "), "does not enclose"));
    EXPECT_TRUE(rejects(edit(valid, "[0,1]", "[1/2,1]"), "may be below"));
    EXPECT_TRUE(rejects(edit(valid, "[0,1]", "[0,1/2]"), "may be above"));
    EXPECT_TRUE(rejects(edit(valid, "[0,1]", "[0,1)"), "not closed"));
    EXPECT_TRUE(rejects(edit(valid, "[1, ", "(1, "), "not closed"));
    EXPECT_TRUE(rejects(edit(valid, "exp", "sqrt"), "of another kind"));
    EXPECT_TRUE(exceeds(edit(valid, "32", "15"), "bits"));
    EXPECT_TRUE(exceeds(edit(valid, "32", "16385"), "bits"));
    EXPECT_TRUE(exceeds(edit(valid, "[0,1]", "[0,100000]"), "digits of an enclosure"));
    // e is 2.718281828459045235..., just above its nearest double.
    EXPECT_TRUE(
        rejects(edit(edit(valid, "2719/1000", "6121026514868073/2251799813685248"), "32", "53"),
                "does not enclose"));
}

TEST(Enclose, BoundsTheLogOfAQuotient) {
    const Text valid =
        one_cell(R"("x": "[1, 2]")", "x + log(2/x) < 2.7",
                 R"({"enclose": 1, "argument": "[1,2]", "in": "[0, 694/1000]", "bits": 32}, )" +
                     by_constraint(0));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "694", "693"), "does not enclose"));
    EXPECT_TRUE(rejects(edit(valid, "[1,2]", "[0,2]"), "reaches 0"));
    EXPECT_TRUE(rejects(edit(valid, "2/x", "3/x"), "may be above"));
}

TEST(Tangent, LiesBelowExpAndAboveLog) {
    // 0: the negated claim; for exp, 1: v > 0; then the tangent.
    const auto tangent = [](const Text& show, const Text& mirror, const Text& index) {
        return one_cell(
            R"("x": "[1/2, 2]")", show,
            R"({"tangent": 1, "slope": "1", "offset": "1", "mirror": )" + mirror +
                R"(, "bits": 32}, {"combine": [{"constraint": 0, "times": "1"}, {"constraint": )" +
                index + R"(, "times": "1"}]})");
    };
    const Text valid = tangent("exp(x - 1) >= x", "false", "2");
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(accepts(tangent("log(x) <= x - 1", "false", "1")));
    EXPECT_TRUE(accepts(tangent("exp(x - 1)*(2 - x) <= 1", "true", "2")));
    EXPECT_TRUE(accepts(tangent("x*(1 - log(x)) <= 1", "true", "1")));
    EXPECT_TRUE(rejects(edit(valid, ">= x", "> x"), "equality is not excluded"));
    EXPECT_TRUE(
        rejects(edit(edit(valid, ">= x", ">= x + 1"), R"("offset": "1")", R"("offset": "2")"),
                "not below the tangent"));
    EXPECT_TRUE(
        rejects(edit(valid, R"("slope": "1")", R"("slope": "0")"), "slope is not positive"));
    // 2*(1 - log(2)) is 0.61370...
    const Text steep = edit(tangent("exp(x/2) >= x + 0.6137", "false", "2"),
                            R"("1", "offset": "1")", R"("2", "offset": "6137/10000")");
    EXPECT_TRUE(accepts(steep));
    EXPECT_TRUE(rejects(edit(steep, "6137/", "6138/"), "not below the tangent"));
}

TEST(Solve, MakesARootTheVariable) {
    // 0, 1: w^2 = x; 2: x > w; 3: w >= 0; after the step, 4: w^2 >= 0 and 5: w^2 <= 1.
    const Text step = R"({"solve": 0, "for": 0}, )";
    const Text valid = one_cell(unit, "x <= sqrt(x)",
                                R"({"root": 1, "in": "[0, 1]"}, )" + step + by_constraint(2));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, step, ""), "a Bernstein coefficient is positive"));
    EXPECT_TRUE(rejects(edit(valid, R"("solve": 0)", R"("solve": 2)"), "not an equation"));
    EXPECT_TRUE(rejects(edit(valid, R"("solve": 0)", R"("solve": 3)"), "not an equation"));
    EXPECT_TRUE(rejects(edit(valid, R"("for": 0)", R"("for": 1)"), "is an atom"));
}

TEST(Solve, KeepsTheVariablesEnds) {
    // 0, 1: x = 2*y; after the step, 2: 2*y >= 0 and 3: 2*y < 1.
    const Text valid = one_cell(R"t("x": "[0, 1)", "y": "[1/2, 1]")t", "not x = 2*y",
                                R"({"solve": 0, "for": 0}, )" + by_constraint(3));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "[0, 1)", "[0, 1]"), "equality is not excluded"));
    EXPECT_TRUE(rejects(edit(valid, "x = 2*y", "x*y = 2*y"), "not linear"));
    EXPECT_TRUE(rejects(edit(valid, "x = 2*y", "x + x^2 = 2*y"), "not linear"));
    EXPECT_TRUE(rejects(edit(valid, "x = 2*y", "y^2 = 2*y"), "not linear"));
}

TEST(Square, IsNotNegative) {
    const Text valid = one_cell(
        R"("x": "[0, 1]", "y": "[0, 1]")", "x^2 + y^2 >= 2*x*y",
        R"({"square": [["1", [1, 0]], ["-1", [0, 1]]]}, {"combine": [{"constraint": 0, "times": "1"}, {"constraint": 1, "times": "1"}]})");
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, ">= 2", "> 2"), "equality is not excluded"));
    EXPECT_TRUE(rejects(edit(valid, R"("-1")", R"("1")"), "a Bernstein coefficient is positive"));
    EXPECT_TRUE(rejects(edit(valid, "[1, 0]", "[1]"), "needs the length 2"));
}

TEST(Product, NeedsACofactorThatIsNotNegative) {
    // 0: x > y; 1: the negated conclusion; 2: the product.
    const auto with = [](const Text& show, const Text& cofactor) {
        return one_cell(
            R"("x": "[0, 1]", "y": "[0, 1]")", "x <= y or " + show,
            R"({"product": 0, "with": )" + cofactor +
                R"(}, {"combine": [{"constraint": 1, "times": "1"}, {"constraint": 2, "times": "1"}]})");
    };
    const Text valid = with("x^3 >= x^2*y", R"([["1", [2, 0]]])");
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(with("x^3 <= x^2*y", R"([["-1", [2, 0]]])"), "cofactor may be negative"));
    // The product is not strict, though constraint 0 is.
    EXPECT_TRUE(rejects(with("x*y^2 > y^3", R"([["1", [0, 2]]])"), "equality is not excluded"));
    EXPECT_TRUE(rejects(edit(valid, R"("product": 0)", R"("product": 2)"), "out of range"));
}

Text on_three_nodes(const Text& show, const Text& steps) {
    return certificate({{"c", R"("kind": "partitions", "nodes": "3", "show": ")" + show + '"',
                         proved({"[" + steps + "]"})}});
}

TEST(Farkas, HoldsAtEveryPartition) {
    const Text step = R"({"farkas": [{"constraint": 0, "times": "1"}]})";
    const Text triangle = "x12 <= x01 + x02";
    EXPECT_TRUE(accepts(on_three_nodes(triangle, step)));
    EXPECT_TRUE(rejects(on_three_nodes("x12 < x01 + x02", step), "equality is not excluded"));
    // Each of these fails at just one of the five partitions.
    for (const char* show : {"x01 + x02 + x12 >= 1", "x01 + x02 + x12 <= 2", "x01 + x02 - x12 <= 1",
                             "x01 - x02 + x12 <= 1", "x02 - x01 + x12 <= 1"}) {
        EXPECT_TRUE(rejects(on_three_nodes(show, step), "positive at a partition")) << show;
    }
    // True at every partition, but not for their mixtures.
    EXPECT_TRUE(rejects(on_three_nodes("x01^2 >= x01", step), "not affine"));
    EXPECT_TRUE(rejects(on_three_nodes("x01 >= exp(x02)", step), "has an atom"));
    EXPECT_TRUE(rejects(on_three_nodes(triangle, R"({"square": []}, )" + step), "only step"));
    EXPECT_TRUE(rejects(on_three_nodes(triangle, R"({"split": 0, "at": "1/2", "below": [)" + step +
                                                     R"(], "above": [)" + step + "]}"),
                        "only step"));
    EXPECT_TRUE(
        rejects(on_three_nodes(triangle, edit(step, R"("times")", R"("over": [], "times")")),
                "unknown key 'over'"));
    EXPECT_TRUE(rejects(one_cell(unit, "x^2 >= x", step), "not about partitions"));
}

}  // namespace
}  // namespace pivotcert::test
