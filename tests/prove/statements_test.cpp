// What is printed is what is proved: statements, sufficient tests, and the shapes of functions.
#include "prove/stated_cases.hpp"
#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

const std::string below_half = "[functions]\nplus = 'if(x < 1/2, 1, 0)'\nminus = 'plus(x)'\n";

// The two programs must word it alike.
std::string last_statement(const std::string& text) {
    const Case subject = parse_case(text, "f.toml");
    std::string checked =
        check::check_certificate(certify(subject).certificate, 1).claims.back().statement;
    EXPECT_THAT(checked, StartsWith(subject.claims.back().statement));
    return checked;
}

TEST(Statements, SayThatDerivativesAreTakenPieceByPiece) {
    const std::string kinked = "[functions]\nf = '-abs(x)'\nslope = \"f'(x)\"\n";
    const auto about = [&](const std::string& show) {
        return last_statement(
            kinked +
            claim_text("c", "kind = 'inequality'\nfor.x = '[-1, 1]'\nshow = \"" + show + '"'));
    };
    EXPECT_THAT(about("f''(x) >= 0"), HasSubstr("piece by piece"));
    EXPECT_THAT(about("slope(x) <= 1"), HasSubstr("piece by piece"));
    EXPECT_THAT(about("f(x) <= 0"), Not(HasSubstr("piece by piece")));
    EXPECT_THAT(last_statement("[functions]\nf = 'x - x^2/2'\nplus = \"f'(x)\"\nminus = '1 - x'" +
                               claim_text("c", "kind = 'triangle'\nratio = 3")),
                HasSubstr("piece by piece"));
}

TEST(Statements, AreNotRefutedAtATie) {
    const std::string identity =
        "[functions]\ng = 'max(x, 0) + min(x, 0)'" +
        claim_text("c", "kind = 'inequality'\nfor.x = '[-1, 1]'\nshow = \"g'(x) = 1\"");
    EXPECT_EQ(last_verdict(identity), "test fails");
    EXPECT_EQ(checked_after(identity, "undecided", "refuted"), "undecided");
    EXPECT_EQ(last_verdict(replaced(identity, "= 1\"", "= 2\"")), "refuted");
}

TEST(Statements, QuoteANameThatCouldPassForWords) {
    const std::string truth = "kind = 'inequality'\nshow = '1 > 0'";
    EXPECT_EQ(last_statement(claim_text("5.6/a", truth) + claim_text("a, so “2” holds", truth) +
                             claim_text("c", "kind = 'all'\nuses = ['5.6/a', 'a, so “2” holds']")),
              R"(all of these hold: 5.6/a, "a, so \u201c2\u201d holds")");
}

TEST(Statements, OfARoleAreTheCheckersOwn) {
    const std::string assumed =
        claim_text("c", "kind = 'assumed'\nrole = 'rounds'\ntext = '1 + 1 = 2'");
    EXPECT_THAT(last_statement(assumed),
                testing::AllOf(HasSubstr("expected total cost"), Not(HasSubstr("1 + 1"))));
    EXPECT_THAT(last_statement(below_half + "[scheme]\njoint = 'min(p, q)'" +
                               replaced(assumed, "rounds", "joint")),
                HasSubstr("each two with the chance min(p, q)"));
    EXPECT_THAT(last_verdict(claim_text("c", "kind = 'assumed'")), HasSubstr("missing key 'text'"));
}

TEST(Statements, ShowEveryHypothesis) {
    EXPECT_THAT(last_statement(below_half + "[scheme]\nminus_lengths = '[1, 1]'" +
                               claim_text("c", "kind = 'triangle'\nratio = 2")),
                HasSubstr("metric lengths, those of minus edges in [1, 1]"));
    EXPECT_THAT(
        last_statement(
            "[charges.h]\ncentre = 0" +
            claim_text(
                "c",
                "kind = 'charge'\ncharge = 'h'\nby = 'draws'\ndraws = 3\nweight = 1\nkernel = 0")),
        HasSubstr("every solution of 4 rounds of Sherali-Adams"));
}

TEST(SufficientTests, RefuteNothing) {
    const std::string deletion = replaced(below_half, "'plus(x)'", "'1 - x'") +
                                 "[scheme]\nminus_lengths = '[1, 1]'" +
                                 claim_text("c", "kind = 'constraints'");
    const std::string doubled =
        below_half + "[charges.h]\ntriangle = 1\npair = 0" +
        claim_text("c", "kind = 'triangle'\nsigns = '+'\nratio = 2\ncharge = 'h'");
    const std::string square =
        "[functions]\nf = 'sqrt(x^4)'" +
        claim_text("c", "kind = 'smooth'\nfunction = 'f'\non = '[-1, 1]'\norder = 1");
    for (const std::string& text : {deletion, doubled, square}) {
        EXPECT_EQ(last_verdict(text), "test fails") << text;
        // As format 1 wrote it.
        EXPECT_EQ(checked_after(text, "undecided", "refuted"), "undecided") << text;
    }
    EXPECT_EQ(last_verdict(square + claim_text("all", "kind = 'all'\nuses = 'c'")), "undecided");
    // A true refutation counts, though a sufficient test fails before it.
    EXPECT_EQ(last_verdict(replaced(doubled, "'+'", "['+', '-++']")), "refuted");
}

std::string shape_case(const std::string& function, const std::string& is,
                       const std::string& more = "") {
    return "[functions]\nf = " + function + more +
           claim_text("c", "kind = 'shape'\nfunction = 'f'\non = '[0, 2]'\nis = '" + is + "'");
}

std::string two_pieces(const std::string& left, const std::string& right) {
    return "[{ on = '[0, 1)', value = '" + left + "' }, { on = '[1, 2]', value = '" + right +
           "' }]";
}

TEST(Shapes, HoldAcrossJunctions) {
    EXPECT_EQ(last_verdict(shape_case("'sqrt(x)'", "strictly concave")), "proved");
    EXPECT_EQ(last_verdict(shape_case(two_pieces("1 - x", "x - 1"), "convex")), "proved");
    EXPECT_EQ(last_verdict(shape_case(two_pieces("x", "x + 1"), "strictly increasing")), "proved");
    EXPECT_EQ(last_verdict(shape_case(two_pieces("x", "x - 1e-30"), "increasing")), "refuted");
    EXPECT_EQ(last_verdict(shape_case(two_pieces("x", "x + 1e-30"), "convex")), "refuted");
    EXPECT_EQ(last_verdict(shape_case(two_pieces("x", "x - 1e-30*(x - 1)"), "convex")), "refuted");
    EXPECT_EQ(last_verdict(shape_case("'x - 1e-30*x^2'", "convex")), "refuted");
    EXPECT_EQ(last_verdict(shape_case("'1/(x - 1)'", "decreasing")), "refuted");
    EXPECT_EQ(last_verdict(shape_case("'(x - 1)^3'", "strictly increasing")), "test fails");
    EXPECT_THAT(
        checked_after(shape_case(two_pieces("1 - x", "x - 1"), "convex"), "convex", "concave"),
        StartsWith("rejected"));
}

TEST(Shapes, NeedEachInnerFunctionToBeSmoothWhereItIsCalled) {
    const auto through = [](const std::string& right, const std::string& on,
                            const std::string& order) {
        return shape_case("'2*g(x)'", "convex",
                          "\ng = " + two_pieces("x", right) +
                              claim_text("s", "kind = 'smooth'\nfunction = 'g'\non = '" + on +
                                                  "'\norder = " + order)) +
               "uses = 's'";
    };
    EXPECT_EQ(last_verdict(through("x + (x - 1)^2", "[0, 2]", "1")), "proved");
    // Each piece of this g is convex, and g is not.
    EXPECT_EQ(last_verdict(through("1", "[0, 2]", "1")), "undecided");
    EXPECT_EQ(last_verdict(through("1", "[0, 1)", "1")), "test fails");
    EXPECT_THAT(last_verdict(through("1", "[0, 2]", "0")),
                HasSubstr("a 'smooth' claim of order 1"));
    EXPECT_THAT(last_verdict(shape_case("'-abs(x - 1)'", "convex")),
                HasSubstr("may not use 'abs'"));
    EXPECT_THAT(last_verdict(shape_case("\"g'(x)\"", "convex", "\ng = 'x'")),
                HasSubstr("may not take derivatives"));
    EXPECT_THAT(last_verdict(replaced(shape_case("'k*x'", "convex"), "f =", "'f(x, k)' =")),
                HasSubstr("a range to each parameter"));
}

// Gives the number of cases.
int expect_released_verdicts(const std::string& version) {
    const auto folder = source_dir() / "tests" / "released" / version;
    int files = 0;
    for (const auto& file : std::filesystem::directory_iterator(folder / "cases")) {
        const std::string name = file.path().stem().string();
        const Case subject = load_case(file.path().string());
        const Certification fresh = explore(subject);
        const Certified old =
            read_certificate(read_file(folder / "certificates" / (name + ".json")), name);
        for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
            EXPECT_EQ(fresh.results[claim].verdict, subject.claims[claim].expect) << name << claim;
            EXPECT_EQ(old.certification.results[claim].verdict, subject.claims[claim].expect)
                << name << claim;
        }
        ++files;
    }
    return files;
}

TEST(Released, FilesOfVersionOneKeepTheirVerdicts) { EXPECT_EQ(expect_released_verdicts("1"), 12); }

TEST(Released, FilesOfVersionTwoKeepTheirVerdicts) { EXPECT_EQ(expect_released_verdicts("2"), 34); }

}  // namespace
}  // namespace pivotcert::test
