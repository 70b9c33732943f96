// `pivotcert export` as a user runs it: the folder, and the files in Z3 and cvc5.
#include <gmock/gmock.h>

#include "export_fixture.hpp"

namespace pivotcert::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST_F(Export, NamesWhatItLeavesOut) {
    auto smt = claims("ccc --to smt2 --out s --claim 16/7 --claim 4.4.met");
    EXPECT_EQ(smt["5.9.ratio"]["exported"], true);
    EXPECT_THAT(smt["4.2"]["note"], HasSubstr("assumed"));
    EXPECT_THAT(smt["16/7"]["note"], HasSubstr("premises"));
    EXPECT_THAT(smt["4.4.met"]["note"], HasSubstr("no cell"));
    EXPECT_FALSE(smt.contains("6.1"));
    EXPECT_THAT(box.read("s/INDEX.txt"), HasSubstr("assumed"));
    EXPECT_THAT(claims("own.toml --to smt2 --out s")["exp"]["note"], HasSubstr("exp or log"));
    EXPECT_THAT(claims("ccc --to smt2 --out s --timeout 1e-9", 3)["5.9.ratio"]["note"],
                HasSubstr("time"));

    auto coq =
        claims("ccc --to coq --out c --claim 2.4 --claim 5.10 --claim 16/7 --set bound=9/4", 1);
    EXPECT_THAT(coq["5.6.ratio"]["note"], HasSubstr("refuted"));
    EXPECT_THAT(coq["2.4"]["note"], HasSubstr("about the function"));
    EXPECT_THAT(coq["5.10"]["note"], HasSubstr("does not check the formulas of derivatives"));
    EXPECT_EQ(coq["16/7"]["exported"], false);
    EXPECT_EQ(coq["16/7"]["assumes"].dump(), R"(["4.2"])");
    EXPECT_THAT(box.read("c/Statements.v"),
                AllOf(HasSubstr("Not stated"), Not(HasSubstr("claim_5_6"))));
    EXPECT_EQ(output("ls c/Theorem_*"), "c/Theorem_2_2.v\nc/Theorem_2_4.v\n");
}

TEST_F(Export, StatesClaimsFromTheDefinitions) {
    run("pivotcert export ccc --to coq --out c --claim 16/7");
    const std::string text = box.read("c/Statements.v");
    for (const char* part :
         {"if x <? 1/4 then sqrt (1 - 20/9*x)", "Definition bound : R := 16/7.",
          "a <= b + c -> b <= a + c -> c <= a + b ->", "Coq's functions are total",
          "bound * triangle_lp 0 0 0 a b c - triangle_cost 0 0 0 a b c >= 0.",
          "bound * triangle_lp 0 0 1 a b c - triangle_cost 0 0 1 a b c >= 0.",
          "bound * triangle_lp 0 1 1 a b c - triangle_cost 0 1 1 a b c >= 0.",
          "bound * triangle_lp 1 1 1 a b c - triangle_cost 1 1 1 a b c >= 0."}) {
        EXPECT_THAT(text, HasSubstr(part));
    }
    EXPECT_EQ(output("grep Require c/Statements.v"), "From Coq Require Import Bool List Reals.\n");
}

TEST_F(Export, IdsStayOutOfFileNamesAndCommands) {
    run("pivotcert export own.toml --to smt2 --out s && pivotcert export own.toml --to coq --out "
        "c");
    EXPECT_EQ(output("ls"), "c\nown.toml\ns\n");
    EXPECT_EQ(output(R"(find s c -type f | grep -v '^[sc]/[A-Za-z0-9_.-]*$')", 1), "");
    EXPECT_EQ(output("ls c | sort -f | uniq -di"), "");
    EXPECT_EQ(output("grep -h 'assert false' s/*.smt2 | grep -v '^;'", 1), "");
    EXPECT_THAT(box.read("c/Makefile"), Not(HasSubstr("shell false")));
}

TEST_F(Export, ReplacesAnEarlierExportAndNothingElse) {
    run("pivotcert export ccc --to coq --out d --claim 2.5 && touch d/Proof_2_5.vo d/Mine.v "
        "d/Mine.vo");
    run("pivotcert export ccc --to smt2 --out d --claim 2.3.i");
    run("echo mine > d/mine.smt2 && pivotcert export ccc --to smt2 --out d/ --claim 2.5");
    EXPECT_EQ(output("LC_ALL=C ls -A d"),
              ".pivotcert-export\n2_5-1-001.smt2\nINDEX.txt\nMine.v\nMine.vo\nmine.smt2\n");
}

TEST_F(Export, AFailureChangesNothing) {
    run("mkdir d && echo mine > d/Makefile");
    EXPECT_THAT(output("pivotcert export ccc --to coq --out d --claim 2.5", 2),
                HasSubstr("d/Makefile"));
    EXPECT_EQ(output("ls -A d; cat d/Makefile"), "Makefile\nmine\n");
    EXPECT_THAT(output("pivotcert export ccc --to smt2 --out own.toml", 2),
                HasSubstr("not a folder"));
    EXPECT_THAT(output("pivotcert export ccc --to smt2 --out new --claim 5.66", 2),
                HasSubstr("5.66"));
    EXPECT_THAT(output("pivotcert export ccc --to lean --out new", 2), HasSubstr("lean"));

    run("pivotcert export ccc --to smt2 --out old --claim 2.5 && cp -r old copy");
    for (const std::string folder : {"old", "new/deep"}) {
        EXPECT_THAT(
            output("ulimit -f 8; pivotcert export ccc --to coq --claim 2.5 --out " + folder, 2),
            HasSubstr("cannot write"));
    }
    EXPECT_EQ(output("diff -r old copy && ls"), "copy\nd\nold\nown.toml\n");
}

TEST_F(Export, RunningOutOfTimeReplacesNothing) {
    run("pivotcert export ccc --to smt2 --out old --claim 2.5 && cp -r old copy");
    for (const std::string to : {"smt2", "coq"}) {
        EXPECT_THAT(output("pivotcert export ccc --out old --timeout 1e-9 --to " + to, 3),
                    HasSubstr("nothing was written"));
        for (const auto& [id, claim] : claims("ccc --out new --timeout 1e-9 --to " + to, 3)) {
            EXPECT_EQ(claim["exported"], false) << id;
        }
    }
    EXPECT_EQ(output("diff -r old copy && ls -A | grep -v std"), "copy\nold\nown.toml\n");
}

TEST_F(Export, SaysThatItWantsACaseAndNotACertificate) {
    run("pivotcert certify acn-lp --out proof.json && cp proof.json proof");
    for (const std::string file : {"proof.json", "proof"}) {
        EXPECT_THAT(output("pivotcert export --to coq --out c " + file, 2),
                    AllOf(HasSubstr("certificate"), HasSubstr("a case file")));
    }
}

class ExportToZ3 : public Export {
protected:
    void SetUp() override {
        if (!has_program("z3")) {
            GTEST_SKIP() << "z3 is not installed";
        }
    }
};

TEST_F(ExportToZ3, NeverContradictsAProof) {
    run("pivotcert export ccc --to smt2 --out s --claim 16/7 --claim 2.3 --claim 5.7");
    // A resource limit, unlike a time limit, does not depend on the machine's load.
    EXPECT_THAT(answers("z3 -T:20 rlimit=200000", "s"),
                testing::MatchesRegex("(timeout\n)?(unknown\n)?unsat\n"));
    for (const std::string arguments :
         {"own.toml --claim roots --claim Roots --claim ü", "ccc --claim 6.1"}) {
        run("pivotcert export --to smt2 --out s " + arguments);
        EXPECT_EQ(answers("z3 -T:60", "s"), "unsat\n") << arguments;
    }
}

TEST_F(ExportToZ3, FindsThatFalseVariantsFail) {
    box.write("false.toml", R"toml(
claim = [{ id = "end", kind = "inequality", for = { x = "[0, 1]" }, show = "x^2 < 1" },
         { id = "undefined", kind = "inequality", for = { x = "[0, 1]" }, show = "0*(1/(3*x - 1)) = 0" },
         { id = "law", kind = "partitions", nodes = 3, show = "x12 <= x01" }])toml");
    for (const std::string arguments :
         {"ccc --claim 5.6.ratio --set bound=9/4", "false.toml --claim end",
          "false.toml --claim undefined", "false.toml --claim law"}) {
        run("pivotcert export --to smt2 --out s " + arguments);
        EXPECT_THAT(answers("z3 -T:20", "s"), testing::StartsWith("sat\n")) << arguments;
    }
}

TEST_F(Export, Cvc5ReadsEveryFile) {
    if (!has_program("cvc5")) {
        GTEST_SKIP() << "cvc5 is not installed";
    }
    run("pivotcert export own.toml --to smt2 --out s");
    EXPECT_EQ(answers("cvc5 --parse-only --strict-parsing", "s"), "");
    run("pivotcert export ccc --to smt2 --out s --claim 6.1");
    EXPECT_EQ(answers("cvc5 --tlimit 60000", "s"), "unsat\n");
}

TEST_F(Export, WritesCellsForKindsWeightsAndSamples) {
    for (const std::string name : {"cmsy-partite", "lambdacc", "cluster-lp"}) {
        EXPECT_EQ(claims(name + " --to smt2 --out s")["triangles"]["exported"], true) << name;
    }
}

TEST_F(ExportToZ3, JudgesTheAtlas) {
    run("pivotcert export cmsy-partite --to smt2 --out s");
    EXPECT_EQ(answers("z3 -T:60", "s"), "unsat\n");
    run("pivotcert export cmsy-partite --to smt2 --out s --set rho=2.9");
    EXPECT_THAT(answers("z3 -T:60", "s"), testing::StartsWith("sat\n"));
}

}  // namespace
}  // namespace pivotcert::test
