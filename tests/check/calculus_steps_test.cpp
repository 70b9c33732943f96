// The steps `equate`, `compare` and `derive`, valid and damaged. Comments list a cell's variables,
// and its constraints by index.
#include "check/examples.hpp"

namespace pivotcert::test {
namespace {

Text only_cell(const Text& variables, const Text& show, const Text& steps) {
    return inequality(variables, show, proved({"[" + steps + "]"}));
}

Text alone(int constraint) { return "[" + by_constraint(constraint) + "]"; }

Text summed(int first, int second) {
    return R"([{"combine": [{"constraint": )" + std::to_string(first) +
           R"(, "times": "1"}, {"constraint": )" + std::to_string(second) + R"(, "times": "1"}]}])";
}

TEST(Equate, CancelsAnExpAgainstALog) {
    // b, L = log b, E = exp L. 0: E > b.
    const Text valid =
        only_cell(R"("b": "[1, 2]")", "exp(log(b)) <= b",
                  R"({"equate": 2, "times": 1, "with": [[1, "1"]]}, )" + by_constraint(0));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "<= b", "<= b - 1e-30"), "a Bernstein coefficient"));
    EXPECT_TRUE(rejects(edit(valid, "log(b))", "log(b) + 1e-30)"), "arguments are not equal"));
    EXPECT_TRUE(rejects(edit(valid, R"([1, "1"])", R"([1, "2"])"), "arguments are not equal"));
    // This would make E equal to its own square.
    EXPECT_TRUE(rejects(edit(valid, R"(1, "with": [[1, "1"]])", R"(2, "with": [[1, "2"]])"),
                        "with that power"));
    EXPECT_TRUE(rejects(edit(valid, R"("equate": 2)", R"("equate": 0)"), "not an atom"));
}

TEST(Equate, SplitsALog) {
    // log 9, log 3. 0: log 9 > 2 log 3.
    const Text valid =
        only_cell("", "log(9) <= 2*log(3)",
                  R"({"equate": 1, "times": 2, "with": [[0, "1"]]}, )" + by_constraint(0));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "log(9)", "log(9 + 1e-30)"), "arguments are not equal"));
    EXPECT_TRUE(
        rejects(edit(valid, R"(2, "with": [[0, "1"]])", R"(0, "with": [])"), "with that power"));
}

TEST(Compare, TakesLogarithms) {
    // x, exp(x^2), exp(x). 0: exp(x^2) > exp(x); 3: x^2 > x.
    const Text valid =
        only_cell(R"("x": "[0, 1]")", "exp(x^2) <= exp(x)",
                  R"({"compare": 0, "with": [[1, "1"], [2, "-1"]]}, )" + by_constraint(3));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "<= exp", "< exp"), "equality is not excluded"));
    EXPECT_TRUE(rejects(edit(valid, "<= exp", ">= exp"), "does not compare"));
    EXPECT_TRUE(rejects(edit(valid, "<= exp", "<= 0.999*exp"), "does not compare"));
}

TEST(Compare, TakesExponentials) {
    // x, log(x^2), log(x). 0: log(x^2) < log(x), after the row for x^2.
    const Text valid = inequality(R"("x": "[1, 2]")", "log(x^2) >= log(x)",
                                  proved({R"([{"compare": 1, "with": [[1, "-1"], [2, "1"]]}, )" +
                                          by_constraint(2) + "], " + alone(0)}));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, ">= log(x)", ">= log(x) + 1e-30"), "does not compare"));
}

// x. 0: x^3 > 1; 1 and 2: the ends of x; then the segment's side, and what a branch adds.
const Text cube_rises = only_cell(
    R"("x": "[0, 1]")", "x^3 <= 1",
    R"({"derive": 0, "constraint": 0, "atoms": [], "high": [["1", [0]], ["-1", [1]]], )"
    R"("over": [["1", [0]]], "slope": [["3", [2]]], "under": [["1", [0]]], "branches": [)" +
        summed(2, 3) + ", " + alone(4) + ", " + alone(4) + "]}");

TEST(Derive, MovesAClaimFromAnAnchor) {
    EXPECT_TRUE(accepts(cube_rises));
    EXPECT_EQ(last_claim(cube_rises).leaves, 3U);
    EXPECT_TRUE(rejects(edit(cube_rises, "<= 1", "<= 1 - 1e-30"), "branch 1"));
    EXPECT_TRUE(rejects(edit(cube_rises, "[0, 1]", "[0, 1 + 1e-30]"), "branch 0"));
    // A strict claim fails on the anchor itself.
    EXPECT_TRUE(rejects(edit(cube_rises, "<= 1", "< 1"), "branch 0"));
    EXPECT_TRUE(rejects(edit(cube_rises, R"(["3", [2]])", R"(["2", [2]])"), "not the derivative"));
    EXPECT_TRUE(rejects(edit(cube_rises, ", " + alone(4) + "]", "]"), "needs the length 3"));
}

TEST(Derive, NeedsAProperAnchor) {
    const Text anchor = R"("high": [["1", [0]], ["-1", [1]]], )";
    EXPECT_TRUE(rejects(edit(cube_rises, anchor, ""), "has no anchor"));
    EXPECT_TRUE(rejects(edit(cube_rises, R"(["-1", [1]])", R"(["-1", [2]])"), "not linear"));
    EXPECT_TRUE(
        rejects(edit(cube_rises, anchor, R"("high": [["-1", [1]]], )"), "leave no segment"));
    // A side that falls cannot mark a lower anchor: that is one more branch, and it is not empty.
    EXPECT_TRUE(
        rejects(edit(edit(cube_rises, "high", "low"), "[0, 1]", "[0, 2]"), "needs the length 4"));
}

TEST(Derive, NeedsPositiveDenominators) {
    const Text negated = edit(edit(cube_rises, R"(["3", [2]])", R"(["-3", [2]])"),
                              R"("under": [["1")", R"("under": [["-1")");
    EXPECT_TRUE(rejects(negated, "needs the length 4"));
    EXPECT_TRUE(rejects(edit(edit(cube_rises, R"(["3", [2]])", R"(["-3", [2]])"),
                             R"("over": [["1")", R"("over": [["-1")"),
                        "needs the length 4"));
}

// x, E = exp x. 0: (E - 1)/2 > x; 1: E > 0; 2 and 3: the ends of x; 4 and 5: the sides; 6: E > 0.
const Text below_its_chord =
    only_cell(R"("x": "[0, 1]")", "exp(x) <= 1 + 2*x",
              R"({"derive": 0, "constraint": 0, "atoms": [1], "low": [["1", [1, 0]]], )"
              R"("high": [["1", [0, 0]], ["-1", [1, 0]]], "over": [["1", [0, 0]]], )"
              R"("slope": [["1", [0, 1]]], "under": [["2", [0, 0]]], "branches": [)" +
                  summed(2, 4) + ", " + summed(3, 4) +
                  R"(, [{"equate": 1, "times": 1, "with": []}, )" + by_constraint(7) +
                  R"(], [{"enclose": 1, "argument": "[1, 1]", "in": "[2, 11/4]", "bits": 64}, )" +
                  by_constraint(7) + "], " + summed(6, 7) + "]}");

TEST(Derive, UsesConvexityBetweenTwoAnchors) {
    EXPECT_TRUE(accepts(below_its_chord));
    EXPECT_TRUE(rejects(edit(below_its_chord, "1 + 2*x", "1 - 1e-30 + 2*x"), "branch 2"));
    EXPECT_TRUE(
        rejects(edit(below_its_chord, R"("atoms": [1])", R"("atoms": [])"), "not the derivative"));
    EXPECT_TRUE(
        rejects(edit(below_its_chord, R"("atoms": [1])", R"("atoms": [1, 1])"), "listed twice"));
    EXPECT_TRUE(
        rejects(edit(below_its_chord, R"("atoms": [1])", R"("atoms": [0])"), "not an atom"));
    EXPECT_TRUE(rejects(edit(below_its_chord, R"("low": [)", R"("low": [["1", [0, 1]], )"),
                        "has a moving atom"));
}

TEST(Derive, ForgetsWhatHoldsOnlyAtTheSolution) {
    // An atom that is not listed stays fixed, so the anchor must not give it the value exp(0).
    const Text unlisted = edit(edit(below_its_chord, R"("atoms": [1])", R"("atoms": [])"),
                               R"("slope": [["1", [0, 1]]])", R"("slope": [])");
    EXPECT_TRUE(rejects(unlisted, "branch 2: step 0: the variable is not an atom"));
    // x >= y is lost on the way down to 0, where the claim is false.
    const Text conditional = only_cell(
        R"("x": "[0, 2]", "y": "[1, 2]")", "x < y or x^2 >= 1",
        R"({"derive": 0, "constraint": 1, "atoms": [], "low": [["1", [1, 0]]], "over": [["1", [0, 0]]], )"
        R"("slope": [["-2", [1, 0]]], "under": [["1", [0, 0]]], "branches": [)" +
            summed(2, 4) + ", " + alone(0) + ", " + alone(5) + "]}");
    EXPECT_TRUE(rejects(conditional, "branch 1"));
}

TEST(Derive, DemandsSmoothnessOnTheWholeSegment) {
    // x, log(x^2), which is below 0 at x = 1/2 and falls wherever x < 0. But x = 0 lies between.
    const Text across_a_pole = inequality(
        R"("x": "[-2, -1]")", "log(x^2) <= 0",
        proved(
            {R"([{"derive": 0, "constraint": 1, "atoms": [1], "high": [["1/2", [0, 0]], ["-1", [1, 0]]], )"
             R"("over": [["1", [0, 0]]], "slope": [["2", [1, 0]]], "under": [["1", [2, 0]]], "branches": [)" +
             alone(4) + ", " + alone(5) + ", " + alone(5) + ", " + alone(5) + ", " + alone(5) +
             "]}], " + alone(0)}));
    EXPECT_TRUE(rejects(across_a_pole, "branch 1"));
    // x, exp(x), exp(exp(x)).
    const Text nested = only_cell(
        R"("x": "[0, 1]")", "exp(exp(x)) >= 2",
        R"({"derive": 0, "constraint": 2, "atoms": [2, 1], "low": [["1", [1, 0, 0]]], )"
        R"("over": [["1", [0, 0, 0]]], "slope": [], "under": [["1", [0, 0, 0]]], "branches": []})");
    EXPECT_TRUE(rejects(nested, "listed before one that it has"));
}

TEST(Witness, SeesThatExpAndLogCancel) {
    for (const char* const show :
         {"exp(log(x)) < x", "2*log(3) < log(9)", "2^x < 8", "log(x*exp(x)) < x + log(x)"}) {
        const Text valid = inequality(R"("x": "[1, 4]")", show, refuted(R"("3")"));
        EXPECT_TRUE(accepts(valid)) << show;
        EXPECT_TRUE(rejects(edit(valid, " < ", " <= "), "holds at the witness")) << show;
    }
}

}  // namespace
}  // namespace pivotcert::test
