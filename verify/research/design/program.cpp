#include "research/design/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "prove/parallel.hpp"
#include "prove/scan/scan.hpp"

namespace pivotcert::research {
namespace {

constexpr std::size_t largest_pool = 10'000;
constexpr int most_scans = 60;
constexpr int scans_per_smoothing = 4;
// A region is searched between its grid points if it comes this close to the worst.
constexpr double worth_an_ascent = 0.03;

double largest(const std::vector<double>& heights) {
    double top = -HUGE_VAL;
    for (const double height : heights) {
        top = height > top ? height : top;
    }
    return top;
}

double to_decimals(double value, int decimals) {
    const double scale = std::pow(10, decimals);
    return std::round(value * scale) / scale;
}

Rational thousandths(double value) { return {std::llround(value * 1000), 1000}; }

// All that hold a triangle, up to the order of edges of one kind. It stops just past the limit.
std::vector<Region> regions_of(const Ledger& ledger) {
    std::vector<Region> regions;
    for (std::size_t index = 0; const Pattern& pattern : ledger.landscape()->patterns()) {
        const EdgeKinds& kinds = pattern.accounts.kinds;
        const auto end = [&](std::size_t edge) {
            return edge < kinds.size() ? ledger.outline().kinds[kinds[edge]].size() : 1;
        };
        const auto begin = [&](std::size_t edge, std::size_t before) {
            return edge < kinds.size() && kinds[edge] == kinds[edge - 1] ? before : 0;
        };
        for (std::size_t a = 0; a < end(0); ++a) {
            for (std::size_t b = begin(1, a); b < end(1); ++b) {
                for (std::size_t c = begin(2, b); c < end(2); ++c) {
                    if (const Region region{index, {a, b, c}};
                        ledger.domain(region).has_lengths()) {
                        regions.push_back(region);
                    }
                }
                if (regions.size() > Program::most_regions) {
                    return regions;
                }
            }
        }
        ++index;
    }
    return regions;
}

// The rows of a program, each with a linear term in further unknowns.
class ShiftedRows : public Rows {
public:
    ShiftedRows(const Rows& rows, std::size_t first, std::vector<std::vector<double>> slopes)
        : rows_(rows), first_(first), slopes_(std::move(slopes)) {}

    [[nodiscard]] std::vector<double> heights(std::span<const double> at) const override {
        std::vector<double> found = rows_.heights(at);
        for (std::size_t shift = 0; shift < slopes_.size(); ++shift) {
            for (std::size_t row = 0; row < found.size(); ++row) {
                found[row] += slopes_[shift][row] * at[first_ + shift];
            }
        }
        return found;
    }

    void differentiate(std::size_t row, std::span<const double> at, double multiplier,
                       std::vector<Slope>& slopes, QuadraticForm& curvature) const override {
        rows_.differentiate(row, at, multiplier, slopes, curvature);
        for (std::size_t shift = 0; shift < slopes_.size(); ++shift) {
            slopes.push_back({first_ + shift, slopes_[shift][row]});
        }
    }

private:
    const Rows& rows_;
    std::size_t first_;
    std::vector<std::vector<double>> slopes_;
};

// The blueprint on the pieces of the landscape's own rounding, if they are as many.
std::optional<Ledger> ledger_on(std::shared_ptr<const Landscape> landscape, Blueprint blueprint) {
    const std::vector<Range> ranges = landscape->pieces_of_rounding();
    for (std::vector<Piece>& pieces : blueprint.kinds) {
        if (pieces.size() != ranges.size()) {
            return std::nullopt;
        }
        for (std::size_t index = 0; Piece & piece : pieces) {
            piece.range = ranges[index++];
        }
    }
    return Ledger(std::move(landscape), std::move(blueprint));
}

// The site's place among the other ledger's pieces, if it still has one.
std::optional<scan::Coordinates> moved_point(const Site& site, const Ledger& from,
                                             const Ledger& to) {
    const scan::Domain domain = to.domain(site.region);
    scan::Coordinates point = domain.at(from.domain(site.region).shares_of(site.point));
    return domain.has_lengths() && domain.contains(point) ? std::optional(std::move(point))
                                                          : std::nullopt;
}

}  // namespace

Program::Program(std::shared_ptr<const Landscape> landscape, Blueprint blueprint)
    : ledger_(std::move(landscape), std::move(blueprint)), regions_(regions_of(ledger_)) {}

Program Program::with(Blueprint blueprint) const {
    Program other(ledger_.landscape(), std::move(blueprint));
    const std::vector<double> found = heights(ledger_.values());
    const double top = largest(found);
    for (std::size_t row = 0; row < pool_.size(); ++row) {
        if (const Site& site = pool_[row]; found[row] > top * 0.998) {
            other.add_site(other.ledger_.region_of(site.region.pattern, site.point), site.point);
        }
    }
    return other;
}

std::optional<Program> Program::on(std::shared_ptr<const Landscape> landscape) const {
    const std::optional<Ledger> moved = ledger_on(std::move(landscape), blueprint());
    if (!moved) {
        return std::nullopt;
    }
    Program other(moved->landscape(), moved->blueprint());
    for (const Site& site : pool_) {
        if (const auto point = moved_point(site, ledger_, other.ledger_)) {
            other.add_site(site.region, *point);
        }
    }
    return other;
}

std::vector<double> Program::heights(std::span<const double> at) const {
    std::vector<double> found(pool_.size());
    std::ranges::transform(pool_, found.begin(),
                           [&](const Site& site) { return ledger_.ratio(site, at); });
    return found;
}

void Program::differentiate(std::size_t row, std::span<const double> at, double multiplier,
                            std::vector<Slope>& slopes, QuadraticForm& curvature) const {
    ledger_.differentiate(pool_[row], at, multiplier, slopes, curvature);
}

double Program::highest_in_pool(std::span<const double> at) const { return largest(heights(at)); }

double Program::highest_in_pool(const Ledger& other) const {
    const std::vector<double> at = other.values();
    double top = -HUGE_VAL;
    for (const Site& site : pool_) {
        top = std::fmax(top, other.ratio(site, at));
    }
    return top;
}

void Program::add_site(const Region& region, const scan::Coordinates& point) {
    // Two triangles with one hash would only leave one of them out of the pool.
    std::size_t hash = region.pattern;
    for (const double coordinate : point) {
        hash =
            (std::rotl(hash, 29) ^ std::bit_cast<std::uint64_t>(coordinate)) * 0x9E3779B97F4A7C15U;
    }
    if (pooled_.insert(hash).second) {
        ledger_.locate(pool_.emplace_back(), region, point);
    }
}

void Program::thin_pool() {
    if (pool_.size() <= largest_pool) {
        return;
    }
    std::vector<double> found = heights(ledger_.values());
    std::ranges::replace_if(
        found, [](double height) { return std::isnan(height); }, -HUGE_VAL);
    std::vector<std::size_t> order(pool_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t row) { return found[row]; });
    order.resize(largest_pool * 3 / 4);
    std::ranges::sort(order);
    const std::vector<Site> before = std::exchange(pool_, {});
    pooled_.clear();
    for (const std::size_t row : order) {
        add_site(before[row].region, before[row].point);
    }
}

std::vector<scan::Peak> Program::peaks(const Region& region, std::span<const double> at, double top,
                                       double window, Care care) const {
    const scan::Domain domain = ledger_.domain(region);
    Site site;
    const scan::Height height = [&](const scan::Coordinates& point) {
        ledger_.locate(site, region, point);
        return ledger_.ratio(site, at);
    };
    double widest = 0;
    for (const auto& [low, high] : std::span(domain.sides()).first(domain.lengths())) {
        widest = std::max(widest, high - low);
    }
    const bool thorough = care == Care::thorough;
    std::vector<scan::Peak> grid = scan::survey(domain, height,
                                                (widest > 0.6   ? 5U
                                                 : widest > 0.2 ? 4U
                                                                : 3U) +
                                                    (thorough ? 2U : 0U));
    std::vector<scan::Peak> found;
    // Ascents start from the best points that are not already peaks, on either scale.
    std::array<int, 2> ascents_left{thorough ? 4 : 1, thorough ? 2 : 1};
    int tries_left = thorough ? 12 : 4;
    for (scan::Peak& peak : grid) {
        int& left = ascents_left[peak.scale < 1 ? 1 : 0];
        if (left > 0 && tries_left > 0 && peak.height > top * (1 - worth_an_ascent)) {
            scan::Peak higher = scan::climb(domain, height, peak, thorough ? 0.002 : 0.01);
            --tries_left;
            if (higher.height > peak.height + 1e-6) {
                --left;
                found.push_back(std::move(higher));
            }
        }
        // Each region keeps one triangle in the pool, so that no step can ignore it.
        if (&peak == grid.data() || peak.height > top - window) {
            found.push_back(std::move(peak));
        }
    }
    return found;
}

double Program::scan_regions(double window, Care care, const Deadline& deadline) {
    const std::vector<double> at = ledger_.values();
    // Without a pool it is not known what is high, so a first pass only finds that out.
    const bool first_pass = pool_.empty();
    const double top = first_pass ? HUGE_VAL : highest_in_pool(at);
    std::vector<std::vector<scan::Peak>> found(regions_.size());
    constexpr std::size_t batch = 32;
    for_each_index((regions_.size() + batch - 1) / batch, [&](std::size_t task) {
        const std::size_t end = std::min(regions_.size(), (task + 1) * batch);
        for (std::size_t index = task * batch; index < end && !has_passed(deadline); ++index) {
            found[index] = peaks(regions_[index], at, top, window, care);
        }
    });
    if (has_passed(deadline)) {
        return HUGE_VAL;
    }
    double worst = first_pass ? -HUGE_VAL : top;
    std::vector<std::pair<double, std::size_t>> ranks;
    for (std::size_t index = 0; index < found.size(); ++index) {
        for (const scan::Peak& peak : found[index]) {
            worst = std::max(worst, peak.height);
            ranks.emplace_back(peak.height, index);
        }
    }
    double lowest = -HUGE_VAL;
    if (ranks.size() > largest_pool) {
        std::ranges::nth_element(ranks, ranks.begin() + largest_pool, std::greater());
        lowest = ranks[largest_pool].first;
    }
    for (std::size_t index = 0; index < found.size(); ++index) {
        for (const scan::Peak& peak : found[index]) {
            if (peak.height >= lowest && pool_.size() < 4 * largest_pool) {
                add_site(regions_[index], peak.point);
            }
        }
    }
    return first_pass && !pool_.empty() ? scan_regions(window, care, deadline) : worst;
}

void Program::measure(const Deadline& deadline) {
    ratio_ = is_too_large() ? HUGE_VAL : scan_regions(0.01, Care::usual, deadline);
}

bool Program::add_helpful_factors(const Cooling& cooling) {
    bool added = false;
    for (const auto& [type, most] : {std::pair(FactorType::covariance, cooling.covariances),
                                     std::pair(FactorType::square, cooling.squares)}) {
        if (ledger_.outline().count(type) >= most) {
            continue;
        }
        const std::vector<double> at = ledger_.values();
        QuadraticForm price(ledger_.basis_size());
        for (std::size_t row = 0; row < minimum_.multipliers.size(); ++row) {
            if (minimum_.multipliers[row] > 0) {
                ledger_.add_price(pool_[row], type, at, minimum_.multipliers[row], price);
            }
        }
        if (Eigenpair best = eigenpairs(price).front(); best.value < -2e-4) {
            std::ranges::for_each(best.vector, [](double& entry) { entry *= 0.05; });
            ledger_.add_factor(type, best.vector);
            added = true;
        }
    }
    return added;
}

void Program::settle(const Cooling& cooling, const Deadline& deadline) {
    measure(deadline);
    Ledger best = ledger_;
    double best_ratio = ratio_;
    double share = cooling.from;
    for (int scans = 0, here = 0; scans < most_scans && std::isfinite(ratio_); ++scans) {
        thin_pool();
        const double smoothing = share * std::max(ratio_, 1.0);
        minimum_ = minimise(*this, ledger_.unknowns(), {smoothing, 12, 0.25}, deadline);
        const bool last = share <= cooling.to;
        const Care care = last && cooling.thorough ? Care::thorough : Care::usual;
        ratio_ = scan_regions(std::min(0.01 + 20 * smoothing, 0.1), care, deadline);
        // The new triangles may show that an earlier point was not as good as it looked.
        best_ratio = std::max(best_ratio, highest_in_pool(best));
        if (ratio_ < best_ratio) {
            best = ledger_;
            best_ratio = ratio_;
        }
        report_progress(
            deadline, fmt::format("{} pieces, {} factors: about {:.5f}", ledger_.outline().pieces(),
                                  ledger_.outline().factors.size(), best_ratio));
        const double overlooked = (ratio_ - minimum_.height) / smoothing;
        const bool done = (minimum_.converged && overlooked < (last ? 0.7 : 3)) ||
                          ++here >= (last ? 2 : 1) * scans_per_smoothing;
        if (overlooked > 100 && std::isfinite(ratio_)) {
            // The barrier would be too steep to descend from there.
            share = std::min(cooling.from, share * overlooked / 30);
        } else if (done && std::isfinite(ratio_)) {
            here = 0;
            const bool hopeless = minimum_.height - 4 * smoothing > cooling.hopeless_above;
            if (!add_helpful_factors(cooling) && (last || hopeless)) {
                break;
            }
            share = std::max(cooling.to, share / 3.2);
        }
    }
    if (!(ratio_ <= best_ratio * (1 + 2 * cooling.to))) {
        ledger_ = std::move(best);
        ratio_ = best_ratio;
    }
}

void Program::learn(const Obligation& refuted, const Point& witness) {
    const Accounts accounts = refuted.accounts.value_or(Accounts());
    const auto role =
        refuted.purpose == Purpose::bound ? Pattern::Role::bound : Pattern::Role::budget;
    const std::vector<double> at = ledger_.values();
    for (std::size_t index = 0; index < landscape().patterns().size(); ++index) {
        const Pattern& pattern = landscape().patterns()[index];
        if (pattern.role != role || pattern.accounts.kinds != accounts.kinds) {
            continue;
        }
        // A bound may leave z out where it does not matter, and then it stands for both its ends.
        for (const double end : {0.0, 1.0}) {
            scan::Coordinates point = scan::approximately(witness);
            if (pattern.accounts.z && !accounts.z) {
                point.insert(point.begin() + 3, end);
            }
            const Region region = ledger_.region_of(index, point);
            const scan::Domain domain = ledger_.domain(region);
            Site site;
            const scan::Height height = [&](const scan::Coordinates& near) {
                ledger_.locate(site, region, near);
                return ledger_.ratio(site, at);
            };
            // It may lie where only a tiny step keeps the direction from a corner.
            for (const double scale : {1.0, 0x1p-6, 0x1p-12}) {
                const scan::Peak peak = scan::climb(domain, height, {point, 0, scale}, 0.002);
                if (!peak.point.empty()) {
                    add_site(region, peak.point);
                }
            }
        }
    }
}

void Program::round_greedily(int fewest_decimals, double limit, const Deadline& deadline) {
    std::vector<Unknown>& unknowns = ledger_.unknowns();
    std::vector<double> at = ledger_.values();
    const auto rounded = [&](std::size_t index, int decimals) {
        const double value = to_decimals(at[index], decimals);
        // The least chance is there to keep it from 0.
        return value == 0 && unknowns[index].low > 0 ? std::pow(10, -decimals) : value;
    };
    for (int decimals = 6; decimals >= fewest_decimals && !has_passed(deadline); --decimals) {
        std::vector<double> all(at.size());
        for (std::size_t index = 0; index < at.size(); ++index) {
            all[index] = rounded(index, decimals);
        }
        // All at once is quicker, if it leaves room for the next decimal.
        if (decimals == 6 ||
            highest_in_pool(all) <= (decimals > 3 ? (ratio_ + limit) / 2 : limit)) {
            at = std::move(all);
            continue;
        }
        for (std::size_t index = 0; index < at.size() && !has_passed(deadline); ++index) {
            if (const double before = std::exchange(at[index], all[index]);
                before != at[index] && !(highest_in_pool(at) <= limit)) {
                at[index] = before;
            }
        }
    }
    for (std::size_t index = 0; Unknown & unknown : unknowns) {
        unknown.value = at[index++];
    }
}

std::optional<Blueprint> Program::shortened(double ratio, const Deadline& deadline) {
    const std::vector<Unknown> exact = ledger_.unknowns();
    // A ratio without room is a guess at an exact value, which only round numbers can meet.
    const bool guess = ratio - ratio_ < 1e-5;
    const double room = guess ? 0 : ratio - ratio_;
    std::optional<Blueprint> found;
    for (const int decimals : {2, 2, 3, 4}) {
        thin_pool();
        round_greedily(decimals, guess ? ratio_ + 0.01 : ratio_ + 0.4 * room, deadline);
        if (scan_regions(0, Care::thorough, deadline) <= ratio - 0.25 * room + 1e-9) {
            found = blueprint();
        }
        ledger_.unknowns() = exact;
        if (found || guess || has_passed(deadline)) {
            break;
        }
        // The scan may have found what the usual one overlooks.
        if (highest_in_pool(ledger_.values()) > ratio_ + 0.3 * room) {
            break;
        }
    }
    return found;
}

std::vector<HoldingTriangle> Program::holding_triangles() const {
    // Sites that differ by less than this are one triangle, found in several scans.
    constexpr double same_place = 0.02;
    std::vector<std::pair<double, const Site*>> rows;
    for (std::size_t row = 0; row < std::min(pool_.size(), minimum_.multipliers.size()); ++row) {
        if (minimum_.multipliers[row] > 1e-5) {
            rows.emplace_back(minimum_.multipliers[row], &pool_[row]);
        }
    }
    const auto mass_of = [](const auto& entry) { return entry.first; };
    std::ranges::stable_sort(rows, std::greater(), mass_of);
    // A share counts triangles, where a multiplier counts what they release. A tiny triangle would
    // need a huge count for a small effect, and is left out.
    const std::vector<double> at = ledger_.values();
    std::vector<std::pair<double, const Site*>> groups;
    double total = 0;
    for (const auto& [multiplier, site] : rows) {
        const double released = ledger_.terms(*site, at).released;
        const Site& own = *site;
        if (own.edge_count == 2 || released < 0.01) {
            continue;
        }
        const auto near = std::ranges::find_if(groups, [&](const auto& group) {
            return group.second->region.pattern == own.region.pattern &&
                   std::ranges::equal(group.second->point, own.point, [](double one, double other) {
                       return std::abs(one - other) < same_place;
                   });
        });
        (near == groups.end() ? groups.emplace_back(0, site) : *near).first +=
            multiplier / released;
        total += multiplier / released;
    }
    std::ranges::stable_sort(groups, std::greater(), mass_of);
    std::vector<HoldingTriangle> triangles;
    for (const auto& [mass, site] : groups) {
        if (mass < 0.01 * total || triangles.size() == 12) {
            break;
        }
        const Accounts& accounts = landscape().patterns()[site->region.pattern].accounts;
        HoldingTriangle& triangle = triangles.emplace_back(
            HoldingTriangle{.kinds = accounts.kinds, .share = thousandths(mass / total)});
        for (std::size_t edge = 0; edge < site->edge_count; ++edge) {
            triangle.lengths.push_back(thousandths(site->point[edge]));
        }
        if (accounts.z) {
            triangle.z = thousandths(site->z);
        }
    }
    return triangles;
}

double Program::best_shifts(std::vector<Shift>& shifts, double smoothing,
                            const Deadline& deadline) {
    const std::vector<double> at = ledger_.values();
    const std::vector<double> here = heights(at);
    std::vector<Unknown> unknowns = ledger_.unknowns();
    std::vector<std::vector<double>> slopes;
    Site moved;
    for (const Shift& shift : shifts) {
        unknowns.push_back(shift.change);
        std::vector<double>& own = slopes.emplace_back(pool_.size());
        const std::optional<Ledger> nudged =
            shift.nudged ? ledger_on(shift.nudged, blueprint()) : std::nullopt;
        for (std::size_t row = 0; nudged && row < pool_.size() && !has_passed(deadline); ++row) {
            if (const auto point = moved_point(pool_[row], ledger_, *nudged)) {
                nudged->locate(moved, pool_[row].region, *point);
                // A large change is a jump, of which a slope says nothing.
                const double slope = (nudged->ratio(moved, at) - here[row]) / shift.nudge;
                own[row] = std::abs(slope) < 1e4 ? slope : 0;
            }
        }
    }
    const ShiftedRows rows(*this, at.size(), std::move(slopes));
    minimise(rows, unknowns, {10 * smoothing}, deadline);
    const double promised = minimise(rows, unknowns, {smoothing}, deadline).height;
    for (std::size_t index = 0; index < unknowns.size(); ++index) {
        (index < at.size() ? ledger_.unknowns()[index] : shifts[index - at.size()].change) =
            unknowns[index];
    }
    return promised;
}

}  // namespace pivotcert::research
