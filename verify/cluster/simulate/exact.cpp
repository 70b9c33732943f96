#include "cluster/simulate/exact.hpp"

#include <bit>
#include <limits>
#include <map>
#include <set>

#include "cluster/simulate/tableau.hpp"

namespace pivotcert::cluster {
namespace {

using Set = std::size_t;

bool holds(Set set, Node node) { return (set >> node & 1U) != 0; }

struct Block {
    // What making the set one cluster adds to the cost of leaving every supernode alone.
    std::int64_t join_cost = 0;
    std::int64_t nodes = 0;
    bool forbidden = false;
};

std::vector<Block> all_blocks(const Supernodes& graph) {
    std::vector<Block> blocks(Set{1} << graph.count());
    for (Set set = 1; set < blocks.size(); ++set) {
        const auto first = static_cast<Node>(std::countr_zero(set));
        Block& block = blocks[set];
        block = blocks[set & (set - 1)];
        block.nodes += graph.sizes[first];
        for (Node other = first + 1; other < graph.count(); ++other) {
            if (holds(set, other)) {
                const Link link = graph.link(first, other);
                block.join_cost += as_count(graph.join_cost(first, link));
                block.forbidden = block.forbidden || link.forbidden;
            }
        }
    }
    return blocks;
}

struct Outcome {
    Set cluster;
    double chance;
};

std::vector<Outcome> outcomes_of(Node pivot, Set remaining, const std::vector<double>& chances) {
    std::vector<Outcome> outcomes{{Set{1} << pivot, 1}};
    for (Node other = 0; other < chances.size(); ++other) {
        if (other != pivot && holds(remaining, other) && chances[other] > 0) {
            for (std::size_t i = 0, known = outcomes.size(); i < known; ++i) {
                outcomes.push_back(
                    {outcomes[i].cluster | Set{1} << other, outcomes[i].chance * chances[other]});
                outcomes[i].chance *= 1 - chances[other];
            }
        }
    }
    return outcomes;
}

// For one pivot: each vector of chances by which the others then decide independently, and how
// likely it is.
using Scenarios = std::map<std::vector<double>, double>;

// Over the cost of leaving every supernode alone. `join_costs` has an entry for each set.
double added_by_pivoting(const std::vector<double>& join_costs, const Supernodes& graph,
                         const std::vector<Scenarios>& scenarios, DeadlineWatch watch) {
    const std::vector<double> sizes(graph.sizes.begin(), graph.sizes.end());
    std::vector<double> expected(join_costs.size());
    for (Set set = 1; set < expected.size(); ++set) {
        double nodes = 0;
        for (Node pivot = 0; pivot < sizes.size(); ++pivot) {
            if (!holds(set, pivot)) {
                continue;
            }
            nodes += sizes[pivot];
            for (const auto& [chances, likelihood] : scenarios[pivot]) {
                for (const auto [cluster, chance] : outcomes_of(pivot, set, chances)) {
                    watch.step();
                    expected[set] += sizes[pivot] * likelihood * chance *
                                     (join_costs[cluster] + expected[set ^ cluster]);
                }
            }
        }
        expected[set] /= nodes;
    }
    return expected.back();
}

// The next cluster is what remains of a set, drawn among those of which something remains.
double added_by_sets(const std::vector<double>& join_costs, const SetSolution& solution) {
    std::vector<Set> sets;
    for (const std::vector<Node>& members : solution.sets()) {
        Set& set = sets.emplace_back();
        for (const Node member : members) {
            set |= Set{1} << member;
        }
    }
    std::vector<double> expected(join_costs.size());
    for (Set remaining = 1; remaining < expected.size(); ++remaining) {
        double useful = 0;
        for (const Set set : sets) {
            if (const Set cluster = set & remaining; cluster != 0) {
                ++useful;
                expected[remaining] += join_costs[cluster] + expected[remaining ^ cluster];
            }
        }
        expected[remaining] /= useful;
    }
    return expected.back();
}

Scenarios scenarios_at(Node pivot, const Tableau& tableau) {
    const std::vector<Bundle>& bundles = tableau.between[pivot];
    Scenarios scenarios;
    const auto add = [&](double likelihood, const auto& chance_of) {
        std::vector<double> chances;
        for (Node other = 0; other < tableau.count(); ++other) {
            chances.push_back(chance_of(other));
        }
        scenarios[chances] += likelihood;
    };
    if (tableau.coupling == model::Coupling::threshold) {
        std::set<double> levels{1};
        for (const Bundle& bundle : bundles) {
            levels.insert(bundle.inside);
        }
        double below = 0;
        for (const double level : levels) {
            add(level - below, [&](Node other) { return bundles[other].inside >= level ? 1 : 0; });
            below = level;
        }
        return scenarios;
    }
    if (tableau.coupling == model::Coupling::independent) {
        add(1, [&](Node other) { return bundles[other].inside; });
        return scenarios;
    }
    const SetSolution& solution = tableau.solution();
    for (const std::size_t set : solution.sets_through(pivot)) {
        add(1 / static_cast<double>(solution.sets_through(pivot).size()), [&](Node other) {
            return std::ranges::count(solution.sets()[set], other) > 0 ? bundles[other].inside
                                                                       : bundles[other].outside;
        });
    }
    return scenarios;
}

}  // namespace

std::int64_t optimum(const Supernodes& graph) {
    const std::vector<Block> blocks = all_blocks(graph);
    std::vector<std::int64_t> best(blocks.size());
    for (Set set = 1; set < blocks.size(); ++set) {
        best[set] = std::numeric_limits<std::int64_t>::max();
        for (Set cluster = set; cluster != 0; cluster = (cluster - 1) & set) {
            if (!blocks[cluster].forbidden) {
                best[set] = std::min(best[set], blocks[cluster].join_cost + best[set ^ cluster]);
            }
        }
    }
    return as_count(graph.inner_cost + graph.outer_plus) + best.back();
}

double expected_cost(const Supernodes& graph, const std::function<double(Node, Node)>& chance) {
    std::vector<Scenarios> scenarios;
    for (Node pivot = 0; pivot < graph.count(); ++pivot) {
        std::vector<double> chances;
        for (Node other = 0; other < graph.count(); ++other) {
            chances.push_back(other == pivot ? 0 : chance(pivot, other));
        }
        scenarios.push_back({{chances, 1}});
    }
    std::vector<double> join_costs;
    for (const Block& block : all_blocks(graph)) {
        join_costs.push_back(static_cast<double>(block.join_cost));
    }
    return static_cast<double>(graph.inner_cost + graph.outer_plus) +
           added_by_pivoting(join_costs, graph, scenarios, {});
}

double expected_cost(const Tableau& tableau, const DeadlineWatch& watch) {
    std::vector<double> join_costs(Set{1} << tableau.count());
    for (Set set = 1; set < join_costs.size(); ++set) {
        const auto first = static_cast<Node>(std::countr_zero(set));
        join_costs[set] = join_costs[set & (set - 1)];
        for (Node other = first + 1; other < tableau.count(); ++other) {
            const Bundle& bundle = tableau.between[first][other];
            join_costs[set] += holds(set, other) ? bundle.joined - bundle.cut : 0;
        }
    }
    std::vector<Scenarios> scenarios;
    for (Node pivot = 0; pivot < tableau.count(); ++pivot) {
        scenarios.push_back(scenarios_at(pivot, tableau));
    }
    const double share = tableau.chance_of_sets;
    return tableau.cost(singletons(tableau.count())) +
           (share > 0 ? share * added_by_sets(join_costs, tableau.solution()) : 0) +
           (1 - share) * added_by_pivoting(join_costs, tableau.specimen.graph, scenarios, watch);
}

}  // namespace pivotcert::cluster
