// Prover and checker agree. Claims that are true by construction are built from classical
// inequalities at random arguments, with roots, exp, log, open ends and infinite ranges. Each has a
// twin that fails by a hair at a known point.
#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <functional>
#include <map>
#include <random>
#include <thread>

#include "prove/stated_cases.hpp"
#include "support/printers.hpp"

namespace pivotcert {
namespace {

// A formula, and its value at the point where the false twin is to fail.
struct Valued {
    std::string text;
    double value;
};

// A formula in the arguments {0} and {1}.
struct Pattern {
    const char* text;
    std::function<double(double, double)> at;

    [[nodiscard]] Valued of(const Valued& u, const Valued& w) const {
        return {fmt::format(fmt::runtime(text), u.text, w.text), at(u.value, w.value)};
    }
};

// Positive wherever the arguments are.
const std::vector<Pattern> positive_terms{
    {"({0}/2)", [](double u, double) { return u / 2; }},
    {"(3*{0})", [](double u, double) { return 3 * u; }},
    {"(1 + {0})", [](double u, double) { return 1 + u; }},
    {"(1/{0})", [](double u, double) { return 1 / u; }},
    {"({0}^2)", [](double u, double) { return u * u; }},
    {"sqrt({0})", [](double u, double) { return std::sqrt(u); }},
    {"({0}^(1/3))", [](double u, double) { return std::cbrt(u); }},
    {"exp(-{0})", [](double u, double) { return std::exp(-u); }},
    {"log(1 + {0})", [](double u, double) { return std::log1p(u); }},
    {"({0} + {1})", [](double u, double w) { return u + w; }},
    {"({0}*{1})", [](double u, double w) { return u * w; }},
    {"({0}/({0} + {1}))", [](double u, double w) { return u / (u + w); }}};

// Not negative wherever the arguments are positive.
const std::vector<Pattern> slacks{
    {"exp({0}) - 1 - {0}", [](double u, double) { return std::exp(u) - 1 - u; }},
    {"exp(-{0}) - 1 + {0}", [](double u, double) { return std::exp(-u) - 1 + u; }},
    {"1/(1 + {0}) - exp(-{0})", [](double u, double) { return 1 / (1 + u) - std::exp(-u); }},
    {"{0} - 1 - log({0})", [](double u, double) { return u - 1 - std::log(u); }},
    {"sqrt({0}) - log({0})", [](double u, double) { return std::sqrt(u) - std::log(u); }},
    {"{0}*log({0}) - {0} + 1", [](double u, double) { return u * std::log(u) - u + 1; }},
    {"log(1 + {0}) - {0}/(1 + {0})", [](double u, double) { return std::log1p(u) - u / (1 + u); }},
    {"{0}/sqrt(1 + {0}) - log(1 + {0})",
     [](double u, double) { return u / std::sqrt(1 + u) - std::log1p(u); }},
    {"(1 + {0})/2 - sqrt({0})", [](double u, double) { return (1 + u) / 2 - std::sqrt(u); }},
    {"exp({0} + {1}) - exp({0})", [](double u, double w) { return std::exp(u + w) - std::exp(u); }},
    {"log({0} + {1}) - log({0})", [](double u, double w) { return std::log1p(w / u); }},
    {"log({0}*{1}) - log({0}) - log({1})", [](double, double) { return 0.0; }},
    {"(1 + {0})^(1 + {1}) - 1 - {0}",
     [](double u, double w) { return std::pow(1 + u, 1 + w) - 1 - u; }}};

struct RangeWithPoint {
    const char* text;
    double inside;
};

const std::vector<RangeWithPoint> positive_ranges{
    {"(0, 1]", 0.25}, {"(0, 1)", 0.875},  {"(0, inf)", 1}, {"(0, inf)", 0.125},
    {"[1, inf)", 1},  {"(2, inf)", 2.5},  {"[1/2, 2]", 1}, {"[1/4, 3/4)", 0.25},
    {"(1, 3]", 3},    {"[1/2, 1/2]", 0.5}};

class ClaimMaker {
public:
    explicit ClaimMaker(unsigned seed) : random_(seed) {}

    // A true claim, or one that fails at one point by a millionth of its slack there, or less.
    std::string next(bool holds) {
        const RangeWithPoint x = pick(positive_ranges);
        const RangeWithPoint y = pick(positive_ranges);
        const Valued first{"x", x.inside};
        const bool has_y = random_() % 6 == 0;
        const Valued second = has_y ? Valued{"y", y.inside} : first;
        const Valued u = argument(first, second);
        const Valued slack = pick(slacks).of(u, argument(second, first));
        if (slack.value > 1e6) {
            return next(holds);
        }
        const char* const room = random_() % 2 == 0 ? "0" : "-1/10";
        return fmt::format(
            "[[claim]]\nid = 'c'\nkind = 'inequality'\nfor = {{ x = '{}'{} }}\nshow = '{} >= {}'\n",
            x.text, has_y ? fmt::format(", y = '{}'", y.text) : "", slack.text,
            holds ? room : fmt::format("{:.9f}", slack.value + 1e-6 * (1 + slack.value)));
    }

private:
    template <class Item>
    const Item& pick(const std::vector<Item>& items) {
        return items[random_() % items.size()];
    }
    Valued argument(const Valued& variable, const Valued& other) {
        return random_() % 3 == 0 ? variable : pick(positive_terms).of(variable, other);
    }

    std::mt19937 random_;
};

int from_environment(const char* name, int otherwise) {
    const char* const asked = std::getenv(name);
    return asked != nullptr ? std::stoi(asked) : otherwise;
}

// PIVOTCERT_RANDOM_CLAIMS asks for a longer run, and PIVOTCERT_RANDOM_SEED for another.
TEST(Agreement, NoProofIsRejectedAndNoVerdictIsWrong) {
    const int rounds = from_environment("PIVOTCERT_RANDOM_CLAIMS", 60);
    ClaimMaker maker(static_cast<unsigned>(from_environment("PIVOTCERT_RANDOM_SEED", 1)));
    std::map<Verdict, int> seen;
    for (int round = 0; round < rounds; ++round) {
        const bool holds = round % 2 == 0;
        const std::string text = maker.next(holds);
        const Result result = certify(parse_case(text, "f.toml"), {{3}, 1}).results[0];
        ++seen[result.verdict];
        EXPECT_FALSE(test::was_rejected(result)) << text << result.outcomes[0].stuck.advice();
        EXPECT_NE(result.verdict, holds ? Verdict::refuted : Verdict::proved) << text;
    }
    for (const auto& [verdict, count] : seen) {
        RecordProperty(to_string(verdict), count);
    }
    EXPECT_GT(seen[Verdict::proved], rounds / 3);
    EXPECT_GT(seen[Verdict::refuted], rounds / 3);
}

const std::string three_claims =
    test::claim_text("first",
                     "kind = 'inequality'\nfor = { x = '[0, 1]' }\nshow = 'x*(1 - x) <= 1/4'") +
    test::claim_text("false", "kind = 'inequality'\nfor = { x = '[0, 1]' }\nshow = 'x < 1'") +
    test::claim_text("bystander", "kind = 'inequality'\nshow = '1 < 2'") +
    test::claim_text("both", "kind = 'all'\nuses = ['first', 'bystander']");

std::vector<Verdict> verdicts_of(const Certification& found) {
    std::vector<Verdict> verdicts(found.results.size());
    std::ranges::transform(found.results, verdicts.begin(), &Result::verdict);
    return verdicts;
}

TEST(Agreement, ARejectedProofCostsOnlyItsOwnClaimAndThoseThatUseIt) {
    using enum check::Verdict;
    const Case subject = parse_case(three_claims, "f.toml");
    Certification found = explore(subject, {.jobs = 1});
    found.results[0].outcomes[0].cells.at(0) = {{CombineStep{{{0, {}, {1}}}}}};
    confirm(subject, found, {.jobs = 1});
    EXPECT_THAT(verdicts_of(found), testing::ElementsAre(undecided, refuted, proved, undecided));
    const std::string advice = found.results[0].outcomes[0].stuck.advice();
    EXPECT_THAT(advice, testing::HasSubstr(
                            "(a Bernstein coefficient is positive). That is pivotcert's fault"));
    EXPECT_LT(advice.size(), 200U);
    EXPECT_EQ(check::check_certificate(found.certificate, 1).claims[0].verdict, undecided);
}

TEST(Agreement, SoDoesARejectedWitness) {
    using enum check::Verdict;
    const Case subject = parse_case(three_claims, "f.toml");
    Certification found = explore(subject, {.jobs = 1});
    found.results[1].outcomes[0].witness.point = {0};
    confirm(subject, found, {.jobs = 1});
    EXPECT_THAT(verdicts_of(found), testing::ElementsAre(proved, undecided, proved, proved));
    EXPECT_TRUE(test::was_rejected(found.results[1]));
}

TEST(Agreement, ConditionsKeepTheirOrderWhoeverWroteThem) {
    // The range of u becomes a condition in the user's words, before those of the triangle.
    EXPECT_EQ(test::last_verdict(
                  "[parameters]\nt = '[0, 1/100)'\nu = '[t, 1]'\n[functions]\n"
                  "plus = 'if(x < 1/2, 1, 0)'\nminus = '0'\n" +
                  test::claim_text("c", "kind = 'triangle'\nratio = '5 + u'\nsigns = ['--+']")),
              "proved");
}

TEST(Agreement, TwoThreadsCertifyAtOnce) {
    const Case subject = parse_case(
        "[functions]\n'f(a, b)' = 'a*b - a'\n" + three_claims +
            test::claim_text(
                "log", "kind = 'inequality'\nfor = { x = '[2, 3]' }\nshow = 'log(x) <= f(x, 2)'"),
        "f.toml");
    std::string other;
    std::thread second([&] { other = certify(subject, {.jobs = 2}).certificate; });
    const std::string own = certify(subject, {.jobs = 1}).certificate;
    second.join();
    EXPECT_EQ(own, other);
}

}  // namespace
}  // namespace pivotcert
