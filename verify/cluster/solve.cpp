#include "cluster/solve.hpp"

#include <future>

#include "cluster/bracket.hpp"
#include "cluster/derandomised.hpp"
#include "cluster/lp/metric.hpp"
#include "cluster/lp/sherali_adams.hpp"
#include "cluster/pivot.hpp"
#include "prove/parallel.hpp"

namespace pivotcert::cluster {
namespace {

// The paper's guarantee needs the LP, so one of this size gets a few seconds beside the searches
// even where it cannot raise the bound.
constexpr std::int64_t most_pairs_of_small_lp = 50'000;
constexpr double small_lp_seconds = 5;
// Any other is solved only if it might raise the bound by this share of the cost.
constexpr double least_lp_gain = 1e-3;
// The rest of the time is for rounding its point.
constexpr double lp_share_of_time = 0.8;

Relaxed relaxed_by(Lp lp, const Supernodes& graph, const TimeLimit& time) {
    return lp == Lp::metric ? solve_metric(graph, time) : solve_sherali_adams(graph, time).relaxed;
}

// Rounds the point, and notes its value and the rounding's cost.
Clustering rounded(const Instance& instance, const Supernodes& graph, const Point& point,
                   const Rounding& rounding, const SolveOptions& options, Solution& solution) {
    Candidates candidates = candidates_of(graph, point, rounding);
    const bool derandomised = options.ratio && !options.raw;
    Random random(options.seed);
    Clustering clustering = derandomised
                                ? derandomised_pivot(graph, point, candidates, *options.ratio)
                                : RandomPivot(std::move(candidates), graph.of).run(random);
    if (!keeps_constraints(instance, graph.expand(clustering))) {
        throw InputError(
            "this case's rounding joined a cannot-link pair; constraints need a case whose plus "
            "and minus are 0 from length 1/2 on");
    }
    solution.pivot_cost = cost(instance, graph.expand(clustering));
    solution.lp_value = lp_value(graph, point);
    if (derandomised && solution.pivot_cost > *options.ratio * solution.lp_value) {
        throw std::logic_error("the derandomised rounding missed its ratio");
    }
    return clustering;
}

Clustering solve_raw(const Instance& instance, const Supernodes& graph, const Rounding& rounding,
                     const SolveOptions& options, Solution& solution) {
    options.on_progress({.awaits_lp = true});
    const Relaxed relaxed = relaxed_by(options.lp, graph, options.time);
    solution.lower_bound = relaxed.lower_bound;
    solution.lp_outcome = relaxed.finished ? LpOutcome::solved : LpOutcome::cut_short;
    return rounded(instance, graph, relaxed.point, rounding, options, solution);
}

// The LP's work that runs beside the searches, or after them if there is no thread to spare.
std::future<Relaxed> start_small_lp(const Supernodes& graph, const SolveOptions& options) {
    if (options.lp == Lp::metric && graph.outer_plus > most_pairs_of_small_lp) {
        return {};
    }
    const auto either = std::launch::async | std::launch::deferred;
    return std::async(options.threads > 1 ? either : std::launch::deferred, [&] {
        const double seconds = options.time.seconds_left() * lp_share_of_time;
        return relaxed_by(
            options.lp, graph,
            options.time.cut_to(options.lp == Lp::metric ? std::min(seconds, small_lp_seconds)
                                                         : seconds));
    });
}

bool lp_may_narrow(const Supernodes& graph, const Bracket& bracket) {
    const auto cost = static_cast<double>(bracket.cost());
    const double reach = std::min(cost, metric_value_at_most(graph, bracket.clustering()));
    return reach - static_cast<double>(bracket.claimed_bound()) > least_lp_gain * cost;
}

Clustering solve_fully(const Instance& instance, const Supernodes& graph, const Rounding& rounding,
                       const SolveOptions& options, Solution& solution) {
    const TimeLimit& time = options.time;
    std::future<Relaxed> small_lp = start_small_lp(graph, options);
    Bracket bracket(instance, graph, options.seed, options.restarts, time);
    do {
        options.on_progress({Standing{bracket.cost(), bracket.claimed_bound()}});
    } while (bracket.narrow());

    const std::optional<std::int64_t> stars = verified_bound(graph, bracket.packing());
    if (!stars) {
        throw std::logic_error("the packing of stars fails its check");
    }
    solution.lower_bound = *stars;
    solution.bound_source = BoundSource::stars;
    solution.lp_outcome = time.is_over() ? LpOutcome::cut_short : LpOutcome::left_out;
    const auto take = [&](const Relaxed& relaxed) {
        solution.lp_outcome = relaxed.finished ? LpOutcome::solved : LpOutcome::cut_short;
        if (relaxed.lower_bound > solution.lower_bound) {
            solution.lower_bound = relaxed.lower_bound;
            solution.bound_source = BoundSource::lp;
        }
        if (relaxed.finished) {
            bracket.offer(rounded(instance, graph, relaxed.point, rounding, options, solution));
        }
    };
    const auto announce_lp = [&] {
        options.on_progress({Standing{bracket.cost(), solution.least_cost()}, true});
    };
    if (small_lp.valid()) {
        announce_lp();
        take(small_lp.get());
    }
    if (solution.lp_outcome != LpOutcome::solved && options.lp == Lp::metric && !time.is_over() &&
        lp_may_narrow(graph, bracket)) {
        announce_lp();
        take(solve_metric(graph, time.cut_to(time.seconds_left() * lp_share_of_time)));
        solution.ending =
            solution.lp_outcome == LpOutcome::solved ? Ending::finished : Ending::timeout;
    }
    if (solution.lp_outcome != LpOutcome::solved) {
        if (!time.is_over() && bracket.cost() > solution.least_cost()) {
            bracket.offer(bracket.clustering());
        }
        solution.pivot_cost = bracket.cost();
        solution.lp_value = bracket.cost();
    }
    return bracket.clustering();
}

}  // namespace

std::optional<Rational> Solution::proved_ratio() const {
    if (cost == least_cost()) {
        return 1;
    }
    return least_cost() > 0 ? std::optional(Rational(cost, least_cost())) : std::nullopt;
}

Solution solve(const Instance& instance, const Rounding& rounding, const SolveOptions& options) {
    // A raw run draws by number, so its result for a seed depends on the numbering.
    const Supernodes graph =
        options.raw ? supernodes_of(instance) : supernodes_by_locality(instance);
    if (options.lp == Lp::sherali_adams) {
        require_liftable(graph);
    }
    Solution solution;
    with_threads(options.threads, [&] {
        const auto method = options.raw ? solve_raw : solve_fully;
        solution.clustering =
            renumbered(graph.expand(method(instance, graph, rounding, options, solution)));
    });
    if (options.time.is_over()) {
        solution.ending = options.time.was_interrupted() ? Ending::interrupted : Ending::timeout;
    }
    solution.cost = cost(instance, solution.clustering);
    if (!keeps_constraints(instance, solution.clustering) || solution.cost > solution.pivot_cost ||
        solution.cost < solution.lower_bound) {
        throw std::logic_error("the clustering fails its final check");
    }
    return solution;
}

}  // namespace pivotcert::cluster
