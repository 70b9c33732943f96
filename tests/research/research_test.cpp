#include <gmock/gmock.h>

#include <atomic>
#include <cmath>
#include <utility>

#include "research/parameter.hpp"
#include "research/ratio.hpp"
#include "research/tune.hpp"
#include "support/printers.hpp"

namespace pivotcert::research {
namespace {

using testing::HasSubstr;

WorstRatio worst(const Case& subject, std::vector<std::string> signs = {},
                 std::string charge = "") {
    const RatioReport report =
        worst_ratio(subject, {.charge = std::move(charge), .signs = std::move(signs)}, {});
    EXPECT_TRUE(report.complete);
    return report.overall;
}

Case scheme(const std::string& plus, const std::string& minus) {
    return parse_case("[functions]\nplus = '" + plus + "'\nminus = '" + minus + "'", "f.toml");
}

std::string source_of(const Tuned& tuned) { return tuned.best ? tuned.best->subject.source : ""; }

void expect_exact(const WorstRatio& found, const char* ratio,
                  Supremum supremum = Supremum::attained) {
    EXPECT_EQ(found.upper.value_or(-1), exactly(ratio));
    EXPECT_EQ(to_string(found.supremum), to_string(supremum));
    EXPECT_EQ(found.lower == exactly(ratio), supremum == Supremum::attained);
}

TEST(Ratio, IsExactForTheKnownSchemes) {
    expect_exact(worst(load_case("ccc")), "16/7");
    expect_exact(worst(load_case("acn-lp")), "5/2");
    expect_exact(worst(load_case("acn-pivot")), "3");
    expect_exact(worst(load_case("cmsy")), "840563/408321");
    expect_exact(worst(load_case("cmsy", {"b=0.5905"}), {"-++"}), "1540403/641601");
    expect_exact(worst(load_case("ccc-star"), {"-++"}, "star"), "5111/2240");
}

TEST(Ratio, TellsALimitFromAMaximum) {
    const WorstRatio open_end = worst(load_case("threshold"), {"-"});
    expect_exact(open_end, "2", Supremum::approached);
    EXPECT_EQ(open_end.limit, Point{Rational(1, 2)});
    expect_exact(worst(load_case("threshold"), {"+"}), "2");
    expect_exact(worst(load_case("acn-lp"), {"+++"}), "2", Supremum::limit);
}

TEST(Ratio, EnclosesAnIrrationalValue) {
    // On a plus pair the ratio is (1 - plus(x))/x, which is largest at x = 1/2.
    const WorstRatio found = worst(scheme("1 - x*(1 + sqrt(2)*x*(1 - x)/2)", "1 - x"), {"+"});
    const double top = 1 + std::sqrt(2.0) / 8;
    EXPECT_EQ(found.supremum, Supremum::enclosed);
    EXPECT_LE(found.lower.to_double(), top);
    EXPECT_GE(found.upper.value_or(0).to_double(), top);
}

TEST(Ratio, KnowsWhenItIsUnbounded) {
    for (const char* plus : {"(1 - x)/2", "1 - sqrt(x)", "if(x = 0, 1, 1/2)"}) {
        const WorstRatio found = worst(scheme(plus, "1 - x"));
        EXPECT_EQ(found.supremum, Supremum::unbounded) << plus;
        EXPECT_FALSE(found.upper) << plus;
    }
}

TEST(Ratio, CoversWeightsAndEstimatesFirst) {
    std::string first;
    CertifyOptions options;
    options.effort.deadline.listener = std::make_shared<Listener>(
        Listener{.on_milestone = [&](const std::string& line) { first = line; }});
    const RatioReport report = worst_ratio(load_case("lambdacc"), {.signs = {"+"}}, options);
    EXPECT_EQ(first, "Numerical estimate, not yet proved: 3");
    expect_exact(report.overall, "3");
}

TEST(Ratio, FindsLimitsWithOtherCostsAndWithWeights) {
    const Case subject = parse_case(R"toml(constants = { w = "1/2", t = 7 }
[edges]
near = { cut = "3", joined = "0", join = "1 - x" }
far = { weight = "[1, 2]", cut = "0", joined = "w", join = "if(x < 1/2, 1, 0)" }
)toml",
                                    "f.toml");
    expect_exact(worst(subject, {"near/near/near"}), "2", Supremum::limit);
    const WorstRatio open_end = worst(subject, {"far"});
    expect_exact(open_end, "2", Supremum::approached);
    EXPECT_EQ(open_end.limit, Point{Rational(1, 2)});
}

// Three minus edges release at most 3, at the lengths 0, where they also cost 3.
TEST(Ratio, CallsNothingAttainedWithoutAWitness) {
    const Case refunded = parse_case(
        "functions = { plus = '1 - x', minus = '1 - x' }\n"
        "charges.back = { triangle = '-9', pair = '0' }",
        "f.toml");
    expect_exact(worst(refunded, {"---"}, "back"), "-2");
    const WorstRatio costless = worst(load_case("cmsy-partite"), {"neutral"});
    EXPECT_EQ(costless.supremum, Supremum::enclosed);
    EXPECT_FALSE(costless.witness);
    EXPECT_EQ(costless.upper.value_or(1), 0);
}

TEST(Ratio, EnclosesARoundingWithVeryLongConstants) {
    const std::string digits(190, '7');
    const WorstRatio found = worst(load_case("cmsy", {"a=0.19000" + digits, "b=0.50950" + digits}));
    EXPECT_NEAR(found.upper.value_or(0).to_double(), 2.0586, 1e-3);
}

TEST(Ratio, KeepsALooseUpperEndWhenItIsStopped) {
    std::atomic<int> rounds = 0;
    std::string last;
    CertifyOptions options{.jobs = 1};
    options.effort.deadline.listener = std::make_shared<Listener>(
        Listener{[&] { return rounds > 1; },
                 [&](const std::string& line) {
                     rounds += line.starts_with("certifying") && line != std::exchange(last, line);
                 }});
    const RatioReport report = worst_ratio(load_case("acn-lp"), {}, options);
    EXPECT_GE(report.overall.upper.value_or(0), Rational(5, 2));
    EXPECT_LT(report.overall.upper.value_or(9), 3);
    EXPECT_GE(read_certificate(report.certificate, "c.json").subject.claims.size(), 6);
}

// With budgets, a minus pair of length x needs (1 - x)*1.5 <= rho*(1 - x).
TEST(Ratio, EnclosesTheLeastRatioOfBudgets) {
    const WorstRatio found = worst(parse_case(R"toml([edges]
plus = { join = "1 - x", budget = "x" }
minus = { join = "1 - x", budget = "1.5*(1 - x)" })toml",
                                              "f.toml"),
                                   {"-"});
    EXPECT_EQ(found.upper.value_or(0), Rational(3, 2));
    EXPECT_LT(found.lower, Rational(3, 2));
}

// The largest value of the left side is 5/4.
const std::string bare = R"(constants = { rho = 2 }
[[claim]]
id = "top"
kind = "inequality"
for = { x = "[0, 1]" }
show = "1 + x*(1 - x) <= rho"
[[claim]]
id = "other"
kind = "inequality"
show = "1 < 2"
)";

TEST(Ratio, FindsTheLeastConstantOfBareInequalities) {
    const RatioReport report = worst_ratio(parse_case(bare, "f.toml"), {}, {});
    EXPECT_EQ(report.overall.upper.value_or(0), Rational(5, 4));
    EXPECT_EQ(report.limiting_claim, 0);
    const Tuned tuned = tune(parse_case(bare, "f.toml"), {});
    EXPECT_EQ(tuned.goal, 0);
    EXPECT_THAT(source_of(tuned), HasSubstr("rho = \"1.25\""));
}

const std::string threshold = R"toml(# kept
constants = { t = 0.3 }
free = { t = "[0.1, 0.9]" }
[functions]
plus = [{ on = "[0, t)", value = "1" }, { on = "[t, 1]", value = "0" }]
minus = "plus(x)"
[[claim]]
id = "pairs"
kind = "triangle"
signs = ["-", "+"]
ratio = 9  # also kept
)toml";

// The pairs' ratios are 1/t and 1/(1 - t).
TEST(Tune, FindsAKnownOptimumAndRewritesOnlyItsNumbers) {
    const Tuned tuned = tune(parse_case(threshold, "f.toml"), {});
    EXPECT_EQ(tuned.start, Rational(9));
    EXPECT_EQ(tuned.ratio, 2);
    EXPECT_THAT(source_of(tuned), HasSubstr("# kept\nconstants = { t = \"0.5\" }\n"));
    EXPECT_THAT(source_of(tuned), HasSubstr("ratio = \"2\"  # also kept\n"));
}

TEST(Tune, KeepsTheOtherClaimsTrue) {
    const std::string side = "[[claim]]\nid = 'side'\nkind = 'inequality'\nshow = ";
    const Tuned tuned = tune(parse_case(threshold + side + "'t <= 0.4'", "f.toml"), {});
    EXPECT_EQ(tuned.ratio, Rational(5, 2));
    EXPECT_FALSE(tune(parse_case(threshold + side + "'t < 0'", "f.toml"), {}).best);
    EXPECT_THROW(tune(load_case("acn-pivot"), {}), InputError);
}

// The pairs need the ratio that sets the threshold, whatever it is, down to 2.
TEST(Tune, FollowsARatioThatShapesTheRounding) {
    const Case subject = parse_case(R"toml(constants = { rho = 3 }
free = { rho = "[2.5, 4]" }
functions = { plus = "if(x < 1/rho, 1, 0)", minus = "plus(x)" }
claim = [{ id = "pairs", kind = "triangle", signs = ["-", "+"], ratio = "rho" }])toml",
                                    "f.toml");
    EXPECT_EQ(tune(subject, {}).ratio, Rational(5, 2));
}

TEST(Tune, WritesShortDecimals) {
    EXPECT_EQ(decimal_text(Rational(-1, 2000)), "-0.0005");
    EXPECT_EQ(decimal_text(Rational(103, 50)), "2.06");
    EXPECT_EQ(decimal_text(Rational(16, 7)), "16/7");
}

}  // namespace
}  // namespace pivotcert::research
