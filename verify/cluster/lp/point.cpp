#include "cluster/lp/point.hpp"

namespace pivotcert::cluster {
namespace {

template <typename Shares>
auto place_of(Shares& shares, Node to) {
    return std::partition_point(shares.begin(), shares.end(),
                                [&](const Share& share) { return share.to < to; });
}

void set_share(std::vector<Share>& shares, Share share) {
    const auto place = place_of(shares, share.to);
    if (place != shares.end() && place->to == share.to) {
        place->together = share.together;
    } else if (share.together > 0) {
        shares.insert(place, share);
    }
}

Point lengthened(const Supernodes& graph, const Point& point, Steps amount) {
    Point result(point.size());
    for (Node from = 0; from < point.size(); ++from) {
        for (const Share& share : point.near(from)) {
            if (from < share.to && !graph.link(from, share.to).forbidden) {
                result.set({from, share.to}, share.together - amount);
            }
        }
    }
    return result;
}

}  // namespace

void Point::set(Pair pair, Steps together) {
    const Steps inside = std::clamp<Steps>(together, 0, whole);
    set_share(near_[pair.low], {pair.high, inside});
    set_share(near_[pair.high], {pair.low, inside});
}

Steps Point::together(Node from, Node to) const {
    if (from == to) {
        return whole;
    }
    const auto place = place_of(near_[from], to);
    return place != near_[from].end() && place->to == to ? place->together : 0;
}

Rational lp_value(const Supernodes& graph, const Point& point) {
    ManySteps change = 0;
    for (Node from = 0; from < point.size(); ++from) {
        for (const Share& share : point.near(from)) {
            if (from < share.to) {
                change +=
                    ManySteps{share.together} * graph.join_cost(from, graph.link(from, share.to));
            }
        }
    }
    return as_rational(graph.inner_cost + graph.outer_plus) + exact_value(change);
}

Relaxed with_bound(const Supernodes& graph, Point point, const Rational& dual_bound,
                   bool finished) {
    const Rational outer = std::max<Rational>(as_rational(graph.outer_plus) + dual_bound, 0);
    const Rational simple = std::min(simplest_near(outer, Rational(1, 1'000'000)), outer.ceil());
    const Rational bound = std::min(as_rational(graph.inner_cost) + simple, lp_value(graph, point));
    return {std::move(point), bound, finished};
}

Steps worst_violation(const Point& point, const Deadline& deadline) {
    std::vector<std::vector<Share>> nearest_first(point.size());
    for (Node centre = 0; centre < point.size(); ++centre) {
        nearest_first[centre] = point.near(centre);
        std::sort(nearest_first[centre].begin(), nearest_first[centre].end(),
                  [](const Share& a, const Share& b) { return a.together > b.together; });
    }
    Steps worst = 0;
    std::vector<Steps> with_end(point.size());
    for (Node end = 0; end < point.size(); ++end) {
        if (has_passed(deadline)) {
            return whole;
        }
        with_end[end] = whole;
        for (const Share& share : point.near(end)) {
            with_end[share.to] = share.together;
        }
        for (const Share& first : point.near(end)) {
            for (const Share& second : nearest_first[first.to]) {
                const Steps needed = first.together + second.together - whole;
                if (needed <= worst) {
                    break;
                }
                worst = std::max(worst, needed - with_end[second.to]);
            }
        }
        with_end[end] = 0;
        for (const Share& share : point.near(end)) {
            with_end[share.to] = 0;
        }
    }
    return worst;
}

Point repaired(const Supernodes& graph, const Point& point, const Deadline& deadline) {
    const Point allowed = lengthened(graph, point, 0);
    return lengthened(graph, allowed, worst_violation(allowed, deadline));
}

}  // namespace pivotcert::cluster
