#include "cluster/simulate/simulator.hpp"

#include <fmt/format.h>

#include "base/messages.hpp"
#include "cluster/derandomised.hpp"
#include "cluster/simulate/charges.hpp"
#include "cluster/simulate/exact.hpp"
#include "cluster/simulate/suite.hpp"

namespace pivotcert::cluster {
namespace {

// The first round's prediction is a sum over all triples of supernodes.
constexpr Node most_summed_supernodes = 250;

const Case& runnable(const Case& source) {
    source.require_values("simulate");
    require_runnable(source);
    return source;
}

// What first rounds cost and release, counted edge by edge from who joined.
struct FirstRounds {
    // With `opposite`, the edges at the pivot's supernode are left out.
    void add(const Tableau& tableau, const std::vector<Node>& cluster, bool opposite) {
        double paid = 0;
        double value = 0;
        double allowed = 0;
        for (Node v = 0; v < tableau.count(); ++v) {
            const bool inside = std::ranges::find(cluster, v) != cluster.end();
            for (const Node u : cluster) {
                const bool at_pivot = u == cluster.front() || v == cluster.front();
                if ((!inside || u < v) && !(opposite && at_pivot)) {
                    const Bundle& bundle = tableau.between[u][v];
                    paid += inside ? bundle.joined : bundle.cut;
                    value += bundle.lp;
                    allowed += bundle.own_budget + ratio * bundle.lp_without_budget;
                }
            }
        }
        cost.add(paid);
        lp.add(value);
        budget.add(allowed);
    }

    double ratio = 0;
    Sample cost;
    Sample lp;
    Sample budget;
};

}  // namespace

struct Simulator::Trial {
    Trial(Simulator& owner, const Specimen& subject)
        : specimen(subject),
          tableau(subject.count() > Tableau::most_supernodes
                      ? nullptr
                      : std::make_unique<Tableau>(owner.source_, subject, owner.watch_)),
          algorithm(owner.source_, subject, tableau.get(), owner.options_.fault),
          work(owner.source_.scheme.is_plain()
                   ? subject.instance.size() + subject.instance.pairs.size()
                   : std::uint64_t{subject.count()} * subject.count()) {}

    const Specimen& specimen;
    // Null for a large instance, which only a plain scheme is run on.
    std::unique_ptr<const Tableau> tableau;
    Algorithm algorithm;
    // Of one run, roughly.
    std::uint64_t work;
};

Simulator::Simulator(const Case& source, const SimulationOptions& options,
                     const CertifyOptions& certifying, Simulation& result)
    : source_(runnable(source)),
      options_(options),
      certifying_(certifying),
      result_(result),
      ledger_(source),
      random_(options.seed),
      watch_(certifying.effort.deadline, "simulating " + one_line(source.document.file)) {}

void Simulator::skip(const Specimen& specimen, const std::string& what) {
    result_.skipped.push_back(specimen.name + ": " + what);
}

// Returns the count of runs. When the deadline cuts them short, the next look at it throws.
template <typename Action>
std::uint64_t Simulator::repeat(const Trial& trial, const Action& action) {
    constexpr std::uint64_t work_between_looks = 20'000;
    const Deadline& deadline = certifying_.effort.deadline;
    const std::uint64_t runs = options_.runs_for(trial.work);
    const std::uint64_t batch = 2 + work_between_looks / (1 + trial.work);
    watch_.look();
    for (std::uint64_t run = 1; run <= runs; ++run) {
        action();
        if (run % batch != 0) {
            continue;
        }
        if (has_passed(deadline)) {
            return run;
        }
        report_progress(deadline, fmt::format("{}% of the runs on {}", run * 100 / runs,
                                              one_line(trial.specimen.name)));
    }
    return runs;
}

void Simulator::compare_round(const Trial& trial, Topic topic, const Entry& entry, double scale) {
    const bool is_pattern = topic == Topic::patterns;
    FirstRounds rounds{entry.ratio};
    const std::uint64_t runs = repeat(trial, [&] {
        rounds.add(*trial.tableau, trial.algorithm.first_cluster(random_),
                   is_pattern && trial.specimen.count() == 3);
    });
    const auto compare = [&](const char* quantity, const Sample& sample, const Enclosure& value) {
        result_.comparisons.push_back({topic, trial.specimen.name,
                                       (is_pattern ? "" : "first round's ") + std::string(quantity),
                                       mean_of(sample, scale), Relation::equal, figure_of(value),
                                       runs});
    };
    compare("cost", rounds.cost, entry.cost);
    compare("lp", rounds.lp, entry.lp);
    if (is_pattern && source_.scheme.has_budgets() && entry.is_claimed) {
        compare("budget", rounds.budget, entry.budget);
    }
}

void Simulator::compare_patterns() {
    Suite suite(source_, random_, certifying_.effort.deadline, result_.skipped);
    for (const Specimen& specimen : suite.patterns()) {
        const std::optional<Entry> entry =
            ledger_.mean_entry(specimen, singletons(specimen.count()));
        if (!entry) {
            skip(specimen, "no triangle bound covers it");
            continue;
        }
        // The accounts are those of one triangle or pair, summed over its pivots.
        double scale = specimen.count() == 2 ? 2 : specimen.instance.size();
        for (const std::int64_t size : specimen.graph.sizes) {
            scale /= static_cast<double>(size);
        }
        compare_round(Trial(*this, specimen), Topic::patterns, *entry, scale);
    }
    watch_.look();
}

void Simulator::compare_instances(const Instance* instance,
                                  const std::vector<ChargedCase>& charged) {
    watch_.look();
    Suite suite(source_, random_, certifying_.effort.deadline, result_.skipped);
    const std::vector<Specimen> specimens =
        instance != nullptr ? suite.of_instance(*instance) : suite.instances();
    // A theorem that needs more than the solver's points have is not certified in vain.
    const bool all_solved = std::ranges::none_of(
        specimens, [](const Specimen& specimen) { return specimen.sets.has_value(); });
    const Guarantees guarantees(
        source_, all_solved ? std::optional(Lp::sherali_adams) : std::nullopt, certifying_);
    for (const Specimen& specimen : specimens) {
        watch_.look();
        const Trial trial(*this, specimen);
        compare_runs(trial, guarantees, compare_sums(trial));
        // The metric LP does not say how often three nodes are together.
        if (specimen.lp != Lp::metric && specimen.count() <= most_exact_supernodes) {
            compare_own_charge(specimen);
            for (const ChargedCase& other : charged) {
                compare_charges(other, specimen);
            }
        }
    }
    watch_.look();
}

// Returns what the obligations leave for rounding by sets, if they say.
std::optional<double> Simulator::compare_sums(const Trial& trial) {
    const Specimen& specimen = trial.specimen;
    const bool single = specimen.count() == specimen.instance.size();
    if (specimen.count() == 0) {
        return std::nullopt;
    }
    if (!single && source_.scheme.coupling == model::Coupling::threshold) {
        skip(specimen,
             "the first round, since a threshold couples supernodes otherwise than nodes");
        return std::nullopt;
    }
    const std::optional<Ledger::Sums> sums =
        specimen.count() <= most_summed_supernodes ? ledger_.sums(specimen, watch_) : std::nullopt;
    if (!sums) {
        skip(specimen, fmt::format("the first round, which needs at most {} supernodes and {} "
                                   "different triangles, all of the case's class",
                                   most_summed_supernodes, Ledger::most_different_triangles));
        return std::nullopt;
    }
    const Theorem* theorem = ledger_.theorem();
    if (theorem != nullptr && covers(theorem->problem, specimen.problem) &&
        specimen.solves(theorem->relaxation)) {
        result_.comparisons.push_back(
            {Topic::instances, specimen.name, "some triangle or pair lacks an obligation",
             exactly(sums->round.is_claimed ? 0 : 1), Relation::equal, exactly(0)});
    }
    compare_round(trial, Topic::instances, sums->round, 1);
    if (!source_.scheme.sets || !single) {
        return std::nullopt;
    }
    return sums->pairs.mixed.low.to_double() -
           (1 - trial.tableau->chance_of_sets) * sums->pairs.budget.low.to_double();
}

void Simulator::compare_runs(const Trial& trial, const Guarantees& guarantees,
                             std::optional<double> cost_of_sets) {
    const Specimen& specimen = trial.specimen;
    Sample costs;
    Sample costs_by_sets;
    std::uint64_t broken = 0;
    const std::uint64_t runs = repeat(trial, [&] {
        const auto [clustering, by_sets] = trial.algorithm.run(random_);
        const Clustering of_nodes = specimen.graph.expand(clustering);
        const double paid = specimen.own_edges.empty()
                                ? static_cast<double>(cost(specimen.instance, of_nodes))
                                : trial.tableau->cost(clustering);
        costs.add(paid);
        costs_by_sets.add(by_sets ? paid : 0);
        broken += keeps_constraints(specimen.instance, of_nodes) ? 0 : 1;
    });
    const auto compare = [&](const char* quantity, const Figure& observed,
                             const Figure& predicted) {
        result_.comparisons.push_back({Topic::instances, specimen.name, quantity, observed,
                                       Relation::equal, predicted, runs});
    };
    if (cost_of_sets) {
        compare("the sets' part of the cost", mean_of(costs_by_sets), {*cost_of_sets});
    }
    std::optional<Figure> expected;
    if (specimen.count() <= most_exact_supernodes) {
        expected = {expected_cost(*trial.tableau, watch_)};
        compare("mean cost, expected cost", mean_of(costs), *expected);
    } else {
        skip(specimen, fmt::format("the expected cost and the optimum, which need at most {} "
                                   "supernodes",
                                   most_exact_supernodes));
    }
    const std::optional<Guarantee> guarantee = guarantees.best_for(specimen.problem, specimen.lp);
    // Without a theorem, the rounding may break constraints and so undercut the optimum.
    if (specimen.own_edges.empty() && broken == 0) {
        compare_optimum(specimen, exactly(Rational::from_double(costs.least())), runs,
                        guarantee ? expected : std::nullopt);
    }
    if (!guarantee) {
        skip(specimen, "the ratio and the constraints, because " +
                           guarantees.why_none(specimen.problem, specimen.lp));
        return;
    }
    if (specimen.problem != Problem::unconstrained) {
        compare("runs that break a constraint", exactly(broken), exactly(0));
    }
    compare_ratio(trial, *guarantee, mean_of(costs), runs, expected);
}

void Simulator::compare_optimum(const Specimen& specimen, const Figure& cheapest,
                                std::uint64_t runs, const std::optional<Figure>& expected) {
    const auto compare = [&](const char* quantity, const Figure& observed, Relation relation,
                             const Figure& predicted, std::uint64_t count) {
        result_.comparisons.push_back(
            {Topic::instances, specimen.name, quantity, observed, relation, predicted, count});
    };
    if (specimen.count() > most_exact_supernodes) {
        if (specimen.lower_bound) {
            compare("cheapest run, LP bound", cheapest, Relation::at_least,
                    exactly(*specimen.lower_bound), runs);
        }
        return;
    }
    const Figure best = exactly(optimum(specimen.graph));
    compare("cheapest run, optimum", cheapest, Relation::at_least, best, runs);
    if (expected) {
        compare("expected cost, optimum", *expected, Relation::at_least, best, 0);
    }
    if (specimen.lower_bound) {
        compare("LP bound, optimum", exactly(*specimen.lower_bound), Relation::at_most, best, 0);
    }
}

void Simulator::compare_ratio(const Trial& trial, const Guarantee& guarantee, const Figure& mean,
                              std::uint64_t runs, const std::optional<Figure>& expected) {
    const Specimen& specimen = trial.specimen;
    const Supernodes& graph = specimen.graph;
    const Rational& ratio = guarantee.theorem.ratio;
    const Figure allowed = specimen.own_edges.empty()
                               ? exactly(ratio * lp_value(graph, specimen.point))
                               : Figure{ratio.to_double() * trial.tableau->lp_value()};
    const auto compare = [&](const char* which, const Figure& observed, std::uint64_t count) {
        result_.comparisons.push_back(
            {Topic::instances, specimen.name,
             fmt::format("{} cost, ({}) * LP", which, guarantee.theorem.ratio_text), observed,
             Relation::at_most, allowed, count});
    };
    result_.cite(guarantee);
    compare("mean", mean, runs);
    if (expected) {
        compare("expected", *expected, 0);
    }
    if (source_.scheme.is_plain()) {
        watch_.look();
        const Clustering clustering =
            derandomised_pivot(graph, specimen.point,
                               candidates_of(graph, specimen.point, rounding_of(source_)), ratio);
        compare("derandomised",
                exactly(as_rational(cost(specimen.instance, graph.expand(clustering)))), 0);
    }
}

// The charge that the theorem's obligations add, whether it is named or made of factors.
void Simulator::compare_own_charge(const Specimen& specimen) {
    const Theorem* theorem = ledger_.theorem();
    if (theorem == nullptr || !ledger_.has_charge() || !specimen.solves(theorem->relaxation) ||
        specimen.count() != specimen.instance.size()) {
        return;
    }
    std::map<Subset, Rational> charges;
    for (Subset set = 0; set < Subset{1} << specimen.count(); ++set) {
        std::vector<Node> nodes = singletons(specimen.count());
        std::erase_if(nodes, [&](Node node) { return (set >> node & 1U) == 0; });
        if (nodes.size() == 2 || nodes.size() == 3) {
            charges[set] = ledger_.mean_entry(specimen, nodes).value_or(Entry()).charge.high;
        }
    }
    result_.comparisons.push_back({Topic::charges, specimen.name, "least sum of the charge",
                                   exactly(least_sum(charges, specimen.count())),
                                   Relation::at_least, exactly(0)});
}

void Simulator::compare_charges(const ChargedCase& charged, const Specimen& specimen) {
    const Case& source = *charged.source;
    for (const Claim& claim : source.claims) {
        if (claim.expect != Verdict::proved) {
            continue;
        }
        const std::string origin = fmt::format("({}, {})", charged.label, claim.id);
        const auto* sum = claim.as<model::ChargeSum>();
        const auto* space = claim.as<model::Partitions>();
        if (sum != nullptr && specimen.solves(sum->relaxation)) {
            watch_.look();
            result_.comparisons.push_back({Topic::charges, specimen.name,
                                           "least sum of " + sum->charge + " " + origin,
                                           exactly(least_charge_sum(source, sum->charge, specimen)),
                                           Relation::at_least, exactly(0)});
        } else if (space != nullptr && space->excludes_clique && space->nodes >= 3 &&
                   specimen.solves({.rounds = static_cast<int>(space->nodes)})) {
            const std::size_t clique = space->nodes - 1;
            result_.comparisons.push_back(
                {Topic::charges, specimen.name, "largest clique at a centre " + origin,
                 exactly(largest_clique(specimen, source.range(space->spokes),
                                        source.range(space->rim), clique)),
                 Relation::at_most, exactly(clique - 1)});
        }
    }
}

}  // namespace pivotcert::cluster
