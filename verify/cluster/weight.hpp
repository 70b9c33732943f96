// Weights and costs are whole numbers of a unit that the instance names. Scores come with 17
// digits at many magnitudes, so 64 bits would not hold them exactly.
#pragma once

#include <cassert>
#include <cstdint>
#include <string>

#include "numeric/rational.hpp"

namespace pivotcert::cluster {

__extension__ using Weight = __int128;

// No instance has a larger denominator, or a larger sum of |weight| over all pairs, listed or
// not. It is 10^28, so a weight fits in 96 bits, and sums of fractions of weights fit in 128.
inline constexpr Weight most_total_weight = Weight{100'000'000'000'000} * 100'000'000'000'000;

constexpr Weight magnitude(Weight weight) { return weight < 0 ? -weight : weight; }
constexpr Weight positive_part(Weight weight) { return weight > 0 ? weight : 0; }

// A weight of an unweighted instance, which counts pairs.
inline std::int64_t as_count(Weight weight) {
    assert(magnitude(weight) < Weight{1} << 63U);
    return static_cast<std::int64_t>(weight);
}
Rational as_rational(Weight weight);
// Of their magnitudes.
Weight common_divisor(Weight one, Weight other);

// In decimal digits, with a sign if it is negative.
std::string digits_of(Weight weight);

}  // namespace pivotcert::cluster
