#include "numeric/rational.hpp"

#include <gtest/gtest.h>

#include <cstdint>

namespace pivotcert {
namespace {

TEST(RationalWords, EveryIntegerKeepsItsValue) {
    EXPECT_EQ(Rational(UINT64_MAX).to_string(), "18446744073709551615");
    EXPECT_EQ(Rational(std::uint64_t{1} << 63U).to_string(), "9223372036854775808");
    EXPECT_EQ(Rational(UINT64_MAX, 2).to_string(), "18446744073709551615/2");
    EXPECT_EQ(Rational(-1, UINT64_MAX).to_string(), "-1/18446744073709551615");
    EXPECT_EQ((-Rational(INT64_MIN)).to_string(), "9223372036854775808");
    EXPECT_EQ(Rational(-1, UINT64_MAX).floor().to_string(), "-1");
    EXPECT_EQ(Rational(UINT64_MAX, 2).floor().to_string(), "9223372036854775807");
}

}  // namespace
}  // namespace pivotcert
