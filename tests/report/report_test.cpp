// `pivotcert report` as a user runs it, and its output in a browser and in pdflatex.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

// Markup of every format, wherever a case may put free text.
constexpr const char* markup_case = R"toml(
title = '</title><script>document.title = 1</script> \input{absent} 100% $x^ 中'
[functions]
plus = "1"
minus = "0"
[[claim]]
id = '"><img src=x> a|b_}'
title = "**bold** [link](x)\n# heading <u>"
note = '\end{document} ~ & #1 `code`'
kind = "assumed"
text = "<u>underlined</u> \\undefined"
[[claim]]
id = "</svg><u>"
kind = "triangle"
ratio = "3"
uses = ['"><img src=x> a|b_}']
)toml";

class Report : public testing::Test {
protected:
    Report() { std::filesystem::copy(source_dir() / "certificates", box.path("")); }

    [[nodiscard]] std::string output(const std::string& command, int exit = 0) const {
        const Outcome outcome = box.run(command);
        EXPECT_EQ(outcome.exit, exit) << command << "\n"
                                      << outcome.err << outcome.out.substr(0, 4000);
        return outcome.out;
    }

    void certify(const std::string& text, const std::string& file) const {
        box.write("case.toml", text);
        ASSERT_EQ(box.run("pivotcert certify case.toml --out " + file).exit, 0);
    }

    Sandbox box;
};

TEST_F(Report, ThePageRunsFromTheConclusionToTheCommand) {
    const std::string page =
        output("pivotcert certify -o ccc.json > log && pivotcert report ccc.json --format html");
    std::size_t at = 0;
    for (const std::string& part :
         std::vector<std::string>{"<h2>Conclusion",
                                  "For Constrained Correlation Clustering",
                                  "2.285713285...",
                                  "Assuming",
                                  ">turan<",
                                  "Coq can prove",
                                  "pivotcert lemma 1.3 --case ccc --coq",
                                  "<h2>What remains assumed",
                                  "Checked by nothing",
                                  "Unique Games Conjecture",
                                  "Left to Coq",
                                  "Turán",
                                  "<h2>Claims",
                                  "−++ (1/2, 1/4, 1/4)",
                                  "class=\"tree\"",
                                  "<h2>Errata",
                                  "illustration, not proof",
                                  "Heat map of cost/lp on +++",
                                  "subdivision for +++",
                                  output("sha256sum ccc.json").substr(0, 64),
                                  "pivotcert-check ccc.json"}) {
        at = page.find(part, at);
        ASSERT_NE(at, std::string::npos) << part;
    }
    EXPECT_THAT(page, AllOf(Not(HasSubstr("://")), Not(HasSubstr("src=")), Not(HasSubstr("url(")),
                            Not(HasSubstr("<script")), Not(HasSubstr("nan"))));
}

TEST_F(Report, JsonHoldsWhatCertifyPrintsAndTheDigest) {
    const auto certified =
        nlohmann::json::parse(output("pivotcert certify cmsy --json -o cmsy.json"));
    const auto report = nlohmann::json::parse(output("pivotcert report - --json < cmsy.json"));
    EXPECT_EQ(report["claims"], certified["claims"]);
    EXPECT_EQ(report["conclusions"], nlohmann::json::array({"theorem"}));
    EXPECT_EQ(report["case"]["constants"]["rho"], "2.06");
    EXPECT_EQ(report["sha256"], output("sha256sum cmsy.json").substr(0, 64));
}

TEST_F(Report, ARejectedCertificateGivesNoReport) {
    box.write("page.html", "kept");
    const Outcome outcome = box.run(
        R"(sed 's/"2.06"/"2.0"/' cmsy.json > false.json && pivotcert report false.json -o page.html)");
    EXPECT_EQ(outcome.exit, 1);
    EXPECT_THAT(outcome.err, HasSubstr("false.json: the certificate is rejected"));
    EXPECT_EQ(outcome.out, "");
    EXPECT_EQ(box.read("page.html"), "kept");
}

TEST_F(Report, BadUsageIsExitTwo) {
    certify("[[claim]]\nid = 'a'\nkind = 'inequality'\nshow = '1 > 0'\n", "plain.json");
    for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
             {"absent.json", "absent.json"},
             {"cmsy.json --set rho=3", "--set needs a case"},
             {"cmsy.json --pictures art", "for Markdown"},
             {"cmsy.json --format pdf", "pdf"},
             {"cmsy.json --out page.pdf", "--format"},
             {"cmsy.json --format md --json", "contradicts"},
             {"cmsy.json --out cmsy.json", "this is the input"},
             {"plain.json --format svg", "nothing to plot"}}) {
        const Outcome outcome = box.run("pivotcert report " + arguments);
        EXPECT_EQ(outcome.exit, 2) << arguments;
        EXPECT_THAT(outcome.err, HasSubstr(cause));
    }
}

TEST_F(Report, ARefutedSchemeIsShownAsRefuted) {
    ASSERT_EQ(box.run("pivotcert certify cmsy --set rho=2 --out bad.json").exit, 1);
    EXPECT_EQ(output("pivotcert report bad.json --out bad.md", 1), "");
    EXPECT_THAT(box.read("bad.md"),
                AllOf(StartsWith("# Certificate report"),
                      HasSubstr("**triangles**, refuted, against expectation: `cost <= 2*lp`"),
                      HasSubstr("Witness: fails at −++ ("), HasSubstr("**theorem**, undecided"),
                      Not(HasSubstr("| **triangles** | proved")), Not(HasSubstr("Ratio:")),
                      Not(HasSubstr("Coq"))));
    EXPECT_THAT(output("pivotcert report bad.json", 1),
                AllOf(HasSubstr("The cross is the witness"), Not(HasSubstr("class=\"card proved")),
                      Not(HasSubstr("class=\"card conditional"))));
}

TEST_F(Report, AnUndecidedClaimIsShownAsUndecided) {
    auto certificate = nlohmann::ordered_json::parse(box.read("cmsy.json"));
    for (auto& result : certificate["results"]) {
        if (result["id"] == "triangles" || result["id"] == "theorem") {
            result["verdict"] = "undecided";
            result.erase("proofs");
        }
    }
    box.write("open.json", certificate.dump());
    EXPECT_THAT(
        output("pivotcert report open.json", 3),
        AllOf(HasSubstr("2 undecided"), HasSubstr("the certificate holds no proof"),
              Not(HasSubstr("class=\"verdict conditional")), Not(HasSubstr("subdivision for"))));
}

TEST_F(Report, TextFromACaseStaysText) {
    certify(markup_case, "markup.json");
    EXPECT_THAT(output("pivotcert report markup.json -f html"),
                AllOf(Not(HasSubstr("<script")), Not(HasSubstr("<img")), Not(HasSubstr("<u>")),
                      HasSubstr("&#60;u&#62;underlined")));
    EXPECT_THAT(output("pivotcert report markup.json -f md"),
                AllOf(Not(HasSubstr("<u>")), Not(HasSubstr("\n# heading")), HasSubstr(R"(a\|b\_})"),
                      HasSubstr(R"(\*\*bold\*\* \[link\](x))")));
    EXPECT_THAT(output("pivotcert report markup.json -f svg"), Not(HasSubstr("<u>")));
    EXPECT_EQ(
        nlohmann::json::parse(output("pivotcert report markup.json -f json"))["claims"][1]["id"],
        "</svg><u>");
}

TEST_F(Report, TheAppendixCompilesAloneAndInsideAPaper) {
    if (!has_program("pdflatex")) {
        GTEST_SKIP() << "pdflatex is not installed";
    }
    std::string letters;
    for (unsigned code = 0x20; code < 0x400; ++code) {
        letters += fmt::format("\\u{:04X}", code);
    }
    certify(std::string(markup_case) + "note = \"" + letters + "\"\n", "markup.json");
    box.write("paper.tex", R"(\documentclass{article}\usepackage{amsmath}\begin{document}
\appendix\input{ccc-errata}\input{ccc-correlated}\input{markup}\typeout{The paper goes on}
\end{document})");
    EXPECT_EQ(output("for name in ccc ccc-errata ccc-correlated markup; do "
                     "pivotcert report $name.json --out $name.tex || exit; done"),
              "");
    const std::string pdflatex = "pdflatex -interaction=nonstopmode -halt-on-error ";
    EXPECT_THAT(output(pdflatex + "ccc.tex"),
                AllOf(HasSubstr("Output written"), Not(HasSubstr("Overfull"))));
    EXPECT_THAT(output(pdflatex + "paper.tex"), HasSubstr("The paper goes on"));
}

TEST_F(Report, ThePageFitsAWideAndANarrowWindowInChromium) {
    if (!has_program("chromium")) {
        GTEST_SKIP() << "chromium is not installed";
    }
    certify(markup_case, "markup.json");
    std::string probe = "<!DOCTYPE html><pre></pre>";
    std::vector<std::string> frames;
    for (const char* const name : {"ccc", "ccc-errata", "markup"}) {
        EXPECT_EQ(output(fmt::format("pivotcert report {0}.json --out {0}.html", name)), "");
        for (const int width : {340, 1200}) {
            probe += fmt::format("<iframe src='{}.html' width={}></iframe>", name, width);
            frames.push_back(fmt::format("{}.html {} fits plots linked legible 0", name, width));
        }
    }
    box.write("probe.html", probe + R"(<script>onload = () => {
  for (const frame of document.querySelectorAll("iframe")) {
    const page = frame.contentDocument, root = page.documentElement;
    const all = selector => [...page.querySelectorAll(selector)];
    document.querySelector("pre").append([
      frame.getAttribute("src"), frame.width, root.scrollWidth > root.clientWidth ? "spills" : "fits",
      all("figure svg").some(plot => plot.getBoundingClientRect().height > 150) ? "plots" : "blank",
      all("a").every(link => page.querySelector(link.getAttribute("href"))) ? "linked" : "broken",
      all("dt").every(term => term.textContent.includes(" ") ||
        term.scrollWidth <= term.clientWidth) ? "legible" : "cramped",
      all("script, img, u").length, "\n"].join(" "));
  }
}</script>)");
    const std::string dom = output(
        "chromium --headless --no-sandbox --disable-gpu --disable-background-networking "
        "--host-resolver-rules='MAP * ~NOTFOUND' --allow-file-access-from-files "
        "--user-data-dir=profile --dump-dom \"file://$PWD/probe.html\"");
    for (const std::string& frame : frames) {
        EXPECT_THAT(dom, HasSubstr(frame));
    }
}

TEST_F(Report, TheReadmePlotIsCurrent) {
    EXPECT_TRUE(output("pivotcert report ccc.json --format svg") ==
                read_file(source_dir() / "docs/images/ccc.svg"))
        << "run: tools/run report certificates/ccc.json --out docs/images/ccc.svg";
}

TEST_F(Report, ThePapersCommittedReportsAreCurrent) {
    const auto committed = source_dir() / "certificates";
    EXPECT_EQ(output("mkdir new && pivotcert report ccc.json --out new/ccc.md --pictures "
                     "new/ccc-pictures && "
                     "pivotcert report ccc.json --out new/ccc.html"),
              "");
    std::size_t files = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(box.path("new"))) {
        const auto name = entry.path().lexically_relative(box.path("new"));
        if (entry.is_regular_file()) {
            ++files;
            EXPECT_TRUE(read_file(entry.path()) == read_file(committed / name))
                << name << " is stale; run tools/recertify";
        }
    }
    EXPECT_EQ(files, 2 + std::distance(
                             std::filesystem::directory_iterator(committed / "ccc-pictures"), {}));
}

TEST_F(Report, TakesACaseAsWellAsItsCertificate) {
    box.write("own.toml",
              "constants.k = 3\nfunctions = { plus = '1 - x', minus = '1 - x' }\n"
              "[[claim]]\nid = 't'\nkind = 'triangle'\nratio = 'k'\n");
    const auto from_case =
        nlohmann::json::parse(output("pivotcert report own.toml --set k=5/2 --json"));
    EXPECT_EQ(from_case["command"],
              "pivotcert certify own.toml --set k=5/2 --out own.json && pivotcert-check own.json");
    EXPECT_THAT(output(from_case["command"]), HasSubstr("VALID"));
    const auto from_certificate = nlohmann::json::parse(output("pivotcert report own.json --json"));
    EXPECT_EQ(from_case["sha256"], from_certificate["sha256"]);
    EXPECT_EQ(from_case["claims"], from_certificate["claims"]);
    EXPECT_THAT(output("pivotcert report - --set k=2 -f md < own.toml", 1),
                HasSubstr("Overridden: k = 2 in place of 3"));
    EXPECT_THAT(output("pivotcert report acn-lp -f md"), HasSubstr("pivotcert certify acn-lp"));
}

TEST_F(Report, GradesTheErrataAfterTheFactThatTheTheoremStands) {
    const std::string page = output("pivotcert report ccc -f md");
    std::size_t at = 0;
    for (const char* const part :
         {"**Theorem 1.3**, conditionally proved", "### Section 2: Preliminaries",
          "| **Lemma 2.3** | proved as corrected |",
          "Corrected: in Lemma 2.3 (i): 1 − 20x/9 ≤ f⁺(x)²", "| **Lemma 5.6** | proved |",
          "## Errata", "**Theorem 1.3 stands.**", "### Steps that need", "| 5.6.iii |",
          "in the proof only", "Issue: Moving", "### Slips", "Printed: 1 + 9κ/0.2"}) {
        at = page.find(part, at);
        ASSERT_NE(at, std::string::npos) << part;
    }
    EXPECT_THAT(output("pivotcert report ccc --set gamma=1e-5 -f md", 1),
                AllOf(HasSubstr("## Errata"), Not(HasSubstr("1.3 stands"))));
}

TEST_F(Report, MarkdownLinksThePicturesThatItWrites) {
    EXPECT_EQ(output("mkdir pages && pivotcert report acn-lp -o pages/a.md --pictures 'my (art)/'"),
              "");
    EXPECT_THAT(box.read("pages/a.md"), HasSubstr("](../my%20%28art%29/1-rounding.svg)"));
    EXPECT_THAT(box.read("my (art)/1-rounding.svg"), StartsWith("<svg xmlns="));
    EXPECT_THAT(output("pivotcert report acn-lp -f md"), Not(HasSubstr("![")));
}

TEST_F(Report, DrawsFixedLengthsAndTheVariableZ) {
    EXPECT_THAT(output("pivotcert report threshold-deletion.json"),
                AllOf(HasSubstr("on -++ where a = 1"), HasSubstr("lp = 0"), Not(HasSubstr("nan"))));
    EXPECT_THAT(output("pivotcert report ccc-psd.json"),
                AllOf(HasSubstr("at the worst z sampled"), Not(HasSubstr(">over<"))));
}

TEST_F(Report, PlotsAChargeAndMarksTheTrianglesThatHoldItsRatioUp) {
    const std::string head = R"(functions = { plus = "1 - x", minus = "1 - x" }
claim = [{ id = "t", kind = "triangle", ratio = "5/2", charge = "h" }]
[charges.h]
squares = ["0*x"]
)";
    box.write("sampled.toml", head);
    box.write("listed.toml", head + R"(held_by = [
  { kinds = ["minus", "plus", "plus"], lengths = ["1/2", "1/4", "1/4"], share = "0.75" },
  { kinds = ["plus"], lengths = ["1/4"], share = "0.25" }])");
    EXPECT_THAT(output("pivotcert report listed.toml -f md --pictures art"),
                AllOf(HasSubstr("nothing checks that list"),
                      HasSubstr("No. 1: −++ (1/2, 1/4, 1/4), share 0.75"),
                      HasSubstr("No. 2: + (1/4), share 0.25"), HasSubstr("(art/2-factors.svg)")));
    EXPECT_THAT(box.read("art/2-factors.svg"), AllOf(HasSubstr(">1,2<"), HasSubstr(">square 1<")));
    EXPECT_THAT(output("pivotcert report sampled.toml -f md --pictures art"),
                AllOf(HasSubstr("that was sampled"), HasSubstr("No. 1: −++ (1, 1/2, 1/2)")));
}

TEST_F(Report, TheResultsNameEveryCertifiedCase) {
    const std::string results = read_file(source_dir() / "docs" / "results.md");

    for (const auto& entry : std::filesystem::directory_iterator(source_dir() / "certificates")) {
        const std::string name = entry.path().filename();
        // The results show only the best of the cases of a subfolder.
        if (name.ends_with(".json") &&
            exists(source_dir() / "cases" / entry.path().filename().replace_extension(".toml"))) {
            EXPECT_THAT(results, HasSubstr("`" + entry.path().stem().string() + "`"));
        }
    }
}

}  // namespace
}  // namespace pivotcert::test
