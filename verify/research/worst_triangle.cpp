#include "research/worst_triangle.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "language/approximate.hpp"
#include "prove/cell.hpp"

namespace pivotcert::research {
namespace {

// Keeps rounding noise from passing for a ratio where cost and lp both vanish.
constexpr double lp_floor = 1e-11;
// Many cells get a rough ascent, and the best few a fine one.
constexpr std::array<std::pair<std::size_t, double>, 2> ascents{{{12, 0x1p-8}, {4, 0x1p-16}}};

double claimed_ratio(const Claim& claim) { return approximate(*claim.as<Bound>()->ratio, {}); }

}  // namespace

Domain::Height RatioEstimator::needed_ratio(std::size_t claim, std::size_t obligation) const {
    const Obligation& bound = subject_.claims[claim].obligations[obligation];
    if (raised_ == nullptr) {
        return [accounts = bound.accounts.value_or(Accounts())](const Coordinates& point) {
            return (approximate(*accounts.cost, point) + approximate(*accounts.charge, point)) /
                   (approximate(*accounts.lp, point) + lp_floor);
        };
    }
    const double ratio = claimed_ratio(subject_.claims[claim]);
    return [ratio, rise = claimed_ratio(raised_->claims[claim]) - ratio, slack = bound.slack(),
            raised =
                raised_->claims[claim].obligations[obligation].slack()](const Coordinates& point) {
        const double spare = approximate(*slack, point);
        const double rate = (approximate(*raised, point) - spare) / rise;
        return ratio - (spare + lp_floor) / (std::max(rate, 0.0) + lp_floor / 100);
    };
}

Peak RatioEstimator::worst_near(std::size_t claim, std::size_t obligation,
                                const Coordinates& start) const {
    const Obligation& bound = subject_.claims[claim].obligations[obligation];
    return Domain(subject_.scheme, bound, bound.box())
        .ascend(needed_ratio(claim, obligation), start, 0x1p-40);
}

// It starts in every cell, so that no narrow piece is overlooked.
Peak RatioEstimator::worst_of(std::size_t claim, std::size_t obligation,
                              const Deadline& deadline) const {
    const Obligation& bound = subject_.claims[claim].obligations[obligation];
    std::map<std::string, Box> boxes;
    for (Cells cells(bound); !cells.done() && !has_passed(deadline);) {
        if (const auto path = cells.follow()) {
            std::string name;
            for (std::size_t variable = 0; variable < bound.variables.size(); ++variable) {
                name += path->box[variable].to_string();
            }
            boxes.emplace(name, path->box);
        }
    }
    const Domain::Height height = needed_ratio(claim, obligation);
    std::vector<std::pair<Peak, Domain>> starts;
    for (auto box = boxes.begin(); box != boxes.end() && !has_passed(deadline); ++box) {
        const Domain domain(subject_.scheme, bound, box->second);
        Peak best;
        for (const Coordinates& point : domain.grid(std::array{0.0, 0.5, 1.0})) {
            if (const double value = height(point); value > best.height) {
                best = {point, value};
            }
        }
        if (!best.point.empty()) {
            starts.emplace_back(best, domain);
        }
    }
    Peak worst;
    for (const auto& [count, finest] : ascents) {
        std::ranges::stable_sort(starts, std::greater(),
                                 [](const auto& start) { return start.first.height; });
        for (auto& [peak, domain] : std::span(starts).first(std::min(starts.size(), count))) {
            if (!has_passed(deadline) && !peak.point.empty()) {
                peak = domain.ascend(height, peak.point, finest);
            }
            worst = peak.height > worst.height ? peak : worst;
        }
    }
    return worst;
}

std::pair<Peak, std::size_t> RatioEstimator::worst(std::size_t claim,
                                                   const Deadline& deadline) const {
    std::pair<Peak, std::size_t> worst;
    for (std::size_t index = 0; index < subject_.claims[claim].obligations.size(); ++index) {
        if (Peak peak = worst_of(claim, index, deadline); peak.height > worst.first.height) {
            worst = {std::move(peak), index};
        }
    }
    return worst;
}

}  // namespace pivotcert::research
