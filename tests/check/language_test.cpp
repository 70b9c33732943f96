// Expressions, definitions, the cells that they give, and witnesses.
#include "check/examples.hpp"

namespace pivotcert::test {
namespace {

const Text unit_range = R"("x": "[0, 1]")";

// A statement without variables that needs no cell.
Text plain(const Text& show, const Text& definitions = "") {
    return inequality("", show, proved({""}), definitions);
}

Text function(const Text& signature, const Text& body) {
    return R"("functions": {")" + signature + "\": " + body + "}";
}

TEST(Language, FollowsTheGrammar) {
    for (const char* show : {"1 + 2*3 = 7",
                             "8 - 2 - 1 = 5",
                             "8/2/2 = 2",
                             "-2^2 = -4",
                             "2^3^2 = 512",
                             "2^-1 = .5",
                             "+1. = 1",
                             "010 = 10",
                             "1.5e-1 = 3/20",
                             "1E+2 = 100",
                             "0^0 = 1",
                             "8^(2/3) = 4",
                             "4^(-1/2) = 1/2",
                             "1/-2 < 0",
                             "1 < 2 <= 2 < 3",
                             "not 1 < 3 < 2",
                             "1 = 1 or 1 = 2 and 1 = 3",
                             "not not (1 = 1)",
                             "1 = 1 or 1/0 = 1",
                             "not (1 = 2 and 1/0 = 1)",
                             "if(1 > 2, 1/0, 3) = 3",
                             "min(3, 1, 2) = 1",
                             "max(1, 3, 2) = 3",
                             "abs(-2) = abs(2)",
                             "exp(0) = 1",
                             "log(1) = 0",
                             "sqrt(8) = 2*sqrt(2)",
                             "2^(sqrt(2)^2) = 4",
                             "1\\n<\\t2",
                             "edge_cost(1, 1/2, 1/3, 1/6) = 1/2",
                             "edge_lp(0, 1/4, 1/2, 1/3, 1/6) = 1/2"}) {
        EXPECT_TRUE(accepts(plain(show))) << show;
        EXPECT_TRUE(rejects(plain(Text("not (") + show + ")"), "cell 0 has no proof")) << show;
    }
}

TEST(Language, RejectsWhatIsNotInIt) {
    const std::vector<std::pair<Text, Text>> examples{
        {"1 <", "unexpected end"},
        {"(1 < 2", "unexpected end"},
        {"1 < 2)", "unexpected ')'"},
        {"1 < 2x", "unexpected 'x'"},
        {"1 < 2 ≤ 3", "unexpected '≤'"},
        {"y < 1", "'y' is not defined"},
        {"1", "where a condition is needed"},
        {"1 and 1 < 2", "where a condition is needed"},
        {"if(1, 2, 3) > 0", "where a condition is needed"},
        {"(1 < 2) + 1 > 0", "where a number is needed"},
        {"abs(1 < 2) > 0", "where a number is needed"},
        {"min(1) > 0", "for the built-in 'min'"},
        {"sqrt(1, 2) > 0", "for the built-in 'sqrt'"},
        {"edge_cost(1) > 0", "arguments for 'edge_cost'"},
        {"edge_cost'(1, 1, 1, 1) > 0", "too many primes"},
        {"2^(1 < 2) > 0", "where a number is needed"},
        {"join_chance(1, x) > 0", "is not defined"}};
    for (const auto& [show, reason] : examples) {
        EXPECT_TRUE(rejects(inequality(unit_range, show, proved({""})), reason)) << show;
    }
    EXPECT_TRUE(
        rejects(inequality(R"("x": "(1, 1]")", "x > 1", proved({""})), "interval is empty"));
    EXPECT_TRUE(rejects(inequality(R"("and": "[0, 1]")", "1 > 0", proved({""})), "is not a name"));
}

TEST(Definitions, ComeInAnyOrder) {
    EXPECT_TRUE(accepts(plain(
        "a = 7 and g(1, 2) = 0",
        R"t("title": "t", "constants": {"a": "f(b)", "b": "3", "x": "100"}, "functions": {"f": "2*x + 1", "g(a, q)": "2*a - q"})t")));
}

TEST(Definitions, HaveOneMeaning) {
    const std::vector<std::pair<Text, Text>> examples{
        {R"("constants": {"a": "b", "b": "a"})", "is circular"},
        {function("f", R"t("f(x)")t"), "is circular"},
        {R"("constants": {"f": "1"}, "functions": {"f": "x"})", "has two meanings"},
        {R"("constants": {"edge_cost": "1"})", "has two meanings"},
        {function("sqrt", R"("x")"), "is built in"},
        {R"("constants": {"_ratio": "1"})", "is not a name"},
        {function("_joint", R"("x")"), "is not a name"},
        {function("f(a, a)", R"("a")"), "is repeated"},
        {function("f(a", R"("a")"), "neither a name nor"},
        {function("f(a)", R"("x")"), "'x' is not defined"},
        {function("f", "[]"), "no pieces"},
        {function("f(a, b)", R"([{"on": "[0, 1]", "value": "a"}])"), "one parameter"}};
    for (const auto& [definitions, reason] : examples) {
        EXPECT_TRUE(rejects(plain("1 > 0", definitions), reason)) << definitions;
    }
}

const Text step_function =
    function("f", R"t([{"on": "[0, 1/2)", "value": "1"}, {"on": "[1/2, 1]", "value": "2"}])t");

TEST(Pieces, MeetWithoutGapOrOverlap) {
    const Text valid = plain("f(0) = 1 and f(1/2) = 2 and f(1) = 2", step_function);
    EXPECT_TRUE(accepts(valid));
    for (const char* second : {"(1/2, 1]", "[1/3, 1]", "[2/3, 1]"}) {
        EXPECT_TRUE(rejects(edit(valid, "[1/2, 1]", second), "does not start where")) << second;
    }
    EXPECT_TRUE(rejects(edit(valid, "[0, 1/2)", "[0, 1/2]"), "does not start where"));
}

TEST(Cells, AreExactlyTheFailingPaths) {
    const Text leaf = "[" + by_constraint(0) + "]";
    EXPECT_TRUE(accepts(inequality(R"("x": "(0, 1]")", "x > 0", proved({""}))));
    EXPECT_TRUE(rejects(inequality(unit_range, "x > 0", proved({""})), "cell 0 has no proof"));
    EXPECT_TRUE(
        rejects(inequality(unit_range, "x >= 0", proved({leaf})), "more proofs than cells"));
    EXPECT_TRUE(rejects(inequality(unit_range, "x >= 0", proved({})), "needs the length 1"));
    EXPECT_TRUE(accepts(
        inequality(unit_range, "f(x)*x^2 <= 2", proved({leaf + ", " + leaf}), step_function)));
    EXPECT_TRUE(rejects(inequality(unit_range, "f(x)*x^2 <= 2", proved({leaf}), step_function),
                        "cell 1 has no"));
    // The pieces come in order, and the claim fails only on the second.
    EXPECT_TRUE(rejects(
        inequality(unit_range, "f(x)*x^2 <= 1", proved({leaf + ", " + leaf}), step_function),
        "cell 1: step 0"));
    // An equation fails below and above.
    EXPECT_TRUE(rejects(inequality(unit_range, "x^2 = 0", proved({leaf})), "cell 1 has no proof"));
}

TEST(Cells, ComeFromEveryUndefinedOperation) {
    for (const char* value : {"1/x", "x^-1", "sqrt(x - 1)", "(x - 1)^(1/3)", "log(x)", "f(x - 1)",
                              "f(x + 2)", "(1/x)^0", "f(1/(x + 1/2))"}) {
        const Text show = Text("0*") + value + " = 0";
        EXPECT_TRUE(
            rejects(inequality(unit_range, show, proved({""}), step_function), "has no proof"))
            << value;
        EXPECT_THAT(
            last_claim(inequality(unit_range, show, refuted(R"("0")"), step_function)).statement,
            testing::EndsWith("is undefined at x = 0"));
    }
}

TEST(Cells, KeepTheSignOfADivisor) {
    EXPECT_TRUE(accepts(inequality(R"("x": "[-2, -1]")", "-1 <= 1/x <= -1/2", proved({""}))));
    EXPECT_TRUE(rejects(inequality(R"("x": "[-2, -1]")", "1/x > 0", proved({""})), "no proof"));
    EXPECT_TRUE(accepts(inequality(
        R"("x": "[1, 2]")", "1/x - 1/(x + 1) = 1/x/(x + 1) and (1/x)/(2/x) = 1/2", proved({""}))));
    EXPECT_TRUE(
        accepts(inequality(R"t("x": "[1, 2)")t", "f(1/x) = 2", proved({""}), step_function)));
}

TEST(Cells, ShareEqualAtoms) {
    const Text positive = R"("x": "[1, 2]")";
    EXPECT_TRUE(accepts(inequality(
        positive,
        "sqrt(4*x) = 2*sqrt(x) and sqrt(x)^2 = x and x*sqrt(1/x) = sqrt(x) and exp(1/x) = exp(1/x)",
        proved({""}))));
    for (const char* show :
         {"sqrt(2*x) = sqrt(x)", "x^(1/3) = sqrt(x)", "exp(x) = log(x)", "exp(1/x) = exp(1)"}) {
        EXPECT_TRUE(rejects(inequality(positive, show, proved({""})), "has no proof")) << show;
    }
}

TEST(Derivatives, FollowTheTable) {
    const std::vector<std::pair<Text, Text>> examples{{"3 - x*y", "-y"},
                                                      {"x^3", "3*x^2"},
                                                      {"y/x", "-y/x/x"},
                                                      {"x^0", "0"},

                                                      {"exp(2*x)", "2*exp(2*x)"},
                                                      {"log(3*x)", "1/x"},
                                                      {"abs(1 - x)", "1"},
                                                      {"min(x, 3*x)", "1"},
                                                      {"max(x, 3*x)", "3"},
                                                      {"if(x > 5, x, -x)", "-1"},
                                                      {"edge_cost(0, x, y, x*x)", "2*x"},
                                                      {"edge_cost(1, x, 2*x, y)", "3"}};
    for (const auto& [body, derivative] : examples) {
        const auto claims = [&, f = function("f(x, y)", '"' + body + '"')](const Text& value) {
            return inequality(R"("x": "[2, 3]", "y": "[2, 3]")", "f'(x, y) = " + value,
                              proved({""}), f);
        };
        EXPECT_TRUE(accepts(claims(derivative))) << body;
        EXPECT_TRUE(rejects(claims(derivative + " + 1"), "has no proof")) << body;
    }
    EXPECT_TRUE(accepts(plain("f'(4) = 1/4", function("f", R"t("sqrt(x)")t"))));
    EXPECT_TRUE(accepts(plain("f''''(1) = 120", function("f", R"("x^5")"))));
    EXPECT_TRUE(rejects(plain("f'''''(1) = 120", function("f", R"("x^5")")), "too many primes"));
    // The formula is undefined at -1, though that of its derivative is not.
    EXPECT_TRUE(rejects(plain("f'(-1) = -1", function("f", R"t("log(x)")t")), "has no proof"));
}

TEST(Witness, MakesTheObligationFail) {
    const Text valid = inequality(unit_range, "(x - 1/3)^2 > 0", refuted(R"("1/3")"));
    EXPECT_TRUE(accepts(valid));
    EXPECT_EQ(last_claim(valid).statement,
              "(x - 1/3)^2 > 0 for all x in [0, 1] -- its obligation for the inequality is false "
              "at x = 1/3");
    EXPECT_TRUE(rejects(edit(valid, "> 0", ">= 0"), "holds at the witness"));
    EXPECT_TRUE(rejects(edit(valid, R"("show")", R"("given": ["x > 1/2"], "show")"), "holds at"));
    EXPECT_TRUE(rejects(edit(valid, "[0, 1]", "(1/3, 1]"), "x outside its interval"));
    EXPECT_TRUE(rejects(edit(valid, R"(["1/3"])", "[]"), "needs the length 1"));
    EXPECT_TRUE(rejects(edit(valid, R"("obligation": 0)", R"("obligation": 1)"), "out of range"));
    EXPECT_TRUE(rejects(edit(valid, R"("1/3")", R"("1/0")"), "denominator 0"));
    for (const char* number :
         {R"("")", R"("0.5")", R"("1/-3")", R"("1 /3")", R"("+1")", R"("0x1")"}) {
        EXPECT_TRUE(rejects(edit(valid, R"("1/3")", number), "not a rational")) << number;
    }
}

TEST(Witness, DecidesSignsOrIsRejected) {
    EXPECT_TRUE(accepts(
        inequality(unit_range, "sqrt(sqrt(x) + 1)^4 > (sqrt(x) + 1)^2", refuted(R"("1/2")"))));
    EXPECT_TRUE(accepts(inequality(unit_range, "log(1/exp(x)) > -0.49", refuted(R"("1/2")"))));
    const Text close = inequality("", "exp(1e-30) <= 1", refuted(""));
    EXPECT_TRUE(rejects(close, "too few bits"));
    EXPECT_TRUE(accepts(edit(close, "64", "128")));
    EXPECT_TRUE(rejects(inequality("", "exp(1e-30) > 1", refuted("")), "too few bits"));
}

TEST(Witness, OfTightnessHasEqualSides) {
    const Text valid = edit(inequality(unit_range, "2*x <= 2", proved({""})), R"("cells": [])",
                            R"("cells": [], "tight": [{"point": ["1"], "bits": 16}])");
    EXPECT_TRUE(accepts(valid));
    EXPECT_TRUE(rejects(edit(valid, R"(["1"])", R"(["0"])"), "not tight"));
    EXPECT_TRUE(rejects(edit(valid, R"("show")", R"("given": ["x < 1"], "show")"), "not tight"));
    EXPECT_TRUE(rejects(edit(valid, "2*x", "0 <= 2*x"), "only a single comparison"));
}

}  // namespace
}  // namespace pivotcert::test
