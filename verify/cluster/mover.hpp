// Moves single supernodes between clusters, in time proportional to their links. No move breaks a
// constraint. `Gain` is a type of whole number that holds every sum of the graph's weights.
#pragma once

#include <span>
#include <utility>

#include "base/deadline.hpp"
#include "cluster/random.hpp"
#include "cluster/supernodes.hpp"

namespace pivotcert::cluster {

template <typename Gain>
class Mover {
public:
    Mover(const Supernodes& graph, Clustering start, const Deadline& deadline)
        : graph_(graph),
          deadline_(deadline),
          unlisted_(static_cast<Gain>(graph.unlisted)),
          only_linked_(graph.only_linked),
          labels_(std::move(start)),
          clusters_(graph.count()),
          sources_(graph.sources.size()) {
        for (Node node = 0; node < graph.count(); ++node) {
            enter(node, labels_[node]);
            choices_.resize(std::max(choices_.size(), graph.links[node].size() + 1));
        }
        for (Node label = 0; label < graph.count(); ++label) {
            if (clusters_[label].size == 0) {
                unused_.push_back(label);
            }
        }
    }

    [[nodiscard]] const Clustering& clustering() const { return labels_; }

    // Makes strictly improving moves until none is left. The first sweep also moves each supernode
    // that breaks a constraint, and so it ends whatever the time.
    void descend() {
        for (bool again = true, first = true; again; first = false) {
            again = false;
            for (Node node = 0; first ? node < graph_.count() : goes_on_at(node); ++node) {
                const std::optional<Choice> stay = lift(node);
                const bool moves = !stay || best_.gain > stay->gain;
                place(node, moves ? best_.label : stay->label);
                again = again || moves;
            }
        }
    }

    // Redraws each supernode's cluster. Each 2^shift of cost multiplies a choice's chance by
    // `odds`.
    void shake(double odds, unsigned shift, Random& random) {
        constexpr std::size_t most_steps = 512;
        chances_.assign(1, 1);
        while (chances_.size() < most_steps && chances_.back() > 1e-12) {
            chances_.push_back(chances_.back() * odds);
        }
        chances_.back() = 0;
        const auto last = static_cast<Gain>(chances_.size() - 1);
        for (Node node = 0; goes_on_at(node); ++node) {
            lift(node);
            Choice chosen = best_;
            const std::span choices(choices_.data(), choice_count_);
            const auto chance = [&, most = chosen.gain](const Choice& choice) {
                return chances_[static_cast<std::size_t>(
                    std::min<Gain>((most - choice.gain) >> shift, last))];
            };
            double total = 0;
            for (const Choice& choice : choices) {
                total += chance(choice);
            }
            double draw = random.fraction() * total;
            for (const Choice& choice : choices) {
                draw -= chance(choice);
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
        // The links of the lifted supernode to it: their excess, and the nodes that they reach. A
        // forbidden one makes that count negative.
        Gain excess = 0;
        std::int32_t linked = 0;
        std::int32_t size = 0;
    };
    // The gain is the cost saved, against standing alone.
    struct Choice {
        Node label;
        Gain gain;
    };
    static constexpr std::int32_t barred = -(1 << 30);

    [[nodiscard]] bool goes_on_at(Node node) const {
        return node < graph_.count() && (node % 1024 != 1023 || !has_passed(deadline_));
    }

    [[nodiscard]] bool may_join(Node node, Node label) const {
        const Cluster& cluster = clusters_[label];
        return cluster.linked >= (only_linked_ ? cluster.size : 0) &&
               (sources_.empty() || std::ranges::none_of(sources_[label], [&](Node source) {
                    return std::ranges::binary_search(graph_.sources[node], source);
                }));
    }

    // Takes the supernode out, lists where it may go, and returns the choice of going back.
    std::optional<Choice> lift(Node node) {
        const Node home = labels_[node];
        const Gain unlisted = unlisted_ * graph_.sizes[node];
        const auto choice = [&](Node label) {
            return Choice{label, clusters_[label].excess - unlisted * clusters_[label].size};
        };
        leave(node);
        Choice* const first = choices_.data() + 1;
        Choice* near = first;
        for (const Link& link : graph_.links[node]) {
            const Node label = labels_[link.to];
            Cluster& cluster = clusters_[label];
            near->label = label;
            near += cluster.linked == 0 ? 1 : 0;
            cluster.excess += static_cast<Gain>(link.excess());
            cluster.linked =
                link.forbidden ? barred : cluster.linked + (only_linked_ ? size_of(link.to) : 1);
        }
        const auto stay = may_join(node, home) ? std::optional(choice(home)) : std::nullopt;
        best_ = choices_[0] = {unused_.back(), 0};
        choice_count_ = 1;
        for (const Choice* at = first; at != near; ++at) {
            const Choice next = choice(at->label);
            if (may_join(node, next.label)) {
                choices_[choice_count_++] = next;
                best_ = next.gain > best_.gain ? next : best_;
            }
            clusters_[next.label].excess = 0;
            clusters_[next.label].linked = 0;
        }
        return stay;
    }

    [[nodiscard]] std::int32_t size_of(Node node) const {
        return static_cast<std::int32_t>(graph_.sizes[node]);
    }

    void leave(Node node) {
        const Node home = labels_[node];
        clusters_[home].size -= size_of(node);
        if (clusters_[home].size == 0) {
            unused_.push_back(home);
        }
        if (!sources_.empty()) {
            for (const Node source : graph_.sources[node]) {
                *std::ranges::find(sources_[home], source) = sources_[home].back();
                sources_[home].pop_back();
            }
        }
    }

    void enter(Node node, Node label) {
        clusters_[label].size += size_of(node);
        labels_[node] = label;
        if (!sources_.empty()) {
            sources_[label].insert(sources_[label].end(), graph_.sources[node].begin(),
                                   graph_.sources[node].end());
        }
    }

    // An empty cluster that is chosen is always the last of the unused ones.
    void place(Node node, Node label) {
        if (clusters_[label].size == 0) {
            assert(unused_.back() == label);
            unused_.pop_back();
        }
        enter(node, label);
    }

    const Supernodes& graph_;
    const Deadline& deadline_;
    Gain unlisted_;
    bool only_linked_;
    Clustering labels_;
    std::vector<Cluster> clusters_;
    // Each cluster's sources, if these are limited.
    std::vector<std::vector<Node>> sources_;
    std::vector<Node> unused_;
    // Where the lifted supernode may go. There is room for the most links that any has.
    std::vector<Choice> choices_;
    std::size_t choice_count_ = 0;
    Choice best_{};
    std::vector<double> chances_;
};

}  // namespace pivotcert::cluster
