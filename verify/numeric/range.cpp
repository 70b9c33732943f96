#include "numeric/range.hpp"

#include <algorithm>

namespace pivotcert {
namespace {

bool ordered(const End& low, const End& high) {
    return low.open || high.open ? low.at < high.at : low.at <= high.at;
}

const std::optional<End>& tighter(const std::optional<End>& first, const std::optional<End>& second,
                                  std::strong_ordering inwards) {
    if (!first || !second) {
        return first ? first : second;
    }
    const auto order = first->at <=> second->at;
    return order == inwards || (std::is_eq(order) && first->open) ? first : second;
}

}  // namespace

bool Range::empty() const { return bounded() && !ordered(*low, *high); }

bool Range::contains(const Rational& value) const {
    const End point{value};
    return (!low || ordered(*low, point)) && (!high || ordered(point, *high));
}

std::string Range::to_string() const {
    return (low ? (low->open ? "(" : "[") + low->at.to_string() : "(-inf") + ", " +
           (high ? high->at.to_string() + (high->open ? ")" : "]") : "inf)");
}

Range intersect(const Range& first, const Range& second) {
    return {tighter(first.low, second.low, std::strong_ordering::greater),
            tighter(first.high, second.high, std::strong_ordering::less)};
}

Box finite_part(Box box) {
    const auto reach = [](const End& end) { return std::max(abs(end.at), Rational(2)); };
    for (Range& range : box) {
        if (!range.low) {
            range.low = End{range.high ? range.high->at - reach(*range.high) : -1};
        }
        if (!range.high) {
            range.high = End{range.low->at + reach(*range.low)};
        }
    }
    return box;
}

}  // namespace pivotcert
