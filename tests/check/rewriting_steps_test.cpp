// The steps that rewrite a cell, valid and damaged. Comments list a cell's constraints by index.
#include "check/examples.hpp"

namespace pivotcert::test {
namespace {

Text proved_by(const Text& variables, const Text& show, const Text& steps) {
    return inequality(variables, show, proved({"[" + steps + "]"}));
}

Text proof_by(int constraint) { return "[" + by_constraint(constraint) + "]"; }

// The first constraint, plus a multiple of the second.
Text by_sum(int first, int second, const Text& times = "1") {
    return R"({"combine": [{"constraint": )" + std::to_string(first) +
           R"(, "times": "1"}, {"constraint": )" + std::to_string(second) + R"(, "times": ")" +
           times + R"("}]})";
}

TEST(Slide, StopsAtASideConditionOrAnEnd) {
    // 0: x + y <= 1; 1: x*y > 1/4; at the stop, 2 and 3: x + y = 1.
    const Text on_line = R"([{"solve": 2, "for": 1}, {"split": 0, "at": "1/2", "below": )" +
                         proof_by(1) + R"(, "above": )" + proof_by(1) + "}]";
    const Text stop = R"({"constraint": 0, "proof": )" + on_line + "}";
    const Text end = R"(, "high": [)" + by_sum(0, 1) + "]";
    const Text valid =
        proved_by(R"("x": "[0, 1]", "y": "[0, 2/2]")", "x + y > 1 or x*y <= 1/4",
                  R"({"slide": 1, "keep": [1], "stops": [)" + stop + "]" + end + "}");
    EXPECT_TRUE(accepts(valid));
    EXPECT_EQ(last_claim(valid).leaves, 3U);
    EXPECT_TRUE(rejects(edit(valid, "<= 1/4", "<= 1/4 - 1e-30"), "stop 0: step 1"));
    EXPECT_TRUE(rejects(edit(valid, "high", "low"), "a kept constraint may fall"));
    EXPECT_TRUE(rejects(edit(valid, end, ""), "has no direction"));
    EXPECT_TRUE(rejects(edit(valid, "[1]", "[1, 1]"), "listed twice"));
    EXPECT_TRUE(rejects(edit(valid, "2/2]", "inf)"), "slides to an infinite end"));
    // A constraint that is neither kept nor a stop is lost.
    EXPECT_TRUE(rejects(edit(valid, stop, ""), "high: step 0: a Bernstein"));
    // A strict stop no longer excludes its own boundary.
    EXPECT_TRUE(rejects(edit(edit(valid, "> 1 or", ">= 1 or"), on_line,
                             R"([{"solve": 2, "for": 1}, )" + by_constraint(0) + "]"),
                        "equality is not excluded"));
}

TEST(Slide, GoesBothWaysOnlyWithOneConvexConstraint) {
    const auto both_ways = [](const Text& keep, int at_high) {
        return R"({"slide": 0, "keep": )" + keep + R"(, "stops": [], "low": )" + proof_by(0) +
               R"(, "high": )" + proof_by(at_high) + "}";
    };
    const Text valid = proved_by(R"("x": "[-1, 1]")", "x^2 <= 1", both_ways("[0]", 0));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "<= 1", ">= 1"), "a kept constraint may fall"));
    EXPECT_TRUE(rejects(edit(valid, "[-1, 1]", "[-1 - 1e-30, 1]"), "low: step 0"));
    EXPECT_TRUE(rejects(edit(valid, "[-1, 1]", "[-1, 1 + 1e-30]"), "high: step 0"));
    // Each end breaks one of the two constraints, and the middle neither.
    EXPECT_TRUE(rejects(proved_by(R"("x": "[-1, 2]", "y": "[0, 1]")", "x <= y or x >= y + 1",
                                  both_ways("[0, 1]", 1)),
                        "keeps one constraint"));
}

TEST(Slide, RetiresTheAtomsThatItMoves) {
    // Both claims are false, and would follow if the atom kept its meaning.
    const Text at_zero = R"([{"enclose": 1, "argument": "[0, 0]", "in": "[1, 1]", "bits": 32}, )" +
                         by_constraint(0) + "]";
    EXPECT_TRUE(
        rejects(proved_by(R"("x": "[0, 1]")", "exp(x) <= x + 1",
                          R"({"slide": 0, "keep": [0], "stops": [], "low": )" + at_zero + "}"),
                "not an atom"));
    EXPECT_TRUE(
        rejects(proved_by(R"("x": "[0, 0]")", "exp(x) >= x + 2",
                          R"({"slide": 1, "keep": [0], "stops": [], "low": )" + at_zero + "}"),
                "not an atom"));
}

Text change_of(int variable, const Text& rising, const Text& falling, const Text& rest) {
    return R"({"change": )" + std::to_string(variable) + R"(, "rising": )" + rising +
           R"(, "falling": )" + falling + ", " + rest + "}, ";
}

TEST(Change, MakesAnInfiniteRangeFinite) {
    // 0: x > x^2; 1: x >= 1; 2: the side's own. Then x = 1/t.
    const Text valid = proved_by(R"t("x": "[1, inf)")t", "x^2 >= x",
                                 change_of(0, R"([["1", [0]]])", R"([["1", [1]], ["-1", [0]]])",
                                           R"("in": "(0, 1]", "below": )" + proof_by(2) +
                                               R"(, "above": [)" + by_sum(1, 2) + "]") +
                                     by_constraint(0));
    EXPECT_TRUE(accepts(valid));
    EXPECT_EQ(last_claim(valid).leaves, 3U);
    EXPECT_TRUE(rejects(edit(valid, ">= x", "> x"), "step 1: equality"));
    EXPECT_TRUE(rejects(edit(valid, "(0, 1]", "(0, 1)"), "above: step 0: equality"));
    EXPECT_TRUE(rejects(edit(valid, "[1, inf)", "[1 - 1e-30, inf)"), "above: step 0"));
    EXPECT_TRUE(rejects(edit(valid, R"([["1", [0]]])", R"([["-1", [0]]])"), "below: step 0"));
    EXPECT_TRUE(rejects(edit(valid, "(0, 1]", "[0, 1]"), "denominator may be 0"));
    EXPECT_TRUE(rejects(edit(valid, "(0, 1]", "(0, 1/2]"), "not from 0 to 1"));
    EXPECT_TRUE(rejects(edit(valid, "(0, 1]", "(1/2, 1]"), "not from 0 to 1"));
    EXPECT_TRUE(rejects(edit(valid, R"([["1", [0]]])", R"([["1", [2]]])"), "not linear"));
    EXPECT_TRUE(rejects(edit(valid, R"(["1", [1]])", R"(["1", [2]])"), "not linear"));
}

TEST(Change, CancelsOnlyAPositiveVariable) {
    // 0: the negated claim; 1, 2: the ends of x; 3: the side's own. The change leaves x as it is.
    const Text valid =
        proved_by(R"t("x": "[0, 2/2)", "y": "[-1, 1]")t", "x^3 <= x^2",
                  change_of(0, R"([["1", [1, 0]]])", R"([["1", [0, 0]], ["-1", [1, 0]]])",
                            R"t("in": "[0, 1)", "cancel": 0, "below": )t" + proof_by(3) +
                                R"(, "above": )" + proof_by(3)) +
                      by_constraint(0));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "<=", "<"), "the cancelled variable may be 0"));
    EXPECT_TRUE(accepts(edit(edit(edit(valid, "<=", "<"), "[0, 1)", "(0, 1)"), "[0, 2", "(0, 2")));
    EXPECT_TRUE(rejects(
        edit(edit(valid, "x^3 <= x^2", "y*(x + 1) >= 0"), R"("cancel": 0)", R"("cancel": 1)"),
        "does not start at 0"));
}

TEST(Change, RetiresAnAtom) {
    // 0: the negated claim; 1, 2: v > 0; 3: the side's own. Then v = t/(1 - t).
    const Text change = change_of(
        1, R"([["1", [0, 1]]])", R"([["1", [0, 0]]])",
        R"t("in": "(0, 1)", "below": [)t" + by_sum(1, 3) + R"(], "above": )" + proof_by(3));
    const Text valid = proved_by(R"("x": "[0, 1]")", "x + exp(x) > 0", change + by_constraint(0));
    const Text tangent =
        R"({"tangent": 1, "slope": "1", "offset": "1", "mirror": false, "bits": 32}, )";
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, change, change + tangent), "not an atom"));
}

Text taylor_of(const Text& atoms, const Text& function, const Text& rest) {
    return R"({"taylor": )" + atoms + R"(, "of": ")" + function +
           R"(", "centre": "0", "scale": "1", "bits": 32, )" + rest + "}, ";
}

const Text first_atom = R"([[1, "1"]])";

TEST(Taylor, BoundsExpFromBelow) {
    // 0: 6 times the negated claim; 1: v > 0; 2: the bound.
    const Text valid = proved_by(R"("x": "[-5, 5]")", "exp(x) >= 1 + x + x^2/2 + x^3/6",
                                 taylor_of(first_atom, "exp", R"("order": 4)") + by_sum(0, 2, "6"));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, ">=", ">"), "equality is not excluded"));
    EXPECT_TRUE(rejects(edit(valid, ">= 1", ">= 1 + 1e-30"), "a Bernstein coefficient"));
    EXPECT_TRUE(rejects(edit(valid, R"("order": 4)", R"("order": 3)"), "not even"));
    EXPECT_TRUE(rejects(edit(valid, R"("order": 4)", R"("order": 0)"), "not even"));
    EXPECT_TRUE(exceeds(edit(valid, R"("order": 4)", R"("order": 42)"), "degree of a Taylor"));
    EXPECT_TRUE(rejects(edit(valid, R"("centre": "0")", R"("centre": "-1/1000")"), "wrong side"));
    EXPECT_TRUE(rejects(edit(valid, R"("scale": "1")", R"("scale": "1001/1000")"), "wrong side"));
    EXPECT_TRUE(rejects(edit(valid, R"("scale": "1")", R"("scale": "0")"), "is not positive"));
    EXPECT_TRUE(rejects(edit(valid, R"("exp")", R"("sin")"), "no series of"));
    EXPECT_TRUE(rejects(edit(valid, "exp(x)", "sqrt(x^2)"), "of another kind"));
    EXPECT_TRUE(rejects(edit(valid, first_atom, R"([[0, "1"]])"), "not an atom"));
    EXPECT_TRUE(rejects(edit(valid, first_atom, R"([[1, "1/2"]])"), "not an integer"));
    EXPECT_TRUE(exceeds(edit(valid, first_atom, R"([[1, "-17"]])"), "exponent in a Taylor"));
    EXPECT_TRUE(
        exceeds(edit(valid, first_atom, "[" + repeated(R"([1, "0"], )", 48) + R"([1, "1"]])"),
                "variables in a Taylor"));
}

TEST(Taylor, BoundsExpFromAboveWithARemainder) {
    const Text valid =
        proved_by(R"("x": "[-1, 1/2]")", "exp(x) <= 1 + x + x^2",
                  taylor_of(first_atom, "exp", R"("order": 2, "remainder": "2")") + by_sum(0, 2));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, "1/2]", "1/2 + 1e-30]"), "remainder may be too small"));
    EXPECT_TRUE(rejects(edit(valid, R"("centre": "0")", R"("centre": "1/1000")"), "wrong side"));
    // False at -1, where 1/2 meets the other condition on the remainder.
    EXPECT_TRUE(
        rejects(edit(edit(edit(valid, "1/2]", "-1]"), "x^2", "x^2/4"), R"("2")", R"("1/2")"),
                "the remainder is below 1"));
}

TEST(Taylor, BoundsLogFromBothSides) {
    // 0: a multiple of the negated claim; 1: the bound.
    const Text above =
        proved_by(R"t("x": "(0, 9]")t", "log(x) <= (x - 1) - (x - 1)^2/2 + (x - 1)^3/3",
                  taylor_of(first_atom, "log", R"("order": 4)") + by_sum(0, 1, "3"));
    EXPECT_TRUE(accepts(above));
    EXPECT_TRUE(rejects(edit(above, "<=", "<"), "equality is not excluded"));
    const Text below = proved_by(
        R"("x": "[1, 2]")", "log(x) >= (x - 1) - (x - 1)^2/2",
        taylor_of(first_atom, "log", R"("order": 2, "remainder": "1")") + by_sum(0, 1, "2"));
    EXPECT_TRUE(accepts(below));
    EXPECT_TRUE(rejects(edit(below, "[1, 2]", "[1 - 1e-30, 2]"), "remainder may be too small"));
}

TEST(Taylor, ExpandsAProductOfAtoms) {
    // 0: the negated claim; 1, 2: the atoms are positive; 3: the bound.
    const Text valid =
        proved_by(R"("x": "[0, 1]", "y": "[0, 1]")", "exp(x) >= exp(y)*(1 + x - y)",
                  taylor_of(R"([[2, "1"], [3, "-1"]])", "exp", R"("order": 2)") + by_sum(0, 3));
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, R"("-1")", R"("1")"), "has an infinite end"));
}

}  // namespace
}  // namespace pivotcert::test
