// The shape of a designed rounding: where a search starts, and how knots are added and taken away.
#pragma once

#include <optional>
#include <vector>

#include "research/design/blueprint.hpp"
#include "research/design/draft.hpp"

namespace pivotcert::research {

// Each joins with a chance that falls in a straight line from 1 at the length 0.
struct Start {
    enum class Reach : std::uint8_t {
        // 1 - x
        whole,
        // The same, but 0 from the length 1/2 on, as hard constraints ask.
        cut_at_half,
        // 1 - 2x, for costs that have no bound.
        ramp_to_half
    };
    Reach reach = Reach::whole;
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

// These give nothing if they would change nothing.
std::optional<Blueprint> with_jumps_closed(Blueprint blueprint, double smaller_than);
std::optional<Blueprint> with_faint_pieces_idle(Blueprint blueprint, double fainter_than);

}  // namespace pivotcert::research
