// Looking for points at which an obligation fails, or is tight. Floating point only picks the
// candidates: each is judged against the statement itself.
//
// A claim that fails mostly fails at a corner of some box, or at the point that the dual of the
// box's linear program suggests. Those that nearly satisfy the cell's constraints are taken back
// through the steps that rewrote the cell, and moved onto any linear condition that they just miss.
// Beside an open end or a tight corner, the failures may be too near the corner for doubles to see,
// so points ever closer to it are tried exactly. A witness is then shortened as far as it still
// fails.
#pragma once

#include <optional>
#include <vector>

#include "prove/atoms.hpp"

namespace pivotcert {

// A polynomial at a point, in doubles.
struct Reading {
    double value = 0;
    // The sum of the terms' sizes, against which rounding is measured.
    double size = 0;
};

Reading read(const Polynomial& polynomial, const std::vector<double>& point);

// The point at these shares of the box's sides, or without shares its middle. The box is finite.
Point point_at(const SolvedCell& solved, const Box& box, const std::vector<double>& shares);
bool is_corner(const Point& point, const Box& box, const std::vector<std::size_t>& variables);
// Whether the point satisfies the cell's constraints, beyond any doubt from rounding.
bool clearly_solves(const SolvedCell& solved, const Point& point);

// The box's corners, and the point at the given shares of its sides, where they come close to
// satisfying the cell's constraints. Only their free coordinates mean anything.
std::vector<Point> near_solutions(const SolvedCell& solved, const Box& box,
                                  const std::vector<double>& shares);
// The same among the points where an edge of the box crosses a linear constraint.
std::vector<Point> near_crossings(const SolvedCell& solved, const Box& box);

// The point of the obligation that a point of the cell stands for, moved onto any linear
// constraint that it just misses. Nothing for a point at infinity.
std::optional<Point> original_point(const SolvedCell& solved, Point point);
// That last move alone, for a cell as its path gave it.
Point moved_into(const Cell& cell, Point point);

// Near solutions again, ever closer to the candidates: towards the middle of the box from an open
// end, and otherwise towards the given shares.
std::vector<Point> points_beside(const SolvedCell& solved, const Box& box,
                                 const std::vector<Point>& candidates,
                                 const std::vector<double>& shares);

// One that meets a tie is given only if there is no other.
std::optional<Witness> witness_among(const Obligation& obligation, const SolvedCell& solved,
                                     const std::vector<Point>& candidates);

// A witness nearby with shorter coordinates, if there is one.
Witness simplified(const Obligation& obligation, Witness witness);

// The simplest few of the candidates at which the obligation holds with equality. A triangle that
// releases nothing is tight under any ratio, and is left out.
std::vector<Witness> tight_points(const Obligation& obligation, std::vector<Point> candidates);

}  // namespace pivotcert
