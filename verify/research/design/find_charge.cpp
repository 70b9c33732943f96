// The design in which the rounding is fixed, apart from the case's free constants. A factor is a
// polynomial of a low degree on each piece of that rounding, and may jump where it does.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "research/case_editing.hpp"
#include "research/design/design.hpp"
#include "research/design/program_optimiser.hpp"
#include "research/tuning_problem.hpp"

namespace pivotcert::research {
namespace {

constexpr double least_promise = 5e-5;
constexpr int most_moves_of_constants = 20;
// As a share of a constant's range.
const Rational nudge_of_a_constant(1, 10'000);

Blueprint without_factors(const Landscape& landscape) {
    std::vector<Piece> pieces;
    for (const Range& range : landscape.pieces_of_rounding()) {
        const double width = range.width().to_double();
        pieces.push_back({.range = range,
                          .degree = width == 0     ? 0U
                                    : width < 0.05 ? 1U
                                    : width < 0.7  ? 2U
                                                   : 4U});
    }
    return {.kinds = std::vector(landscape.scheme().kinds.size(), pieces)};
}

class ChargeFinder : public ProgramOptimiser {
public:
    ChargeFinder(const Case& subject, const CertifyOptions& options)
        : ProgramOptimiser(subject, Task::charge), options_(options) {
        stages_.emplace_back([this](const Deadline& end) { begin(end); });
        stages_.emplace_back([this](const Deadline& end) { move_constants(end); });
        stages_.emplace_back([this](const Deadline& end) {
            drop_spare_factors(estimate() + least_promise, end);
            if (best_) {
                Program sharper = *best_;
                sharper.settle(polish, end);
                if (std::isfinite(sharper.ratio())) {
                    best_ = std::move(sharper);
                }
            }
        });
    }

private:
    bool keep_if_better(std::optional<Program> program) {
        const bool better = program && program->ratio() < estimate();
        if (better) {
            best_ = std::move(program);
        }
        return better;
    }

    // Null if the case is not valid there.
    [[nodiscard]] std::shared_ptr<const Landscape> landscape_at(const Setting& setting) const {
        try {
            return std::make_shared<const Landscape>(draft_, setting);
        } catch (const InputError&) {
            return nullptr;
        }
    }

    [[nodiscard]] std::optional<Program> moved(const Program& program,
                                               const Setting& setting) const {
        const auto landscape = landscape_at(setting);
        return landscape ? program.on(landscape) : std::nullopt;
    }

    // A budget need not be linear in the ratio, so it is linearised again nearer the answer.
    [[nodiscard]] std::optional<Program> settled(std::optional<Program> program, double from,
                                                 const Deadline& deadline) const {
        const bool budgets = subject_.scheme.has_budgets();
        for (int round = 0; program && round < 30 && !has_passed(deadline); ++round) {
            program->settle(growing(from, budgets ? std::max(from / 5, fine) : fine), deadline);
            if (!std::isfinite(program->ratio())) {
                return std::nullopt;
            }
            Setting setting = program->landscape().setting();
            const double change =
                std::clamp(program->ratio() - setting.ratio.to_double(), -0.1, 0.1);
            const bool near = std::abs(change) < 0.002;
            if (!budgets || (near && from <= 5 * fine)) {
                return program;
            }
            from = std::abs(change) < 0.015 ? std::max(from / 5, 5 * fine) : from;
            setting.ratio += Rational(std::llround(change * 10'000), 10'000);
            program = moved(*program, setting);
        }
        return std::nullopt;
    }

    void begin(const Deadline& deadline) {
        const auto landscape = std::make_shared<const Landscape>(draft_, draft_.start());
        Program program(landscape, without_factors(*landscape));
        if (program.is_too_large()) {
            report_milestone(
                deadline,
                fmt::format(
                    "No charge is sought: the rounding's {} pieces make more than the limit "
                    "of {} regions of triangles.",
                    landscape->pieces_of_rounding().size(), Program::most_regions));
            return;
        }
        keep_if_better(settled(std::move(program), 3e-3, deadline));
    }

    [[nodiscard]] bool side_claims_hold(const Setting& setting, const Deadline& deadline) const {
        CertifyOptions brief = options_;
        brief.effort.deadline = deadline;
        try {
            const Case side = draft_.side_claims(setting);
            const Certification found = explore(side, brief);
            return all_proved(found.scheme) && as_expected(side, found);
        } catch (const InputError&) {
            return false;
        }
    }

    // The changes are shares of the constants' ranges.
    [[nodiscard]] std::vector<Program::Shift> shifts_from(const Setting& setting, double radius,
                                                          const Deadline& deadline) const {
        std::vector<Program::Shift> shifts;
        for (std::size_t index = 0; const Parameter& parameter : draft_.parameters()) {
            const double share = parameter.share_of(setting.shape[index]);
            const Rational nudge = share < 0.5 ? nudge_of_a_constant : -nudge_of_a_constant;
            Setting nudged = setting;
            nudged.shape[index++] += parameter.range.width() * nudge;
            shifts.push_back({{0, -std::min(radius, share), std::min(radius, 1 - share)},
                              has_passed(deadline) ? nullptr : landscape_at(nudged),
                              nudge.to_double()});
        }
        return shifts;
    }

    // Steps within a trust region, which shrinks when the linearised program promises too much.
    void move_constants(const Deadline& deadline) {
        double radius = draft_.parameters().empty() ? 0 : 0.1;
        for (int move = 0;
             move < most_moves_of_constants && radius > 1e-3 && best_ && !has_passed(deadline);
             ++move) {
            const double before = estimate();
            Setting setting = best_->landscape().setting();
            std::vector<Program::Shift> shifts = shifts_from(setting, radius, deadline);
            Program linear = *best_;
            const double promised = before - linear.best_shifts(shifts, fine * before, deadline);
            if (!(promised > least_promise)) {
                return;
            }
            for (std::size_t index = 0; const Parameter& parameter : draft_.parameters()) {
                setting.shape[index] = parameter.value_at(
                    parameter.share_of(setting.shape[index]) + shifts[index].change.value, 3);
                ++index;
            }
            if (subject_.scheme.has_budgets()) {
                setting.ratio = Rational(std::llround((before - promised) * 10'000), 10'000);
            }
            if (side_claims_hold(setting, deadline)) {
                keep_if_better(settled(moved(linear, setting), 5 * fine, deadline));
            }
            const double gain = before - estimate();
            radius *= gain > 0.7 * promised ? 1.5 : gain > 0.3 * promised ? 1 : 0.4;
        }
    }

    const CertifyOptions& options_;
};

// The case itself, if its theorem has a ratio to compare with.
std::optional<Candidate> theorem_as_given(const Case& subject) {
    if (std::ranges::count(subject.claims, Kind::theorem, &Claim::kind) == 0) {
        return std::nullopt;
    }
    const Theorem& theorem = *subject.claims[goal_of(subject)].as<Theorem>();
    if (theorem.form != RatioForm::rational) {
        return std::nullopt;
    }
    return Candidate{rewritten(subject.source, subject.document), theorem.ratio};
}

}  // namespace

Tuned find_charge(const Case& subject, const CertifyOptions& options) {
    subject.require_values("tune");
    return subject.document.at(subject.document.root, [&] {
        ChargeFinder finder(subject, options);
        Tuned tuned = finder.run(theorem_as_given(subject), options);
        if (tuned.best) {
            std::vector<Parameter> moved = finder.draft().parameters();
            if (defines(subject.document, finder.draft().ratio_name())) {
                moved.push_back({finder.draft().ratio_name()});
            }
            tuned.goal = goal_of(tuned.best->subject);
            tuned.changes = changes_of(moved, subject, tuned.best->subject);
        }
        return tuned;
    });
}

}  // namespace pivotcert::research
