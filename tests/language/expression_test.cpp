#include <gmock/gmock.h>

#include <cmath>

#include "base/text_input.hpp"
#include "language/approximate.hpp"
#include "language/case_file.hpp"
#include "language/definitions.hpp"
#include "language/point_evaluation.hpp"
#include "support/printers.hpp"

namespace pivotcert {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

class Language : public testing::Test {
protected:
    Language() {
        const Document document = read_case_file(R"toml(
[constants]
later = "2*third"
third = "1/3"
long = 0.1000000000000000000001
[functions]
"mix(p, q)" = "p^2*q + sqrt(p)"
step = [{ on = "[0, 1/2)", value = "x^3" }, { on = "[1/2, 1]", value = "log(x)/x" }]
chain = "mix(x^2, x) + abs(x - 1) + exp(2*x - 4)")toml",
                                                 "case.toml");
        for (const Node& node : document.root.find("constants")->children) {
            definitions.add_constant(node);
        }
        for (const Node& node : document.root.find("functions")->children) {
            definitions.add_function(node);
        }
        definitions.resolve_all();
    }

    [[nodiscard]] Expr parse(const std::string& text) const {
        return parse_number(text, {&definitions, {"x"}});
    }
    [[nodiscard]] PointResult at(const std::string& text, const Rational& x = 0) const {
        return evaluate_at(*parse(text), {x}, 64);
    }

    Definitions definitions{"case.toml"};
};

TEST_F(Language, EvaluatesExactly) {
    const std::vector<std::pair<std::string, std::string>> values{
        {"-x^2", "-4"},
        {"2^3^2", "512"},
        {"x^-1", "1/2"},
        {"1 - 2 - 3", "-4"},
        {"12/3/2", "2"},
        {"010 + .5e1", "15"},
        {"0^0", "1"},
        {"later", "2/3"},
        {"long", "0.1000000000000000000001"},
        {"sqrt(x)^2", "2"},
        {"sqrt(4*x) - 2*sqrt(x)", "0"},
        {"8^(2/3)", "4"},
        {"min(3, x, 5) + max(x, 1) + abs(-x)", "6"},
        {"if(1 < x <= 2 and not x = 3, 7, 1/0)", "7"},
        {"if(x > 0 or 1/0 > 0, exp(0) + log(1), 0)", "1"},
        {"step'(1/4)", "3/16"},
        {"step''(1)", "-3"},
        {"mix'(4, x)", "65/4"},
        {"chain'(x)", "84"}};
    for (const auto& [text, expected] : values) {
        const Enclosure value = at(text, 2).value.value_or(Enclosure{-1, 1});
        EXPECT_TRUE(value.exact()) << text;
        EXPECT_EQ(value.low, exactly(expected)) << text;
        EXPECT_NEAR(approximate(*parse(text), std::vector{2.0}), value.low.to_double(), 1e-12)
            << text;
    }
}

TEST_F(Language, KnowsWhatIsUndefined) {
    for (const char* text :
         {"1/x", "0*(1/x)", "sqrt(x - 1)", "log(x)", "x^-2", "step(x + 2)", "mix'(x, 1)"}) {
        EXPECT_EQ(at(text).state, PointResult::State::undefined) << text;
        EXPECT_TRUE(std::isnan(approximate(*parse(text), std::vector{0.0}))) << text;
    }
}

TEST_F(Language, DoesNotGuessASignThatItCannotSee) {
    EXPECT_FALSE(at("sqrt(2)*sqrt(3) - sqrt(6)").sign);
    EXPECT_EQ(at("sqrt(2) - 1.41421356").sign, Sign::positive);
}

TEST_F(Language, NamesTheCauseOfAnError) {
    const std::vector<std::pair<std::string, std::string>> errors{
        {"2x", "expected an operator"},
        {"(x", "expected ')'"},
        {"thrid", "did you mean 'third'"},
        {"mix(x)", "takes 2 arguments"},
        {"step", "needs arguments"},
        {"x^(1 < 2)", "where a number is needed"},
        {"(x < 1) + 1", "a condition stands"},
        {"_cost(x)", "unknown name"},
        {"x € 1", "'€'"},
        {"9^9^9^9", "limit 'exponent'"},
        {"1e999999999", "limit 'digits'"},
        {std::string(100'000, '('), "limit 'nesting'"},
        {std::string(100'000, '-'), "limit 'nesting'"}};
    for (const auto& error : errors) {
        EXPECT_THAT([&] { return parse(error.first); },
                    ThrowsMessage<InputError>(HasSubstr(error.second)));
    }
}

TEST(TextFiles, DecodeWhatEditorsSave) {
    using namespace std::string_literals;
    EXPECT_EQ(decode_text("\xEF\xBB\xBFp\r\nq\r"s, "f"), "p\nq\n");
    EXPECT_EQ(decode_text("\xFF\xFEp\0\x64\x22\r\0\n\0"s, "f"), "p≤\n");
    EXPECT_EQ(decode_text("\xFE\xFF\0p\0\n"s, "f"), "p\n");
    EXPECT_THAT([] { decode_text("p\ncaf\xE9 x", "f"); },
                ThrowsMessage<InputError>(HasSubstr("f:2:")));
}

}  // namespace
}  // namespace pivotcert
