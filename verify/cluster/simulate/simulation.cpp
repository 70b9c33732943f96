#include "cluster/simulate/simulation.hpp"

#include <fmt/format.h>

#include "cluster/derandomised.hpp"
#include "cluster/simulate/exact.hpp"
#include "cluster/simulate/predictions.hpp"

namespace pivotcert::cluster {
namespace {

// The first round's prediction is a sum over all triples of supernodes.
constexpr Node most_summed_supernodes = 250;

// Counts a round's cost and released LP value from their definitions, pair by pair.
class RoundMeter {
public:
    explicit RoundMeter(const Specimen& specimen) : between_(specimen.graph.count()) {
        for (Node u = 0; u < between_.size(); ++u) {
            for (Node v = 0; v < between_.size(); ++v) {
                const auto plus = static_cast<double>(specimen.graph.link(u, v).plus());
                const double minus = static_cast<double>(specimen.pairs(u, v)) - plus;
                const double length = specimen.point.length(u, v).to_double();
                between_[u].push_back({plus, minus, plus * length + minus * (1 - length)});
            }
        }
    }

    // With `opposite`, the pairs at the pivot's supernode are left out.
    void measure(const std::vector<Node>& cluster, bool opposite) {
        double paid = 0;
        double released = 0;
        for (Node v = 0; v < between_.size(); ++v) {
            const bool inside = std::ranges::find(cluster, v) != cluster.end();
            for (const Node u : cluster) {
                const bool at_pivot = u == cluster.front() || v == cluster.front();
                if ((!inside || u < v) && !(opposite && at_pivot)) {
                    paid += inside ? between_[u][v].minus : between_[u][v].plus;
                    released += between_[u][v].lp;
                }
            }
        }
        cost.add(paid);
        lp.add(released);
    }

    Sample cost;
    Sample lp;

private:
    struct Between {
        double plus;
        double minus;
        double lp;
    };

    std::vector<std::vector<Between>> between_;
};

// What turns a pattern's mean into the figure of one triangle or pair, summed over its pivots.
double pattern_scale(const Specimen& specimen) {
    double scale = specimen.graph.count() == 2 ? 2 : specimen.instance.size();
    for (const std::int64_t size : specimen.graph.sizes) {
        scale /= static_cast<double>(size);
    }
    return scale;
}

}  // namespace

bool is_plain(const Scheme& scheme) {
    const auto by_function = [](const model::EdgeKind& kind) {
        const auto join = kind.written.find(model::Quantity::join);
        return join != kind.written.end() && join->second.text == kind.name + "(x)";
    };
    return scheme.has_usual_instances() && !scheme.has_budgets() &&
           scheme.coupling == model::Coupling::independent &&
           std::ranges::all_of(scheme.kinds, by_function);
}

Simulator::Simulator(const Case& source, const Guarantees& guarantees,
                     const SimulationOptions& options)
    : source_(source),
      guarantees_(guarantees),
      options_(options),
      rounding_(rounding_of(source)),
      random_(options.seed) {
    if (options.fault == Fault::swapped_functions) {
        std::swap(rounding_.plus, rounding_.minus);
    }
}

RandomPivot Simulator::algorithm_for(const Specimen& specimen) const {
    const Supernodes& graph = specimen.graph;
    return {candidates_of(graph, specimen.point, rounding_),
            options_.fault == Fault::pivot_by_supernode ? singletons(graph.count()) : graph.of};
}

std::uint64_t Simulator::runs_for(const Specimen& specimen) const {
    return options_.runs_for(specimen.instance.size() + specimen.instance.pairs.size());
}

void Simulator::compare_pattern(const Specimen& specimen) {
    compare_rounds(Topic::patterns, specimen);
}

void Simulator::compare_instance(const Specimen& specimen) {
    if (specimen.graph.count() > most_summed_supernodes) {
        result.skipped.push_back(
            fmt::format("{}: the first round, which needs at most {} supernodes", specimen.name,
                        most_summed_supernodes));
    } else if (specimen.graph.count() > 0) {
        compare_rounds(Topic::instances, specimen);
    }
    const Problem problem = problem_of(specimen.instance);
    const std::optional<Guarantee> guarantee = guarantees_.best_for(problem, specimen.lp);
    if (!guarantee) {
        result.skipped.push_back(specimen.name + ": the ratio and the constraints, because " +
                                 guarantees_.why_none(problem, specimen.lp));
    }
    compare_runs(specimen, guarantee);
}

void Simulator::compare_rounds(Topic topic, const Specimen& specimen) {
    const bool is_pattern = topic == Topic::patterns;
    const RandomPivot algorithm = algorithm_for(specimen);
    const std::uint64_t runs = runs_for(specimen);
    RoundMeter meter(specimen);
    for (std::uint64_t run = 0; run < runs; ++run) {
        meter.measure(algorithm.first_cluster(random_), is_pattern && specimen.graph.count() == 3);
    }
    for (const auto& [quantity, sample] : {std::pair{"cost", meter.cost}, {"lp", meter.lp}}) {
        const RoundFormulas formulas(source_, quantity);
        result.comparisons.push_back(
            {topic, specimen.name, (is_pattern ? "" : "first round's ") + std::string(quantity),
             mean_of(sample, is_pattern ? pattern_scale(specimen) : 1), Relation::equal,
             is_pattern ? figure_of(formulas.of_pattern(specimen))
                        : Figure{formulas.of_first_round(specimen)},
             runs});
    }
}

void Simulator::compare_runs(const Specimen& specimen, const std::optional<Guarantee>& guarantee) {
    const RandomPivot algorithm = algorithm_for(specimen);
    const std::uint64_t runs = runs_for(specimen);
    Sample costs;
    std::uint64_t broken = 0;
    for (std::uint64_t run = 0; run < runs; ++run) {
        const Clustering clustering = specimen.graph.expand(algorithm.run(random_));
        costs.add(static_cast<double>(cost(specimen.instance, clustering)));
        broken += keeps_constraints(specimen.instance, clustering) ? 0 : 1;
    }
    const auto compare = [&](const char* quantity, const Figure& observed, Relation relation,
                             const Figure& predicted, std::uint64_t count) {
        result.comparisons.push_back(
            {Topic::instances, specimen.name, quantity, observed, relation, predicted, count});
    };
    Figure expected = mean_of(costs);
    const Figure cheapest = exactly(Rational::from_double(costs.least()));
    if (specimen.graph.count() <= most_exact_supernodes) {
        const Formula chance(source_, "join_chance(s, x)", {"s", "x"});
        expected = {expected_cost(specimen.graph, [&](Node u, Node v) {
            return chance.at({specimen.plus_share(u, v), specimen.point.length(u, v)})
                .low.to_double();
        })};
        compare("mean cost, expected cost", mean_of(costs), Relation::equal, expected, runs);
        const Figure best = exactly(optimum(specimen.graph));
        if (broken == 0) {
            compare("cheapest run, optimum", cheapest, Relation::at_least, best, runs);
        }
        if (guarantee) {
            compare("expected cost, optimum", expected, Relation::at_least, best, 0);
        }
        if (specimen.lower_bound) {
            compare("LP bound, optimum", exactly(*specimen.lower_bound), Relation::at_most, best,
                    0);
        }
    } else {
        result.skipped.push_back(
            fmt::format("{}: the expected cost and the optimum, which need at most {} supernodes",
                        specimen.name, most_exact_supernodes));
        if (specimen.lower_bound && broken == 0) {
            compare("cheapest run, LP bound", cheapest, Relation::at_least,
                    exactly(*specimen.lower_bound), runs);
        }
    }
    if (guarantee) {
        compare("runs that break a constraint", exactly(broken), Relation::equal, exactly(0), runs);
        compare_guarantee(specimen, *guarantee, expected);
    }
}

void Simulator::compare_guarantee(const Specimen& specimen, const Guarantee& guarantee,
                                  const Figure& expected) {
    const Supernodes& graph = specimen.graph;
    const Rational& ratio = guarantee.theorem.ratio;
    const Figure allowed = exactly(ratio * lp_value(graph, specimen.point));
    const std::string against = " cost, (" + guarantee.theorem.ratio_text + ") * LP";
    const bool sampled = expected.margin > 0;
    result.comparisons.push_back({Topic::instances, specimen.name,
                                  (sampled ? "mean" : "expected") + against, expected,
                                  Relation::at_most, allowed, sampled ? runs_for(specimen) : 0});
    const Clustering clustering = derandomised_pivot(
        graph, specimen.point, candidates_of(graph, specimen.point, rounding_), ratio);
    result.comparisons.push_back(
        {Topic::instances, specimen.name, "derandomised" + against,
         exactly(as_rational(cost(specimen.instance, graph.expand(clustering)))), Relation::at_most,
         allowed});
    result.cite(guarantee);
}

void Simulator::compare_charges(const Case& source, const std::string& label,
                                const Specimen& specimen) {
    for (const Claim& claim : source.claims) {
        if (claim.expect != Verdict::proved || specimen.lp != Lp::sherali_adams) {
            continue;
        }
        const std::string origin = fmt::format("({}, {})", label, claim.id);
        const auto* sum = claim.as<model::ChargeSum>();
        const auto* space = claim.as<model::Partitions>();
        if (sum != nullptr && provides(specimen.lp, sum->relaxation)) {
            result.comparisons.push_back({Topic::charges, specimen.name,
                                          "least sum of " + sum->charge + " " + origin,
                                          exactly(least_charge_sum(source, sum->charge, specimen)),
                                          Relation::at_least, exactly(0)});
        } else if (space != nullptr && space->excludes_clique && space->nodes >= 3 &&
                   space->nodes <= sherali_adams_rounds) {
            const std::size_t clique = space->nodes - 1;
            result.comparisons.push_back(
                {Topic::charges, specimen.name, "largest clique at a centre " + origin,
                 exactly(largest_clique(specimen, source.range(space->spokes),
                                        source.range(space->rim), clique)),
                 Relation::at_most, exactly(clique - 1)});
        }
    }
}

}  // namespace pivotcert::cluster
