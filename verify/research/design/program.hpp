// The least ratio of a blueprint whose pieces are fixed.
//
// There are infinitely many triangles: the program holds a pool of them, lowers the worst ratio on
// that pool, scans for triangles that it has overlooked, and repeats. For a fixed rounding this is
// a semidefinite program in the Gram matrix of the factors' coefficients, solved through the
// factors themselves (Burer and Monteiro). The multipliers are a mix of triangles that holds the
// ratio up. If some further factor sums to less than 0 on that mix, it is an eigenvector, and is
// added.
#pragma once

#include <cmath>
#include <optional>
#include <unordered_set>
#include <vector>

#include "model/held_by.hpp"
#include "research/design/ledger.hpp"

namespace pivotcert::research {

// The smoothing falls from the one value to the other, as shares of the ratio.
struct Cooling {
    double from = 0;
    double to = 0;
    // Factors are added as they help, up to so many.
    std::size_t covariances = 0;
    std::size_t squares = 0;
    // It gives up once a ratio this low is out of reach.
    double hopeless_above = HUGE_VAL;
    // The last scans take a finer grid and more ascents.
    bool thorough = false;
};

class Program : public Rows {
public:
    // A scan of more would take minutes.
    static constexpr std::size_t most_regions = 100'000;

    Program(std::shared_ptr<const Landscape> landscape, Blueprint blueprint);
    // Another blueprint, which starts with the triangles that matter to this one.
    [[nodiscard]] Program with(Blueprint blueprint) const;
    // The same blueprint on the moved pieces of a kept rounding, if they are as many.
    [[nodiscard]] std::optional<Program> on(std::shared_ptr<const Landscape> landscape) const;

    [[nodiscard]] const Landscape& landscape() const { return *ledger_.landscape(); }
    [[nodiscard]] Blueprint blueprint() const { return ledger_.blueprint(minimum_.influence); }
    [[nodiscard]] bool is_too_large() const { return regions_.size() > most_regions; }
    // The worst that the last scan found. Infinite before one is complete.
    [[nodiscard]] double ratio() const { return ratio_; }

    // Finds the ratio without moving anything.
    void measure(const Deadline& deadline);
    // At the deadline, it is left at the best point that was scanned.
    void settle(const Cooling& cooling, const Deadline& deadline);
    // Adds a triangle at which the prover refuted the bound of a draft.
    void learn(const Obligation& refuted, const Point& witness);
    // With as few decimals as leave some room below the ratio.
    [[nodiscard]] std::optional<Blueprint> shortened(double ratio, const Deadline& deadline);
    [[nodiscard]] std::vector<HoldingTriangle> holding_triangles() const;

    // For a kept rounding: the changes of its constants, within their ranges, that lower the ratio
    // most if it is linear in them, and that ratio. Each has a landscape in which it was nudged.
    struct Shift {
        Unknown change;
        std::shared_ptr<const Landscape> nudged;
        double nudge = 0;
    };
    double best_shifts(std::vector<Shift>& shifts, double smoothing, const Deadline& deadline);

    [[nodiscard]] std::vector<double> heights(std::span<const double> at) const override;
    void differentiate(std::size_t row, std::span<const double> at, double multiplier,
                       std::vector<Slope>& slopes, QuadraticForm& curvature) const override;

private:
    enum class Care : std::uint8_t { usual, thorough };

    void add_site(const Region& region, const scan::Coordinates& point);
    [[nodiscard]] double highest_in_pool(std::span<const double> at) const;
    [[nodiscard]] double highest_in_pool(const Ledger& other) const;
    [[nodiscard]] std::vector<scan::Peak> peaks(const Region& region, std::span<const double> at,
                                                double top, double window, Care care) const;
    // Adds the worst triangles to the pool, and those within the window below the pool's worst.
    double scan_regions(double window, Care care, const Deadline& deadline);
    void thin_pool();
    bool add_helpful_factors(const Cooling& cooling);
    void round_greedily(int fewest_decimals, double limit, const Deadline& deadline);

    Ledger ledger_;
    std::vector<Region> regions_;
    std::vector<Site> pool_;
    std::unordered_set<std::size_t> pooled_;
    Minimum minimum_;
    double ratio_ = HUGE_VAL;
};

}  // namespace pivotcert::research
