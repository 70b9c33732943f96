#include "cluster/simulate/draw.hpp"

#include <array>

#include "language/point_evaluation.hpp"

namespace pivotcert::cluster {
namespace {

// Lengths are multiples of 1/20, which meets the usual junctions at 1/4, 2/5 and 1/2.
constexpr std::size_t mixture_depth = 20;
constexpr int draws_of_a_solution = 40;
constexpr int draws_of_a_node = 12;

const std::vector<std::string> weight_names{"wa", "wb", "wc"};

// The sets of supernodes that lie on one island.
std::vector<std::vector<Node>> sets_on(const std::vector<Node>& island, const Recipe& recipe,
                                       Random& random) {
    const std::size_t labels = recipe.clusters + 2;
    std::vector<std::vector<Node>> sets(mixture_depth * labels);
    for (const Node supernode : island) {
        const std::size_t home = random.below(recipe.clusters);
        const double stir = recipe.stir * (0.5 + random.fraction());
        for (std::size_t copy = 0; copy < mixture_depth; ++copy) {
            std::size_t set = copy * labels + (random.chance(stir) ? random.below(labels) : home);
            while (recipe.overlapping && (std::ranges::count(sets[set], supernode) > 0 ||
                                          (set % labels != home && random.chance(0.5)))) {
                set = random.below(sets.size());
            }
            sets[set].push_back(supernode);
        }
    }
    return sets;
}

// No set spans two islands, so the pairs between them have length 1.
SetSolution drawn_sets(const Recipe& recipe, double chance_of_own_island, Random& random) {
    std::array<std::vector<Node>, 3> islands;
    for (Node supernode = 0; supernode < recipe.sizes.size(); ++supernode) {
        islands.at(random.chance(chance_of_own_island) ? 1 + random.below(2U) : 0)
            .push_back(supernode);
    }
    std::vector<std::vector<Node>> sets;
    for (const std::vector<Node>& island : islands) {
        std::ranges::move(sets_on(island, recipe, random), std::back_inserter(sets));
    }
    return {static_cast<Node>(recipe.sizes.size()), std::move(sets)};
}

std::vector<Rational> weights_within(const Range& range) {
    const Range finite = finite_part({range}).front();
    std::vector<Rational> weights;
    for (const Rational& share : {Rational(0), {1, 50}, {1, 4}, {1, 2}, {4, 5}, Rational(1)}) {
        if (range.contains(finite.at(share))) {
            weights.push_back(finite.at(share));
        }
    }
    return weights;
}

// Each pivot takes most of the free supernodes that it attracts.
Clustering greedy_clustering(const Supernodes& graph, Random& random) {
    const Node unplaced = graph.count();
    Clustering labels(graph.count(), unplaced);
    std::vector<Node> order = singletons(graph.count());
    random.shuffle(order);
    for (const Node pivot : order) {
        if (labels[pivot] != unplaced) {
            continue;
        }
        labels[pivot] = pivot;
        std::vector<Node> cluster{pivot};
        for (const Link& link : graph.links[pivot]) {
            const auto forbids = [&](Node member) { return graph.link(member, link.to).forbidden; };
            if (labels[link.to] == unplaced && graph.attraction(pivot, link) > 0 &&
                random.chance(0.9) && std::ranges::none_of(cluster, forbids)) {
                labels[link.to] = pivot;
                cluster.push_back(link.to);
            }
        }
    }
    return labels;
}

}  // namespace

SpecimenSource::SpecimenSource(const Case& source) : scheme_(source.scheme) {
    for (const EdgeFormulas& kind : scheme_.edges) {
        weights_.push_back(kind.weights ? weights_within(*kind.weights) : std::vector<Rational>{0});
    }
    for (const model::Source& given : scheme_.given) {
        conditions_.push_back(
            parse_condition(given.text, {source.definitions.get(), weight_names}));
    }
}

std::optional<Specimen> SpecimenSource::draw(const Recipe& recipe, Random& random) const {
    Clustering supernode_of;
    for (Node supernode = 0; supernode < recipe.sizes.size(); ++supernode) {
        supernode_of.insert(supernode_of.end(), recipe.sizes[supernode], supernode);
    }
    const bool is_given = !recipe.clusterings.empty();
    for (int attempt = 0; attempt < (is_given ? 2 : draws_of_a_solution); ++attempt) {
        // A kind may need length 1, so later attempts have islands even without constraints.
        const bool islands = recipe.problem != Problem::unconstrained || attempt >= 10;
        Draft draft{supernode_of, is_given ? SetSolution::mixing(recipe.clusterings)
                                           : drawn_sets(recipe, islands ? 0.25 : 0, random)};
        for (int failures = 0; failures < draws_of_a_node;) {
            if (draft.edges.size() == supernode_of.size()) {
                return finished(std::move(draft), recipe);
            }
            failures = add_node(draft, recipe, random) ? 0 : failures + 1;
        }
    }
    return std::nullopt;
}

Specimen SpecimenSource::finished(Draft draft, const Recipe& recipe) const {
    const bool usual = scheme_.has_usual_instances();
    Instance instance{.names = numbered_names(draft.edges.size()),
                      .deletion = usual && recipe.problem == Problem::deletion};
    for (Node low = 0; low < instance.size(); ++low) {
        for (Node high = low + 1; high < instance.size(); ++high) {
            if (usual && draft.edges[high][low].kind == 1) {
                instance.pairs.emplace_back(low, high);
            }
            if (draft.supernode_of[low] == draft.supernode_of[high]) {
                instance.must_link.emplace_back(low, high);
            } else if (recipe.problem != Problem::unconstrained && draft.length(low, high) == 1) {
                instance.cannot_link.emplace_back(low, high);
            }
        }
    }
    Specimen specimen = mixed("", std::move(instance), std::move(draft.sets));
    specimen.problem = recipe.problem;
    specimen.overlapping = recipe.overlapping;
    specimen.own_edges = usual ? TypedEdges() : std::move(draft.edges);
    return specimen;
}

bool SpecimenSource::add_node(Draft& draft, const Recipe& recipe, Random& random) const {
    const auto node = static_cast<Node>(draft.edges.size());
    std::vector<TypedEdge> row;
    for (Node other = 0; other < node; ++other) {
        const std::vector<TypedEdge> edges =
            choices(draft.length(node, other), recipe.problem, random);
        const auto fits = std::ranges::find_if(edges, [&](const TypedEdge& edge) {
            bool allowed = recipe.kinds.empty() || recipe.kinds[node + other - 1] == edge.kind;
            for (Node third = 0; allowed && third < other; ++third) {
                allowed = allows({edge, row[third], draft.edges[other][third]});
            }
            return allowed;
        });
        if (fits == edges.end()) {
            return false;
        }
        row.push_back(*fits);
    }
    draft.edges.push_back(std::move(row));
    return true;
}

std::vector<TypedEdge> SpecimenSource::choices(const Rational& length, Problem problem,
                                               Random& random) const {
    std::vector<TypedEdge> edges;
    for (std::size_t kind = 0; kind < weights_.size(); ++kind) {
        const bool must_be_cut =
            problem == Problem::deletion && scheme_.kinds[kind].name == "minus";
        if (scheme_.edges[kind].lengths.contains(length) && (!must_be_cut || length == 1)) {
            for (const Rational& weight : weights_[kind]) {
                edges.push_back({kind, weight});
            }
        }
    }
    random.shuffle(edges);
    // A ratio is only put to the test where the LP value is small.
    if (random.chance(0.6)) {
        const std::string unsuited = length <= Rational(1, 2) ? "minus" : "plus";
        std::stable_partition(edges.begin(), edges.end(), [&](const TypedEdge& edge) {
            return scheme_.kinds[edge.kind].name != unsuited;
        });
    }
    return edges;
}

bool SpecimenSource::allows(const std::vector<TypedEdge>& triangle) const {
    std::array<std::size_t, 3> order{0, 1, 2};
    do {
        EdgeKinds kinds;
        std::vector<Rational> weights;
        for (const std::size_t edge : order) {
            kinds.push_back(triangle[edge].kind);
            weights.push_back(triangle[edge].weight);
        }
        if (std::ranges::count(scheme_.without, kinds) > 0) {
            return false;
        }
        for (std::size_t given = 0; given < conditions_.size(); ++given) {
            const bool applies = std::ranges::all_of(order, [&](std::size_t edge) {
                return scheme_.kinds[kinds[edge]].weights ||
                       !mentions(scheme_.given[given].text, weight_names[edge]);
            });
            if (applies && !evaluate_at(*conditions_[given], weights, 128).truth) {
                return false;
            }
        }
    } while (std::next_permutation(order.begin(), order.end()));
    return true;
}

Specimen greedy_mixture(const Instance& instance, Random& random) {
    const Supernodes graph = supernodes_of(instance);
    std::vector<Clustering> clusterings(mixture_depth);
    std::ranges::generate(clusterings, [&] { return greedy_clustering(graph, random); });
    return mixed("a mixture of greedy clusterings", instance, SetSolution::mixing(clusterings));
}

}  // namespace pivotcert::cluster
