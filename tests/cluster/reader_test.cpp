#include "cluster/read/reader.hpp"

#include <gmock/gmock.h>

#include "base/text_input.hpp"

namespace pivotcert::cluster {
namespace {

using namespace std::string_literals;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

Reading read(const std::string& bytes, const std::string& file = "g.csv",
             const ReadOptions& options = {}) {
    return read_instance(decode_text(bytes, file), file, options);
}

// The count of nodes, then the plus pairs by name.
std::string outline(const Reading& reading) {
    const Instance& instance = reading.instance;
    std::string text = std::to_string(instance.size());
    for (const Pair pair : instance.plus) {
        text.append(" ")
            .append(instance.names[pair.low])
            .append("~")
            .append(instance.names[pair.high]);
    }
    return text;
}

template <typename Action>
std::string refusal_of(const Action& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

std::string refusal(const std::string& bytes, const std::string& file = "g.csv",
                    const ReadOptions& options = {}) {
    return refusal_of([&] { read(bytes, file, options); });
}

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
    EXPECT_EQ(outline(read(scores, "g.csv", {.threshold = 0.5})), "3 a~b");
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
    for (const std::string other : {"zoë b", "Zoe\u0308 B", "Zoë\u00A0B", "Zoë B."}) {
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

TEST(Reader, ConstraintLists) {
    const Instance graph = read("a,b\nb,c d\n").instance;
    const auto pairs = [&](const std::string& text) {
        return read_pairs(text, "must.txt", graph).pairs;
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
