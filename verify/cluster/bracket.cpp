#include "cluster/bracket.hpp"

#include <array>
#include <cmath>

#include "cluster/local_search.hpp"
#include "prove/parallel.hpp"

namespace pivotcert::cluster {
namespace {

// Dense clusters melt only when hot; sparse ones are best refined when mild.
constexpr std::array annealing_heats{0.3, 0.8, 0.1, 0.5};
// A step is about one look at one link. Rounds double in length up to a second or two, so that easy
// instances end early and progress shows on hard ones.
constexpr std::uint64_t longest_round = 160'000'000;
constexpr std::uint64_t first_round_sweeps = 16;
// Without this, a run that is out of time from the start would leave every node alone.
constexpr double first_answer_seconds = 0.5;

}  // namespace

// A search has stalled if the later half of its work gained less than a share of the cost. But it
// first gets so many sweeps, or so many steps if that is less.
struct Bracket::Patience {
    double least_gain;
    std::uint64_t sweeps;
    std::uint64_t steps;
};

void Bracket::Record::add(std::uint64_t steps, double value) {
    marks_.push_back({steps + (marks_.empty() ? 0 : marks_.back().steps), value});
}

double Bracket::Record::recent_gain() const {
    const auto later = std::ranges::upper_bound(marks_, steps() / 2, {}, &Mark::steps);
    return std::abs(marks_.back().value - (later - 1)->value);
}

Bracket::Bracket(const Instance& instance, const Supernodes& graph, std::uint64_t seed,
                 std::optional<std::uint64_t> restarts, const TimeLimit& time)
    : instance_(instance), graph_(graph), restarts_left_(restarts), time_(time), random_(seed) {
    const TimeLimit first = time.with_grace(first_answer_seconds);
    for_each_index(2, [&](std::size_t task) {
        if (task == 0) {
            // On one thread, the stars must get their turn.
            const TimeLimit part = time.cut_to(time.seconds_left() * 0.8);
            adopt(descended(instance, graph, singletons(graph.count()),
                            part.with_grace(first_answer_seconds)));
        } else {
            unavoidable_ = unavoidable_cost(graph);
            stars_.emplace(graph, 1, seed);
            stars_->sweep(first.with_grace(first_answer_seconds / 10));
        }
    });
    for (const std::vector<Link>& links : graph.links) {
        sweep_steps_ += 4 + links.size();
    }
    round_steps_ = std::min(first_round_sweeps * sweep_steps_, longest_round);
    cost_record_.add(0, static_cast<double>(cost_));
    star_record_.add(0, static_cast<double>(stars_->forced()));
}

std::int64_t Bracket::claimed_bound() const {
    return unavoidable_ + (stars_->forced() + stars_->shares() - 1) / stars_->shares();
}

void Bracket::adopt(Clustering clustering) {
    clustering_ = std::move(clustering);
    cost_ = cluster::cost(instance_, graph_.expand(clustering_));
}

void Bracket::offer(const Clustering& clustering) {
    adopt(descended(instance_, graph_, best_of_both(graph_, clustering, clustering_), time_));
}

bool Bracket::has_stalled(const Record& record, const Patience& patience) const {
    return record.steps() >= std::min(patience.sweeps * sweep_steps_, patience.steps) &&
           record.recent_gain() < std::max(1.0, patience.least_gain * static_cast<double>(cost_));
}

std::uint64_t Bracket::annealing_runs() const {
    if (restarts_left_) {
        return std::min<std::uint64_t>(*restarts_left_, annealing_heats.size());
    }
    return has_stalled(cost_record_, {2e-4, 8'000, longest_round}) ? 0 : annealing_heats.size();
}

bool Bracket::stars_go_on() const {
    // Who sets the number of runs wants a set effort, so the stars end soon after those.
    return !has_stalled(star_record_, restarts_left_ == 0U ? Patience{1, 1'000, longest_round / 32}
                                                           : Patience{2e-3, 40'000, longest_round});
}

void Bracket::pack_stars() {
    // Finer shares reach further but move more slowly, so they wait until the stars have settled.
    constexpr std::int64_t most_shares = 4;
    constexpr std::size_t most_refined_spokes = 500'000;
    constexpr std::uint64_t settling_sweeps = 3'000;
    const auto shares = static_cast<std::uint64_t>(stars_->shares());
    if (stars_->shares() < most_shares && stars_->spoke_count() <= most_refined_spokes &&
        star_record_.steps() >= settling_sweeps * shares * sweep_steps_) {
        stars_ = stars_->refined();
    }
    stars_->run(round_steps_, cost_ - unavoidable_, time_);
    star_record_.add(round_steps_,
                     static_cast<double>(stars_->forced()) / static_cast<double>(stars_->shares()));
}

bool Bracket::narrow() {
    constexpr std::uint64_t most_sweeps = 4'000;
    const bool packs = stars_go_on();
    std::vector<std::optional<Clustering>> runs(annealing_runs());
    if (cost_ == claimed_bound() || time_.is_over() || (!packs && runs.empty())) {
        return false;
    }
    // A set number of runs has no time to grow into long ones.
    const std::uint64_t steps = restarts_left_ ? longest_round / 8 : round_steps_;
    const std::uint64_t sweeps =
        std::clamp<std::uint64_t>(steps / annealing_heats.size() / sweep_steps_, 4,
                                  restarts_left_ ? most_sweeps / 8 : most_sweeps);
    const std::uint64_t seed = random_.below(~std::uint64_t{0});
    for_each_index(1 + runs.size(), [&](std::size_t task) {
        if (task > 0) {
            runs[task - 1] = annealed(graph_, clustering_,
                                      {annealing_heats.at(task - 1), sweeps, seed + task}, time_);
        } else if (packs) {
            pack_stars();
        }
    });
    for (const std::optional<Clustering>& run : runs) {
        if (run && !time_.is_over()) {
            adopt(best_of_both(graph_, clustering_, *run));
        }
    }
    if (restarts_left_) {
        *restarts_left_ -= runs.size();
    }
    if (!runs.empty()) {
        cost_record_.add(steps, static_cast<double>(cost_));
    }
    round_steps_ = std::min(2 * round_steps_, longest_round);
    return true;
}

}  // namespace pivotcert::cluster
