// The ratio that one triangle needs under a blueprint, and its derivatives in the blueprint's
// numbers. This is the inner loop of every design.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "model/triangle.hpp"
#include "research/design/blueprint.hpp"
#include "research/design/landscape.hpp"

namespace pivotcert::research {

// The triangles of one pattern whose edges lie in given pieces.
struct Region {
    std::size_t pattern = 0;
    std::array<std::size_t, 3> pieces{};
};

// A triangle or a pair, with all about it that does not depend on the unknowns.
struct Site {
    struct Edge {
        // Its chances are not filled in.
        triangle::EdgeValues<double> values{};
        // What rounding by sets pays for it.
        double by_sets = 0;
        // Its piece, among those of all kinds, and how far along that it lies.
        std::size_t piece = 0;
        double share = 0;
        // How far along the range of weights it lies.
        double heaviness = 0;
        // Between two supernodes, the share of the edges that are of its kind.
        double part = 1;
        std::array<double, Piece::highest_degree + 1> bernstein{};
        // At the node that pays a charge for it: the one opposite, or in a pair its own end.
        double covariance = 0;
    };

    Region region;
    scan::Coordinates point;
    std::size_t edge_count = 0;
    std::array<Edge, 3> edges;
    double z = 0;
    double reserve = 0;
    bool charged = true;
    // If the draft's own rounding is kept.
    Terms given;

    // The two edges that meet at that node.
    [[nodiscard]] std::array<std::size_t, 2> meeting(std::size_t edge) const {
        return edge_count == 3 ? std::array{(edge + 1) % 3, (edge + 2) % 3}
                               : std::array{edge, edge};
    }
};

class Ledger {
public:
    using Values = std::span<const double>;
    static constexpr std::size_t most_factors = 6;

    Ledger(std::shared_ptr<const Landscape> landscape, Blueprint blueprint);

    [[nodiscard]] const std::shared_ptr<const Landscape>& landscape() const { return landscape_; }
    // Its pieces and its types of factor. Its numbers are out of date.
    [[nodiscard]] const Blueprint& outline() const { return outline_; }
    // With the present values, and the given influence of each unknown, if any.
    [[nodiscard]] Blueprint blueprint(Values influence = {}) const;
    // The mix and the chances, and then the coefficients of one factor after another.
    [[nodiscard]] std::vector<Unknown>& unknowns() { return unknowns_; }
    [[nodiscard]] const std::vector<Unknown>& unknowns() const { return unknowns_; }
    [[nodiscard]] std::vector<double> values() const;
    [[nodiscard]] std::size_t basis_size() const { return basis_.size(); }
    void add_factor(FactorType type, Values coefficients);

    [[nodiscard]] scan::Domain domain(const Region& region) const;
    [[nodiscard]] Region region_of(std::size_t pattern, const scan::Coordinates& point) const;
    // Fills in the site, whose memory is used again.
    void locate(Site& site, const Region& region, const scan::Coordinates& point) const;

    [[nodiscard]] Terms terms(const Site& site, Values at) const;
    [[nodiscard]] double ratio(const Site& site, Values at) const;
    // As Rows::differentiate.
    void differentiate(const Site& site, Values at, double multiplier, std::vector<Slope>& slopes,
                       QuadraticForm& curvature) const;
    // Adds what one more factor would add to the ratio, times the multiplier, as a form in its
    // coefficients.
    void add_price(const Site& site, FactorType type, Values at, double multiplier,
                   QuadraticForm& price) const;

private:
    // Where one piece's numbers are among the unknowns.
    struct Slots {
        scan::Side side;
        double start = 0;
        double width = 0;
        std::size_t lines = 0;
        std::array<std::array<std::size_t, 2>, 4> chances{};
        bool has_gain = false;
        std::size_t degree = 0;
        std::size_t first_in_basis = 0;
    };
    struct Kind {
        std::size_t first_piece = 0;
        scan::Side weights;
        // Of a kind without weights.
        double cut = 0;
        double joined = 0;
    };
    using Edges = triangle::Three<triangle::EdgeValues<double>>;

    void add_slots(const Piece& piece);
    void mute_idle_coefficients();
    [[nodiscard]] bool releases_at(std::size_t kind, std::size_t piece, double share) const;
    template <class Visit>
    void for_each_chance(const Site::Edge& edge, const Visit& visit) const;
    [[nodiscard]] Edges with_chances(const Site& site, Values at) const;
    [[nodiscard]] std::array<double, 3> factor_on(const Site& site, std::size_t factor,
                                                  Values at) const;
    [[nodiscard]] double charge(const Site& site, Values at) const;
    void add_product(const Site& site, std::size_t centre, std::size_t offset, double weight,
                     QuadraticForm& form) const;
    void differentiate_chances(const Site& site, Values at, const Terms& terms, double multiplier,
                               std::vector<Slope>& slopes, QuadraticForm& curvature) const;

    std::shared_ptr<const Landscape> landscape_;
    Blueprint outline_;
    std::vector<Kind> kinds_;
    std::vector<Slots> slots_;
    std::vector<Unknown> unknowns_;
    std::size_t first_factor_ = 0;
    // The range of each coefficient of a factor.
    std::vector<Unknown> basis_;
};

}  // namespace pivotcert::research
