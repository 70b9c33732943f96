#include "cluster/simulate/general/simulator.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>
#include <set>

#include "cluster/simulate/exact.hpp"

namespace pivotcert::cluster {
namespace {

// The obligations are evaluated exactly at every triangle, and a charge is summed over every set.
constexpr Node most_summed_nodes = 40;
constexpr Node most_charged_nodes = 10;

const Theorem* last_theorem(const Case& source) {
    const Theorem* last = nullptr;
    for (const Claim& claim : source.claims) {
        last = claim.kind == Kind::theorem ? claim.as<Theorem>() : last;
    }
    return last;
}

std::vector<std::size_t> premises_or_all(const Case& source, const Theorem* theorem) {
    std::vector<std::size_t> all(source.claims.size());
    std::iota(all.begin(), all.end(), 0);
    return theorem != nullptr ? theorem->premises : all;
}

// Those that the theorems speak of. The others' instances are instances of the constrained one too.
std::set<Problem> problems_of(const Case& source) {
    std::set<Problem> problems;
    for (const Claim& claim : source.claims) {
        if (const Theorem* theorem = claim.as<Theorem>()) {
            problems.insert(theorem->problem == Problem::deletion ? Problem::deletion
                                                                  : Problem::unconstrained);
            if (theorem->problem == Problem::constrained) {
                problems.insert(Problem::constrained);
            }
        }
    }
    return problems.empty() ? std::set{Problem::unconstrained} : problems;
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

// As "-++ at (1/2, 1/4, 1/4), z = 1/2".
std::string pattern_name(const Scheme& scheme, const Mixture& mixture) {
    const std::vector<std::vector<Node>> members = clusters_of(mixture.supernode_of);
    EdgeKinds kinds;
    std::vector<std::string> lengths;
    std::vector<std::string> weights;
    for (std::size_t i = 1; i < members.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const Edge& edge = mixture.edge(members[i][0], members[j][0]);
            kinds.push_back(edge.kind);
            lengths.push_back(mixture.solution.length(members[i][0], members[j][0]).to_string());
            weights.push_back(scheme.kinds[edge.kind].weights ? edge.weight.to_string() : "none");
        }
    }
    std::string name = fmt::format(
        "{} at ({})",
        members.size() < mixture.size() ? "supernodes with mixed signs" : scheme.label(kinds),
        fmt::join(lengths, ", "));
    if (members.size() == 3 && scheme.coupling == model::Coupling::sample) {
        name += ", z = " +
                mixture.solution.together(members[0][0], members[1][0], members[2][0]).to_string();
    }
    if (std::ranges::count(weights, "none") < std::ssize(weights)) {
        name += fmt::format(", weights ({})", fmt::join(weights, ", "));
    }
    return name;
}

std::vector<std::vector<Node>> pairs_and_triangles(Node nodes) {
    std::vector<std::vector<Node>> all;
    for (Node u = 0; u < nodes; ++u) {
        for (Node v = 0; v < u; ++v) {
            all.push_back({u, v});
            for (Node w = 0; w < v; ++w) {
                all.push_back({u, v, w});
            }
        }
    }
    return all;
}

struct Charged {
    std::vector<Node> nodes;
    Rational amount;
};

// Among the sets of nodes that are charged at all; else 0.
Rational least_sum(const std::vector<Charged>& charges, Node nodes) {
    std::optional<Rational> least;
    for (unsigned set = 0; set < 1U << nodes; ++set) {
        const auto inside = [&](Node node) { return (set >> node & 1U) != 0; };
        std::optional<Rational> sum;
        for (const Charged& charge : charges) {
            if (!charge.amount.is_zero() && std::ranges::all_of(charge.nodes, inside)) {
                sum = sum.value_or(0) + charge.amount;
            }
        }
        if (sum && (!least || *sum < *least)) {
            least = sum;
        }
    }
    return least.value_or(0);
}

}  // namespace

GeneralSimulator::GeneralSimulator(const Case& source, const Guarantees& guarantees,
                                   const SimulationOptions& options)
    : source_(source),
      guarantees_(guarantees),
      options_(options),
      theorem_(last_theorem(source)),
      ledger_(source, premises_or_all(source, theorem_)),
      random_(options.seed) {
    require_runnable(source);
}

std::uint64_t GeneralSimulator::runs_for(const Tableau& tableau) const {
    return options_.runs_for(std::uint64_t{tableau.count()} * tableau.count());
}

void GeneralSimulator::compare_suite() {
    const MixtureSource mixtures(source_);
    compare_patterns(mixtures);
    const std::vector<Node> singles(7, 1);
    std::vector<std::pair<std::string, Recipe>> recipes;
    for (const Problem problem : problems_of(source_)) {
        if (problem == Problem::constrained) {
            recipes.push_back({"9 nodes in 5 supernodes", {{1, 3, 1, 2, 2}, 1, 0.2, problem}});
        } else {
            const std::string name = problem == Problem::deletion ? "deletion, 7 nodes" : "7 nodes";
            recipes.push_back({name + " near one cluster", {singles, 1, 0.25, problem}});
            recipes.push_back({name + " near two clusters", {singles, 2, 0.2, problem}});
        }
    }
    if (source_.scheme.relaxation == model::RelaxationKind::cluster) {
        recipes.push_back({"7 nodes in overlapping sets",
                           {singles, 1, 0.4, *problems_of(source_).begin(), true}});
    }
    for (const auto& [name, recipe] : recipes) {
        if (std::optional<Mixture> mixture = mixtures.draw(recipe, random_)) {
            mixture->name = name;
            compare_mixture(*mixture);
        } else {
            result.skipped.push_back(name + ": no draw met the case's conditions on instances");
        }
    }
}

void GeneralSimulator::compare_patterns(const MixtureSource& mixtures) {
    std::vector<Recipe> recipes;
    for (const EdgeKinds& kinds : source_.scheme.patterns()) {
        const std::vector<Node> sizes(kinds.size() == 3 ? 3 : 2, 1);
        recipes.push_back({.sizes = sizes, .stir = 0.25, .kinds = kinds});
        if (kinds.size() == 3) {
            recipes.push_back({.sizes = sizes, .stir = 0.5, .kinds = kinds});
        }
    }
    if (problems_of(source_).contains(Problem::constrained)) {
        recipes.push_back({.sizes = {1, 2, 4}, .stir = 0.2});
        recipes.push_back({.sizes = {3, 2, 1}, .stir = 0.3});
    }
    for (const Recipe& recipe : recipes) {
        if (std::optional<Mixture> mixture = mixtures.draw(recipe, random_)) {
            mixture->name = pattern_name(source_.scheme, *mixture);
            compare_pattern(*mixture);
        } else {
            result.skipped.push_back(source_.scheme.label(recipe.kinds) +
                                     ": no draw met the case's conditions on instances");
        }
    }
}

void GeneralSimulator::compare_instance(const Instance& instance) {
    if (!source_.scheme.has_usual_instances()) {
        throw InputError(source_.document.file, 0,
                         "this case has its own kinds of edge, which a graph's file does not give; "
                         "leave the file out, and instances are drawn for it");
    }
    limits::simulated_nodes.enforce(instance.size());
    compare_mixture(mixture_on(instance, random_));
}

void GeneralSimulator::compare_pattern(const Mixture& mixture) {
    const Tableau tableau(source_, mixture);
    const bool is_pair = tableau.count() == 2;
    const std::optional<Entry> entry =
        is_pair ? ledger_.entry(mixture, {0, 1}) : ledger_.mean_entry(mixture);
    if (!entry) {
        result.skipped.push_back(mixture.name + ": no triangle bound covers it");
        return;
    }
    const GeneralPivot algorithm(tableau, options_.fault);
    const std::uint64_t runs = runs_for(tableau);
    FirstRounds rounds{entry->ratio};
    for (std::uint64_t run = 0; run < runs; ++run) {
        rounds.add(tableau, algorithm.first_cluster(random_), !is_pair);
    }
    // The accounts are those of one triangle or pair, summed over its pivots.
    double scale = mixture.size();
    for (const std::vector<Node>& members : clusters_of(mixture.supernode_of)) {
        scale /= static_cast<double>(members.size());
    }
    const auto compare = [&](const char* quantity, const Sample& sample, const Enclosure& value) {
        result.comparisons.push_back({Topic::patterns, mixture.name, quantity,
                                      mean_of(sample, scale), Relation::equal, figure_of(value),
                                      runs});
    };
    compare("cost", rounds.cost, entry->cost);
    compare("lp", rounds.lp, entry->lp);
    if (source_.scheme.has_budgets()) {
        compare("budget", rounds.budget, entry->budget);
    }
}

void GeneralSimulator::compare_mixture(const Mixture& mixture) {
    const Tableau tableau(source_, mixture);
    std::optional<double> cost_of_sets;
    if (mixture.size() > most_summed_nodes) {
        result.skipped.push_back(
            fmt::format("{}: the sums over triangles, which need at most {} nodes", mixture.name,
                        most_summed_nodes));
    } else if (mixture.size() > 0) {
        cost_of_sets = compare_sums(mixture, tableau);
    }
    compare_runs(mixture, tableau, cost_of_sets);
}

std::optional<double> GeneralSimulator::compare_sums(const Mixture& mixture,
                                                     const Tableau& tableau) {
    Entry total;
    Entry pairs;
    std::vector<Charged> charges;
    std::size_t uncovered = 0;
    for (const std::vector<Node>& nodes : pairs_and_triangles(mixture.size())) {
        if (const std::optional<Entry>& entry = ledger_.entry(mixture, nodes)) {
            total.add(*entry, {1, mixture.size()});
            pairs.add(*entry, {nodes.size() == 2 ? 1 : 0, 2});
            charges.push_back({nodes, entry->charge.high});
        } else {
            ++uncovered;
        }
    }
    if (theorem_ != nullptr && covers(theorem_->problem, mixture.problem)) {
        result.comparisons.push_back({Topic::instances, mixture.name,
                                      "triangles and pairs that no obligation covers",
                                      exactly(uncovered), Relation::equal, exactly(0)});
    }
    if (uncovered > 0) {
        result.skipped.push_back(mixture.name +
                                 ": the sums over triangles, since no bound covers some of them");
        return std::nullopt;
    }
    if (theorem_ != nullptr && ledger_.has_charge() && mixture.size() <= most_charged_nodes) {
        result.comparisons.push_back({Topic::charges, mixture.name, "least sum of the charge",
                                      exactly(least_sum(charges, mixture.size())),
                                      Relation::at_least, exactly(0)});
    }
    // A supernode's chances are means over its edges, which the sum over triangles only bounds.
    if (tableau.count() == mixture.size()) {
        const GeneralPivot algorithm(tableau, options_.fault);
        const std::uint64_t runs = runs_for(tableau);
        FirstRounds rounds;
        for (std::uint64_t run = 0; run < runs; ++run) {
            rounds.add(tableau, algorithm.first_cluster(random_), false);
        }
        for (const auto& [quantity, sample, sum] :
             {std::tuple{"first round's cost", rounds.cost, total.cost},
              {"first round's lp", rounds.lp, total.lp}}) {
            result.comparisons.push_back({Topic::instances, mixture.name, quantity, mean_of(sample),
                                          Relation::equal, figure_of(sum), runs});
        }
    }
    return pairs.mixed.low.to_double() -
           (1 - tableau.chance_of_sets) * pairs.budget.low.to_double();
}

void GeneralSimulator::compare_runs(const Mixture& mixture, const Tableau& tableau,
                                    std::optional<double> cost_of_sets) {
    const GeneralPivot algorithm(tableau, options_.fault);
    const std::uint64_t runs = runs_for(tableau);
    Sample costs;
    Sample costs_by_sets;
    std::uint64_t broken = 0;
    for (std::uint64_t run = 0; run < runs; ++run) {
        const auto [clustering, by_sets] = algorithm.run(random_);
        const double paid = tableau.cost(clustering);
        costs.add(paid);
        costs_by_sets.add(by_sets ? paid : 0);
        broken += tableau.keeps_constraints(clustering) ? 0 : 1;
    }
    const auto compare = [&](const std::string& quantity, const Figure& observed, Relation relation,
                             const Figure& predicted, std::uint64_t count) {
        result.comparisons.push_back(
            {Topic::instances, mixture.name, quantity, observed, relation, predicted, count});
    };
    if (source_.scheme.sets && cost_of_sets) {
        compare("the sets' part of the cost", mean_of(costs_by_sets), Relation::equal,
                {*cost_of_sets}, runs);
    }
    std::optional<Figure> expected;
    if (tableau.count() <= most_exact_supernodes) {
        expected = {expected_cost(tableau)};
        compare("mean cost, expected cost", mean_of(costs), Relation::equal, *expected, runs);
    } else {
        result.skipped.push_back(
            fmt::format("{}: the expected cost, which needs at most {} supernodes", mixture.name,
                        most_exact_supernodes));
    }
    const std::optional<Guarantee> guarantee = guarantees_.best_for(mixture.problem);
    if (!guarantee) {
        result.skipped.push_back(mixture.name + ": the ratio and the constraints, because " +
                                 guarantees_.why_none(mixture.problem));
        return;
    }
    result.cite(*guarantee);
    if (mixture.problem != Problem::unconstrained) {
        compare("runs that break a constraint", exactly(broken), Relation::equal, exactly(0), runs);
    }
    const Figure allowed{guarantee->theorem.ratio.to_double() * tableau.lp_value()};
    const std::string against = " cost, (" + guarantee->theorem.ratio_text + ") * LP";
    compare("mean" + against, mean_of(costs), Relation::at_most, allowed, runs);
    if (expected) {
        compare("expected" + against, *expected, Relation::at_most, allowed, 0);
    }
}

}  // namespace pivotcert::cluster
