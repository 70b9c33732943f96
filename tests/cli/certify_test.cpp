// The commands on cases, run as a user would.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

using Json = nlohmann::json;
using testing::HasSubstr;
using testing::Not;

std::string inequality(const std::string& show) {
    return "[[claim]]\nid = 'c'\nkind = 'inequality'\nfor = { x = '[0, 2]' }\nshow = '" + show +
           "'\n";
}

class Commands : public testing::Test, protected Sandbox {
protected:
    [[nodiscard]] std::string output(const std::string& command, int exit) const {
        const Outcome outcome = run(command);
        EXPECT_EQ(outcome.exit, exit) << command << "\n" << outcome.err;
        return outcome.out;
    }
    [[nodiscard]] Json json(const std::string& command, int exit) const {
        return Json::parse(output(command + " --json", exit));
    }
    void expect_refusal(const std::string& command, const std::string& cause) const {
        const Outcome outcome = run(command);
        EXPECT_EQ(outcome.exit, 2) << command;
        EXPECT_EQ(outcome.out, "") << command;
        EXPECT_THAT(outcome.err, HasSubstr(cause)) << command;
    }
};

TEST_F(Commands, CertifyThePaperForTheChecker) {
    EXPECT_THAT(output("pivotcert certify --out c.json", 0), HasSubstr("assumes 4.2, turan"));
    EXPECT_THAT(output("pivotcert-check c.json", 0), HasSubstr("1.3"));
    EXPECT_THAT(output("pivotcert lemma 5.6", 0), HasSubstr("-++ (1/2, 1/4, 1/4)"));
}

TEST_F(Commands, AnswerForEveryNumberedStatement) {
    const std::string listed = output("pivotcert list ccc", 0);
    for (const auto& [section, count] :
         std::map<int, int>{{1, 3}, {2, 5}, {3, 2}, {4, 4}, {5, 11}, {6, 4}}) {
        for (int number = 1; number <= count; ++number) {
            EXPECT_THAT(listed, HasSubstr("\n" + std::to_string(section) + "." +
                                          std::to_string(number) + " "));
        }
    }
    const std::filesystem::recursive_directory_iterator files(source_dir() / "cases");
    EXPECT_EQ(json("pivotcert list", 0)["cases"].size(),
              std::count_if(begin(files), end(files),
                            [](const auto& file) { return file.is_regular_file(); }));
}

TEST_F(Commands, GiveWitnessesAsJson) {
    const Json lemma = json("pivotcert lemma 5.6 --set 'bound=16/7 - 1e-30'", 1)["claims"][0];
    EXPECT_EQ(lemma["id"], "5.6");
    EXPECT_EQ(lemma["verdict"], "refuted");
    EXPECT_EQ(lemma["witness"], Json::parse(R"({"signs": "-++", "lengths": ["1/2", "1/4", "1/4"],
                              "kinds": ["minus", "plus", "plus"]})"));
    write("f.toml", inequality("(x - 1/3)^2 > 0"));
    EXPECT_EQ(json("pivotcert certify f.toml", 1)["claims"][0]["witness"],
              Json::parse(R"({"x": "1/3"})"));
    const Json ratio = json("pivotcert ratio --signs=-++", 0);
    EXPECT_EQ(ratio["lower"], "16/7");
    EXPECT_EQ(ratio["upper"], "16/7");
    EXPECT_EQ(ratio["witness"], lemma["witness"]);
}

TEST_F(Commands, NameTheFallenPremiseAndItsWitness) {
    const std::string text = output("pivotcert lemma 1.3 --set gamma=1.286e-6", 1);
    EXPECT_THAT(text, HasSubstr("falls with its premise 5.6.charged"));
    EXPECT_THAT(text, HasSubstr("(1/2, 1/4, 1/4)"));
}

TEST_F(Commands, ExitByExpectation) {
    write("expected.toml", inequality("x > 0") + "expect = 'refuted'");
    write("surprise.toml", inequality("x >= 0") + "expect = 'refuted'");
    write("hard.toml", inequality("x^4 - 4*x^2 + 4 > 0"));
    EXPECT_THAT(output("pivotcert certify expected.toml", 0), HasSubstr("refuted as expected"));
    EXPECT_THAT(output("pivotcert certify surprise.toml", 1), HasSubstr("against expectation"));
    EXPECT_THAT(output("pivotcert certify hard.toml --budget 1", 3),
                HasSubstr("stuck at x near 1.414213562"));
    EXPECT_THAT(output("pivotcert certify --timeout 0", 3), HasSubstr("time ran out"));
}

TEST_F(Commands, RefuseBadUsage) {
    expect_refusal("pivotcert", "pivotcert [OPTIONS] SUBCOMMAND");
    expect_refusal("pivotcert certfy", "did you mean 'certify'");
    expect_refusal("pivotcert certify ccc-str", "did you mean 'ccc-star'");
    expect_refusal("pivotcert lemma 9.9", "no claim has the id");
    expect_refusal("pivotcert certify --set gama=1", "did you mean 'gamma'");
    expect_refusal("pivotcert certify --set gamma", "NAME=VALUE");
    expect_refusal("pivotcert certify --jobs -1", "--jobs");
    expect_refusal("pivotcert certify --timeout soon", "--timeout");
    expect_refusal("touch empty.toml; pivotcert certify empty.toml", "no [[claim]]");
    expect_refusal("echo 'constants.k = 16/7' > f.toml; pivotcert certify f.toml",
                   "straight quotes");
    expect_refusal("pivotcert ratio showcase", "needs the functions");
    EXPECT_THAT(output("pivotcert lemma --help", 0), HasSubstr("Examples"));
    EXPECT_THAT(output("pivotcert --version", 0), HasSubstr("pivotcert 1."));
}

TEST_F(Commands, RefuseWhatExceedsALimitByName) {
    const std::vector<std::pair<std::string, std::string>> excesses{
        {"(x + 1)^99999999 > 0", "exponent"},
        {"9^9^9^9 > 0", "exponent"},
        {"1e999999999 > 0", "digits"},
        {"(10^9999)^9999 > 0", "digits"},
        {"(x + 1)^9999 > 0", "degree"},
        {std::string(100'000, '(') + "x" + std::string(100'000, ')') + " > 0", "nesting"}};
    for (const auto& [show, limit] : excesses) {
        write("f.toml", inequality(show));
        expect_refusal("pivotcert certify f.toml", "limit '" + limit + "'");
    }
    expect_refusal("pivotcert certify /dev/zero", "limit 'file size'");
}

TEST_F(Commands, ReadFilesAsPeopleSaveThem) {
    write("f.toml", inequality("2·x − x² ≤ 1 and x ≥ 0"));
    EXPECT_THAT(output("pivotcert certify f.toml --out plain.json", 0),
                HasSubstr("2*x - x^2 <= 1"));
    for (const std::string saved :
         {R"(printf '\357\273\277'; cat f.toml)", R"(sed 's/$/\r/' f.toml)",
          "iconv -f UTF-8 -t UTF-16 f.toml", "iconv -f UTF-8 -t UTF-16BE f.toml"}) {
        EXPECT_EQ(run("(" + saved + ") > g.toml && pivotcert certify g.toml --out g.json").exit, 0)
            << saved;
        EXPECT_EQ(read("g.json"), read("plain.json"));
    }
}

TEST_F(Commands, KeepControlCharactersOutOfTheTerminal) {
    write("f.toml", "title = \"a\\u001b[2Jb\"\n" + inequality("x >= 0"));
    EXPECT_THAT(output("pivotcert certify f.toml", 0), Not(HasSubstr("\x1b")));
}

TEST_F(Commands, LeaveAnOlderFileWholeWhenTheyCannotFinish) {
    write("c.json", "older");
    expect_refusal("ulimit -f 8; pivotcert certify --out c.json", "c.json");
    EXPECT_NE(
        run("timeout --preserve-status -s INT 0.05 pivotcert certify showcase --out c.json").exit,
        0);
    EXPECT_EQ(read("c.json"), "older");
    EXPECT_THAT(output("ls -A", 0), Not(HasSubstr("c.json.")));
    expect_refusal("pivotcert certify acn-lp > /dev/full", "could not be written");
    expect_refusal("pivotcert certify acn-lp --out missing/c.json", "missing/c.json");
    write("f.toml", inequality("x >= 0"));
    expect_refusal("pivotcert certify f.toml --out ./f.toml", "this is the input");
}

TEST_F(Commands, NeverReplaceTheFileOnStandardInput) {
    if (!std::filesystem::exists("/proc/self/fd")) {
        GTEST_SKIP() << "without /proc, standard input has no name to compare";
    }
    EXPECT_EQ(run("pivotcert certify acn-lp --out c.json").exit, 0);
    const std::string certificate = read("c.json");
    expect_refusal("pivotcert report - --out c.json < c.json", "this is the input");
    EXPECT_EQ(read("c.json"), certificate);
}

TEST_F(Commands, SayWhatAClaimLeavesOut) {
    write("f.toml", inequality("x > 5") + "\ngiven = ['x >= 1/2', 'x <= 1/4']");
    EXPECT_THAT(output("pivotcert certify f.toml", 0), HasSubstr("no point satisfies"));
    EXPECT_EQ(json("pivotcert certify f.toml", 0)["claims"][0]["vacuous"], true);
    EXPECT_THAT(output("pivotcert certify", 0), Not(HasSubstr("no point satisfies")));

    EXPECT_THAT(output("COLUMNS=999 pivotcert certify threshold-deletion -o c.json", 0),
                HasSubstr("those of minus edges in [1, 1]"));
    EXPECT_THAT(output("pivotcert-check c.json", 0), HasSubstr("those of minus edges in [1, 1]"));
    const auto joint_law = source_dir() / "tests/released/2/cases/ccc-correlated.toml";
    EXPECT_THAT(output("pivotcert certify '" + joint_law.string() +
                           "' -o c.json >log && pivotcert-check c.json",
                       0),
                HasSubstr("strengthened by what its joint law is assumed to need"));
}

TEST_F(Commands, KeepAProofWhoseDomainIsTooLargeToSearch) {
    write("f.toml", R"([[claim]]
id = "c"
kind = "inequality"
for = { x = "[0, 1]", y = "[0, 1]", z = "[0, 1]" }
given = ["x^150*y^150*z^150 <= 1/2"]
show = "x >= 0")");
    const Json claim = json("pivotcert certify f.toml", 0)["claims"][0];
    EXPECT_EQ(claim["verdict"], "proved");
    EXPECT_FALSE(claim.contains("vacuous"));
}

TEST_F(Commands, RatioNamesAnUndecidedDemandOnTheScheme) {
    write("f.toml", "functions = { plus = '1 - x', minus = 'sqrt(2)*sqrt(3) - sqrt(6)' }");
    EXPECT_THAT(output("pivotcert ratio f.toml --budget 1", 3),
                HasSubstr("Undecided: 'minus' must stay within [0, 1]"));
}

TEST_F(Commands, ShowTheSlackWhereBothSidesLookAlike) {
    write("f.toml", inequality("x*(1 - x) <= 1/4 - 1e-30"));
    EXPECT_THAT(output("pivotcert certify f.toml", 1), HasSubstr("the slack is about -1e-30"));
}

TEST_F(Commands, TuneRefusesAnUnpaidChargeAndReportsATimeOut) {
    write("f.toml", R"(constants = { rho = 3, k = 0 }
free = { rho = "[1, 4]", k = "[-2, 2]" }
functions = { plus = "1 - x", minus = "1 - x" }
charges.h = { triangle = "k", pair = "k" }
claim = [{ id = "t", kind = "triangle", ratio = "rho", charge = "h" }])");
    expect_refusal("pivotcert tune f.toml", "could buy any ratio");
    EXPECT_THAT(run("pivotcert tune cmsy --timeout 0").out, HasSubstr("The time ran out"));
}

TEST_F(Commands, TuneSaysWhatHoldsAChargeUp) {
    write("f.toml", "functions = { plus = 'if(x < 1/2, 1, 0)', minus = 'plus(x)' }");
    const Json tuned = json("pivotcert tune f.toml --find-charge --certificate c.json", 0);
    EXPECT_EQ(tuned["ratio"], "3");
    EXPECT_EQ(tuned["held_by"][0]["signs"], "-++");
    EXPECT_THAT(output("pivotcert-check c.json", 0), HasSubstr("at most 3 times"));
}

TEST_F(Commands, TuneKeepsItsBestResultAtAnInterrupt) {
    const std::string printed = output(R"(pivotcert tune cluster-lp --find-charge -o g.toml 2>log &
until grep -qs Certified log || ! kill -0 $!; do sleep 0.01; done; kill -INT $!; wait $!)",
                                       0);
    EXPECT_THAT(printed, HasSubstr("The search was interrupted"));
    EXPECT_THAT(read("g.toml"), HasSubstr("kind = \"theorem\""));
}

TEST_F(Commands, TuneWritesACaseThatCertifies) {
    write("f.toml",
          "constants = { k = 3 }\nfree = { k = '[1, 4]' }\nfunctions = { plus = '1 - x', minus = "
          "'1 - x' }\n"
          "[[claim]]\nid = 't'\nkind = 'triangle'\nratio = 'k'\n");
    write("f-tuned.toml", "older");
    const Json tuned = json("pivotcert tune f.toml --certificate c.json", 0);
    EXPECT_EQ(tuned["ratio"], "5/2");
    EXPECT_EQ(read("f-tuned.toml"), "older");
    EXPECT_THAT(output("pivotcert-check c.json && pivotcert certify f-tuned-2.toml", 0),
                HasSubstr("2.5*lp"));
}

}  // namespace
}  // namespace pivotcert::test
