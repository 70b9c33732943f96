#include <gmock/gmock.h>

#include <cmath>

#include "language/case_file.hpp"
#include "research/charge/find_charge.hpp"
#include "research/charge/program.hpp"
#include "support/printers.hpp"

namespace pivotcert::research {
namespace {

using testing::AllOf, testing::DoubleNear, testing::ElementsAre, testing::HasSubstr, testing::Not;

// Minimises the corner t of [t, 1; 1, u] with u <= 4, so t = 1/4.
TEST(Semidefinite, SolvesAProgramWithAKnownOptimum) {
    const MatrixUnknown matrix{0, 2};
    SemidefiniteProgram program{{1, 0, 0}, {{-1, {{1, 1}}}, {4, {{2, -1}}}}, {matrix}};
    const auto solved = solve(program, {}).value_or(SemidefiniteSolution());
    ASSERT_THAT(solved.unknowns,
                ElementsAre(DoubleNear(0.25, 1e-4), DoubleNear(1, 1e-4), DoubleNear(4, 1e-3)));
    EXPECT_THAT(solved.multipliers, ElementsAre(DoubleNear(0.5, 1e-3), DoubleNear(0.0625, 1e-3)));
    EXPECT_THAT(gram_factors(matrix, solved.unknowns).at(0),
                ElementsAre(DoubleNear(0.5, 1e-3), DoubleNear(2, 1e-3)));
    EXPECT_FALSE(solve(program, deadline_after(0)));
    program.conditions.push_back({0.2, {{0, -1}}});
    EXPECT_FALSE(solve(program, {}));
}

TEST(ChargeBasis, HasThePiecesOfTheRounding) {
    std::vector<std::string> pieces;
    for (const Range& piece : pieces_of_rounding(load_case("cluster-lp", {"hi=0.57"}))) {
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
        EXPECT_EQ(Draft(subject).allows_covariances(), allowed) << name;
    }
}

// The mix of docs/sharper-bounds.md: three triangles (1/4, 1/4, 1/2) to one (1/4, 1/4, 0).
TEST(ChargeProgram, FindsTheLimitOfThePapersRounding) {
    const Case subject = load_case("ccc-psd");
    const Draft draft(subject);
    ChargeProgram program(draft, draft.start(), false);
    const auto solution = program.least_ratio(1e-4, {}).value_or(ChargeProgram::Solution());
    EXPECT_NEAR(solution.ratio, 116.0 / 51, 2e-4);
    std::map<std::string, double> shares;
    for (HoldingTriangle triangle : program.holding_triangles(solution)) {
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
    const Tuned tuned = find_charge(subject, {}).value_or(Tuned());
    EXPECT_EQ(tuned.ratio, exactly("2.373"));
    EXPECT_FALSE(tuned.start);
    EXPECT_NEAR(tuned.limit.value_or(ChargeLimit()).ratio, 140.0 / 59, 1e-4);
    const Case& written = tuned.certified.subject;
    EXPECT_EQ(written.claims.at(tuned.goal).kind, Kind::theorem);
    EXPECT_EQ(written.charges.at("found").covariances.size(), 1);
    EXPECT_EQ(held_by(written, "found").at(0).share, exactly("0.9"));
    EXPECT_THAT(written.source, Not(HasSubstr("psd")));
}

TEST(FindCharge, GivesTheExactRatioWhereNoChargeHelps) {
    const Case subject = parse_case(same_for_both_signs("metric", "if(x < 1/3, 1, 0)"), "f.toml");
    const Tuned tuned = find_charge(subject, {}).value_or(Tuned());
    EXPECT_EQ(tuned.ratio, 3);
    EXPECT_THAT(tuned.certified.subject.source, Not(HasSubstr("covariances")));
}

TEST(FindCharge, GivesNothingForAnUnboundedRoundingOrWithoutTime) {
    EXPECT_FALSE(find_charge(parse_case(same_for_both_signs("cluster", "1/2"), "f.toml"), {}));
    CertifyOptions hurried;
    hurried.effort.deadline = deadline_after(0);
    EXPECT_FALSE(
        find_charge(parse_case(same_for_both_signs("cluster", "1 - x"), "f.toml"), hurried));
    EXPECT_THROW(find_charge(load_case("repulsion"), {}), InputError);
}

TEST(CaseWriter, GivesBackTheSameTree) {
    for (const auto& [name, text] : built_in_cases()) {
        const std::string written = case_file_text(read_case_file(text, "f.toml"));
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
