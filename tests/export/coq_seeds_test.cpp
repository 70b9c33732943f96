// Correlated rounding, which Coq constructs where a reserve pays for its error.
#include "coq_fixture.hpp"

namespace pivotcert::test {
namespace {

using testing::HasSubstr;

TEST_F(Export, StatesTheRoundsThatTheCheckerPrints) {
    // ((1 + 2.2)/(4*reserve))^2 + 2
    for (const auto& [reserve, rounds] :
         {std::pair("1e-4", "64000002"), std::pair("3e-5", "711111114")}) {
        const std::string arguments = fmt::format("ccc-correlated --set reserve={}", reserve);
        EXPECT_EQ(claims(arguments + " --to coq --out c")["theorem"]["assumes"].dump(), "[]");
        EXPECT_THAT(box.read("c/Theorem_theorem.v"),
                    HasSubstr(fmt::format("sherali_adams (large {}) x y ->", rounds)));
        EXPECT_THAT(output("pivotcert certify --json " + arguments),
                    HasSubstr(fmt::format("value of {} rounds of Sherali-Adams", rounds)));
    }
}

TEST_F(Export, AssumesTheRoundingThatNoReservePaysFor) {
    run(fmt::format("grep -v '^reserve = \"reserve\"' '{}' > unpaid.toml",
                    (source_dir() / "cases/ccc-correlated.toml").string()));
    EXPECT_EQ(claims("unpaid.toml --to coq --out c")["theorem"]["assumes"].dump(),
              R"(["correlated-rounding"])");
    EXPECT_THAT(box.read("c/Theorem_theorem.v"), HasSubstr("Assumed: some rounding"));
}

TEST_F(CoqAccepts, TheBestBoundWithItsRoundsAndItsReserve) {
    EXPECT_THAT(built("ccc-thinned-found --claim theorem"),
                testing::AllOf(HasSubstr("large 6161857509"), HasSubstr("seeded_algorithm"),
                               testing::Not(HasSubstr("cluster_of"))));
    const std::string one_less = "s|6161857509|6161857508|g";
    expect_rejected("Theorem_theorem.v", one_less, "Proof_theorem");
    // With the data changed to match, it is the replay that fails.
    expect_rejected("Statements.v Proof_theorem_rounds.v", one_less, "Proof_theorem_rounds");
    expect_rejected(
        "Statements.v Terms.v",
        "/^Definition reserve /s|:= .*|:= 0.|; /^Definition t_reserve /s|:= .*|:= Num 0.|",
        "Proof_theorem_rounds");
}

// Only its plus edges follow the sample, and its charge rests on Turán's theorem.
TEST_F(CoqAccepts, SeedsWithoutHardConstraints) {
    const auto json = nlohmann::json::parse(output("pivotcert certify cln --coq --json"));
    EXPECT_EQ(json["claims"].back()["coq"].dump(), R"({"accepted":true,"assumes":[]})");
}

}  // namespace
}  // namespace pivotcert::test
