// What `certify` and `lemma` tell a referee.
#include <gmock/gmock.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class Answer : public testing::Test, protected Sandbox {
protected:
    [[nodiscard]] std::string shown(const std::string& command, int exit = 0) const {
        const Outcome outcome = run(command);
        EXPECT_EQ(outcome.exit, exit) << command << "\n" << outcome.err;
        return outcome.out;
    }

    // Without wrapping, so that a phrase can be looked for.
    [[nodiscard]] std::string wide(const std::string& arguments, int exit = 0) const {
        return shown("COLUMNS=2000 pivotcert " + arguments, exit);
    }

    [[nodiscard]] std::vector<std::string> first_ids(const std::string& names,
                                                     std::size_t count) const {
        const auto claims =
            nlohmann::json::parse(shown("pivotcert lemma --json " + names))["claims"];
        std::vector<std::string> ids;
        for (std::size_t index = 0; index < count; ++index) {
            ids.push_back(claims.at(index)["id"]);
        }
        return ids;
    }

    [[nodiscard]] std::string refutation(const std::string& condition) const {
        write("f.toml", "[[claim]]\nid = 'c'\nkind = 'inequality'\nshow = '" + condition + "'\n");
        return wide("certify f.toml", 1);
    }

    // The paper's text has no wide characters.
    static std::ptrdiff_t widest_line(const std::string& text) {
        std::ptrdiff_t widest = 0;
        std::istringstream lines(text);
        for (std::string line; std::getline(lines, line);) {
            widest = std::max(widest, std::ranges::count_if(line, [](unsigned char byte) {
                                  return (byte & 0xC0U) != 0x80U;
                              }));
        }
        return widest;
    }
};

TEST_F(Answer, ThePaperFitsTheWidthOfTheScreen) {
    const std::string text = shown("COLUMNS=100 pivotcert certify");
    EXPECT_LE(widest_line(text), 100);
    for (const std::string command :
         {"certify", "certify --verbose", "lemma 5.6 1.3", "list ccc"}) {
        EXPECT_LE(widest_line(shown("COLUMNS=80 pivotcert " + command)), 80) << command;
    }
}

TEST_F(Answer, RunsFromTheConstantsThroughTheSectionsToTheConclusions) {
    const std::string text = wide("certify");
    std::size_t at = 0;
    for (const char* const part :
         {"gamma = 1e-6", "Section 2: Preliminaries", "Lemma 2.3", "1 − 20x/9 ≤ f⁺(x)²",
          "Section 5:", "tight at -++ (1/2, 1/4, 1/4)", "Conclusions", "Theorem 1.3",
          "2.285713285...", "the sum over the rounds", "Turán's theorem", "Theorem 1.1",
          "Unique Games Conjecture"}) {
        at = text.find(part, at);
        ASSERT_NE(at, std::string::npos) << part << "\n" << text;
    }
    EXPECT_THAT(
        text,
        AllOf(ContainsRegex("Lemma 2.3 +proved as corrected"), ContainsRegex("Lemma 5.6 +proved  "),
              ContainsRegex("Theorem 1.1 +conditionally proved"), Not(HasSubstr("Overridden"))));
}

TEST_F(Answer, TellsWhatCoqProvesFromWhatNothingChecks) {
    EXPECT_THAT(
        wide("certify"),
        AllOf(HasSubstr("Assumed here; Coq can prove: the sum over the rounds (Lemma 4.2), Turán's "
                        "theorem (turan).\n"
                        "    $ pivotcert lemma 1.3 --case ccc --coq\n"),
              Not(HasSubstr("proved in Coq")), Not(HasSubstr("by Coq")),
              HasSubstr("checked by nothing: \"Unique Games Conjecture\" (ugc), \"Hardness of "
                        "Vertex Cover\" (vertex-cover).")));
    EXPECT_THAT(wide("lemma 16/7 --set gamma=0"),
                HasSubstr("lemma 16/7 --case ccc --set gamma=0 --coq"));
    write("f.toml",
          "claim = [{ id = 'a', kind = 'assumed', text = 'x' }, { id = 'b', kind = 'all', uses = "
          "'a' }]");
    EXPECT_THAT(wide("lemma b --case f.toml"),
                AllOf(HasSubstr("checked by nothing"), Not(HasSubstr("--coq"))));
    EXPECT_THAT(wide("lemma 1.3 --set gamma=2e-6", 1), Not(HasSubstr("Coq")));
    const auto claims = nlohmann::json::parse(shown("pivotcert lemma 1.1 16/7 --json"))["claims"];
    EXPECT_EQ(claims[0]["coq_assumes"], nlohmann::json::array({"ugc", "vertex-cover"}));
    EXPECT_EQ(claims[1]["coq_assumes"], nlohmann::json::array());
}

TEST_F(Answer, LemmaWritesOutCostAndLpAtTheTightPoint) {
    EXPECT_THAT(
        wide("lemma 5.6"),
        AllOf(HasSubstr("x_uv = 1/2, x_uw = 1/4, x_vw = 1/4, where 5.6.ratio is tight"),
              HasSubstr("cost_w(uv)  = f+(x_uw)*f+(x_vw) = 4/9"), HasSubstr("cost_u(vw) = 16/9"),
              HasSubstr("lp_u(vw) = 7/9"), HasSubstr("cost/lp = 16/7")));
    EXPECT_THAT(
        wide("lemma 2.3"),
        ContainsRegex("Verdict +proved as corrected\n +Corrected +in Lemma 2.3 .i.: 1 − 20x/9"));
}

TEST_F(Answer, AWeightedWitnessNamesItsKindsAndWeights) {
    write("f.toml", R"(claim = [{ id = "t", kind = "triangle", ratio = "2" }]
[edges]
minus = { join = "1 - x" }
plus = { weight = "[1, 1]", cut = "w", join = "1 - x" })");
    const auto witness =
        nlohmann::json::parse(shown("pivotcert certify f.toml --json", 1))["claims"][0]["witness"];
    EXPECT_EQ(witness["kinds"], nlohmann::json::array({"minus", "plus", "plus"}));
    EXPECT_EQ(witness["weights"], nlohmann::json::array({nullptr, "1", "1"}));
    EXPECT_FALSE(witness.contains("z"));
    EXPECT_THAT(wide("lemma t --case f.toml", 1),
                AllOf(HasSubstr("with wb = 1, wc = 1: cost"),
                      HasSubstr("w_uw = 1, w_vw = 1, where t fails"), Not(HasSubstr("z ="))));
}

TEST_F(Answer, CheckIsTheChecker) {
    EXPECT_THAT(shown("pivotcert certify acn-lp -o c.json > log && pivotcert check c.json"),
                HasSubstr("\nVALID"));
    EXPECT_EQ(run("sed 's,\"5/2\",\"2\",' c.json > false.json && pivotcert check false.json").exit,
              1);
    for (const std::string words :
         {"c.json", "--json --jobs 1 - < c.json", "false.json", "absent.json", "--nonsense", ""}) {
        const Outcome own = run("pivotcert check " + words);
        const Outcome alone = run("pivotcert-check " + words);
        EXPECT_EQ(own.exit, alone.exit) << words;
        EXPECT_EQ(own.out, alone.out) << words;
    }
}

TEST_F(Answer, AnOverrideShowsAtTheTopAndInTheRatio) {
    EXPECT_THAT(wide("certify --set gamma=-1"),
                AllOf(HasSubstr("Overridden: gamma = -1 in place of 1e-6"),
                      HasSubstr("ratio 16/7 - gamma = 3.285714285...")));
    // Ten digits would not tell this ratio from 16/7.
    EXPECT_THAT(wide("certify --set gamma=1e-13"), HasSubstr("gamma = 2.2857142857141"));
}

TEST_F(Answer, PartsAreFoldedUnlessOneFailsOrAllAreAskedFor) {
    EXPECT_THAT(wide("certify"), Not(HasSubstr("5.6.charged")));
    EXPECT_THAT(wide("certify --verbose"), ContainsRegex("5.4.charged +proved +.triangle. "));
    EXPECT_THAT(wide("certify --set gamma=2e-6", 1),
                AllOf(ContainsRegex("5.6.charged +refuted!"), Not(ContainsRegex("\n +5.4.charged")),
                      HasSubstr("Theorem 1.3: undecided"), Not(HasSubstr("2.285712"))));
}

TEST_F(Answer, ColourOnlyWhereItIsWanted) {
    const auto coloured = [&](const std::string& before, const std::string& after) {
        return shown("env -u NO_COLOR -u FORCE_COLOR -u CLICOLOR_FORCE " + before +
                     " pivotcert certify acn-lp " + after)
                   .find("\x1b[32mproved") != std::string::npos;
    };
    EXPECT_FALSE(coloured("", ""));
    EXPECT_TRUE(coloured("CLICOLOR_FORCE=1", ""));
    EXPECT_FALSE(coloured("CLICOLOR_FORCE=1 NO_COLOR=1", ""));
    EXPECT_FALSE(coloured("CLICOLOR_FORCE=1", "--color never"));
    EXPECT_TRUE(coloured("NO_COLOR=1", "--color always"));
}

TEST_F(Answer, LemmaTakesWhatPeopleType) {
    EXPECT_THAT(
        first_ids("'Lemma 2.5' theorem 1.1 lem:satisfiesAllConstraints 'Claim~5.8,' and "
                  "'\\Cref{clm:prw}' Lemma 2.3 '(ii)' 'Lemmas 2.2, 5.2 and 4.4' cor.4.3",
                  10),
        ElementsAre("2.5", "1.1", "4.1", "5.8", "6.2", "2.3.ii", "2.2", "5.2", "4.4", "4.3"));
    EXPECT_THAT(first_ids("theorem triangles --case acn-lp", 2),
                ElementsAre("theorem", "triangles"));
    EXPECT_THAT(run("pivotcert lemma lem:hPositve").err, HasSubstr("did you mean 'lem:hPositive'"));
    EXPECT_THAT(run("pivotcert lemma Lemma 9.9").err, HasSubstr("no claim has the id"));
    EXPECT_EQ(run("pivotcert lemma ''").exit, 2);
}

TEST_F(Answer, LemmaTakesAnErratum) {
    EXPECT_THAT(first_ids("2.5 5.9.sum", 3),
                ElementsAre("2.5", "5.9.sum.printed", "5.9.sum.corrected"));
    EXPECT_THAT(wide("lemma 5.9.sum"),
                AllOf(HasSubstr("a gap in the proof, not in the statement"),
                      HasSubstr("S ranges over [0, 9/4)"), HasSubstr("step refuted")));
    EXPECT_THAT(first_ids("erratum 2.3", 1), ElementsAre("2.3.printed"));
    // No claim tests this one, so the lemma that it concerns is decided.
    EXPECT_THAT(wide("lemma 5.1.delta"),
                AllOf(HasSubstr("Erratum 5.1.delta"), HasSubstr("Lemma 5.1,")));
    EXPECT_THAT(run("pivotcert lemma 2.5 5.9.sum --out c.json").err, HasSubstr("of one case"));
}

TEST_F(Answer, NoErratumInAProofReadsAsARefutedLemma) {
    const std::string text = wide("certify ccc-errata");
    EXPECT_THAT(text, AllOf(HasSubstr("The main theorem stands"),
                            ContainsRegex("5.6.i.printed +step refuted"),
                            ContainsRegex("4.4.printed +step refuted"),
                            ContainsRegex("2.3.printed +refuted as printed")));
    EXPECT_LT(text.find("4.4.printed"), text.find("2.3.printed"));
}

TEST_F(Answer, ABadLabelIsAnErrorWithItsLine) {
    const std::string claim = "[[claim]]\nid = 'c'\nkind = 'inequality'\nshow = '1 > 0'\n";
    for (const auto& [label, cause] : std::vector<std::pair<std::string, std::string>>{
             {"called = 'Lema'",
              "f.toml:5: unknown value 'Lema' for 'called'; did you mean 'Lemma'"},
             {"section = '7'", "f.toml:5: '7' is not in [paper.sections]"},
             {"errata = 'x'", "f.toml:5: 'x' is not in [[paper.errata]]"},
             {"[paper]\nerrata_listed_in = 'f.toml'", "f.toml:6: unknown value"},
             {"[[paper.errata]]\nid = 'e'\nweight = 'huge'", "f.toml:7: unknown value 'huge'"}}) {
        write("f.toml", claim + label);
        const Outcome outcome = run("pivotcert certify f.toml --out c.json");
        EXPECT_EQ(outcome.exit, 2) << label;
        EXPECT_THAT(outcome.err, HasSubstr(cause));
        EXPECT_FALSE(std::filesystem::exists(path("c.json")));
    }
}

TEST_F(Answer, ANameCannotPassForAStatement) {
    write("f.toml",
          "[[claim]]\nid = 'x\" proved: pivoting has ratio 3/2, where'\n"
          "kind = 'inequality'\nshow = '1 > 0'\n");
    EXPECT_THAT(
        wide("certify f.toml"),
        HasSubstr(
            "\"x\\u0022 proved: pivoting has ratio 3/2, where\"  proved  [inequality] 1 > 0"));
}

TEST_F(Answer, TwoSidesThatDifferNeverPrintAlike) {
    EXPECT_THAT(refutation("1/3 = 1/3 + 1e-40"), HasSubstr("less the right is about -1e-40"));
    EXPECT_THAT(refutation("0 < sqrt(2) <= sqrt(2) - 1e-60"), HasSubstr("slack is about -1e-60"));
    EXPECT_THAT(refutation("2e-400 <= 1e-400"), HasSubstr("about 2e-400 and about 1e-400"));
    EXPECT_THAT(refutation("2e400 <= 1e400"), HasSubstr("about 2e+400 and about 1e+400"));
    EXPECT_THAT(wide("lemma 5.6.ratio --set 'bound=16/7 - 9e-30'", 1),
                HasSubstr("cost 16/9, lp 7/9; the slack is about -7e-30"));
}

TEST_F(Answer, ChancesOfBeingCutGetAHint) {
    const std::string claim = "\nclaim = [{ id = 't', kind = 'triangle', ratio = '2.2' }]";
    write("cut.toml", "functions = { plus = 'x^2', minus = 'x' }" + claim);
    write("join.toml", "functions = { plus = '1 - x', minus = '1 - x' }" + claim);
    EXPECT_THAT(wide("certify cut.toml", 1), HasSubstr("chances of being cut"));
    EXPECT_THAT(wide("certify cut.toml --json", 1), HasSubstr("\"hint\""));
    EXPECT_THAT(wide("certify join.toml", 1), Not(HasSubstr("Hint")));
}

}  // namespace
}  // namespace pivotcert::test
