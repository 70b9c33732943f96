// The accounts as numbers, against those that the checker's model writes as text.
#include "model/triangle.hpp"

#include <gmock/gmock.h>

#include <random>

#include "language/point_evaluation.hpp"
#include "support/printers.hpp"

namespace pivotcert::triangle {
namespace {

Rational exactly(const Expr& expression, const Point& point) {
    return evaluate_at(*expression, point, 64).value.value_or(Enclosure{-1, -1}).low;
}

void compare_at(const Scheme& scheme, const Obligation& bound, const Accounts& accounts,
                const Point& point) {
    std::vector<EdgeValues<Rational>> edges;
    for (std::size_t edge = 0; edge < accounts.kinds.size(); ++edge) {
        const std::optional<std::size_t> weight = accounts.weights[edge];
        edges.push_back(
            exact_edge(scheme.edges[accounts.kinds[edge]], point[edge], weight ? point[*weight] : 0)
                .value_or(EdgeValues<Rational>()));
    }
    const Rational z = accounts.z ? point[*accounts.z] : 0;
    const Totals<Rational> totals =
        edges.size() == 1 ? pair_totals(edges[0])
                          : triangle_totals(scheme.coupling, {edges[0], edges[1], edges[2]}, z);
    EXPECT_EQ(totals.cost, exactly(accounts.cost, point));
    EXPECT_EQ(totals.lp, exactly(accounts.lp, point));
    if (edges.size() == 3 && scheme.given.empty()) {
        const Three<Rational> lengths{point[0], point[1], point[2]};
        const auto [least, most] = z_range(scheme, lengths);
        const auto [shortest, longest] = third_length(point[0], point[1]);
        EXPECT_EQ(is_metric(lengths), shortest <= point[2] && point[2] <= longest);
        EXPECT_EQ(is_metric(lengths) && (!accounts.z || (least <= z && z <= most)),
                  std::ranges::all_of(bound.domain, [&](const Expr& condition) {
                      return evaluate_at(*condition, point, 64).truth;
                  }));
    }
}

TEST(TriangleNumbers, AgreeWithTheObligations) {
    std::mt19937 random(1);
    for (const char* name :
         {"acn-lp", "cmsy-weighted", "cmsy-partite", "ccc-thinned", "cluster-lp"}) {
        SCOPED_TRACE(name);
        const Case subject = load_case(name);
        const Claim& claim = *std::ranges::find(subject.claims, Kind::triangle, &Claim::kind);
        for (const Obligation& bound : claim.obligations) {
            for (int trial = 0; trial < 20 && bound.purpose == Purpose::bound; ++trial) {
                Point point;
                for (const Variable& variable : bound.variables) {
                    point.push_back(variable.range.at(Rational(random() % 9, 8)));
                }
                compare_at(subject.scheme, bound, bound.accounts.value_or(Accounts()), point);
            }
        }
    }
}

TEST(TriangleNumbers, AreApproximatedAlike) {
    const Case paper = load_case("ccc");
    const EdgeValues<double> plus = approximate_edge(paper.scheme.edges[1], 0.25);
    const EdgeValues<double> minus = approximate_edge(paper.scheme.edges[0], 0.5);
    const Totals<double> totals = triangle_totals(paper.scheme.coupling, {minus, plus, plus}, 0.0);
    EXPECT_NEAR(totals.cost / totals.lp, 16.0 / 7, 1e-12);
}

}  // namespace
}  // namespace pivotcert::triangle
