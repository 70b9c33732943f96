#include "reading.hpp"

namespace pivotcert::cluster {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Reading with_nodes(const std::string& graph, const std::string& nodes, ReadOptions options = {}) {
    options.node_lists.push_back({"nodes.csv", nodes});
    return read(graph, "g.csv", options);
}

TEST(ReadNodes, AListAddsNodesAndGivesTheirOrder) {
    for (const std::string nodes :
         {"9\n8\n7\n", "unique_id,cluster\n9,0\n8,1\n7,1\n", "9 Al\n8 Bo\n7 Cy\n",
          "rec\n9\n8\n7\n8\n", ",id,name\n0,9,Al\n1,8,Bo\n2,7,Cy\n",
          "\"id\" \"name\"\n\"1\" 9 \"Al\"\n\"2\" 8 \"Bo\"\n\"3\" 7 \"Cy\"\n", "# all\n9\n8\n7"}) {
        const Reading reading = with_nodes("7,8\n", nodes);
        EXPECT_THAT(reading.instance.names, ElementsAre("9", "8", "7")) << nodes;
        EXPECT_EQ(outline(reading), "3 8~7") << nodes;
    }
    for (const std::string nodes : {"Jo Lind\nAl B\nDoe, J\n", "name\nJo Lind\nAl B\n\"Doe, J\"\n",
                                    "Full name;age\nJo Lind;3\nAl B;;\nDoe, J;5\n"}) {
        EXPECT_THAT(with_nodes("Al B\tDoe, J\n", nodes).instance.names,
                    ElementsAre("Jo Lind", "Al B", "Doe, J"))
            << nodes;
    }
}

TEST(ReadNodes, AListThatDoesNotFitIsRefused) {
    EXPECT_THAT(refusal_of([] { with_nodes("7,8\n", "7.0\n8\n"); }),
                HasSubstr("nodes.csv: the first column must have all nodes, and it lacks 1"));
    EXPECT_THAT(refusal_of([] { with_nodes("r7,r8\n", "gene\nr7\nr8\n"); }),
                HasSubstr("nodes.csv:1: 'gene' is unlike"));
}

TEST(ReadNodes, TwoTablesKeepTheirIdsApart) {
    const std::string links = "idA,idB\n1,2\n2,1\n";
    EXPECT_THAT(read(links), has_note("--two-tables"));
    ReadOptions options{.two_tables = true, .one_per_source = true};
    EXPECT_EQ(outline(read(links, "g", options)), "4 left/1~right/2 left/2~right/1");
    EXPECT_THAT(refusal_of([&] { with_nodes(links, "1\n2\n", options); }),
                HasSubstr("once for each"));
    options.node_lists = {{"a.csv", "id\n1\n2\n3\n"}};
    const Reading both = with_nodes(links, "id\n2\n1\n", options);
    EXPECT_THAT(both.instance.names,
                ElementsAre("left/1", "left/2", "left/3", "right/2", "right/1"));
    EXPECT_THAT(both.instance.sources, ElementsAre(0, 0, 0, 1, 1));
    EXPECT_THAT(constrained(both, {"c", "3,1\nleft/1,left/2\n"}, ConstraintKind::cannot_link)
                    .instance.cannot_link,
                ElementsAre(Pair(0, 1), Pair(2, 4)));
    EXPECT_EQ(outline(read("% bip unweighted\n% 2 1 2\n1 1\n1 2\n")),
              "3 left/1~right/1 left/1~right/2");
}

TEST(ReadNodes, SourcesComeFromColumns) {
    const ReadOptions by_pairs{.columns = {"2", "4"},
                               .sources = {"1", "3"},
                               .node_sources = "set",
                               .one_per_source = true};
    const Reading linked =
        with_nodes("web,1,till,1\n", "set,id\ntill,1\ntill,2\nweb,1\n", by_pairs);
    EXPECT_THAT(linked.instance.names, ElementsAre("till/1", "till/2", "web/1"));
    EXPECT_THAT(linked.instance.sources, ElementsAre(1, 1, 0));
    const ReadOptions by_list{.node_sources = "2", .one_per_source = true};
    EXPECT_THAT(with_nodes("a,b\n", "a,x\nb,y\nc,x\n", by_list).instance.sources,
                ElementsAre(0, 1, 0));
    EXPECT_THAT(refusal_of([&] { with_nodes("a,b\n", "a,x\nb,y\na,y\n", by_list); }),
                HasSubstr("nodes.csv:3: 'a' is in two sources"));
    EXPECT_THAT(refusal("a,b\n", "g", {.one_per_source = true}), HasSubstr("the source of 'a'"));
}

Reading started(const std::string& start) {
    Reading reading = read("5,6\n6,7\n7,=x\n");
    add_start({"start.csv", start}, {}, reading);
    return reading;
}

TEST(ReadStart, ClusteringsAsToolsWriteThem) {
    for (const std::string start : {"node,cluster\n5,1\n6,2\n7,1\n'=x,2\n", "5 a\n6 b\n7 a\n=x b\n",
                                    ",0\n5,0\n6,1\n7,0\n=x,1\n",
                                    "cluster_id,unique_id,name\n5,5,Al\n6,6,Bo\n5,7,Cy\n6,=x,Di\n",
                                    ",id,community\n0,5,9\n1,6,3\n2,7,9\n3,=x,3\n",
                                    "\"\",\"x\"\n\"5\",1\n\"6\",2\n\"7\",1\n\"=x\",2\n"}) {
        EXPECT_THAT(renumbered(*started(start).start), ElementsAre(0, 1, 0, 1)) << start;
    }
}

TEST(ReadStart, MissingUnknownAndRepeatedNodes) {
    const Reading partial = started("5,1\n6,\n7,1\n");
    EXPECT_THAT(renumbered(*partial.start), ElementsAre(0, 1, 0, 2));
    EXPECT_THAT(partial, has_note("no cluster is given for 2 nodes"));
    EXPECT_THAT(refusal_of([] { started("5,1\n9,1\n"); }),
                HasSubstr("start.csv:2: the graph has no node '9'"));
    EXPECT_THAT(refusal_of([] { started("5,1\n5,2\n"); }), HasSubstr("start.csv:2: '5' is in two"));
    EXPECT_THAT(refusal_of([] { started("5\n6\n"); }),
                HasSubstr("start.csv:1: expected a node and"));
    EXPECT_THAT(refusal_of([] { started("5,1,2\n6,1,3\n"); }), HasSubstr("ambiguous"));
}

}  // namespace
}  // namespace pivotcert::cluster
