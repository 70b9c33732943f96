// Claims that need the algebra of exp and log, a derivative, or a cut from their conditions.
#include <fmt/format.h>

#include "prove/stated_cases.hpp"

namespace pivotcert {
namespace {

std::string verdict_on(const std::string& ranges, const std::string& show,
                       const std::string& given = "") {
    return test::last_verdict(test::claim_text(
        "c", fmt::format("kind = 'inequality'\nfor = {{ {} }}\nshow = \"{}\"\ngiven = [{}]", ranges,
                         show, given)));
}

TEST(Calculus, ProvesTightClaimsAndRefutesThemWithAHairLess) {
    const std::string positive = "x = '(0, inf)', y = '(0, inf)'";
    const std::vector<std::pair<std::string, std::string>> examples{
        {positive, "log(x*y) <= log(x) + log(y)"},
        {positive, "0 <= (x - y)*(log(x) - log(y))"},
        {"x = '(-inf, inf)', y = '(-inf, inf)'", "exp((x + y)/2) <= (exp(x) + exp(y))/2"},
        {"x = '(0, inf)', y = '(-inf, inf)'", "x*y <= x*log(x) - x + exp(y)"},
        {"x = '[0, inf)', r = '[1, inf)'", "1 + r*x <= (1 + x)^r"},
        {"x = '[0, 1]', n = '[1, inf)'", "(1 - x)^n <= exp(-n*x)"},
        {"p = '(0, 1)', q = '(0, 1)'", "2*(p - q)^2 <= p*log(p/q) + (1 - p)*log((1 - p)/(1 - q))"},
        {"x = '[0, 1]'", "2^x <= 1 + x"},
        {"x = '[0, 1]'", "log(8*(1 + x)) <= 3*log(2) + log(1 + x)"}};
    for (const auto& [ranges, show] : examples) {
        EXPECT_EQ(verdict_on(ranges, show), "proved") << show;
        EXPECT_EQ(verdict_on(ranges, show + " - 1e-9"), "refuted") << show;
    }
}

TEST(Calculus, GoesToAnOpenOrInfiniteEnd) {
    EXPECT_EQ(verdict_on("x = '(0, inf)'", "log(x) <= sqrt(x)"), "proved");
    EXPECT_EQ(verdict_on("n = '[1, inf)'", "(1 + 1/n)^n <= exp(1)"), "proved");
    EXPECT_EQ(verdict_on("x = '(0, 1]'", "x^x >= 0.69"), "proved");
    EXPECT_EQ(verdict_on("x = '(0, 1]'", "x^x >= 0.6923"), "refuted");
}

TEST(RealPower, IsDefinedForAPositiveBaseAndForZeroToAPositivePower) {
    EXPECT_EQ(verdict_on("x = '[0, 1]', y = '[1/4, 3/4]'", "x^y <= 1"), "proved");
    EXPECT_EQ(verdict_on("y = '(0, 1]'", "0^y = 0"), "proved");
    EXPECT_EQ(verdict_on("y = '[0, 1]'", "0^y <= 1"), "refuted");
    EXPECT_EQ(verdict_on("y = '[2, 2]'", "(-1)^y <= 1"), "refuted");
    EXPECT_EQ(verdict_on("", "2.665 < 2^sqrt(2) < 2.666"), "proved");
    EXPECT_EQ(verdict_on("x = '[0, 1]'", "exp(log(x)) <= x"), "refuted");
}

TEST(Conditions, BoundAnInfiniteRange) {
    const std::string ranges = "x = '[0, 1/2]', y = '[0, inf)'";
    EXPECT_EQ(verdict_on(ranges, "log(1 - x - y) >= -0.7134", "'y <= x/50'"), "proved");
    EXPECT_EQ(verdict_on(ranges, "log(1 - x - y) >= -0.7133", "'y <= x/50'"), "refuted");
}

TEST(Advice, CallsAClaimTightOnlyWhereItsSlackIsSmall) {
    const Stuck roomy{.obstacle = Obstacle::precision, .point = Point{1}, .slack = 0.5};
    EXPECT_THAT(roomy.advice(), testing::Not(testing::HasSubstr("tight")));
    const Stuck tight{.obstacle = Obstacle::budget, .point = Point{1}, .slack = 1e-9};
    EXPECT_THAT(tight.advice(), testing::HasSubstr("looks tight"));
}

TEST(Limits, RefuseAHopelessPowerBeforeComputingIt) {
    EXPECT_THAT(verdict_on("x = '[0, 1]'", "x <= (1e1999^14)^9999"),
                testing::HasSubstr("100000 bits"));
}

TEST(Certificates, WithDerivativesAreReadBackAsTheyWereWritten) {
    const std::string head = "kind = 'inequality'\nfor = { b = '(0, 1]', x = '[0, 1]' }\nshow = ";
    const Case subject = parse_case(
        test::claim_text("chord", head + "'b^x <= 1 + (b - 1)*x'") +
            test::claim_text("tangent", head + "'(1 - x/2)^b <= exp(-b*x/2)'") +
            test::claim_text("product", head + "'log(b*(x + 1)) <= log(b) + log(x + 1)'"),
        "f.toml");
    const std::string written = certify(subject, {.jobs = 1}).certificate;
    EXPECT_THAT(written, testing::AllOf(testing::HasSubstr("derive"), testing::HasSubstr("equate"),
                                        testing::HasSubstr("compare")));
    const Certified read = read_certificate(written, "f.json");
    EXPECT_EQ(write_certificate(read.subject, read.certification), written);
}

}  // namespace
}  // namespace pivotcert
