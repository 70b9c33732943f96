// Every verdict here has passed the independent checker, since `certify` runs it.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "prove/stated_cases.hpp"
#include "support/printers.hpp"

namespace pivotcert {
namespace {

const std::string unit = "x = '[0, 1]'";
const std::string square = "x = '[0, 1]', y = '[0, 1]'";

Certification certified(const std::string& ranges, const std::string& show,
                        const std::string& given, std::size_t budget = 20) {
    const Case subject = parse_case(
        fmt::format(
            "[[claim]]\nid = 'c'\nkind = 'inequality'\nfor = {{ {} }}\nshow = '{}'\ngiven = [{}]",
            ranges, show, given.empty() ? "" : "'" + given + "'"),
        "case.toml");
    Certification found = certify(subject, {{budget}, 1});
    EXPECT_FALSE(test::was_rejected(found.results.front())) << show;
    return found;
}

Result decide(const std::string& ranges, const std::string& show, const std::string& given = "",
              std::size_t budget = 20) {
    return certified(ranges, show, given, budget).results.front();
}

struct Example {
    std::string ranges;
    std::string holds;
    // False, but only just.
    std::string fails;
    std::string given;
};

TEST(Inequalities, AreProvedWhereABarelyFalseVariantIsRefuted) {
    const std::vector<Example> examples{
        {unit, "(x - 1/3)^2 >= 0", "(x - 1/3)^2 > 0"},
        {unit, "(x - 1/3)^2 > -1e-40", "(x - 1/3)^2 >= 1e-40"},
        {unit, "(x - 0.123456789)^2 >= 0", "(x - 0.123456789)^2 > 0"},
        {"x = '(0, 1]'", "x > 0", "x > 1e-50"},
        {"x = '(0, 1)'", "x*(1 - x) > 0", "x*(1 - x) > 1e-30"},
        {"x = '(0, 1]'", "1/x >= 1", "1/x <= 1e30"},
        {"x = '[1/3, 1/3]'", "3*x = 1", "3*x = 1 + 1e-60"},
        {unit, "sqrt(x) >= x", "sqrt(x) >= x + 1e-40"},
        {unit, "x^(1/3) - sqrt(x) <= 0.14815", "x^(1/3) - sqrt(x) <= 0.14814"},
        {unit, "sqrt(x) + sqrt(1 - x) <= 1.41422", "sqrt(x) + sqrt(1 - x) <= 1.41421"},
        {unit, "sqrt(1 + x^2) <= 1 + x^2/2", "sqrt(1 + x^2) <= 1 + 0.4999*x^2"},
        {"x = '[-1, 1]'", "exp(x) >= 1 + x", "exp(x) > 1 + x"},
        {"x = '(0, 3]'", "log(x) <= x - 1", "log(x) <= x - 1 - 1e-30"},
        {"x = '(0, 1]'", "x*log(x) <= 0", "x*log(x) < 0"},
        {"x = '[0.01, 1]'", "x*log(x) >= -0.36788", "x*log(x) >= -0.36787"},
        {"x = '[0, 3]'", "x*exp(-x) <= 0.3678794412", "x*exp(-x) <= 0.3678794411"},
        {"", "sqrt(2) > 1.41421356237309504880168872420969807",
         "sqrt(2) > 1.41421356237309504880168872420969808"},
        {"", "exp(1) < 2.718281828459045235360288", "exp(1) < 2.718281828459045235360287"},
        {"", "sqrt(2)^2 = 2", "sqrt(2)^2 < 2"},
        {square, "x^2 + y^2 >= 2*x*y", "x^2 + y^2 >= (2 + 1e-30)*x*y"},
        {square, "x^2 + 4*y^2 >= 4*x*y", "x^2 + 4*y^2 >= 4.000001*x*y"},
        {square, "x^4 + y^4 >= x^3*y + x*y^3", "x^4 + y^4 > x^3*y + x*y^3"},
        {square, "(x - y^2)^2 >= 0", "(x - y^2)^2 >= 1e-30*x"},
        {square, "sqrt(x*y) <= (x + y)/2 + 0.001", "sqrt(x*y) <= (x + y)/2.000001"},
        {square, "x^2 + x*y + y^2 - x - y + 1/3 >= 0", "x^2 + x*y + y^2 - x - y + 1/3 >= 1e-30"},
        {square, "x*y <= 1/4", "x*y <= 1/4 - 1e-30", "x + y <= 1"},
        {square, "x*y < 1/4", "x*y < 1/4 - 1e-12", "x + y < 1"},
        {square, "x^2 + y^2 >= 1/5", "x^2 + y^2 > 1/5", "x + 2*y = 1"},
        {square, "x + y <= 7/5 + 0.015", "x + y <= 7/5", "x^2 + y^2 <= 1"},
        {square, "x^5 <= y^5", "x^5 < y^5", "x <= y"},
        {square, "abs(x - y) <= max(x, y)", "abs(x - y) <= max(x, y) - 1e-30"},
        {square + ", z = '[0, 1]'", "x*y*z <= 1/27", "x*y*z <= 1/27 - 1e-30", "x + y + z <= 1"},
        {square + ", z = '[0, 1]'", "x^2 + y^2 + z^2 >= x*y + y*z + z*x",
         "x^2 + y^2 + z^2 > x*y + y*z + z*x"}};
    for (const auto& [ranges, holds, fails, given] : examples) {
        EXPECT_EQ(to_string(decide(ranges, holds, given).verdict), "proved") << holds;
        EXPECT_EQ(to_string(decide(ranges, fails, given).verdict), "refuted") << fails;
    }
}

// Both claims of each example get their verdicts, and some proof uses the step.
void expect_decided_with(const std::string& step, const std::vector<Example>& examples) {
    bool used = false;
    for (const auto& [ranges, holds, fails, given] : examples) {
        const Certification proof = certified(ranges, holds, given);
        EXPECT_EQ(to_string(proof.results[0].verdict), "proved") << holds;
        EXPECT_EQ(to_string(decide(ranges, fails, given).verdict), "refuted") << fails;
        used = used || proof.certificate.find('"' + step + '"') != std::string::npos;
    }
    EXPECT_TRUE(used) << step;
}

TEST(Inequalities, WithLinearVariablesAreDecidedBySlides) {
    const std::string weights = ", r = '[0, 1]', s = '[0, 1]', t = '[0, 1]'";
    expect_decided_with("slide",
                        {{square + weights, "r*x*(1 - x) + s*y*(1 - y) + t*x*y/4 <= 1/4",
                          "r*x*(1 - x) + s*y*(1 - y) + t*x*y/4 <= 1/4 - 1e-30", "r + s + t <= 1"},
                         {square + weights +
                              ", a = '[0, 1]', b = '[0, 1]', c = '[0, 1]', d = '[0, 1]', "
                              "z = '[0, 1]'",
                          "a*b + c*d + r*s + t*z + x*(1 - x)*y <= 17/4",
                          "a*b + c*d + r*s + t*z + x*(1 - x)*y < 17/4"}});
}

TEST(Inequalities, OnInfiniteRangesAndRaysAreDecidedByChangesOfVariables) {
    expect_decided_with("change",
                        {{"n = '[142, inf)'", "n^3 > 141*n^2 + 141*n", "n^3 > 141*n^2 + 142*n"},
                         {"x = '(-inf, inf)'", "x^4 + 3 >= 4*x", "x^4 + 3 > 4*x"},
                         {"x = '(0, inf)'", "x/(1 + x) < 1", "x/(1 + x) < 1 - 1e-30"},
                         {unit, "x^(1/3) >= sqrt(x)", "x^(1/3) > sqrt(x)"},
                         {square, "sqrt(x*y) <= (x + y)/2", "sqrt(x*y) < (x + y)/2"},
                         {square + ", z = '[0, 1]'", "3*x*y*z <= x^3 + y^3 + z^3",
                          "(3 + 1e-30)*x*y*z <= x^3 + y^3 + z^3"}});
}

TEST(Inequalities, ThatAreTightToAHigherOrderAreDecidedByTaylorBounds) {
    expect_decided_with(
        "taylor", {{unit, "exp(x) >= 1 + x + x^2/2", "exp(x) >= 1 + x + 0.50001*x^2"},
                   {"x = '[-1, 1]'", "exp(x) <= 1 + x + 3/4*x^2", "exp(x) <= 1 + x + 0.718*x^2"},
                   {unit, "log(1 + x) >= x - x^2/2", "log(1 + x) >= x - 0.49999*x^2"},
                   {"x = '(0, 1]'", "x*log(x) >= -0.36788", "x*log(x) >= -0.36787"},
                   {square + ", z = '[0, 1]'", "exp(x) - exp(y) <= z*exp(x)",
                    "exp(x) - exp(y) <= 0.99*z*exp(x)", "x <= y + z"}});
}

TEST(Inequalities, ThatAreTightAlongACurveAreDecidedBySquares) {
    expect_decided_with("square",
                        {{square, "x^4 + y^2 >= 2*x^2*y", "x^4 + y^2 >= 2.000001*x^2*y"}});
}

TEST(Inequalities, AreRefutedWhereTheyAreUndefined) {
    EXPECT_EQ(decide(unit, "x > 0").outcomes[0].witness.point, Point{0});
    const Witness pole = decide(unit, "1/x >= 0").outcomes[0].witness;
    EXPECT_EQ(pole.point, Point{0});
    EXPECT_STREQ(pole.undefined, "division by zero");
    EXPECT_EQ(decide(unit, "0/(3*x - 1) = 0").outcomes[0].witness.point, Point{Rational(1, 3)});
    EXPECT_EQ(decide(unit, "1/x >= 1", "x > 0").verdict, Verdict::proved);
}

TEST(Inequalities, ReportWhereTheyAreTight) {
    const Result result = decide(square, "x*y <= 1/4", "x + y <= 1");
    ASSERT_EQ(result.outcomes[0].tight.size(), 1);
    EXPECT_EQ(result.outcomes[0].tight[0].point, (Point{Rational(1, 2), Rational(1, 2)}));
}

// Its only counterexample is irrational, so there is neither a proof nor a witness.
TEST(Inequalities, AreUndecidedWithThePlaceWhenTheSearchCannotFinish) {
    const Result result = decide("x = '[0, 2]'", "x^4 - 4*x^2 + 4 > 0", "", 1);
    ASSERT_EQ(result.verdict, Verdict::undecided);
    EXPECT_NEAR(result.outcomes[0].stuck.box[0].low->at.to_double(), std::sqrt(2.0), 1e-6);
}

// A claim about two variables, as text and as exact arithmetic that does not use the evaluator.
class RandomClaim {
public:
    explicit RandomClaim(std::mt19937& random)
        : strict_(random() % 2 == 0),
          open_(random() % 3 == 0),
          reach_(1 + static_cast<int>(random() % 8), 4) {
        for (int term = 0; term < 4; ++term) {
            terms_.push_back(
                {Rational(static_cast<int>(random() % 9) - 4, 1 + static_cast<int>(random() % 3)),
                 static_cast<int>(random() % 4), static_cast<int>(random() % 3)});
        }
        // The bound is put at or beside the least value on the grid, where it matters.
        bound_ = 100;
        for (const Point& point : grid()) {
            bound_ = std::min(bound_, value(point));
        }
        bound_ -= Rational(static_cast<int>(random() % 4) - 1, 200);
    }

    [[nodiscard]] Result decided() const {
        std::string sum = "abs(x - y)/(1 + x)";
        for (const auto& [coefficient, x, y] : terms_) {
            sum += fmt::format(" + {}*x^{}*y^{}", coefficient.to_string(), x, y);
        }
        return decide(fmt::format("x = '{}0, 1]', y = '[-1, 1]'", open_ ? '(' : '['),
                      sum + (strict_ ? " > " : " >= ") + bound_.to_string(),
                      "x + y <= " + reach_.to_string(), 1);
    }

    [[nodiscard]] bool fails_at(const Point& point) const {
        return inside(point) && (strict_ ? value(point) <= bound_ : value(point) < bound_);
    }

    [[nodiscard]] std::vector<Point> grid() const {
        std::vector<Point> points;
        for (int cell = 0; cell < 13 * 25; ++cell) {
            if (const Point point{Rational(cell % 13, 12), Rational(cell / 13 - 12, 12)};
                inside(point)) {
                points.push_back(point);
            }
        }
        return points;
    }

private:
    struct Term {
        Rational coefficient;
        int x;
        int y;
    };

    [[nodiscard]] bool inside(const Point& at) const {
        return (open_ ? at[0] > 0 : at[0] >= 0) && at[0] <= 1 && abs(at[1]) <= 1 &&
               at[0] + at[1] <= reach_;
    }
    [[nodiscard]] Rational value(const Point& at) const {
        Rational sum = abs(at[0] - at[1]) / (1 + at[0]);
        for (const auto& [coefficient, x, y] : terms_) {
            sum += coefficient * pow(at[0], x) * pow(at[1], y);
        }
        return sum;
    }

    bool strict_;
    bool open_;
    Rational reach_;
    std::vector<Term> terms_;
    Rational bound_;
};

TEST(Inequalities, AgreeWithExactEvaluationOnRandomClaims) {
    std::mt19937 random(2026);
    std::map<Verdict, int> seen;
    for (int round = 0; round < 300; ++round) {
        const RandomClaim claim(random);
        const Result result = claim.decided();
        ++seen[result.verdict];
        if (result.verdict == Verdict::proved) {
            EXPECT_TRUE(std::ranges::none_of(claim.grid(), [&](const Point& point) {
                return claim.fails_at(point);
            })) << round;
        } else if (result.verdict == Verdict::refuted) {
            EXPECT_TRUE(claim.fails_at(result.outcomes[0].witness.point)) << round;
        }
    }
    EXPECT_GT(seen[Verdict::proved], 80);
    EXPECT_GT(seen[Verdict::refuted], 80);
    EXPECT_LT(seen[Verdict::undecided], 5);
}

}  // namespace
}  // namespace pivotcert
