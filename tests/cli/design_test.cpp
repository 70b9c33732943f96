// `design`, run as a user would.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

using testing::HasSubstr;

TEST(DesignCommand, WritesACaseAndACertificateThatAgree) {
    const Sandbox sandbox;
    const Outcome done =
        sandbox.run("pivotcert design acn-lp --knots 4 --no-charge --certificate c.json --json");
    ASSERT_EQ(done.exit, 0) << done.err;
    const auto found = nlohmann::json::parse(done.out);
    EXPECT_EQ(found["file"], "acn-lp-designed.toml");
    EXPECT_EQ(found["start"], nullptr);
    EXPECT_LT(found["estimate"].get<double>(), 2.2);
    const std::string theorem = "at most " + found["ratio"].get<std::string>() + " times";
    EXPECT_THAT(sandbox.run("COLUMNS=500 pivotcert-check c.json").out, HasSubstr(theorem));
    EXPECT_EQ(sandbox.run("pivotcert certify acn-lp-designed.toml").exit, 0);
    // No rounding without a charge reaches 2.025.
    EXPECT_EQ(sandbox.run("pivotcert certify acn-lp-designed.toml --set rho=2.025").exit, 1);
}

TEST(DesignCommand, RefusesBeforeItSearches) {
    const Sandbox sandbox;
    for (const auto& [arguments, cause] : {std::pair("acn-lp --knots 2", "from 3 to 25, not 2"),
                                           {"acn-lp --knots 5 --barrier", "no knots"},
                                           {"showcase", "needs the functions"},
                                           {"acn-lp -o a --certificate a", "two names"},
                                           {"acn-lp -o missing/a.toml", "missing/a.toml"}}) {
        const Outcome refused = sandbox.run(std::string("pivotcert design ") + arguments);
        EXPECT_EQ(refused.exit, 2) << arguments;
        EXPECT_THAT(refused.err, HasSubstr(cause));
    }
}

TEST(DesignCommand, WritesNothingWithoutTime) {
    const Sandbox sandbox;
    const Outcome done =
        sandbox.run("pivotcert design cluster-lp --timeout 0 -o a.toml; echo $?; ls");
    EXPECT_EQ(done.out, "The time ran out before anything was certified.\n3\n");
}

}  // namespace
}  // namespace pivotcert::test
