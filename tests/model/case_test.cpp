#include "model/case.hpp"

#include <gmock/gmock.h>

#include "model/formula.hpp"
#include "support/printers.hpp"

namespace pivotcert {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

const std::string rounding = "[functions]\nplus = '1 - x'\nminus = '1 - x'\n";

std::string claim(const std::string& id, const std::string& fields) {
    return "[[claim]]\nid = '" + id + "'\n" + fields + "\n";
}

void expect_error(const std::string& text, const std::string& message) {
    EXPECT_THAT([&] { parse_case(text, "f.toml"); }, ThrowsMessage<InputError>(HasSubstr(message)))
        << text.substr(0, 300);
}

TEST(Cases, NameTheLineAndCauseOfAMistake) {
    const std::string inequality = "kind = 'inequality'\nshow = '1 > 0'\n";
    expect_error("title = 'x\n", "f.toml:1:");
    expect_error("[constnats]\n", "f.toml:1: unknown key 'constnats'; did you mean 'constants'?");
    expect_error(claim("c", inequality + "givn = ['1 > 2']"),
                 "f.toml:5: unknown key 'givn'; did you mean 'given'?");
    expect_error(claim("c", inequality + "signs = '+'"), "f.toml:5: unknown key 'signs'");
    expect_error(claim("c", "knid = 'all'"), "did you mean 'kind'?");
    expect_error(claim("c", "kind = 'inequality'"), "f.toml:1: missing key 'show'");
    expect_error(claim("c", inequality + "for = { x = [0, 1] }"), "in quotes");
    expect_error(claim("c", inequality + "for = { x = '(1, 1]' }"), "is empty");
    expect_error(claim("c", inequality + "uses = ['c']"), "no earlier claim");
    expect_error(claim("c", inequality) + claim("c", inequality), "f.toml:7: the id 'c'");
    expect_error(claim("c", "kind = 'triangle'\nratio = 3"),
                 "needs the functions 'plus' and 'minus'");
    expect_error(rounding + claim("c", "kind = 'triangle'\nratio = 3\nsigns = '++'"),
                 "not a pattern");
    expect_error("[claim]\nid = 'c'", "double brackets");
    expect_error("[constants]\nk = true", "f.toml:2: expected a string or a number");
    expect_error("[constants]\nk = inf", "must be finite");
    expect_error("[constants]\na = 'f(1)'\nb = 'a'\n[functions]\nf = 'x + b'",
                 "circular definition: a -> f -> b -> a");
    expect_error("[constants]\nedge_lp = 1", "is built in");
    expect_error("[free]\nk = '[0, 1]'", "not in [constants]");
}

TEST(Cases, RefusePiecesThatOverlapOrLeaveAGap) {
    const auto pieces = [](const std::string& first, const std::string& second) {
        return "[functions]\nplus = [{ on = '" + first + "', value = 1 },\n{ on = '" + second +
               "', value = 0 }]\nminus = '1 - x'";
    };
    expect_error(pieces("[0, 1/2]", "[1/2, 1]"),
                 "f.toml:3: the pieces [0, 1/2] and [1/2, 1] of 'plus' overlap");
    expect_error(pieces("[0, 1/2)", "(1/2, 1]"), "leave a gap");
    expect_error(pieces("[0, 1/2)", "[1/2, 1)"), "cover [0, 1]");
}

TEST(Cases, TakeARangeWhoseEndIsLongOnlyWhenWrittenOut) {
    const Case subject = parse_case(
        "claim = [{ id = 'c', kind = 'inequality', for = { x = '[0, 1e2000]' }, show = 'x >= 0' }]",
        "f.toml");
    EXPECT_EQ(subject.claims.at(0).obligations.at(0).box().at(0),
              Range::closed(0, pow(Rational(10), 2000)));
}

TEST(Cases, RefuseWhatExceedsALimit) {
    std::string chain = "[constants]\n";
    std::string dotted;
    for (int link = 0; link < 20'000; ++link) {
        chain += "c" + std::to_string(link) + " = 'c" + std::to_string(link + 1) + "'\n";
        dotted += "a.";
    }
    expect_error(chain, "limit 'nesting'");
    expect_error(dotted + "a = 1", "limit 'nesting'");
    expect_error("title = " + std::string(100'000, '['), "limit 'nesting'");
    expect_error(claim("c",
                       "kind = 'inequality'\nshow = '1 > 0'\nfor = { a = '[0,1]', b = '[0,1]', "
                       "c = '[0,1]', d = '[0,1]', e = '[0,1]', f = '[0,1]', g = '[0,1]', h = "
                       "'[0,1]', i = '[0,1]', j = '[0,1]', k = '[0,1]' }"),
                 "limit 'variables'");
}

TEST(Cases, ReadAnUnquotedNumberExactlyAfterWideLetters) {
    const Case subject =
        parse_case("title = 'é'\nconstants = { u = '2·3 − 1', k = 2.06, m = 1_0e-1 }", "f.toml");
    EXPECT_EQ(Formula(subject, "k + u + m", {}).at({}).low, Rational(403, 50));
}

TEST(Theorems, LeaveNothingOut) {
    const std::string premises =
        rounding + "[charges.h]\ncentre = 0\n" + claim("all", "kind = 'triangle'\nratio = 3") +
        claim("some", "kind = 'triangle'\nratio = 4\nsigns = ['+-+', '+']") +
        claim("if", "kind = 'triangle'\nratio = 1\ngiven = 'a < 0'") +
        claim("charged", "kind = 'triangle'\nratio = 2\ncharge = 'h'") +
        claim("rounds", "kind = 'assumed'\nrole = 'rounds'\ntext = 'Summing.'");
    const auto theorem = [&](const std::string& uses,
                             const std::string& problem = "unconstrained") {
        return premises +
               claim("t", "kind = 'theorem'\nproblem = '" + problem + "'\nuses = [" + uses + "]");
    };
    const Case whole = parse_case(theorem("'all', 'some', 'if', 'rounds'"), "f");
    EXPECT_EQ(std::get<Theorem>(whole.claims.back().content).ratio, 4);
    expect_error(theorem("'some', 'rounds'"), "no bound covers ---, --+, +++, -");
    expect_error(theorem("'all'"), "the role 'rounds'");
    expect_error(theorem("'charged', 'rounds'"), "sums to at least 0");
    expect_error(theorem("'all', 'charged', 'rounds'"), "the same charge");
    expect_error(theorem("'all', 'rounds'", "constrained"), "kind 'constraints'");
    expect_error(theorem("'all', 'rounds'") + "ratio = 1", "unknown key 'ratio'");
}

TEST(TriangleModel, GivesThePapersTightTriangle) {
    const Case paper = load_case("ccc");
    const Point lengths{Rational(1, 2), Rational(1, 4), Rational(1, 4)};
    EXPECT_EQ(Formula(paper, "triangle_cost(0, 1, 1, a, b, c)", {"a", "b", "c"}).at(lengths).low,
              Rational(16, 9));
    EXPECT_EQ(Formula(paper, "triangle_lp(0, 1, 1, a, b, c)", {"a", "b", "c"}).at(lengths).low,
              Rational(7, 9));
}

TEST(Partitions, AreCountedByTheBellNumbers) {
    EXPECT_EQ(all_partitions(6).size(), 203);
    EXPECT_EQ(all_partitions(7).size(), 877);
    const Event third_apart{{{0, 1}, {2}}};
    EXPECT_TRUE(third_apart.occurs_in({0, 0, 1, 0}));
    EXPECT_FALSE(third_apart.occurs_in({0, 0, 0, 1}));
}

}  // namespace
}  // namespace pivotcert
