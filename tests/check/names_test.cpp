// What the model refuses about names, ranges and parameters, each for its own reason.
#include "check/examples.hpp"

namespace pivotcert::test {
namespace {

const Text evident = R"("kind": "inequality", "show": "1 > 0")";
const Text one_parameter = R"("parameters": {"t": "[0, 1]"})";
const Text both_signs = R"("functions": {"plus": "1 - x", "minus": "1 - x"})";

Text in_format_three(const Text& definitions, const Text& claim = evident,
                     const Text& result = R"("verdict": "undecided")") {
    return edit(certificate({{"c", claim, result}}, definitions), R"("version": 1)",
                R"("version": 3)");
}

Text over(const Text& variables, const Text& show = "1 > 0") {
    return R"("kind": "inequality", "for": {)" + variables + R"(}, "show": ")" + show + '"';
}

TEST(Scope, GivesEachNameOneMeaning) {
    const Text pieces =
        R"("constants": {"x": "1"}, "functions": {"f": [{"on": "[0, x]", "value": "0"}]})";
    EXPECT_TRUE(rejects(in_format_three(pieces), "would be the constant"));
    EXPECT_TRUE(accepts(certificate({{"c", evident}}, pieces)));
    EXPECT_TRUE(
        rejects(certificate({{"c", evident}}, edit(pieces, R"("1")", R"("x")")), "is circular"));
    const Text long_sum = repeated("0 + ", 50'000) + "1";
    EXPECT_TRUE(exceeds(certificate({{"c", evident}}, edit(pieces, R"("1")", '"' + long_sum + '"')),
                        "the length of a constant"));
    EXPECT_TRUE(rejects(in_format_three(R"("constants": {"inf": "2"})"), "'inf' is built in"));
    EXPECT_TRUE(
        rejects(in_format_three(R"("constants": {"pair_lp": "2"})"), "'pair_lp' is built in"));
    EXPECT_TRUE(rejects(
        in_format_three("", R"("kind": "partitions", "nodes": "2", "events": {"xij": "0 1"})"),
        "stands for the lengths"));
    EXPECT_TRUE(rejects(
        in_format_three(R"("edges": {"plus": {"cut": "2", "join": "0"}, "minus": {"join": "0"}})",
                        over("", "pair_lp(1, 1) = 2")),
        "needs the functions 'plus' and 'minus'"));
}

TEST(Scope, ShowsAnOldConditionThatChangesWithThePattern) {
    const Text claim =
        R"("kind": "triangle", "ratio": "3", "signs": ["+++", "+"], "given": ["b < 1"])";
    const Text definitions = R"("constants": {"b": "2"}, )" + both_signs;
    EXPECT_THAT(last_claim(certificate({{"c", claim}}, definitions)).statement,
                testing::HasSubstr("; on +++, given b < 1; on +, given 2 < 1"));
    EXPECT_TRUE(rejects(in_format_three(definitions, claim), "would be the constant"));
}

TEST(Scope, ShowsTheOrderOfTheEdgesThatAConditionNames) {
    const Text claim = R"("kind": "triangle", "ratio": "3", "given": ["a <= 1/2"])";
    EXPECT_THAT(last_claim(in_format_three(both_signs, claim)).statement,
                testing::HasSubstr("on ---, --+, -++, +++, -, +, for all metric lengths, given a"));
}

TEST(Scope, LetsAPairsChargeNameAConstantThatNoLengthHides) {
    const Text charge =
        R"("constants": {"c": "2"}, "charges": {"T": {"triangle": "a*b", "pair": "c*a"}})";
    EXPECT_TRUE(accepts(in_format_three(charge)));
    EXPECT_TRUE(rejects(in_format_three(edit(charge, "a*b", "a*c")), "would be the constant"));
}

TEST(Scope, TellsAFunctionCalledJointFromTheSchemesLaw) {
    const Text text = in_format_three(R"t("functions": {"joint(a, b, c, z, p, q)": "p"})t");
    EXPECT_THAT(check::check_certificate(text, 1).definitions,
                testing::ElementsAre("own definition, joint(a, b, c, z, p, q) = p"));
}

TEST(Scope, LetsARangeNameOtherVariablesOnlyInFormatThree) {
    const Text nested = over(R"("n": "[0, 10]", "m": "[0, n]")", "m <= 1");
    const Text witness = refuted(R"("5", "5")");
    EXPECT_EQ(last_claim(in_format_three(R"("constants": {"n": "1"})", nested, witness)).verdict,
              check::Verdict::refuted);
    EXPECT_TRUE(
        rejects(in_format_three("", nested, refuted(R"("5", "6")")), "holds at the witness"));
    EXPECT_TRUE(rejects(certificate({{"c", nested, witness}}, R"("constants": {"n": "1"})"),
                        "outside its interval"));
    EXPECT_TRUE(rejects(in_format_three("", over(R"("n": "[0, n]")")), "are circular"));
    EXPECT_TRUE(
        rejects(in_format_three("", over(R"("n": "[0, 1]", "m": "n")")), "is not an interval"));
    EXPECT_TRUE(rejects(in_format_three("", over(R"t("n": "[0, 1]", "m": "[sqrt(2), n]")t")),
                        "is not rational"));
}

TEST(Scope, GivesParametersNamesOfTheirOwn) {
    const auto named = [](const Text& name) {
        return edit(one_parameter, R"("t")", '"' + name + '"');
    };
    EXPECT_TRUE(accepts(in_format_three(one_parameter)));
    EXPECT_TRUE(rejects(certificate({{"c", evident}}, one_parameter), "need format 3"));
    EXPECT_TRUE(
        rejects(in_format_three(one_parameter + R"(, "constants": {"t": "1"})"), "two meanings"));
    EXPECT_TRUE(rejects(in_format_three(named("t_")), "underscore"));
    EXPECT_TRUE(rejects(in_format_three(named("edge_lp")), "is built in"));
    EXPECT_TRUE(
        rejects(in_format_three(named("z") + ", " + both_signs), "a variable of the scheme"));
    EXPECT_TRUE(
        rejects(in_format_three(one_parameter +
                                R"t(, "constants": {"k": "t"}, "functions": {"f(t)": "k + t_"})t"),
                "'t_' is not defined"));
    EXPECT_TRUE(rejects(in_format_three(R"("parameters": {"t": "[0, 1]", "u": "[0, t]"})",
                                        over(R"("t": "[0, 1]")", "u <= t")),
                        "also a variable"));
    EXPECT_TRUE(
        exceeds(in_format_three(R"("parameters": {"e": "", "f": "", "g": "", "h": "", "i": ""})"),
                "parameters"));
}

TEST(Scope, RefutesNothingWhereAParameterMayHaveNoValue) {
    const Text family = R"("parameters": {"t": "[0, 1]", "u": "[t, 1/2]"}, )"
                        R"("functions": {"plus": "1 - x", "minus": "(1 - x)*u"})";
    const Text claim = R"("kind": "triangle", "ratio": "2 - 2*t", "signs": ["+", "-"])";
    const Text witness = refuted(R"("1", "1")");
    EXPECT_EQ(last_claim(in_format_three(family, claim, witness)).verdict,
              check::Verdict::undecided);
    EXPECT_EQ(last_claim(in_format_three(edit(family, "[t, ", "[0, "), claim, witness)).verdict,
              check::Verdict::refuted);
}

TEST(Scope, KeepsParametersOutOfWhatMustBeFixed) {
    const auto with_pieces = [](const Text& pieces) {
        return in_format_three(one_parameter + R"(, "functions": {"f": [)" + pieces + "]}");
    };
    EXPECT_TRUE(rejects(with_pieces(R"t({"on": "[t, inf)", "value": "0"})t"), "two finite ends"));
    EXPECT_TRUE(
        rejects(with_pieces(R"({"on": "[0, t]", "value": "0"}, {"on": "[t, 1]", "value": "0"})"),
                "does not start where"));
    EXPECT_TRUE(rejects(with_pieces(R"t({"on": "[0, t]", "value": "0) + (1"})t"), "do not match"));
    EXPECT_TRUE(
        rejects(in_format_three(R"("parameters": {"t": "[0, k]"}, "constants": {"k": "t"})"),
                "through a definition"));
    const Text space = R"("kind": "partitions", "nodes": "2", )";
    EXPECT_TRUE(rejects(in_format_three(one_parameter, space + R"("show": "x01 <= t")"),
                        "may not depend on"));
    EXPECT_TRUE(
        rejects(in_format_three(one_parameter, space + R"("rim": "[0, t]")"), "must be fixed"));
    EXPECT_TRUE(rejects(
        in_format_three(one_parameter + R"(, "functions": {"f": "x"})",
                        R"t("kind": "smooth", "function": "f", "order": "0", "on": "[t, inf)")t"),
        "may be infinite"));
}

TEST(Stars, NeedTheUsualEdgesAndTheirAssumption) {
    const Text star =
        R"("kind": "barrier", "ratio": "2", "spoke": "1/4", "rim": "1/2", "problem": "constrained")";
    EXPECT_TRUE(accepts(in_format_three("", star)));
    EXPECT_TRUE(rejects(in_format_three("", edit(star, "constrained", "unconstrained")),
                        "the role 'averaging'"));
    EXPECT_TRUE(rejects(in_format_three("", edit(star, "constrained", "deletion")), "may not be"));
    EXPECT_TRUE(rejects(in_format_three(R"("edges": {"plus": {"join": "0"}})", star),
                        "the usual plus and minus"));
}

}  // namespace
}  // namespace pivotcert::test
