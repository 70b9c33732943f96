#include "cluster/bound/pricing.hpp"

#include <queue>

namespace pivotcert::cluster {
namespace {

// Smaller gains are the solver's noise.
constexpr double least_price_gain = 1e-4;
// Each step of a path is a little longer than its price, so that ties go to short cycles on
// pairs that have weight to spare.
constexpr double step_length = 3e-8;

class CyclePricer {
public:
    CyclePricer(PackingProgram& program, const Supernodes& graph, const Attractions& edges,
                Random& random)
        : program_(program),
          graph_(graph),
          edges_(edges),
          lengths_(edges.pairs.size()),
          visits_(graph.count()) {
        for (Edge edge = 0; edge < lengths_.size(); ++edge) {
            lengths_[edge] = program.cut_price(edge) +
                             step_length * (1 + random.fraction() + 8 * program.usage(edge));
        }
        const Clustering free = cheap_components(program, graph, edges, least_price_gain);
        std::vector<Node> sizes(graph.count());
        for (const Node label : free) {
            ++sizes[label];
        }
        for (Node node = 0; node < graph.count(); ++node) {
            ranks_.push_back(std::uint64_t{sizes[free[node]]} << 32U | node);
        }
    }

    // Dijkstra's search. Returns the number of cycles that it added.
    std::size_t search_from(Node end, Allowance& allowance) {
        std::size_t unmet = 0;
        double radius = graph_.repels_only_by_links() ? 0 : 1;
        for (const Link& link : graph_.links[end]) {
            Visit& visit = visits_[link.to];
            visit.linked_to = end;
            visit.reach = reach(end, link);
            unmet += visit.reach > 0 ? 1 : 0;
            radius = std::max(radius, visit.reach);
        }
        allowance.spend(8 * graph_.links[end].size());
        unmet = graph_.repels_only_by_links() ? unmet : graph_.count();
        const std::size_t most_cycles = 4 + graph_.links[end].size() / 4;
        std::size_t added = 0;
        queue_ = {};
        offer(end, end, end, 0);
        while (!queue_.empty() && unmet > 0 && added < most_cycles) {
            const auto [distance, node] = queue_.top();
            queue_.pop();
            const Visit& visit = visits_[node];
            if (distance > visit.distance) {
                continue;
            }
            const double limit =
                visit.linked_to == end ? visit.reach : reach(end, graph_.absent_link(end, node));
            unmet -= limit > 0 ? 1 : 0;
            if (distance < limit) {
                add_cycle(end, node);
                ++added;
            }
            allowance.spend(40 + edges_.arms(node).size());
            for (const auto [to, edge] : edges_.arms(node)) {
                if (distance + lengths_[edge] < radius) {
                    offer(end, to, node, distance + lengths_[edge]);
                }
            }
        }
        return added;
    }

private:
    struct Visit {
        // The ends for which the distance and the reach were set.
        Node reached_from = ~Node{0};
        Node linked_to = ~Node{0};
        Node previous = 0;
        double distance = 0;
        double reach = 0;
    };
    using Waiting = std::pair<double, Node>;

    // A path between these two closes a cheap cycle if it is shorter than this. Each pair is left
    // to the end that has fewer nodes at distance 0, since its search is the shorter one.
    [[nodiscard]] double reach(Node end, const Link& link) const {
        const std::optional<double> price =
            ranks_[end] < ranks_[link.to] ? program_.join_price(end, link) : std::nullopt;
        return price ? 1 - least_price_gain - *price : 0;
    }

    void offer(Node end, Node node, Node previous, double distance) {
        Visit& visit = visits_[node];
        if (visit.reached_from != end || distance < visit.distance) {
            visit.reached_from = end;
            visit.previous = previous;
            visit.distance = distance;
            queue_.emplace(distance, node);
        }
    }

    void add_cycle(Node end, Node other) {
        std::vector<Node> path{other};
        while (path.back() != end) {
            path.push_back(visits_[path.back()].previous);
        }
        program_.add({Shape::cycle, path});
    }

    PackingProgram& program_;
    const Supernodes& graph_;
    const Attractions& edges_;
    std::vector<double> lengths_;
    std::vector<std::uint64_t> ranks_;
    std::vector<Visit> visits_;
    std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> queue_;
};

struct Leaf {
    Node node;
    // What it would add to the star's gain.
    double gain;
};

// Takes the first leaf, and then always the one that gains most. Returns the star's gain.
double grow_star(const PackingProgram& program, const Supernodes& graph, std::vector<Leaf> leaves,
                 std::vector<Node>& star, Allowance& allowance) {
    double gain = -1;
    for (auto next = leaves.begin(); next != leaves.end();
         next = std::ranges::max_element(leaves, {}, &Leaf::gain)) {
        const Leaf taken = *next;
        star.push_back(taken.node);
        gain += taken.gain;
        allowance.spend(16 * leaves.size());
        for (Leaf& leaf : leaves) {
            leaf.gain -=
                leaf.node == taken.node
                    ? 1
                    : program.join_price(taken.node, graph.link(taken.node, leaf.node)).value_or(1);
        }
        std::erase_if(leaves, [](const Leaf& leaf) { return leaf.gain < least_price_gain; });
    }
    return gain;
}

}  // namespace

Clustering cheap_components(const PackingProgram& program, const Supernodes& graph,
                            const Attractions& edges, double limit) {
    std::vector<Pair> cheap;
    for (Edge edge = 0; edge < edges.pairs.size(); ++edge) {
        if (program.cut_price(edge) < limit) {
            cheap.push_back(edges.pairs[edge]);
        }
    }
    return components(graph.count(), cheap);
}

bool add_cheap_cycles(PackingProgram& program, const Supernodes& graph, const Attractions& edges,
                      Random& random, Allowance& allowance) {
    CyclePricer pricer(program, graph, edges, random);
    allowance.spend(8 * edges.pairs.size());
    std::size_t added = 0;
    for (Node end = 0; end < graph.count() && !allowance.is_spent(); ++end) {
        added += pricer.search_from(end, allowance);
    }
    return added > 0;
}

bool add_cheap_stars(PackingProgram& program, const Supernodes& graph, const Attractions& edges,
                     Random& random, Allowance& allowance) {
    constexpr std::size_t most_leaves = 64;
    constexpr std::size_t most_tries = 8;
    constexpr double least_star_gain = 0.02;
    bool added = false;
    std::vector<Leaf> leaves;
    for (Node centre = 0; centre < graph.count() && !allowance.is_spent(); ++centre) {
        leaves.clear();
        for (const auto [to, edge] : edges.arms(centre)) {
            if (const double gain = 1 - program.cut_price(edge); gain > least_price_gain) {
                leaves.push_back({to, gain});
            }
        }
        random.shuffle(leaves);
        leaves.resize(std::min(leaves.size(), most_leaves));
        std::vector<Node> best;
        double best_gain = least_star_gain;
        for (std::size_t first = 0; first < std::min(leaves.size(), most_tries); ++first) {
            std::swap(leaves[0], leaves[first]);
            std::vector<Node> star{centre};
            if (const double gain = grow_star(program, graph, leaves, star, allowance);
                gain > best_gain) {
                best = std::move(star);
                best_gain = gain;
            }
        }
        if (!best.empty()) {
            program.add({Shape::star, best});
            added = true;
        }
    }
    return added;
}

}  // namespace pivotcert::cluster
