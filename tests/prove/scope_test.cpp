// A name means one thing in a statement, under every key that takes an expression.
#include <fmt/format.h>

#include <random>
#include <regex>

#include "prove/stated_cases.hpp"

namespace pivotcert::test {
namespace {

using testing::HasSubstr;

const std::string linear_rounding = "[functions]\nplus = '1 - x'\nminus = '1 - x'\n";
const std::string one_weighted_kind =
    "[edges.any]\nweight = '[0, 1]'\ncut = 'w'\njoined = '1 - w'\njoin = '1 - x'\n";

std::string for_all(const std::string& variables, const std::string& show) {
    return claim_text("c",
                      "kind = 'inequality'\nfor = { " + variables + " }\nshow = '" + show + "'");
}

std::string increasing_on(const std::string& on, const std::string& range) {
    return "[functions]\n'f(x, s)' = 'x*(2 - x) + s'\n" +
           claim_text("c", "kind = 'shape'\nfunction = 'f'\nis = 'increasing'\non = '" + on +
                               "'\nfor = { s = '" + range + "' }");
}

TEST(Ranges, MayNameOtherVariables) {
    const std::string nested = "n = '[0, 10]', m = '[0, n]'";
    EXPECT_EQ(last_verdict(for_all(nested, "m*(n - m) <= 25")), "proved");
    EXPECT_EQ(last_verdict(for_all(nested, "m*(n - m) < 25")), "refuted");
    EXPECT_EQ(last_verdict("constants.n = 1" + for_all(nested, "m <= 1")), "refuted");
    EXPECT_EQ(parse_case(for_all(nested, "m <= 10"), "f").claims[0].statement,
              "m <= 10 for all n in [0, 10], m in [0, n]");
    EXPECT_EQ(last_verdict(for_all("n = '[0, 1]', m = '(n, inf)'", "m > 0")), "proved");
    EXPECT_EQ(last_verdict(for_all("n = '[0, 1]', m = '[n, inf)'", "m > 0")), "refuted");
    // The root is taken only where its argument is in its own range.
    EXPECT_EQ(last_verdict(for_all("a = '[0, sqrt(b)]', b = '[c, 1]', c = '[0, 1]'", "a <= 1")),
              "proved");
    EXPECT_THAT(checked_after(for_all(nested, "m <= 10"), "[0, n]", "[0, 2*n]"),
                HasSubstr("rejected"));
}

TEST(Ranges, AreNotCircularAndStayIntervals) {
    EXPECT_THAT(last_verdict("constants.n = 1" + for_all("n = '[0, n]'", "n <= 1")),
                HasSubstr("circular"));
    EXPECT_THAT(last_verdict(for_all("n = '[0, m]', m = '[0, n]'", "n <= 1")),
                HasSubstr("circular"));
    for (const std::string range : {"[0, n) and (0 > 1]", "[0, n, 1]", "n", "[0, n > 1]"}) {
        EXPECT_THAT(last_verdict(for_all("n = '[0, 1]', m = '" + range + "'", "m < 0")),
                    testing::StartsWith("f.toml:"))
            << range;
    }
}

TEST(Ranges, OfAShapeMoveWithTheOtherParameters) {
    EXPECT_EQ(last_verdict(increasing_on("[0, s]", "[0, 1]")), "proved");
    EXPECT_EQ(last_verdict("constants.s = '1/2'\n" + increasing_on("[0, s]", "[0, 1.001]")),
              "refuted");
}

TEST(Names, AreRefusedWhereAStatementWouldShowTwoMeanings) {
    const std::string bound = "kind = 'triangle'\nratio = 3\n";
    const std::string sampled =
        "[scheme]\nrelaxation = 'cluster'\n[edges.plus]\ninside = 1\noutside = 0\n"
        "[edges.minus]\ninside = 1\noutside = 0\n";
    const std::vector<std::pair<std::string, std::string>> clashes{
        {"x", increasing_on("[0, x]", "[0, 1]")},
        {"x", increasing_on("[0, 1]", "[0, x]")},
        {"x", "functions.f = 'x'" +
                  claim_text("c", "kind = 'smooth'\nfunction = 'f'\norder = 1\non = '[0, x]'")},
        {"t", "functions.'f(t)' = [{ on = '[0, t]', value = 't' }]"},
        {"x", replaced(one_weighted_kind, "cut = 'w'", "cut = 'x'")},
        {"w", one_weighted_kind + "[edges.plus]\njoin = 'w'"},
        {"w", one_weighted_kind + "[charges.h]\nsquares = ['w*x']"},
        {"w", one_weighted_kind + "[instances]\ngiven = 'wa <= w'" + claim_text("c", bound)},
        {"x", sampled + "[mix]\nsets = 'x'"},
        {"b", "[charges.h]\ntriangle = 'b'\npair = 'b'"},
        {"b", linear_rounding + claim_text("c", bound + "given = 'b < 1/2'")},
        {"wa", one_weighted_kind + "[edges.plus]\njoin = 0" +
                   claim_text("c", bound + "given = 'wa < 1'")},
        {"lp", linear_rounding + claim_text("c", bound + "given = 'lp > 2'")},
        {"cost", linear_rounding + claim_text("c", "kind = 'triangle'\nratio = '3*cost'")},
        {"a",
         linear_rounding + claim_text("c", "kind = 'triangle'\nratio = '3*a'\ngiven = 'a < 1'")},
        {"x01", claim_text("c", "kind = 'partitions'\nnodes = 3\nrim = '[0, x01]'")},
        {"xij", claim_text("c", "kind = 'partitions'\nnodes = 3\nshow = 'xij >= 1'")},
        {"a",
         linear_rounding + "[scheme]\nrelaxation = 'cluster'\n[charges.h]\ncentre = 0" +
             claim_text("c", "kind = 'charge'\ncharge = 'h'\nby = 'psd'\nweight = 'x'\nscale = 0") +
             claim_text("d", "kind = 'triangle'\nratio = '2 + a'\nsigns = '+'\ngiven = 'a > 0'")}};
    for (const auto& [name, text] : clashes) {
        EXPECT_THAT(last_verdict(fmt::format("constants.{} = 1\n{}", name, text)),
                    HasSubstr("'" + name + "' would be the constant of that name"))
            << text;
    }
}

TEST(Names, ThatAreReservedAreRefusedInEveryPlace) {
    for (const std::string name : {"inf", "exp", "if", "and"}) {
        for (const std::string& text :
             {"constants." + name + " = 2", "functions." + name + " = 2",
              "functions.'f(" + name + ")' = 2", "parameters." + name + " = '[0, 1]'",
              for_all(name + " = '[0, 1]'", "1 > 0"),
              claim_text("c", "kind = 'partitions'\nnodes = 2\nevents." + name + " = '0 1'")}) {
            EXPECT_THAT(last_verdict(text), HasSubstr("'" + name + "' is ")) << text;
        }
    }
}

TEST(Names, OfTheSchemeAreSaidToHideAConstant) {
    const Case subject =
        parse_case("constants.a = 1\n" + linear_rounding +
                       claim_text("c", "kind = 'triangle'\nratio = 3\ngiven = 'a < 1'"),
                   "f");
    EXPECT_THAT(subject.claims[0].statement,
                HasSubstr("given a < 1; here a is not the case's constant"));
}

// The certificate that an older release wrote for the case in which `safe` is called `clash`.
check::Report old_report(const std::string& text, const std::string& clash) {
    const std::string certificate = certify(parse_case(text, "f"), {.jobs = 1}).certificate;
    const std::string old = std::regex_replace(
        std::regex_replace(certificate, std::regex(R"("version": ?3)"), R"("version": 2)"),
        std::regex("safe"), clash);
    EXPECT_EQ(read_certificate(old, "f").subject.claims.back().statement,
              check::check_certificate(old, 1).claims.back().statement);
    return check::check_certificate(old, 1);
}

TEST(OldCertificates, ShowWhatTheyReallyProve) {
    const auto statement = [](const std::string& text, const std::string& clash) {
        const check::CheckedClaim claim = old_report(text, clash).claims.back();
        EXPECT_EQ(claim.verdict, Verdict::proved);
        return claim.statement;
    };
    EXPECT_EQ(
        statement("constants.safe = 1" + for_all("n = '[0, 10]', m = '[0, safe]'", "m <= 1"), "n"),
        "m <= 1 for all m in [0, 1], n in [0, 10]");
    EXPECT_EQ(statement("constants.safe = 2" + for_all("t = '[0, safe)'", "t <= 5"), "inf"),
              "t <= 5 for all t in [0, 2)");
    EXPECT_EQ(statement("constants.safe = '1/2'\n" + increasing_on("[0, safe]", "[0, 3]"), "s"),
              "f(x, s) is increasing in x on [0, (1/2)] for all s in [0, 3]");
    EXPECT_THAT(statement("constants.safe = 0\n" + linear_rounding +
                              claim_text("c", "kind = 'triangle'\nratio = 1\ngiven = 'safe > 0'"),
                          "lp"),
                HasSubstr("given 0 > 0"));
    EXPECT_THAT(old_report("constants.safe = 1\nfunctions.f = [{ on = '[0, safe]', value = 'x' }]" +
                               for_all("", "f(1) = 1"),
                           "x")
                    .definitions,
                testing::Contains("f(x) = x on [0, 1]"));
}

std::string with_names(std::string text, const std::map<std::string, std::string>& names) {
    for (const auto& [from, to] : names) {
        text = std::regex_replace(text, std::regex(fmt::format("\\b{}\\b", from)), to);
    }
    return text;
}

// A case that says what its printed statement says: the inequality is read back from the sentence,
// and the constants that it does not quantify over keep their values.
std::string as_printed(const Case& subject) {
    const std::string& statement = subject.claims.at(0).statement;
    const std::size_t split = statement.find(" for all ");
    std::string ranges;
    std::string given;
    std::map<std::string, std::string> values;
    for (const Node& constant : subject.document.root.find("constants")->children) {
        values[constant.key] = "(" + constant.text + ")";
    }
    const std::regex quantifier(R"((\w+) in \[([^,]+), ([^\]]+)\])");
    for (std::sregex_iterator next(statement.begin(), statement.end(), quantifier), end;
         next != end; ++next) {
        values.erase(next->str(1));
        ranges += (ranges.empty() ? "" : ", ") + next->str(1) + " = '[-9, 9]'";
        given += "'" + next->str(2) + " <= " + next->str(1) + " <= " + next->str(3) + "', ";
    }
    return for_all(ranges, with_names(statement.substr(0, split), values)) + "given = [" +
           with_names(given, values) + "]";
}

TEST(Renaming, KeepsTheVerdictOfThePrintedStatementOrIsRefused) {
    std::mt19937 random(19);
    const check::Texts pool{"k", "l", "m", "n", "x", "inf", "exp", "fresh"};
    const auto any = [&](const check::Texts& choices) {
        return choices[random() % choices.size()];
    };
    std::map<std::string, int> seen;
    for (int trial = 0; trial < 300; ++trial) {
        const std::string text =
            "[constants]\nk = " + any({"1", "2"}) + "\nl = " + any({"1", "3"}) +
            for_all(
                "n = '[0, " + any({"2", "k", "l"}) + "]', m = '[0, " + any({"k", "l", "n"}) + "]'",
                any({"m", "n", "m + n"}) + " <= " + any({"k", "l", "k + l", "n + k"}));
        const std::string old_name = any({"k", "l", "m", "n"});
        const std::string new_name = any(pool);
        const std::string changed = with_names(text, {{old_name, new_name}});
        const std::string verdict = last_verdict(changed);
        ++seen[verdict.starts_with("f.toml") ? "refused" : verdict];
        if (new_name == "fresh" || new_name == "x") {
            EXPECT_EQ(verdict, last_verdict(text)) << changed;
        }
        if (!verdict.starts_with("f.toml")) {
            EXPECT_EQ(verdict, last_verdict(as_printed(parse_case(changed, "f")))) << changed;
        }
    }
    EXPECT_THAT(seen, testing::ElementsAre(testing::Pair("proved", testing::Gt(30)),
                                           testing::Pair("refused", testing::Gt(30)),
                                           testing::Pair("refuted", testing::Gt(30))));
}

// In a scheme the variables are implicit, so a constant that takes the name of one must either keep
// its meaning, be refused, or be shown to be hidden.
TEST(Renaming, AConstantOfASchemeKeepsItsMeaningOrIsHiddenOrRefused) {
    const std::vector<std::pair<std::string, check::Texts>> places{
        {"cut = 'w*K'\njoined = '1 - w'\njoin = '1 - x'\nweight = '[0, 1]'\n[[claim]]\nratio = 9",
         {"w"}},
        {"cut = 'w'\njoined = 1\njoin = '1 - x'\nweight = '[0, K]'\n[[claim]]\nratio = 9", {}},
        {"cut = 1\njoined = 1\njoin = 'K - x'\n[[claim]]\nratio = 2", {"x"}},
        {"cut = 1\njoined = 1\njoin = '1 - x'\n[[claim]]\nratio = 'K*K'\ngiven = 'a < 1'", {}},
        {"cut = 1\njoined = 0\njoin = 0\n[[claim]]\nratio = 2\ngiven = 'a >= K/2'", {"a"}}};
    for (const auto& [keys, visible] : places) {
        const std::string text =
            "constants.K = 1\n[edges.any]\n" + keys + "\nid = 'c'\nkind = 'triangle'";
        const std::string verdict = last_verdict(text);
        ASSERT_THAT(verdict, testing::AnyOf("proved", "refuted")) << text;
        for (const std::string name :
             {"a", "b", "z", "x", "w", "wa", "p", "k", "p0", "cut", "cost", "lp"}) {
            const std::string changed = with_names(text, {{"K", name}});
            if (const std::string found = last_verdict(changed); !found.starts_with("f.toml")) {
                EXPECT_TRUE(found == verdict || std::ranges::count(visible, name) > 0) << changed;
            }
        }
    }
}

}  // namespace
}  // namespace pivotcert::test
