// Sets of numbers between exact ends. Open ends matter: some true claims fail on the closure.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "numeric/rational.hpp"

namespace pivotcert {

struct End {
    Rational at;
    bool open = false;

    friend bool operator==(const End&, const End&) = default;
};

// A missing end is infinite.
struct Range {
    std::optional<End> low;
    std::optional<End> high;

    static Range closed(const Rational& from, const Rational& to) { return {End{from}, End{to}}; }

    [[nodiscard]] bool bounded() const { return low && high; }
    [[nodiscard]] bool empty() const;
    [[nodiscard]] bool contains(const Rational& value) const;
    [[nodiscard]] std::string to_string() const;
    // The members from here on need a bounded range.
    [[nodiscard]] Rational width() const { return high->at - low->at; }
    [[nodiscard]] bool is_point() const { return low->at == high->at; }
    [[nodiscard]] Range closure() const { return closed(low->at, high->at); }
    // The point that lies `share` of the way from the lower end to the upper.
    [[nodiscard]] Rational at(const Rational& share) const { return low->at + share * width(); }

    friend bool operator==(const Range&, const Range&) = default;
};

Range intersect(const Range& first, const Range& second);

using Box = std::vector<Range>;
using Point = std::vector<Rational>;

// The box with each infinite range cut short, at a distance that suits the size of its finite end.
Box finite_part(Box box);

}  // namespace pivotcert
