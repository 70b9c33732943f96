// One step of the search on one box: close it, find a witness, rewrite its cell, or split it.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "prove/branch.hpp"
#include "prove/leaf.hpp"

namespace pivotcert {

enum class Method : std::uint8_t {
    // Leaves and splits only. Most cells need no more, and their proofs are the shortest to check.
    splitting,
    // Slides, changes of variables and Taylor models as well.
    rewriting,
    // The same inside a model, which is a weaker cell. Its solutions are no witnesses.
    rewriting_a_model
};

// A box that has yet to be proved empty.
struct Goal {
    Method method = Method::splitting;
    Proof* proof = nullptr;
    // The cell as its path gave it.
    std::shared_ptr<const Cell> original;
    // Either a cell that has not been looked at, or a region of one that has.
    std::optional<Cell> fresh;
    std::shared_ptr<const SolvedCell> solved;
    Region region;
    // The branching steps above it, and those among them that change variables by choice.
    unsigned depth = 0;
    unsigned changes = 0;
    // Whether identities and derivatives may be used. Coq replays neither, so they come last.
    bool calculus = false;
    // The `derive` steps above it, and those that were tried in vain on the way.
    unsigned derivations = 0;
    unsigned failed_derivations = 0;
};

// Starts on a cell as its path gave it, with the simplest method that can succeed.
Goal first_goal(std::shared_ptr<const Cell> original, Proof& proof);

// The goal with which to start the cell again if the first does not succeed soon.
Goal second_goal(std::shared_ptr<const Cell> original, Proof& proof);
// Whether that has any method that the first lacks.
bool has_second_goal(const Goal& first);

struct Advance {
    // The goal is proved if these are, unless it has a witness or is stuck.
    std::vector<Goal> subgoals;
    std::optional<Witness> witness;
    // Nothing more can be tried.
    bool stuck = false;
    // Points of the obligation that may be tight.
    std::vector<Point> maybe_tight;
};

// Appends to the goal's proof, and touches nothing else that is shared.
Advance pursue(const Obligation& obligation, Goal& goal);

}  // namespace pivotcert
