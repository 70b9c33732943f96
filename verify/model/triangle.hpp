// A triangle's domain, cost and lp as numbers, for code that searches, draws or simulates. They
// are written once, for any type of number. Nothing is proved with them: the obligations come from
// the checker's model, and a test holds the two against each other. See docs/model.md.
#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "model/case.hpp"

namespace pivotcert::triangle {

// One value for each of the edges a, b and c.
template <class Value>
using Three = std::array<Value, 3>;

template <class Number>
struct Between {
    Number low;
    Number high;
};

// The lengths that the triangle inequality leaves to the third edge.
template <class Number>
Between<Number> third_length(const Number& first, const Number& second) {
    return {std::max<Number>(first - second, second - first), first + second};
}

template <class Number>
bool is_metric(const Three<Number>& lengths) {
    const auto& [a, b, c] = lengths;
    return a <= b + c && b <= a + c && c <= a + b;
}

// The values that the scheme's relaxation can give to z, the chance that all three are together.
template <class Number>
Between<Number> z_range(const model::Scheme& scheme, const Three<Number>& lengths) {
    const Number longest = std::max({lengths[0], lengths[1], lengths[2]});
    const Number sum = lengths[0] + lengths[1] + lengths[2];
    const Number apart =
        scheme.relaxation == model::RelaxationKind::cluster ? sum - longest : sum / Number(2);
    return {std::max<Number>(Number(0), Number(1) - apart), Number(1) - longest};
}

// Of "is with the centre", for two nodes at these lengths from it.
template <class Number>
Number covariance(const Number& first, const Number& second, const Number& z) {
    return z - (Number(1) - first) * (Number(1) - second);
}

// All that the accounts need of one edge.
template <class Number>
struct EdgeValues {
    Number length;
    Number cut;
    Number joined;
    Number join;
    // inside - outside, which is 0 without a sample.
    Number gain;

    [[nodiscard]] Number lp_value() const { return cut * length + joined * (Number(1) - length); }
};

// NaN stands for what is undefined.
EdgeValues<double> approximate_edge(const EdgeFormulas& kind, double length, double weight = 0);
// Nothing if a value is undefined or irrational.
std::optional<EdgeValues<Rational>> exact_edge(const EdgeFormulas& kind, const Rational& length,
                                               const Rational& weight = 0);

// The chance that two nodes both join the pivot, over these two edges. A `joint` law has its own
// formula, Scheme::joint_chance.
template <class Number>
Number both_join(model::Coupling coupling, const EdgeValues<Number>& first,
                 const EdgeValues<Number>& second, const Number& z) {
    if (coupling == model::Coupling::threshold) {
        return std::min(first.join, second.join);
    }
    return first.join * second.join +
           first.gain * second.gain * covariance(first.length, second.length, z);
}

template <class Number>
struct Totals {
    Number cost;
    Number lp;
};

// What one round expects of an edge whose ends join with the chances p and q, and both with `both`.
template <class Number>
Totals<Number> edge_totals(const EdgeValues<Number>& edge, const Number& p, const Number& q,
                           const Number& both) {
    const Number decided = p + q - both;
    return {edge.cut * (decided - both) + edge.joined * both, edge.lp_value() * decided};
}

// Either end may be the pivot.
template <class Number>
Totals<Number> pair_totals(const EdgeValues<Number>& edge) {
    const Totals<Number> one_way = edge_totals(edge, Number(1), edge.join, edge.join);
    return {Number(2) * one_way.cost, Number(2) * one_way.lp};
}

// `both` has, for each edge, the chance that both its ends join the node opposite.
template <class Number>
Totals<Number> triangle_totals(const Three<EdgeValues<Number>>& edges, const Three<Number>& both) {
    Totals<Number> sum{Number(0), Number(0)};
    for (std::size_t edge = 0; edge < 3; ++edge) {
        const Totals<Number> part = edge_totals(edges[edge], edges[(edge + 1) % 3].join,
                                                edges[(edge + 2) % 3].join, both[edge]);
        sum = {sum.cost + part.cost, sum.lp + part.lp};
    }
    return sum;
}

template <class Number>
Totals<Number> triangle_totals(model::Coupling coupling, const Three<EdgeValues<Number>>& edges,
                               const Number& z) {
    const auto& [a, b, c] = edges;
    return triangle_totals(edges,
                           Three<Number>{both_join(coupling, b, c, z), both_join(coupling, c, a, z),
                                         both_join(coupling, a, b, z)});
}

}  // namespace pivotcert::triangle
