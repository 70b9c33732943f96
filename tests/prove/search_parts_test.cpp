// The parts of the search, each alone, against answers that are computed here.
#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "numeric/work.hpp"
#include "prove/columns.hpp"
#include "prove/exact_solution.hpp"
#include "prove/factors.hpp"
#include "prove/local_search.hpp"
#include "prove/multipliers.hpp"
#include "prove/stated_cases.hpp"
#include "prove/sum_of_squares.hpp"
#include "prove/witness.hpp"
#include "support/printers.hpp"

namespace pivotcert {
namespace {

const Polynomial v0 = Polynomial::variable(0);
const Polynomial v1 = Polynomial::variable(1);
const Box unit_box(2, Range::closed(0, 1));

Program<Rational> random_program(std::mt19937& random) {
    const auto small = [&] { return Rational(static_cast<int>(random() % 9) - 5); };
    Program<Rational> program{std::vector<std::vector<Rational>>(1 + random() % 4)};
    for (std::size_t rows = 1 + random() % 6; rows > 0; --rows) {
        program.limits.push_back(small());
        for (auto& column : program.columns) {
            column.push_back(small());
        }
    }
    return program;
}

Program<double> in_doubles(const Program<Rational>& program) {
    Program<double> result{{}, to_doubles(program.limits)};
    std::ranges::transform(program.columns, std::back_inserter(result.columns), to_doubles);
    return result;
}

Rational row_at(const Program<Rational>& program, std::size_t row, const std::vector<Rational>& x) {
    Rational sum;
    for (std::size_t column = 0; column < x.size(); ++column) {
        sum += x[column] * program.columns[column][row];
    }
    return sum;
}

TEST(Simplex, ProvesEachAnswerByDuality) {
    std::mt19937 random(1);
    int feasible = 0;
    for (int round = 0; round < 200; ++round) {
        const Program<Rational> program = random_program(random);
        const Solution<Rational> found = solve(program);
        const auto weighted = [&](const std::vector<Rational>& entries) {
            Rational sum;
            for (const auto& [row, weight] : found.dual) {
                EXPECT_GT(weight, 0);
                sum += weight * entries[row];
            }
            return sum;
        };
        ASSERT_NE(found.feasibility, Feasibility::unknown);
        EXPECT_EQ(solve(in_doubles(program)).feasibility, found.feasibility);
        const bool solved = found.feasibility == Feasibility::feasible;
        for (const auto& column : program.columns) {
            EXPECT_GE(weighted(column), solved ? -1 : 0);
        }
        if (!solved) {
            EXPECT_LT(weighted(program.limits), 0);
            continue;
        }
        ++feasible;
        EXPECT_GE(std::ranges::min(found.x), 0);
        EXPECT_EQ(std::accumulate(found.x.begin(), found.x.end(), Rational()),
                  -weighted(program.limits));
        for (std::size_t row = 0; row < program.limits.size(); ++row) {
            EXPECT_LE(row_at(program, row, found.x), program.limits[row]);
        }
    }
    EXPECT_THAT(feasible, testing::AllOf(testing::Gt(40), testing::Lt(160)));
}

GuidedSolution guided(const Program<Rational>& program) {
    return solve_exactly(in_doubles(program), [&](std::size_t column, std::size_t row) {
        return program.columns[column][row];
    });
}

TEST(ExactSolution, MeetsAnEquationThatDoublesCannotHold) {
    const Rational ratio = Rational(1, 3) + pow(Rational(10), -30);
    const std::vector<Rational> x = guided({{{ratio, -ratio, -1}, {-1, 1, 0}}, {0, 0, -1}}).x;
    ASSERT_EQ(x.size(), 2U);
    EXPECT_GT(x[0], 0);
    EXPECT_EQ(x[1], ratio * x[0]);
}

TEST(ExactSolution, FindsNoneWhereOnlyDoublesSeeOne) {
    const Rational more = 1 + pow(Rational(10), -30);
    EXPECT_TRUE(guided({{{more, -1, -1}, {-1, 1, 0}}, {0, 0, -1}}).x.empty());
    const GuidedSolution plainly = guided({{{2, -1, -1}, {-1, 1, 0}}, {0, 0, -1}});
    EXPECT_TRUE(plainly.x.empty());
    EXPECT_EQ(plainly.obstacle.size(), 3U);
}

// The multiplier that has these values at the corners of the term's variables.
Polynomial multiplier_of(const Term& term, const Box& box) {
    Polynomial sum;
    for (std::size_t corner = 0; corner < term.times.size(); ++corner) {
        Polynomial product(term.times[corner]);
        for (std::size_t bit = 0; bit < term.over.size(); ++bit) {
            const Range& range = box[term.over[bit]];
            const Polynomial share =
                (Polynomial::variable(term.over[bit]) - range.low->at) * (1 / range.width());
            product = product * (((corner >> bit) & 1U) != 0 ? share : Polynomial(1) - share);
        }
        sum = sum + product;
    }
    return sum;
}

TEST(Columns, AreTheBernsteinFormsOfTheProducts) {
    const Box box{Range::closed(-1, 2), Range::closed(Rational(1, 3), 1)};
    const Constraint curved{v0 * v0 * v1 * Rational(40) - v1 + Rational(1, 7)};
    const Constraint flat{v0 - v1};
    const std::vector constraints{&curved, &flat};
    Columns columns(constraints, box, {2, 1}, {0, 1});
    columns.sharpen();
    ASSERT_EQ(columns.size(), 8U);
    const std::vector<std::vector<double>> values = columns.values();
    for (std::size_t column = 0; column < columns.size(); ++column) {
        std::vector<Rational> alone(columns.size());
        alone[column] = columns.unit(column);
        const Term term = columns.terms(alone).at(0);
        const std::vector<Rational> wanted =
            bernstein(multiplier_of(term, box) * constraints[term.constraint]->polynomial, box,
                      columns.grid());
        for (std::size_t position = 0; position < wanted.size(); ++position) {
            EXPECT_EQ(columns.exact(column, position), wanted[position]);
            EXPECT_NEAR(values[column][position], wanted[position].to_double(), 1e-14);
            EXPECT_LE(abs(wanted[position]), 1);
        }
    }
}

// The greatest Bernstein coefficient of the sum that the attempt found.
Rational greatest_of(const Attempt& attempt, const std::vector<const Constraint*>& constraints) {
    Polynomial sum;
    for (const Term& term : attempt.leaf.value().terms) {
        EXPECT_GE(std::ranges::min(term.times), 0);
        sum = sum + multiplier_of(term, unit_box) * constraints[term.constraint]->polynomial;
    }
    return std::ranges::max(bernstein(sum, unit_box, Grid(attempt.leaf->degrees)));
}

TEST(Multipliers, AreRoundedWhereThereIsRoomAndExactWhereThereIsNone) {
    const Constraint side{Polynomial(1) - v0 - v1};
    for (const Rational& room : {Rational(1, 10), Rational()}) {
        const Constraint claim{(v0 + v1 - Rational(1)) * Rational(3, 7) - room, true};
        const Attempt attempt = find_multipliers({&side, &claim}, unit_box, Multipliers::constant);
        EXPECT_EQ(attempt.tight, room.is_zero());
        EXPECT_EQ(greatest_of(attempt, {&side, &claim}).sign(), (-room).sign());
    }
}

TEST(Multipliers, VaryAcrossTheBoxWhereConstantsFail) {
    const Constraint side{v0 - v1};
    const Constraint claim{(v1 - v0) * (v0 + Rational(1)), true};
    EXPECT_FALSE(find_multipliers({&side, &claim}, unit_box, Multipliers::constant).leaf);
    EXPECT_EQ(greatest_of(find_multipliers({&side, &claim}, unit_box, Multipliers::multi_affine),
                          {&side, &claim}),
              0);
}

TEST(Multipliers, PointAtASolutionWhereThereIsOne) {
    const Constraint above{v0 - Rational(3, 4)};
    const Constraint below{Polynomial(Rational(1, 4)) - v1};
    const Attempt attempt = find_multipliers({&above, &below}, unit_box, Multipliers::constant);
    EXPECT_FALSE(attempt.leaf);
    EXPECT_THAT(attempt.moments.mean, testing::ElementsAre(testing::Ge(0.75), testing::Le(0.25)));
}

TEST(Squares, AreFoundInATightPolynomialAndNotInOneThatDips) {
    const Polynomial base = v0 * v0 - v1;
    EXPECT_TRUE(exact_quotient(repeated_factor(base * base * (v0 + Rational(2)), 2), base));
    const Polynomial sum = base * base + pow(v0 - v1, 2);
    const std::vector<Polynomial> bases = sum_of_squares(sum, 2);
    ASSERT_FALSE(bases.empty());
    for (const Polynomial& found : bases) {
        EXPECT_EQ(found.at(Point{1, 1}), 0);
    }
    EXPECT_TRUE(sum_of_squares(sum - pow(Rational(10), -30), 2).empty());
}

// An inequality on the unit square, and its first cell.
struct FirstCell {
    explicit FirstCell(const std::string& show)
        : subject(parse_case(test::claim_text("c", "kind = 'inequality'\nshow = '" + show +
                                                       "'\nfor = { x = '(0, 1]', y = '[0, 1]' }"),
                             "f.toml")) {
        for (Cells cells(obligation()); !cell;) {
            if (const auto path = cells.follow()) {
                cell = std::make_shared<const Cell>(*path);
            }
        }
    }

    [[nodiscard]] const Obligation& obligation() const { return subject.claims[0].obligations[0]; }

    Case subject;
    std::shared_ptr<const Cell> cell;
};

TEST(WitnessSearch, FindsACornerAndAPointBesideAnOpenEnd) {
    const FirstCell corner("x + y < 2");
    const SolvedCell closed(*corner.cell, corner.cell);
    EXPECT_EQ(witness_among(corner.obligation(), closed, near_solutions(closed, unit_box, {}))
                  .value()
                  .point,
              (Point{1, 1}));

    const FirstCell edge("x + y > 1e-20");
    const SolvedCell open(*edge.cell, edge.cell);
    const std::vector<Point> near = near_solutions(open, open.cell.box, {});
    EXPECT_FALSE(witness_among(edge.obligation(), open, near));
    const Point point =
        witness_among(edge.obligation(), open, points_beside(open, open.cell.box, near, {}))
            .value()
            .point;
    EXPECT_GT(point[0], 0);
    EXPECT_LE(point[0] + point[1], pow(Rational(10), -20));
}

TEST(WitnessSearch, DescendsIntoASmallDiscAndShortensWhatItFinds) {
    const FirstCell disc("(x - 0.3)^2 + (y - 0.7)^2 > 1e-6");
    const Witness found = search_locally(disc.obligation(), *disc.cell, std::nullopt, 2).value();
    EXPECT_LE(pow(found.point[0] - Rational(3, 10), 2) + pow(found.point[1] - Rational(7, 10), 2),
              Rational(1, 1'000'000));
    EXPECT_EQ(simplified(disc.obligation(), found).point,
              (Point{Rational(3, 10), Rational(7, 10)}));

    const FirstCell empty("(x - 0.3)^2 + (y - 0.7)^2 >= 0");
    EXPECT_FALSE(search_locally(empty.obligation(), *empty.cell, std::nullopt, 2));
}

TEST(WitnessSearch, KeepsOnlyPointsThatAreExactlyTight) {
    const FirstCell claim("(x - y)^2 >= 0");
    const std::vector<Witness> tight =
        tight_points(claim.obligation(), {{0, 0}, {1, 1}, {1, 1 - pow(Rational(10), -30)}});
    ASSERT_EQ(tight.size(), 1U);
    EXPECT_EQ(tight[0].point, (Point{1, 1}));
}

TEST(Work, IsStoppedFromInsideTheExactSimplex) {
    // A Hilbert matrix makes the numbers grow at every pivot.
    constexpr int size = 40;
    Program<Rational> program{std::vector<std::vector<Rational>>(size)};
    for (int row = 0; row < 2 * size; ++row) {
        const int sign = row % 2 == 0 ? 1 : -1;
        for (int column = 0; column < size; ++column) {
            program.columns[column].emplace_back(sign, 1 + row / 2 + column);
        }
        program.limits.push_back(row_at(program, row, std::vector<Rational>(size, 1)));
    }
    const std::size_t before = work_done();
    EXPECT_FALSE(within_work(50'000, [&] { solve(program); }));
    EXPECT_LT(work_done() - before, 100'000U);
}

TEST(Work, EndsAnAttemptAtItsOwnLimitAndPassesOnAnOuterOne) {
    const auto forever = [] {
        for (;;) {
            spend(1000);
        }
    };
    EXPECT_TRUE(within_work(1'000'000, [&] { EXPECT_FALSE(within_work(1, forever)); }));
    const WorkWatch deadline([] { return true; });
    EXPECT_THROW(within_work(1'000'000, forever), Interrupted);
}

}  // namespace
}  // namespace pivotcert
