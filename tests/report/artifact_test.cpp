// What leaves the project with a paper: the appendix, and the folder for a journal.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

using testing::AllOf, testing::HasSubstr, testing::Not;

class ForAJournal : public testing::Test, protected Sandbox {
protected:
    [[nodiscard]] std::string printed(const std::string& command, int exit = 0) const {
        const Outcome outcome = run(command);
        EXPECT_EQ(outcome.exit, exit) << command << "\n"
                                      << outcome.err << outcome.out.substr(0, 3000);
        return outcome.out;
    }
};

TEST_F(ForAJournal, TheAppendixHasStatementsAndProofsAndNoLabel) {
    const std::string text = printed("pivotcert report ccc --claim 'Lemma 5.6' --format tex");
    EXPECT_THAT(
        text, AllOf(HasSubstr("Proposition~\\thesection.3"),
                    HasSubstr("\\label{pivotcert:5.6.ratio}"), HasSubstr("\\pivotcertcase{1}"),
                    HasSubstr("Bernstein"), Not(HasSubstr("rrat")), Not(HasSubstr("corrected")),
                    Not(HasSubstr("Lemma")), Not(HasSubstr("centred")), Not(HasSubstr("barrier"))));
    if (!has_program("pdflatex")) {
        GTEST_SKIP() << "pdflatex is not installed";
    }
    write("appendix.tex", text);
    write("paper.tex", R"(\documentclass{article}\usepackage{amsmath}\begin{document}
\appendix\input{appendix}\input{theorem}\end{document})");
    EXPECT_THAT(printed("pdflatex -interaction=nonstopmode -halt-on-error appendix.tex"),
                AllOf(HasSubstr("Output written"), Not(HasSubstr("Overfull"))));
    EXPECT_THAT(
        printed(
            "pivotcert report acn-lp --claim theorem -o theorem.tex && "
            "pdflatex -interaction=nonstopmode -halt-on-error paper.tex > log && cat paper.aux"),
        HasSubstr("{pivotcert:5.6.ratio}{{A.1}"));
}

TEST_F(ForAJournal, TheAppendixCallsNothingFalseAProposition) {
    EXPECT_THAT(printed("pivotcert report acn-lp --claim theorem -f tex"),
                HasSubstr("This holds under Assumption"));
    EXPECT_THAT(printed("pivotcert report cmsy --set rho=2 --claim theorem -f tex", 1),
                AllOf(HasSubstr("This is false."), HasSubstr("This is not proved."),
                      Not(HasSubstr("Proposition"))));
}

TEST_F(ForAJournal, ChosenClaimsComeFromACaseOrItsCertificate) {
    const auto from_case = nlohmann::json::parse(
        printed("pivotcert report ccc --claim 2.3 --claim 2.5 --set eta=0.004 --json"));
    EXPECT_EQ(from_case["claims"].size(), 4U);
    EXPECT_THAT(printed(from_case["command"]), HasSubstr("VALID: 4 proved"));
    EXPECT_EQ(from_case["sha256"], printed("sha256sum ccc.json").substr(0, 64));
    const auto fewer =
        nlohmann::json::parse(printed("pivotcert report ccc.json --claim 2.5 --json"));
    EXPECT_EQ(fewer["claims"], nlohmann::json::array({from_case["claims"][3]}));
    EXPECT_EQ(fewer["sha256"], from_case["sha256"]);
    EXPECT_THAT(run("pivotcert report ccc --claim 9.9").err, HasSubstr("no claim has the id"));
}

TEST_F(ForAJournal, TheArtifactsCaseGivesItsCertificate) {
    for (const std::string input :
         {"acn-lp", "cmsy --set rho=2.1", "ccc --claim 2.3", "saved.json"}) {
        const auto result = nlohmann::json::parse(
            printed("pivotcert artifact " + input + " --out 'a folder' --json"));
        EXPECT_EQ(result["command"], "sh 'a folder/check.sh'");
        EXPECT_EQ(printed("cd 'a folder' && sha256sum --quiet -c SHA256SUMS && pivotcert certify "
                          "case.toml -o ../saved.json > ../log"),
                  "");
        EXPECT_TRUE(nlohmann::json::parse(read("saved.json")) ==
                    nlohmann::json::parse(read("a folder/certificate.json")))
            << input;
        EXPECT_THAT(read("a folder/README.md"), HasSubstr(result["sha256"].get<std::string>()));
    }
    EXPECT_EQ(read("a folder/VERSION"), printed("pivotcert --version"));
    EXPECT_EQ(read("a folder/checker/check/checker.cpp"),
              read_file(source_dir() / "verify/check/checker.cpp"));
}

TEST_F(ForAJournal, NoArtifactIsMadeOfARejectedCertificateOrOverAnothersFile) {
    EXPECT_EQ(
        printed(
            R"(pivotcert certify acn-lp -o c.json > log && sed 's,"5/2","2",' c.json > false.json && pivotcert artifact false.json -o out)",
            1),
        "");
    EXPECT_FALSE(std::filesystem::exists(path("out")));
    EXPECT_EQ(
        printed("mkdir out && echo mine > out/README.md && pivotcert artifact c.json -o out", 2),
        "");
    EXPECT_EQ(printed("ls -A out && cat out/README.md"), "README.md\nmine\n");
}

// The folder lies under the system's temporary folder, and the script names no other path.
TEST_F(ForAJournal, TheArtifactBuildsItsOwnCheckerAndIsChecked) {
    ASSERT_THAT(printed("pivotcert artifact acn-lp --out made && mv made 'far away'"),
                HasSubstr("$ sh made/check.sh"));
    EXPECT_THAT(printed("CXXFLAGS=-O0 sh 'far away/check.sh'"), HasSubstr("\nVALID"));
    const Outcome damaged =
        run("echo >> 'far away/checker/check/checker.cpp' && sh 'far away/check.sh'");
    EXPECT_EQ(damaged.exit, 1);
    EXPECT_THAT(damaged.err, HasSubstr("checker.cpp: FAILED"));
    EXPECT_THAT(damaged.out, Not(HasSubstr("VALID")));
}

}  // namespace
}  // namespace pivotcert::test
