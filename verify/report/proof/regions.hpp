// The domain of an inequality, cut into the regions on which it is one formula. Unlike the cells of
// a certificate they include those where it plainly holds, so a reader sees that none is missing.
#pragma once

#include <optional>
#include <vector>

#include "prove/cell.hpp"

namespace pivotcert::report {

// A box, and conditions that narrow it.
struct Domain {
    Box box;
    std::vector<Constraint> conditions;
};

// A root of a linear function of one variable. It takes that variable's place, which makes both
// polynomials.
struct RootInPlace {
    std::size_t variable = 0;
    // Its position among the path's variables.
    std::size_t atom = 0;
    // The variable's value, with the root standing at the variable's position.
    Polynomial value;
};

struct Region {
    Path path;
    // The larger side less the smaller. It is absent where the goal is no inequality or is
    // undefined, and such a region must be empty.
    std::optional<Fraction> slack;
    // Whether a certificate has a cell for it.
    bool is_cell = false;
    std::vector<RootInPlace> roots;
    // Set if it stands for several that differ only in their charge. `slack` is then the least.
    std::optional<Rational> largest_charge;

    // These have each root in the place of its variable.
    [[nodiscard]] Polynomial with_roots(Polynomial polynomial) const;
    [[nodiscard]] Domain domain_with_roots() const;
    // In the path's own variables, without the equations that define `roots`.
    [[nodiscard]] Domain domain() const;
};

// `goal` is the obligation's `show`, or one of the conditions that it joins by `and`. Throws
// Interrupted if there are more than `most`.
std::vector<Region> regions_of(const Obligation& obligation, const Expr& goal, std::size_t most);

// The value of an expression in the obligation's variables, if it is one polynomial on the region.
std::optional<Polynomial> value_on(const Region& region, const Expr& expression);

// Whether `other` is `one` with each variable i renamed to order[i].
bool mirrors(const Region& one, const Region& other, const std::vector<std::size_t>& order);
// Whether the two have the same roots and conditions, and slacks that differ by a constant.
bool differ_by_a_constant(const Region& one, const Region& other);
// Their union, if they have the same slack and together fill a box.
std::optional<Region> joined(const Region& one, const Region& other);

}  // namespace pivotcert::report
