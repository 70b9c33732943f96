// An exact point of the metric LP. It stores y = 1 - x, the share of a pair that is together, so
// that the many pairs at length 1 take no memory.
#pragma once

#include "cluster/lp/grid.hpp"
#include "cluster/supernodes.hpp"
#include "cluster/timing.hpp"

namespace pivotcert::cluster {

struct Share {
    Node to = 0;
    Steps together = 0;
};

class Point {
public:
    explicit Point(std::size_t supernodes = 0) : near_(supernodes) {}

    void set(Pair pair, Steps together);
    [[nodiscard]] Steps together(Node from, Node to) const;
    [[nodiscard]] Rational length(Node from, Node to) const {
        return exact_value(whole - together(from, to));
    }
    // The supernodes closer than 1, sorted by `to`.
    [[nodiscard]] const std::vector<Share>& near(Node from) const { return near_[from]; }
    [[nodiscard]] Node size() const { return static_cast<Node>(near_.size()); }

private:
    std::vector<std::vector<Share>> near_;
};

// What a relaxation's solver hands to the rounding.
struct Relaxed {
    // Exactly feasible, whatever the floating-point solver did.
    Point point;
    // At most the cost of every clustering that keeps the constraints, likewise.
    Rational lower_bound;
    // False if the time ran out or the solver gave up: both parts are then valid, but weak.
    bool finished = true;
};

// The LP's objective, the minus pairs inside supernodes included.
Rational lp_value(const Supernodes& graph, const Point& point);

// The point with a bound from the dual of its program, whose objective leaves out a constant. The
// bound becomes the simplest fraction nearby, which may lie above it but never above the next
// whole number, and so still bounds every cost.
Relaxed with_bound(const Supernodes& graph, Point point, const Rational& dual_bound, bool finished);

// By how much the worst triangle inequality fails; 0 if the lengths are a metric. If the time runs
// out it is taken to be 1, which no violation exceeds.
Steps worst_violation(const Point& point, const Deadline& deadline = {});

// A feasible point: forbidden pairs go to length 1, then every length grows by the worst
// violation, up to 1. A triangle's two short sides gain it twice and its long side once.
Point repaired(const Supernodes& graph, const Point& point, const Deadline& deadline = {});

}  // namespace pivotcert::cluster
