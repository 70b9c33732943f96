// The slack that a rounding leaves on each triangle, for a charge to draw on, in floating point.
#pragma once

#include <array>
#include <compare>
#include <vector>

#include "research/charge/draft.hpp"
#include "research/domain.hpp"

namespace pivotcert::research {

// The triangles of one obligation whose edges lie in given pieces.
struct Region {
    std::size_t obligation = 0;
    std::array<std::size_t, 3> pieces{};

    friend auto operator<=>(const Region&, const Region&) = default;
};

struct Slack {
    double value = 0;
    // How fast it grows with the ratio.
    double rate = 0;
};

class Landscape {
public:
    // Throws InputError if the draft is not valid at the setting.
    Landscape(const Draft& draft, const Setting& setting);
    Landscape(const Landscape&) = delete;
    Landscape& operator=(const Landscape&) = delete;

    [[nodiscard]] const Setting& setting() const { return setting_; }
    [[nodiscard]] const Scheme& scheme() const { return case_.scheme; }
    [[nodiscard]] const std::vector<Range>& pieces() const { return pieces_; }
    [[nodiscard]] const Obligation& obligation(const Region& region) const {
        return case_.claims[0].obligations[region.obligation];
    }
    [[nodiscard]] const Accounts& accounts(const Region& region) const {
        return accounts_[region.obligation];
    }

    // All that hold a triangle, up to the order of edges of one kind.
    [[nodiscard]] std::vector<Region> regions() const;
    [[nodiscard]] Region region_of(std::size_t obligation, const Point& point) const;
    [[nodiscard]] Domain domain(const Region& region) const;
    [[nodiscard]] Slack slack(const Region& region, const Coordinates& point) const;
    // How far along its piece the length lies, from 0 to 1.
    [[nodiscard]] double share_of_piece(std::size_t piece, double length) const;
    // By kind and piece: whether three such edges have no slack at any ratio.
    [[nodiscard]] std::vector<std::vector<bool>> idle_pieces() const;

private:
    Setting setting_;
    Case case_;
    Case raised_;
    std::vector<Range> pieces_;
    std::vector<std::pair<double, double>> piece_ends_;
    std::vector<Accounts> accounts_;
    std::vector<std::pair<Expr, Expr>> slacks_;
};

}  // namespace pivotcert::research
