// Every command stops at its time limit, and an interrupt leaves no output half written. How soon
// they stop is measured by tools/bench; here only `timeout` tells stopping from going on.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

struct LongWork {
    const char* name;
    const char* command;
    std::vector<int> exits;
};

// It is a part of the test's name.
std::ostream& operator<<(std::ostream& stream, const LongWork& work) { return stream << work.name; }

class Stopping : public testing::TestWithParam<LongWork>, protected Sandbox {
protected:
    Stopping() {
        // It fails only on a curve without rational points, so no search of it ends.
        const std::string endless = R"(
[[claim]]
id = "endless"
kind = "inequality"
for = { x = "[0, 2]", y = "[0, 1]" }
show = "not x^2 + y^2 = 3"
)";
        write("endless.toml", endless);
        std::string pieces;
        constexpr int count = 300;
        for (int piece = 0; piece < count; ++piece) {
            pieces += fmt::format(
                "{{ on = '[{0}/{2}, {1}/{2}{3}', value = '1 - x + k*(x - {0}/{2})*(x - {1}/{2})' "
                "}},",
                piece, piece + 1, count, piece + 1 < count ? ')' : ']');
        }
        write("pieces.toml",
              "[constants]\nrho = '3'\nk = '1/2'\n[free]\nk = '[0, 1]'\n"
              "[functions]\nplus = [" +
                  pieces + "]\nminus = [" + pieces + R"(]
[[claim]]
id = "triangles"
kind = "triangle"
ratio = "rho"
[[claim]]
id = "rounds"
kind = "assumed"
role = "rounds"
[[claim]]
id = "theorem"
kind = "theorem"
problem = "unconstrained"
uses = ["triangles", "rounds"]
)");
    }
};

TEST_P(Stopping, AtItsTimeout) {
    const Outcome outcome = run(std::string("timeout 60 ") + GetParam().command + " --timeout 0.3");
    EXPECT_THAT(GetParam().exits, testing::Contains(outcome.exit)) << outcome.err;
}

INSTANTIATE_TEST_SUITE_P(
    EveryCommand, Stopping,
    testing::Values(
        LongWork{"certify", "pivotcert certify endless.toml --budget 999999999", {3}},
        LongWork{"cells", "pivotcert certify pieces.toml", {3}},
        LongWork{"lemma", "pivotcert lemma endless --case endless.toml --budget 999999999", {3}},
        LongWork{"report", "pivotcert report pieces.toml --out r.html", {3}},
        LongWork{"artifact", "pivotcert artifact pieces.toml --out folder", {3}},
        LongWork{"smt", "pivotcert export pieces.toml --to smt2 --out folder", {3}},
        LongWork{"coq", "pivotcert export pieces.toml --to coq --out folder", {3}},
        LongWork{"ratio", "pivotcert ratio pieces.toml", {3}},
        LongWork{"tune", "pivotcert tune pieces.toml", {3}},
        LongWork{"charge", "pivotcert tune pieces.toml --find-charge", {3}},
        LongWork{"design", "pivotcert design cluster-lp --knots 25", {0, 3}},
        LongWork{"barrier", "pivotcert design acn-lp --barrier", {0, 3}},
        LongWork{"cluster",
                 "pivotcert generate planted --nodes 2000 --noise 0.45 --out g.gr && "
                 "timeout 60 pivotcert cluster g.gr --restarts 999999999",
                 {0}},
        LongWork{"simulate", "pivotcert simulate --runs 1000000000", {0, 3}},
        LongWork{"generate", "pivotcert generate planted --nodes 5000000 --out g.gr", {3}}));

TEST(Interrupts, LeaveTheOldExportOrTheNew) {
    const Sandbox box;
    box.write("interrupt.py", R"(import pathlib, random, shutil, signal, subprocess, sys, time
signal.signal(signal.SIGINT, signal.default_int_handler)
def export(claim, folder):
    words = ["pivotcert", "export", "ccc", "--to", "smt2", "--claim", claim, "--out", folder]
    return subprocess.Popen(words, stdout=subprocess.DEVNULL)
def contents(folder):
    return {str(path.relative_to(folder)): path.is_file() and path.read_bytes()
            for path in pathlib.Path(folder).rglob("*")}
assert export("5.4", "old").wait() == 0
start = time.monotonic()
assert export("5.9", "new").wait() == 0
seconds = time.monotonic() - start
random.seed(1)
for _ in range(int(sys.argv[1])):
    shutil.rmtree("out", ignore_errors=True)
    shutil.copytree("old", "out")
    running = export("5.9", "out")
    time.sleep(seconds * random.uniform(0, 1.1))
    running.send_signal(random.choice([signal.SIGINT, signal.SIGTERM]))
    assert running.wait() in (0, -signal.SIGINT, -signal.SIGTERM)
    print([contents("old"), contents("new")].index(contents("out")), end="")
)");
    const Outcome outcome = box.run("python3 interrupt.py 8");
    EXPECT_EQ(outcome.exit, 0) << outcome.err;
    EXPECT_THAT(outcome.out, testing::MatchesRegex("[01]{8}"));
}

TEST(Errors, AreJsonObjectsUnderJson) {
    const Sandbox box;
    for (const std::string words :
         {"certify absent", "certify --no-such-option", "lemma 9.9", "cluster absent.csv",
          "export ccc --to coq", "check absent.json", "no-such-command"}) {
        const Outcome outcome = box.run("pivotcert " + words + " --json");
        EXPECT_EQ(outcome.exit, 2) << words;
        const auto message = nlohmann::json::parse(outcome.out).at("error").get<std::string>();
        EXPECT_THAT(outcome.err, testing::HasSubstr(message)) << words;
    }
}

}  // namespace
}  // namespace pivotcert::test
