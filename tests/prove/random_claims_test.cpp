// Random claims with primes, exp, log, roots and open ends, against an evaluation that shares no
// code with the product. `certify` runs the checker.
#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <functional>
#include <map>
#include <random>

#include "prove/stated_cases.hpp"

namespace pivotcert {
namespace {

// A value with its derivative.
struct Jet {
    double value = 0;
    double slope = 0;
};

// A function of x, as text and as arithmetic. It is smooth wherever 0 < x <= 2, ties aside.
struct RandomFunction {
    std::string text;
    std::function<Jet(double)> at;
};

template <class Rule>
RandomFunction applied(const std::string& pattern, const RandomFunction& inner, Rule rule) {
    return {fmt::format(fmt::runtime(pattern), inner.text), [inner, rule](double x) {
                const Jet a = inner.at(x);
                const Jet outer = rule(a.value);
                return Jet{outer.value, outer.slope * a.slope};
            }};
}

RandomFunction random_function(std::mt19937& random, int depth) {
    if (depth == 0) {
        const int shift = static_cast<int>(random() % 3);
        return {fmt::format("(x + {}/2)", shift), [shift](double x) {
                    return Jet{x + shift / 2.0, 1};
                }};
    }
    // Every one of these is positive where its operands are.
    const RandomFunction a = random_function(random, depth - 1);
    switch (random() % 7) {
        case 0:
            return applied("exp(-{})", a, [](double t) {
                return Jet{std::exp(-t), -std::exp(-t)};
            });
        case 1:
            return applied("log(1 + {})", a, [](double t) {
                return Jet{std::log1p(t), 1 / (1 + t)};
            });
        case 2:
            return applied("sqrt({})", a, [](double t) {
                return Jet{std::sqrt(t), 1 / (2 * std::sqrt(t))};
            });
        case 3:
            return applied("({}^(1/3))", a, [](double t) {
                return Jet{std::cbrt(t), std::cbrt(t) / (3 * t)};
            });
        case 4:
            return applied("(1/(1 + {}))", a, [](double t) {
                return Jet{1 / (1 + t), -1 / ((1 + t) * (1 + t))};
            });
        case 5:
            return applied("max({}, 5/7)", a, [](double t) {
                return t > 5.0 / 7 ? Jet{t, 1} : Jet{5.0 / 7, 0};
            });
        default:
            break;
    }
    const RandomFunction b = random_function(random, depth - 1);
    return {"(" + a.text + "*" + b.text + ")", [a, b](double x) {
                const Jet p = a.at(x);
                const Jet q = b.at(x);
                return Jet{p.value * q.value, p.slope * q.value + p.value * q.slope};
            }};
}

// f(x) + k*x*y - y^2, or the same with f', against a bound beside its least value on a grid.
class SmoothClaim {
public:
    explicit SmoothClaim(std::mt19937& random)
        : function_(random_function(random, 1 + static_cast<int>(random() % 2))),
          primed_(random() % 2 == 0),
          open_(random() % 2 == 0),
          slope_(static_cast<int>(random() % 5) - 2) {
        for (int cell = 0; cell < 64 * 9; ++cell) {
            const int column = 1 + cell / 9;
            if (const double x = column / 32.0 - 1e-9, y = cell % 9 / 8.0; inside(x, y)) {
                least_ = std::min(least_, value(x, y));
            }
        }
        thousandths_ = std::lround(least_ * 1000) + (random() % 3 == 0 ? 2 : -20);
    }

    [[nodiscard]] std::string text() const {
        return fmt::format(
            "[functions]\nf = '{}'\n[[claim]]\nid = 'c'\nkind = 'inequality'\n"
            "for = {{ x = '{}, 2)', y = '[0, 1]' }}\ngiven = ['x + y < 5/2']\n"
            "show = \"f{}(x) + {}*x*y - y^2 > {}/1000\"",
            function_.text, open_ ? "(0" : "[1/4", primed_ ? "'" : "", slope_, thousandths_);
    }
    [[nodiscard]] bool holds_on_grid() const {
        return least_ > static_cast<double>(thousandths_) / 1000 - 1e-12;
    }
    [[nodiscard]] bool fails_at(const Point& point) const {
        const double x = point[0].to_double();
        const double y = point[1].to_double();
        return point[0] > 0 && point[0] < 2 && point[0] + point[1] < Rational(5, 2) &&
               inside(x, y) && value(x, y) < static_cast<double>(thousandths_) / 1000 + 1e-12;
    }

private:
    [[nodiscard]] bool inside(double x, double y) const {
        return (open_ || x >= 0.25) && y >= 0 && y <= 1 && x + y <= 2.5 + 1e-12;
    }
    [[nodiscard]] double value(double x, double y) const {
        const Jet f = function_.at(x);
        return (primed_ ? f.slope : f.value) + slope_ * x * y - y * y;
    }

    RandomFunction function_;
    bool primed_;
    bool open_;
    int slope_;
    double least_ = 1e9;
    long thousandths_ = 0;
};

// PIVOTCERT_RANDOM_CLAIMS asks for a longer run.
TEST(RandomClaims, WithPrimesRootsExpAndLogAgreeWithAnIndependentEvaluation) {
    const char* const asked = std::getenv("PIVOTCERT_RANDOM_CLAIMS");
    const int rounds = asked != nullptr ? std::stoi(asked) : 40;
    std::mt19937 random(7);
    std::map<Verdict, int> seen;
    for (int round = 0; round < rounds; ++round) {
        const SmoothClaim claim(random);
        SCOPED_TRACE(claim.text());
        const Result result = certify(parse_case(claim.text(), "f.toml"), {{1}, 1}).results[0];
        ++seen[result.verdict];
        EXPECT_FALSE(test::was_rejected(result));
        if (result.verdict == Verdict::proved) {
            EXPECT_TRUE(claim.holds_on_grid());
        } else if (result.verdict == Verdict::refuted) {
            EXPECT_TRUE(claim.fails_at(result.outcomes[0].witness.point));
        }
    }
    EXPECT_GT(seen[Verdict::proved], rounds / 4);
    EXPECT_GT(seen[Verdict::refuted], rounds / 4);
    EXPECT_LT(seen[Verdict::undecided], rounds / 5);
}

}  // namespace
}  // namespace pivotcert
