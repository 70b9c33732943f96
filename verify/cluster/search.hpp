// Narrows the gap between cost and bound in every part of an instance. All parts get a first
// answer before any gets a better one, and the work is then shared among those that are still open.
#pragma once

#include <functional>

#include "cluster/bracket.hpp"
#include "cluster/parts.hpp"

namespace pivotcert::cluster {

struct Standing {
    Weight cost = 0;
    Weight bound = 0;
};

struct SearchOptions {
    std::uint64_t seed = 0;
    // Annealing runs; without a count, they go on while they gain.
    std::optional<std::uint64_t> restarts;
    // Multiplies the work that the packing LP and the branching may spend.
    double effort = 1;
};

// The strongest means that a lower bound uses.
enum class BoundSource : std::uint8_t { stars, cycles, branching, lp };

// The proofs of the parts, which speak of nodes of the instance.
struct LowerBound {
    Weight value = 0;
    BoundSource source = BoundSource::stars;
    std::vector<Proof> proofs;
};

class Search {
public:
    Search(Supernodes graph, const SearchOptions& options, Deadline deadline);

    // `on_progress` is called on this thread, after each stage and round.
    void run(const std::function<void(Standing)>& on_progress);
    // Takes what is better in this clustering of the nodes, which may break constraints.
    void offer(const Clustering& clustering);

    [[nodiscard]] Standing standing() const;
    // Of the nodes.
    [[nodiscard]] Clustering clustering() const;
    // See metric_value_at_most.
    [[nodiscard]] double metric_reach() const;
    // Checks the proofs, and hands them over. The bound cannot rise afterwards.
    LowerBound verified();

private:
    // Calls `work` for each part that is open, with its share of them, on all threads.
    void for_each_open(const std::function<void(std::size_t, double)>& work);
    void for_each_of(const std::vector<std::size_t>& parts,
                     const std::function<void(std::size_t)>& work);
    [[nodiscard]] double branching_steps(std::size_t part, double share) const;
    [[nodiscard]] std::vector<Node> first_nodes() const;

    Parts parts_;
    std::vector<Bracket> brackets_;
    SearchOptions options_;
    Deadline deadline_;
};

}  // namespace pivotcert::cluster
