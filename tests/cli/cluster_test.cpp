#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

using Json = nlohmann::json;
using testing::HasSubstr;
using testing::Not;

double number(const Json& exact) {
    const std::string text = exact;
    const std::size_t slash = text.find('/');
    return std::stod(text) / (slash == std::string::npos ? 1 : std::stod(text.substr(slash + 1)));
}

class Cluster : public testing::Test {
protected:
    Cluster() { box.write("star.txt", "hub a\nhub b\nhub c\nhub d\n"); }

    [[nodiscard]] Json json(const std::string& arguments, int exit = 0) const {
        const Outcome outcome = box.run("pivotcert " + arguments + " --json");
        EXPECT_EQ(outcome.exit, exit) << arguments << '\n' << outcome.err;
        return Json::parse(outcome.out);
    }

    [[nodiscard]] std::string refusal(const std::string& arguments) const {
        const Outcome outcome = box.run("pivotcert " + arguments);
        EXPECT_EQ(outcome.exit, 2) << arguments;
        EXPECT_EQ(outcome.out, "");
        return outcome.err;
    }

    Sandbox box;
};

TEST_F(Cluster, TheExampleOfTheDocs) {
    const std::string folder = (source_dir() / "docs" / "examples" / "").string();
    const Json result = json("cluster '" + folder + "authors.csv' --must-link '" + folder +
                             "same.csv' --cannot-link '" + folder + "different.csv'");
    EXPECT_EQ(result["cost"], "8");
    EXPECT_EQ(result["ratio"], "1");
    EXPECT_EQ(result["clusters"][0], Json::array({"Ana Müller", "A. Müller", "Ana Mueller"}));
}

TEST_F(Cluster, OnlySheraliAdamsCitesTheSharperRatio) {
    const Json metric = json("cluster star.txt");
    EXPECT_EQ(metric["lp_value"], "2");
    EXPECT_EQ(metric["lower_bound"], "3");
    EXPECT_EQ(metric["lower_bound_from"], "stars");
    EXPECT_EQ(json("cluster star.txt --raw")["lower_bound"], "2");
    EXPECT_EQ(metric["cost"], "3");
    EXPECT_EQ(metric["guarantee"]["ratio"], "16/7");
    EXPECT_EQ(metric["guarantee"]["assumed"][0]["id"], "4.2");
    const Json lifted = json("cluster star.txt --relaxation sherali-adams");
    EXPECT_EQ(lifted["lp_value"], "3");
    EXPECT_EQ(lifted["guarantee"]["ratio"], "15999993/7000000");
    EXPECT_EQ(lifted["guarantee"]["assumed"].size(), 2);
    EXPECT_THAT(box.run("pivotcert cluster star.txt").out,
                AllOf(HasSubstr("assumed"), Not(HasSubstr("gamma"))));
    box.write("nine.gr", "p cep 9 0\n");
    EXPECT_THAT(refusal("cluster nine.gr --relaxation sherali-adams"),
                HasSubstr("at most 8 supernodes"));
}

TEST_F(Cluster, NoGuaranteeWithoutAProvedTheoremThatApplies) {
    EXPECT_THAT(box.run("pivotcert cluster star.txt --set bound=2").out, HasSubstr("refuted"));
    box.write("must.txt", "a b\n");
    for (const std::string options :
         {"--set bound=2", "--case ccc-star", "--case threshold-deletion",
          "--case ccc-psd --relaxation sherali-adams", "--case cmsy --must-link must.txt"}) {
        EXPECT_EQ(json("cluster star.txt " + options)["guarantee"], nullptr) << options;
    }
    EXPECT_EQ(json("cluster star.txt --case threshold-deletion --deletion")["guarantee"]["ratio"],
              "2");
    box.write("over.toml", "[functions]\nplus = '2'\nminus = '0'\n");
    EXPECT_THAT(refusal("cluster star.txt --case over.toml"), HasSubstr("over.toml:2"));
}

TEST_F(Cluster, RawRunsFollowTheSeed) {
    const std::string raw = "cluster star.txt --case acn-pivot --raw --seed ";
    const Json first = json(raw + "0");
    EXPECT_EQ(json(raw + "0"), first);
    EXPECT_EQ(first["cost"], first["pivot_cost"]);
    EXPECT_EQ(first["guarantee"]["holds"], "in expectation");
    EXPECT_TRUE(json(raw + "1") != first || json(raw + "2") != first || json(raw + "3") != first);
}

TEST_F(Cluster, AContradictionShowsItsChain) {
    box.write("must.txt", "a b\nb c\n");
    box.write("cannot.txt", "c a\n");
    const std::string command = "cluster star.txt --must-link must.txt --cannot-link cannot.txt";
    EXPECT_EQ(json(command, 1)["must_link_chain"], Json::array({"a", "b", "c"}));
    EXPECT_THAT(box.run("pivotcert " + command).out, HasSubstr("a = b = c"));
    EXPECT_EQ(json("cluster star.txt --must-link must.txt --deletion", 1)["satisfiable"], false);
}

TEST_F(Cluster, WritesCsvAndJsonAndSparesItsInputs) {
    box.write("g.csv", "from,to\n\"Doe, \"\"J\"\"\",=1+1\n");
    const Json printed = json("cluster g.csv --out c.json");
    EXPECT_EQ(Json::parse(box.read("c.json")), printed);
    EXPECT_THAT(box.run("pivotcert cluster g.csv --out c.csv").out, HasSubstr("apostrophe"));
    const std::string csv = "node,cluster\n\"Doe, \"\"J\"\"\",1\n'=1+1,1\n";
    EXPECT_EQ(box.read("c.csv"), csv);
    EXPECT_THAT(refusal("cluster g.csv --out ./g.csv"), HasSubstr("this is an input"));
    EXPECT_THAT(refusal("cluster g.csv --out missing/c.csv"), HasSubstr("folder does not exist"));
    // A cap on file size stands in for a full disk.
    EXPECT_EQ(box.run("ulimit -f 0; pivotcert cluster star.txt --out c.csv").exit, 2);
    EXPECT_EQ(box.read("c.csv"), csv);
    EXPECT_THAT(box.run("ls").out, Not(HasSubstr(".part")));
}

TEST_F(Cluster, ReadsGzip) {
    ASSERT_EQ(box.run("gzip -c star.txt > s.gz; head -c 30 s.gz > cut.gz").exit, 0);
    EXPECT_EQ(json("cluster s.gz")["read"]["plus_pairs"], 4);
    EXPECT_THAT(refusal("cluster cut.gz"), HasSubstr("damaged or cut off"));
}

TEST_F(Cluster, AHugeHeaderIsRefusedByName) {
    box.write("huge.gr", "p cep 100000000000 1\n1 2\n");
    EXPECT_THAT(refusal("cluster huge.gr"), HasSubstr("huge.gr:1: the limit 'nodes'"));
    EXPECT_THAT(refusal("generate planted --nodes 100000000000"), HasSubstr("the limit 'nodes'"));
}

TEST_F(Cluster, AnEmptyFileAndATimeLimitGiveResults) {
    box.write("empty.txt", "");
    EXPECT_EQ(json("cluster empty.txt")["clusters"], Json::array());
    EXPECT_EQ(json("simulate empty.txt --runs 10")["agrees"], true);
    const Json cut = json("cluster star.txt --timeout 0");
    EXPECT_EQ(cut["lp_solved"], false);
    EXPECT_EQ(cut["timed_out"], true);
    EXPECT_EQ(cut["lower_bound"], "3");
    EXPECT_EQ(cut["cost"], "3");
}

TEST_F(Cluster, AnInterruptWritesTheBestResultSoFar) {
    ASSERT_EQ(box.run("pivotcert generate planted --nodes 300 --noise 0.45 --out p.gr").exit, 0);
    // The progress line, which needs a terminal, shows that there is a result to keep.
    box.write("interrupt.py", R"(import os, pty, signal, subprocess, sys
master, slave = pty.openpty()
command = "pivotcert cluster p.gr --restarts 1000000 --out c.json"
child = subprocess.Popen(command.split(), stderr=slave)
shown = b""
while b"gap" not in shown:
    shown += os.read(master, 200)
child.send_signal(signal.SIGINT)
sys.exit(child.wait()))");
    const Outcome outcome = box.run("timeout 120 python3 interrupt.py");
    EXPECT_EQ(outcome.exit, 0) << outcome.err;
    EXPECT_THAT(outcome.out, HasSubstr("interrupted"));
    const Json result = Json::parse(box.read("c.json"));
    EXPECT_EQ(result["interrupted"], true);
    EXPECT_LT(number(result["ratio"]), 1.5);
}

TEST_F(Cluster, GeneratedInstancesCanBeClustered) {
    const Json written = json(
        "generate planted --nodes 40 --noise 0 --must-links 3 --cannot-links 4 --out p.gr --truth "
        "truth.csv");
    EXPECT_EQ(written["files"].size(), 4);
    const Json result = json(
        "cluster p.gr --must-link p.must-link.txt --cannot-link p.cannot-link.txt --out found.csv");
    EXPECT_EQ(result["read"]["cannot_links"], 4);
    EXPECT_EQ(box.read("found.csv"), box.read("truth.csv"));
    box.write("path.txt", "a b\nb c\n");
    ASSERT_EQ(box.run("pivotcert generate vertex-cover path.txt > reduced.gr").exit, 0);
    EXPECT_EQ(json("cluster reduced.gr --deletion")["cost"], "27");
}

TEST_F(Cluster, SimulationAgreesWithTheCertifiedFormulas) {
    const Outcome outcome = box.run("pivotcert simulate --runs 5000");
    EXPECT_EQ(outcome.exit, 0) << outcome.out;
    for (const char* part :
         {"= 16/9", "= 7/9", "least sum of h (ccc", "least sum of star", "largest clique"}) {
        EXPECT_THAT(outcome.out, HasSubstr(part));
    }
    const Json own = json("simulate star.txt --runs 2000 --case acn-pivot");
    EXPECT_EQ(own["skipped"], Json::array());
    EXPECT_GT(own["comparisons"].size(), 10);
    EXPECT_THAT(refusal("simulate --runs 1"), HasSubstr("at least 2 runs"));
}

TEST_F(Cluster, SimulationCatchesABrokenRounding) {
    for (const std::string fault : {"swap-functions", "pivot-by-supernode"}) {
        const Json result = json("simulate --case ccc --runs 5000 --fault " + fault, 1);
        const auto caught =
            std::ranges::count_if(result["comparisons"], [](const Json& comparison) {
                return comparison["topic"] == "pattern" && comparison["agrees"] == false;
            });
        EXPECT_GT(caught, 0) << fault;
    }
}

TEST_F(Cluster, SimulationRunsTheGeneralModel) {
    const Json thinned = json("simulate --case ccc-thinned --runs 500");
    EXPECT_EQ(thinned["skipped"], Json::array());
    EXPECT_EQ(thinned["guarantees"][0]["ratio"], "43/20");
    EXPECT_THAT(thinned.dump(),
                AllOf(HasSubstr("expected cost, (2.15) * LP"), HasSubstr("supernodes"),
                      HasSubstr("least sum of the charge")));
    EXPECT_EQ(
        json("simulate star.txt --case cluster-lp --runs 2000 --fault ignore-mix", 1)["agrees"],
        false);
    EXPECT_THAT(refusal("simulate star.txt --case lambdacc"), HasSubstr("its own kinds of edge"));
    const auto joint_law = source_dir() / "tests/released/2/cases/ccc-correlated.toml";
    EXPECT_THAT(refusal("simulate --case '" + joint_law.string() + "'"),
                HasSubstr("cannot be run"));
    EXPECT_THAT(refusal("cluster star.txt --case ccc-thinned"), HasSubstr("only independent"));
}

TEST_F(Cluster, EdgesMayStandForTheTwoFunctions) {
    box.write("edges.toml", "[edges]\nplus.join = '1'\nminus.join = '0'\n");
    EXPECT_EQ(json("cluster star.txt --raw --case edges.toml")["clusters"],
              json("cluster star.txt --raw --case acn-pivot")["clusters"]);
}

// Published instances with known answers.
class ClusterKnown : public Cluster {
protected:
    void SetUp() override {
        if (!exists(data_dir() / "graphs")) {
            GTEST_SKIP() << data_dir() << " is missing";
        }
    }

    static std::vector<std::vector<std::string>> rows_of(const std::string& file) {
        std::istringstream lines(read_file(data_dir() / file));
        std::vector<std::vector<std::string>> rows;
        for (std::string line; std::getline(lines, line);) {
            std::istringstream fields(line);
            rows.emplace_back();
            for (std::string field; std::getline(fields, field, ',');) {
                rows.back().push_back(field);
            }
        }
        return {rows.begin() + 1, rows.end()};
    }

    [[nodiscard]] Json solved(const std::string& file, const std::string& options = "") const {
        Json result =
            json("cluster '" + (data_dir() / file).string() + "' --restarts 0 " + options);
        EXPECT_LE(7 * number(result["pivot_cost"]), 16 * number(result["lp_value"])) << file;
        return result;
    }
};

TEST_F(ClusterKnown, LpValuesInEveryFormat) {
    const auto lp_value = [&](const std::string& file, const std::string& options = "") {
        const Json raw = json("cluster '" + (data_dir() / file).string() + "' --raw " + options);
        EXPECT_EQ(raw["lower_bound"], raw["lp_value"]) << file;
        return number(raw["lp_value"]);
    };
    std::map<std::string, double> values;
    for (const auto& row : rows_of("graphs/known.csv")) {
        const std::string file = "graphs/" + row[0] + ".gr";
        values[row[0]] = std::stod(row[3]);
        EXPECT_EQ(lp_value(file), values[row[0]]) << file;
        EXPECT_EQ(lp_value(file, "--deletion"), std::stod(row[4])) << file;
    }
    for (const auto& entry : std::filesystem::directory_iterator(data_dir() / "formats")) {
        EXPECT_EQ(lp_value("formats/" + entry.path().filename().string()),
                  values.at(entry.path().stem()))
            << entry.path();
    }
}

TEST_F(ClusterKnown, PaceOptimaLieBetweenBoundAndCost) {
    for (const auto& row : rows_of("pace2021/optima.csv")) {
        const Json result = solved("pace2021/" + row[0]);
        EXPECT_LE(number(result["lower_bound"]), std::stod(row[3])) << row[0];
        EXPECT_GE(number(result["cost"]), std::stod(row[3])) << row[0];
    }
}

TEST_F(ClusterKnown, LabelledRecordPairs) {
    const Json result = solved("pairs/fake_1000_labels.csv",
                               "--columns unique_id_l,unique_id_r,clerical_match_score");
    EXPECT_GT(result["read"]["plus_pairs"], 0);
    EXPECT_EQ(result["ratio"], "1");
}

}  // namespace
}  // namespace pivotcert::test
