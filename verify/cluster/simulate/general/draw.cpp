#include "cluster/simulate/general/draw.hpp"

#include <array>

#include "cluster/guarantee.hpp"
#include "cluster/supernodes.hpp"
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
Mixture without_edges(const Recipe& recipe, double chance_of_own_island, Random& random) {
    Mixture mixture{.problem = recipe.problem};
    std::array<std::vector<Node>, 3> islands;
    for (Node supernode = 0; supernode < recipe.sizes.size(); ++supernode) {
        mixture.supernode_of.insert(mixture.supernode_of.end(), recipe.sizes[supernode], supernode);
        islands.at(random.chance(chance_of_own_island) ? 1 + random.below(2U) : 0)
            .push_back(supernode);
    }
    const std::vector<std::vector<Node>> members = clusters_of(mixture.supernode_of);
    std::vector<std::vector<Node>> sets;
    for (const std::vector<Node>& island : islands) {
        for (const std::vector<Node>& supernodes : sets_on(island, recipe, random)) {
            std::vector<Node>& nodes = sets.emplace_back();
            for (const Node supernode : supernodes) {
                std::ranges::copy(members[supernode], std::back_inserter(nodes));
            }
        }
    }
    mixture.solution = {static_cast<Node>(mixture.supernode_of.size()), std::move(sets)};
    return mixture;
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
    return graph.expand(labels);
}

}  // namespace

MixtureSource::MixtureSource(const Case& source) : scheme_(source.scheme) {
    for (const model::EdgeKind& kind : scheme_.kinds) {
        kinds_.push_back(
            {source.range(kind.lengths), kind.weights ? weights_within(source.range(*kind.weights))
                                                      : std::vector<Rational>{0}});
    }
    for (const model::Source& given : scheme_.given) {
        conditions_.push_back(
            parse_condition(given.text, {source.definitions.get(), weight_names}));
    }
}

std::optional<Mixture> MixtureSource::draw(const Recipe& recipe, Random& random) const {
    for (int attempt = 0; attempt < draws_of_a_solution; ++attempt) {
        // A kind may need length 1, so later attempts have islands even without constraints.
        const bool islands = recipe.problem != Problem::unconstrained || attempt >= 10;
        Mixture mixture = without_edges(recipe, islands ? 0.25 : 0, random);
        for (int failures = 0; failures < draws_of_a_node;) {
            if (mixture.size() == mixture.supernode_of.size()) {
                return mixture;
            }
            failures = add_node(mixture, recipe, random) ? 0 : failures + 1;
        }
    }
    return std::nullopt;
}

bool MixtureSource::add_node(Mixture& mixture, const Recipe& recipe, Random& random) const {
    const Node node = mixture.size();
    std::vector<Edge> row;
    for (Node other = 0; other < node; ++other) {
        const std::vector<Edge> edges =
            choices(mixture.solution.length(node, other), recipe.problem, random);
        const auto fits = std::ranges::find_if(edges, [&](const Edge& edge) {
            bool allowed = recipe.kinds.empty() || recipe.kinds[node + other - 1] == edge.kind;
            for (Node third = 0; allowed && third < other; ++third) {
                allowed = allows({edge, row[third], mixture.edge(other, third)});
            }
            return allowed;
        });
        if (fits == edges.end()) {
            return false;
        }
        row.push_back(*fits);
    }
    mixture.edges.push_back(std::move(row));
    return true;
}

std::vector<Edge> MixtureSource::choices(const Rational& length, Problem problem,
                                         Random& random) const {
    std::vector<Edge> edges;
    for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
        const bool must_be_cut =
            problem == Problem::deletion && scheme_.kinds[kind].name == "minus";
        if (kinds_[kind].lengths.contains(length) && (!must_be_cut || length == 1)) {
            for (const Rational& weight : kinds_[kind].weights) {
                edges.push_back({kind, weight});
            }
        }
    }
    random.shuffle(edges);
    // A ratio is only put to the test where the LP value is small.
    if (random.chance(0.6)) {
        const std::string unsuited = length <= Rational(1, 2) ? "minus" : "plus";
        std::stable_partition(edges.begin(), edges.end(), [&](const Edge& edge) {
            return scheme_.kinds[edge.kind].name != unsuited;
        });
    }
    return edges;
}

bool MixtureSource::allows(const std::vector<Edge>& triangle) const {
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

Mixture mixture_on(const Instance& instance, Random& random) {
    const Supernodes graph = supernodes_of(instance);
    Mixture mixture{"a mixture of greedy clusterings", problem_of(instance), graph.of};
    for (Node node = 0; node < instance.size(); ++node) {
        std::vector<Edge>& row = mixture.edges.emplace_back();
        for (Node other = 0; other < node; ++other) {
            row.push_back({instance.is_plus({node, other}) ? 1U : 0U});
        }
    }
    std::vector<Clustering> clusterings(mixture_depth);
    std::ranges::generate(clusterings, [&] { return greedy_clustering(graph, random); });
    mixture.solution = SetSolution::mixing(clusterings);
    return mixture;
}

}  // namespace pivotcert::cluster
