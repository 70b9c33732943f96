#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

using testing::HasSubstr;

class GraphInput : public testing::Test {
protected:
    [[nodiscard]] nlohmann::json json(const std::string& arguments, int exit = 0) const {
        const Outcome outcome = box.run("pivotcert " + arguments + " --json");
        EXPECT_EQ(outcome.exit, exit) << arguments << '\n' << outcome.err;
        return nlohmann::json::parse(outcome.out);
    }

    [[nodiscard]] nlohmann::json read(const std::string& arguments) const {
        return json("cluster " + arguments)["read"];
    }

    Sandbox box;
};

TEST_F(GraphInput, PaddedGzipAndLatinGml) {
    ASSERT_EQ(box.run("(echo a b | gzip; echo b c | gzip; head -c 999 /dev/zero) > g.gz").exit, 0);
    EXPECT_EQ(read("g.gz")["plus_pairs"], 2);
    box.write("g.gml", "graph\r\n[\r\n node [ id 1 label \"Zo\xEB\" ]\r\n]\r\n");
    EXPECT_EQ(json("cluster --case acn-pivot g.gml")["clusters"][0][0], "Zo\u00EB");
}

TEST_F(GraphInput, WeightsAndNodesAreSummarised) {
    box.write("g.csv", "idA,idB,p\n1,1,0.9\n1,2,0.2\n2,2,1\n");
    box.write("a.csv", "id\n1\n2\n3\n");
    box.write("b.csv", "id\n1\n2\n");
    const nlohmann::json summary = read(
        "g.csv --log-odds --unlisted 0.25 --two-tables --one-per-source --nodes a.csv --nodes "
        "b.csv");
    EXPECT_EQ(summary["nodes"], 5);
    EXPECT_EQ(summary["weighted"], true);
    EXPECT_EQ(summary["plus_pairs"], 1);
    EXPECT_EQ(summary["minus_pairs"], 1);
    EXPECT_EQ(summary["must_links"], 1);
    EXPECT_EQ(summary["unlisted"], "1/4");
}

TEST_F(GraphInput, OptionsThatDoNotFitAreRefused) {
    box.write("g.csv", "a,b,0.5\n");
    box.write("n.csv", "a\nb\n");
    for (const auto& [options, cause] : std::vector<std::pair<std::string, std::string>>{
             {"--weights --ignore-weights", "pass one"},
             {"--weights --both-signs plus", "pass --repeated"},
             {"--repeated sum", "is for --weights"},
             {"--log-odds --threshold 1", "strictly between 0 and 1"},
             {"--unlisted -1", "0 or more"},
             {"--unlisted 1/3", "takes a number such as 0.25"},
             {"--node-sources 2", "--nodes"},
             {"--ignore-line 0", "from 1"},
             {"--nodes - --start -", "standard input"},
             {"--nodes n.csv --out n.csv", "this is an input"}}) {
        const Outcome outcome = box.run("pivotcert cluster g.csv " + options);
        EXPECT_EQ(outcome.exit, 2) << options;
        EXPECT_THAT(outcome.err, HasSubstr(cause));
    }
}

TEST_F(GraphInput, SimulateStopsAtItsTimeoutAndSaysWhatItDid) {
    const std::string endless = "simulate --runs 1000000000000 --timeout 1";
    const nlohmann::json result = json(endless, 3);
    EXPECT_EQ(result["timed_out"], true);
    EXPECT_EQ(result["agrees"], true);
    EXPECT_THAT(result["skipped"].back().get<std::string>(),
                HasSubstr("ccc-thinned, because the time ran out"));
    EXPECT_THAT(box.run("pivotcert simulate --timeout 0").out, HasSubstr("nothing was compared"));
}

TEST_F(GraphInput, GenerateWritesNothingOnceItsTimeIsUp) {
    EXPECT_EQ(json("generate planted --nodes 200000 --timeout 0 --out p.gr", 3)["timed_out"], true);
    EXPECT_NE(box.run("test -e p.gr").exit, 0);
}

}  // namespace
}  // namespace pivotcert::test
