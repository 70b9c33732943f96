// Tables as pandas, R, Splink, KONECT, SNAP and spreadsheets write them: each is read rightly, or
// refused with an option under which it then is.
#include "reading.hpp"

namespace pivotcert::cluster {
namespace {

using testing::HasSubstr;

TEST(ReadLayout, HeadingsAndMarksAreUsed) {
    const std::vector<std::pair<std::string, std::string>> files{
        {"left_rec,right_rec,0\nr1,r2,1\nr3,r4,0\n", "4 r1~r2"},
        {"level_0,level_1,0\nr1,r2,1.0\nr3,r4,0.0\n", "4 r1~r2"},
        {",,0\nr1,r2,1\nr3,r4,0\n", "4 r1~r2"},
        {"Records,,Result\nid_l,id_r,match\na,b,1\n", "2 a~b"},
        {"y,u,v\n1,7,8\n0,8,9\n", "3 7~8"},
        {"ltable_id,rtable_id,label\n0,5,1\n0,1,0\n1,1,1\n", "3 0~5"},
        {"id,id_l,id_r\n1,x,y\n", "2 x~y"},
        {"id_l,id_r,match_key\n7,8,0\n8,9,1\n", "3 7~8 8~9"},
        {"source,target,key\na,b,0\na,b,1\n", "2 a~b"},
        {"\"Var1\",\"Var2\",\"Freq\"\n\"a\",\"b\",2\n", "2 a~b"},
        {"\"\",\"V1\",\"V2\",\"V3\"\n\"1\",\"a\",\"b\",1\n\"2\",\"b\",\"c\",0\n", "3 a~b"},
        {"# Nodes: 3\n# FromNodeId\tToNodeId\tSign\n0\t1\t-1\n1\t2\t1\n", "3 1~2"},
        {"%bip unweighted\n1 1 \n", "2 left/1~right/1"},
        {"| from | to |\n|---|---|\n| a | b |\n", "2 a~b"},
        {"left,right\nAl B,\nCy D,\nEd F,\n", "3"},
        {"left\tright\nAl B\t\nCy D\t\nEd F\t\n", "3"},
        {"left,right\nAl B,Cy D\nEd F,\nGu H,\nIo J,\n", "5 Al B~Cy D"},
        {",z,x,y\nx,0,0,1\ny,0,1,0\nz,0,0,0\n", "3 x~y"},
        {"\"z\" \"x\" \"y\"\n\"x\" 0 0 1\n\"y\" 0 1 0\n\"z\" 0 0 0\n", "3 x~y"},
        {",3,1,2\n1,0,0,1\n2,0,1,0\n3,0,0,0\n", "3 1~2"},
        {"key,level\nlock,key\n", "3 key~level key~lock"}};
    for (const auto& [bytes, graph] : files) {
        EXPECT_EQ(outline(read(bytes)), graph) << bytes;
    }
}

TEST(ReadLayout, ARefusalNamesAnOptionThatWorks) {
    struct Doubt {
        std::string bytes;
        std::string advice;
        ReadOptions options;
        std::string graph;
    };
    const auto zero = decimal_in("0");
    const std::vector<Doubt> doubts{
        {"score,a_id,b_id\ninf,1,2\n-3.5,2,3\n", "--threshold", {.threshold = zero}, "3 1~2"},
        {"jw,p,q\n0.9,1,2\n-1,2,3\n",
         "--columns p,q,jw",
         {.columns = {"p", "q", "jw"}, .threshold = zero},
         "3 1~2"},
        {"0.9,1,2\n0.3,2,3\n",
         "--columns 2,3,1",
         {.columns = {"2", "3", "1"}, .threshold = zero},
         "3 1~2 2~3"},
        {"jw,a,b\n1,1,2\n0,2,3\n", "--columns a,b,jw", {.columns = {"a", "b", "jw"}}, "3 1~2"},
        {"7,1,10,1407\n4,1,-10,1376\n",
         "--columns 1,2,3",
         {.columns = {"1", "2", "3"}, .threshold = zero},
         "3 7~1"},
        {"Source,Target,Type,Label,Weight\na,b,Undirected,,1\n",
         "--columns Source,Target,Weight",
         {.columns = {"Source", "Target", "Weight"}},
         "2 a~b"},
        {"a - b\nb - c\n", "--columns 1,3\n", {.columns = {"1", "3"}}, "3 a~b b~c"},
        {"id1,id2,match_round\n1,2,0\n2,3,1\n",
         "--ignore-weights",
         {.ignore_weights = true},
         "3 1~2 2~3"},
        {"from,to,ally\na,b,False\nb,c,True\n", "--value 'ally'", {.value = "ally"}, "3 b~c"},
        {"author,coauthor,0\nAl,Bo,1\nCy,Di,0\n", "--header yes", {.header = true}, "4 Al~Bo"},
        {"user,friend,0\nal,bo,1\ncy,di,0\n", "--header yes", {.header = true}, "4 al~bo"},
        {"node1,node2\nnode3,node4\n",
         "--header no",
         {.header = false},
         "4 node1~node2 node3~node4"},
        {"from,to,weight\n-,-,kg\na,b,1\n", "--ignore-line 2", {.ignored_lines = {2}}, "2 a~b"},
        {"from,to\nVon,Nach\n1,2\n", "--ignore-line 2", {.ignored_lines = {2}}, "2 1~2"},
        {"from,to\nstring,string\na,b\n", "--ignore-line 2", {.ignored_lines = {2}}, "2 a~b"},
        {"from | to\n-----+---\n a | b\n(1 row)\n",
         "--ignore-line 4",
         {.ignored_lines = {4}},
         "2 a~b"},
        {"a:b\nb:c\n", "--delimiter ':'", {.delimiter = ':'}, "3 a~b b~c"},
        {",b,c\na,1,0\nb,0,1\n", "--format matrix", {.format = Format::matrix}, "3 b~c b~a"},
        {"p hs 3 1\n1 2\n", "--format pace", {.format = Format::pace}, "3 1~2"}};
    for (const Doubt& doubt : doubts) {
        EXPECT_THAT(refusal(doubt.bytes), HasSubstr(doubt.advice)) << doubt.bytes;
        EXPECT_EQ(outline(read(doubt.bytes, "g.csv", doubt.options)), doubt.graph) << doubt.bytes;
    }
}

TEST(ReadLayout, ARefusalShowsTheFirstRowsAsUnderstood) {
    EXPECT_THAT(refusal("score;id_l;id_r;match_key\n0,5;1;2;0\n"),
                HasSubstr("\n  read as  | value | node | node | ignored"
                          "\n  header   | score | id_l | id_r | match_key"
                          "\n  line 2   | 0,5 | 1 | 2 | 0"));
}

TEST(ReadLayout, TheKindOfValueChoosesAmongSplinksColumns) {
    const std::string splink =
        "match_weight,match_probability,unique_id_l,unique_id_r,match_key\n-2,0.2,1,2,0\n";
    EXPECT_THAT(refusal(splink), HasSubstr("--columns unique_id_l,unique_id_r,match_weight"));
    EXPECT_EQ(
        outline(read("from,to,score,note\na,b,2,seen\n", "g", {.threshold = decimal_in("1")})),
        "2 a~b");
    EXPECT_TRUE(read(splink, "g", {.weights = true}).instance.weights.at(0) == -2);
    EXPECT_THAT(read(splink, "g", {.weights = true, .log_odds = true}),
                has_note("ignored the columns 'match_weight', 'match_key'"));
}

TEST(ReadLayout, WhatIsNoGraphIsRefused) {
    EXPECT_THAT(refusal("c x\np cnf 2 1\n1 2 0\n", "f.gr"),
                HasSubstr("f.gr:2: 'p cnf 2 1' announces a SAT"));
    EXPECT_THAT(refusal("p wcnf 2 1 9\n9 1 2 0\n"), HasSubstr("SAT formula"));
    EXPECT_THAT(refusal("a->b\nb->c\n"), HasSubstr("if '->' separates them"));
    EXPECT_THAT(refusal("Al B,\nCy D,\n"), HasSubstr("no row has two fields"));
    EXPECT_EQ(outline(read("\"a->b\"\n\"b->c\"\n")), "2");
}

TEST(ReadLayout, ReadingNothingIsSaid) {
    for (const char* bytes : {"", "left,right\n", "# only this\n", "a\nb\n", "p cep 2 0\n"}) {
        EXPECT_THAT(read(bytes), has_note("no pair was read")) << bytes;
    }
    EXPECT_THAT(constrained(read("a,b\n"), {"c.csv", ""}, ConstraintKind::must_link),
                has_note("c.csv: no pair was read"));
}

TEST(ReadLayout, MetisCountsZeroWeightsAsOne) {
    EXPECT_EQ(outline(read("2 1 010 0\n5 2\n5 1\n", "g.graph")), "2 1~2");
}

}  // namespace
}  // namespace pivotcert::cluster
