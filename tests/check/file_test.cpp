// The file as a whole, the limits, and the program pivotcert-check.
#include "check/examples.hpp"
#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

const Text x_in_unit = R"("x": "[0, 1]")";
const Text one_leaf = "[" + by_constraint(0) + "]";
const Text valid_claim = inequality(x_in_unit, "x^2 <= x", proved({one_leaf}));

TEST(File, IsRejectedWhenCutAtAnyByte) {
    ASSERT_TRUE(accepts(valid_claim));
    for (std::size_t size = 0; size < valid_claim.size(); ++size) {
        EXPECT_TRUE(rejects(valid_claim.substr(0, size), "empty or cut off")) << size;
    }
}

TEST(File, IsOneStrictJsonObject) {
    EXPECT_TRUE(rejects(valid_claim + "{}", "not JSON"));
    EXPECT_TRUE(rejects(valid_claim + '\0' + "{}", "zero byte"));
    EXPECT_TRUE(rejects(edit(valid_claim, "x^2", "\xff"), "not JSON"));
    EXPECT_TRUE(rejects("[]", "expected an object"));
    EXPECT_TRUE(
        rejects(edit(valid_claim, R"("show")", R"("show": "1 < 0", "show")"), "repeated key"));
    EXPECT_TRUE(
        rejects(edit(valid_claim, R"("show")", R"("sh\u006fw": "1 < 0", "show")"), "repeated key"));
    for (const char* index : {": 0.0", ": -1", R"(: "0")", ": false", ": 18446744073709551616"}) {
        EXPECT_TRUE(rejects(edit(valid_claim, ": 0", index), "expected an integer")) << index;
    }
}

TEST(File, HasOneKnownResultForEachClaim) {
    EXPECT_TRUE(rejects(edit(valid_claim, "pivotcert-", ""), "not a pivotcert certificate"));
    EXPECT_TRUE(
        rejects(edit(valid_claim, R"("version": 1)", R"("version": 4)"), "unknown version 4"));
    EXPECT_TRUE(accepts(edit(valid_claim, R"("version": 1)", R"("version": 2)")));
    EXPECT_TRUE(rejects(certificate({}), "there is no claim"));
    EXPECT_TRUE(rejects(edit(valid_claim, R"({"id": "c", )" + proved({one_leaf}) + "}", ""),
                        "the length 1"));
    EXPECT_TRUE(rejects(edit(valid_claim, R"("c", "verdict")", R"("d", "verdict")"), "another id"));
    EXPECT_TRUE(rejects(edit(valid_claim, "proved", "true"), "unknown verdict"));
    EXPECT_TRUE(rejects(edit(valid_claim, "inequality", "lemma"), "'kind' may not be 'lemma'"));
    const Text claim = R"("kind": "inequality", "show": "1 > 0")";
    EXPECT_TRUE(accepts(certificate({{"c", claim}})));
    EXPECT_TRUE(rejects(certificate({{"c", claim}, {"c", claim}}), "empty or repeated"));
    EXPECT_TRUE(rejects(certificate({{"", claim}}), "empty or repeated"));
}

TEST(Threads, ChangeNeitherTheReportNorTheFirstError) {
    Text show = "0";
    for (int i = 1; i < 40; ++i) {
        show += " + abs(x - " + std::to_string(i) + "/40)";
    }
    const auto error = [&](const Text& bound, unsigned threads) -> Text {
        const Entry entry{
            "a",
            R"("kind": "inequality", "for": {"x": "[0, 1]"}, "show": "x^2 + )" + show + bound + '"',
            proved({one_leaf + repeated(", " + one_leaf, 39)})};
        try {
            return std::to_string(
                check::check_certificate(certificate({entry, {"b", entry.claim, entry.result}}),
                                         threads)
                    .claims[1]
                    .leaves);
        } catch (const check::Rejected& rejection) {
            return rejection.what();
        }
    };
    for (const unsigned threads : {0U, 1U, 2U, 8U}) {
        EXPECT_EQ(error(" > 0", threads), "40");
        EXPECT_EQ(error(" > 11", threads), error(" > 11", 1));
    }
    EXPECT_THAT(error(" > 11", 1), HasSubstr("claim 'a': obligation 0 (the inequality): cell "));
}

Text showing(const Text& value, const Text& definitions = "") {
    return inequality(R"("a": "[1, 2]", "b": "[1, 2]", "c": "[1, 2]", "x": "[1, 2]")",
                      value + " > 0", proved({one_leaf}), definitions);
}

// f0 is `first`, and each later function is `body` with the one before it for every F.
Text tower(int height, const Text& first, const Text& body) {
    Text functions = R"("functions": {"f0": ")" + first + '"';
    for (int i = 1; i <= height; ++i) {
        functions += ", \"f" + std::to_string(i) + "\": \"";
        for (const char c : body) {
            functions += c == 'F' ? "f" + std::to_string(i - 1) : Text(1, c);
        }
        functions += '"';
    }
    return functions + "}";
}

TEST(Limits, OnNesting) {
    EXPECT_TRUE(exceeds(repeated("[", 100'000), "nesting of JSON"));
    for (const char* opening : {"(", "-", "not ", "abs(", "1^"}) {
        EXPECT_TRUE(exceeds(showing(repeated(opening, 100'000) + "x"), "nesting in an expression"));
    }
    EXPECT_TRUE(exceeds(showing("x" + repeated("*x", 4'000)), "nesting with definitions unfolded"));
    EXPECT_TRUE(
        exceeds(showing("1", tower(1'100, "x", "F(x)") + R"t(, "constants": {"A": "f1100(1)"})t"),
                "nesting of definitions"));
    const auto derivative = [](std::size_t factors) {
        return inequality("", "f0'(1) = 1", proved({""}),
                          tower(0, "x" + repeated("*1", factors), ""));
    };
    EXPECT_TRUE(accepts(derivative(999)));
    EXPECT_TRUE(exceeds(derivative(2'990), "nesting under a derivative"));
    // A long sum is one level, also under a derivative.
    EXPECT_TRUE(accepts(
        inequality("", "f0'(1) = 4001", proved({""}), tower(0, "x" + repeated("+x", 4'000), ""))));
}

TEST(Limits, LeaveRoomForDeepSplits) {
    Text proof = one_leaf;
    for (int i = 990; i > 1; --i) {
        proof =
            R"([{"split": 0, "at": "1/)" + std::to_string(i) + R"(", "below": )" + std::move(proof);
        proof += R"(, "above": )" + one_leaf + "}]";
    }
    EXPECT_EQ(last_claim(edit(valid_claim, one_leaf, proof)).leaves, 990U);
}

TEST(Limits, OnNumbers) {
    EXPECT_TRUE(exceeds(showing(repeated("1", 2'001)), "digits of a literal"));
    EXPECT_TRUE(exceeds(showing("1e999999999"), "digits of a power of ten"));
    EXPECT_TRUE(exceeds(showing("(x + 1)^99999999"), "exponent"));
    EXPECT_TRUE(exceeds(showing("9^9^9^9"), "exponent"));
    EXPECT_TRUE(exceeds(showing("x^(1/101)"), "exponent"));
    EXPECT_TRUE(exceeds(showing("(9^9999)^9999"), "digits of a power"));
    EXPECT_TRUE(exceeds(showing("x" + repeated("*1e2000", 20)), "digits of a coefficient"));
    EXPECT_TRUE(exceeds(edit(valid_claim, R"("1")", '"' + repeated("9", 31'000) + '"'),
                        "digits of a rational"));
    EXPECT_TRUE(exceeds(inequality(R"("x": "[0, 1e2000]")", "x^20 >= 0", proved({one_leaf})),
                        "digits of a Bernstein coefficient"));
    const auto part = [](const Text& digit) {
        return R"({"blocks": [0, 0], "weight": "1/1)" + repeated("0", 20'000) + digit + "\"}";
    };
    EXPECT_TRUE(exceeds(
        certificate(
            {{"c", R"("kind": "partitions", "nodes": "2")",
              R"("verdict": "refuted", "obligation": 0, "witness": {"bits": 16, "distribution": [)" +
                  part("1") + ", " + part("2") + "]}"}}),
        "digits of a probability"));
}

TEST(Limits, OnPolynomials) {
    EXPECT_TRUE(exceeds(showing("x^128*x^128"), "degree of a product"));
    EXPECT_TRUE(exceeds(showing("(1/x)^10000"), "degree of a denominator"));
    EXPECT_TRUE(
        exceeds(showing("(a + 1)^70*(b + 1)^70*((c + 1)^70*(x + 1)^70)"), "terms in a product"));
    EXPECT_TRUE(exceeds(showing("(a + 1)^199*(b + 1)^199*(c + 1)^5"), "terms in a polynomial"));
    EXPECT_TRUE(exceeds(showing("(a*b*c*x)^40"), "terms in Bernstein form"));
    Text terms = R"(["1", [0, 0, 0, 0]])";
    Text atoms = "0";
    for (int i = 1; i <= 5'000; ++i) {
        terms +=
            ", [\"1\", [" + std::to_string(i / 100) + ", " + std::to_string(i % 100) + ", 0, 0]]";
        atoms += i <= 45 ? " + exp(" + std::to_string(i) + ")" : "";
    }
    EXPECT_TRUE(exceeds(edit(showing("a*b"), one_leaf,
                             R"([{"square": [)" + terms + "]}, " + by_constraint(0) + "]"),
                        "terms in a step"));
    EXPECT_TRUE(exceeds(showing(atoms), "variables in a cell"));
    Text ranges;
    for (const char name : Text("pqrstuv")) {
        ranges += Text("\"") + name + R"(": "[0, 1]", )";
    }
    EXPECT_TRUE(
        exceeds(edit(showing("1"), R"("x": )", ranges + R"("x": )"), "variables in an inequality"));
}

TEST(Limits, OnWork) {
    EXPECT_TRUE(exceeds(showing("f20(x)", tower(20, "abs(x)", "F(F(x))")), "steps on a path"));
    EXPECT_TRUE(exceeds(showing("f0''''(x)", tower(0, "x" + repeated("+x*x", 50'000), "")),
                        "steps in derivatives"));
    Text pieces = R"({"on": "[0, 0]", "value": "1"})";
    for (int i = 0; i <= 100; ++i) {
        pieces += R"(, {"on": "()" + std::to_string(i) + ", " + std::to_string(i + 1) +
                  R"(]", "value": "1"})";
    }
    EXPECT_TRUE(exceeds(showing("f(101*a - 101)*f(101*b - 101)*f(101*c - 101)",
                                R"("functions": {"f": [)" + pieces + "]}"),
                        "cells"));
    EXPECT_TRUE(exceeds(Text(check::max_certificate_bytes + 1, ' '), "file size"));
}

Outcome run(const Text& text, const Text& command = "pivotcert-check c.json") {
    const Sandbox sandbox;
    sandbox.write("c.json", text);
    return sandbox.run(command);
}

TEST(Program, PrintsWhatItVerified) {
    const Text text = certificate(
        {{"cited", R"("kind": "assumed", "text": "A fact.")", R"("verdict": "assumed")"},
         {"c", R"("kind": "inequality", "show": "k > 0", "uses": ["cited"])", proved({""})},
         {"d", R"("kind": "inequality", "show": "k > 3")", refuted("")}},
        R"("constants": {"k": "2"})");
    const Outcome outcome = run(text, "cat c.json | pivotcert-check --jobs 2 -");
    EXPECT_EQ(outcome.exit, 0);
    EXPECT_EQ(outcome.out,
              "define     k = 2\n"
              "assumed    [assumed] cited, in the case's words: A fact.\n"
              "proved if  [inequality] c: k > 0\n"
              "           assuming cited\n"
              "REFUTED    [inequality] d: k > 3 -- its obligation for the inequality is false\n"
              "VALID: 1 proved, 1 refuted, 1 assumed, 0 undecided\n");
    EXPECT_THAT(
        run(text, "pivotcert-check --json c.json").out,
        HasSubstr(R"({"id":"c","verdict":"proved","statement":"k > 0","assumptions":["cited"],)"));
}

TEST(Program, TellsOutcomesApartByExitStatus) {
    const Outcome wrong = run(edit(valid_claim, "<= x", "< x"), "pivotcert-check --json c.json");
    EXPECT_EQ(wrong.exit, 1);
    EXPECT_THAT(wrong.err, HasSubstr("REJECTED: c.json: claim 'c'"));
    EXPECT_THAT(wrong.out, HasSubstr(R"({"valid":false,)"));
    EXPECT_EQ(run("").exit, 1);
    const Outcome open = run(edit(valid_claim, proved({one_leaf}), R"("verdict": "undecided")"));
    EXPECT_EQ(open.exit, 3);
    EXPECT_THAT(open.out, HasSubstr("VALID BUT INCOMPLETE"));
    EXPECT_EQ(run(showing("9^9^9^9")).exit, 2);
    EXPECT_EQ(run(valid_claim, "pivotcert-check --help").exit, 0);
    for (const Text words : {"", "absent.json", ".", "c.json c.json", "--fast c.json",
                             "--jobs 0 c.json", "--jobs 1x c.json", "--timeout 0 c.json",
                             "--timeout x c.json", "c.json --jobs", "c.json >/dev/full"}) {
        const Outcome outcome = run(valid_claim, "pivotcert-check " + words);
        EXPECT_EQ(outcome.exit, 2) << words;
        EXPECT_THAT(outcome.err, HasSubstr("pivotcert-check: ")) << words;
    }
    for (const Text words : {"", "absent.json", "--jobs 0 c.json"}) {
        EXPECT_THAT(run(valid_claim, "pivotcert-check --json " + words).out,
                    testing::StartsWith(R"({"valid":null,"error":")"));
    }
}

TEST(Program, GivesUpAtItsTimeout) {
    EXPECT_EQ(run(valid_claim, "pivotcert-check --timeout 600 c.json").exit, 0);
    // Nobody writes to the pipe, so only the limit can end this.
    const Outcome late = run(valid_claim, "mkfifo pipe; pivotcert-check --json --timeout 0.1 pipe");
    EXPECT_EQ(late.exit, 2);
    EXPECT_THAT(late.out, HasSubstr(R"({"valid":null,"error":"pipe: over the limit on time)"));
}

TEST(Program, KeepsUsersTextOnItsLine) {
    const Text text = certificate(
        {{R"(a\nVALID)", R"("kind": "assumed", "text": "Turán\n\u001b[2J\u0000\u009b\u202e.")",
          R"("verdict": "assumed")"}});
    EXPECT_THAT(run(text).out,
                testing::StartsWith(
                    "assumed    [assumed] \"a\\nVALID\", in the case's words: Turán ?[2J???.\n"));
    EXPECT_THAT(run(edit(text, R"("text")", R"("\u001b")")).err, EndsWith("unknown key '?'\n"));
}

TEST(Program, RefusesUnderAMemoryCap) {
    const Text cap = "ulimit -v 50000; ";
    if (run(valid_claim, cap + "pivotcert-check --help").exit != 0) {
        GTEST_SKIP() << "a sanitizer needs more address space than the cap leaves";
    }
    const std::vector<std::pair<Text, Text>> examples{
        {"[" + repeated("0,", 2'000'000) + "0]", "memory"},
        {showing("(a + 1e90)^190*(b + 1e30)^190"), "memory"},
        {showing("(x + 1)^99999999"), "exponent"}};
    for (const auto& [text, limit] : examples) {
        const Outcome outcome = run(text, cap + "pivotcert-check c.json");
        EXPECT_EQ(outcome.exit, 2) << limit;
        EXPECT_THAT(outcome.err, EndsWith("over the limit on " + limit + "\n"));
    }
    EXPECT_THAT(run("", "truncate -s 257M c.json; " + cap + "pivotcert-check c.json").err,
                EndsWith("over the limit on file size\n"));
}

}  // namespace
}  // namespace pivotcert::test
