#include "prove/scan/scan.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "prove/cell.hpp"

namespace pivotcert::scan {
namespace {

constexpr double tiny_grid = 0x1p-13;

// The boxes of the bound's cells, each once.
std::vector<Domain> cell_domains(const Scheme& scheme, const Obligation& bound,
                                 const Deadline& deadline) {
    const Domain whole(scheme, bound);
    std::set<std::vector<double>> seen;
    std::vector<Domain> domains;
    for (Cells cells(bound); !cells.done() && !has_passed(deadline);) {
        if (const auto path = cells.follow()) {
            Domain domain = whole.within(path->box);
            std::vector<double> ends;
            for (const auto& [low, high] : domain.sides()) {
                ends.insert(ends.end(), {low, high});
            }
            if (seen.insert(std::move(ends)).second) {
                domains.push_back(std::move(domain));
            }
        }
    }
    // A bound that holds by its form has no cell.
    return domains.empty() ? std::vector{whole} : domains;
}

}  // namespace

std::vector<Peak> survey(const Domain& domain, const Height& height, std::size_t points) {
    std::vector<double> shares(points);
    for (std::size_t index = 0; index < points; ++index) {
        shares[index] = static_cast<double>(index) / static_cast<double>(points - 1);
    }
    std::vector<Peak> peaks;
    for (const Coordinates& weights : domain.weight_choices()) {
        const std::size_t first = peaks.size();
        std::vector<Coordinates> corners;
        for (Coordinates& point : domain.grid(weights, shares)) {
            if (const double value = height(point); !std::isnan(value)) {
                peaks.push_back({std::move(point), value});
            } else {
                // Of a whole edge or face of such points, two ends will do.
                corners.resize(std::min<std::size_t>(corners.size(), 1));
                corners.push_back(std::move(point));
            }
        }
        const std::size_t last = peaks.size();
        for (const Coordinates& corner : corners) {
            for (std::size_t index = first; index < last; ++index) {
                Coordinates near = domain.shrunk(peaks[index].point, corner, tiny_grid);
                if (const double value = domain.contains(near) ? height(near) : std::nan("");
                    !std::isnan(value)) {
                    peaks.push_back({std::move(near), value, tiny_grid});
                }
            }
        }
    }
    std::ranges::stable_sort(peaks, std::greater(), &Peak::height);
    return peaks;
}

Peak climb(const Domain& domain, const Height& height, const Peak& start, double precision) {
    double widest = 0x1p-20;
    double narrowest = 1;
    for (const auto& [low, high] : std::span(domain.sides()).first(domain.lengths())) {
        widest = std::max(widest, high - low);
        narrowest = high - low > 0x1p-20 ? std::min(narrowest, high - low) : narrowest;
    }
    const double first = std::exp2(std::floor(std::log2(widest / 5))) * start.scale;
    Peak top = domain.ascend(height, start.point, first,
                             std::min(first, narrowest * precision * start.scale));
    top.scale = start.scale;
    return top;
}

Peak highest(const Scheme& scheme, const Obligation& bound, const Height& height,
             const Deadline& deadline) {
    // Many cells get a rough ascent, and the best few a fine one.
    constexpr std::array<std::pair<std::size_t, double>, 2> ascents{{{12, 0x1p-8}, {4, 0x1p-16}}};
    std::vector<std::pair<Peak, Domain>> starts;
    for (Domain& domain : cell_domains(scheme, bound, deadline)) {
        if (has_passed(deadline)) {
            break;
        }
        if (std::vector<Peak> peaks = survey(domain, height, 3); !peaks.empty()) {
            starts.emplace_back(std::move(peaks.front()), std::move(domain));
        }
    }
    Peak worst;
    for (const auto& [count, finest] : ascents) {
        std::ranges::stable_sort(starts, std::greater(),
                                 [](const auto& start) { return start.first.height; });
        for (auto& [peak, domain] : std::span(starts).first(std::min(starts.size(), count))) {
            if (!has_passed(deadline) && !peak.point.empty()) {
                peak = domain.ascend(height, peak.point, 0x1p-4, finest);
            }
            worst = peak.height > worst.height ? peak : worst;
        }
    }
    return worst;
}

}  // namespace pivotcert::scan
