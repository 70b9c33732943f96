#include <gtest/gtest.h>

#include <random>

#include "numeric/bernstein.hpp"
#include "numeric/big_rational.hpp"
#include "numeric/enclosure.hpp"
#include "support/printers.hpp"

namespace pivotcert {
namespace {

TEST(Rationals, ReadLiteralsAsDecimalAndExact) {
    EXPECT_EQ(exactly("0.1"), Rational(1, 10));
    EXPECT_EQ(exactly("1e-6"), Rational(1, 1'000'000));
    EXPECT_EQ(exactly("010/3"), Rational(10, 3));
    EXPECT_EQ(exactly("-2.06"), Rational(-103, 50));
    EXPECT_EQ(exactly("1e30") / exactly("1e29"), 10);
    for (const char* text : {"", "1/0", "1 2", "1/-2", "0x10", "1e", ".", "--1", "1/2/3", "nan"}) {
        EXPECT_FALSE(Rational::parse(text)) << text;
    }
    EXPECT_THROW(Rational::parse("1e999999999"), InputError);
}

TEST(Rationals, AgreeWithGmpAroundTheSizeOfAWord) {
    std::mt19937_64 random(64);
    const auto draw = [&] {
        const auto part = [&] {
            return static_cast<std::int64_t>(random() >> (1 + random() % 3 * 30));
        };
        const auto plus = part();
        const auto minus = part();
        return Rational(plus - minus, part() / 2 + 1);
    };
    for (int round = 0; round < 5000; ++round) {
        const Rational left = draw();
        const Rational right = draw();
        const auto x = left.to_big().value;
        const auto y = right.to_big().value;
        ASSERT_EQ(left + right, Rational(BigRational{x + y}));
        ASSERT_EQ(left - right, Rational(BigRational{x - y}));
        ASSERT_EQ(left * right, Rational(BigRational{x * y}));
        ASSERT_EQ(left < right, x < y);
        ASSERT_TRUE(right.is_zero() || left / right * right == left);
    }
}

TEST(Rationals, FindTheSimplestInARange) {
    EXPECT_EQ(simplest_between(exactly("0.33"), exactly("0.34")), Rational(1, 3));
    EXPECT_EQ(simplest_between(exactly("-2.2858"), exactly("-2.2857")), Rational(-16, 7));
    EXPECT_EQ(exact_root(Rational(4, 9), 2), Rational(2, 3));
    EXPECT_FALSE(exact_root(Rational(2), 2));
}

Polynomial random_polynomial(std::mt19937& random) {
    Polynomial sum;
    for (int term = 0; term < 6; ++term) {
        Polynomial product =
            Rational(static_cast<int>(random() % 19) - 9, 1 + static_cast<int>(random() % 7));
        for (std::size_t variable = 0; variable < 3; ++variable) {
            product = product * pow(Polynomial::variable(variable), static_cast<int>(random() % 4));
        }
        sum = sum + product;
    }
    return sum;
}

TEST(Polynomials, ComputeLikeTheirValues) {
    std::mt19937 random(5);
    const Point point{Rational(2, 3), Rational(-5, 7), Rational(3)};
    for (int round = 0; round < 100; ++round) {
        const Polynomial p = random_polynomial(random);
        const Polynomial q = random_polynomial(random);
        EXPECT_EQ((p * q - p).at(point), p.at(point) * q.at(point) - p.at(point));
        EXPECT_EQ(p.substitute(1, q).at(point), p.at(Point{point[0], q.at(point), point[2]}));
        EXPECT_TRUE((p * q).derivative(0) == p.derivative(0) * q + p * q.derivative(0));
    }
}

TEST(Bernstein, BoundsThePolynomialAndMeetsItAtCorners) {
    std::mt19937 random(7);
    const Box box{Range::closed(Rational(-1, 3), 2), Range::closed(0, Rational(1, 7)),
                  Range::closed(1, 1)};
    const Grid grid({4, 3, 3});
    for (int round = 0; round < 100; ++round) {
        const Polynomial p = random_polynomial(random);
        const std::vector<Rational> exact = bernstein(p, box, grid);
        EXPECT_EQ(exact.front(), p.at(Point{Rational(-1, 3), 0, 1}));
        EXPECT_EQ(exact.back(), p.at(Point{2, Rational(1, 7), 1}));
        const Rational inside = p.at(Point{box[0].at(Rational(round, 100)), Rational(1, 9), 1});
        EXPECT_TRUE(std::ranges::min(exact) <= inside && inside <= std::ranges::max(exact));
    }
}

TEST(Bernstein, InDoublesStaysWithinItsError) {
    std::mt19937 random(11);
    const Grid grid({9, 3, 3});
    for (int round = 0; round < 60; ++round) {
        // Far from 0 the terms cancel, and at the extreme scales they underflow.
        const Rational low = pow(Rational(10, 3), round % 5 * 2) * (round % 2 == 0 ? 1 : -1);
        const Box box{Range::closed(low, low + pow(Rational(1, 7), round % 4 * 20)),
                      Range::closed(0, Rational(1, 7)), Range::closed(1, 1)};
        const Polynomial p = random_polynomial(random) * pow(Polynomial::variable(0) - low, 5) *
                             pow(Rational(10), (round % 3 - 2) * 155);
        const std::vector<Rational> exact = bernstein(p, box, grid);
        const auto [values, error] = rough_bernstein(p, box, grid);
        for (std::size_t position = 0; position < exact.size(); ++position) {
            ASSERT_LE(abs(Rational::from_double(values[position]) - exact[position]),
                      Rational::from_double(error));
        }
    }
}

TEST(Enclosures, HoldKnownDigits) {
    const auto within = [](const std::optional<Enclosure>& value, const char* low,
                           const char* high) {
        return value && exactly(low) < value->low && value->low < value->high &&
               value->high < exactly(high);
    };
    EXPECT_TRUE(within(enclose_exp({1, 1}, 128), "2.71828182845904523536028747",
                       "2.71828182845904523536028748"));
    EXPECT_TRUE(within(enclose_log({2, 2}, 128), "0.69314718055994530941723212",
                       "0.69314718055994530941723213"));
    EXPECT_TRUE(within(enclose_root({2, 2}, 2, 128), "1.41421356237309504880168872",
                       "1.41421356237309504880168873"));
    EXPECT_FALSE(enclose_log({0, 1}, 64));
}

}  // namespace
}  // namespace pivotcert
