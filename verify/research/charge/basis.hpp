// The functions of which a factor is a combination: on each piece of the case's rounding, the
// Bernstein polynomials of a low degree. A factor may jump where the rounding does.
#pragma once

#include <optional>
#include <vector>

#include "model/case.hpp"

namespace pivotcert::research {

// Ascending ranges that cover [0, 1], on each of which every kind of edge has one formula.
std::vector<Range> pieces_of_rounding(const Case& subject);

struct Basis {
    // The functions for one piece, and one kind of edge or all.
    struct Arc {
        std::size_t degree = 0;
        // For each Bernstein polynomial, its position in the basis, unless it is left out.
        std::vector<std::optional<std::size_t>> positions;
    };
    struct Value {
        std::size_t position;
        double value;
    };

    // By kind of edge, then by piece. If `by_kind` is false, all kinds have the same.
    std::vector<std::vector<Arc>> arcs;
    bool by_kind = false;
    std::size_t size = 0;

    // `idle[kind][piece]` says that triangles there have no slack to pay a charge from, whatever
    // the ratio. Factors are 0 there, and at the lengths 0 and 1 for the same reason.
    Basis(const std::vector<Range>& pieces, const std::vector<std::vector<bool>>& idle,
          bool each_kind);

    // The functions that are not 0 at this share of the piece.
    [[nodiscard]] std::vector<Value> at(std::size_t kind, std::size_t piece, double share) const;
};

// A charge, as the coefficients of its factors in a basis.
struct Factors {
    std::vector<std::vector<Rational>> covariances;
    std::vector<std::vector<Rational>> squares;
};

}  // namespace pivotcert::research
