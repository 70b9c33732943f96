// `cluster` on weighted data, and its certificates, as a user runs them.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <sstream>
#include <tuple>

#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

class ClusterWeights : public testing::Test {
protected:
    ClusterWeights() {
        box.write("scores.csv",
                  "left,right,score\na,b,2.5\nb,c,0.30000000000000004\na,c,-1\nc,d,4\n");
    }

    [[nodiscard]] nlohmann::json output_of(const std::string& command) const {
        const Outcome outcome = box.run(command + " --json");
        EXPECT_EQ(outcome.exit, 0) << command << '\n' << outcome.err;
        return nlohmann::json::parse(outcome.out);
    }

    // The result, once the checker has confirmed its two figures.
    [[nodiscard]] nlohmann::json certified(const std::string& arguments) const {
        nlohmann::json result = output_of("pivotcert cluster --certificate proof.txt " + arguments);
        const nlohmann::json checked = output_of("pivotcert-check proof.txt");
        EXPECT_EQ(checked["valid"], true);
        EXPECT_EQ(checked["cost"], result["cost"]) << arguments;
        EXPECT_EQ(checked["lower_bound"], result["lower_bound"]) << arguments;
        return result;
    }

    void expect_refusal(const std::string& arguments, const std::string& cause) const {
        const Outcome outcome = box.run("pivotcert cluster " + arguments);
        EXPECT_EQ(outcome.exit, 2) << arguments;
        EXPECT_THAT(outcome.err, testing::HasSubstr(cause));
    }

    Sandbox box;
};

TEST_F(ClusterWeights, CostsAreExactAndNoTheoremIsCited) {
    const nlohmann::json result = certified("scores.csv --weights");
    EXPECT_EQ(result["cost"], "0.30000000000000004");
    EXPECT_EQ(result["optimal"], true);
    EXPECT_EQ(result["guarantee"], nullptr);
    EXPECT_EQ(result["clusters"].dump(), R"([["a","b"],["c","d"]])");
    EXPECT_THAT(box.run("pivotcert-check - < proof.txt").out,
                AllOf(testing::HasSubstr("4 nodes and 4 listed pairs"),
                      testing::HasSubstr("VALID: the clustering costs 0.30000000000000004")));
    const Outcome damaged = box.run("sed 's/^cost /cost 1/' proof.txt | pivotcert-check -");
    EXPECT_EQ(damaged.exit, 1);
    EXPECT_THAT(damaged.err, testing::HasSubstr("REJECTED"));
}

TEST_F(ClusterWeights, TheManualsExamplePrintsWhatItShows) {
    const std::string page = read_file(source_dir() / "docs" / "clustering.md");
    const auto between = [&](const std::string& opening) {
        const std::size_t start = page.find(opening) + opening.size();
        return page.substr(start, page.find("```", start) - start);
    };
    std::filesystem::create_directory_symlink(source_dir() / "docs", box.path("docs"));
    box.write("example.sh", between("```sh\n"));
    const std::string printed = box.run("sh example.sh").out;
    std::istringstream shown(between("```\n```\n"));
    for (std::string line; std::getline(shown, line);) {
        EXPECT_THAT(printed, testing::HasSubstr(line));
    }
}

TEST_F(ClusterWeights, TheUnweightedProblemIsCertifiedToo) {
    box.write("star.txt", "hub a\nhub b\nhub c\nhub d\n");
    box.write("must.txt", "a b\n");
    for (const std::string options :
         {"", "--raw", "--deletion", "--must-link must.txt", "--timeout 0"}) {
        EXPECT_EQ(certified("star.txt " + options)["lower_bound"], "3") << options;
    }
    box.write("empty.txt", "");
    EXPECT_EQ(certified("empty.txt")["cost"], "0");
}

TEST_F(ClusterWeights, AStartIsScoredAndImproved) {
    box.write("start.csv", "node,cluster\na,x\nb,x\nc,x\nd,x\n");
    const nlohmann::json result = certified("scores.csv --weights --start start.csv");
    EXPECT_EQ(result["start_cost"], "1");
    EXPECT_EQ(result["cost"], "0.30000000000000004");
    box.write("apart.csv", "left,right\nc,d\n");
    const nlohmann::json mended =
        certified("scores.csv --weights --start start.csv --cannot-link apart.csv");
    EXPECT_EQ(mended["start_keeps_constraints"], false);
    EXPECT_EQ(mended["cost"], "4.30000000000000004");
}

TEST_F(ClusterWeights, OneRecordOfEachSource) {
    box.write("links.csv", "left,right,score\n1,1,5\n1,2,4\n2,1,3\n");
    const std::string command = "links.csv --weights --two-tables";
    EXPECT_EQ(certified(command)["cost"], "0");
    const nlohmann::json matched = certified(command + " --one-per-source");
    EXPECT_EQ(matched["cost"], "5");
    EXPECT_EQ(matched["optimal"], true);
}

TEST_F(ClusterWeights, BadOptionsAreRefusedBeforeAnyWork) {
    expect_refusal("absent.csv --certificate missing/proof.txt", "folder does not exist");
    expect_refusal("scores.csv --weights --certificate scores.csv", "this is an input");
    expect_refusal("scores.csv --weights --certificate same --out ./same", "a file each");
    expect_refusal("scores.csv --weights --raw", "the paper's algorithm");
    expect_refusal("scores.csv --raw --start scores.csv", "no --start");
}

TEST_F(ClusterWeights, PublishedInstancesAreProvedOptimal) {
    if (!exists(data_dir() / "signed")) {
        GTEST_SKIP() << data_dir() << " is missing";
    }
    for (const auto& [file, options, optimum] :
         {std::tuple{"signed/highlandtribes.csv", "--weights", "2"},
          {"signed/cloister.csv", "--weights", "25"},
          {"signed/congress.csv", "--weights", "18"}}) {
        const nlohmann::json result =
            certified("'" + (data_dir() / file).string() + "' " + options);
        EXPECT_EQ(result["cost"], optimum);
        EXPECT_EQ(result["optimal"], true) << file;
    }
}

}  // namespace
}  // namespace pivotcert::test
