#include "research/design/polygons.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace pivotcert::research {
namespace {

// Where a chance is 0 nothing is released, and a tiny factor makes the ratio infinite. So a free
// chance stays above this share of 1 - x, and whole pieces are set to 0 on purpose.
constexpr double least_chance = 0.002;
const Rational narrowest_piece(1, 400);
// At the lengths 0 and 1 nothing is released to pay a reserve from, so there is no gain this near.
const Rational reach_without_gain(1, 100);

Unknown free_chance(double value, const Rational& length, bool outside) {
    const double low = outside ? 0 : least_chance * (1 - length.to_double());
    return {std::clamp(value, low, 1.0), low, 1};
}

Range piece_between(const Rational& from, const Rational& to) {
    return {End{from}, End{to, to != 1}};
}

bool is_outside(const Blueprint& blueprint, std::size_t line) {
    return blueprint.sampled && line % 2 == 1;
}

Piece starting_piece(const Blueprint& blueprint, const Start& start, const Range& range,
                     bool idle) {
    Piece piece{.range = range,
                .chances = std::vector<Piece::Line>(blueprint.sides()),
                .without_gain = blueprint.reserve > 0 && (range.at(0) == 0 || range.at(1) == 1)};
    for (std::size_t line = 0; line < blueprint.sides(); ++line) {
        for (std::size_t end = 0; end < 2; ++end) {
            const Rational length = range.at(end);
            const double join = (1 - length / (start.ramp ? start.reach : 1)).to_double();
            const double gain = piece.without_gain || !blueprint.sampled ? 0 : start.gain;
            const bool outside = is_outside(blueprint, line);
            const double value = outside ? join * (1 - gain) : join + gain * (1 - join);
            piece.chances[line][end] = idle || join <= 0 ? Unknown::pinned_at(0)
                                       : length == 0     ? Unknown::pinned_at(1)
                                                         : free_chance(value, length, outside);
        }
    }
    return piece;
}

// For each function, the chances first, its values at the two ends.
std::vector<std::array<double, 2>> ends_of_functions(const Piece& piece) {
    std::vector<std::array<double, 2>> ends;
    ends.reserve(piece.chances.size() + piece.factors.size());
    for (const Piece::Line& line : piece.chances) {
        ends.push_back({line[0].value, line[1].value});
    }
    for (const std::vector<double>& factor : piece.factors) {
        ends.push_back({factor.front(), factor.back()});
    }
    return ends;
}

// Roughly what the ratio loses if the two become one straight piece.
double loss_of_merging(const Piece& left, const Piece& right) {
    const double width = (left.range.width() + right.range.width()).to_double();
    const double share = left.range.width().to_double() / width;
    const auto before = ends_of_functions(left);
    const auto after = ends_of_functions(right);
    double loss = 0;
    for (std::size_t function = 0; function < before.size(); ++function) {
        const double straight = std::lerp(before[function][0], after[function][1], share);
        // Triangles that do not hold the ratio up now may do so after a large change.
        const auto weight = [&](const Piece& piece) {
            return (function < piece.influence.size() ? piece.influence[function] : 0) +
                   0.02 * piece.range.width().to_double();
        };
        loss += weight(left) * std::pow(before[function][1] - straight, 2) +
                weight(right) * std::pow(after[function][0] - straight, 2);
    }
    return loss;
}

}  // namespace

Blueprint starting_blueprint(const Scheme& scheme, const Freedom& freedom, const Start& start,
                             std::size_t pieces) {
    Blueprint blueprint{.sampled = freedom.sample, .reserve = freedom.reserve};
    if (freedom.mix) {
        blueprint.sets = {0.5, 0, 0.9};
    }
    const Rational& reach = start.reach;
    const std::size_t count = reach == 1 ? pieces : std::max<std::size_t>(1, pieces * 2 / 3);
    std::set<Rational> knots{1};
    for (std::size_t knot = 0; knot <= count; ++knot) {
        knots.insert(reach * Rational(knot, count));
    }
    if (blueprint.reserve > 0) {
        knots.insert({reach_without_gain, reach == 1 ? 1 - reach_without_gain : reach});
    }
    for (const EdgeFormulas& kind : scheme.edges) {
        std::vector<Piece>& own = blueprint.kinds.emplace_back();
        for (auto from = knots.begin(), to = std::next(from); to != knots.end(); from = to++) {
            const Range range = piece_between(*from, *to);
            const bool idle = *from >= reach || intersect(range, kind.lengths).empty();
            if (idle && !own.empty() && own.back().is_idle()) {
                own.back().range.high = range.high;
            } else {
                own.push_back(starting_piece(blueprint, start, range, idle));
            }
        }
    }
    return blueprint;
}

std::vector<Tip> tips_of(const Blueprint& blueprint) {
    std::vector<Tip> tips;
    for (std::size_t kind = 0; kind < blueprint.kinds.size(); ++kind) {
        for (std::size_t end = 0; end < 2; ++end) {
            const Piece& piece =
                end == 0 ? blueprint.kinds[kind].front() : blueprint.kinds[kind].back();
            for (std::size_t line = 0; line < piece.chances.size() && !piece.is_idle(); ++line) {
                if (piece.chances[line][end].pinned() &&
                    !(piece.without_gain && is_outside(blueprint, line))) {
                    tips.push_back({kind, line, end});
                }
            }
        }
    }
    return tips;
}

Unknown& chance_at(Blueprint& blueprint, const Tip& tip) {
    std::vector<Piece>& pieces = blueprint.kinds[tip.kind];
    return (tip.end == 0 ? pieces.front() : pieces.back()).chances[tip.line][tip.end];
}

std::optional<Blueprint> with_weight_layers(Blueprint blueprint, const Scheme& scheme) {
    bool changed = false;
    for (std::size_t kind = 0; kind < blueprint.kinds.size(); ++kind) {
        const std::optional<Range>& weights = scheme.edges[kind].weights;
        if (weights && weights->bounded() && !weights->is_point()) {
            changed = true;
            for (Piece& piece : blueprint.kinds[kind]) {
                const std::vector<Piece::Line> light = piece.chances;
                piece.chances.insert(piece.chances.end(), light.begin(), light.end());
            }
        }
    }
    return changed ? std::optional(std::move(blueprint)) : std::nullopt;
}

Blueprint with_pieces_halved(Blueprint blueprint) {
    for (std::vector<Piece>& pieces : blueprint.kinds) {
        for (Piece& left : std::exchange(pieces, {})) {
            if (left.is_idle() || left.range.width() < 2 * narrowest_piece) {
                pieces.push_back(std::move(left));
                continue;
            }
            // A round number near the middle, which halves a half, a third or a quarter exactly.
            const Rational middle =
                simplest_near(left.range.at(Rational(1, 2)) * 12, left.range.width() * 3 / 2) / 12;
            const double share = ((middle - left.range.at(0)) / left.range.width()).to_double();
            Piece right = left;
            right.range.low = End{middle};
            left.range.high = End{middle, true};
            right.continuous = false;
            left.without_gain = left.without_gain && left.range.at(0) == 0;
            right.without_gain = right.without_gain && right.range.at(1) == 1;
            for (std::size_t line = 0; line < left.chances.size(); ++line) {
                const auto& [from, to] = left.chances[line];
                right.chances[line][0] = free_chance(std::lerp(from.value, to.value, share), middle,
                                                     is_outside(blueprint, line));
                left.chances[line][1] = right.chances[line][0];
            }
            for (std::size_t factor = 0; factor < left.factors.size(); ++factor) {
                std::vector<double>& ends = left.factors[factor];
                right.factors[factor][0] = ends[1] = std::lerp(ends[0], ends[1], share);
            }
            pieces.push_back(std::move(left));
            pieces.push_back(std::move(right));
        }
    }
    return blueprint;
}

std::vector<Knot> spare_knots(const Blueprint& blueprint) {
    std::vector<std::pair<double, Knot>> losses;
    for (std::size_t kind = 0; kind < blueprint.kinds.size(); ++kind) {
        const std::vector<Piece>& pieces = blueprint.kinds[kind];
        for (std::size_t piece = 1; piece < pieces.size(); ++piece) {
            const Piece& left = pieces[piece - 1];
            const Piece& right = pieces[piece];
            if (left.is_idle() == right.is_idle() &&
                (left.is_idle() || left.without_gain == right.without_gain)) {
                losses.emplace_back(loss_of_merging(left, right), Knot{kind, piece});
            }
        }
    }
    std::ranges::stable_sort(losses, {}, &std::pair<double, Knot>::first);
    std::vector<Knot> knots(losses.size());
    std::ranges::transform(losses, knots.begin(), &std::pair<double, Knot>::second);
    return knots;
}

Blueprint without_knot(Blueprint blueprint, const Knot& knot) {
    std::vector<Piece>& pieces = blueprint.kinds[knot.kind];
    Piece& left = pieces[knot.piece - 1];
    const Piece& right = pieces[knot.piece];
    left.range.high = right.range.high;
    for (std::size_t line = 0; line < left.chances.size(); ++line) {
        left.chances[line][1] = right.chances[line][1];
    }
    for (std::size_t factor = 0; factor < left.factors.size(); ++factor) {
        left.factors[factor][1] = right.factors[factor][1];
    }
    for (std::size_t index = 0; index < std::min(left.influence.size(), right.influence.size());
         ++index) {
        left.influence[index] += right.influence[index];
    }
    pieces.erase(pieces.begin() + static_cast<std::ptrdiff_t>(knot.piece));
    return blueprint;
}

Blueprint with_pieces_at_most(Blueprint blueprint, std::size_t most) {
    for (;;) {
        const std::vector<Knot> knots = spare_knots(blueprint);
        const auto first = std::ranges::find_if(
            knots, [&](const Knot& knot) { return blueprint.kinds[knot.kind].size() > most; });
        if (first == knots.end()) {
            return blueprint;
        }
        blueprint = without_knot(std::move(blueprint), *first);
    }
}

std::optional<Blueprint> with_knot_moved(Blueprint blueprint, std::optional<std::size_t> kind,
                                         const Rational& from, const Rational& to) {
    bool changed = false;
    for (std::size_t own = 0; own < blueprint.kinds.size(); ++own) {
        std::vector<Piece>& pieces = blueprint.kinds[own];
        for (std::size_t index = 1; kind.value_or(own) == own && index < pieces.size(); ++index) {
            Range& left = pieces[index - 1].range;
            Range& right = pieces[index].range;
            if (right.at(0) != from) {
                continue;
            }
            // A ramp ends where longer edges would cost without bound. Just beyond, they do so on a
            // sliver of triangles that a scan overlooks.
            const bool stretches_ramp = to > from && pieces[index - 1].chances[0][1].high == 0;
            if (stretches_ramp || to - left.at(0) < narrowest_piece ||
                right.at(1) - to < narrowest_piece) {
                return std::nullopt;
            }
            left.high = End{to, true};
            right.low = End{to};
            changed = true;
        }
    }
    return changed ? std::optional(std::move(blueprint)) : std::nullopt;
}

std::optional<Blueprint> with_jumps_closed(Blueprint blueprint, double smaller_than) {
    bool changed = false;
    for (std::vector<Piece>& pieces : blueprint.kinds) {
        for (std::size_t index = 1; index < pieces.size(); ++index) {
            Piece& left = pieces[index - 1];
            Piece& right = pieces[index];
            const auto is_small = [&](const Piece::Line& before, const Piece::Line& after) {
                return !before[1].pinned() && !after[0].pinned() &&
                       std::abs(before[1].value - after[0].value) < smaller_than;
            };
            if (right.continuous || left.without_gain || right.without_gain ||
                !std::ranges::equal(left.chances, right.chances, is_small)) {
                continue;
            }
            changed = right.continuous = true;
            for (std::size_t line = 0; line < left.chances.size(); ++line) {
                double& value = left.chances[line][1].value;
                value = (value + right.chances[line][0].value) / 2;
                right.chances[line][0].value = value;
            }
        }
    }
    return changed ? std::optional(std::move(blueprint)) : std::nullopt;
}

std::optional<Blueprint> with_faint_pieces_idle(Blueprint blueprint, double fainter_than) {
    bool changed = false;
    for (std::vector<Piece>& pieces : blueprint.kinds) {
        for (Piece& piece : std::exchange(pieces, {})) {
            const bool faint = std::ranges::all_of(piece.chances, [&](const Piece::Line& line) {
                return line[0].value < fainter_than * (1 - piece.range.at(0).to_double()) &&
                       line[1].value < fainter_than;
            });
            if (faint && !piece.is_idle()) {
                changed = true;
                std::ranges::fill(piece.chances,
                                  Piece::Line{Unknown::pinned_at(0), Unknown::pinned_at(0)});
            }
            const bool after_idle = !pieces.empty() && pieces.back().is_idle();
            piece.continuous = piece.continuous && !faint && !after_idle;
            if (faint && after_idle) {
                pieces.back().range.high = piece.range.high;
            } else {
                pieces.push_back(std::move(piece));
            }
        }
    }
    return changed ? std::optional(std::move(blueprint)) : std::nullopt;
}

}  // namespace pivotcert::research
