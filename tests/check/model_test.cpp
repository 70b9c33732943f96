// Statements that the model refuses before any proof is read, each for its own reason.
#include "check/examples.hpp"

namespace pivotcert::test {
namespace {

const Text linear = R"("functions": {"plus": "1 - x", "minus": "1 - x"})";
const Text weighted = R"t("edges": {"any":
    {"weight": "[0, 1]", "cut": "w", "joined": "1 - w", "join": "1 - x"}})t";
const Text sampled = R"("edges": {"plus": {"inside": "1", "outside": "0"},
                                  "minus": {"inside": "1", "outside": "0"}})";
const Text trivial = R"("kind": "inequality", "show": "1 > 0")";
const Text all_plus = R"("kind": "triangle", "ratio": "3", "signs": ["+++"])";

Text stated(const Text& definitions, const std::vector<Entry>& entries) {
    return edit(certificate(entries, definitions), R"("version": 1)", R"("version": 2)");
}

Text stated(const Text& definitions, const Text& claim = trivial) {
    return stated(definitions, std::vector<Entry>{{"c", claim}});
}

Text barrier(const Text& triangles) {
    return R"("kind": "barrier", "ratio": "2", "triangles": [)" + triangles + "]";
}

Text shape_of_f(const Text& more = "") {
    return R"("kind": "shape", "function": "f", "is": "increasing", "on": "[0, 1]")" + more;
}

TEST(Definitions, HaveParametersAndFinitePieces) {
    const auto function = [](const Text& member) {
        return stated(R"("functions": {)" + member + "}");
    };
    EXPECT_TRUE(accepts(function(R"t("f(p)": [{"on": "[0, 1]", "value": "p"}])t")));
    EXPECT_TRUE(rejects(function(R"t("f()": "1")t"), "is neither a name"));
    EXPECT_TRUE(rejects(function(R"t("f(": "1")t"), "is neither a name"));
    EXPECT_TRUE(rejects(function(R"t("": "1")t"), "is neither a name"));
    EXPECT_TRUE(rejects(function(R"t("plus(p, q)": "p")t"), "must have one parameter"));
    EXPECT_TRUE(rejects(function(R"t("f": [{"on": "[0, inf)", "value": "x"}])t"),
                        "only a variable's range may be infinite"));
    EXPECT_TRUE(rejects(stated("", trivial + R"(, "for": {"x": ["0", "1"]})"),
                        "write the interval in quotes"));
}

TEST(EdgeKinds, HaveCostsAndOneWayToJoin) {
    EXPECT_TRUE(rejects(stated(edit(weighted, R"("cut": "w",)", "")), "needs the costs"));
    EXPECT_TRUE(rejects(stated(edit(weighted, R"("join")", R"("inside")")), "needs either 'join'"));
    EXPECT_TRUE(rejects(stated(weighted + R"(, "scheme": {"plus_lengths": "[0, 1]"})"),
                        "there is no kind of edge 'plus'"));
    Text kinds;
    for (const char name : Text("abcdefghi")) {
        kinds += Text(kinds.empty() ? "\"k" : ", \"k") + name +
                 R"(": {"cut": "1", "joined": "0", "join": "1 - x"})";
    }
    EXPECT_TRUE(exceeds(stated(R"("edges": {)" + kinds + "}"), "kinds of edge"));
}

TEST(Couplings, ComeOneAtATime) {
    const auto scheme = [](const Text& edges, const Text& members) {
        return stated(edges + R"(, "scheme": {)" + members + "}");
    };
    EXPECT_TRUE(
        rejects(scheme(sampled, R"("coupling": "threshold")"), "does not go with 'inside'"));
    EXPECT_TRUE(rejects(scheme(sampled, R"("joint": "p*q")"), "'joint' does not go with"));
    EXPECT_TRUE(rejects(scheme(linear, R"("coupling": "threshold", "joint": "p*q")"),
                        "'joint' does not go with"));
    const Text reserve = R"("relaxation": "sherali-adams", "reserve": "1/100")";
    EXPECT_TRUE(rejects(scheme(linear, reserve), "a reserve pays for the error of a sample"));
    const Text unbounded = R"t("edges": {"any":
        {"weight": "[0, inf)", "cut": "w", "joined": "1", "inside": "1", "outside": "0"}})t";
    EXPECT_TRUE(rejects(scheme(unbounded, reserve), "the weights need a closed range"));
}

TEST(Relaxations, GiveOnlyWhatTheyHave) {
    EXPECT_TRUE(rejects(stated(sampled), "a sample needs more than the metric LP"));
    EXPECT_TRUE(rejects(stated(linear + R"(, "mix": {"sets": "1/2"})"), "a mix needs more"));
    const Text charges =
        linear + R"(, "charges": {"h": {"centre": "0"}, "k": {"covariances": ["x"]}})";
    EXPECT_TRUE(rejects(stated(charges, all_plus + R"(, "charge": "k")"), "covariances need more"));
    const Text draws = R"("kind": "charge", "charge": "h", "by": "draws")";
    EXPECT_TRUE(rejects(stated(charges + R"(, "scheme": {"relaxation": "cluster"})", draws),
                        "the cluster LP gives no distribution"));
    EXPECT_TRUE(rejects(stated(edit(charges, R"("centre": "0")", R"("centre": "z")") +
                                   R"(, "scheme": {"relaxation": "metric"})",
                               all_plus + R"(, "charge": "h")"),
                        "the metric LP gives no z"));
}

TEST(Charges, HaveOneForm) {
    EXPECT_TRUE(rejects(stated(linear + R"(, "charges": {"h": {"centre": "0", "pair": "0"}})"),
                        "a charge has either 'centre'"));
    const Entry gram{"gram", R"("kind": "assumed", "text": "t", "role": "psd")"};
    const Entry sum{
        "sum",
        R"("kind": "charge", "charge": "h", "by": "psd", "weight": "x", "scale": "0", "uses": ["gram"])"};
    EXPECT_TRUE(rejects(stated(linear + R"(, "charges": {"h": {"squares": ["x"]}})", {gram, sum}),
                        "without a claim"));
}

TEST(Instances, AreRestrictedByWeightsAndTrianglesAlone) {
    const auto instances = [](const Text& edges, const Text& members, const Text& claim = trivial) {
        return stated(edges + R"(, "instances": {)" + members + "}", claim);
    };
    EXPECT_TRUE(rejects(instances(weighted, R"("given": ["wa <= a"])"), "may not name a, b, c"));
    EXPECT_TRUE(rejects(instances(weighted, R"("given": ["0 > 1"])"), "is about the weights"));
    EXPECT_TRUE(rejects(instances(linear, R"("without": ["+"])"), "'without' lists triangles"));
    EXPECT_TRUE(rejects(instances(linear, R"("without": ["+++"])", all_plus),
                        "no instance has the triangle"));
    EXPECT_TRUE(rejects(instances(linear, R"("without": ["+++"])",
                                  barrier(R"({"signs": "+++", "lengths": ["0", "0", "0"]})")),
                        "no instance has this triangle"));
}

TEST(Patterns, AreWrittenInOneWay) {
    EXPECT_TRUE(rejects(stated(linear, all_plus + R"(, "kinds": [["plus"]])"), "it has both"));
    EXPECT_TRUE(rejects(stated(weighted, all_plus), "there is no kind of edge 'plus'"));
}

TEST(HardConstraints, NeedTheUsualEdgesAndIndependence) {
    EXPECT_TRUE(rejects(stated(weighted, R"("kind": "constraints")"), "hard constraints go with"));
    EXPECT_TRUE(rejects(
        stated(linear + R"(, "scheme": {"coupling": "threshold"})", R"("kind": "supernodes")"),
        "under one threshold"));
}

TEST(Theorem, NamesTheUsualProblemOnlyForTheUsualEdges) {
    const Entry pivot{"pivot", R"("kind": "assumed", "text": "t", "role": "rounds")"};
    const Entry bound{"bound", R"("kind": "triangle", "ratio": "3")"};
    const Entry theorem{
        "theorem", R"("kind": "theorem", "problem": "unconstrained", "uses": ["pivot", "bound"])"};
    EXPECT_TRUE(rejects(stated(weighted, {pivot, bound, theorem}), "the problem is \"general\""));
}

TEST(Barrier, ListsTrianglesThatCanOccur) {
    const auto at = [](const Text& lengths) {
        return R"({"signs": "++-", "lengths": [)" + lengths + "]}";
    };
    const auto listing = [](const Text& triangles) { return stated(linear, barrier(triangles)); };
    EXPECT_TRUE(rejects(listing(at(R"t("1/2", "1/2", "sqrt(1/2)")t")), "is not rational"));
    EXPECT_TRUE(rejects(listing(at(R"("1", "1", "1.001")")), "outside its range"));
    EXPECT_TRUE(rejects(listing(at(R"("1/2", "0.499", "1")")), "the lengths are not metric"));
    EXPECT_TRUE(rejects(listing(""), "there is no triangle"));
    EXPECT_TRUE(exceeds(
        listing(at(R"("0.50", "0.51", "0.52")") + ", " + at(R"("0.53", "0.54", "0.55")") + ", " +
                at(R"("0.56", "0.57", "0.58")") + ", " + at(R"("0.59", "0.60", "0.61")")),
        "variables in a barrier"));
}

TEST(Shape, SpeaksOfFunctionsThatItCanDifferentiate) {
    const auto about = [](const Text& functions, const Text& claim = shape_of_f()) {
        return stated(R"("functions": {)" + functions + "}", claim);
    };
    const Text in_pieces = R"t("g": [{"on": "[0, 1]", "value": "x"}], "f": "g(x)")t";
    EXPECT_TRUE(accepts(about(R"t("g": "x", "f": "g(x)")t")));
    EXPECT_TRUE(rejects(about(R"t("g": "x", "f": "g'(x)")t"), "may not take derivatives"));
    EXPECT_TRUE(rejects(about(R"t("f": "abs(x)")t"), "write it in pieces"));
    EXPECT_TRUE(rejects(about(in_pieces), "it must use a 'smooth' claim of order 0"));
    const Entry elsewhere{"g",
                          R"("kind": "smooth", "function": "g", "on": "[2, 3]", "order": "1")"};
    EXPECT_TRUE(rejects(stated(R"("functions": {)" + in_pieces + "}",
                               {elsewhere, {"c", shape_of_f(R"(, "uses": ["g"])")}}),
                        "has no piece where it is said to be smooth"));
    EXPECT_TRUE(rejects(about(R"t("f(p, q)": "p*q")t"), "'for' must give a range"));
    EXPECT_TRUE(rejects(
        about(R"("f": [{"on": "[0, 1]", "value": "x"}])", shape_of_f(R"(, "given": ["x > 0"])")),
        "takes no 'given'"));
    EXPECT_TRUE(rejects(about(R"t("f(p, q)": "p*q")t",
                              R"("kind": "smooth", "function": "f", "on": "[0, 1]", "order": "1")"),
                        "is not a function of one parameter"));
}

}  // namespace
}  // namespace pivotcert::test
