// The two tests of the leaf rule, in integers. Each is a linear map on the polynomials of each
// variable, and only the signs of the results matter.
#pragma once

#include <span>

#include "check/kernel/polynomial.hpp"

namespace pivotcert::check {

using Box = std::vector<Shared<Interval>>;
using Integers = std::vector<Whole>;
// A linear map on the polynomials in one variable: v^k goes to the k-th list.
using Images = std::vector<Integers>;

// A finite interval with the ends low/scale and high/scale.
struct Scaled {
    const Interval& range;
    Whole low_below = range.low->at.get_den();
    Whole high_below = range.high->at.get_den();
    Whole scale = low_below * high_below.over(gcd(low_below, high_below));
    Whole low = scale.over(low_below) * range.low->at.get_num();
    Whole high = scale.over(high_below) * range.high->at.get_num();
};

// Put v = (low + high*t)/(scale*(1 + t)) and multiply by (scale*(1 + t))^degree. The coefficient
// of t^i is then the i-th Bernstein coefficient times a positive number.
inline Images bernstein_coefficients(const Scaled& ends, size_t degree) {
    Images images(degree + 1, Integers(degree + 1));
    for (size_t k = 0; k <= degree; ++k) {
        Integers& image = images[k];
        image[0] = 1;
        for (size_t n = 0; n < degree; ++n) {
            for (size_t i = n + 1; i-- > 0;) {
                image[i + 1].add_product(image[i], n < k ? ends.high : ends.scale);
                image[i] = image[i] * (n < k ? ends.low : ends.scale);
            }
        }
    }
    return images;
}

// The values at the closed ends, or else at the midpoint, each times a positive number.
inline Images test_values(const Scaled& ends, size_t degree) {
    Images images(degree + 1);
    const auto add_point = [&](const Whole& numerator, const Whole& denominator) {
        Whole value = 1;
        for (size_t k = 0; k < degree; ++k) {
            value = value * denominator;
        }
        for (size_t k = 0; k <= degree; ++k) {
            images[k].push_back(value);
            value = k < degree ? value.over(denominator) * numerator : value;
        }
    };
    if (!ends.range.low->open) {
        add_point(ends.low, ends.scale);
    }
    if (!ends.range.high->open) {
        add_point(ends.high, ends.scale);
    }
    if (images[0].empty()) {
        add_point(Integer(ends.low.integer() + ends.high.integer()), ends.scale * 2);
    }
    return images;
}

struct Axis {
    size_t variable;
    Images images;
    Integers result;  // of this axis's map and all later ones
};

// Applies all the maps. The terms agree in every variable before the first axis, so they are
// sorted by its exponent. The last axis stands for no variable.
inline void transform(std::span<const Term> terms, std::span<Axis> axes) {
    Integers& result = axes[0].result;
    std::ranges::generate(result, [] { return Whole(); });
    if (axes.size() == 1 && !terms.empty()) {
        result[0] = terms[0].numerator;
    }
    while (axes.size() > 1 && !terms.empty()) {
        const auto exponent = [&](const Term& term) { return term.monomial[axes[0].variable]; };
        const auto same = [&](const Term& term) { return exponent(term) == exponent(terms[0]); };
        const size_t count = std::ranges::find_if_not(terms, same) - terms.begin();
        transform(terms.first(count), axes.subspan(1));
        spend(result.size());
        auto entry = result.begin();
        for (const Whole& factor : axes[0].images.at(exponent(terms[0]))) {
            for (const Whole& inner : axes[1].result) {
                entry++->add_product(factor, inner);
            }
        }
        terms = terms.subspan(count);
    }
}

// The greatest sign in the image of a polynomial whose degrees are at most `degrees`.
inline Signs greatest_sign(const Polynomial& g, const Monomial& degrees, const Box& box,
                           Images (*map)(const Scaled&, size_t)) {
    std::vector<Axis> axes;
    axes.reserve(box.size() + 1);
    axes.push_back({0, {}, Integers(1)});
    for (size_t v = box.size(); v-- > 0;) {
        if (degrees[v] > 0) {
            REQUIRE(box[v]->low && box[v]->high, "v" + std::to_string(v) + " has an infinite end");
            const Scaled ends{*box[v]};
            LIMIT(std::max({ends.low.bits(), ends.high.bits(), ends.scale.bits()}) * degrees[v] <=
                      max_bits,
                  "digits of a Bernstein coefficient");
            Images images = map(ends, degrees[v]);
            const size_t size = images[0].size() * axes[0].result.size();
            LIMIT(size <= 2'000'000, "terms in Bernstein form");
            axes.insert(axes.begin(), {v, std::move(images), Integers(size)});
        }
    }
    transform(g.terms(), axes);
    return sign_of(
        *std::ranges::max_element(axes[0].result, {}, [](const Whole& n) { return sgn(n); }));
}

// What the leaf rule finds for the sums G and S.
enum class Leaf : std::uint8_t { valid, positive_coefficient, equality_possible };

inline Leaf leaf_rule(const Polynomial& g, const Polynomial& s, const Monomial& degrees,
                      const Box& box) {
    const Signs sign = greatest_sign(g, degrees, box, bernstein_coefficients);
    if (sign != zero) {
        // If every coefficient is negative then G < 0 <= S on the closed box, test points included.
        return sign == negative ? Leaf::valid : Leaf::positive_coefficient;
    }
    const Polynomial difference = g - s;
    return greatest_sign(difference, difference.degrees(), box, test_values) == negative
               ? Leaf::valid
               : Leaf::equality_possible;
}

// "g >= 0 on the box", or "g > 0" if strict.
inline bool is_positive_on(const Box& box, const Polynomial& g, bool strict) {
    return leaf_rule(-g, Rational(strict ? 0 : 1), g.degrees(), box) == Leaf::valid;
}

}  // namespace pivotcert::check
