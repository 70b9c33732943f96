// The optimum, held between the best clustering and the best packing of stars. Both are there after
// one cheap pass, and then improve in rounds, each for as long as it still gains. A round's tasks
// and their work are fixed, so the result does not depend on the number of threads.
#pragma once

#include "cluster/stars/search.hpp"

namespace pivotcert::cluster {

class Bracket {
public:
    // `restarts` is the number of annealing runs; without it, they go on while they gain.
    Bracket(const Instance& instance, const Supernodes& graph, std::uint64_t seed,
            std::optional<std::uint64_t> restarts, const TimeLimit& time);

    // One round. False if there was nothing left to try, or no time.
    bool narrow();
    // Takes the parts of this clustering of the supernodes that are better, then descends.
    void offer(const Clustering& clustering);

    [[nodiscard]] const Clustering& clustering() const { return clustering_; }
    [[nodiscard]] std::int64_t cost() const { return cost_; }
    // The search's own count, which `packing` has to bear out.
    [[nodiscard]] std::int64_t claimed_bound() const;
    [[nodiscard]] Packing packing() const { return stars_->packing(); }

private:
    // A search's gains against its work.
    class Record {
    public:
        void add(std::uint64_t steps, double value);
        [[nodiscard]] std::uint64_t steps() const { return marks_.back().steps; }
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

    [[nodiscard]] bool has_stalled(const Record& record, const Patience& patience) const;
    [[nodiscard]] bool stars_go_on() const;
    [[nodiscard]] std::uint64_t annealing_runs() const;
    void pack_stars();
    void adopt(Clustering clustering);

    const Instance& instance_;
    const Supernodes& graph_;
    std::optional<std::uint64_t> restarts_left_;
    TimeLimit time_;
    Random random_;
    std::uint64_t sweep_steps_ = 1;
    std::uint64_t round_steps_ = 0;

    Clustering clustering_;
    std::int64_t cost_ = 0;
    Record cost_record_;

    std::int64_t unavoidable_ = 0;
    std::optional<StarSearch> stars_;
    Record star_record_;
};

}  // namespace pivotcert::cluster
