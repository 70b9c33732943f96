#include "numeric/enclosure.hpp"

#include <vector>

#include "numeric/big_interval.hpp"
#include "numeric/work.hpp"

namespace pivotcert {
namespace {

BigInterval widen(const Enclosure& value, unsigned bits) {
    spend(2 + bits / 64);
    return to_big_interval(value.low, value.high, bits);
}

// The series of exp or log at both ends.
void spend_on_series(std::size_t bits) { spend(bits / 2 + bits * bits / 2000); }

std::optional<Enclosure> written_out(const BigInterval& value) {
    const auto low = value.lower().to_rational();
    const auto high = value.upper().to_rational();
    return low && high ? std::optional(Enclosure{*low, *high}) : std::nullopt;
}

}  // namespace

std::optional<Enclosure> enclose_root(const Enclosure& value, int degree, unsigned bits) {
    const auto wide = root(widen(value, bits), degree);
    const auto result = wide ? written_out(*wide) : std::nullopt;
    if (!result) {
        return std::nullopt;
    }
    return Enclosure{exact_root(value.low, degree).value_or(result->low),
                     exact_root(value.high, degree).value_or(result->high)};
}

std::optional<Enclosure> enclose_exp(const Enclosure& value, unsigned bits) {
    spend_on_series(bits);
    return written_out(exp(widen(value, bits)));
}

std::optional<Enclosure> enclose_log(const Enclosure& value, unsigned bits) {
    spend_on_series(bits);
    return value.low > 0 ? written_out(log(widen(value, bits))) : std::nullopt;
}

std::optional<Enclosure> enclose_quotient(const Polynomial& numerator,
                                          const Polynomial& denominator,
                                          std::span<const Enclosure> point, unsigned bits) {
    if (numerator.is_constant() && denominator.is_constant() && !denominator.is_zero()) {
        const Rational value = numerator.constant_term() / denominator.constant_term();
        return Enclosure{value, value};
    }
    std::vector<BigInterval> wide;
    wide.reserve(point.size());
    for (const Enclosure& coordinate : point) {
        wide.push_back(widen(coordinate, bits));
    }
    const auto convert = [bits](const Rational& value) { return widen({value, value}, bits); };
    const auto below = evaluate<BigInterval>(denominator, wide, convert);
    if (zero_in(below)) {
        return std::nullopt;
    }
    return written_out(evaluate<BigInterval>(numerator, wide, convert) / below);
}

Enclosure simplify_outward(const Enclosure& value, const Rational& slack) {
    return {simplest_between(value.low - slack, value.low),
            simplest_between(value.high, value.high + slack)};
}

}  // namespace pivotcert
