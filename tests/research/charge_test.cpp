#include <gmock/gmock.h>

#include <cmath>

#include "language/case_file.hpp"
#include "research/design/design.hpp"
#include "research/design/landscape.hpp"
#include "support/printers.hpp"

namespace pivotcert::research {
namespace {

using testing::AllOf, testing::DoubleNear, testing::ElementsAre, testing::HasSubstr, testing::Not;

TEST(ChargeBasis, HasThePiecesOfTheRounding) {
    const Case subject = load_case("cluster-lp", {"hi=0.57"});
    const Draft draft(subject, Task::charge);
    std::vector<std::string> pieces;
    for (const Range& piece : Landscape(draft, draft.start()).pieces_of_rounding()) {
        pieces.push_back(piece.to_string());
    }
    EXPECT_THAT(pieces, ElementsAre("[0, 2/5]", "(2/5, 57/100]", "(57/100, 1]"));
}

TEST(ChargeBasis, HasCovariancesOnlyWhereTheRelaxationJustifiesThem) {
    for (const auto& [name, allowed] : {std::pair("ccc", false),
                                        {"cmsy", false},
                                        {"clln", false},
                                        {"ccc-psd", true},
                                        {"cluster-lp", true}}) {
        const Case subject = load_case(name);
        EXPECT_EQ(Draft(subject, Task::charge).freedom().covariances, allowed) << name;
    }
}

// The mix of docs/sharper-bounds.md: three triangles (1/4, 1/4, 1/2) to one (1/4, 1/4, 0).
TEST(FindCharge, FindsTheLimitOfThePapersRounding) {
    const Standstill limit =
        find_charge(load_case("ccc-psd"), {}).standstill.value_or(Standstill());
    EXPECT_NEAR(limit.ratio, 116.0 / 51, 2e-4);
    std::map<std::string, double> shares;
    for (HoldingTriangle triangle : limit.held_by) {
        std::ranges::sort(triangle.lengths);
        std::string name;
        for (const Rational& length : triangle.lengths) {
            name += decimal_text(length) + " ";
        }
        shares[name] += triangle.share.to_double();
    }
    EXPECT_THAT(shares, ElementsAre(testing::Pair("0 0.25 0.25 ", DoubleNear(0.25, 0.01)),
                                    testing::Pair("0.25 0.25 0.5 ", DoubleNear(0.75, 0.01))));
}

std::string same_for_both_signs(const std::string& relaxation, const std::string& chance) {
    return "scheme.relaxation = '" + relaxation + "'\nfunctions = { plus = '" + chance +
           "', minus = 'plus(x)' }\n";
}

// Without a charge this rounding needs 5/2.
TEST(FindCharge, WritesATheoremThatNeedsItsCharge) {
    const Case subject =
        parse_case(same_for_both_signs("cluster", "if(x < 1/2, 1 - x, 0)"), "f.toml");
    const Tuned tuned = find_charge(subject, {});
    EXPECT_LE(tuned.ratio, exactly("2.3731"));
    EXPECT_FALSE(tuned.start);
    EXPECT_NEAR(tuned.standstill.value_or(Standstill()).ratio, 140.0 / 59, 1e-4);
    const Case written = tuned.best.value_or(Certified()).subject;
    EXPECT_EQ(written.claims.at(tuned.goal).kind, Kind::theorem);
    EXPECT_EQ(written.charges.at("found").covariances.size(), 1);
    EXPECT_NEAR(held_by(written, "found").at(0).share.to_double(), 0.9, 0.01);
    EXPECT_THAT(written.source, Not(HasSubstr("psd")));
}

TEST(FindCharge, GivesTheExactRatioWhereNoChargeHelps) {
    const Case subject = parse_case(same_for_both_signs("metric", "if(x < 1/3, 1, 0)"), "f.toml");
    const Tuned tuned = find_charge(subject, {});
    EXPECT_EQ(tuned.ratio, 3);
    EXPECT_THAT(tuned.best.value_or(Certified()).subject.source, Not(HasSubstr("covariances")));
}

TEST(FindCharge, GivesNothingForAnUnboundedRoundingOrWithoutTime) {
    EXPECT_FALSE(find_charge(parse_case(same_for_both_signs("cluster", "1/2"), "f.toml"), {}).best);
    CertifyOptions hurried;
    hurried.effort.deadline = deadline_after(0);
    EXPECT_FALSE(
        find_charge(parse_case(same_for_both_signs("cluster", "1 - x"), "f.toml"), hurried).best);
    EXPECT_THROW(find_charge(load_case("repulsion"), {}), InputError);
}

TEST(CaseWriter, GivesBackTheSameTree) {
    for (const auto& [name, text] : built_in_cases()) {
        const std::string written = case_file_text(read_case(text, "f.toml"));
        EXPECT_EQ(case_file_text(read_case_file(written, "f.toml")), written) << name;
    }
    const std::string odd = R"(title = "a \"b\" \\ \u007F \n[[claim]]")";
    EXPECT_EQ(parse_case(case_file_text(read_case_file(odd, "f.toml")), "f.toml").title,
              parse_case(odd, "f.toml").title);
}

std::string refusal_of_held_by(const std::string& entry) {
    try {
        parse_case(
            "functions = { plus = '1 - x', minus = '1 - x' }\n[charges.h]\nsquares = ['x']\n"
            "held_by = [{ " +
                entry + " }]",
            "f.toml");
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

TEST(HeldBy, MustListTrianglesOrPairs) {
    EXPECT_EQ(refusal_of_held_by("kinds = ['plus'], lengths = ['1/2'], share = 1"), "");
    EXPECT_THAT(refusal_of_held_by("kinds = ['plus'], lengths = [2], share = 1"),
                AllOf(HasSubstr("f.toml:4"), HasSubstr("from 0 to 1")));
    EXPECT_THAT(refusal_of_held_by("kinds = ['plus', 'plus'], lengths = [0, 0], share = 1"),
                HasSubstr("give three"));
    EXPECT_THAT(refusal_of_held_by("kinds = ['odd'], lengths = [0], share = 1"), HasSubstr("odd"));
}

}  // namespace
}  // namespace pivotcert::research
