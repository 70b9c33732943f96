// The shape of a designed rounding: where a search starts, and how knots are added and taken away.
#pragma once

#include <optional>
#include <vector>

#include "research/design/blueprint.hpp"
#include "research/design/draft.hpp"

namespace pivotcert::research {

// Each joins with a chance that falls in a straight line from 1 at the length 0.
struct Start {
    // From this length on it is 0.
    Rational reach = 1;
    // Whether it falls to 0 there, or is 1 - x until there and jumps.
    bool ramp = false;
    // How far the chance follows the sample, from 0 to 1.
    double gain = 0;
};

// The chances at the lengths 0 and 1, and where a ramp ends, are pinned.
Blueprint starting_blueprint(const Scheme& scheme, const Freedom& freedom, const Start& start,
                             std::size_t pieces);
// One chance at the length 0 or 1, which may become free.
struct Tip {
    std::size_t kind = 0;
    std::size_t line = 0;
    std::size_t end = 0;
};
std::vector<Tip> tips_of(const Blueprint& blueprint);
Unknown& chance_at(Blueprint& blueprint, const Tip& tip);

// The same functions, which may now differ between the ends of each bounded range of weights.
// Nothing if there is no such range.
std::optional<Blueprint> with_weight_layers(Blueprint blueprint, const Scheme& scheme);
// The same functions, with each piece that is not idle or tiny cut in two.
Blueprint with_pieces_halved(Blueprint blueprint);

// The knot before a piece.
struct Knot {
    std::size_t kind = 0;
    std::size_t piece = 0;
};
// Those that can be taken away, the least missed first.
std::vector<Knot> spare_knots(const Blueprint& blueprint);
Blueprint without_knot(Blueprint blueprint, const Knot& knot);
// Takes away the least missed knots, until no kind has more pieces.
Blueprint with_pieces_at_most(Blueprint blueprint, std::size_t most);

// The knot of this kind at one length, or those of all kinds, at another. The values stay with the
// knots. Nothing if there is none, or a piece would be tiny.
std::optional<Blueprint> with_knot_moved(Blueprint blueprint, std::optional<std::size_t> kind,
                                         const Rational& from, const Rational& to);

// These give nothing if they would change nothing.
std::optional<Blueprint> with_jumps_closed(Blueprint blueprint, double smaller_than);
std::optional<Blueprint> with_faint_pieces_idle(Blueprint blueprint, double fainter_than);

}  // namespace pivotcert::research
