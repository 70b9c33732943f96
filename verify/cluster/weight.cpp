#include "cluster/weight.hpp"

#include <fmt/format.h>

namespace pivotcert::cluster {

Rational as_rational(Weight weight) {
    constexpr std::int64_t digit = std::int64_t{1} << 62U;
    return magnitude(weight) < digit
               ? Rational(as_count(weight))
               : as_rational(weight / digit) * digit + as_count(weight % digit);
}

Weight common_divisor(Weight one, Weight other) {
    return other == 0 ? magnitude(one) : common_divisor(other, one % other);
}

std::string digits_of(Weight weight) { return fmt::format("{}", weight); }

}  // namespace pivotcert::cluster
