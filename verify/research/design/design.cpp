// The search for a rounding. It settles a few plain starts on coarse pieces, and takes the best.
// Knots are then added everywhere and taken away where they are least missed, and slid. Last, it
// gives up whatever costs next to nothing: factors, knots, jumps and faint pieces.
#include "research/design/design.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <span>
#include <utility>

#include "research/design/polygons.hpp"
#include "research/design/program_optimiser.hpp"

namespace pivotcert::research {
namespace {

constexpr std::size_t coarse_pieces = 6;
constexpr int most_refinements = 4;
// These are shares of the ratio: what counts as a gain, and what a simpler result may cost.
constexpr double least_refinement = 1e-4;
constexpr double least_move = 2e-5;
constexpr double price_of_simplicity = 2e-4;

// The prover's work grows with the cube of all kinds' pieces, and faster with weights.
std::size_t default_pieces(const Scheme& scheme) {
    const std::size_t in_all = scheme.has_weights() ? 10 : 18;
    return std::clamp<std::size_t>(in_all / scheme.kinds.size(), 3, scheme.has_weights() ? 6 : 12);
}

class Designer : public ProgramOptimiser {
public:
    Designer(const Case& subject, const DesignOptions& wanted)
        : ProgramOptimiser(subject,
                           wanted.with_charge ? Task::rounding_and_charge : Task::rounding),
          landscape_(std::make_shared<const Landscape>(draft_, draft_.start())),
          pieces_(wanted.pieces.value_or(default_pieces(subject.scheme))) {
        const Freedom& freedom = draft_.freedom();
        // Many problems need chances that are exactly 0 on long edges, which no small step reaches.
        for (const bool ramp : {false, true}) {
            for (const Rational& reach : {Rational(1), Rational(2, 3), Rational(1, 2)}) {
                for (const double gain : {1.0, 0.3}) {
                    if ((reach * 2 == 1 || !freedom.strict) && (gain == 1 || freedom.sample) &&
                        (!ramp || reach < 1)) {
                        add_stage(&Designer::begin, Start{reach, ramp, gain});
                    }
                }
            }
        }
        add_stage(&Designer::move_knots, Knots::before_idle_pieces);
        stages_.emplace_back([this](const Deadline& end) { try_weight_layers(end); });
        add_stage(&Designer::refine, 1);
    }

private:
    enum class Knots : std::uint8_t { before_idle_pieces, all };

    template <class Method, class Argument>
    void add_stage(Method method, const Argument& argument) {
        stages_.emplace_back(
            [this, method, argument](const Deadline& end) { (this->*method)(argument, end); });
    }
    [[nodiscard]] double ratio_of(const Blueprint& blueprint, const Deadline& deadline) const {
        Program program(landscape_, blueprint);
        program.measure(deadline);
        return program.ratio();
    }

    // Where nothing is released, a chance must be exactly 0 or 1. A small change shows where.
    void free_harmless_tips(Blueprint& blueprint, double ratio, const Deadline& deadline) const {
        for (const Tip& tip : tips_of(blueprint)) {
            Blueprint changed = blueprint;
            chance_at(changed, tip) = Unknown::pinned_at(tip.end == 0 ? 0.9 : 0.1);
            if (ratio_of(changed, deadline) < 15 * ratio) {
                chance_at(blueprint, tip).low = tip.end == 0 ? 0.01 : 0;
                chance_at(blueprint, tip).high = 1;
            }
        }
    }

    void begin(const Start& start, const Deadline& deadline) {
        // A chance with a jump can become a ramp, so a ramp is only for want of a finite ratio.
        if (start.ramp && finite_reaches_.contains(start.reach)) {
            return;
        }
        Blueprint blueprint =
            with_pieces_at_most(starting_blueprint(landscape_->scheme(), draft_.freedom(), start,
                                                   std::min(pieces_, coarse_pieces)),
                                pieces_);
        const double ratio = ratio_of(blueprint, deadline);
        if (!(ratio < 1e4)) {
            return;
        }
        if (!start.ramp) {
            finite_reaches_.insert(start.reach);
        }
        free_harmless_tips(blueprint, ratio, deadline);
        Program program(landscape_, std::move(blueprint));
        Cooling cooling = growing(5e-3, 4 * fine);
        cooling.hopeless_above = estimate() * 1.03;
        program.settle(cooling, deadline);
        if (program.ratio() < estimate()) {
            best_ = std::move(program);
        }
    }

    void try_weight_layers(const Deadline& deadline) {
        if (!best_) {
            return;
        }
        if (const auto layered = with_weight_layers(best_->blueprint(), landscape_->scheme())) {
            Program program = best_->with(*layered);
            program.settle(growing(5e-3, 4 * fine), deadline);
            if (program.ratio() < estimate() * 0.999) {
                best_ = std::move(program);
            }
        }
    }

    void refine(int round, const Deadline& deadline) {
        if (!best_) {
            return;
        }
        const double before = estimate();
        Program program = best_->with(with_pieces_halved(best_->blueprint()));
        program.settle(growing(12 * fine, 4 * fine), deadline);
        // In two steps, so that the knots that stay can make up for the first that go.
        for (const std::size_t most : {pieces_ + pieces_ / 3, pieces_}) {
            const Blueprint fewer = with_pieces_at_most(program.blueprint(), most);
            if (most == pieces_ || fewer.pieces() < program.blueprint().pieces()) {
                program = program.with(fewer);
                program.settle({12 * fine, most == pieces_ ? fine : 4 * fine}, deadline);
            }
        }
        if (program.ratio() < before) {
            best_ = std::move(program);
        }
        if (round < most_refinements && estimate() < before * (1 - least_refinement)) {
            add_stage(&Designer::refine, round + 1);
        } else {
            add_stage(&Designer::move_knots, Knots::all);
            stages_.emplace_back([this](const Deadline& end) { simplify(end); });
        }
    }

    // A kind, or none for all kinds at once, and a length.
    using KnotPlace = std::pair<std::optional<std::size_t>, Rational>;

    [[nodiscard]] std::set<KnotPlace> movable_knots(const Blueprint& blueprint, Knots which) const {
        std::set<KnotPlace> places;
        for (std::size_t kind = 0; kind < blueprint.kinds.size(); ++kind) {
            for (const Piece& piece : std::span(blueprint.kinds[kind]).subspan(1)) {
                if (piece.is_idle() ? !draft_.freedom().strict : which == Knots::all) {
                    places.emplace(kind, piece.range.at(0));
                }
                if (piece.is_idle() && !draft_.freedom().strict) {
                    places.emplace(std::nullopt, piece.range.at(0));
                }
            }
        }
        return places;
    }

    // To the next multiple of the step, for as long as that gains.
    void slide(const KnotPlace& knot, const Rational& step, const Deadline& deadline) {
        auto [kind, length] = knot;
        while (best_) {
            const Rational to = ((length / step).floor() + 1) * step;
            if (!change_to(with_knot_moved(best_->blueprint(), kind, length, to),
                           estimate() * (1 - least_move), deadline)) {
                return;
            }
            length = to;
        }
    }

    void move_knots(Knots which, const Deadline& deadline) {
        const std::vector<int> grids =
            which == Knots::all ? std::vector{24, 120} : std::vector{12, 30, 120};
        for (const int grid : grids) {
            for (const int direction : {-1, 1}) {
                for (const KnotPlace& knot :
                     best_ ? movable_knots(best_->blueprint(), which) : std::set<KnotPlace>()) {
                    slide(knot, Rational(direction, grid), deadline);
                }
            }
        }
    }

    void drop_spare_knots(double limit, const Deadline& deadline) {
        std::set<std::pair<std::size_t, Rational>> needed;
        while (best_ && needed.size() < 4 && !has_passed(deadline)) {
            const Blueprint blueprint = best_->blueprint();
            const auto place = [&](const Knot& knot) {
                return std::pair(knot.kind, blueprint.kinds[knot.kind][knot.piece].range.at(0));
            };
            std::vector<Knot> knots = spare_knots(blueprint);
            std::erase_if(knots, [&](const Knot& knot) { return needed.contains(place(knot)); });
            if (knots.empty()) {
                return;
            }
            if (!change_to(without_knot(blueprint, knots[0]), limit, deadline)) {
                needed.insert(place(knots[0]));
            }
        }
    }

    void simplify(const Deadline& deadline) {
        const double least = estimate();
        const auto limit = [&](double share) { return least * (1 + share * price_of_simplicity); };
        const auto first_that_holds = [&](const auto& edit, std::initializer_list<double> sizes,
                                          double share) {
            for (const double size : sizes) {
                if (!best_ || change_to(edit(best_->blueprint(), size), limit(share), deadline)) {
                    return;
                }
            }
        };
        drop_spare_factors(limit(0.4), deadline);
        first_that_holds(with_faint_pieces_idle, {0.3, 0.05}, 0.5);
        drop_spare_knots(limit(0.8), deadline);
        first_that_holds(with_jumps_closed, {0.1, 0.03, 0.01}, 1);
        if (best_) {
            Blueprint tidy = best_->blueprint();
            tidy.turn_to_principal_axes();
            Program program = best_->with(std::move(tidy));
            program.settle(polish, deadline);
            if (std::isfinite(program.ratio())) {
                best_ = std::move(program);
            }
        }
    }

    std::shared_ptr<const Landscape> landscape_;
    std::size_t pieces_;
    std::set<Rational> finite_reaches_;
};

}  // namespace

Tuned design(const Case& subject, const DesignOptions& wanted, const CertifyOptions& options) {
    subject.require_values("design");
    return subject.document.at(subject.document.root, [&] {
        return Designer(subject, wanted).run(std::nullopt, options);
    });
}

}  // namespace pivotcert::research
