// That Coq accepts the export, and refuses false variants of it.
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <set>

#include "cluster/simulate/exact.hpp"
#include "coq_fixture.hpp"
#include "model/formula.hpp"

namespace pivotcert::test {
namespace {

using testing::HasSubstr;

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

TEST_F(CoqAccepts, TheMainTheoremAndNoStrongerOne) {
    EXPECT_THAT(built("ccc --claim 1.3"),
                testing::AllOf(HasSubstr("Algorithm.sherali_adams 6 x y ->"),
                               HasSubstr("(16 / 7 - Statements.gamma) * Algorithm.lp_value G x")));
    EXPECT_THAT(box.read("c/INDEX.txt"), HasSubstr("assumes nothing"));

    expect_rejected("Theorem_1_3.v Proof_1_3.v", "s|16/7 - Statements.gamma|9/4|", "Proof_1_3");
    expect_rejected("Theorem_1_3.v", "s|sherali_adams 6|sherali_adams 3|", "Proof_1_3");
    // Only the first node of each supernode may be drawn.
    expect_rejected(
        "Theorem_1_3.v",
        "s|:= algorithm G [^x]*x in|:= in_rounds (fun left => draw u <- uniform "
        "(fold_right (fun v rest => v :: filter (fun w => negb (friendly G v w)) rest) [] left); "
        "flip_coins (friendly G) (inclusion G Statements.plus Statements.minus x) left u) "
        "(length (nodes G)) (nodes G) in|",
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
    export_to_c("ccc --claim 2.5", {"Sums"});
    box.write("c/Right.v", goals);
    box.write("c/Wrong.v",
              opening + expected_cost_goal(instances[0], by_exact_recursion(instances[0]) + 1e-8));
    run("make -C c Statements.vo Right.vo");
    EXPECT_THAT(output("make -C c Wrong.vo", 2), HasSubstr("Cannot find witness"));
}

TEST_F(CoqAccepts, TheStarTheoremThroughLemma) {
    const auto json =
        nlohmann::json::parse(output("pivotcert lemma theorem --case ccc-star --coq --json"));
    const auto theorem = std::ranges::find_if(
        json["claims"], [](const nlohmann::json& claim) { return claim["id"] == "theorem"; });
    EXPECT_EQ(theorem->at("coq").dump(), R"({"accepted":true,"assumes":[]})");
    EXPECT_EQ(json["coq"]["axioms"].size(), 4U);
}

TEST_F(CoqAccepts, AFamilyOfTheoremsAndNoWiderOne) {
    EXPECT_THAT(built("lambda-threshold"), HasSubstr("Statements.rho Theorem_theorem.lambda_"));
    expect_rejected("Theorem_theorem.v", "s|1/2 <= lambda_|0.49 <= lambda_|", "Proof_theorem");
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
