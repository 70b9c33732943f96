// What the Coq export states, and that Coq accepts it. The tests that run Coq have CoqAccepts in
// their names, since they are slow.
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <regex>
#include <set>

#include "cluster/simulate/exact.hpp"
#include "export_fixture.hpp"
#include "model/coq_coverage.hpp"
#include "model/formula.hpp"

namespace pivotcert::test {
namespace {

using testing::HasSubstr;

std::string ids_at(const Case& subject, const std::vector<std::size_t>& claims) {
    std::string ids;
    for (const std::size_t claim : claims) {
        ids += (ids.empty() ? "" : " ") + subject.claims[claim].id;
    }
    return ids;
}

TEST(CoqCoverage, TellsWhatCoqProvesFromWhatItTrusts) {
    const auto split = [](const std::string& name, const std::string& id) {
        const Case subject = load_case(name);
        const CoqCoverage coverage = coq_coverage(subject, subject.position(id));
        return fmt::format("{} | {} | {}", ids_at(subject, coverage.discharged),
                           ids_at(subject, coverage.hypotheses), ids_at(subject, coverage.assumed));
    };
    EXPECT_EQ(split("ccc", "1.3"), "4.2 turan |  | ");
    EXPECT_EQ(split("ccc", "6.4"), " |  | turan");
    EXPECT_EQ(split("ccc", "1.1"), "3.1 3.2.split 1.1.reduction |  | ugc vertex-cover");
    EXPECT_EQ(split("ccc-thinned", "theorem"), "rounds | psd | sample");
}

TEST_F(Export, NamesWhatEvenCoqAssumes) {
    auto exported = claims("clln --to coq --out c");
    EXPECT_EQ(exported["theorem"]["exported"], true);
    EXPECT_EQ(exported["theorem"]["assumes"].size(), 1U);
    EXPECT_EQ(exported[exported["theorem"]["assumes"][0]]["exported"], false);
    EXPECT_THAT(
        box.read("c/Theorem_theorem.v"),
        testing::AllOf(HasSubstr("forms (equal N) cluster_of"), HasSubstr("joins_like_sets x")));
}

TEST_F(Export, NeedsNoSchemeAndNamesAProofBySeries) {
    box.write("plain.toml", R"toml(
claim = [{ id = "square", kind = "inequality", for = { x = "[0, 1]" }, show = "x^2 <= x" },
         { id = "series", kind = "inequality", for = { x = "[0, 1]" }, show = "exp(x) >= 1 + x + x^2/2 + x^3/6" }])toml");
    auto exported = claims("plain.toml --to coq --out c");
    EXPECT_EQ(exported["square"]["exported"], true);
    EXPECT_EQ(exported["series"]["exported"], false);
    EXPECT_THAT(exported["series"]["note"], HasSubstr("series"));
}

// A small instance with lengths. Its first `linked` nodes form a supernode.
struct SmallInstance {
    cluster::Node linked;
    std::vector<cluster::Pair> plus;
    std::vector<std::vector<Rational>> lengths;

    [[nodiscard]] cluster::Instance instance() const {
        cluster::Instance result{cluster::numbered_names(lengths.size()), plus};
        for (cluster::Node node = 1; node < linked; ++node) {
            result.must_link.emplace_back(0, node);
        }
        return result;
    }
};

Rational paper_chance(const char* sign, const Rational& length) {
    static const Case paper = load_case("ccc");
    return Formula(paper, fmt::format("{}(x)", sign), {"x"}).at({length}).low;
}

double by_exact_recursion(const SmallInstance& small) {
    const cluster::Supernodes graph = cluster::supernodes_of(small.instance());
    const auto member = [&](cluster::Node supernode) {
        return static_cast<std::size_t>(std::ranges::find(graph.of, supernode) - graph.of.begin());
    };
    return cluster::expected_cost(graph, [&](cluster::Node pivot, cluster::Node other) {
        const Rational& length = small.lengths[member(pivot)][member(other)];
        const Rational share(graph.link(pivot, other).plus(),
                             graph.sizes[pivot] * graph.sizes[other]);
        return (share * paper_chance("plus", length) + (1 - share) * paper_chance("minus", length))
            .to_double();
    });
}

// Has Coq work out the expected cost from Algorithm.v, and find it within 1e-9 of the value.
std::string expected_cost_goal(const SmallInstance& small, double value) {
    const cluster::Instance instance = small.instance();
    std::vector<std::string> signs;
    std::vector<std::string> lengths;
    std::set<Rational> distinct;
    for (cluster::Node from = 0; from < instance.size(); ++from) {
        std::vector<bool> plus;
        std::vector<std::string> row;
        for (cluster::Node to = 0; to < instance.size(); ++to) {
            plus.push_back(from == to || instance.is_plus({from, to}));
            row.push_back(small.lengths[from][to].to_string());
            distinct.insert(small.lengths[from][to]);
        }
        signs.push_back(
            fmt::format("[{}]", fmt::join(std::vector<int>(plus.begin(), plus.end()), "; ")));
        lengths.push_back(fmt::format("[{}]", fmt::join(row, "; ")));
    }
    std::string text = fmt::format(
        "Goal let G := {{| nodes := seq 0 {0}; hostile _ _ := false;\n"
        "  plus_edge u v := Nat.eqb (nth v (nth u [{1}] []) 0) 1;\n"
        "  friendly u v := Nat.eqb u v || (Nat.ltb u {2} && Nat.ltb v {2}) |}}%nat in\n"
        "forall e, e = mean (algorithm G Statements.plus Statements.minus\n"
        "  (fun u v => nth v (nth u [{3}] []) 0)) (cost G) -> {4:.12f} < e < {5:.12f}.\n"
        "cbv -[Rplus Rmult Rminus Rdiv Rlt IZR Q2R Statements.plus Statements.minus].\n",
        instance.size(), fmt::join(signs, "; "), small.linked, fmt::join(lengths, "; "),
        value - 1e-9, value + 1e-9);
    distinct.erase(0);
    for (const Rational& length : distinct) {
        for (const char* sign : {"plus", "minus"}) {
            text += fmt::format(
                "replace (Statements.{0} ({1})) with ({2}) by (unfold Statements.{0}; repeat "
                "destruct Rlt_dec; lra).\n",
                sign, length.to_string(), paper_chance(sign, length).to_string());
        }
    }
    return text + "intros; lra.\nQed.\n";
}

class CoqAccepts : public Export {
protected:
    void SetUp() override {
        if (!has_program("coqc") || !has_program("make") || !has_program("flock")) {
            GTEST_SKIP() << "coqc, make or flock is not installed";
        }
    }

    // The library is compiled once for all tests, in the build folder, and again when it changes.
    void export_to_c(const std::string& arguments) const {
        run("rm -rf c && pivotcert export --to coq --out c " + arguments);
        run(fmt::format(R"sh(library=$(dirname "$(command -v pivotcert)")/coq-library &&
            mkdir -p "$library" && exec 9<"$library" && flock 9 &&
            for f in '{}'/verify/coq/*.v; do
                name=$(basename "$f"); cmp -s "c/$name" "$library/$name" || cp "c/$name" "$library"
            done &&
            make -j2 -C "$library" -f "$PWD/c/Makefile" Replay.vo Assembly.vo Supernodes.vo Networks.vo Hardness.vo Calculus.vo &&
            cp -p "$library"/*.v "$library"/*.vo c)sh",
                        source_dir().string()));
    }

    // Gives what the build prints from the list of axioms on.
    [[nodiscard]] std::string built(const std::string& arguments) const {
        SCOPED_TRACE(arguments);
        export_to_c(arguments);
        std::string log = output("make -j2 -C c");
        log.erase(0, log.find("Axioms:\n"));
        const std::string listed = log.substr(0, log.find("\nTheorem_"));
        const std::regex axiom(R"(\n([\w.]+)\s+:)");
        std::set<std::string> axioms;
        for (std::sregex_iterator at(listed.begin(), listed.end(), axiom), end; at != end; ++at) {
            axioms.insert((*at)[1]);
        }
        EXPECT_THAT(axioms, testing::UnorderedElementsAre(
                                "ClassicalDedekindReals.sig_forall_dec",
                                "ClassicalDedekindReals.sig_not_dec", "Classical_Prop.classic",
                                "FunctionalExtensionality.functional_extensionality_dep"));
        EXPECT_EQ(output("grep -lE '^ *(Axiom|Parameter)|Admitted|admit' c/*.v", 1), "");
        return log;
    }

    // The changed files must still compile, so that it is the proof which fails.
    void expect_rejected(const std::string& files, const std::string& change,
                         const std::string& proof) const {
        run(fmt::format("rm -rf e && cp -a c e && cd e && sed -i '{}' {} && ! diff -rq . ../c",
                        change, files));
        EXPECT_THAT(output(fmt::format("make -j2 -C e {}.vo", proof), 2),
                    HasSubstr("File \"./" + proof + ".v\""))
            << change;
    }
};

TEST_F(CoqAccepts, TheMainTheoremAndNoStrongerOne) {
    EXPECT_THAT(built("ccc --claim 1.3"),
                testing::AllOf(HasSubstr("Algorithm.sherali_adams 6 x y ->"),
                               HasSubstr("(16 / 7 - Statements.gamma) * Algorithm.lp_value G x")));
    EXPECT_THAT(box.read("c/INDEX.txt"), HasSubstr("assumes nothing"));

    expect_rejected("Theorem_1_3.v Proof_1_3.v", "s|16/7 - Statements.gamma|9/4|", "Proof_1_3");
    expect_rejected("Theorem_1_3.v", "s|sherali_adams 6|sherali_adams 3|", "Proof_1_3");
    // Only the first node of each supernode may be drawn.
    expect_rejected(
        "Algorithm.v",
        "s|  pivoting (nodes G) (flip_coins.*|in_rounds (fun left => draw u <- uniform "
        "(fold_right (fun v rest => v :: filter (fun w => negb (friendly G v w)) rest) [] left); "
        "flip_coins (friendly G) (inclusion f_plus f_minus x) left u) (length (nodes G)) (nodes "
        "G).|",
        "Proof_1_3");
    const std::string bound = "Proof_5_6_charged";
    expect_rejected("Statements.v", "s|16/7|9/4|", bound);
    // With the data changed to match, it is the replay that fails.
    expect_rejected("Statements.v " + bound + ".v",
                    "s|16/7|9/4|; s|(Num 16) (Num 7)|(Num 9) (Num 4)|", bound);
    expect_rejected(bound + ".v", R"(s|; cell_1_[0-9]*\]|]|)", bound);
    expect_rejected("Domains.v", "s|x >= 0|x >= 1|", "Proof_scheme");
}

TEST_F(CoqAccepts, TheExpectedCostsOfTheSimulator) {
    const Rational quarter(1, 4);
    const Rational third(1, 3);
    const Rational half(1, 2);
    const Rational far(2, 5);
    const std::vector<SmallInstance> instances{
        // The tight triangle.
        {1, {{0, 1}, {0, 2}}, {{0, quarter, quarter}, {quarter, 0, half}, {quarter, half, 0}}},
        // Mixed signs, and a supernode that is twice as likely to hold the pivot.
        {2,
         {{0, 1}, {0, 2}, {0, 3}, {1, 3}, {2, 3}},
         {{0, 0, quarter, third},
          {0, 0, quarter, third},
          {quarter, quarter, 0, far},
          {third, third, far, 0}}},
        {3,
         {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 4}},
         {{0, 0, 0, far, quarter},
          {0, 0, 0, far, quarter},
          {0, 0, 0, far, quarter},
          {far, far, far, 0, third},
          {quarter, quarter, quarter, third, 0}}}};
    const std::string opening =
        "Require Import Sums.\nRequire Statements.\nImport ListNotations.\nOpen Scope R_scope.\n";
    std::string goals = opening;
    for (const SmallInstance& small : instances) {
        goals += expected_cost_goal(small, by_exact_recursion(small));
    }
    export_to_c("ccc --claim 2.5");
    box.write("c/Right.v", goals);
    box.write("c/Wrong.v",
              opening + expected_cost_goal(instances[0], by_exact_recursion(instances[0]) + 1e-8));
    run("make -C c Statements.vo Right.vo");
    EXPECT_THAT(output("make -C c Wrong.vo", 2), HasSubstr("Cannot find witness"));
}

TEST_F(CoqAccepts, TheStarTheorem) {
    EXPECT_THAT(built("ccc-star --claim theorem"),
                HasSubstr("Statements.rho * Algorithm.lp_value G x"));
    EXPECT_THAT(box.read("c/Statements.v"), HasSubstr("Definition rho : R := 2.282."));
}

TEST_F(CoqAccepts, TheReductionAndTheLemmasOnThePlusFunction) {
    EXPECT_THAT(built("ccc --claim 1.1.reduction --claim 3.1 --claim 3.2.split --claim 2.4"),
                testing::AllOf(HasSubstr("yields_a_cover"), HasSubstr("smooth_on"),
                               HasSubstr("concave_on")));
    expect_rejected("Statements.v", "/^Definition plus_stretch2_d1/s|:= |:= 2*|",
                    "Proof_2_2_stretches");
}

TEST_F(CoqAccepts, KindsOfEdgeAndTheClusterLp) {
    EXPECT_THAT(built("cmsy-partite"), HasSubstr("independently"));
    EXPECT_THAT(built("cluster-lp"), HasSubstr("through_sample"));
}

TEST_F(CoqAccepts, AUsersOwnCase) {
    for (const auto& [id, claim] : claims("own.toml --to coq --out own")) {
        EXPECT_EQ(claim["exported"], true) << id << ": " << claim["note"];
    }
    EXPECT_THAT(built("own.toml"),
                testing::AllOf(HasSubstr("unconstrained"), HasSubstr("decreasing_on Rlt"),
                               HasSubstr("convex_on Rle")));
}

}  // namespace
}  // namespace pivotcert::test
