#include "cluster/bound/cycles.hpp"

#include <array>

#include "cluster/bound/attractions.hpp"

namespace pivotcert::cluster {
namespace {

struct CyclePass {
    // The most attracting pairs in a cycle.
    Node longest;
    // Only cycles with one disagreeing pair.
    bool is_guided;
};

constexpr Node any_length = ~Node{0};
constexpr std::array<CyclePass, 8> cycle_passes{{{2, true},
                                                 {3, true},
                                                 {4, true},
                                                 {any_length, true},
                                                 {2, false},
                                                 {3, false},
                                                 {4, false},
                                                 {any_length, false}}};

class CyclePacker {
public:
    CyclePacker(Packing& packing, const Incumbent& guide)
        : graph_(guide.graph()),
          labels_(guide.clustering()),
          packing_(packing),
          missing_(packing.shares * (guide.cost() - 1) + 1 - packing.forced()),
          edges_(graph_),
          left_(std::move(edges_.weights)),
          spent_(graph_.count()),
          marks_(graph_.count()),
          wanted_by_(graph_.count(), graph_.count()) {
        for (Weight& left : left_) {
            left *= packing.shares;
        }
        for (const Packing::Item& item : packing.items) {
            spend(packing.conflict(item), item.amount);
        }
        for (const Pair pair : edges_.pairs) {
            if (labels_[pair.low] != labels_[pair.high]) {
                torn_.emplace_back(labels_[pair.low], labels_[pair.high]);
            }
        }
        sort_without_repeats(torn_);
    }

    void run(std::uint64_t steps, const Deadline& deadline) {
        // A long pass that gains less than this part of the gap ends the passes of its kind.
        constexpr std::uint64_t long_pass_steps = 10'000'000;
        constexpr Weight least_part_of_gap = 10;
        const std::uint64_t steps_for_a_node = 100 + steps / 4 / graph_.count();
        std::optional<bool> ended_kind;
        for (const CyclePass pass : cycle_passes) {
            const std::uint64_t steps_before = steps_;
            const Weight missing_before = missing_;
            for (Node end = 0; end < graph_.count() && pass.is_guided != ended_kind; ++end) {
                if (missing_ <= 0 || steps_ > steps || (end % 16 == 0 && has_passed(deadline))) {
                    return;
                }
                const std::uint64_t last =
                    steps_ + steps_for_a_node + 16 * graph_.links[end].size();
                for (bool goes_on = start_at(end, pass); goes_on;) {
                    goes_on = search(pass, last);
                }
            }
            if (steps_ - steps_before > long_pass_steps &&
                missing_before - missing_ < missing_before / least_part_of_gap) {
                ended_kind = pass.is_guided;
            }
        }
    }

private:
    // More than any packing can use.
    static constexpr Weight endless = Weight{1} << 124U;

    struct Spent {
        Node to;
        Weight amount;
    };
    // Of another node: the repulsion that is left between it and `end`, and the last search that
    // met it.
    struct Mark {
        Weight room = 0;
        Node end = ~Node{0};
        std::uint32_t search = 0;
    };
    // A path from the end in hand.
    struct Reached {
        Node node;
        std::uint32_t previous;
        Edge edge;
        Node length;
    };

    void spend(Conflict conflict, Weight amount) {
        conflict.for_each_pair([&](Pair pair, PairState paid) {
            if (paid == PairState::joined) {
                spent_[pair.low].push_back({pair.high, amount});
                spent_[pair.high].push_back({pair.low, amount});
            } else if (const std::optional<Edge> edge = edges_.find(pair)) {
                left_[*edge] -= amount;
            }
        });
    }

    void open_room(const Link& link) {
        marks_[link.to].end = end_;
        marks_[link.to].room =
            link.forbidden ? endless : packing_.shares * graph_.join_cost(end_, link);
    }

    Weight& room(Node to) {
        if (marks_[to].end != end_) {
            open_room(graph_.absent_link(end_, to));
        }
        return marks_[to].room;
    }

    // Each repelling pair is left to one of its ends. A guided cycle between two clusters needs an
    // attracting pair between them.
    [[nodiscard]] bool may_close(const Link& link, CyclePass pass) const {
        const Pair clusters(labels_[end_], labels_[link.to]);
        return end_ < link.to && (link.forbidden || link.excess() < 0) &&
               (!pass.is_guided || clusters.low == clusters.high ||
                std::binary_search(torn_.begin(), torn_.end(), clusters));
    }

    // False if no cycle can end here.
    bool start_at(Node end, CyclePass pass) {
        end_ = end;
        const std::vector<Link>& links = graph_.links[end];
        const bool by_links = graph_.repels_only_by_links();
        steps_ += 4 + links.size();
        const auto closes = [&](const Link& link) { return may_close(link, pass); };
        if (by_links && std::ranges::none_of(links, closes)) {
            return false;
        }
        steps_ += links.size() + spent_[end].size();
        // An earlier pass may have left its own marks for this end.
        for (const Spent& spent : spent_[end]) {
            marks_[spent.to].end = graph_.count();
        }
        for (const Link& link : links) {
            open_room(link);
        }
        for (const Spent& spent : spent_[end]) {
            room(spent.to) -= spent.amount;
        }
        if (!by_links) {
            return true;
        }
        open_ends_ = 0;
        for (const Link& link : links) {
            if (marks_[link.to].room > 0 && closes(link)) {
                wanted_by_[labels_[link.to]] = end;
                ++open_ends_;
            } else {
                marks_[link.to].room = 0;
            }
        }
        return open_ends_ > 0;
    }

    [[nodiscard]] Weight left_along(std::uint32_t path) const {
        Weight least = endless;
        for (; path != 0; path = paths_[path].previous) {
            least = std::min(least, left_[paths_[path].edge]);
        }
        return least;
    }

    // A guided path leaves the end's cluster at most once, and only for one that repels the end.
    [[nodiscard]] bool follows_guide(Node from, Node to) const {
        return labels_[from] == labels_[to] ||
               (labels_[from] == labels_[end_] &&
                (wanted_by_[labels_[to]] == end_ || !graph_.repels_only_by_links()));
    }

    // Breadth first along the weight that is left. True if another search may find more.
    bool search(CyclePass pass, std::uint64_t last_step) {
        const std::size_t before = packing_.items.size();
        marks_[end_].search = ++searches_;
        paths_.assign(1, {end_, 0, 0, 0});
        std::size_t unmet = graph_.repels_only_by_links() ? open_ends_ : graph_.count();
        for (std::uint32_t path = 0; path < paths_.size() && paths_[path].length < pass.longest;
             ++path) {
            const Reached from = paths_[path];
            const auto arms = edges_.arms(from.node);
            // At a hub, each search starts elsewhere.
            std::size_t at = arms.size() > 16 ? std::size_t{searches_} * 7919 % arms.size() : 0;
            bool is_open = packing_.items.size() == before || left_along(path) > 0;
            for (std::size_t left = arms.size(); left > 0 && is_open; --left, ++at) {
                if (++steps_ > last_step) {
                    return false;
                }
                const auto [to, edge] = arms[at < arms.size() ? at : at - arms.size()];
                if ((pass.is_guided && !follows_guide(from.node, to)) || left_[edge] == 0 ||
                    marks_[to].search == searches_) {
                    continue;
                }
                marks_[to].search = searches_;
                paths_.push_back({to, path, edge, from.length + 1});
                if (room(to) > 0) {
                    close_last_path();
                    is_open = left_along(path) > 0;
                    if (--unmet == 0) {
                        return open_ends_ > 0 || !graph_.repels_only_by_links();
                    }
                }
            }
        }
        return packing_.items.size() > before;
    }

    void close_last_path() {
        const auto last = static_cast<std::uint32_t>(paths_.size() - 1);
        Weight& repulsion = room(paths_[last].node);
        const Weight amount = std::min(repulsion, left_along(last));
        assert(amount > 0);
        repulsion -= amount;
        open_ends_ -= repulsion == 0 && graph_.repels_only_by_links() ? 1 : 0;
        cycle_.clear();
        for (std::uint32_t path = last; path != 0; path = paths_[path].previous) {
            cycle_.push_back(paths_[path].node);
        }
        cycle_.push_back(end_);
        packing_.add({Shape::cycle, cycle_}, amount);
        spend({Shape::cycle, cycle_}, amount);
        missing_ -= amount;
        steps_ += 8 * cycle_.size();
    }

    const Supernodes& graph_;
    const Clustering& labels_;
    Packing& packing_;
    // What the packing lacks to prove the clustering optimal.
    Weight missing_;
    Attractions edges_;
    std::vector<Weight> left_;
    std::vector<std::vector<Spent>> spent_;
    // The pairs of clusters that have an attracting pair between them.
    std::vector<Pair> torn_;
    std::uint64_t steps_ = 0;
    std::uint32_t searches_ = 0;

    // For the end in hand.
    Node end_ = 0;
    std::size_t open_ends_ = 0;
    std::vector<Mark> marks_;
    std::vector<Node> wanted_by_;
    std::vector<Reached> paths_;
    std::vector<Node> cycle_;
};

}  // namespace

Packing with_cycles(Packing packing, const Incumbent& guide, std::uint64_t steps,
                    const Deadline& deadline) {
    if (packing.bound() < guide.cost() && !has_passed(deadline)) {
        CyclePacker(packing, guide).run(steps, deadline);
    }
    return packing;
}

}  // namespace pivotcert::cluster
