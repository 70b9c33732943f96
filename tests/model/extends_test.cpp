// Cases that start from another: `extends`, and the text of `pivotcert new`.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "language/case_file.hpp"
#include "model/case.hpp"
#include "model/new_case.hpp"
#include "support/printers.hpp"
#include "support/sandbox.hpp"

namespace pivotcert {
namespace {

std::vector<std::string> ids_of(const Case& subject) {
    std::vector<std::string> ids(subject.claims.size());
    std::ranges::transform(subject.claims, ids.begin(), &Claim::id);
    return ids;
}

auto fails_with(const std::string& message) {
    return testing::ThrowsMessage<InputError>(testing::HasSubstr(message));
}

TEST(Extends, AddsKeysOrReplacesThem) {
    const Case varied = parse_case(R"toml(
        extends = "acn-lp"
        constants.rho = 3
        functions."plus(t)" = "1 - t^2"
        charges.h.squares = ["0"]
        [[claim]]
        id = "triangles"
        charge = "h"
        [[claim]]
        id = "theorem"
        kind = "theorem"
        problem = "general"
        uses = ["extra", "triangles", "rounds"]
        [[claim]]
        id = "extra"
        kind = "inequality"
        show = "plus(1/2) > minus(1/2)")toml",
                                   "f.toml");
    EXPECT_THAT(ids_of(varied), testing::ElementsAre("triangles", "rounds", "extra", "theorem"));
    EXPECT_EQ(varied.claims[0].title, "Every triangle and pair");
    EXPECT_EQ(varied.claims[3].title, "");
    EXPECT_EQ(std::get<Theorem>(varied.claims[3].content).ratio, 3);
    EXPECT_EQ(std::get<Theorem>(varied.claims[3].content).charge, "h");
    EXPECT_EQ(varied.document.root.find("extends"), nullptr);
    // Its source needs no other file.
    EXPECT_EQ(nlohmann::json(to_json(read_case_file(varied.source, "f").root)),
              nlohmann::json(to_json(varied.document.root)));
}

TEST(Extends, MovesANameOrDropsAPart) {
    const Case family = parse_case("extends = 'cmsy'\nparameters.rho = '[3, 4]'", "f");
    EXPECT_EQ(family.parameters.size(), 1);
    EXPECT_EQ(std::ranges::count(family.free, "rho", &Variable::name), 0);
    const Case less =
        parse_case("extends = 'acn-lp'\ndrop = ['claim.theorem', 'claim.rounds.text']", "f");
    EXPECT_THAT(ids_of(less), testing::ElementsAre("triangles", "rounds"));
    EXPECT_EQ(std::get<model::Assumption>(less.claims[1].content).text, "");
    EXPECT_TRUE(parse_case("extends = 'cluster-lp'\nedges.plus.join = '1 - x'", "f")
                    .scheme.kinds[1]
                    .has(model::Quantity::join));
    EXPECT_THAT([] { parse_case("extends = 'acn-lp'\ndrop = 'claim.lemma'", "f"); },
                fails_with("f:2: the extended case has no 'claim.lemma'"));
    EXPECT_THAT(
        [] {
            parse_case(
                "extends = 'acn-lp'\nclaim = [{ id = 'rounds' }, { id = 'rounds', kind = 'all' }]",
                "f");
        },
        fails_with("repeated"));
}

TEST(Extends, NamesTheFileAndLineOfAMistake) {
    const test::Sandbox folder;
    folder.write("first.toml", "[constants]\nk = 1\nm = 'k + n'\n");
    folder.write("second.toml", "extends = 'first.toml'\n");
    const auto loading = [&](const std::string& text) {
        folder.write("third.toml", text);
        return [&] { load_case(folder.path("third.toml")); };
    };
    EXPECT_THAT(loading("extends = 'second.toml'"), fails_with("first.toml:3: unknown name 'n'"));
    EXPECT_THAT(loading("extends = 'second.toml'\nconstants.n = 'j'"),
                fails_with("third.toml:2: unknown name 'j'"));
    EXPECT_THAT(loading("\nextends = 'cmsi'"), fails_with("third.toml:2: cannot extend"));
    EXPECT_THAT(loading("extends = ['cmsy']"), fails_with("third.toml:1: expected a string"));
    EXPECT_THAT(loading("extends = './third.toml'"),
                fails_with("third.toml:1: these cases extend each other"));
    folder.write("first.toml", "extends = 'third.toml'");
    EXPECT_THAT(loading("extends = 'second.toml'"),
                fails_with("first.toml:1: these cases extend each other"));
}

TEST(NewCases, AreCompleteCases) {
    EXPECT_EQ(parse_case(new_case_text(std::nullopt), "f").claims.back().kind, Kind::theorem);
    EXPECT_THAT(new_case_text("acn-lp"), testing::StartsWith("# Nir Ailon"));
    EXPECT_THAT(new_case_text("asymmetric-exact"), testing::Not(testing::HasSubstr("extends")));
    EXPECT_THAT([] { new_case_text("cmsi"); }, fails_with("did you mean 'cmsy'?"));
}

// The trees are compared without regard to the order of keys, which the writer may change.
TEST(CaseFileText, ReadsBackAsTheSameTree) {
    for (const auto& [name, text] : built_in_cases()) {
        const Document original = read_case(text, std::string(name));
        EXPECT_EQ(nlohmann::json(to_json(read_case_file(case_file_text(original), "f").root)),
                  nlohmann::json(to_json(original.root)))
            << name;
    }
}

TEST(CaseFileText, IsLaidOutAsAPersonWouldWriteIt) {
    const Document document = read_case_file(R"toml(
        claim = [{ id = "a \"b\"", for = { x = "[0, 1]" }, given = "x > 0" }]
        edges."two words".cut = 1
        functions."f(p, q)" = 'p*q'
        title = "line\nbreak \\ \u007F"
        parameters.t = "[0, 1]")toml",
                                             "f");
    EXPECT_EQ(case_file_text(document), R"toml(title = "line\nbreak \\ \u007F"

[parameters]
t = "[0, 1]"

[functions]
"f(p, q)" = "p*q"

[edges."two words"]
cut = "1"

[[claim]]
id = "a \"b\""
for = { x = "[0, 1]" }
given = ["x > 0"]
)toml");
}

TEST(KindsOfEdge, HaveALimitThatNamesItsValueAndTheLine) {
    std::string text;
    for (const char name : std::string("abcdefghi")) {
        text += std::string("edges.k") + name + " = { cut = 1, joined = 0, join = 0 }\n";
    }
    EXPECT_THAT([&] { parse_case(text, "f"); },
                fails_with("f:9: the limit 'kinds of edge' is exceeded: at most 8 kinds in "
                           "[edges], and this case has 9"));
}

}  // namespace
}  // namespace pivotcert
