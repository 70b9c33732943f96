// The built-in cases: their certificates, and the nearby statements that must fail.
#include <gmock/gmock.h>

#include "prove/certificate.hpp"
#include "support/printers.hpp"
#include "support/sandbox.hpp"

namespace pivotcert {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

class BuiltIn : public testing::TestWithParam<std::size_t> {};

TEST_P(BuiltIn, ComesOutAsExpectedAndMatchesItsCommittedCertificate) {
    const std::string name(built_in_cases()[GetParam()].name);
    const Case subject = load_case(name);
    const Certification fresh = certify(subject, {.jobs = 3});
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        EXPECT_EQ(fresh.results[claim].verdict, subject.claims[claim].expect)
            << subject.claims[claim].id;
    }
    const std::string committed =
        test::read_file(test::source_dir() / "certificates" / (name + ".json"));
    EXPECT_TRUE(fresh.certificate == committed) << name << " is stale: run tools/recertify";
    const Certified read = read_certificate(committed, name);
    EXPECT_TRUE(write_certificate(read.subject, read.certification) == committed);
}

INSTANTIATE_TEST_SUITE_P(Cases, BuiltIn, testing::Range(std::size_t{0}, built_in_cases().size()),
                         [](const auto& test) {
                             std::string name(built_in_cases()[test.param].name);
                             std::ranges::replace(name, '-', '_');
                             return name;
                         });

TEST(Certificates, AreTheSameForAnyNumberOfThreads) {
    for (const Case& subject : {load_case("ccc"), load_case("cmsy", {"rho=2.0585"})}) {
        const std::string alone = certify(subject, {.jobs = 1}).certificate;
        EXPECT_TRUE(certify(subject, {.jobs = 2}).certificate == alone);
        EXPECT_TRUE(certify(subject, {.jobs = 7}).certificate == alone);
    }
}

// "proved", or the id of the claim whose witness brings this one down.
std::string fate(const Case& whole, const std::string& id) {
    const Case subject = whole.restricted_to({whole.position(id)});
    const Certification found = certify(subject);
    const std::size_t cause = found.cause(subject.position(id));
    const Verdict verdict = found.results[cause].verdict;
    return verdict == Verdict::refuted ? subject.claims[cause].id : to_string(verdict);
}

std::string fate(const std::string& name, const std::string& id,
                 const std::vector<std::string>& overrides) {
    return fate(load_case(name, overrides), id);
}

// The same for a built-in case in whose text one phrase is replaced.
std::string fate_after(const std::string& name, const std::string& id, const std::string& phrase,
                       const std::string& other) {
    std::string text = load_case(name).source;
    return fate(parse_case(text.replace(text.find(phrase), phrase.size(), other), name), id);
}

TEST(Paper, IsTightAtTheTriangleThatItNames) {
    const Case paper = load_case("ccc");
    const Result result =
        certify(paper.restricted_to({paper.position("5.6.ratio")})).results.front();
    ASSERT_EQ(result.outcomes[0].tight.size(), 1);
    EXPECT_EQ(result.outcomes[0].tight[0].point,
              (Point{Rational(1, 2), Rational(1, 4), Rational(1, 4)}));
    EXPECT_EQ(fate("ccc", "5.6", {"bound=16/7 - 1e-30"}), "5.6.ratio");
    EXPECT_EQ(fate("ccc", "5.9", {"bound=16/7 - 1e-30"}), "5.9.ratio");
    EXPECT_EQ(fate("ccc", "4.4", {"barrier=16/7 + 1e-30"}), "4.4.triangles");
}

TEST(Paper, MainTheoremHoldsAndFallsWithItsPremises) {
    EXPECT_EQ(fate("ccc", "1.3", {"gamma=9/7000000"}), "proved");
    EXPECT_EQ(fate("ccc", "1.3", {"eta=0.0099", "kappa=0.0004", "gamma=0.0005"}), "proved");
    EXPECT_EQ(fate("ccc", "1.3", {"gamma=1.286e-6"}), "5.6.charged");
    EXPECT_EQ(fate("ccc", "1.3", {"kappa=0"}), "5.6.charged");
    EXPECT_EQ(fate("ccc", "1.3", {"kappa=0.01"}), "5.6.charged");
    EXPECT_EQ(fate("ccc", "1.3", {"eta=0.02"}), "6.1");
    EXPECT_EQ(fate("ccc", "6.1", {"eta=0.00999"}), "proved");
    EXPECT_EQ(fate("ccc", "6.1", {"eta=0.01"}), "6.1");
}

TEST(SharperBounds, FailJustBelowTheirRatiosAndWithoutTheirCharges) {
    for (const auto& [name, rho] :
         {std::pair("ccc-star", "rho=2.2814"), std::pair("ccc-psd", "rho=2.2745"),
          std::pair("ccc-correlated", "rho=2.19")}) {
        EXPECT_EQ(fate(name, "theorem", {rho}), "triangles") << name;
        EXPECT_EQ(fate(name, "theorem", {"lambda=0"}), "triangles") << name;
    }
    EXPECT_EQ(fate("cmsy", "theorem", {"b=0.5905"}), "triangles");
}

TEST(EveryKind, HasABarelyFalseVariantThatIsRefuted) {
    EXPECT_EQ(fate_after("ccc", "2.2", "13/12 - 5/3*x\" }", "13/12 - 5/3*x + 1e-30*(x - 1/4)\" }"),
              "2.2");
    EXPECT_EQ(fate_after("ccc", "4.1", R"x("[1/2, 1]", value = "0")x",
                         R"x("[1/2, 1]", value = "if(x = 1/2, 1e-30, 0)")x"),
              "4.1");
    EXPECT_EQ(fate_after("ccc-correlated", "theorem", "<= (1 + rho)*e", "<= (1 + rho - 1e-30)*e"),
              "error");
    EXPECT_EQ(fate_after("ccc", "5.1", "value = \"1 - x\"", "value = \"1 - 1.1112*x\""), "5.1");
    EXPECT_EQ(fate_after("ccc", "6.2", "y <= 1/4 + eta\"", "y <= 1/4 + eta - 1e-30\""), "6.2");
    EXPECT_EQ(fate_after("ccc", "6.4", "good = \"3*kappa\"", "good = \"3*kappa - 1e-30\""), "6.4");
    EXPECT_EQ(fate_after("ccc-star", "sum", "- 9/10\"", "- 9/10 - 1e-30\""), "sum");
    EXPECT_EQ(fate_after("ccc-psd", "sum", "scale = \"lambda\"", "scale = \"lambda + 1e-30\""),
              "sum");
}

TEST(Schemes, MustRoundWithProbabilities) {
    const std::string bound = "\n[[claim]]\nid = 't'\nkind = 'triangle'\nratio = 3";
    const auto certify_text = [&](const std::string& text) {
        return certify(parse_case(text + bound, "f.toml"));
    };
    EXPECT_THAT([&] { certify_text("[functions]\nplus = '1 - x'\nminus = '1 - x - 1e-30'"); },
                ThrowsMessage<InputError>(
                    HasSubstr("f.toml:3: 'minus' must stay within [0, 1], but fails at x = 1")));
    EXPECT_THAT(
        [&] {
            certify_text("[functions]\nplus = '1 - x'\nminus = '1 - x'\n[scheme]\njoint = 'p'");
        },
        ThrowsMessage<InputError>(HasSubstr("f.toml:5: 'joint' must be symmetric")));
    EXPECT_EQ(
        certify_text("[functions]\nplus = 'sqrt(1 - 2*x)'\nminus = '1 - x'").results[0].verdict,
        Verdict::refuted);
}

}  // namespace
}  // namespace pivotcert
