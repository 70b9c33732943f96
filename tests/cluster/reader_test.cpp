#include "cluster/read/reader.hpp"

#include <gmock/gmock.h>

#include "reading.hpp"

namespace pivotcert::cluster {
namespace {

using namespace std::string_literals;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(Reader, EveryFormatGivesTheSameGraph) {
    const std::vector<std::pair<std::string, std::string>> files{
        {"g.gr", "c a path and a loner\np cep 4 2\n1 2\n2 3\n"},
        {"g.txt", "p edge 4 2\ne 1 2\ne 3 2\n"},
        {"g.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n% note\n4 4 2\n2 1\n3 2\n"},
        {"g.txt", "%%MatrixMarket matrix coordinate real general\n4 4 3\n1 2 .5\n2 1 .5\n2 3 7\n"},
        {"g.graph", "4 2\n2\n1 3\n2\n\n"},
        {"g.graph", "% weights\n4 2 011\n5 2 9\n5 1 9 3 4\n5 2 4\n5\n"},
        {"g.txt",
         "Creator \"x\"\ngraph [ node [ id 1 graphics [ x 1 ] ] node [ id 2 ] node [ id 3 ]\n"
         "node [ id 4 ] edge [ source 1 target 2 ] edge [ source 3 target 2 ] ]"},
        {"g.txt", "1 2 {}\n2 3 {}\n4\n"},
        {"g.txt", "1 2 {'weight': 4}\n2 3 {'weight': 0.5}\n4\n"},
        {"g.txt", "# edges\n1 2\n2\t3\n2 1\n4\n"}};
    for (const auto& [file, bytes] : files) {
        EXPECT_EQ(outline(read(bytes, file)), "4 1~2 2~3") << bytes;
    }
}

TEST(Reader, TablesAsPeopleSaveThem) {
    for (const std::string bytes : {
             "Zoë,Al B\nAl B,Cy\n",
             "\xEF\xBB\xBFZoë,Al B\r\nAl B,Cy\r\n",
             "Zoë,Al B\rAl B,Cy",
             "source,target\nZoë,Al B\nAl B,Cy\n",
             "node_a;node_b\nZoë;Al B\n;\n\nAl B;Cy\n",
             "sep=;\nZoë;Al B\nAl B;Cy\n",
             "Zoë\tAl B\nAl B\tCy\n",
             "\"Zoë\" \"Al B\"\n\"Al B\" \"Cy\"\n",
             " Zoë , Al B ,\n\"Al B\",Cy,\n",
             "My friends\n\nfrom,to\nZoë,Al B\nAl B,Cy\n",
             "My friends,\nZoë,Al B\nAl B,Cy\n",
             "```csv\nZoë,Al B\nAl B,Cy\n```\n",
             ",source,target\n0,Zoë,Al B\n1,Al B,Cy\n",
             "source,target\nZoë,Al B\nsource,target\nAl B,Cy\n",
         }) {
        EXPECT_EQ(outline(read(bytes)), "3 Zoë~Al B Al B~Cy") << bytes;
    }
}

TEST(Reader, Utf16) {
    EXPECT_EQ(outline(read("\xFF\xFE\xE9\0,\0z\0\r\0\n\0"s)), "2 é~z");
    EXPECT_EQ(outline(read("\xFE\xFF\0\xE9\0,\0z"s)), "2 é~z");
    EXPECT_THAT(refusal("a,b\n\xE9,z\n"), HasSubstr("g.csv:2: this is not UTF-8"));
}

TEST(Reader, QuotedNames) {
    EXPECT_EQ(outline(read("\"Doe, J\",\"the \"\"Boss\"\"\"\n")), "2 Doe, J~the \"Boss\"");
    EXPECT_THAT(refusal("a,b\nb,\"c\n"), HasSubstr("g.csv:2: the quotation marks"));
}

TEST(Reader, Signs) {
    for (const std::string bytes :
         {"a b +\nb c -\n", "a,b,1\nb,c,0\n", "a,b,same\nb,c,different\n", "+ a b\n- b c\n",
          "a + b\nb - c\n", "sign,x,y\n1,a,b\n0,b,c\n", "x,sign,y\na,+,b\nb,-,c\n",
          "a,b,1\nb,c,-1\n", "a;b;1,0\nb;c;−1\n", "x,y,same\na,b,TRUE\nb,c,FALSE\n"}) {
        EXPECT_EQ(outline(read(bytes)), "3 a~b") << bytes;
    }
    EXPECT_THAT(refusal("a,b,1\nb,a,0\n"),
                HasSubstr("g.csv:2: the pair 'a', 'b' has the other sign on line 1"));
    EXPECT_THAT(refusal("a,b,1\nb,c,maybe\n"), HasSubstr("g.csv:2: 'maybe' is neither"));
}

TEST(Reader, WeightsAreNeverSilentlyTakenForSigns) {
    EXPECT_THAT(read("a,b,3\nb,c,2\n").notes, Contains(HasSubstr("ignored the weights")));
    const std::string scores = "left,right,score\na,b,0.9\nb,c,0.2\n";
    EXPECT_THAT(refusal(scores), HasSubstr("--threshold"));
    EXPECT_EQ(outline(read(scores, "g.csv", {.threshold = decimal_in("0.5")})), "3 a~b");
    EXPECT_EQ(outline(read(scores, "g.csv", {.ignore_weights = true})), "3 a~b b~c");
    EXPECT_THAT(refusal("a,b,3\nb,c,0\n"), HasSubstr("is not a weight"));
}

TEST(Reader, NamedColumns) {
    const std::string wide = "id_l,set_l,id_r,set_r,match\n7,x,8,x,1\n8,x,9,x,0\n";
    EXPECT_THAT(refusal(wide), HasSubstr("--columns"));
    EXPECT_EQ(outline(read(wide, "g.csv", {.columns = {"id_l", "id_r", "match"}})), "3 7~8");
    EXPECT_EQ(outline(read(wide, "g.csv", {.columns = {"1", "3", "5"}})), "3 7~8");
    EXPECT_THAT(refusal(wide, "g.csv", {.columns = {"id_l", "idr"}}),
                HasSubstr("there is no column 'idr'"));
}

TEST(Reader, SaysWhatItIgnoredOrGuessed) {
    EXPECT_THAT(read("a b\nb a\nc c\n").notes,
                ElementsAre("ignored 1 repeated pair", "ignored 1 pair of a node with itself"));
    for (const std::string other : {"zoë b", "Zoe B", "Zoë\u00A0B", "Zoë B."}) {
        EXPECT_THAT(read("Zoë B,x\nx," + other).notes, ElementsAre(HasSubstr("look alike")));
    }
    const std::string doubtful = "who,whom\na,b\nb,c\n";
    EXPECT_THAT(read(doubtful).notes, Contains(HasSubstr("--header yes")));
    EXPECT_EQ(outline(read(doubtful, "g.csv", {.header = true})), "3 a~b b~c");
}

TEST(Reader, GmlLabels) {
    EXPECT_EQ(
        outline(read("graph [ node [ id 0 label \"Zo&#235;\" ] node [ id 1 label \"A &amp; B\" ]"
                     " edge [ source 0 target 1 ] ]",
                     "g.gml")),
        "2 Zoë~A & B");
    EXPECT_EQ(outline(read("graph [ node [ id 0 label \"&Aring;&yuml;\" ] node [ label \"x\" ]"
                           " node [ id 1 label \"&szlig;\" ] edge [ source 0 target 1 ] ]")),
              "3 Åÿ~ß");
}

TEST(Reader, EmptyFiles) {
    for (const char* file : {"g.csv", "g.gr", "g.gml"}) {
        EXPECT_EQ(outline(read("", file)), "0");
    }
    EXPECT_EQ(outline(read("source,target\n")), "0");
    EXPECT_EQ(outline(read("a,b,sign\n")), "0");
    EXPECT_EQ(outline(read("p cep 3 0\n")), "3");
}

TEST(Reader, BrokenFilesNameLineAndCause) {
    EXPECT_THAT(refusal("p cep 3 2\n1 2\n", "g.gr"),
                HasSubstr("g.gr:1: the header announces 2 pairs"));
    EXPECT_THAT(refusal("p cep 3 1\n0 2\n", "g.gr"), HasSubstr("g.gr:2: '0' is not a node"));
    EXPECT_THAT(refusal("3 1\n2\n\n\n", "g.graph"), HasSubstr("only one of its ends"));
    EXPECT_THAT(refusal("%%MatrixMarket matrix coordinate pattern general\n2 3 0\n"),
                HasSubstr(":2: the matrix is not square"));
    EXPECT_THAT(refusal("graph [\nedge [ source 1 target 2 ] ]"),
                HasSubstr(":2: no node has the id '1'"));
    EXPECT_THAT(refusal("a,b\nb,c\nc,d,e\n"), HasSubstr("g.csv:3: 'c,d,e' has 3 fields"));
}

TEST(Reader, OtherFormatsAreNotTakenForTables) {
    EXPECT_THAT(refusal("<?xml version=\"1.0\"?>\n<graphml>\n"), HasSubstr("looks like XML"));
    EXPECT_THAT(refusal("*Vertices 2\n*Edges\n1 2\n"), HasSubstr("looks like Pajek"));
}

TEST(Reader, ATitleInTheShapeOfARowIsNamed) {
    EXPECT_THAT(refusal("Survey results 2024\na b +\nb c -\n"), HasSubstr("is a title"));
    EXPECT_THAT(read("Survey results 2024\na b 1\nb c 1\n").notes, Contains(HasSubstr("a title")));
}

TEST(Reader, HugeHeadersAreRefusedByName) {
    for (const std::string count : {"100000000000", "99999999999999999999999"}) {
        const auto nodes = HasSubstr("the limit 'nodes'");
        EXPECT_THAT(refusal("p cep " + count + " 0\n"), nodes);
        EXPECT_THAT(refusal(count + " 0\n", "g.graph"), nodes);
        EXPECT_THAT(refusal("%%MatrixMarket matrix coordinate real general\n" + count + " 1 0\n"),
                    nodes);
        EXPECT_THAT(refusal("p cep 1 " + count), HasSubstr("the limit 'pairs'"));
    }
}

TEST(Reader, DeepGmlNeedsNoStack) {
    EXPECT_THAT(refusal("graph [ a " + std::string(100'000, '[')),
                HasSubstr("the file ends before"));
}

TEST(Reader, InputsFoundByFuzzing) {
    EXPECT_THAT(refusal("1 2\n2 \n\xEF\xBB\xBF #Q 2\n", "g.txt", {.columns = {"3", "1"}}),
                HasSubstr("g.txt:1: column 3"));
}

TEST(Reader, NamesThatStartLikeComments) {
    const ReadOptions named{.columns = {"l", "r", "p"}, .threshold = decimal_in("0.5")};
    EXPECT_EQ(outline(read("l,r,p\n#1,x,0.9\nx,y,0.8\n", "g.csv", named)), "3 #1~x x~y");
    EXPECT_EQ(outline(read("#rust #go\n#go %c\n")), "3 #rust~#go #go~%c");
    EXPECT_EQ(outline(read("#Edges of the survey\na b\n")), "2 a~b");
    EXPECT_THAT(refusal("from,to\na,b\n#a,c\n"), HasSubstr("g.csv:3: '#a,c' could be a comment"));
    EXPECT_THAT(read("from,to\na,b\n# 5,c\n"), has_note("ignored line 3: a comment"));
}

TEST(Reader, AttributesMayCarryTheSign) {
    for (const std::string bytes :
         {"a b {'weight': 3, 'sign': 1}\nb c {'weight': 3, 'sign': -1}\n",
          "a,b,{'is_match': True, 'by': 'x, y'}\nb,c,{'is_match': False}\n",
          "a\tb\t{'mood': np.int64(1)}\nb\tc\t{'mood': np.int64(-1)}\n",
          "graph [ node [ id 0 name \"a\" ] node [ id 1 name \"b\" ] node [ id 2 name \"c\" ]\n"
          "edge [ source 0 target 1 same 1 weight 2 ] edge [ source 1 target 2 same 0 ] ]"}) {
        EXPECT_EQ(outline(read(bytes)), "3 a~b") << bytes;
    }
    EXPECT_EQ(outline(read("a,b,{}\nb,c,{}\n")), "3 a~b b~c");
    EXPECT_THAT(read("a b {'colour': 'red'}\n"), has_note("ignored the attribute 'colour'"));
    const std::string flag = "a b {'ally': 1}\nb c {'ally': 0}\n";
    EXPECT_THAT(refusal(flag), HasSubstr("--value"));
    EXPECT_EQ(outline(read(flag, "g.txt", {.value = "ally"})), "3 a~b");
    EXPECT_THAT(refusal("a b {'sign': -1}\nb c {}\n"), HasSubstr("g.csv:2: this pair lacks"));
}

TEST(Reader, AColumnsNameSaysWhatItsValuesMean) {
    const std::string distances = "id1,id2,editDistance\na,b,0\nb,c,1\n";
    EXPECT_THAT(refusal(distances), HasSubstr("--at-most"));
    EXPECT_EQ(outline(read(distances, "g.csv", {.at_most = decimal_in("0")})), "3 a~b");
    EXPECT_THAT(refusal("# u v distance\n1 2 0\n2 3 1\n"), HasSubstr("--at-most"));
    EXPECT_THAT(refusal("from,to,overlap\na,b,0.9\nb,c,0.1\n"), HasSubstr("column 'overlap'"));
    EXPECT_THAT(read("from,to,calls\na,b,9\nb,c,2\n"), has_note("weights in the column 'calls'"));
    EXPECT_THAT(read("from,to,sign\na,b,1\nb,c,1\n"), has_note("signed networks"));
    EXPECT_THAT(read("from,to,why\na,b,x\n", "g.csv", {.columns = {"from", "to"}}),
                has_note("ignored the column 'why'"));
}

TEST(Reader, HeadersAndRowNames) {
    for (const std::string bytes :
         {"\"from\" \"to\"\n\"1\" 7 8\n\"2\" 8 9\n", "from\tto\n1\t7\t8\n5\t8\t9\n",
          "\"\",\"V1\",\"V2\"\n\"1\",7,8\n\"2\",8,9\n", ",0,1\n0,7,8\n1,8,9\n"}) {
        EXPECT_EQ(outline(read(bytes)), "3 7~8 8~9") << bytes;
    }
    EXPECT_EQ(outline(read("0,1\na,b\n")), "2 a~b");
    EXPECT_THAT(read("0,1\n1,5\n5,0\n"), has_note("--header yes"));
    for (const std::string counts : {"3 2\n", "3\n"}) {
        EXPECT_EQ(outline(read(counts + "1 2 1\n2 3 1\n", "g.txt", {.header = true})), "3 1~2 2~3");
    }
}

TEST(Reader, DoubtfulNamesArePointedOut) {
    EXPECT_THAT(read("2e+05,3\n200000,3\n"), has_note("'2e+05' and '200000'"));
    EXPECT_THAT(read("a,NULL\nb,NULL\n"), has_note("missing value"));
    const Reading forms = read("\u0439,x\nx,y\ny,\u0438\u0306\n");
    EXPECT_EQ(forms.instance.size(), 3);
    EXPECT_THAT(forms, has_note("Unicode form"));
    EXPECT_THAT(read("3 1\n2\n1\n", "g.graph"), has_note("missing"));
}

TEST(Reader, IdsOfTwoSources) {
    const std::string links = "dataset_a,id_a,dataset_b,id_b\nweb,1,till,1\nweb,1,till,2\n";
    ReadOptions options{.columns = {"id_a", "id_b"}};
    EXPECT_THAT(read(links, "g.csv", options), has_note("--sources dataset_a,dataset_b"));
    options.sources = {"dataset_a", "dataset_b"};
    EXPECT_EQ(outline(read(links, "g.csv", options)), "3 web/1~till/1 web/1~till/2");
}

TEST(Reader, MatricesAndAdjacencyLists) {
    const std::vector<std::pair<std::string, std::string>> files{
        {"g.txt", "0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n"},
        {"g.csv", ",1,2,3,4\n1,0,1,0,0\n2,1,0,1,0\n3,0,1,0,0\n4,0,0,0,0\n"},
        {"g.mtx",
         "%%MatrixMarket matrix array real symmetric\n4 4\n0\n1\n0\n0\n0\n1\n0\n0\n0\n0\n"},
        {"g.adjlist", "# made today\n1 2\n2 3\n3\n4\n"},
        {"g.lgl.gz", "# 1\n2\n# 2\n3 0.5\n# 4\n"},
        {"g.col", "p edge 4 2\nn 1 7\ne 1 2\ne 2 3\n"}};
    for (const auto& [file, bytes] : files) {
        EXPECT_EQ(outline(read(bytes, file)), "4 1~2 2~3") << bytes;
    }
    const std::string three = "0 1 0\n1 0 1\n0 1 0\n";
    EXPECT_THAT(refusal(three), HasSubstr("--format matrix"));
    EXPECT_EQ(outline(read(three, "g", {.format = Format::matrix})), "3 1~2 2~3");
    const std::string distances = "\"a\" \"b\"\n\"a\" 0 0.25\n\"b\" 0.25 0\n";
    EXPECT_THAT(refusal(distances), HasSubstr("--at-most"));
    EXPECT_EQ(outline(read(distances, "g", {.at_most = decimal_in("0.5")})), "2 a~b");
    EXPECT_THAT(refusal("# a\nb 1\n# b\nc 1\n"), HasSubstr("--format lgl"));
    const std::string banner = "%%MatrixMarket matrix coordinate integer ";
    EXPECT_THAT(refusal(banner + "skew-symmetric\n2 2 1\n2 1 1\n"), HasSubstr("skew-symmetric"));
    EXPECT_THAT(refusal(banner + "general\n2 2 1\n2 1\n"), HasSubstr(":3: this entry lacks"));
    EXPECT_THAT(refusal("// made by hand\nstrict graph \"\"\n{\na -- b\n}\n"), HasSubstr("DOT"));
}

TEST(Reader, APairWithBothSigns) {
    const std::string both = "a b -\nb a +\nb c +\nc b -\n";
    EXPECT_THAT(refusal(both), HasSubstr("--both-signs"));
    EXPECT_EQ(outline(read(both, "g", {.both_signs = BothSigns::plus})), "3 a~b b~c");
    EXPECT_EQ(outline(read(both, "g", {.both_signs = BothSigns::minus})), "3");
    EXPECT_EQ(outline(read(both, "g", {.both_signs = BothSigns::first})), "3 b~c");
    EXPECT_EQ(outline(read(both, "g", {.both_signs = BothSigns::last})), "3 a~b");
}

TEST(Reader, LabelledConstraints) {
    const Reading graph = read("a,b\nb,c\nc,Zo\u00EB\n");
    const auto found = [&](const std::string& text, ConstraintKind kind,
                           const ReadOptions& options = {}) {
        return constrained(graph, {"c.csv", text}, kind, options).instance;
    };
    for (const std::string text : {"a,b,1\na,c,0\n", "a b must\na c cannot\n",
                                   "from,to,by,different\na,b,Al,no\na,c,Al,yes\n"}) {
        const Instance both = found(text, ConstraintKind::labelled);
        EXPECT_THAT(both.must_link, ElementsAre(Pair(0, 1))) << text;
        EXPECT_THAT(both.cannot_link, ElementsAre(Pair(0, 2))) << text;
        EXPECT_THAT(found(text, ConstraintKind::must_link).cannot_link, ElementsAre());
    }
    EXPECT_THAT(
        constrained(graph, {"c.csv", "a,c,seen twice\n"}, ConstraintKind::cannot_link).notes,
        ElementsAre("c.csv: ignored the column '3'"));
    EXPECT_THAT(found("n,l,r\n1,a,Zoe\u0308\n", ConstraintKind::must_link, {.columns = {"l", "r"}})
                    .must_link,
                ElementsAre(Pair(0, 3)));
    EXPECT_THAT(refusal_of([&] { found("a,b,1\n", ConstraintKind::cannot_link); }),
                HasSubstr("every pair is labelled as the same"));
    EXPECT_THAT(refusal_of([&] { found("a,zoe\n", ConstraintKind::must_link); }),
                HasSubstr("looks alike"));
}

TEST(Reader, ConstraintLists) {
    const Reading graph = read("a,b\nb,c d\n");
    const auto pairs = [&](const std::string& text) {
        return constrained(graph, {"must.txt", text}, ConstraintKind::must_link).instance.must_link;
    };
    EXPECT_THAT(pairs("b a\n\n# again\na b\n"), ElementsAre(Pair(0, 1)));
    EXPECT_THAT(pairs("first,second\na,c d\n"), ElementsAre(Pair(0, 2)));
    EXPECT_THAT(pairs(""), ElementsAre());
    EXPECT_THAT(refusal_of([&] { pairs("a,b\na,z\n"); }),
                HasSubstr("must.txt:2: the graph has no node 'z'"));
    EXPECT_THAT(refusal_of([&] { pairs("x,y\na,b\n"); }),
                HasSubstr("must.txt:1: the graph has no node 'x'"));
    EXPECT_THAT(refusal_of([&] { pairs("a,b\na\n"); }), HasSubstr("must.txt:2:"));
}

}  // namespace
}  // namespace pivotcert::cluster
