#include "cluster/bracket.hpp"

#include <array>
#include <cmath>
#include <random>

#include "cluster/bound/branching.hpp"
#include "cluster/bound/cycles.hpp"
#include "prove/parallel.hpp"

namespace pivotcert::cluster {
namespace {

// Dense clusters melt only when hot; sparse ones are best refined when mild.
constexpr std::array annealing_heats{0.3, 0.8, 0.1, 0.5};
// A step is about one look at one link. Rounds double in length up to a second or two, so that easy
// instances end early and progress shows on hard ones.
constexpr std::uint64_t longest_round = 160'000'000;
constexpr std::uint64_t first_round_sweeps = 16;
// Below this size, tasks cost more to hand out than to do.
constexpr std::uint64_t least_parallel_steps = 2'000;

std::uint64_t share_of(std::uint64_t steps, double share) {
    return static_cast<std::uint64_t>(static_cast<double>(steps) * share);
}

void run_tasks(std::size_t count, std::uint64_t size,
               const std::function<void(std::size_t)>& task) {
    if (size >= least_parallel_steps) {
        for_each_index(count, task);
        return;
    }
    for (std::size_t index = 0; index < count; ++index) {
        task(index);
    }
}

}  // namespace

// A search has stalled if the later half of its work gained less than a share of the cost. But it
// first gets so many sweeps, or its share of so many steps if that is less.
struct Bracket::Patience {
    double least_gain;
    std::uint64_t sweeps;
    std::uint64_t steps;
};

void Bracket::Record::add(std::uint64_t steps, double value) {
    marks_.push_back({steps + this->steps(), value});
}

double Bracket::Record::recent_gain() const {
    const auto later = std::ranges::upper_bound(marks_, steps() / 2, {}, &Mark::steps);
    return std::abs(marks_.back().value - (later - 1)->value);
}

Bracket::Bracket(const Supernodes& graph, std::uint64_t seed, std::optional<std::uint64_t> restarts)
    : best(graph),
      proof(1),
      graph_(graph),
      seed_(seed),
      restarts_left_(restarts),
      sweep_steps_(graph.sweep_steps()),
      round_steps_(std::min(first_round_sweeps * sweep_steps_, longest_round)) {}

// A generator of its own would be most of a small part's memory.
std::uint64_t Bracket::next_seed() {
    std::mt19937_64 engine(seed_);
    engine.discard(seeds_drawn_++);
    return engine();
}

bool Bracket::is_vast() const { return !graph_.is_unweighted && 64 * sweep_steps_ > longest_round; }

std::uint64_t Bracket::cycle_steps(double share) const {
    return share_of(longest_round / 4, share) + 5 * sweep_steps_;
}

void Bracket::keep_if_better(Packing packing) {
    if (const Weight bound = packing.bound(); bound > proved_) {
        proved_ = bound;
        proof.clear();
        proof.emplace_back(std::move(packing));
    }
}

void Bracket::start_stars(const Deadline& deadline) {
    if (grain_ && !has_passed(deadline)) {
        stars_ = std::make_unique<StarSearch>(graph_, *grain_, 1, seed_);
        stars_->sweep(deadline);
    }
}

void Bracket::settle() {
    if (stars_ && stars_->bound() > proved_) {
        keep_if_better(stars_->packing());
    }
    stars_.reset();
}

void Bracket::open(double share, const Deadline& moves_end, const Deadline& end) {
    const bool is_large = sweep_steps_ >= least_parallel_steps;
    run_tasks(2, sweep_steps_, [&](std::size_t task) {
        if (task == 0) {
            best.offer(singletons(graph_.count()), moves_end);
        } else if (is_large || !is_closed()) {
            grain_ = grain_for_stars(graph_);
            start_stars(end);
        }
    });
    if (!graph_.is_unweighted && !is_closed()) {
        packed_at_ = best.cost();
        keep_if_better(with_cycles({}, best, cycle_steps(share), end));
    }
    // Many small parts must not all hold a search.
    if (!is_large || is_closed()) {
        settle();
    }
}

bool Bracket::has_stalled(const Record& record, const Patience& patience, double share) const {
    if (is_vast() && record.steps() >= 2 * longest_round) {
        return true;
    }
    return record.steps() >=
               std::max<std::uint64_t>(
                   1, std::min(patience.sweeps * sweep_steps_, share_of(patience.steps, share))) &&
           record.recent_gain() <
               std::max(1.0, patience.least_gain * static_cast<double>(best.cost()));
}

std::uint64_t Bracket::annealing_runs(double share) const {
    if (restarts_left_) {
        return std::min<std::uint64_t>(*restarts_left_, annealing_heats.size());
    }
    return has_stalled(cost_record_, {2e-4, 8'000, longest_round}, share) ? 0
                                                                          : annealing_heats.size();
}

bool Bracket::stars_go_on(double share) const {
    // On rounded weights they creep towards a bound that stays short of the cost anyway.
    if (!graph_.is_unweighted && star_record_.steps() >= 2 * longest_round) {
        return false;
    }
    // Who sets the number of runs wants a set effort, so the stars end soon after those.
    return stars_ && !has_stalled(star_record_,
                                  restarts_left_ == 0U ? Patience{1, 1'000, longest_round / 32}
                                                       : Patience{2e-3, 40'000, longest_round},
                                  share);
}

void Bracket::pack_stars(const Deadline& deadline) {
    // Finer shares reach further but move more slowly, so they wait until the stars have settled.
    constexpr std::int64_t most_shares = 4;
    constexpr std::size_t most_refined_spokes = 500'000;
    constexpr std::uint64_t settling_sweeps = 3'000;
    const auto value = [&] {
        return static_cast<double>(stars_->forced()) / static_cast<double>(stars_->shares());
    };
    if (star_record_.steps() == 0) {
        star_record_.add(0, value());
    }
    const auto shares = static_cast<std::uint64_t>(stars_->shares());
    if (stars_->shares() < most_shares && stars_->spoke_count() <= most_refined_spokes &&
        star_record_.steps() >= settling_sweeps * shares * sweep_steps_) {
        *stars_ = stars_->refined();
    }
    stars_->run(round_steps_, best.cost(), deadline);
    star_record_.add(round_steps_, value());
}

bool Bracket::narrow(double share, const Deadline& deadline) {
    constexpr std::uint64_t most_sweeps = 4'000;
    // Crossing two clusterings takes about so many sweeps.
    constexpr std::uint64_t crossing_sweeps = 30;
    if (is_closed() || has_passed(deadline)) {
        return false;
    }
    if (!stars_) {
        start_stars(deadline);
    }
    const bool packs = stars_go_on(share);
    std::vector<std::optional<Clustering>> runs(annealing_runs(share));
    if (!packs && runs.empty()) {
        return false;
    }
    if (cost_record_.steps() == 0) {
        cost_record_.add(0, static_cast<double>(best.cost()));
    }
    // A set number of runs has no time to grow into long ones.
    const std::uint64_t steps =
        restarts_left_ ? 1 + share_of(longest_round / 8, share) : round_steps_;
    const std::uint64_t sweeps =
        std::clamp<std::uint64_t>(steps / annealing_heats.size() / sweep_steps_, 4,
                                  restarts_left_ ? most_sweeps / 8 : most_sweeps);
    const std::uint64_t seed = next_seed();
    const Weight typical = typical_weight(graph_);
    run_tasks(1 + runs.size(), round_steps_ / 64, [&](std::size_t task) {
        if (task > 0) {
            runs[task - 1] =
                annealed(graph_, best.clustering(),
                         {typical, annealing_heats.at(task - 1), sweeps, seed + task}, deadline);
        } else if (packs) {
            pack_stars(deadline);
        }
    });
    for (const std::optional<Clustering>& run : runs) {
        if (run && !has_passed(deadline)) {
            best.combine(*run);
            if (!graph_.is_unweighted && sweeps >= crossing_sweeps) {
                best.combine(crossed(graph_, best.clustering(), *run, deadline));
            }
        }
    }
    if (restarts_left_) {
        *restarts_left_ -= runs.size();
    }
    if (!runs.empty()) {
        cost_record_.add(steps, static_cast<double>(best.cost()));
    }
    round_steps_ = std::min(2 * round_steps_, longest_round);
    return true;
}

void Bracket::repack(double share, const Deadline& deadline) {
    // Listing what a packing uses takes a step for each pair of a star's leaves.
    constexpr std::size_t most_spokes = 50'000;
    if (is_closed() || has_passed(deadline)) {
        return;
    }
    const std::uint64_t steps = cycle_steps(share);
    if (stars_ && stars_->spoke_count() <= most_spokes) {
        keep_if_better(with_cycles(stars_->packing(), best, steps / 2, deadline));
    }
    const Weight least_change = is_vast() ? (best.cost() - bound()) / 2 : 0;
    if (!graph_.is_unweighted && packed_at_ - best.cost() > least_change) {
        packed_at_ = best.cost();
        keep_if_better(with_cycles({}, best, 2 * steps, deadline));
    }
}

void Bracket::branch(double steps, const Deadline& deadline) {
    if (stars_ && stars_->bound() > proved_) {
        keep_if_better(stars_->packing());
    }
    if (is_closed() || has_passed(deadline) || steps <= 2 * branched_for_) {
        return;
    }
    // The simplex method needs a few iterations for each conflict, and each looks at every pair.
    auto& start = std::get<Packing>(proof.front());
    if (2 * static_cast<double>(start.items.size()) * static_cast<double>(start.nodes.size()) >
        steps) {
        return;
    }
    branched_for_ = steps;
    proof =
        branch_and_bound(best, std::move(start),
                         {static_cast<std::int64_t>(std::min(steps, 1e18)), deadline}, next_seed());
    proved_ = proof.size() == 1 ? std::get<Packing>(proof.front()).bound() : best.cost();
}

}  // namespace pivotcert::cluster
