// The steps of a proof that a cell is empty, as docs/certificate-format.md defines them.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "language/path.hpp"
#include "numeric/polynomial.hpp"
#include "numeric/range.hpp"

namespace pivotcert {

struct Proof;

// A constraint times a multiplier, which is given by its values at the corners of `over`.
struct Term {
    std::size_t constraint = 0;
    std::vector<std::size_t> over;
    std::vector<Rational> times;
};

struct CombineStep {
    std::vector<Term> terms;
    // Empty for the sum's own degrees.
    Degrees degrees;
};

struct FarkasStep {
    std::vector<Term> terms;
};

struct SplitStep {
    std::size_t variable = 0;
    Rational at;
    // Below, then above.
    std::vector<Proof> halves;
};

struct RootStep {
    std::size_t variable = 0;
    Range range;
};

struct EncloseStep {
    std::size_t variable = 0;
    Range argument;
    Range range;
    unsigned bits = 0;
};

struct TangentStep {
    std::size_t variable = 0;
    Rational slope;
    Rational offset;
    bool mirror = false;
    unsigned bits = 0;
};

struct SolveStep {
    std::size_t constraint = 0;
    std::size_t variable = 0;
};

struct SquareStep {
    Polynomial base;
    std::size_t variables = 0;
};

struct ProductStep {
    std::size_t constraint = 0;
    Polynomial factor;
    std::size_t variables = 0;
};

struct SlideStep {
    std::size_t variable = 0;
    std::vector<std::size_t> keep;
    std::vector<std::size_t> stops;
    bool to_low = false;
    bool to_high = false;
    // One for each stop, then for the lower end and the upper end, if it goes there.
    std::vector<Proof> branches;
};

struct ChangeStep {
    std::size_t variable = 0;
    Polynomial rising;
    Polynomial falling;
    // From 0 to 1.
    Range range = Range::closed(0, 1);
    std::optional<std::size_t> cancel;
    std::size_t variables = 0;
    // Below, then above.
    std::vector<Proof> sides;
};

struct TaylorStep {
    // Atoms with their powers.
    std::vector<std::pair<std::size_t, int>> atoms;
    // exp or log.
    Atom::Kind function = Atom::Kind::exp;
    Rational centre;
    Rational scale;
    int order = 2;
    std::optional<Rational> remainder;
    unsigned bits = 0;
};

// Gives an exp or log the value that it has in terms of others.
struct EquateStep {
    std::size_t variable = 0;
    // Its own power. That of an exp is 1.
    int times = 1;
    // The other atoms with their powers.
    std::vector<std::pair<std::size_t, int>> atoms;
};

// From a constraint that a product of exps exceeds 1, that its exponent is positive; or from one
// on a sum of logs, that on the product of their arguments.
struct CompareStep {
    std::size_t constraint = 0;
    // Atoms with their powers.
    std::vector<std::pair<std::size_t, int>> atoms;
};

// The mean value theorem for constraint/over, from one anchor or between two.
struct DeriveStep {
    std::size_t variable = 0;
    std::size_t constraint = 0;
    // Those that move with the variable.
    std::vector<std::size_t> atoms;
    // Each is linear in the variable, 0 at its anchor and positive on the segment.
    std::optional<Polynomial> low;
    std::optional<Polynomial> high;
    Polynomial over{1};
    // The first derivative is slope/under; with two anchors, the second.
    Polynomial slope;
    Polynomial under{1};
    std::size_t variables = 0;
    std::vector<Proof> branches;
};

using Step = std::variant<CombineStep, FarkasStep, SplitStep, RootStep, EncloseStep, TangentStep,
                          SolveStep, SquareStep, ProductStep, SlideStep, ChangeStep, TaylorStep,
                          EquateStep, CompareStep, DeriveStep>;

struct Proof {
    std::vector<Step> steps;
};

// The search keeps pointers to the proofs inside a step while the list around it grows.
static_assert(std::is_nothrow_move_constructible_v<Step>);

// The proofs of the goals that the step leaves, if it branches.
std::span<const Proof> proofs_inside(const Step& step);

struct ProofSize {
    std::size_t leaves = 0;
    // The most branching steps on the way to a leaf.
    unsigned depth = 0;
};

// They may be unfinished.
ProofSize size_of(std::span<const Proof> proofs);

}  // namespace pivotcert
