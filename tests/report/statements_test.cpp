// That a statement stands alone, and that nothing is said of Coq beyond what it did.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <set>

#include "report/assumptions.hpp"
#include "report/lemma_text.hpp"
#include "report/page/outline.hpp"
#include "report/results_json.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

using testing::AllOf, testing::ElementsAre, testing::HasSubstr, testing::Not;

constexpr const char* small_paper = R"toml(
constants = { k = "1 + 1", unused = "7" }
functions = { "f(t)" = "g(t) + 1", "g(t)" = "t^2", "idle(t)" = "t" }
[[claim]]
id = "cited"
kind = "assumed"
text = "A cited fact about widgets."
[[claim]]
id = "other"
kind = "assumed"
text = "Another fact."
[[claim]]
id = "1.low"
kind = "inequality"
for = { x = "[0, 1]" }
show = "f(x) <= k"
[[claim]]
id = "1.half"
errata = "e"
kind = "inequality"
show = "f(1/2) > 1"
[[claim]]
id = "1"
called = "Theorem"
says = "f stays below {k} on {0, 1}."
kind = "all"
uses = ["cited", "other", "1.low", "1.half"]
[[paper.errata]]
id = "e"
weight = "slip"
in = "statement"
where = "Theorem 1 (b)"
printed = "The sign is wrong."
corrected = "above 1"
)toml";

class SmallPaper : public testing::Test {
protected:
    [[nodiscard]] Findings findings(CoqFindings coq = {}) const {
        return {subject, certification, std::move(coq)};
    }
    [[nodiscard]] std::string lemma(CoqFindings coq = {}) const {
        return lemma_text(findings(std::move(coq)), {theorem}, {},
                          {.terminal = {2000}, .case_words = "c.toml"});
    }
    [[nodiscard]] CoqFindings from_coq(const std::string& version, CoqCoverage coverage) const {
        return {version, {}, {{theorem, std::move(coverage)}}};
    }

    Case subject = parse_case(small_paper, "c.toml");
    Certification certification = certify(subject);
    std::size_t theorem = subject.position("1");
};

TEST_F(SmallPaper, LemmaStatesTheResultWithItsPartsDefinitionsAndValues) {
    EXPECT_THAT(lemma(),
                AllOf(HasSubstr("\"f stays below (1 + 1) on {0, 1}.\""),
                      HasSubstr("f(x) <= k for all x in [0, 1]"),
                      HasSubstr("\"A cited fact about widgets.\""), HasSubstr("f(1/2) = 5/4"),
                      HasSubstr("g(t) = t^2"), HasSubstr("in Theorem 1 (b): above 1"),
                      HasSubstr("nothing changes in 1.low"), HasSubstr("issue: The sign is wrong."),
                      Not(HasSubstr("idle")), Not(HasSubstr("all of these hold"))));
}

TEST_F(SmallPaper, AReportStatesEachAssumptionOnceAndTheClaimsBeforeTheErrata) {
    const Outline content = outline(findings(), {"c.json"});
    for (const std::string& page :
         {as_markdown(content, {}, ""), as_tex(content), as_html(findings(), content, {})}) {
        ASSERT_THAT(page, AllOf(HasSubstr("widgets"), HasSubstr("stays below"),
                                Not(HasSubstr("all of these hold"))));
        EXPECT_EQ(page.find("widgets"), page.rfind("widgets"));
        EXPECT_LT(page.rfind("stays below"), page.find("The sign is wrong"));
    }
    const auto json = results_json(findings(), {theorem})["claims"][0];
    EXPECT_THAT(json["statement"],
                AllOf(HasSubstr("(cited, assumed) A cited"), HasSubstr("(1.low) f(x) <= k")));
    EXPECT_EQ(json["says"], "f stays below (1 + 1) on {0, 1}.");
}

TEST_F(SmallPaper, AForecastLiftsNoCondition) {
    const CoqFindings forecast =
        from_coq("", {.status = CoqStatus::stated, .discharged = {0}, .hypotheses = {1}});
    EXPECT_EQ(findings(forecast).status(theorem), Status::conditional);
    EXPECT_THAT(assumption_lines(findings(forecast), theorem, "c.toml"),
                ElementsAre(HasSubstr("Coq can prove: \"A cited"),
                            HasSubstr("a hypothesis on the solution"),
                            "$ pivotcert lemma 1 --case c.toml --coq"));
    EXPECT_FALSE(results_json(findings(forecast), {theorem})["claims"][0].contains("coq"));
}

TEST_F(SmallPaper, WhatCoqAcceptedIsProvedFromWhatItLeft) {
    const CoqFindings all =
        from_coq("Coq 8", {.status = CoqStatus::accepted, .discharged = {0, 1}});
    EXPECT_THAT(lemma(all), AllOf(HasSubstr("Proved by Coq: "), HasSubstr("Coq 8 accepted 1 claim"),
                                  Not(HasSubstr("conditionally")), Not(HasSubstr("--coq"))));
    const CoqFindings some =
        from_coq("Coq 8", {.status = CoqStatus::accepted, .discharged = {0}, .assumed = {1}});
    EXPECT_EQ(findings(some).status(theorem), Status::conditional);
    EXPECT_EQ(results_json(findings(some), {theorem})["claims"][0]["coq"].dump(),
              R"({"accepted":true,"assumes":["other"]})");
}

TEST_F(SmallPaper, AFailedRunOfCoqProvesNothing) {
    for (const CoqStatus status :
         {CoqStatus::rejected, CoqStatus::unfinished, CoqStatus::left_out}) {
        const CoqFindings failed =
            from_coq("Coq 8", {.status = status, .reason = "no luck", .discharged = {0, 1}});
        EXPECT_THAT(lemma(failed), AllOf(HasSubstr("conditionally proved"), HasSubstr("no luck"),
                                         Not(HasSubstr("by Coq"))));
        const auto json = results_json(findings(failed), {theorem})["claims"][0]["coq"];
        EXPECT_EQ(json["accepted"], false);
        EXPECT_EQ(json["assumes"].size(), 2U);
    }
}

TEST(Statements, EveryNumberedResultOfThePaperHasWords) {
    const Case subject = load_case("ccc");
    const Paper paper = read_paper(subject);
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        if (!paper.claims[claim].called.empty() && subject.claims[claim].kind != Kind::assumed) {
            EXPECT_THAT(paper.claims[claim].says, AllOf(Not(""), Not(HasSubstr("{"))))
                << subject.claims[claim].id;
        }
    }
}

TEST_F(SmallPaper, AProofThatTheCheckerRejectedIsShownAsUndecided) {
    const std::size_t claim = subject.position("1.low");
    Result& result = certification.results[claim];
    result.verdict = Verdict::undecided;
    result.culprit = 0;
    result.outcomes.at(0) = {.stuck = {.obstacle = Obstacle::rejected, .complaint = "a bad step"}};
    EXPECT_THAT(failure(subject, certification, claim),
                AllOf(HasSubstr("no accepted proof"), HasSubstr("a bad step")));
}

TEST(Statements, AConclusionShowsItsParametersAndNoDigitsThatItLacks) {
    const auto shown = [](const std::string& definitions) {
        const Case subject = parse_case(definitions + R"(
functions = { plus = "1 - x", minus = "1 - x" }
claim = [{ id = "t", kind = "triangle", ratio = "3 + k" }, { id = "r", kind = "assumed", role = "rounds" },
         { id = "j", kind = "assumed", role = "joint" },
         { id = "theorem", kind = "theorem", problem = "unconstrained", uses = ["t", "r", "j"] }])",
                                        "c.toml");
        const Certification certification = certify(subject);
        const Findings findings(subject, certification);
        return results_text(findings, {.terminal = {2000}}) +
               as_markdown(outline(findings, {"c.json"}), {}, "");
    };
    EXPECT_THAT(shown("parameters.k = '[0, 1)'"),
                AllOf(HasSubstr("with ratio 3 + k, for all k in [0, 1)"),
                      HasSubstr("are made: `k in [0, 1)`")));
    // The theorem lists an assumption that it does not need.
    EXPECT_THAT(shown("constants.k = 'log(2)'"), AllOf(HasSubstr("ratio 3 + k = 3.693147180..."),
                                                       HasSubstr("against the metric LP.\n")));
}

TEST(Statements, IdsAreWholeAndNoTwoLookAlike) {
    const std::string start(200, 'x');
    std::set<std::string> shown;
    const std::vector<std::string> ends{" a", " b", "  a", "\ta", "\na", "\"a", "'a", "\\u0022a"};
    for (const std::string& end : ends) {
        EXPECT_THAT(shown_id(start + end), HasSubstr(start));
        shown.insert(table({{shown_id(start + end)}}, {2000}));
    }
    EXPECT_EQ(shown.size(), ends.size());
}

TEST(Statements, ACommandForPastingIsNeverWrapped) {
    const std::string line =
        "pivotcert lemma 1.3 --case " + shell_word("two  spaces.toml") + " --coq";
    EXPECT_THAT(line, HasSubstr("'two  spaces.toml'"));
    EXPECT_THAT(table({{"  Label", "words\n$ " + line}}, {20}), HasSubstr("$ " + line + "\n"));
    EXPECT_THAT(wrapped_lines("run `pivotcert list my case` for more", 12),
                ElementsAre("run", "`pivotcert list my case`", "for more"));
}

}  // namespace
}  // namespace pivotcert::report
