// Wrapping, tables and numerals.
#include "report/terminal.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <random>
#include <sstream>

#include "base/unicode.hpp"
#include "report/numerals.hpp"

namespace pivotcert::report {
namespace {

using testing::ElementsAre;

TEST(Wrapping, KeepsATermOnOneLineIfAnyLineCanHoldIt) {
    EXPECT_THAT(wrapped_lines("holds within 16/7 - gamma, by Lemma 5.6", 20),
                ElementsAre("holds within", "16/7 - gamma, by", "Lemma 5.6"));
    EXPECT_THAT(wrapped_lines("is tight at -++ (1/2, 1/4, 1/4) for x in [0, 1)", 24),
                ElementsAre("is tight at", "-++ (1/2, 1/4, 1/4) for", "x in [0, 1)"));
}

TEST(Wrapping, BreaksALongFormulaAtItsLoosestJoint) {
    EXPECT_THAT(wrapped_lines("f(a + b) + 1 <= g(a, b) - 2", 16),
                ElementsAre("f(a + b) + 1 <=", "g(a, b) - 2"));
    EXPECT_THAT(wrapped_lines("x 123456789012 y", 8), ElementsAre("x", "123456789012", "y"));
}

TEST(Tables, AlignByColumnsOnTheScreenNotByBytes) {
    EXPECT_EQ(table({{"中文", "a"}, {"e\u0301", "b"}, {"  x", "c"}}, Terminal()),
              "中文  a\ne\u0301     b\n  x   c\n");
}

TEST(Tables, ColourChangesNoSpacingAndNoCellCanSetIt) {
    const TonedRows rows{{{"ok", Tone::good}, {"a\x1b[2Jb"}}, {{"other"}, {"c"}}};
    EXPECT_EQ(toned_table(rows, {80, true}), "\x1b[32mok\x1b[0m     a [2Jb\nother  c\n");
    EXPECT_EQ(toned_table(rows, {80, false}), "ok     a [2Jb\nother  c\n");
}

TEST(Tables, FitAnyWidthAndLoseNoWord) {
    std::mt19937 random(10);
    constexpr std::array pieces{
        "a", "(", ")", "+", "<=", "中文", "Lemma", "5.6", "longer-word-here"};
    for (int round = 0; round < 300; ++round) {
        Rows rows(1 + random() % 3, std::vector<std::string>(1 + random() % 4));
        std::string expected;
        for (auto& row : rows) {
            for (std::string& cell : row) {
                for (auto count = random() % 14; count > 0; --count) {
                    const std::string piece = pieces.at(random() % pieces.size());
                    cell += piece + " ";
                    expected += piece;
                }
            }
        }
        const Terminal terminal{20 + random() % 80};
        std::istringstream lines(table(rows, terminal));
        std::string shown;
        for (std::string line; std::getline(lines, line); shown += line) {
            ASSERT_LE(unicode::width(line), terminal.width) << line;
        }
        std::erase(shown, ' ');
        ASSERT_EQ(shown, expected);
    }
}

TEST(Numerals, AgreeWithTheLibraryOnDoubles) {
    std::mt19937 random(11);
    for (int round = 0; round < 500; ++round) {
        const double value = std::ldexp(static_cast<double>(random()) / 3 - 7e8, round % 140 - 100);
        const int digits = 1 + round % 12;
        EXPECT_EQ(decimal(Rational::from_double(value), digits),
                  fmt::format("{:.{}g}", value, digits));
    }
    EXPECT_EQ(decimal(Rational(99'999, 100'000), 3), "1");
    EXPECT_EQ(decimal(-pow(Rational(10), -400), 10), "-1e-400");
}

TEST(Numerals, ShowOnlyDigitsThatAreRight) {
    EXPECT_EQ(leading_digits(Rational(2, 3), 4), "0.6666...");
    EXPECT_EQ(leading_digits(Rational(2282, 1000), 10), "2.282");
    EXPECT_EQ(leading_digits(2 + pow(Rational(10), -20), 4), "2.000...");
    EXPECT_EQ(digits_apart(1, 1 + pow(Rational(10), -20), 9), 21);
}

}  // namespace
}  // namespace pivotcert::report
