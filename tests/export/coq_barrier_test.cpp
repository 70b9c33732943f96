// The barrier for strict algorithms under any joint law, as Coq proves it.
#include "coq_fixture.hpp"

namespace pivotcert::test {
namespace {

using testing::HasSubstr;
using testing::Not;

// Other lengths than the paper's, and a rounding that is not strict. The barrier is about 1.883.
constexpr const char* wider_star = R"toml(
constants = { rho = "1.88" }
functions = { plus = "1 - x", minus = "1 - x" }
[[claim]]
id = "wide"
kind = "barrier"
problem = "constrained"
ratio = "rho"
spoke = "1/3"
rim = "1 - 1/3"
)toml";

TEST_F(CoqAccepts, TheBarrierOfThePaperAndNoHigherOne) {
    EXPECT_THAT(built("ccc --claim 4.4.attained --claim 4.4.supremum"),
                testing::AllOf(HasSubstr("barrier_attained (1 / 2) Statements.barrier"),
                               HasSubstr("barrier_approached (1 / 2) Statements.barrier"),
                               HasSubstr("rounds_strictly (1 / 2) Statements.plus"),
                               HasSubstr("signs_average_out")));
    EXPECT_THAT(box.read("c/Statements.v"), HasSubstr("Definition barrier : R := 16/7."));
    for (const std::string form : {"4_4_attained", "4_4_supremum"}) {
        expect_rejected("Theorem_" + form + ".v", "s|Statements.barrier|2.29|", "Proof_" + form);
    }
    // With the data changed to match, it is the replay that fails.
    expect_rejected("Statements.v Terms.v",
                    "s|16/7|229/100|; s|(Num 16) (Num 7)|(Num 229) (Num 100)|",
                    "Proof_4_4_supremum_obligations");
}

TEST_F(CoqAccepts, ABarrierAtOtherLengths) {
    box.write("wide.toml", wider_star);
    EXPECT_THAT(built("wide.toml"),
                testing::AllOf(HasSubstr("barrier_attained"), Not(HasSubstr("rounds_strictly"))));
    EXPECT_EQ(claims("wide.toml --to coq --out higher --set rho=1.89", 3)["wide"]["exported"],
              false);
}

TEST_F(Export, TheBarrierRestsOnNothingInCoq) {
    const auto json = nlohmann::json::parse(output("pivotcert lemma 4.4 --json"));
    const nlohmann::json& lemma = json["claims"].front();
    EXPECT_EQ(lemma["id"], "4.4");
    EXPECT_EQ(lemma["assumes"].dump(), R"(["4.4.averaging"])");
    EXPECT_EQ(claims("ccc --to coq --claim 4.4 --out c")["4.4.supremum"]["assumes"].dump(), "[]");
}

}  // namespace
}  // namespace pivotcert::test
