// Theorems beyond one rational ratio: parameters, irrational ratios, and bounds that split a
// pattern.
#include <fmt/format.h>

#include "prove/stated_cases.hpp"
#include "prove/vacuous.hpp"

namespace pivotcert::test {
namespace {

using testing::HasSubstr;

const std::string lp_pivot = "[functions]\nplus = '1 - x'\nminus = '1 - x'\n";

std::string theorem_from(const std::string& uses) {
    return claim_text("rounds", "kind = 'assumed'\nrole = 'rounds'") +
           claim_text("theorem",
                      "kind = 'theorem'\nproblem = 'general'\nuses = ['rounds', " + uses + "]");
}

std::string shown_that(const std::string& show, const std::string& more = "") {
    return claim_text("c", "kind = 'inequality'\nshow = \"" + show + "\"\n" + more);
}

std::string first_verdict(const std::string& name, const std::vector<std::string>& overrides) {
    return to_string(certify(load_case(name, overrides), {.jobs = 1}).results.front().verdict);
}

TEST(Parameters, GiveAFamilyOfTheorems) {
    const Case family = load_case("lambda-threshold");
    const Certification certification = certify(family, {.jobs = 1});
    EXPECT_EQ(certification.results.back().verdict, Verdict::proved);
    EXPECT_EQ(std::get<Theorem>(family.claims.back().content).form, RatioForm::parametric);
    EXPECT_THAT(check::check_certificate(certification.certificate, 1).claims.back().statement,
                testing::AllOf(testing::StartsWith("for all lambda in [1/2, 1]: "),
                               HasSubstr("at most (7 - 2/lambda) times")));
    EXPECT_EQ(first_verdict("lambda-threshold", {"rho=7 - 2/lambda - 1e-9"}), "refuted");
    EXPECT_EQ(first_verdict("lambda-threshold", {"lambda=[0.49, 1]"}), "refuted");
    EXPECT_THAT(checked_after(family.source, "[1/2, 1]", "[1/3, 1]"), HasSubstr("rejected"));
}

TEST(Parameters, TakeAValueFromAnOverride) {
    EXPECT_THAT([] { load_case("lambda-threshold").require_values("ratio"); },
                testing::ThrowsMessage<InputError>(HasSubstr("add --set lambda=VALUE")));
    const Case one = load_case("lambda-threshold", {"λ=2/3"});
    EXPECT_EQ(std::get<Theorem>(one.claims.back().content).ratio, 4);
    EXPECT_TRUE(one.parameters.empty() && parse_case(one.source, "f").parameters.empty());
    EXPECT_THAT([] { load_case("lambda-threshold", {"lambda=1/3"}); },
                testing::ThrowsMessage<InputError>(HasSubstr("outside its range [1/2, 1]")));
}

TEST(Parameters, AreUsableWhereAConstantIs) {
    const std::string t = "parameters.t = '(0, 1/2]'\n";
    const std::string ramp =
        t + "functions.f = [{ on = '[0, t)', value = 'x/t' }, { on = '[t, 1]', value = 1 }]";
    const std::string square = t + "constants.k = '2*t'\nfunctions.g = '(x - k)^2'";
    const std::string unit = "for = { x = '[0, 1]' }";
    const auto falls_on = [](const std::string& on) {
        return claim_text("c",
                          "kind = 'shape'\nfunction = 'g'\nis = 'decreasing'\non = '" + on + "'");
    };
    // Each row has a true claim, and a change that makes it barely false.
    const std::vector<std::array<std::string, 3>> rows{
        {ramp + shown_that("f(x) >= min(2*x, 1)", unit), "1/2]", "0.501]"},
        {ramp + shown_that("f(x) <= 1", unit), "1/2]", "1.001]"},
        {square + shown_that("g'(x) <= 0", "for = { x = '[0, k]' }"), "[0, k]", "[0, 1.001*k]"},
        {square + falls_on("[0, k]"), "[0, k]", "[0, k + 0.001]"},
        {t + shown_that("2^t < 1.415"), "1.415", "1.414"},
        {t + "parameters.u = '[t, 2*t]'" + shown_that("u <= 1"), "2*t", "2.001*t"},
        // The function's own t hides the parameter, which its callee still sees.
        {square + "\nfunctions.'h(t)' = 'g(t)'" + shown_that("h(0) <= 1"), "<= 1", "< 1"},
        {t + "[edges.plus]\nweight = '[t, 1]'\ncut = 'w'\njoin = 0" +
             claim_text("c", "kind = 'triangle'\nratio = 1\nsigns = '+'\ngiven = 'wa < t'"),
         "wa < t", "wa <= t"}};
    for (const auto& [text, from, to] : rows) {
        EXPECT_EQ(last_verdict(text), "proved") << text;
        EXPECT_EQ(last_verdict(replaced(text, from, to)), "refuted") << text;
    }
}

TEST(Parameters, KeepApartFromTheModelsOwnVariables) {
    for (const std::string name : {"k", "s", "t", "p", "p0", "cut"}) {
        const std::string text =
            fmt::format(
                "parameters.{0} = '[0, 1]'\n[functions]\nplus = '(1 - x)*{0}'\nminus = '1 - x'\n",
                name) +
            claim_text("c", "kind = 'supernodes'\nratio = 1");
        EXPECT_EQ(last_verdict(text), "refuted") << name;
        EXPECT_EQ(last_verdict(replaced(text, "'[0, 1]'", "'[1, 1]'")), "proved") << name;
    }
}

TEST(Parameters, AreRefusedWhereTheyCannotVary) {
    const std::string t = "parameters.t = '[0, 1]'\nconstants.k = '2*t'\n";
    const std::vector<std::pair<std::string, std::string>> mistakes{
        {t + "constants.t = 1", "two meanings"},
        {"parameters.t = '[0, k]'\nconstants.k = 't'", "through a definition"},
        {"parameters.t_ = '[0, 1]'", "underscore"},
        {"parameters.edge_lp = '[0, 1]'", "built in"},
        {"parameters.x = '[0, 1]'\n" + lp_pivot, "a variable of the scheme"},
        {t + shown_that("k >= t", "for = { t = '[0, 1]' }"), "would be the parameter"},
        {"parameters = { t = '[0, 1]', u = '[0, t]' }" +
             shown_that("u <= t", "for = { t = '[0, 1]' }"),
         "also a variable"},
        {t + claim_text("c", "kind = 'partitions'\nnodes = 2\nshow = 'x01 <= 1 + t'"),
         "with --set"},
        {t + lp_pivot + "[scheme]\nplus_lengths = '[0, t]'", "with --set"},
        {t + "functions.f = [{ on = '[0, t]', value = 0 }, { on = '[t, 1]', value = 1 }]",
         "does not start where"},
        {t + "functions.f = [{ on = '[t, inf)', value = 0 }]", "two finite ends"},
        {t + "functions.g = 'x'" +
             claim_text("c", "kind = 'smooth'\nfunction = 'g'\norder = 1\non = '[t, inf)'"),
         "may be infinite"},
        {"parameters = { e = '[0,1]', f = '[0,1]', g = '[0,1]', h = '[0,1]', i = '[0,1]' }",
         "f.toml:1: the limit 'parameters' is exceeded: at most 4"}};
    for (const auto& [text, message] : mistakes) {
        EXPECT_THAT(last_verdict(text), HasSubstr(message)) << text;
    }
}

TEST(ExtendedCases, AreNamedWhereTheSearchFindsTheirFault) {
    EXPECT_THAT(last_verdict("extends = 'cluster-lp'\nconstants.rho = 3"),
                testing::MatchesRegex("cluster-lp:[0-9][0-9]: 'sets' must lie within.*"));
}

TEST(IrrationalRatios, AreStatedExactly) {
    const Case exact = load_case("asymmetric-exact");
    const auto& theorem = std::get<Theorem>(exact.claims.back().content);
    EXPECT_EQ(theorem.form, RatioForm::irrational);
    EXPECT_EQ(theorem.ratio, Rational::parse("4.386294361119891"));
    EXPECT_THAT(exact.claims.back().statement, HasSubstr("at most (3 + 2*log(2)) times"));

    const std::string two =
        lp_pivot +
        claim_text(
            "one",
            "kind = 'triangle'\nratio = 'sqrt(6.2501)'\nsigns = ['---', '--+', '-++', '+++']") +
        claim_text("other", "kind = 'triangle'\nratio = 1\nsigns = ['-', '+']") +
        theorem_from("'one', 'other'");
    EXPECT_EQ(last_verdict(two), "proved");
    EXPECT_EQ(std::get<Theorem>(parse_case(two, "f").claims.back().content).ratio_text,
              "max(sqrt(6.2501), 1)");
    EXPECT_EQ(last_verdict(replaced(two, "6.2501", "6.2499")), "undecided");
    EXPECT_THAT(checked_after(two, "6.2501", "6.2499"), HasSubstr("rejected"));
}

std::string split_at(const std::string& low, const std::string& high, const std::string& order) {
    const std::string bound = "kind = 'triangle'\nratio = '5/2'\n";
    return lp_pivot + claim_text("rest", bound + "signs = ['---', '--+', '+++', '-', '+']") +
           claim_text("low", bound + "signs = '-++'\ngiven = [" + low + "]") +
           claim_text("high", "kind = 'triangle'\nratio = 3\nsigns = '" + order + "'\ngiven = [" +
                                  high + "]") +
           theorem_from("'rest', 'low', 'high'");
}

TEST(Covers, LetBoundsWithConditionsSupportATheorem) {
    const std::string whole = split_at("'a <= 1/2'", "'a > 1/2'", "-++");
    EXPECT_EQ(last_verdict(whole), "proved");
    EXPECT_EQ(std::get<Theorem>(parse_case(whole, "f").claims.back().content).ratio, 3);
    EXPECT_EQ(last_verdict(split_at("'a < 1/2'", "'a > 1/2'", "-++")), "test fails");
    EXPECT_THAT(last_verdict(replaced(whole, "'rest', ", "")),
                HasSubstr("no bound covers ---, --+, +++, -, +"));
    EXPECT_THAT(checked_after(whole, "a > 1/2", "a > 2/3"), HasSubstr("rejected"));
}

TEST(Covers, MatchTheEdgesOfAPatternInEveryOrder) {
    EXPECT_EQ(last_verdict(split_at("'a <= 1/2'", "'b > 1/2'", "+-+")), "proved");
    EXPECT_EQ(last_verdict(split_at("'a <= 1/2'", "'a > 1/2'", "+-+")), "test fails");
    EXPECT_EQ(last_verdict(split_at("'b <= c'", "'a > 1'", "-++")), "proved");
    EXPECT_EQ(last_verdict(split_at("'b < c'", "'a > 1'", "-++")), "test fails");
    EXPECT_EQ(last_verdict(split_at("'a < 1/2 or a > 1/2', 'a < 0'", "'a >= 1/2'", "-++")),
              "test fails");
}

bool ends_vacuously(const std::string& text) {
    const Case subject = parse_case(text, "f");
    Certification certification = certify(subject, {.jobs = 1});
    mark_vacuous(subject, {.jobs = 1}, certification);
    EXPECT_EQ(certification.results.back().verdict, Verdict::proved);
    return certification.results.back().vacuous;
}

TEST(EmptyDomains, AreRemarkedOn) {
    const std::string heavy =
        "edges.any = { weight = '[0, 1]', cut = 'w', joined = '1 - w', join = '1 - x' }\n"
        "instances.given = 'wa + wb + wc > 3'" +
        claim_text("all", "kind = 'triangle'\nratio = 3") + theorem_from("'all'");
    EXPECT_TRUE(ends_vacuously(heavy));
    EXPECT_FALSE(ends_vacuously(replaced(heavy, "> 3", ">= 3")));
    EXPECT_TRUE(ends_vacuously(
        replaced(heavy, "given = 'wa + wb + wc > 3'", "without = [['any', 'any', 'any']]")));
    EXPECT_FALSE(ends_vacuously(split_at("'a <= 1/2'", "'a > 1/2'", "-++")));
    const std::string nested = shown_that("m <= 1", "for = { n = '[0, 1]', m = '[1, n)' }");
    EXPECT_TRUE(ends_vacuously(nested));
    EXPECT_FALSE(ends_vacuously(replaced(nested, "n)", "n]")));
}

TEST(UsualEdges, AreKnownByTheirValues) {
    const std::string spelled =
        "constants.one = '2/2'\n[edges.plus]\ncut = '1.0'\njoin = '1 - x'\n"
        "[edges.minus]\njoined = 'one'\ncut = '0*one'\njoin = '1 - x'\n";
    const Case usual = parse_case(lp_pivot, "f");
    const Case other = parse_case(spelled, "f");
    EXPECT_TRUE(other.scheme.is_plain());
    EXPECT_EQ(other.scheme.obligations.size(), usual.scheme.obligations.size());
    const std::string uses_formula = spelled + shown_that("pair_cost(1, 1/4) = 1/2");
    EXPECT_EQ(last_verdict(uses_formula), "proved");
    EXPECT_FALSE(parse_case(replaced(spelled, "1.0", "1.01"), "f").scheme.has_usual_instances());
    EXPECT_THAT(last_verdict(replaced(uses_formula, "1.0", "1.01")),
                HasSubstr("needs the functions"));
}

TEST(StarBarriers, HoldUpToTheirRatio) {
    const std::string star =
        "kind = 'barrier'\nratio = '16/7'\nspoke = '1/4'\nrim = '1/2'\nproblem = 'constrained'";
    const std::string text = claim_text("c", star);
    EXPECT_EQ(last_verdict(text), "proved");
    EXPECT_EQ(last_verdict(replaced(text, "16/7", "16/7 + 1e-9")), "test fails");
    EXPECT_EQ(last_verdict(replaced(text, "'1/2'", "0.6")), "test fails");
    EXPECT_THAT(last_verdict(replaced(text, "'constrained'", "'unconstrained'")),
                HasSubstr("the role 'averaging'"));
    EXPECT_THAT(last_verdict("[edges.any]\ncut = 1\njoined = 1\njoin = 0" + text),
                HasSubstr("the usual plus and minus"));
    EXPECT_THAT(checked_after(text, "16/7", "17/7"), HasSubstr("rejected"));
}

}  // namespace
}  // namespace pivotcert::test
