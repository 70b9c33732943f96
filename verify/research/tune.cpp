#include "research/tune.hpp"

#include <fmt/format.h>
#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <memory>
#include <utility>

#include "research/case_editing.hpp"
#include "research/ratio.hpp"
#include "research/tuning_problem.hpp"
#include "research/worst_triangle.hpp"

namespace pivotcert::research {
namespace {

constexpr double infeasible = 1e6;
constexpr int evaluations_per_parameter = 50;
constexpr int restarts = 4;
constexpr std::size_t most_recent = 4;
// What shorter constants may cost.
constexpr double rounding_loss = 2e-6;

struct WorstTriangle {
    std::size_t claim;
    std::size_t obligation;
    Coordinates point;
};

class Tuner : public Optimiser {
public:
    Tuner(const Case& subject, const CertifyOptions& options)
        : subject_(subject),
          options_(options),
          problem_(subject),
          best_shares_(problem_.start()),
          ratio_setting_(problem_.ratio().value_in(subject)) {}

    Tuned run() {
        // Finding out now that the file cannot be rewritten spares the search.
        rewritten(subject_.source, problem_.with_values(problem_.values_at(best_shares_, 12),
                                                        problem_.ratio().range.at(Rational(1, 3))));
        const std::size_t goal = goal_of(subject_);
        // The estimate is too high where the ratio's constant also shapes the rounding.
        const Ladder ladder{.loose = {Rational(1, 1000), 5e-4},
                            .tight = {Rational(1, 1'000'000), -1e-9},
                            .worthwhile = 1e-3,
                            .may_overestimate = true};
        const Candidate given{rewritten(subject_.source, subject_.document),
                              ratio_of(subject_.claims[goal])};
        Tuned tuned{descend(*this, ladder, given, subject_.document.file, options_), goal};
        if (tuned.best) {
            std::vector<Parameter> moved = problem_.shape();
            moved.push_back(problem_.ratio());
            tuned.changes = changes_of(moved, subject_, tuned.best->subject);
        }
        return tuned;
    }

    // The stages are the start, a short local search, a global one, and local ones until they gain
    // nothing. The worst ratio has ridges, on which a simplex collapses; a fresh one moves on.
    bool improve(const Deadline& deadline) override {
        const double before = best_;
        const int stage = stage_++;
        // The short search is there to have a better result soon.
        enough_ = stage == 1 ? before * 0.99 : 0;
        if (stage == 0) {
            reassess(deadline);
        } else if (stage == 2) {
            optimise(NLOPT_GN_DIRECT_L, 0.1, 1, deadline);
        } else {
            optimise(NLOPT_LN_NELDERMEAD, 0.05 / std::max(1, 2 * stage - 5), stage == 1 ? 0.2 : 1,
                     deadline);
        }
        const bool goes_on =
            !problem_.shape().empty() &&
            (stage < 4 || (stage < 2 + restarts && before - best_ > rounding_loss));
        values_ = goes_on ? problem_.values_at(best_shares_, 7) : shortened(deadline);
        return goes_on;
    }

    [[nodiscard]] double estimate() const override {
        return best_ < infeasible / 2 ? best_ : HUGE_VAL;
    }

    std::optional<Candidate> candidate(const Rational& ratio, const Deadline& /*end*/) override {
        const Document document =
            problem_.with_values(values_, problem_.setting(problem_.steps_for(ratio.to_double())));
        try {
            const Case trial = build_case(document);
            return Candidate{rewritten(subject_.source, document),
                             ratio_of(trial.claims[goal_of(subject_)])};
        } catch (const InputError&) {
            return std::nullopt;
        }
    }

    // Remembers the triangles that the estimate overlooked.
    bool learn(const Certified& refuted, const Deadline& deadline) override {
        for (const std::size_t claim : problem_.estimated()) {
            if (const Result& result = refuted.certification.results[claim];
                result.verdict == Verdict::refuted && result.culprit) {
                overlooked_.push_back(
                    {claim, *result.culprit,
                     scan::approximately(result.outcomes[*result.culprit].witness.point)});
            }
        }
        const double before = best_;
        reassess(deadline);
        if (best_ <= before + rounding_loss) {
            return false;
        }
        enough_ = 0;
        optimise(NLOPT_LN_NELDERMEAD, 0.02, 1, deadline);
        values_ = shortened(deadline);
        return true;
    }

private:
    // Above `matters` it is only a lower bound: the triangles that were worst lately turn most
    // constants down without a scan, and the other claims are not decided.
    double assess(const Point& values, double matters, const Deadline& end) {
        try {
            const Case trial = build_case(problem_.with_values(values, ratio_setting_));
            std::optional<Case> raised;
            if (trial.scheme.has_budgets()) {
                raised = build_case(problem_.with_values(values, ratio_setting_ + ratio_increment));
            }
            const RatioEstimator estimator(trial, raised ? &*raised : nullptr);
            double worst = 0;
            for (const std::vector<WorstTriangle>* known : {&recent_, &overlooked_}) {
                for (const auto& [claim, obligation, point] : *known) {
                    worst = std::max(worst, estimator.worst_near(claim, obligation, point).height);
                }
            }
            for (const std::size_t claim : problem_.estimated()) {
                if (worst < matters) {
                    worst = scanned(estimator, claim, worst, end);
                }
            }
            worst = worst < infeasible / 2 ? worst : infeasible / 2 + std::log(worst);
            if (worst < matters) {
                const Case rest = trial.restricted_to(problem_.others());
                const CertifyOptions brief{{std::min<std::size_t>(options_.effort.budget, 20), end},
                                           options_.jobs};
                worst += as_expected(rest, explore(rest, brief)) ? 0 : infeasible;
            }
            return has_passed(end) ? 2 * infeasible : worst;
        } catch (const InputError&) {
            return 2 * infeasible;
        }
    }

    // The larger of the known ratio and the claim's worst, whose triangle is then remembered.
    double scanned(const RatioEstimator& estimator, std::size_t claim, double known,
                   const Deadline& end) {
        const auto [peak, obligation] = estimator.worst(claim, end);
        if (peak.height > known + rounding_loss) {
            recent_.insert(recent_.begin(), {claim, obligation, peak.point});
            recent_.resize(std::min(recent_.size(), most_recent));
        }
        return std::max(known, peak.height);
    }

    // No exception may cross NLopt, which is C.
    static double objective(unsigned count, const double* shares, double* /*gradient*/,
                            void* data) {
        Tuner& self = *static_cast<Tuner*>(data);
        double value = 2 * infeasible;
        try {
            const std::vector<double> at(shares, shares + count);
            value = self.assess(self.problem_.values_at(at, 7), self.best_, self.stage_ends_);
            if (value < self.best_) {
                self.best_ = value;
                self.best_shares_ = at;
            }
            report_progress(self.stage_ends_, fmt::format("tuning: about {:.6f}", self.estimate()));
        } catch (...) {
            self.failure_ = std::current_exception();
        }
        if (self.failure_ || self.best_ < self.enough_ || has_passed(self.stage_ends_)) {
            nlopt_force_stop(self.optimiser_.get());
        }
        return value;
    }

    // `length` is the share of the usual number of evaluations.
    void optimise(nlopt_algorithm algorithm, double step, double length, const Deadline& deadline) {
        const auto count = static_cast<unsigned>(problem_.shape().size());
        if (count == 0) {
            return;
        }
        stage_ends_ = deadline;
        optimiser_.reset(nlopt_create(algorithm, count));
        nlopt_set_lower_bounds1(optimiser_.get(), 0);
        nlopt_set_upper_bounds1(optimiser_.get(), 1);
        nlopt_set_min_objective(optimiser_.get(), objective, this);
        nlopt_set_maxeval(optimiser_.get(),
                          static_cast<int>(length * evaluations_per_parameter * count));
        nlopt_set_xtol_abs1(optimiser_.get(), 1e-5);
        nlopt_set_initial_step1(optimiser_.get(), step);
        // Whatever it reports, `objective` has kept the best point.
        std::vector<double> shares = best_shares_;
        double value = 0;
        nlopt_optimize(optimiser_.get(), shares.data(), &value);
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        follow_ratio(deadline);
    }

    // With budgets an estimate is extrapolated from the ratio's setting, so that has to be close.
    void follow_ratio(const Deadline& deadline) {
        for (int step = 0; step < 5 && subject_.scheme.has_budgets() && best_ < infeasible / 2 &&
                           !has_passed(deadline);
             ++step) {
            const Rational closer = problem_.setting(problem_.steps_for(best_));
            if (std::exchange(ratio_setting_, closer) == closer) {
                return;
            }
            assess_best(deadline);
        }
    }

    // An assessment that the deadline cuts short says nothing.
    void assess_best(const Deadline& deadline) {
        const double value = assess(problem_.values_at(best_shares_, 7), infeasible, deadline);
        best_ = has_passed(deadline) ? best_ : value;
    }

    void reassess(const Deadline& deadline) {
        assess_best(deadline);
        follow_ratio(deadline);
    }

    Point shortened(const Deadline& deadline) {
        for (int digits = 1; digits < 7 && !problem_.shape().empty(); ++digits) {
            Point values = problem_.values_at(best_shares_, digits);
            if (const double value = assess(values, best_ + rounding_loss, deadline);
                value < best_ + rounding_loss) {
                best_ = value;
                return values;
            }
        }
        return problem_.values_at(best_shares_, 7);
    }

    const Case& subject_;
    const CertifyOptions& options_;
    TuningProblem problem_;
    // Those that the scans found last, and those that only the prover found.
    std::vector<WorstTriangle> recent_;
    std::vector<WorstTriangle> overlooked_;
    // The present stage ends once the estimate is below this.
    double enough_ = 0;
    int stage_ = 0;
    Deadline stage_ends_;
    std::vector<double> best_shares_;
    double best_ = 2 * infeasible;
    // The best constants, as they are written.
    Point values_;
    Rational ratio_setting_;
    std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> optimiser_{nullptr, nlopt_destroy};
    std::exception_ptr failure_;
};

// Bare inequalities have no worst triangle to estimate, so only their constant is lowered.
class ConstantLowerer : public Optimiser {
public:
    ConstantLowerer(const Case& subject, Parameter ratio, const CertifyOptions& options)
        : subject_(subject), ratio_(std::move(ratio)), options_(options) {}

    Tuned run() {
        const Rung exact{Rational(1, 1'000'000), -1e-12};
        const Candidate given{rewritten(subject_.source, subject_.document),
                              ratio_.value_in(subject_)};
        Tuned tuned{descend(*this, {exact, exact}, given, subject_.document.file, options_)};
        tuned.goal = least_.limiting_claim.value_or(subject_.claims.size() - 1);
        if (tuned.best) {
            tuned.changes = changes_of({ratio_}, subject_, tuned.best->subject);
        }
        return tuned;
    }

    bool improve(const Deadline& deadline) override {
        least_ = worst_ratio(subject_, {}, {{options_.effort.budget, deadline}, options_.jobs});
        return false;
    }

    [[nodiscard]] double estimate() const override {
        return least_.overall.upper ? least_.overall.upper->to_double() : HUGE_VAL;
    }

    std::optional<Candidate> candidate(const Rational& ratio, const Deadline& /*end*/) override {
        Document document = subject_.document;
        ratio_.set(document, ratio);
        return Candidate{rewritten(subject_.source, document), ratio};
    }

    bool learn(const Certified& /*refuted*/, const Deadline& /*end*/) override { return false; }

private:
    const Case& subject_;
    Parameter ratio_;
    const CertifyOptions& options_;
    RatioReport least_;
};

}  // namespace

Tuned tune(const Case& subject, const CertifyOptions& options) {
    subject.require_values("tune");
    if (const auto constant = ratio_constant(subject);
        constant && !subject.scheme.has_rounding && !subject.claims.empty() &&
        std::ranges::count(subject.free, *constant, &Variable::name) == std::ssize(subject.free)) {
        return ConstantLowerer(subject, {*constant, Range::closed(1, 3)}, options).run();
    }
    return subject.document.at(subject.document.root,
                               [&] { return Tuner(subject, options).run(); });
}

}  // namespace pivotcert::research
