// The optimum of one part, held between the best clustering and the best proof. Both are there
// after one cheap pass, and then improve in rounds, each for as long as it still gains. A round's
// tasks and their work are fixed, so the result does not depend on the number of threads.
#pragma once

#include <memory>

#include "cluster/bound/stars.hpp"
#include "cluster/incumbent.hpp"

namespace pivotcert::cluster {

class Bracket {
public:
    // `restarts` is the number of annealing runs; without it, they go on while they gain.
    Bracket(const Supernodes& graph, std::uint64_t seed, std::optional<std::uint64_t> restarts);

    // Below, `share` is this part's share of all the work.

    // The cheap pass. The clustering has until `moves_end`, and the bound until `end`.
    void open(double share, const Deadline& moves_end, const Deadline& end);
    // One round of annealing and of stars. False if there was nothing left to try, or no time.
    bool narrow(double share, const Deadline& deadline);
    // Packs cycles afresh for the present clustering, alone and beside the stars.
    void repack(double share, const Deadline& deadline);
    // Runs the LP and branches for so many steps, unless these are too few to be of use.
    void branch(double steps, const Deadline& deadline);
    // Ends the search for stars, and keeps them if they are the best proof.
    void settle();

    [[nodiscard]] bool is_closed() const { return bound() >= best.cost(); }
    // The search's own count, which `proof` has to bear out after `settle`.
    [[nodiscard]] Weight bound() const { return std::max(proved_, stars_ ? stars_->bound() : 0); }
    [[nodiscard]] std::uint64_t size() const { return sweep_steps_; }

    Incumbent best;
    Proof proof;

private:
    // A search's gains against its work.
    class Record {
    public:
        void add(std::uint64_t steps, double value);
        [[nodiscard]] std::uint64_t steps() const {
            return marks_.empty() ? 0 : marks_.back().steps;
        }
        // By how much the value has moved in the later half of the work, or longer.
        [[nodiscard]] double recent_gain() const;

    private:
        struct Mark {
            std::uint64_t steps;
            double value;
        };
        std::vector<Mark> marks_;
    };

    struct Patience;

    [[nodiscard]] bool has_stalled(const Record& record, const Patience& patience,
                                   double share) const;
    [[nodiscard]] bool stars_go_on(double share) const;
    [[nodiscard]] std::uint64_t annealing_runs(double share) const;
    // Whether each pass takes seconds, while weights let small gains go on for very long.
    [[nodiscard]] bool is_vast() const;
    [[nodiscard]] std::uint64_t cycle_steps(double share) const;
    std::uint64_t next_seed();
    void start_stars(const Deadline& deadline);
    void pack_stars(const Deadline& deadline);
    void keep_if_better(Packing packing);

    const Supernodes& graph_;
    std::uint64_t seed_;
    std::uint64_t seeds_drawn_ = 0;
    std::optional<std::uint64_t> restarts_left_;
    std::uint64_t sweep_steps_;
    std::uint64_t round_steps_;
    Record cost_record_;

    Weight proved_ = 0;
    // The cost for which cycles were last packed, and the steps that branching last had.
    Weight packed_at_ = 0;
    double branched_for_ = 0;
    std::optional<Weight> grain_;
    std::unique_ptr<StarSearch> stars_;
    Record star_record_;
};

}  // namespace pivotcert::cluster
