// The numbers of graph files, held as they are written, so that 0.1 + 0.2 - 0.3 weighs exactly 0.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace pivotcert::cluster {

// digits * 10^exponent. The digits do not end in 0, and zero has the exponent 0 and no sign.
struct Decimal {
    // As many as NumPy writes, and as 64 bits hold.
    static constexpr int most_digits = 19;

    std::uint64_t digits = 0;
    std::int32_t exponent = 0;
    bool negative = false;
    bool infinite = false;
    // More than `most_digits` were written.
    bool rounded = false;

    friend bool operator==(const Decimal&, const Decimal&) = default;
    [[nodiscard]] bool is_zero() const { return digits == 0 && !infinite; }
    [[nodiscard]] bool is_positive() const { return !negative && !is_zero(); }
    [[nodiscard]] bool is_whole() const { return exponent >= 0 && !infinite; }
    // Whether it is 1, 0 or -1.
    [[nodiscard]] bool is_sign() const { return digits <= 1 && exponent == 0 && !infinite; }
    // The nearest double.
    [[nodiscard]] double to_double() const;
};

// A number such as "-1.5", "1,5", "2e-7" or "inf".
std::optional<Decimal> decimal_in(std::string_view text);
// The same, or a word for a sign, such as "+" or "false", which gives 1 or -1.
std::optional<Decimal> value_in(std::string_view text);

inline constexpr int log_odds_places = 6;
// ln(p / (1 - p)) to that many places, and infinite at 0 and 1. Nothing if p is no probability.
std::optional<Decimal> log_odds(const Decimal& probability);

}  // namespace pivotcert::cluster
