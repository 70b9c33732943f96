// A finite family of triangles and pairs, and the least ratio that any chances of joining reach on
// all of them, in floating point. Each kind and length in the family has one unknown chance.
#pragma once

#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "research/design/landscape.hpp"

namespace pivotcert::research {

// A kind of edge, and a position among the family's lengths.
using Slot = std::pair<std::size_t, std::size_t>;

struct Member {
    // Three, or one for a pair.
    std::vector<Slot> edges;
    // For each edge. It is 0 if the kind has none.
    std::vector<double> weights;
};

struct Family {
    Point lengths;
    std::vector<Member> members;

    // In the order of their first use, which is that of the variables of a barrier claim.
    [[nodiscard]] std::vector<Slot> slots() const;
    // Whether every member is metric, and within the lengths that its kinds may have.
    [[nodiscard]] bool can_occur(const Scheme& scheme) const;
};

// All triangles and pairs with these lengths. Empty if they are more than the limit.
Family whole_family(const Landscape& landscape, Point lengths, std::size_t limit);

// Of all triangles and pairs on the family's slots, the one that needs most at these chances,
// unless it is a member already.
std::optional<Member> worst_outsider(const Family& family, const Landscape& landscape,
                                     const std::vector<double>& chances, std::size_t limit);

struct Worth {
    double ratio = HUGE_VAL;
    // For each member: how much of its slack a proof by adding up the slacks would need.
    std::vector<double> need;
};

// The problem is not convex, so the ratio is the least that several starts reach, and may be too
// high. `hints` are further starts, with a chance for each slot. Once the ratio is known to be
// below `enough`, it is not made exact.
Worth worth_of(const Family& family, const Scheme& scheme,
               const std::vector<std::vector<double>>& hints, double enough,
               const Deadline& deadline);

}  // namespace pivotcert::research
