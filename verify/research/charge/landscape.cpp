#include "research/charge/landscape.hpp"

#include <algorithm>
#include <cmath>

#include "language/approximate.hpp"
#include "research/worst_triangle.hpp"

namespace pivotcert::research {
namespace {

constexpr double rounding_noise = 1e-14;

}  // namespace

Landscape::Landscape(const Draft& draft, const Setting& setting)
    : setting_(setting),
      case_(draft.uncharged(setting)),
      raised_(draft.uncharged({setting.ratio + ratio_increment, setting.shape})),
      pieces_(pieces_of_rounding(case_)) {
    for (const Range& piece : pieces_) {
        piece_ends_.emplace_back(piece.at(0).to_double(), piece.at(1).to_double());
    }
    for (std::size_t index = 0; const Obligation& bound : case_.claims[0].obligations) {
        accounts_.push_back(bound.accounts.value_or(Accounts()));
        slacks_.emplace_back(bound.slack(), raised_.claims[0].obligations[index++].slack());
    }
}

std::vector<Region> Landscape::regions() const {
    std::vector<Region> regions;
    const std::size_t count = pieces_.size();
    for (std::size_t index = 0; index < accounts_.size(); ++index) {
        const EdgeKinds& kinds = accounts_[index].kinds;
        for (std::size_t code = 0; code < (kinds.size() == 3 ? count * count * count : count);
             ++code) {
            const Region region{index, {code % count, code / count % count, code / count / count}};
            bool wanted = true;
            for (std::size_t edge = 0; edge < kinds.size(); ++edge) {
                const Range& lengths = obligation(region).variables[edge].range;
                wanted = wanted && !intersect(lengths, pieces_[region.pieces[edge]]).empty() &&
                         (edge == 0 || kinds[edge - 1] != kinds[edge] ||
                          region.pieces[edge - 1] <= region.pieces[edge]);
            }
            if (wanted && !domain(region).grid(std::array{0.0, 1.0}).empty()) {
                regions.push_back(region);
            }
        }
    }
    return regions;
}

Region Landscape::region_of(std::size_t obligation, const Point& point) const {
    Region region{obligation};
    for (std::size_t edge = 0; edge < accounts(region).kinds.size(); ++edge) {
        while (region.pieces[edge] + 1 < pieces_.size() &&
               !pieces_[region.pieces[edge]].contains(point[edge])) {
            ++region.pieces[edge];
        }
    }
    return region;
}

Domain Landscape::domain(const Region& region) const {
    Box box = obligation(region).box();
    for (std::size_t edge = 0; edge < accounts(region).kinds.size(); ++edge) {
        box[edge] = intersect(box[edge], pieces_[region.pieces[edge]]);
    }
    return {case_.scheme, obligation(region), box};
}

Slack Landscape::slack(const Region& region, const Coordinates& point) const {
    static const double increment = ratio_increment.to_double();
    const auto& [here, raised] = slacks_[region.obligation];
    const double value = approximate(*here, point);
    // Without budgets the rounding stays as it is, even if its pieces are written with the ratio.
    const double rate = case_.scheme.has_budgets()
                            ? (approximate(*raised, point) - value) / increment
                            : approximate(*accounts(region).lp, point);
    return {std::abs(value) < rounding_noise ? 0 : value,
            std::abs(rate) < rounding_noise / increment ? 0 : rate};
}

double Landscape::share_of_piece(std::size_t piece, double length) const {
    const auto [low, high] = piece_ends_[piece];
    return low < high ? (length - low) / (high - low) : 0;
}

std::vector<std::vector<bool>> Landscape::idle_pieces() const {
    std::vector idle(case_.scheme.kinds.size(), std::vector<bool>(pieces_.size()));
    for (const Region& region : regions()) {
        const EdgeKinds& kinds = accounts(region).kinds;
        if (std::ranges::count(kinds, kinds[0]) < 3 ||
            std::ranges::count(region.pieces, region.pieces[0]) < 3) {
            continue;
        }
        for (const Coordinates& point : domain(region).grid(std::array{0.5})) {
            if (const auto [value, rate] = slack(region, point); value == 0 && rate == 0) {
                idle[kinds[0]][region.pieces[0]] = true;
            }
        }
    }
    return idle;
}

}  // namespace pivotcert::research
