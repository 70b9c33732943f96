// The LP of the best packing among the conflicts that it has been given. It has a row for each pair
// in use, whose price is the share of that pair that the dual solution disagrees with.
//
// Clp works in floating point, and a proof of optimality needs the last of up to 28 digits. So the
// program can zoom in: it takes an exact packing as its origin and the gap as its unit, and each
// solve then gains several digits (iterative refinement: Gleixner, Steffy and Wolter, 2016).
#pragma once

#include <map>
#include <memory>
#include <unordered_map>

#include "base/deadline.hpp"
#include "cluster/bound/attractions.hpp"
#include "cluster/bound/packing.hpp"

class ClpSimplex;

namespace pivotcert::cluster {

// Work is counted, not timed, so that results repeat. A step is about one look at one link.
struct Allowance {
    std::int64_t steps = 0;
    Deadline deadline;

    void spend(std::size_t count) { steps -= static_cast<std::int64_t>(count); }
    [[nodiscard]] bool is_spent() const { return steps <= 0 || has_passed(deadline); }
};

class PackingProgram {
public:
    // No bound above `enough` is wanted.
    PackingProgram(const Supernodes& graph, const Attractions& edges, Weight enough);
    ~PackingProgram();
    PackingProgram(const PackingProgram&) = delete;
    PackingProgram& operator=(const PackingProgram&) = delete;

    void add(Conflict conflict);
    // Fixes the state of an attracting pair, or frees it again.
    void decide(Pair pair, std::optional<PairState> state);
    [[nodiscard]] bool is_decided(Pair pair) const { return decided_.contains(pair); }
    // False if the allowance ran out or Clp gave up.
    bool solve(Allowance& allowance);
    // Removes conflicts that are far from tight, if they have become many.
    void thin_out();

    // By how much the solution's value falls short of a cost, roughly.
    [[nodiscard]] double gap_to(Weight cost) const;
    // A packing near the solution, which fits exactly.
    [[nodiscard]] Packing packing() const;

    // The unit in which Clp works. Its errors are about 10^-8 of this.
    [[nodiscard]] double scale() const { return scale_; }
    // Zooms in on the gap to this cost, unless that is large.
    bool zoom_in(Weight cost);
    void zoom_out();

    [[nodiscard]] double cut_price(Edge edge) const { return price(cut_rows_[edge]); }
    // The share of the pair's weight that the solution uses.
    [[nodiscard]] double usage(Edge edge) const;
    // Nothing if the pair cannot be the repelling one of a conflict.
    [[nodiscard]] std::optional<double> join_price(Node from, const Link& link) const;

private:
    static constexpr int no_row = -1;

    struct Row {
        Pair pair;
        PairState paid;
    };
    struct Column {
        Shape shape;
        std::vector<Node> nodes;
        std::vector<int> rows;
        // The amount at the origin, in shares.
        Weight origin = 0;

        [[nodiscard]] Conflict conflict() const { return {shape, nodes}; }
    };

    [[nodiscard]] double price(int row) const;
    [[nodiscard]] Weight capacity(const Row& row) const;
    [[nodiscard]] double scaled(Weight shares) const;
    [[nodiscard]] std::vector<Weight> exact_amounts() const;
    void load_new_conflicts();
    void load_limits();

    const Supernodes& graph_;
    const Attractions& edges_;
    Weight enough_;
    std::unique_ptr<ClpSimplex> model_;
    std::vector<Row> rows_;
    std::vector<Column> columns_;
    std::vector<int> cut_rows_;
    std::unordered_map<std::uint64_t, int> join_rows_;
    std::map<Pair, PairState> decided_;
    std::vector<double> prices_;
    double plain_scale_;
    double scale_;
    Weight origin_value_ = 0;
    bool limits_changed_ = false;
};

}  // namespace pivotcert::cluster
