// `certify --coq` and `lemma --coq` with a stand-in for Coq: what counts as a success, the cache,
// and the deadline.
#include <gmock/gmock.h>

#include "export/coq_axioms.hpp"
#include "export_fixture.hpp"

namespace pivotcert::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* standard_list = R"(Axioms:
ClassicalDedekindReals.sig_not_dec : forall P : Prop, {~ ~ P} + {~ P}
ClassicalDedekindReals.sig_forall_dec
  : forall P : nat -> Prop,
    (forall n : nat, {P n} + {~ P n}) -> {n : nat | ~ P n} + {forall n : nat, P n}
)";

TEST(CoqAxioms, AreReadFromTheListAndFromNothingElse) {
    using report::listed_axioms, testing::ElementsAre, testing::Optional;
    EXPECT_THAT(listed_axioms(standard_list),
                Optional(ElementsAre("ClassicalDedekindReals.sig_forall_dec",
                                     "ClassicalDedekindReals.sig_not_dec")));
    EXPECT_THAT(listed_axioms("Closed under the global context\n"), Optional(ElementsAre()));
    EXPECT_THAT(listed_axioms("Axioms:\nloop is assumed to be guarded.\n"),
                Optional(ElementsAre("loop is assumed to be guarded.")));
    for (const char* output : {"", "Axioms:\n", "all is well\n"}) {
        EXPECT_EQ(listed_axioms(output), std::nullopt) << output;
    }
    EXPECT_TRUE(report::is_standard_axiom("Classical_Prop.classic"));
    for (const char* name : {"", "Proof_1.classic", "sic", "Classical_Prop.classic2"}) {
        EXPECT_FALSE(report::is_standard_axiom(name)) << name;
    }
}

class CoqStandIn : public Export {
protected:
    // A `coqc` that gives a version, notes each file in `calls`, and then does this. The shell
    // function `succeed` does what the real one would.
    void install(const std::string& action, const std::string& name = "coqc") const {
        box.write("list", standard_list);
        run("mkdir -p bin tmp && rm -f bin/* calls");
        box.write("bin/" + name, fmt::format(R"sh(#!/bin/sh
PATH=/usr/bin:/bin; home='{}'
[ "$1" = --version ] && echo "The Coq Proof Assistant, version 8.20.1" && exit
for file; do :; done
echo "$1 $file" >> "$home/calls"
succeed() {{ echo "$file" > "${{file}}o"; [ "$file" != Conclusion.v ] || cat "$home/list"; }}
{}
)sh",
                                             box.path("").string(), action));
        run("chmod +x bin/*");
    }

    // With nothing else on the PATH.
    static std::string alone(const std::string& arguments) {
        return R"(env PATH="$PWD/bin" XDG_CACHE_HOME="$PWD/cache" TMPDIR="$PWD/tmp" )"
               R"sh("$(command -v pivotcert)" )sh" +
               arguments;
    }

    [[nodiscard]] nlohmann::json coq_of(const std::string& id, int exit,
                                        const std::string& arguments = "certify acn-lp") const {
        const auto json = nlohmann::json::parse(output(alone(arguments + " --coq --json"), exit));
        const auto claim = std::ranges::find_if(
            json["claims"], [&](const nlohmann::json& its) { return its["id"] == id; });
        return claim->value("coq", nlohmann::json());
    }

    void expect_not_accepted(const std::string& reason) const {
        const nlohmann::json coq = coq_of("theorem", 1);
        EXPECT_EQ(coq["accepted"], false);
        EXPECT_EQ(coq["assumes"].dump(), R"(["rounds"])");
        EXPECT_THAT(coq["reason"], HasSubstr(reason));
        EXPECT_EQ(output("ls -A tmp"), "");
    }
};

TEST_F(CoqStandIn, AMissingOrSilentCoqIsAnError) {
    run("mkdir bin tmp");
    EXPECT_THAT(output(alone("certify acn-lp --coq"), 2), HasSubstr("apt install coq"));
    run("echo '#!/bin/sh' > bin/coqc && chmod +x bin/coqc");
    EXPECT_THAT(output(alone("certify acn-lp --coq"), 2),
                testing::AllOf(HasSubstr("no version"), Not(HasSubstr("proved"))));
    run("echo 'echo The Coq Proof Assistant, version 8.9.1' >> bin/coqc");
    EXPECT_THAT(output(alone("lemma 1.3 --coq"), 2), HasSubstr("8.9.1 is too old"));
}

TEST_F(CoqStandIn, OnlyABuildWithTheStandardAxiomsIsASuccess) {
    install("exit 0");
    expect_not_accepted("did not build");
    install(R"(echo "$file" > "${file}o")");
    expect_not_accepted("did not list the axioms");
    install("succeed; [ $file != Conclusion.v ] || echo 'Proof_theorem.cheat : False'");
    expect_not_accepted("unexpected axiom Proof_theorem.cheat");
    install("succeed; [ $file != Conclusion.v ]");
    expect_not_accepted("Conclusion.v");
    install("succeed", "rocq");
    EXPECT_EQ(coq_of("theorem", 0).dump(), R"({"accepted":true,"assumes":[]})");
    EXPECT_THAT(box.read("calls"), HasSubstr("compile Conclusion.v"));
    EXPECT_TRUE(coq_of("rounds", 0).is_null());
}

TEST_F(CoqStandIn, AFailureFellsOnlyWhatRestsOnIt) {
    install("succeed; [ $file != Proof_scheme.v ] || { echo 'Error: no luck' >&2; exit 1; }");
    expect_not_accepted("Proof_scheme.v: Error: no luck");
    EXPECT_EQ(coq_of("triangles", 1)["accepted"], true);
    EXPECT_THAT(box.read("calls"), Not(HasSubstr("Proof_theorem")));
}

TEST_F(CoqStandIn, AClaimThatIsLeftOutIsNotConfirmed) {
    install("succeed");
    box.write("series.toml", R"toml(
claim = [{ id = "square", kind = "inequality", for = { x = "[0, 1]" }, show = "x^2 <= x" },
         { id = "series", kind = "inequality", for = { x = "[0, 1]" }, show = "exp(x) >= 1 + x + x^2/2 + x^3/6" },
         { id = "both", kind = "all", uses = ["square", "series"] }])toml");
    const nlohmann::json both = coq_of("both", 3, "lemma both --case series.toml");
    EXPECT_EQ(both["accepted"], false);
    EXPECT_THAT(both["reason"], HasSubstr("series: its proof"));
    EXPECT_EQ(coq_of("square", 0, "certify series.toml")["accepted"], true);
}

TEST_F(CoqStandIn, SaysWhereItCheckedOnlyTheObligations) {
    install("succeed");
    EXPECT_THAT(output(alone("lemma 5.8 --coq")), HasSubstr("only the obligations"));
    EXPECT_EQ(coq_of("6.4", 0, "lemma 6.4").dump(),
              R"({"accepted":true,"assumes":["turan"],"only_obligations":true})");
    EXPECT_THAT(output(alone("lemma 2.5 --coq")), Not(HasSubstr("only the obligations")));
}

TEST_F(CoqStandIn, TheLibraryIsCompiledOnceForEachCoq) {
    const auto compiled = [&] { return output("grep -c ' Polynomials.v' calls; rm calls"); };
    const std::string certify = alone("certify acn-lp --coq");
    install("succeed");
    run(certify + " & first=$!; " + certify + " && wait $first");
    EXPECT_EQ(compiled(), "1\n");
    run(alone("certify acn-pivot --coq"));
    EXPECT_EQ(compiled(), "0\n");
    run("for f in cache/pivotcert/coq/Polynomials-*; do echo damage >> $f; done; " + certify);
    EXPECT_EQ(compiled(), "1\n");
    run("sed -i s/8.20.1/9.2/ bin/coqc");
    EXPECT_THAT(output(certify + " --json"), HasSubstr("Rocq 9.2"));
    EXPECT_EQ(compiled(), "1\n");
    run("rm -r cache && touch cache && " + certify);
    EXPECT_EQ(compiled(), "1\n");
}

TEST_F(CoqStandIn, TheLibraryIsCompiledAgainIfCoqsOwnHasChanged) {
    install(R"(if [ $file = Terms.v ] && [ -e "$home/upgraded" ] && [ ! -e Expressions.v ]; then
        echo 'Error: Compiled library Expressions makes inconsistent assumptions' >&2; exit 1
    fi; succeed)");
    run(alone("certify acn-lp --coq") + " && touch upgraded");
    EXPECT_EQ(coq_of("theorem", 0)["accepted"], true);
}

TEST_F(CoqStandIn, IsKilledAtTheDeadlineAndByAnInterrupt) {
    // The child of the stand-in holds a lock for as long as it lives.
    install(R"(flock -s "$home/alive" sh -c "touch '$home/started'; sleep 300"; succeed)");
    const nlohmann::json coq = coq_of("theorem", 3, "certify acn-lp --timeout 2");
    EXPECT_EQ(coq["accepted"], false);
    EXPECT_THAT(coq["reason"], HasSubstr("time"));
    run("rm -f started; " + alone("certify acn-lp --coq --out proof.json") +
        " & until [ -e started ]; do sleep 0.05; done; kill $!; ! wait $!");
    EXPECT_EQ(output("flock -w 20 alive find tmp cache -type f"), "");
    run("test ! -e proof.json");
}

}  // namespace
}  // namespace pivotcert::test
