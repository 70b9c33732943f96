// From an instance to a clustering with a lower bound, both checked exactly.
#pragma once

#include "cluster/rounding.hpp"
#include "cluster/search.hpp"

namespace pivotcert::cluster {

enum class Lp : std::uint8_t { metric, sherali_adams };

struct Progress {
    // A raw run has none until it ends.
    std::optional<Standing> best;
    bool awaits_lp = false;
};

struct SolveOptions {
    // The paper's algorithm, which runs only on an unweighted instance.
    Lp lp = Lp::metric;
    // The ratio that the derandomised rounding keeps to, which must be a theorem for this rounding.
    // Without one, the rounding is random.
    std::optional<Rational> ratio;
    // The randomised algorithm and nothing else.
    bool raw = false;
    SearchOptions search;
    // A clustering to improve on. Not for a raw run.
    const Clustering* start = nullptr;
    // The lower bound is to be the one that `Solution::proof` proves, even if the LP's is higher.
    bool needs_proof = false;
    Deadline deadline;
    unsigned threads = 1;
    // Called on the calling thread.
    std::function<void(const Progress&)> on_progress = [](const Progress& /*unheard*/) {};
};

enum class LpOutcome : std::uint8_t {
    solved,
    // Its time ran out, or the solver gave up.
    cut_short,
    // It is large, and could not have narrowed the gap by much.
    left_out,
    // The instance has weights.
    inapplicable
};
enum class Ending : std::uint8_t { finished, timeout, interrupted };

// Costs count in the instance's units.
struct Solution {
    // Of the nodes, numbered in the order of each cluster's first node.
    Clustering clustering;
    Weight cost = 0;
    // The best bound that the run found.
    Rational lower_bound;
    BoundSource bound_source = BoundSource::lp;
    LowerBound proof;
    // The value of a feasible point, and the cost of its rounding. Unless the run is raw, an LP
    // that is not solved has the clustering itself as its point.
    Rational lp_value;
    Weight pivot_cost = 0;
    LpOutcome lp_outcome = LpOutcome::solved;
    Ending ending = Ending::finished;

    // Costs are whole numbers, so the lower bound may be rounded up.
    [[nodiscard]] Rational least_cost() const { return lower_bound.ceil(); }
    // How far a cost can be above the optimum, as a factor; nothing if the bound is too weak.
    [[nodiscard]] std::optional<Rational> proved_ratio(Weight of) const;
};

// The instance's constraints must be satisfiable: see find_contradiction.
Solution solve(const Instance& instance, const Rounding& rounding, const SolveOptions& options);

}  // namespace pivotcert::cluster
