#include "language/case_file.hpp"

#include <gmock/gmock.h>

#include "language/definitions.hpp"
#include "language/spelling.hpp"

namespace pivotcert {
namespace {

auto refused_with(const std::string& words) {
    return testing::ThrowsMessage<InputError>(testing::HasSubstr(words));
}

TEST(Spelling, ReducesFormulasToPlainText) {
    const std::vector<std::pair<std::string, std::string>> spellings{
        {"x**2 == ln (y)", "x^2 = log (y)"},
        {"lnx + ln + kiln(x) <= 1", "lnx + ln + kiln(x) <= 1"},
        {"2²³ − 10⁻⁶", "2^23 - 10^-6"},
        {"x¹⁺² ≥ x⁴", "x^(1+2) >= x^4"},
        {"x²3 + 2².5 + 2²e3", "x^2 3 + 2^2 .5 + 2^2 e3"},
        {"α·x₁₂ + ϵ*Δ + ½", "alpha*x_12 + epsilon*Delta + (1/2)"},
        {"[1, ∞)", "[1, inf)"},
        {"−++", "-++"}};
    for (const auto& [written, plain] : spellings) {
        EXPECT_EQ(plain_formula(written), plain);
    }
    for (const char* ambiguous : {"2²^3", "2² ³", "2²**3"}) {
        EXPECT_THAT([&] { return plain_formula(ambiguous); }, refused_with("in brackets"));
    }
}

TEST(CaseFile, SpellsOutNamesAndFormulasButNotProse) {
    const Document document = read_case_file(R"toml(title = "α**2"
constants = { ρ = 2.50, "γ" = "ln(ρ)" }
charges.φ = { squares = "x²", covariances = [{ plus = "x**2" }] }
instances = { without = [["α", "α", "plus"]] }
claim = [{ id = "α", for = { ε = "[0, 1]" }, given = "ε == 0" }])toml",
                                             "f");
    const Node& root = document.root;
    EXPECT_EQ(root.find("title")->text, "α**2");
    EXPECT_EQ(root.find("constants")->find("rho")->text, "2.50");
    EXPECT_EQ(root.find("constants")->find("gamma")->text, "log(rho)");
    EXPECT_EQ(assigned(document, "γ=ρ²").key, "gamma");
    EXPECT_EQ(assigned(document, "γ=ρ²").text, "rho^2");
    const Node& charge = *root.find("charges")->find("phi");
    EXPECT_EQ(charge.find("squares")->children.at(0).text, "x^2");
    EXPECT_EQ(charge.find("covariances")->children.at(0).find("plus")->text, "x^2");
    EXPECT_EQ(root.find("instances")->find("without")->children.at(0).children.at(1).text, "alpha");
    const Node& claim = root.find("claims")->children.at(0);
    EXPECT_EQ(claim.find("id")->text, "α");
    EXPECT_EQ(claim.find("for")->children.at(0).key, "epsilon");
    EXPECT_EQ(claim.find("given")->children.at(0).text, "epsilon = 0");
    EXPECT_THAT([] { read_case_file("[constants]\n'α' = 1\nalpha = 2", "f"); },
                refused_with("f:3: 'alpha' is given twice"));
}

TEST(CaseFile, KeepsAFunctionNamedLn) {
    const Document document =
        read_case_file("constants.k = 'ln(2)'\nfunctions = { 'ln(y)' = 'y - 1' }", "f");
    EXPECT_EQ(document.root.find("constants")->find("k")->text, "ln(2)");
    EXPECT_EQ(document.root.find("functions")->children.at(0).key, "ln(y)");
}

TEST(CaseFile, RefusesALaterVersionBeforeItsKeys) {
    EXPECT_TRUE(read_case_file("version = 1", "f").root.children.empty());
    EXPECT_TRUE(read_case_file("version = 2", "f").root.children.empty());
    for (const std::string later : {"4", "10"}) {
        EXPECT_THAT([&] { read_case_file("novelty = 1\nversion = " + later, "f"); },
                    refused_with("f:2: this case is of version '" + later));
    }
    EXPECT_THAT([] { read_case_file("version = '1.0'", "f"); }, refused_with("from 1 to 3"));
}

TEST(CaseFile, SaysHowToMendAFormula) {
    const std::vector<std::pair<std::string, std::string>> mistakes{
        {"'2x'", "as '2*x'"},
        {"'2(x + 1)'", "as '2*(...)'"},
        {"'(x + 1)(x - 1)'", "as '(...)*(...)'"},
        {"'x(1 - x)'", "write * for a product"},
        {"'αx'", "as 'alpha*x'"},
        {"'√x'", "write 'sqrt(x)'"},
        {"'e^x'", "write exp(x)"},
        {"'sin(x)'", "no trigonometric functions"},
        {"'ln x'", "with brackets"},
        {"'|x|'", "abs(x)"},
        {"'x^{2}'", "round brackets"},
        {"'0,5'", "with a point"},
        {R"('\frac{1}{x}')", R"(write (a)/(b) for \frac)"},
        {R"("\frac{1}{x}")", R"('\frac{1}{x}' cannot be read)"},
        {R"("2 \times x")", R"('2 \times x' cannot be read)"},
        {R"("\sqrt{x}")", "not LaTeX"}};
    for (const auto& mistake : mistakes) {
        const auto read = [&] {
            const Node root =
                read_case_file("constants.α = 1\nfunctions.f = " + mistake.first, "f").root;
            Definitions definitions("f");
            definitions.add_constant(root.find("constants")->children.at(0));
            definitions.add_function(root.find("functions")->children.at(0));
            definitions.resolve_all();
        };
        EXPECT_THAT(read, testing::AllOf(refused_with("f:2: "), refused_with(mistake.second)))
            << mistake.first;
    }
}

}  // namespace
}  // namespace pivotcert
