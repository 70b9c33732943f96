// A rounding, a mix and a charge in floating point, as a search moves them. Every function of a
// kind of edge has the same pieces, and may jump between them.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "numeric/range.hpp"
#include "research/design/minimax.hpp"

namespace pivotcert::research {

enum class FactorType : std::uint8_t { covariance, square };

struct Piece {
    // The values of a linear function at the two ends.
    using Line = std::array<Unknown, 2>;
    static constexpr std::size_t highest_degree = 4;

    Range range;
    // `join`, or `inside` and then `outside`. If they depend on the weight, these are at its low
    // end, and those at its high end follow. Empty if the case's own rounding is kept.
    std::vector<Line> chances;
    // `outside` is `inside` here, so that no reserve is due.
    bool without_gain = false;
    // The chances start where those of the piece before end.
    bool continuous = false;
    std::size_t degree = 1;
    // For each factor, its Bernstein coefficients.
    std::vector<std::vector<double>> factors;
    // For each function, the chances first: how much the ratio depends on its values here.
    std::vector<double> influence;

    // No node joins over such an edge.
    [[nodiscard]] bool is_idle() const;
};

struct Blueprint {
    // For each kind of edge, ascending pieces that cover [0, 1].
    std::vector<std::vector<Piece>> kinds;
    std::vector<FactorType> factors;
    // Whether the chances are `inside` and `outside`.
    bool sampled = false;
    double reserve = 0;
    // The chance of rounding by sets.
    Unknown sets = Unknown::pinned_at(0);

    [[nodiscard]] bool keeps_rounding() const { return kinds.front().front().chances.empty(); }
    [[nodiscard]] std::size_t sides() const { return sampled ? 2 : 1; }
    [[nodiscard]] std::size_t pieces() const;
    [[nodiscard]] std::size_t count(FactorType type) const;

    // The same charge, from orthogonal factors. Of each type the longest comes first.
    void turn_to_principal_axes();
    void drop_last(FactorType type);
};

}  // namespace pivotcert::research
