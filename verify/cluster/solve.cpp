#include "cluster/solve.hpp"

#include <future>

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

Relaxed relaxed_by(Lp lp, const Supernodes& graph, const Deadline& deadline) {
    return lp == Lp::metric ? solve_metric(graph, deadline)
                            : solve_sherali_adams(graph, deadline).relaxed;
}

class Solver {
public:
    Solver(const Instance& instance, const Rounding& rounding, const SolveOptions& options)
        : instance_(instance),
          rounding_(rounding),
          options_(options),
          deadline_(options.deadline) {}

    void run_raw() {
        // A raw run draws by number, so its result for a seed depends on the numbering.
        const Supernodes graph = supernodes_of(instance_);
        options_.on_progress({.awaits_lp = true});
        const Relaxed relaxed = relaxed_by(options_.lp, graph, deadline_);
        solution.lower_bound = relaxed.lower_bound;
        solution.lp_outcome = relaxed.finished ? LpOutcome::solved : LpOutcome::cut_short;
        solution.clustering = renumbered(rounded(graph, relaxed.point));
        if (options_.needs_proof) {
            Search search(graph, options_.search, deadline_);
            prove_bound(search);
        }
    }

    void run_fully() {
        Supernodes graph = supernodes_by_locality(instance_);
        std::optional<Supernodes> small_graph;
        std::future<Relaxed> small_lp;
        if (options_.lp == Lp::sherali_adams) {
            require_liftable(graph);
        }
        if (graph.is_unweighted &&
            (options_.lp != Lp::metric || graph.outer_plus <= most_pairs_of_small_lp)) {
            small_lp = start_lp(small_graph.emplace(graph));
        }
        Search search(std::move(graph), options_.search, deadline_);
        if (options_.start != nullptr) {
            search.offer(*options_.start);
        }
        prove_bound(search);
        solution.lp_outcome = !instance_.is_unweighted() ? LpOutcome::inapplicable
                              : has_passed(deadline_)    ? LpOutcome::cut_short
                                                         : LpOutcome::left_out;
        if (small_graph) {
            announce_lp(search);
            take(*small_graph, small_lp.get(), search);
        }
        if (instance_.is_unweighted() && solution.lp_outcome != LpOutcome::solved &&
            options_.lp == Lp::metric && !options_.needs_proof && !has_passed(deadline_) &&
            lp_may_narrow(search)) {
            announce_lp(search);
            const Supernodes whole_graph = supernodes_by_locality(instance_);
            take(whole_graph, solve_metric(whole_graph, part_of(deadline_, lp_share_of_time)),
                 search);
            solution.ending =
                solution.lp_outcome == LpOutcome::solved ? Ending::finished : Ending::timeout;
        }
        if (solution.lp_outcome != LpOutcome::solved) {
            if (!has_passed(deadline_) && search.standing().cost > search.standing().bound) {
                search.offer(search.clustering());
            }
            solution.pivot_cost = search.standing().cost;
            solution.lp_value = as_rational(solution.pivot_cost);
        }
        solution.clustering = search.clustering();
    }

    Solution solution;

private:
    void prove_bound(Search& search) {
        search.run([&](Standing standing) { options_.on_progress({standing}); });
        solution.proof = search.verified();
        solution.lower_bound = as_rational(solution.proof.value);
        solution.bound_source = solution.proof.source;
    }

    // It runs beside the searches, or after them if there is no thread to spare.
    [[nodiscard]] std::future<Relaxed> start_lp(const Supernodes& graph) const {
        const auto either = std::launch::async | std::launch::deferred;
        return std::async(options_.threads > 1 ? either : std::launch::deferred, [&] {
            const Deadline end = part_of(deadline_, lp_share_of_time);
            return relaxed_by(options_.lp, graph,
                              options_.lp == Lp::metric ? at_most(end, small_lp_seconds) : end);
        });
    }

    [[nodiscard]] static bool lp_may_narrow(const Search& search) {
        const auto [cost, bound] = search.standing();
        return search.metric_reach() - static_cast<double>(bound) >
               least_lp_gain * static_cast<double>(cost);
    }

    void announce_lp(const Search& search) const {
        const Standing standing{search.standing().cost,
                                solution.least_cost().to_integer().value_or(0)};
        options_.on_progress({standing, true});
    }

    void take(const Supernodes& graph, const Relaxed& relaxed, Search& search) {
        solution.lp_outcome = relaxed.finished ? LpOutcome::solved : LpOutcome::cut_short;
        if (relaxed.lower_bound > solution.lower_bound && !options_.needs_proof) {
            solution.lower_bound = relaxed.lower_bound;
            solution.bound_source = BoundSource::lp;
        }
        if (relaxed.finished) {
            search.offer(rounded(graph, relaxed.point));
        }
    }

    // Rounds the point to a clustering of the nodes, and notes its value and the rounding's cost.
    Clustering rounded(const Supernodes& graph, const Point& point) {
        Candidates candidates = candidates_of(graph, point, rounding_);
        const std::optional<Rational> ratio = options_.raw ? std::nullopt : options_.ratio;
        Random random(options_.search.seed);
        Clustering clustering =
            graph.expand(ratio ? derandomised_pivot(graph, point, candidates, *ratio)
                               : RandomPivot(std::move(candidates), graph.of).run(random));
        if (!keeps_constraints(instance_, clustering)) {
            throw InputError(
                "this case's rounding joined a cannot-link pair; constraints need a case whose "
                "plus "
                "and minus are 0 from length 1/2 on");
        }
        solution.pivot_cost = cost(instance_, clustering);
        solution.lp_value = lp_value(graph, point);
        if (ratio && as_rational(solution.pivot_cost) > *ratio * solution.lp_value) {
            throw std::logic_error("the derandomised rounding missed its ratio");
        }
        return clustering;
    }

    const Instance& instance_;
    const Rounding& rounding_;
    const SolveOptions& options_;
    const Deadline& deadline_;
};

}  // namespace

std::optional<Rational> Solution::proved_ratio(Weight of) const {
    if (as_rational(of) == least_cost()) {
        return 1;
    }
    return least_cost() > 0 ? std::optional(as_rational(of) / least_cost()) : std::nullopt;
}

Solution solve(const Instance& instance, const Rounding& rounding, const SolveOptions& options) {
    assert(instance.is_unweighted() || (!options.raw && options.lp == Lp::metric));
    Solver solver(instance, rounding, options);
    with_threads(options.threads, [&] { options.raw ? solver.run_raw() : solver.run_fully(); });
    Solution& solution = solver.solution;
    if (has_passed(options.deadline)) {
        solution.ending = was_stopped(options.deadline) ? Ending::interrupted : Ending::timeout;
    }
    solution.cost = cost(instance, solution.clustering);
    if (!keeps_constraints(instance, solution.clustering) || solution.cost > solution.pivot_cost ||
        as_rational(solution.cost) < solution.lower_bound) {
        throw std::logic_error("the clustering fails its final check");
    }
    return std::move(solution);
}

}  // namespace pivotcert::cluster
