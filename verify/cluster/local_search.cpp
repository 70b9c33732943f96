#include "cluster/local_search.hpp"

#include <array>

#include "cluster/random.hpp"

namespace pivotcert::cluster {
namespace {

// Moves single supernodes between clusters, in time proportional to their links.
class Mover {
public:
    Mover(const Supernodes& graph, Clustering start, const TimeLimit& time)
        : graph_(graph), time_(time), labels_(std::move(start)), clusters_(graph.count()) {
        for (Node node = 0; node < graph.count(); ++node) {
            clusters_[labels_[node]].size += graph.sizes[node];
        }
        for (Node label = 0; label < graph.count(); ++label) {
            if (clusters_[label].size == 0) {
                unused_.push_back(label);
            }
        }
    }

    [[nodiscard]] const Clustering& clustering() const { return labels_; }

    // Makes strictly improving moves until none is left; false if there was none.
    bool descend() {
        bool moved = false;
        for (bool again = true; again;) {
            again = false;
            for (Node node = 0; goes_on_at(node); ++node) {
                const Choice stay = lift(node);
                const Choice best = best_choice();
                place(node, best.gain > stay.gain ? best.label : stay.label);
                again = again || best.gain > stay.gain;
            }
            moved = moved || again;
        }
        return moved;
    }

    // Redraws each supernode's cluster. Each unit of cost multiplies a choice's weight by `odds`.
    void shake(double odds, Random& random) {
        std::array<double, 64> weights{1};
        for (std::size_t loss = 1; loss + 1 < weights.size(); ++loss) {
            weights[loss] = weights[loss - 1] * odds;
        }
        for (Node node = 0; goes_on_at(node); ++node) {
            lift(node);
            Choice chosen = best_choice();
            const auto weight = [&, most = chosen.gain](const Choice& choice) {
                return weights[std::min<std::size_t>(most - choice.gain, weights.size() - 1)];
            };
            double total = 0;
            for (const Choice& choice : choices_) {
                total += weight(choice);
            }
            double draw = random.fraction() * total;
            for (const Choice& choice : choices_) {
                draw -= weight(choice);
                if (draw < 0) {
                    chosen = choice;
                    break;
                }
            }
            place(node, chosen.label);
        }
    }

private:
    struct Cluster {
        std::int64_t size = 0;
        // Towards the lifted supernode.
        std::int64_t plus = 0;
        bool forbidden = false;
    };
    // The gain is the cost saved, against standing alone.
    struct Choice {
        Node label;
        std::int64_t gain;
    };

    [[nodiscard]] bool goes_on_at(Node node) const {
        return node < graph_.count() && (node % 1024 != 0 || !time_.is_over());
    }

    // Takes the supernode out, lists where it may go, and returns the choice of going back.
    Choice lift(Node node) {
        const Node home = labels_[node];
        const std::int64_t size = graph_.sizes[node];
        clusters_[home].size -= size;
        if (clusters_[home].size == 0) {
            unused_.push_back(home);
        }
        for (const Link& link : graph_.links[node]) {
            Cluster& cluster = clusters_[labels_[link.to]];
            cluster.plus += link.plus;
            cluster.forbidden = cluster.forbidden || link.forbidden;
        }
        const Choice stay{home, 2 * clusters_[home].plus - size * clusters_[home].size};
        choices_.assign(1, {unused_.back(), 0});
        for (const Link& link : graph_.links[node]) {
            Cluster& cluster = clusters_[labels_[link.to]];
            const std::int64_t minus = size * cluster.size - cluster.plus;
            if (cluster.plus > 0 && !cluster.forbidden && (minus == 0 || !graph_.deletion)) {
                choices_.push_back({labels_[link.to], cluster.plus - minus});
            }
            cluster.plus = 0;
            cluster.forbidden = false;
        }
        return stay;
    }

    [[nodiscard]] Choice best_choice() const {
        return *std::max_element(choices_.begin(), choices_.end(),
                                 [](const Choice& a, const Choice& b) { return a.gain < b.gain; });
    }

    // An empty cluster that is chosen is always the last of the unused ones.
    void place(Node node, Node label) {
        if (clusters_[label].size == 0) {
            unused_.pop_back();
        }
        clusters_[label].size += graph_.sizes[node];
        labels_[node] = label;
    }

    const Supernodes& graph_;
    const TimeLimit& time_;
    Clustering labels_;
    std::vector<Cluster> clusters_;
    std::vector<Node> unused_;
    std::vector<Choice> choices_;
};

// The cost that each region saves, against leaving its supernodes alone.
std::vector<std::int64_t> savings(const Supernodes& graph, const Clustering& clustering,
                                  const Clustering& regions) {
    std::vector<std::int64_t> saved(graph.count());
    std::vector<std::int64_t> sizes(graph.count());
    for (Node node = 0; node < graph.count(); ++node) {
        saved[regions[node]] -= graph.sizes[node] * sizes[clustering[node]];
        sizes[clustering[node]] += graph.sizes[node];
        for (const Link& link : graph.links[node]) {
            saved[regions[node]] += clustering[link.to] == clustering[node] ? link.plus : 0;
        }
    }
    return saved;
}

// Each supernode's cluster, named by its first member.
Clustering first_members(const Clustering& clustering) {
    Clustering firsts(clustering.size());
    for (auto node = static_cast<Node>(clustering.size()); node-- > 0;) {
        firsts[clustering[node]] = node;
    }
    Clustering named = clustering;
    for (Node& label : named) {
        label = firsts[label];
    }
    return named;
}

}  // namespace

// Alternates moves of supernodes with moves of whole clusters, which are merges.
Clustering descended(const Instance& instance, const Supernodes& graph, Clustering start,
                     const TimeLimit& time) {
    // Contracting cannot be stopped, and takes less than this for each plus pair.
    const double contraction_seconds = 3e-7 * static_cast<double>(instance.pairs.size());
    Clustering clustering = std::move(start);
    while (true) {
        Mover nodes(graph, std::move(clustering), time);
        nodes.descend();
        clustering = renumbered(nodes.clustering());
        if (time.seconds_left() <= contraction_seconds) {
            return clustering;
        }
        const Supernodes coarse = contract(instance, graph.expand(clustering));
        Mover clusters(coarse, singletons(coarse.count()), time);
        if (!clusters.descend()) {
            return clustering;
        }
        for (Node& label : clustering) {
            label = clusters.clustering()[label];
        }
    }
}

std::optional<Clustering> annealed(const Supernodes& graph, const Clustering& start,
                                   const Annealing& annealing, const TimeLimit& time) {
    Random random(annealing.seed);
    Mover mover(graph, start, time);
    for (std::uint64_t left = annealing.sweeps; left > 0 && !time.is_over(); --left) {
        const double heat = static_cast<double>(left) / static_cast<double>(annealing.sweeps);
        mover.shake(annealing.hottest * heat * heat, random);
    }
    mover.descend();
    return time.is_over() ? std::nullopt : std::optional(mover.clustering());
}

// No cluster of either parent leaves a region, so each region can take its better parent.
Clustering best_of_both(const Supernodes& graph, const Clustering& one, const Clustering& other) {
    const std::array parents{first_members(one), first_members(other)};
    std::vector<Pair> ties;
    for (const Clustering& parent : parents) {
        for (Node node = 0; node < graph.count(); ++node) {
            ties.emplace_back(node, parent[node]);
        }
    }
    const Clustering regions = components(graph.count(), ties);
    const std::array saved{savings(graph, one, regions), savings(graph, other, regions)};
    Clustering child(graph.count());
    for (Node node = 0; node < graph.count(); ++node) {
        child[node] = parents[saved[1][regions[node]] >= saved[0][regions[node]] ? 1 : 0][node];
    }
    return child;
}

}  // namespace pivotcert::cluster
