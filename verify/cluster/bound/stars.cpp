#include "cluster/bound/stars.hpp"

namespace pivotcert::cluster {
namespace {

// More repulsion than any packing can use.
constexpr std::int64_t endless_repulsion = std::int64_t{1} << 60U;
// A spoke is offered to so many stars and free spokes, which keeps a hub's cost linear.
constexpr std::size_t most_offers = 48;
// A star of k leaves takes k^2 steps to build and to verify, so large graphs get smaller stars.
constexpr std::size_t steps_for_stars = 20'000'000;
constexpr std::size_t leaves_always_allowed = 40;
// Large stars save centres and small ones save repelling pairs, so spokes drift both ways.
constexpr double chance_of_smaller_star = 0.15;

}  // namespace

std::optional<Weight> grain_for_stars(const Supernodes& graph) {
    constexpr std::int64_t spokes_for_a_pair = 4;
    constexpr std::int64_t most_weighted_pairs = 250'000;
    if (graph.is_unweighted) {
        return 1;
    }
    // Where unlisted pairs hardly repel, stars are rare, and long cycles carry the bound.
    Weight total = 0;
    Weight divisor = graph.unlisted;
    std::int64_t pairs = 0;
    for (Node from = 0; from < graph.count() && !graph.repels_only_by_links(); ++from) {
        for (const Link& link : graph.links[from]) {
            if (const Weight attraction = graph.attraction(from, link);
                attraction > 0 && from < link.to) {
                total += attraction;
                divisor = common_divisor(divisor, attraction);
                ++pairs;
            }
        }
    }
    if (pairs == 0 || pairs > most_weighted_pairs) {
        return std::nullopt;
    }
    const Weight finest = std::max(divisor, total / pairs / spokes_for_a_pair);
    if (2 * graph.unlisted < finest) {
        return graph.sources.empty() ? std::nullopt : std::optional(finest);
    }
    return graph.unlisted / std::max<Weight>(graph.unlisted / finest, 1);
}

std::int64_t StarSearch::spokes_in(Weight weight) const {
    // Products of this with a supernode's size must stay below an endless repulsion.
    constexpr Weight most = endless_repulsion >> 27U;
    return shares_ * as_count(std::clamp<Weight>(grain_ == 1 ? weight : weight / grain_, 0, most));
}

StarSearch::StarSearch(const Supernodes& graph, Weight grain, std::int64_t shares,
                       std::uint64_t seed)
    : graph_(&graph),
      grain_(grain),
      shares_(shares),
      random_(seed),
      first_arm_(graph.count() + 1),
      free_count_(graph.count()),
      stars_at_(graph.count()),
      order_(singletons(graph.count())),
      repulsions_(graph.count()) {
    for (Node from = 0; from < graph.count(); ++from) {
        repulsions_[from].size = static_cast<Index>(graph.sizes[from]);
        first_arm_[from + 1] = first_arm_[from];
        for (const Link& link : graph.links[from]) {
            first_arm_[from + 1] += static_cast<Index>(spokes_in(graph.attraction(from, link)));
        }
    }
    arms_.resize(first_arm_.back());
    spokes_.reserve(arms_.size() / 2);
    for (Node from = 0; from < graph.count(); ++from) {
        for (const Link& link : graph.links[from]) {
            for (auto left = from < link.to ? spokes_in(graph.attraction(from, link)) : 0; left > 0;
                 --left) {
                const std::array places{first_arm_[from] + free_count_[from]++,
                                        first_arm_[link.to] + free_count_[link.to]++};
                arms_[places[0]] = {link.to, static_cast<Index>(spokes_.size())};
                arms_[places[1]] = {from, static_cast<Index>(spokes_.size())};
                spokes_.push_back({{from, link.to}, none, places});
            }
        }
    }
    most_leaves_ = std::max(leaves_always_allowed, steps_for_stars / (spokes_.size() + 1));
    // Nodes with few spokes go first, so that the others become the centres.
    std::ranges::stable_sort(order_, {}, [&](Node node) { return free_count_[node]; });
}

StarSearch StarSearch::refined() {
    StarSearch finer(*graph_, grain_, 2 * shares_, random_.below(~std::uint64_t{0}));
    // Spoke i has become the spokes 2i and 2i + 1.
    for (const OpenStar& star : stars_) {
        for (Index copy = 0; copy < 2 && !star.arms.empty(); ++copy) {
            const Index twin = finer.open_star(star.centre);
            for (const Arm arm : star.arms) {
                finer.attach(twin, 2 * arm.spoke + copy);
            }
        }
    }
    return finer;
}

void StarSearch::run(std::uint64_t steps, Weight enough, const Deadline& deadline) {
    constexpr std::uint64_t steps_between_looks = 100'000;
    const std::uint64_t last = steps_ + steps;
    while (!order_.empty() && steps_ < last && forced() <= shares_ * (enough - 1) &&
           !has_passed(deadline)) {
        for (const auto look = std::min(last, steps_ + steps_between_looks); steps_ < look;) {
            visit(order_[next_], Leaves::wander);
            if (++next_ == order_.size()) {
                next_ = 0;
                random_.shuffle(order_);
            }
        }
    }
}

void StarSearch::sweep(const Deadline& deadline) {
    for (std::size_t i = 0; i < order_.size() && (i % 64 != 0 || !has_passed(deadline)); ++i) {
        visit(order_[i], Leaves::stay);
    }
}

Packing StarSearch::packing() const {
    Packing packing{.shares = shares_};
    std::vector<Node> nodes;
    for (const OpenStar& star : stars_) {
        if (!star.arms.empty()) {
            nodes.assign(1 + star.arms.size(), star.centre);
            std::ranges::transform(star.arms, nodes.begin() + 1, &Arm::to);
            packing.add({Shape::star, nodes}, grain_);
        }
    }
    return packing;
}

void StarSearch::visit(Node node, Leaves leaves) {
    visited_ = node;
    repulsion_per_node_ = graph_->only_linked ? endless_repulsion >> 24U
                                              : spokes_in(graph_->unlisted * graph_->sizes[node]);
    offered_.assign(arms_.begin() + first_arm_[node], arms_.begin() + first_arm_[node + 1]);
    const std::vector<Link>& links = graph_->links[node];
    steps_ += 4 + links.size() + 8 * offered_.size();
    repulsions_[node].taken = 2 * endless_repulsion;
    for (const Link& link : links) {
        Repulsion& repulsion = repulsions_[link.to];
        repulsion.taken = link.forbidden ? -endless_repulsion
                                         : repulsion_per_node_ * repulsion.size -
                                               spokes_in(graph_->join_cost(node, link));
    }
    for (const Arm arm : offered_) {
        count_uses(arm.spoke, 1);
    }
    random_.shuffle(offered_);
    for (const Arm arm : offered_) {
        const Index home = spokes_[arm.spoke].star;
        if (leaves == Leaves::stay && home != none && stars_[home].centre == arm.to) {
            continue;
        }
        if (const std::optional<Move> move = find_move(arm)) {
            apply(arm, *move);
        }
    }
    for (const Arm arm : offered_) {
        count_uses(arm.spoke, -1);
    }
    repulsions_[node].taken = 0;
    for (const Link& link : links) {
        repulsions_[link.to].taken = 0;
    }
}

bool StarSearch::is_blocked(Node other) const {
    return repulsions_[other].taken >= repulsion_per_node_ * repulsions_[other].size &&
           (graph_->sources.empty() || other == visited_ ||
            !graph_->share_a_source(visited_, other));
}

void StarSearch::note_push(const Move& move, Openings& openings) {
    if (move.evicted != none && random_.below(++openings.pushes) == 0) {
        openings.push = move;
    }
}

void StarSearch::offer_to_stars(Arm arm, Openings& openings) {
    const Index home = spokes_[arm.spoke].star;
    const std::vector<Index>& stars = stars_at_[arm.to];
    // At a hub, the newest stars are the likeliest to have room.
    const bool from_newest = stars.empty() || (stars.size() > most_offers && home == none);
    std::size_t at = from_newest ? 0 : random_.below(stars.size());
    for (std::size_t left = std::min(stars.size(), most_offers); left > 0; --left) {
        at = (at == 0 ? stars.size() : at) - 1;
        const std::vector<Arm>& arms = stars_[stars[at]].arms;
        ++steps_;
        if (stars[at] == home || arms.size() >= most_leaves_ ||
            arms.size() <= openings.fit_leaves) {
            continue;
        }
        const auto blocks = [&](Arm other) { return is_blocked(other.to); };
        const auto first = std::ranges::find_if(arms, blocks);
        steps_ += 1 + (first - arms.begin());
        if (first == arms.end()) {
            openings.fit = {stars[at]};
            openings.fit_leaves = arms.size();
        } else if (home == none && first->to != visited_ &&
                   std::none_of(first + 1, arms.end(), blocks)) {
            note_push({stars[at], none, first->spoke}, openings);
            note_push({stars[at], none, repulsions_[first->to].user}, openings);
        }
    }
}

void StarSearch::offer_to_free_spokes(Arm arm, Openings& openings) {
    const std::size_t free = free_count_[arm.to];
    std::size_t at = free == 0 ? 0 : random_.below(free);
    for (std::size_t left = std::min(free, most_offers); left > 0 && !openings.fit; --left) {
        at = (at == 0 ? free : at) - 1;
        const Arm partner = arms_[first_arm_[arm.to] + at];
        ++steps_;
        if (!is_blocked(partner.to)) {
            openings.fit = {none, partner.spoke};
            openings.fit_leaves = 1;
        } else if (spokes_[arm.spoke].star == none) {
            note_push({none, partner.spoke, repulsions_[partner.to].user}, openings);
        }
    }
}

std::optional<StarSearch::Move> StarSearch::find_move(Arm arm) {
    Openings openings;
    offer_to_stars(arm, openings);
    offer_to_free_spokes(arm, openings);
    const Index home = spokes_[arm.spoke].star;
    if (!openings.fit) {
        return openings.push;
    }
    const bool shrinks = home != none && openings.fit_leaves + 1 < stars_[home].arms.size();
    return shrinks && !random_.chance(chance_of_smaller_star) ? std::nullopt : openings.fit;
}

void StarSearch::apply(Arm arm, const Move& move) {
    release(arm.spoke);
    Index star = move.star;
    if (star == none) {
        star = open_star(arm.to);
        attach(star, move.partner);
    }
    // A star that loses a leaf to the newcomer must not close in between.
    const bool replaces = move.evicted != none && spokes_[move.evicted].star == star;
    if (move.evicted != none && !replaces) {
        release(move.evicted);
    }
    attach(star, arm.spoke);
    if (replaces) {
        release(move.evicted);
    }
    count_uses(arm.spoke, 1);
}

// If the visited node is the leaf of this spoke, it uses a pair with each other leaf of the star.
void StarSearch::count_uses(Index spoke, std::int64_t change) {
    const Index star = spokes_[spoke].star;
    if (star == none || stars_[star].centre == visited_) {
        return;
    }
    steps_ += stars_[star].arms.size();
    for (const Arm arm : stars_[star].arms) {
        if (arm.spoke != spoke) {
            Repulsion& repulsion = repulsions_[arm.to];
            repulsion.taken += change;
            repulsion.user = change > 0 ? spoke : repulsion.user == spoke ? none : repulsion.user;
        }
    }
}

// Frees the spoke, and closes its star if one leaf is left.
void StarSearch::release(Index spoke) {
    const Index number = spokes_[spoke].star;
    if (number == none) {
        return;
    }
    OpenStar& star = stars_[number];
    const auto arm = std::ranges::find(star.arms, spoke, &Arm::spoke);
    if (arm->to == visited_) {
        count_uses(spoke, -1);
    }
    *arm = star.arms.back();
    star.arms.pop_back();
    assign(spoke, none);
    --forced_;
    if (star.arms.size() == 1) {
        assign(star.arms[0].spoke, none);
        star.arms.clear();
        std::vector<Index>& list = stars_at_[star.centre];
        stars_[list.back()].place = star.place;
        list[star.place] = list.back();
        list.pop_back();
        closed_stars_.push_back(number);
    }
}

StarSearch::Index StarSearch::open_star(Node centre) {
    if (closed_stars_.empty()) {
        closed_stars_.push_back(static_cast<Index>(stars_.size()));
        stars_.emplace_back();
    }
    const Index number = closed_stars_.back();
    closed_stars_.pop_back();
    stars_[number].centre = centre;
    stars_[number].place = static_cast<Index>(stars_at_[centre].size());
    stars_at_[centre].push_back(number);
    --forced_;
    return number;
}

void StarSearch::attach(Index star, Index spoke) {
    const Pair ends = spokes_[spoke].ends;
    stars_[star].arms.push_back({ends.low == stars_[star].centre ? ends.high : ends.low, spoke});
    assign(spoke, star);
    ++forced_;
}

// Moves a spoke between free and taken, at both of its ends.
void StarSearch::assign(Index spoke, Index star) {
    Spoke& moved = spokes_[spoke];
    moved.star = star;
    steps_ += 8;
    for (const std::size_t side : {0, 1}) {
        const Node end = side == 0 ? moved.ends.low : moved.ends.high;
        const Index border =
            first_arm_[end] + (star == none ? free_count_[end]++ : --free_count_[end]);
        const Arm displaced = arms_[border];
        std::swap(arms_[border], arms_[moved.places[side]]);
        spokes_[displaced.spoke].places[end < displaced.to ? 0 : 1] = moved.places[side];
        moved.places[side] = border;
    }
}

}  // namespace pivotcert::cluster
