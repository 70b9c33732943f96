#include "research/design/program_optimiser.hpp"

#include <utility>

namespace pivotcert::research {

ProgramOptimiser::ProgramOptimiser(const Case& subject, Task task)
    : subject_(subject), task_(task), draft_(subject, task) {}

Tuned ProgramOptimiser::run(std::optional<Candidate> given, const CertifyOptions& options) {
    const Ladder ladder{.loose = {Rational(1, 1000), 3e-3},
                        .tight = {Rational(1, 10'000), 6e-5},
                        .worthwhile = 4e-3};
    Tuned tuned{descend(*this, ladder, std::move(given), subject_.document.file, options)};
    if (tuned.best) {
        tuned.goal = tuned.best->subject.claims.size() - 1;
    }
    // A design that the prover has spoilt is not the one that is returned.
    const bool spoilt = task_ != Task::charge && estimate() > tuned.ratio.to_double() + 1e-3;
    if (best_ && std::isfinite(best_->ratio()) && !spoilt) {
        tuned.standstill = {best_->ratio(), best_->holding_triangles(),
                            draft_.freedom().covariances};
    }
    return tuned;
}

bool ProgramOptimiser::improve(const Deadline& deadline) {
    const Stage stage = std::move(stages_.front());
    stages_.pop_front();
    stage(deadline);
    // The later stages would have nothing to work on.
    if (!best_ && has_passed(deadline)) {
        stages_.push_front(stage);
    }
    return !stages_.empty();
}

std::optional<Candidate> ProgramOptimiser::candidate(const Rational& ratio,
                                                     const Deadline& deadline) {
    if (!best_) {
        return std::nullopt;
    }
    const Setting setting{ratio, best_->landscape().setting().shape};
    // A kept rounding may be written with the ratio, in its budgets or even in its pieces.
    std::optional<Program> moved;
    if (task_ == Task::charge) {
        try {
            moved = best_->on(std::make_shared<const Landscape>(draft_, setting));
        } catch (const InputError&) {
            return std::nullopt;
        }
        if (!moved) {
            return std::nullopt;
        }
        moved->measure(deadline);
    }
    Program& program = moved ? *moved : *best_;
    std::optional<Blueprint> blueprint = program.shortened(ratio.to_double(), deadline);
    // The careful scan may have found triangles that a small change repairs.
    if (!blueprint && ratio.to_double() > program.ratio() + fine) {
        Program wiser = program;
        wiser.settle(polish, deadline);
        if (wiser.ratio() < ratio.to_double()) {
            blueprint = wiser.shortened(ratio.to_double(), deadline);
        }
    }
    if (!blueprint) {
        return std::nullopt;
    }
    return Candidate{draft_.text(setting, *blueprint, best_->holding_triangles()), ratio};
}

bool ProgramOptimiser::learn(const Certified& refuted, const Deadline& deadline) {
    const Result& bound = refuted.certification.results.front();
    if (!best_ || bound.verdict != Verdict::refuted || !bound.culprit) {
        return false;
    }
    best_->learn(refuted.subject.claims.front().obligations[*bound.culprit],
                 bound.outcomes[*bound.culprit].witness.point);
    Program wiser = *best_;
    wiser.settle(polish, deadline);
    if (std::isfinite(wiser.ratio())) {
        best_ = std::move(wiser);
    }
    return true;
}

Cooling ProgramOptimiser::growing(double from, double to) const {
    if (task_ == Task::rounding) {
        return {from, to};
    }
    return draft_.freedom().covariances ? Cooling{from, to, 3, 2} : Cooling{from, to, 0, 3};
}

bool ProgramOptimiser::change_to(const std::optional<Blueprint>& other, double limit,
                                 const Deadline& deadline) {
    if (!best_ || !other || has_passed(deadline)) {
        return false;
    }
    Program trial = best_->with(*other);
    trial.settle({.from = 10 * fine, .to = fine, .hopeless_above = limit}, deadline);
    if (!(trial.ratio() <= limit)) {
        return false;
    }
    best_ = std::move(trial);
    return true;
}

void ProgramOptimiser::drop_spare_factors(double limit, const Deadline& deadline) {
    for (const FactorType type : {FactorType::square, FactorType::covariance}) {
        for (bool dropped = true; dropped && best_ && best_->blueprint().count(type) > 0;) {
            Blueprint fewer = best_->blueprint();
            fewer.turn_to_principal_axes();
            fewer.drop_last(type);
            dropped = change_to(fewer, limit, deadline);
        }
    }
}

}  // namespace pivotcert::research
