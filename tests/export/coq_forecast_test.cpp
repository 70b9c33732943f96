// What the export tells Coq, and that `certify` foretells the same. None of these runs Coq.
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include "export/coq.hpp"
#include "export/coq_modules.hpp"
#include "export_fixture.hpp"

namespace pivotcert::test {
namespace {

using testing::HasSubstr;

std::vector<std::string> ids_at(const Case& subject, const std::vector<std::size_t>& claims) {
    std::vector<std::string> ids;
    ids.reserve(claims.size());
    for (const std::size_t claim : claims) {
        ids.push_back(subject.claims[claim].id);
    }
    return ids;
}

// "discharged | hypotheses | assumed"
std::string foretold(const Case& whole, const std::string& id) {
    const Case subject = whole.restricted_to({whole.position(id)});
    const CoqFindings findings = report::forecast_coq(subject, certify(subject), {});
    EXPECT_FALSE(findings.ran());
    const CoqCoverage& its = findings.claims.at(subject.position(id));
    return fmt::format("{} | {} | {}", fmt::join(ids_at(subject, its.discharged), " "),
                       fmt::join(ids_at(subject, its.hypotheses), " "),
                       fmt::join(ids_at(subject, its.assumed), " "));
}

// A theorem about a scheme with this chance of joining over a minus edge.
Case theorem_with(const std::string& minus) {
    return parse_case(fmt::format(R"toml(
functions = {{ plus = "1 - x", minus = "{}" }}
claim = [{{ id = "bound", kind = "triangle", ratio = "5" }},
         {{ id = "rounds", kind = "assumed", role = "rounds" }},
         {{ id = "theorem", kind = "theorem", problem = "unconstrained", uses = ["bound", "rounds"] }}]
)toml",
                                  minus),
                      "scheme.toml");
}

TEST(CoqForecast, TellsWhatCoqProvesFromWhatItTrusts) {
    const Case paper = load_case("ccc");
    EXPECT_EQ(foretold(paper, "1.3"), "4.2 turan |  | ");
    EXPECT_EQ(foretold(paper, "6.4"), " |  | turan");
    EXPECT_EQ(foretold(paper, "1.1"), "3.1 3.2.split 1.1.reduction |  | ugc vertex-cover");
    EXPECT_EQ(foretold(load_case("ccc-psd"), "theorem"), "rounds | psd | ");
}

TEST(CoqForecast, FollowsTheProofAndNotTheLookOfTheFormulas) {
    // An exponential that needs no series.
    const Case stated = theorem_with("(1 - x)*(1 + 0*exp(x))");
    EXPECT_EQ(foretold(stated, "theorem"), "rounds |  | ");
    EXPECT_THAT(report::export_coq(stated, certify(stated), {}).claims.back().assumes.value(),
                testing::IsEmpty());
}

TEST(CoqForecast, NamesATheoremThatTheExportLeavesOut) {
    const Case split = parse_case(R"toml(
functions = { plus = "1 - x", minus = "1 - x" }
claim = [{ id = "short", kind = "triangle", ratio = "3", given = ["a <= 1/2"] },
         { id = "long", kind = "triangle", ratio = "3", given = ["a >= 1/2"] },
         { id = "rounds", kind = "assumed", role = "rounds" },
         { id = "theorem", kind = "theorem", problem = "unconstrained", uses = ["short", "long", "rounds"] }]
)toml",
                                  "split.toml");
    EXPECT_EQ(foretold(split, "theorem"), " |  | rounds");
    const report::ExportedClaim theorem =
        report::export_coq(split, certify(split), {}).claims.back();
    EXPECT_THAT(theorem.files, testing::IsEmpty());
    EXPECT_THAT(theorem.note, HasSubstr("split a pattern"));
}

TEST(CoqModules, AreReadFromTheLinesThatRequireThem) {
    EXPECT_THAT(report::required_by("(* A title that says\n   Require Nothing. *)\n"
                                    "From Coq Require Import Reals.\nRequire Import A B.\n"
                                    "Require C\n  D.\nDefinition Require_ := 1.\n"),
                testing::ElementsAre("A", "B", "C", "D"));
    for (const auto& [name, text] : report::coq_library()) {
        for (const std::string& needed : report::required_by(text)) {
            EXPECT_TRUE(report::coq_library().contains(needed)) << name << " requires " << needed;
        }
    }
}

TEST_F(Export, NamesWhatEvenCoqAssumes) {
    auto exported = claims("clln --to coq --out c");
    EXPECT_EQ(exported["theorem"]["exported"], true);
    EXPECT_EQ(exported["theorem"]["assumes"].size(), 1U);
    EXPECT_EQ(exported[exported["theorem"]["assumes"][0]]["exported"], false);
    EXPECT_THAT(
        box.read("c/Theorem_theorem.v"),
        testing::AllOf(HasSubstr("forms (equal N) cluster_of"), HasSubstr("joins_like_sets x")));
}

TEST_F(Export, NeedsNoSchemeAndNamesAProofThatCoqCannotReplay) {
    box.write("plain.toml", R"toml(
claim = [{ id = "square", kind = "inequality", for = { x = "[0, 1]" }, show = "x^2 <= x" },
         { id = "series", kind = "inequality", for = { x = "[0, 1]" }, show = "exp(x) >= 1 + x + x^2/2 + x^3/6" }])toml");
    auto exported = claims("plain.toml --to coq --out c");
    EXPECT_EQ(exported["square"]["exported"], true);
    EXPECT_EQ(exported["series"]["exported"], false);
    EXPECT_THAT(exported["series"]["note"], HasSubstr("which Coq cannot replay"));
}

}  // namespace
}  // namespace pivotcert::test
