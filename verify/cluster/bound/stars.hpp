// Local search for a packing of stars. Nothing here is trusted: see verified_bound.
//
// Weights are rounded down to whole grains. Each grain of attraction between two supernodes is a
// spoke, which is in one star or is free. A visit to a node offers each of its spokes to the stars
// at the far end, with the node as the leaf. A free spoke that fits gains 1. Most moves gain
// nothing and only stir the packing: a spoke changes stars, or a free one pushes out the single
// spoke in its way. Since a visit empties the node's own stars where it can, small stars dissolve
// and centres wander.
#pragma once

#include <array>

#include "cluster/bound/packing.hpp"
#include "cluster/random.hpp"
#include "cluster/timing.hpp"

namespace pivotcert::cluster {

// A grain that gives the graph few enough spokes; nothing if stars are not worth a search there.
std::optional<Weight> grain_for_stars(const Supernodes& graph);

class StarSearch {
public:
    StarSearch(const Supernodes& graph, Weight grain, std::int64_t shares, std::uint64_t seed);

    // Visits nodes in turn for about so many steps, or until the stars force a cost of `enough`.
    void run(std::uint64_t steps, Weight enough, const Deadline& deadline);
    // Visits every node once, and does not stir.
    void sweep(const Deadline& deadline);
    // Counts each star twice with half its weight. The bound stays, and finer moves open up.
    [[nodiscard]] StarSearch refined();

    // What the stars force beyond the unavoidable cost, in shares. It never falls.
    [[nodiscard]] Weight forced() const { return grain_ * forced_; }
    [[nodiscard]] Weight bound() const { return (forced() + shares_ - 1) / shares_; }
    [[nodiscard]] std::int64_t shares() const { return shares_; }
    [[nodiscard]] std::size_t spoke_count() const { return spokes_.size(); }
    [[nodiscard]] Packing packing() const;

private:
    using Index = std::uint32_t;
    static constexpr Index none = ~Index{0};

    // A spoke, seen from one of its ends.
    struct Arm {
        Node to;
        Index spoke;
    };
    struct Spoke {
        Pair ends;
        Index star = none;
        // Where it stands in `arms_`, for its low and its high end.
        std::array<Index, 2> places{};
    };
    struct OpenStar {
        Node centre = 0;
        // Where it stands in its centre's list.
        Index place = 0;
        std::vector<Arm> arms;
    };
    // Of another node: how much of its repulsion from the visited node is gone, and a spoke of the
    // visited node whose star uses some.
    struct Repulsion {
        std::int64_t taken = 0;
        Index size = 0;
        Index user = none;
    };
    // A star to join, or else a free spoke to start one with, and the spoke that has to leave.
    struct Move {
        Index star = none;
        Index partner = none;
        Index evicted = none;
    };

    // Of the moves open to a spoke: the largest star that it fits, and a random one that evicts.
    struct Openings {
        std::optional<Move> fit;
        std::size_t fit_leaves = 0;
        std::optional<Move> push;
        std::size_t pushes = 0;
    };

    // Whether a spoke that has the visited node as its leaf may change stars.
    enum class Leaves : std::uint8_t { stay, wander };

    // The whole grains in a weight, times the shares.
    [[nodiscard]] std::int64_t spokes_in(Weight weight) const;
    void visit(Node node, Leaves leaves);
    void offer_to_stars(Arm arm, Openings& openings);
    void offer_to_free_spokes(Arm arm, Openings& openings);
    void note_push(const Move& move, Openings& openings);
    [[nodiscard]] std::optional<Move> find_move(Arm arm);
    void apply(Arm arm, const Move& move);
    [[nodiscard]] bool is_blocked(Node other) const;
    void count_uses(Index spoke, std::int64_t change);
    void release(Index spoke);
    Index open_star(Node centre);
    void attach(Index star, Index spoke);
    void assign(Index spoke, Index star);

    const Supernodes* graph_;
    Weight grain_;
    std::int64_t shares_;
    Random random_;
    std::size_t most_leaves_ = 0;
    std::vector<Spoke> spokes_;
    // Each node's arms lie together from `first_arm_` on, and the free ones come first.
    std::vector<Arm> arms_;
    std::vector<Index> first_arm_;
    std::vector<Index> free_count_;
    std::vector<OpenStar> stars_;
    std::vector<Index> closed_stars_;
    std::vector<std::vector<Index>> stars_at_;
    std::vector<Node> order_;
    std::size_t next_ = 0;
    std::int64_t forced_ = 0;
    std::uint64_t steps_ = 0;

    // For the visit in hand.
    Node visited_ = 0;
    std::int64_t repulsion_per_node_ = 0;
    std::vector<Repulsion> repulsions_;
    std::vector<Arm> offered_;
};

}  // namespace pivotcert::cluster
