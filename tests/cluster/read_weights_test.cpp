#include <cmath>

#include "cluster/deadline_watch.hpp"
#include "cluster/random.hpp"
#include "numeric/rational.hpp"
#include "reading.hpp"

namespace pivotcert::cluster {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

Rational in_units(const Instance& instance, Weight weight) {
    return as_rational(weight) / as_rational(instance.denominator);
}

// Each listed pair with its weight, and last what an unlisted pair costs.
std::string weights_of(const Reading& reading) {
    const Instance& instance = reading.instance;
    std::string text;
    for (std::size_t i = 0; i < instance.pairs.size(); ++i) {
        text += instance.names[instance.pairs[i].low] + instance.names[instance.pairs[i].high];
        text += "=" + in_units(instance, instance.listed_weight(i)).to_string() + " ";
    }
    return text + "else " + in_units(instance, instance.unlisted).to_string();
}

Reading weighted(const std::string& bytes, ReadOptions options = {},
                 const std::string& file = "g.csv") {
    options.weights = true;
    return read(bytes, file, options);
}

std::string weighted_refusal(const std::string& bytes, const ReadOptions& options = {}) {
    return refusal_of([&] { weighted(bytes, options); });
}

TEST(ReadWeights, DecimalsAreExact) {
    const Reading sum = weighted("a,b,0.1\nb,a,0.2\na,b,-0.3\nb,c,-2.5e-1\nc,d,\u22121E3\n");
    EXPECT_EQ(weights_of(sum), "ab=0 bc=-1/4 cd=-1000 else 0");
    EXPECT_TRUE(sum.instance.denominator == 4);
    EXPECT_THAT(sum, AllOf(has_note("added up the weights of 1 pair"), Not(has_note("rounded"))));
    EXPECT_EQ(weights_of(weighted("a;b;1,250\nb;c;-\nc;d;+\n")), "ab=5/4 bc=-1 cd=1 else 0");
    EXPECT_EQ(weights_of(weighted("a b 6.999999999999999556e-01\n")),
              "ab=1749999999999999889/2500000000000000000 else 0");
}

TEST(ReadWeights, DecimalsAgreeWithRationalsAndDoubles) {
    Random random(1);
    for (int trial = 0; trial < 300; ++trial) {
        const std::string text = (random.chance(0.5) ? "-" : "") +
                                 std::to_string(random.below(1'000'000)) + "." +
                                 std::to_string(random.below(1'000'000'000'000)) + "e" +
                                 std::to_string(random.below(12) - 6);
        const Instance instance = weighted("a b " + text).instance;
        EXPECT_EQ(in_units(instance, instance.listed_weight(0)), *Rational::parse(text)) << text;
        EXPECT_EQ(decimal_in(text)->to_double(), std::stod(text)) << text;
    }
    for (const char* text :
         {"", ".", "-", "1e", "e5", "1.2.3", "0x10", "nan", "1 000", "5%", "--1"}) {
        EXPECT_FALSE(decimal_in(text)) << text;
    }
}

TEST(ReadWeights, ThresholdsAndUnlistedPairs) {
    const std::string scores = "l,r,score\na,b,0.9\nb,c,0.2\n";
    const auto half = decimal_in("0.5");
    EXPECT_EQ(weights_of(weighted(scores, {.threshold = half, .unlisted = decimal_in("0.01")})),
              "ab=2/5 bc=-3/10 else 1/100");
    EXPECT_EQ(weights_of(weighted(scores, {.at_most = half})), "ab=-2/5 bc=3/10 else 0");
    EXPECT_THAT(weighted(scores), has_note("no weight is negative"));
    EXPECT_EQ(weights_of(read("a,b,1\nb,c,0\n", "g", {.unlisted = half})), "ab=1 bc=-1 else 1/2");
    EXPECT_THAT(weighted_refusal("l,r,distance\na,b,2\n"), HasSubstr("--at-most"));
    EXPECT_THAT(weighted_refusal("a,b\n"), HasSubstr("this file has none"));
    EXPECT_THAT(weighted_refusal("a,b,1\nb,c,NA\n"), HasSubstr("g.csv:2: 'NA' is neither"));
    // A tool that prints 0.7 in full still reaches the threshold 0.7.
    EXPECT_EQ(outline(read("a b 0.69999999999999996", "g", {.threshold = decimal_in("0.7")})),
              "2 a~b");
}

TEST(ReadWeights, RepeatedPairs) {
    const std::string thrice = "a,b,1\nb,a,-4\na,b,2\nb,c,5\n";
    EXPECT_EQ(weights_of(weighted(thrice, {.repeated = Repeated::sum})), "ab=-1 bc=5 else 0");
    EXPECT_EQ(weights_of(weighted(thrice, {.repeated = Repeated::mean})), "ab=-1/3 bc=5 else 0");
    EXPECT_EQ(weights_of(weighted(thrice, {.repeated = Repeated::first})), "ab=1 bc=5 else 0");
    EXPECT_EQ(weights_of(weighted(thrice, {.repeated = Repeated::last})), "ab=2 bc=5 else 0");
    // Two scores below the threshold do not add up to one above it.
    EXPECT_EQ(weights_of(weighted("a,b,0.3\nb,a,0.3\n", {.threshold = decimal_in("0.5")})),
              "ab=-2/5 else 0");
}

TEST(ReadWeights, EveryFormatGivesEachWeightOnce) {
    const std::vector<std::pair<std::string, std::string>> files{
        {"g.gr", "p cep 4 2\n1 2 3\n2 3 -2\n"},
        {"g.graph", "4 2 1\n2 3\n1 3 3 -2\n2 -2\n\n"},
        {"g.mtx", "%%MatrixMarket matrix coordinate real symmetric\n4 4 2\n2 1 3\n3 2 -2\n"},
        {"g.mtx",
         "%%MatrixMarket matrix coordinate real general\n3 3 4\n2 1 3\n1 2 3\n3 2 -2\n2 3 -2\n"},
        {"g.txt", "0 3 0 0\n3 0 -2 0\n0 -2 0 0\n0 0 0 0\n"},
        {"g.txt", "1 2 {'weight': 3, 'by': 'x'}\n2 3 {'weight': -2.0}\n"},
        {"g.gml",
         "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ]\n"
         "edge [ source 1 target 2 value 3 ] edge [ source 3 target 2 value -2 ] ]"}};
    for (const auto& [file, bytes] : files) {
        EXPECT_EQ(weights_of(weighted(bytes, {}, file)), "12=3 23=-2 else 0") << bytes;
    }
    EXPECT_THAT(weighted_refusal("a b {'weight': 3, 'sign': -1}\n"), HasSubstr("--value"));
}

TEST(ReadWeights, CpLib) {
    const ReadOptions cplib{.format = Format::cplib};
    for (const std::string bytes : {"3\n3 0\n-2\n", "3 3\r\n0 -2"}) {
        EXPECT_EQ(weights_of(weighted(bytes, cplib)), "12=3 13=0 23=-2 else 0");
    }
    EXPECT_THAT(weighted_refusal("3\n3 0\n", cplib),
                HasSubstr("announces 3 weights, but the file has 2"));
    EXPECT_THAT(weighted_refusal("3\n3 0\n1 1\n", cplib), HasSubstr("the file has 4"));
    EXPECT_THAT(weighted_refusal("20000\n1\n", cplib), HasSubstr("g.csv:1: the limit 'pairs'"));
    EXPECT_THAT(refusal("4\n1 2 3\n4 5\n6\n"), HasSubstr("--format cplib"));
}

TEST(ReadWeights, InfiniteWeightsAreConstraints) {
    const Reading hard = weighted("a,b,inf\nb,c,-Infinity\nc,d,2\n", {.unlisted = decimal_in("1")});
    EXPECT_EQ(weights_of(hard), "ab=0 bc=0 cd=2 else 1");
    EXPECT_THAT(hard.instance.must_link, ElementsAre(Pair(0, 1)));
    EXPECT_THAT(hard.instance.cannot_link, ElementsAre(Pair(1, 2)));
    EXPECT_THAT(weighted("a,b,inf\n", {.at_most = decimal_in("1")}).instance.cannot_link,
                ElementsAre(Pair(0, 1)));
}

TEST(ReadWeights, LogOdds) {
    const Reading odds =
        weighted("a,b,0.75\nb,c,0.5\nc,d,1.0\nd,e,0\ne,f,0.9999999999999999999\nf,g,1e-400\n",
                 {.log_odds = true});
    // ln 3, 19 ln 10 and 400 ln 10.
    EXPECT_EQ(weights_of(odds),
              "ab=274653/250000 bc=0 cd=0 de=0 ef=43749117/1000000 fg=-921034037/1000000 else 0");
    EXPECT_THAT(odds, AllOf(has_note("rounded to 6"), has_note("1 must-link and 1 cannot-link")));
    EXPECT_EQ(
        weights_of(weighted("a,b,0.75\n", {.threshold = decimal_in("0.75"), .log_odds = true})),
        "ab=0 else 0");
    for (const std::string value : {"1.01", "-0.1", "10", "inf"}) {
        EXPECT_THAT(weighted_refusal("a,b," + value, {.log_odds = true}),
                    HasSubstr("no probability"));
    }
}

TEST(ReadWeights, RoundingIsNeverSilent) {
    const Reading tiny = weighted("a,b,-1\nb,c,1e-300\n");
    EXPECT_EQ(weights_of(tiny), "ab=-1 bc=0 else 0");
    EXPECT_THAT(tiny, has_note("rounded 1 weight, such as that on line 2"));
    EXPECT_THAT(weighted("a,b,1.00000000000000000000001\n"), has_note("rounded 1 weight"));
    EXPECT_THAT(weighted("a,b,1.00000000000000000000000\n"), Not(has_note("rounded")));
    EXPECT_THAT(weighted("a,b,1\n", {.unlisted = decimal_in("1e-40")}), has_note("rounded the"));
    const Instance wide = weighted("a,b,9e26\nb,c,-0.123456\n").instance;
    EXPECT_TRUE(wide.weights[0] - wide.weights[1] <= most_total_weight);
    EXPECT_THAT(weighted_refusal("a,b,1\nb,c,-1e300\n"), HasSubstr("g.csv:2: the limit 'weight'"));
}

TEST(ReadWeights, ACommaThatMayMarkThousandsIsRefused) {
    EXPECT_THAT(weighted_refusal("a\tb\t1,250\nb\tc\t-12\n"), HasSubstr("g.csv:1: the comma"));
    EXPECT_THAT(weighted_refusal("a;b;1.250\nb;c;0,5\n"), HasSubstr("g.csv:2: the comma"));
    EXPECT_EQ(weights_of(weighted("a\tb\t1,250\nb\tc\t-0,5\n")), "ab=5/4 bc=-1/2 else 0");
}

TEST(ReadWeights, ThePapersProblemIsRecognised) {
    const Reading signs = weighted("a,b,1.0\nb,c,-1\n", {.unlisted = decimal_in("1")});
    EXPECT_TRUE(signs.instance.is_unweighted());
    EXPECT_EQ(outline(signs), "3 a~b");
    EXPECT_FALSE(weighted("a,b,1\nb,c,-1\n").instance.is_unweighted());
}

TEST(ReadWeights, WhatLooksWeightedOrSignedNamesTheOption) {
    EXPECT_THAT(read("a,b,3\nb,c,2\n"), has_note("--weights"));
    EXPECT_THAT(read("a,b,1\nb,c,-1\n"), has_note("pass --weights"));
    EXPECT_THAT(read("a,b,0.3\n", "g", {.threshold = decimal_in("0.5")}), has_note("--weights"));
    EXPECT_THAT(refusal("a,b,3\nb,c,-2\n"), HasSubstr("--weights"));
    EXPECT_THAT(refusal("a,b,1\nb,a,-1\n"), HasSubstr("--weights"));
}

TEST(ReadWeights, AGraphInMemoryIsReadAsATable) {
    const std::vector<std::string> names{"\u00E9", "e\u0301", "c", "alone"};
    const std::vector<std::pair<std::size_t, std::size_t>> pairs{{0, 1}, {2, 1}, {1, 0}, {0, 2}};
    const auto held = [&](const std::vector<double>& values) {
        return read_instance(HeldGraph{names, pairs, values}, {.weights = true});
    };
    const Reading reading = held({0.1, -1e-7, 0.2, -HUGE_VAL});
    EXPECT_EQ(weights_of(reading), "\u00E9e\u0301=3/10 \u00E9c=0 e\u0301c=-1/10000000 else 0");
    EXPECT_EQ(reading.instance.size(), 4);
    EXPECT_THAT(reading.instance.cannot_link, ElementsAre(Pair(0, 2)));
    EXPECT_THAT(refusal_of([&] { held({1, NAN, 1, 1}); }), HasSubstr("pairs:2: 'nan'"));
    EXPECT_THAT(refusal_of([&] { held({1}); }), HasSubstr("a value for every pair"));
    EXPECT_THAT(refusal_of([&] {
                    read_instance(HeldGraph{std::span(names).first(2), pairs}, {});
                }),
                HasSubstr("pairs:2: there is no node number 2"));
}

TEST(ReadWeights, ALongReadingLooksAtTheDeadline) {
    const ReadOptions late{.deadline = deadline_after(0)};
    EXPECT_EQ(outline(read("a b\n", "g", late)), "2 a~b");
    std::string many;
    for (int row = 0; row < 100'000; ++row) {
        many += "1 2\n";
    }
    EXPECT_THROW(read(many, "g", late), OutOfTime);
}

}  // namespace
}  // namespace pivotcert::cluster
