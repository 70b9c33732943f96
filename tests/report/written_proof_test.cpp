// The proofs for reading. No verdict rests on them, but what they print must be true.
#include "report/proof/written_proof.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "language/point_evaluation.hpp"
#include "report/proof/cases.hpp"

namespace pivotcert::report {
namespace {

using testing::AllOf, testing::HasSubstr, testing::Not;

std::string proof_text(const std::string& case_text, const Deadline& deadline = {}) {
    const Case subject = parse_case(case_text, "c.toml");
    const Certification certification = certify(subject);
    std::string text;
    for (const auto& [lead, rows] : written_proof({subject, certification}, 0, deadline)) {
        text += join(lead, "\n").plain + "\n";
        for (const ProofRow& row : rows) {
            text += join({row.where, row.branches, row.slack, row.reason}, " | ").plain + "\n";
        }
    }
    return text;
}

std::string in_x_and_y(const std::string& show, const std::string& given = "") {
    return "[[claim]]\nid = 'c'\nkind = 'inequality'\nfor = { x = '[0, 1]', y = '[0, 1]' }\nshow = "
           "'" +
           show + "'\ngiven = [" + given + "]\n";
}

bool lies_in(const Domain& domain, const Point& point) {
    for (std::size_t index = 0; index < point.size(); ++index) {
        if (!domain.box[index].contains(point[index])) {
            return false;
        }
    }
    return std::ranges::all_of(domain.conditions, [&](const Constraint& condition) {
        const Rational value = condition.polynomial.at(point);
        return condition.strict ? value > 0 : value >= 0;
    });
}

TEST(WrittenProof, FactorsTheSlackAndGivesAReason) {
    EXPECT_THAT(proof_text(in_x_and_y("x*(1 - x) <= 1/4")),
                HasSubstr("S = 1/4*(2*x - 1)^2 | Each factor"));
    EXPECT_THAT(proof_text(in_x_and_y("x*y <= y^2", "'x <= y'")),
                AllOf(HasSubstr("Throughout, x <= y"), HasSubstr("S = y*(y - x)")));
    EXPECT_THAT(proof_text(in_x_and_y("x + y - x*y <= 1")), HasSubstr("S = (1 - x)*(1 - y)"));
    EXPECT_THAT(proof_text(in_x_and_y("sqrt(x) >= x")),
                AllOf(HasSubstr("X = sqrt(x), so x = X^2"), HasSubstr("S = X*(1 - X)")));
    EXPECT_THAT(proof_text(in_x_and_y("x + y - 2*x*y <= 1")),
                HasSubstr("at the corners it is (1, 0; 0, 1)"));
}

TEST(WrittenProof, ExpandsOnAnInfiniteRangeAndGivesTheInequalityOverPartitions) {
    EXPECT_THAT(
        proof_text("claim = [{ id = 'c', kind = 'inequality', for = { n = '[2, inf)' }, show = "
                   "'n^2 > 3' }]"),
        HasSubstr(
            "in powers of n - 2, and a positive constant term: it is 1 + 4*(n - 2) + (n - 2)^2"));
    EXPECT_THAT(proof_text("claim = [{ id = 'c', kind = 'partitions', nodes = 3, spokes = '[0, "
                           "1/5]', rim = '[1/2, 1]' }]"),
                HasSubstr("Every single partition has x12 "));
}

TEST(WrittenProof, SaysWhenItHasNoShortArgumentOrNoTime) {
    EXPECT_THAT(proof_text(in_x_and_y("exp(x) >= 1 + x")), HasSubstr("cell 0 of the certificate"));
    EXPECT_THAT(proof_text(in_x_and_y("x*y <= 1"), deadline_after(0)),
                AllOf(HasSubstr("Time ran out"), Not(HasSubstr("S ="))));
    EXPECT_EQ(proof_text(in_x_and_y("x*y < 1")), "");
}

// Each polynomial is lowered until it barely fails at a point of its domain.
TEST(WrittenProof, FindsNoArgumentForWhatIsBarelyFalse) {
    std::mt19937 random(19);
    const auto small = [&] { return Rational(static_cast<int>(random() % 7) - 3); };
    const Polynomial x = Polynomial::variable(0);
    const Polynomial y = Polynomial::variable(1);
    int found = 0;
    for (int round = 0; round < 300; ++round) {
        const auto linear = [&] { return x * small() + y * small() + small(); };
        const Domain domain{{Range::closed(0, 1), Range::closed(Rational(1, 2), 2)}, {{linear()}}};
        const Polynomial polynomial =
            round % 2 == 0 ? linear() * linear() : linear() + x * y * y * small();
        std::optional<Rational> least;
        for (int spot = 0; spot < 49; ++spot) {
            const Point point{domain.box[0].at(Rational(spot % 7, 6)),
                              domain.box[1].at(Rational(spot / 7, 6))};
            if (lies_in(domain, point)) {
                least = std::min(least.value_or(polynomial.at(point)), polynomial.at(point));
            }
        }
        if (least) {
            EXPECT_FALSE(short_argument(polynomial - *least - Rational(1, 1000), domain, false))
                << round;
            EXPECT_FALSE(short_argument(polynomial - *least, domain, true)) << round;
            found += short_argument(polynomial - *least, domain, false) ? 1 : 0;
        }
    }
    EXPECT_GT(found, 100);
}

// At lengths whose roots are rational, exactly one case applies, and its slack is the claim's.
TEST(WrittenProof, TheCasesOfThePapersTrianglesCoverThemAndHaveTheirSlack) {
    const Case paper = load_case("ccc");
    const auto with_root = [](const Rational& root) { return Rational(9, 20) * (1 - root * root); };
    const Point lengths{0,
                        with_root(Rational(4, 5)),
                        with_root(Rational(67, 100)),
                        Rational(1, 4),
                        Rational(2, 5),
                        Rational(249, 500),
                        Rational(1, 2),
                        Rational(3, 5)};
    for (const char* const id : {"5.6.ratio", "5.6.charged", "5.9.ratio"}) {
        const Obligation& obligation = paper.claims[paper.position(id)].obligations.at(0);
        const std::vector<ProofCase> cases = proof_cases(obligation, obligation.show, {});
        for (std::size_t spot = 0; spot < 512; ++spot) {
            const Point point{lengths[spot % 8], lengths[spot / 8 % 8], lengths[spot / 64]};
            const bool metric = 2 * std::ranges::max(point) <= point[0] + point[1] + point[2];
            int applying = 0;
            for (const ProofCase& one : cases) {
                auto orders = one.orders;
                orders.push_back({0, 1, 2});
                for (const std::vector<std::size_t>& order : orders) {
                    Point own{point[order[0]], point[order[1]], point[order[2]]};
                    if (!lies_in(one.region.domain(), own)) {
                        continue;
                    }
                    ++applying;
                    ASSERT_FALSE(one.impossible) << id;
                    for (const RootInPlace& root : one.region.roots) {
                        own[root.variable] =
                            exact_root(1 - Rational(20, 9) * own[root.variable], 2).value();
                    }
                    EXPECT_TRUE(lies_in(one.region.domain_with_roots(), own)) << id;
                    const Polynomial slack =
                        one.argument ? one.argument->value.expanded()
                                     : one.region.with_roots(one.region.slack.value().numerator());
                    const auto exactly = [&](const Expr& value) {
                        return evaluate_at(*value, point, 64).value.value().low;
                    };
                    const Rational charge = exactly(obligation.accounts.value().charge);
                    const Rational spared = one.region.largest_charge.value_or(charge) - charge;
                    EXPECT_GE(spared, 0) << id;
                    EXPECT_EQ(slack.at(own) + spared, exactly(obligation.slack())) << id;
                }
            }
            ASSERT_EQ(applying, metric ? 1 : 0) << id << " at " << obligation.assignments(point);
        }
    }
}

TEST(WrittenProof, EveryCaseOfTheMinusPlusPlusLemmaHasAShortArgument) {
    const Case paper = load_case("ccc");
    const Obligation& obligation = paper.claims[paper.position("5.6.ratio")].obligations.at(0);
    for (const ProofCase& one : proof_cases(obligation, obligation.show, {})) {
        EXPECT_TRUE(one.impossible || one.argument);
    }
}

}  // namespace
}  // namespace pivotcert::report
