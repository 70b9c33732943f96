// How the program treats streams, links, protected files, limits of the system, and the shell.
#include <gmock/gmock.h>

#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

class System : public testing::Test, protected Sandbox {
protected:
    System() {
        write("f.toml", "claim = [{ id = 'c', kind = 'inequality', show = '2²³ > 1000' }]");
        EXPECT_EQ(run(certify + "-o expected.json").exit, 0);
        certificate = read("expected.json");
    }

    const std::string certify = "pivotcert certify f.toml ";
    std::string certificate;
};

TEST_F(System, StreamsAreWrittenToAndNotReplaced) {
    EXPECT_THAT(certificate, testing::HasSubstr("2^23 > 1000"));
    for (const char* output : {"-o /dev/stdout >> log", "-o /dev/stderr 2>> log", "-o log >> log",
                               "-o /dev/fd/5 5>> log", "-o - >> log"}) {
        write("log", "older\n");
        EXPECT_EQ(run(certify + output).exit, 0) << output;
        EXPECT_THAT(read("log"), testing::StartsWith("older\n" + certificate)) << output;
    }
    const Outcome piped = run(certify + "-o -");
    EXPECT_EQ(piped.out, certificate);
    EXPECT_THAT(piped.err, testing::HasSubstr("proved"));
    EXPECT_EQ(run("mkfifo pipe; cat pipe > copy & " + certify + "-o pipe; wait").exit, 0);
    EXPECT_EQ(read("copy"), certificate);
}

TEST_F(System, LinksSurvive) {
    for (const std::string& older : {std::string("short"), std::string(5000, 'x')}) {
        write("one", older);
        EXPECT_EQ(run("ln -f one two && " + certify + "-o one").exit, 0);
        EXPECT_EQ(read("two"), certificate);
    }
    EXPECT_EQ(run("mkdir d; ln -s absent d/link; " + certify + "-o d/link && test -L d/link").exit,
              0);
    EXPECT_EQ(read("d/absent"), certificate);
    write("one", "older");
    EXPECT_EQ(run("ulimit -f 1; pivotcert certify acn-lp -o one").exit, 2);
    EXPECT_EQ(read("two"), "older");
    EXPECT_EQ(run("ln -s loop loop; " + certify + "-o loop").exit, 2);
}

TEST_F(System, PermissionsAreRespected) {
    write("kept", "older");
    const Outcome refused = run("chmod a-w kept; " + certify + "-o kept");
    EXPECT_EQ(refused.exit, 2);
    EXPECT_THAT(refused.err, testing::HasSubstr("kept: cannot write: the file is read-only"));
    EXPECT_EQ(read("kept"), "older");
    EXPECT_EQ(run("chmod 600 kept; " + certify + "-o kept > log; stat -c %a kept").out, "600\n");
    EXPECT_EQ(run(certify + "-o " + std::string(255, 'n')).exit, 0);
}

TEST_F(System, NothingAbortsUnderAMemoryCap) {
    EXPECT_EQ(run("ulimit -v 2000000; pivotcert certify cmsy --jobs 1024").exit, 0);
    if (run("ulimit -v 120000; pivotcert --version").exit != 0) {
        GTEST_SKIP() << "The system's BLAS, which Clp loads, cannot start under the lower cap.";
    }
    write("f.toml", R"([[claim]]
id = "c"
kind = "inequality"
for = { x = "[0, 1]", y = "[0, 1]", z = "[0, 1]" }
show = "(x*1e300+y*1e-300+z/7+1/3)^30 >= 0")");
    const Outcome starved = run("ulimit -v 120000; " + certify + "--jobs 1");
    EXPECT_EQ(starved.exit, 2);
    EXPECT_THAT(starved.err, testing::HasSubstr("limit 'memory'"));
}

TEST_F(System, BashCompletesCommandsOptionsCasesAndClaims) {
    write("complete", "source '" + (source_dir() / "tools/pivotcert.bash").string() + R"('
COMP_WORDS=(pivotcert "$@") COMP_CWORD=$#
_pivotcert pivotcert "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"
echo "${COMPREPLY[*]}")");
    const std::vector<std::pair<std::string, std::string>> completions{
        {"cer", "certify"},
        {"tune --cer", "--certificate"},
        {"export --to sm", "smt2"},
        {"certify --json acn-p", "acn-pivot"},
        {"certify f", "f.toml"},
        {"certify --out acn-p", ""},
        {"lemma --case acn-lp theo", "theorem"}};
    for (const auto& [typed, offered] : completions) {
        EXPECT_EQ(run("bash complete " + typed).out, offered + "\n") << typed;
    }
}

TEST_F(System, ANewCaseCertifiesAndReplacesNothing) {
    EXPECT_EQ(run("pivotcert new mine.toml && pivotcert certify mine.toml").exit, 0);
    EXPECT_THAT(run("pivotcert new - --from cmsy | pivotcert certify -").out,
                testing::HasSubstr("2.06"));
    const std::string before = read("f.toml");
    EXPECT_THAT(run("pivotcert new f.toml").err, testing::HasSubstr("f.toml: this file exists"));
    EXPECT_EQ(read("f.toml"), before);
}

TEST_F(System, TheCitationHasTheProgramsVersion) {
    const std::string version = run("pivotcert --version | cut -d ' ' -f 2").out;
    EXPECT_THAT(read_file(source_dir() / "CITATION.cff"),
                testing::HasSubstr("\nversion: " + version));
}

}  // namespace
}  // namespace pivotcert::test
