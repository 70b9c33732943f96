#include "check/clustering.hpp"

#include <gmock/gmock.h>

#include <string>

#include "check/checker.hpp"

namespace pivotcert::check {
namespace {

// A hub h has the weight 1.5 to each of a, b and c, and joining any other pair costs 1.5 too. A
// packing of cycles reaches only 2.25, and branching on h and a proves the optimum 3.
constexpr std::string_view branched_hub = R"(pivotcert-clustering 1
denominator 10
unlisted 15
deletion 0
nodes 4
1 0 1 h
1 0 1 a
2 0 1 b
3 0 1 c
must-link 0
cannot-link 0
pairs 3
1 2 15
1 3 15
1 4 15
cost 30
lower-bound 30
parts 1
part
branch 1 2
packing 1 2
cycle 15 3 2 1 3
cycle 15 3 2 1 4
packing 2 2
cycle 30 2 1 2
star 30 3 1 3 4
)";

using Edits = std::vector<std::pair<std::string, std::string>>;

std::string edited_hub(const Edits& edits) {
    std::string text(branched_hub);
    for (const auto& [from, to] : edits) {
        text.replace(text.find(from), from.size(), to);
    }
    return text;
}

void expect_hub_rejected(const Edits& edits, const std::string& cause) {
    EXPECT_THAT([&] { check_clustering(edited_hub(edits)); },
                testing::ThrowsMessage<Rejected>(testing::HasSubstr(cause)));
}

TEST(ClusteringCheck, ReportsTheInstanceAndTheBound) {
    const ClusteringReport report = check_clustering(branched_hub);
    EXPECT_EQ(report.cost, "3");
    EXPECT_EQ(report.lower_bound, "3");
    EXPECT_EQ(report.positive_weight, "4.5");
    EXPECT_EQ(report.unlisted, "1.5");
    EXPECT_EQ(report.clusters, 3);
    // From Python's zlib.crc32.
    EXPECT_EQ(report.checksum, "21684899921776886515.5");
    EXPECT_EQ(check_clustering(edited_hub({{"denominator 10", "denominator 90"}})).cost, "1/3");
}

TEST(ClusteringCheck, RejectsAnOverusedPair) {
    expect_hub_rejected({{"star 30", "star 31"}}, "the pair 1 3 carries more than it costs to cut");
    expect_hub_rejected({{"3 2 1 4", "3 2 1 3"}}, "carries more");
    expect_hub_rejected({{"unlisted 15", "unlisted 14"}}, "costs to join");
    // The decision that lifts a limit holds only in its own branch.
    expect_hub_rejected({{"star 30 3 1 3 4", "star 30 3 1 2 4"}}, "the pair 1 2 carries more");
    expect_hub_rejected(
        {{"parts 1", "parts 2"}, {"1 3 4\n", "1 3 4\npart\npacking 1 1\ncycle 1 3 2 1 3\n"}},
        "in two parts");
}

TEST(ClusteringCheck, RejectsABrokenConflict) {
    expect_hub_rejected({{"3 2 1 4", "3 2 3 4"}}, "the pair 2 3 carries more than it costs to cut");
    expect_hub_rejected({{"3 2 1 4", "2 1 4"}}, "the pair 1 4 carries more than it costs to join");
    expect_hub_rejected({{"3 2 1 4", "3 2 1 2"}}, "with itself");
    expect_hub_rejected({{"30 3 1 3 4", "15 3 1 3 3"}}, "with itself");
    expect_hub_rejected({{"3 1 3 4", "3 1 3 5"}}, "line 26: '5' is not from 1 to 4");
    expect_hub_rejected({{"star 30", "star -1"}}, "is not from 0");
    expect_hub_rejected({{"star 30", "wheel 30"}}, "expected 'cycle' or 'star'");
}

TEST(ClusteringCheck, RejectsAMissingBranch) {
    const std::string second = "packing 2 2\ncycle 30 2 1 2\nstar 30 3 1 3 4\n";
    expect_hub_rejected({{second, ""}}, "ends too early");
    expect_hub_rejected({{second, "packing 1 0\n"}}, "another lower bound, 0");
    expect_hub_rejected({{second, ""}, {"branch 1 2\n", ""}}, "carries more");
    expect_hub_rejected({{second, "branch 2 1\n"}}, "decided twice");
    expect_hub_rejected({{second, second + second}}, "text after the last part");
}

TEST(ClusteringCheck, RejectsWrongFigures) {
    expect_hub_rejected({{"cost 30", "cost 29"}}, "the true cost is 3");
    expect_hub_rejected({{"2 0 1 b", "3 0 1 b"}}, "the true cost is 4.5");
    expect_hub_rejected({{"lower-bound 30", "lower-bound 31"}}, "another lower bound, 3");
    expect_hub_rejected({{"1 3 15", "1 2 15"}}, "not in order");
    expect_hub_rejected({{"1 0 1 a", "1 0 1 h"}}, "two nodes are named 'h'");
    expect_hub_rejected({{"1 0 1 a", "1 0 1 ab"}}, "another length");
    expect_hub_rejected({{"1 3 15", "1 3 1.5"}}, "not a whole number");
}

TEST(ClusteringCheck, RejectsBrokenConstraints) {
    expect_hub_rejected({{"must-link 0", "must-link 1\n3 4"}}, "cuts a must-link");
    expect_hub_rejected({{"cannot-link 0", "cannot-link 1\n2 1"}}, "joins a cannot-link");
    expect_hub_rejected({{"1 0 1 h", "1 2 1 h"}, {"1 0 1 a", "1 2 1 a"}}, "two records of one");
    expect_hub_rejected({{"deletion 0", "deletion 1"}, {"2 0 1 b", "3 0 1 b"}}, "an unlisted pair");
    expect_hub_rejected({{"deletion 0", "deletion 1"}, {"1 2 15", "1 2 -1"}}, "a negative pair");
}

TEST(ClusteringCheck, NoSumOverflows) {
    const std::string huge = "21267647932558653966460912964485513216";  // 2^124
    const std::string heavy = "79228162514264337593543950336";          // 2^96
    EXPECT_THROW(check_clustering(edited_hub({{"cycle 30", "cycle " + huge}})), OverLimit);
    EXPECT_THROW(check_clustering(edited_hub({{"1 3 15", "1 3 " + heavy}})), OverLimit);
    EXPECT_THROW(check_clustering(edited_hub({{"unlisted 15", "unlisted " + heavy}})), OverLimit);
    expect_hub_rejected({{"cycle 30", "cycle " + huge + "00"}}, "not a whole number");
    expect_hub_rejected({{"packing 2", "packing " + heavy}}, "is not from 1");
    expect_hub_rejected({{"nodes 4", "nodes 1000000000"}}, "is not from 0");
}

TEST(ClusteringCheck, RejectsEveryTruncation) {
    for (std::size_t length = 0; length < branched_hub.size(); ++length) {
        EXPECT_THROW(check_clustering(branched_hub.substr(0, length)), Rejected) << length;
    }
}

}  // namespace
}  // namespace pivotcert::check
