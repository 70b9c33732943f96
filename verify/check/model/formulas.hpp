// The model's formulas, as data in the language of cases. docs/obligations.md has the same ones
// under "Functions that every case has" and "The scheme". A sign is 1 for plus and 0 for minus.
#pragma once

#include <array>

namespace pivotcert::check::model::formulas {

struct Function {
    const char* signature;
    const char* body;
};

// Two nodes join the pivot with the chances p and q, and both with the chance j.
inline constexpr std::array<Function, 9> of_edges{
    {{"_edge_cost(cut, joined, p, q, j)", "cut*(p + q - 2*j) + joined*j"},
     {"_edge_lp(cut, joined, x, p, q, j)", "(cut*x + joined*(1 - x))*(p + q - j)"},
     {"_covariance(a, b, z)", "z - (1 - a)*(1 - b)"},
     {"_decided(p, q, j)", "p + q - j"},
     {"edge_cost(s, p, q, j)", "s*(p + q - 2*j) + (1 - s)*j"},
     {"edge_lp(s, x, p, q, j)", "(s*x + (1 - s)*(1 - x))*(p + q - j)"},
     {"_pair_cost(s, p)", "2*edge_cost(s, 1, p, p)"},
     {"_cost(r, s, t, a, b, c, z, p, q, w)",
      "edge_cost(r, q, w, _joint(b, c, a, z, q, w)) + edge_cost(s, w, p, _joint(c, a, b, z, w, p))"
      " + edge_cost(t, p, q, _joint(a, b, c, z, p, q))"},
     {"_lp(r, s, t, a, b, c, z, p, q, w)",
      "edge_lp(r, a, q, w, _joint(b, c, a, z, q, w)) + edge_lp(s, b, w, p, _joint(c, a, b, z, w, "
      "p))"
      " + edge_lp(t, c, p, q, _joint(a, b, c, z, p, q))"}}};

// $0 and $1 name the chances of joining over a plus and over a minus edge.
inline constexpr std::array<Function, 3> of_pairs{
    {{"join_chance(s, x)", "if(s = 1, $0(x), if(s = 0, $1(x), s*$0(x) + (1 - s)*$1(x)))"},
     {"pair_cost(s, x)", "_pair_cost(s, join_chance(s, x))"},
     {"pair_lp(s, x)", "2*edge_lp(s, x, 1, 0, 0)"}}};

inline constexpr std::array<Function, 2> of_triangles{
    {{"triangle_cost(r, s, t, a, b, c)",
      "_cost(r, s, t, a, b, c, 0, join_chance(r, a), join_chance(s, b), join_chance(t, c))"},
     {"triangle_lp(r, s, t, a, b, c)",
      "_lp(r, s, t, a, b, c, 0, join_chance(r, a), join_chance(s, b), join_chance(t, c))"}}};

// The chance that two nodes both join.
inline constexpr const char* independent = "p*q";
inline constexpr const char* threshold = "min(p, q)";

// Through a sample, where $0 is `inside` and $1 is `outside`.
inline constexpr const char* sampled_join = "$0*(1 - x) + $1*x";
inline constexpr const char* sampled_gain = "$0 - $1";

// A triangle pays the function $0 at each of its three centres, and a pair pays it as a triangle
// of which two nodes are one.
inline constexpr const char* over_centres = "$0(b, c, a, z) + $0(c, a, b, z) + $0(a, b, c, z)";
inline constexpr const char* on_pair = "$0(a, a, 0, 1 - a)";

// METRIC, and the bounds on z that make up TRIPLE.
inline constexpr std::array metric{"a <= b + c", "b <= a + c", "c <= a + b"};
inline constexpr std::array least_z_of_sherali_adams{"z >= 1 - (a + b + c)/2"};
inline constexpr std::array least_z_of_cluster_lp{"z >= 1 - a - b", "z >= 1 - a - c",
                                                  "z >= 1 - b - c"};
inline constexpr std::array most_z{"z <= 1 - a", "z <= 1 - b", "z <= 1 - c"};

}  // namespace pivotcert::check::model::formulas
