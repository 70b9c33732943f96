// The parts of a report: escaping, formulas, slices and the dependency graph.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "language/approximate.hpp"
#include "prove/certificate.hpp"
#include "report/page/graph.hpp"
#include "report/page/math.hpp"
#include "report/page/outline.hpp"
#include "report/page/slice.hpp"
#include "support/sandbox.hpp"

namespace pivotcert::report {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Certified shipped(const std::string& name) {
    return read_certificate(test::read_file(test::source_dir() / "certificates" / (name + ".json")),
                            name);
}

Certified decided(const Case& subject) {
    return read_certificate(certify(subject).certificate, "c.json");
}

Findings findings_of(const Certified& certified) {
    return {certified.subject, certified.certification};
}

Expr parsed(const std::string& text) {
    static const Case paper = load_case("ccc");
    const Scope scope{paper.definitions.get(), {"x", "y", "x01", "x_01", "T_low", "long_name"}};
    return text.starts_with('?') ? parse_condition(text.substr(1), scope)
                                 : parse_number(text, scope);
}

std::string without_tags(const std::string& html) {
    std::string text;
    for (bool in_tag = false; const char letter : html) {
        if (!in_tag && letter != '<') {
            text += letter;
        }
        in_tag = letter == '<' || (in_tag && letter != '>');
    }
    for (const std::string space : {" ", "\u00A0", "\u2009", "\u202F"}) {
        for (auto at = text.find(space); at != std::string::npos; at = text.find(space)) {
            text.erase(at, space.size());
        }
    }
    return text;
}

double area(const Polygon& polygon) {
    double twice = 0;
    for (std::size_t corner = 0; corner < polygon.size(); ++corner) {
        const Spot& next = polygon[(corner + 1) % polygon.size()];
        twice += polygon[corner][0] * next[1] - polygon[corner][1] * next[0];
    }
    return twice / 2;
}

TEST(ReportText, EscapesMarkupInEachFormat) {
    const Text text = words("<a href='x'>*_|& 5% \\input{y}\n# http://z");
    EXPECT_EQ(text.html, "&#60;a href=&#39;x&#39;&#62;*_|&#38; 5% \\input{y} # http://z");
    EXPECT_EQ(text.markdown, R"(\<a href='x'\>\*\_\|\& 5% \\input{y} \# http\://z)");
    EXPECT_THAT(text.tex, HasSubstr(R"(\& 5\% \texttt{\char92}input\texttt{\char123}y)"));
    EXPECT_EQ(words("é γ 中").tex, R"(é $\gamma$ {[U+4E2D]})");
}

TEST(ReportText, ReplacesBrokenAndReorderingCharacters) {
    EXPECT_EQ(words("a\xFF\xC0").html, "a\uFFFD\uFFFD");
    EXPECT_EQ(words(std::string("a\xE2\x80") + "\xAE\x1B").html, "a\uFFFD ");
    EXPECT_EQ(code("a`b <u>").markdown, R"(a\`b \<u\>)");
}

TEST(ReportMath, KeepsTheBracketsThatMatter) {
    const std::vector<std::pair<std::string, std::string>> examples{
        {"x - (y - 1)", "x−(y−1)"},
        {"x/(2*y)", "x/(2y)"},
        {"x/2*y", "(x/2)·y"},
        {"x/(y/2)", "x/(y/2)"},
        {"x*y^2*(x + 1)*(y + 1)", "xy2·(x+1)(y+1)"},
        {"(x + 1)^(y/2)", "(x+1)y/2"},
        {"2*3^2", "2·32"},
        {"x*-y", "x·(−y)"},
        {"-(x + y)", "−(x+y)"},
        {"1/2*3", "1/2·3"},
        {"sqrt(1 - x)*abs(eta)", "√(1−x)·|η|"},
        {"plus''(x) + minus(y)", "(f+)′′(x)+f−(y)"},
        {"2*if(x < 1, x + 1, 0)", "2(ifx&lt;1thenx+1else0)"},
        {"?0 <= x < y and (x = 1 or not y > 0)", "0≤x&lt;yand(x=1ornot(y&gt;0))"}};
    for (const auto& [source, shown] : examples) {
        EXPECT_EQ(without_tags(formula(parsed(source)).html), shown) << source;
    }
}

TEST(ReportMath, SetsAChainOfConditionsAsCases) {
    const Text set = definition("g", {"g", {"x"}, {{{}, parsed("if(x < 1, 2, if(x < 3, 4, x))")}}});
    EXPECT_EQ(without_tags(set.html), "g(x)=2ifx&lt;14elseifx&lt;3xotherwise");
    EXPECT_EQ(set.markdown, "`g(x) = if(x < 1, 2, if(x < 3, 4, x))`");
    const Expr nested = parsed("if(x < 1 or y < 1, if(x < y, 2, 3), 4)");
    EXPECT_EQ(without_tags(definition("g", {"g", {"x", "y"}, {{{}, nested}}}).html),
              "g(x,y)=2if(x&lt;1ory&lt;1)andx&lt;y3elseif(x&lt;1ory&lt;1)4otherwise");
}

TEST(ReportMath, SetsTex) {
    EXPECT_EQ(formula(parsed("(-x)^2 - x^(2/3)")).tex, "$({-}{x}){}^{2} - {x}{}^{2/3}$");
    EXPECT_EQ(formula(parsed("20/9*sqrt(x)")).tex, R"($\tfrac{20}{9}\,\sqrt{{x}}$)");
    EXPECT_EQ(formula(parsed("x/2.5e-3")).tex, R"(${x}/(2.5 \cdot 10{}^{{-}3})$)");
    EXPECT_EQ(formula(parsed("x01 + T_low")).tex, R"(${x}_{\mathrm{01}} + {T}_{\mathrm{low}}$)");
    EXPECT_EQ(formula(parsed("x_01")).tex, R"($\mathrm{x\texttt{\char95}01}$)");
}

std::string random_expression(std::mt19937& random, int depth) {
    constexpr std::array leaves{"x", "y", "2", "0.5", "3e-1"};
    constexpr std::array operators{" + ", " - ", "*", "/"};
    constexpr std::array exponents{"^2", "^-1", "^(1/2)", "^(3/2)", "^x", "^(y - 1)"};
    if (depth == 0) {
        return leaves.at(random() % leaves.size());
    }
    const std::string first = "(" + random_expression(random, depth - 1) + ")";
    const auto choice = random() % 6;
    if (choice >= operators.size()) {
        return choice == operators.size() ? "-" + first
                                          : first + exponents.at(random() % exponents.size());
    }
    return first + operators.at(choice) + "(" + random_expression(random, depth - 1) + ")";
}

TEST(ReportMath, AFormulaReadsBackWithTheSameValue) {
    std::mt19937 random(6);
    constexpr std::array point{0.37, 1.9};
    for (int round = 0; round < 500; ++round) {
        const Expr original = parsed(random_expression(random, 1 + round % 4));
        std::string shown = formula(original).markdown;
        std::erase(shown, '`');
        const double value = approximate(*original, point);
        EXPECT_THAT(approximate(*parsed(shown), point),
                    testing::NanSensitiveDoubleNear(value, std::fmax(1e-9 * std::abs(value), 1e-9)))
            << shown;
    }
}

TEST(ReportSlices, PeakAtTheTightPointAndAreTiledByTheLeaves) {
    const Certified paper = shipped("ccc");
    std::vector<std::string> ids;
    for (const Slice& slice : worst_slices(findings_of(paper))) {
        ids.push_back(paper.subject.claims[slice.claim].id);
        double highest = 0;
        for (const double ratio : slice.ratios) {
            highest = std::fmax(highest, ratio);
        }
        EXPECT_LE(highest, slice.bound + 1e-9) << ids.back();
        EXPECT_GE(highest, slice.bound - 0.05) << ids.back();
        double covered = 0;
        for (const Polygon& leaf : slice.leaves()) {
            covered += area(leaf);
        }
        EXPECT_NEAR(covered, area(slice.domain()), 1e-9) << ids.back();
        if (ids.back() == "5.6.ratio") {
            EXPECT_THAT(slice.marks.at(0).point,
                        ElementsAre(Rational(1, 2), Rational(1, 4), Rational(1, 4)));
        }
    }
    EXPECT_THAT(ids, ElementsAre("5.4.ratio", "5.5.ratio", "5.6.ratio", "5.9.ratio"));
}

TEST(ReportSlices, FollowTheSplitsOfAProof) {
    const Certified cmsy = shipped("cmsy");
    const Slice slice = worst_slices(findings_of(cmsy)).at(2);
    ASSERT_GT(slice.outcome->depth, 0U);
    double covered = 0;
    for (const Polygon& leaf : slice.leaves()) {
        covered += area(leaf);
    }
    EXPECT_NEAR(covered, area(slice.domain()), 1e-9);
}

TEST(ReportSlices, PassThroughAWitness) {
    const Certified refuted = decided(load_case("cmsy", {"rho=2"}));
    const std::vector<Slice> slices = worst_slices(findings_of(refuted));
    const auto slice = std::ranges::find(slices, Slice::Anchor::witness, &Slice::anchor);
    ASSERT_NE(slice, slices.end());
    EXPECT_EQ(slice->marks.size(), 1U);
    EXPECT_TRUE(std::ranges::any_of(slice->ratios, [](double ratio) { return ratio > 2; }));
    EXPECT_TRUE(slice->leaves().empty());
}

TEST(ReportGraph, DrawsEveryEdgeOnceHoweverDeepTheChain) {
    std::string text = "[[claim]]\nid = '0'\nkind = 'inequality'\nshow = '1 > 0'\n";
    constexpr int length = 9;
    for (int id = 1; id <= length; ++id) {
        text += "[[claim]]\nkind = 'all'\nid = '" + std::to_string(id) + "'\nuses = ['" +
                std::to_string(id - 1) + "']\n";
    }
    const Certified chain = decided(parse_case(text, "c.toml"));
    std::ptrdiff_t curves = 0;
    for (const std::string& tree : dependency_trees(findings_of(chain), {})) {
        curves += std::ranges::count(tree.substr(0, tree.find('\n')), 'C');
    }
    EXPECT_EQ(curves, length);
}

TEST(ReportOutline, PutsARefutationBeforeTheTheoremThatFallsWithIt) {
    const Certified refuted = decided(load_case("cmsy", {"rho=2"}));
    const Outline content = outline(findings_of(refuted), {"it's.json"});
    const std::size_t theorem = refuted.subject.position("theorem");
    ASSERT_THAT(content.conclusions, ElementsAre(0, theorem));
    EXPECT_EQ(content.entries[0].verdict_in_full().html, "refuted, against expectation");
    EXPECT_EQ(content.entries[theorem].verdict_in_full().html, "undecided");
    EXPECT_EQ(content.entries[theorem].facts.at(0).name.html, "Not proved");
    EXPECT_EQ(content.command, R"(pivotcert-check 'it'\''s.json')");
}

}  // namespace
}  // namespace pivotcert::report
