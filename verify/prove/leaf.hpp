// Settling one box as it stands: by a leaf, by a witness, or by saying where to split it.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "prove/atoms.hpp"
#include "prove/multipliers.hpp"

namespace pivotcert {

// A box of a cell.
struct Region {
    Box box;
    // The cell's constraints that may still fail somewhere in the box.
    std::vector<std::size_t> active;
    // The splits since the cell was last rewritten.
    unsigned splits = 0;
    // The precision of enclosures.
    unsigned bits = 0;
    // Before so many splits, the costly tests are not worth trying again.
    unsigned costly_from = 0;
    // Bases of squares that were found for this cell.
    std::shared_ptr<const std::vector<Polynomial>> squares;
};

struct Examination {
    // A proof that the region is empty, if one was found.
    std::vector<Step> leaf;
    // One that meets a tie settles nothing.
    std::optional<Witness> witness;
    // Points of the obligation that may be tight.
    std::vector<Point> maybe_tight;
};

// Each test says whether the box is settled. They are meant to be run in this order.
class Examiner {
public:
    // Without an obligation it looks for no witness. It drops from the region the constraints
    // that hold throughout it.
    Examiner(const Obligation* obligation, const SolvedCell& solved, Region& region);

    // One constraint alone, constant multipliers, and the most obvious witnesses.
    bool cheap_tests();
    // Squares that are found by algebra on the largest constraint. They serve the whole cell.
    bool with_found_squares();
    // Multi-affine multipliers, witnesses beside a corner, cofactors and guessed squares.
    bool costly_tests();
    // Whether a much smaller box with a corner at this point is closed by the cheap tests.
    [[nodiscard]] bool yields_to_splitting(const Point& point) const;

    [[nodiscard]] Examination& result() { return result_; }
    // The region's box with the dependent atoms enclosed, and the steps that enclose them.
    [[nodiscard]] const Box& box() const { return box_; }
    [[nodiscard]] const std::vector<Step>& enclosures() const { return enclosures_; }
    // Points of the box that solve the cell, or nearly.
    [[nodiscard]] const std::vector<Point>& candidates() const { return candidates_; }
    // Where a solution would be, going by the linear program.
    [[nodiscard]] Point likeliest_point() const;
    // The free variables on which an open constraint or an atom depends.
    [[nodiscard]] std::vector<std::size_t> splittable() const;
    [[nodiscard]] std::optional<std::size_t> choose_axis() const;

private:
    // A constraint of the cell, or one that the last of `steps` adds. A product that follows
    // another step multiplies what that step added.
    struct Source {
        std::size_t index = 0;
        std::vector<Step> steps;
    };

    bool refutes(const std::vector<Point>& candidates);
    bool one_constraint_fails();
    bool with_costly_multipliers();
    bool splitting_is_cheaper();
    void add(std::vector<Step> steps, Constraint constraint);
    void add_square(const Polynomial& base);
    bool combine(Multipliers kind);
    bool combine_or_forget(std::size_t constraints_before);
    [[nodiscard]] const Constraint* largest_constraint() const;
    [[nodiscard]] bool may_multiply(const Polynomial& factor) const;
    bool add_as_square_times_cofactor(const Polynomial& goal, const Polynomial& base);
    [[nodiscard]] std::vector<Polynomial> diagonals() const;
    bool with_mutual_tangents();
    bool with_cofactors();
    bool with_hints();
    bool with_guessed_squares();
    void close(CombineStep leaf, bool tight);

    const Obligation* obligation_;
    const SolvedCell& solved_;
    Region& region_;
    Box box_;
    // The same, with a finite part in place of each infinite range. Witnesses are sought here.
    Box window_;
    std::vector<Step> enclosures_;
    std::vector<const Constraint*> constraints_;
    std::vector<Source> sources_;
    std::deque<Constraint> added_;
    std::vector<Point> candidates_;
    DualMoments moments_;
    Examination result_;
};

// The position of a short constraint that fails on the whole box, with room to spare.
std::optional<std::size_t> plainly_false(const Cell& cell);

}  // namespace pivotcert
