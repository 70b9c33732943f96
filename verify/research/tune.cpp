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
constexpr int most_rounds = 8;
// What shorter constants may cost.
constexpr double rounding_loss = 2e-6;

struct Overlooked {
    std::size_t claim;
    std::size_t obligation;
    Coordinates point;
};

class Tuner {
public:
    Tuner(const Case& subject, const CertifyOptions& options, const Commentary& commentary)
        : subject_(subject),
          commentary_(commentary),
          options_(options),
          search_ends_(part_of(options.effort.deadline, 0.5)),
          problem_(subject),
          best_shares_(problem_.start()),
          ratio_setting_(problem_.ratio().value_in(subject)) {}

    std::optional<Tuned> run() {
        // Finding out now that the file cannot be rewritten spares the search.
        rewritten(subject_.source, problem_.with_values(problem_.values_at(best_shares_, 12),
                                                        problem_.ratio().range.at(Rational(1, 3))));
        // The extra time lets an easy case certify as it is, however short the time.
        static_cast<void>(attempt(subject_.document, extended(part_of(deadline(), 0.2), 0.4)));
        const auto before = found_ ? std::optional(found_->ratio) : std::nullopt;
        Point values;
        for (int round = 0; round == 0 || (round < most_rounds && learnt_from(values)); ++round) {
            search(round == 0);
            values = shortened();
        }
        const bool cut_short = has_passed(search_ends_);
        if (best_ < infeasible / 2) {
            say(fmt::format("Best estimate: about {:.6f}", best_));
            certify_tightly(values);
        }
        if (found_) {
            found_->start = before;
            found_->cut_short = cut_short || has_passed(deadline());
        }
        return found_;
    }

private:
    [[nodiscard]] const Deadline& deadline() const { return options_.effort.deadline; }
    [[nodiscard]] CertifyOptions until(const Deadline& end) const {
        CertifyOptions options = options_;
        options.effort.deadline = end;
        return options;
    }
    void say(const std::string& line) const {
        if (commentary_) {
            commentary_(line);
        }
    }

    // The other claims are only decided where the estimate is below `matters`.
    [[nodiscard]] double estimate(const Point& values, double matters, const Deadline& end) const {
        try {
            const Case trial = build_case(problem_.with_values(values, ratio_setting_));
            std::optional<Case> raised;
            if (trial.scheme.has_budgets()) {
                raised = build_case(problem_.with_values(values, ratio_setting_ + ratio_increment));
            }
            const RatioEstimator estimator(trial, raised ? &*raised : nullptr);
            double worst = 0;
            for (const std::size_t claim : problem_.estimated()) {
                worst = std::max(worst, estimator.worst(claim, end).first.height);
            }
            for (const auto& [claim, obligation, point] : overlooked_) {
                worst = std::max(worst, estimator.worst_near(claim, obligation, point).height);
            }
            worst = worst < infeasible / 2 ? worst : infeasible / 2 + std::log(worst);
            if (worst < matters) {
                const Case rest = trial.restricted_to(problem_.others());
                CertifyOptions brief = until(end);
                brief.effort.budget = std::min<std::size_t>(brief.effort.budget, 20);
                worst += as_expected(rest, explore(rest, brief)) ? 0 : infeasible;
            }
            return has_passed(end) ? 2 * infeasible : worst;
        } catch (const InputError&) {
            return 2 * infeasible;
        }
    }

    // No exception may cross NLopt, which is C.
    static double objective(unsigned count, const double* shares, double* /*gradient*/,
                            void* data) {
        Tuner& self = *static_cast<Tuner*>(data);
        double value = 2 * infeasible;
        try {
            const std::vector<double> at(shares, shares + count);
            value = self.estimate(self.problem_.values_at(at, 7), self.best_, self.search_ends_);
            if (value < self.best_) {
                self.best_ = value;
                self.best_shares_ = at;
            }
        } catch (...) {
            self.failure_ = std::current_exception();
        }
        if (self.failure_ || has_passed(self.search_ends_)) {
            nlopt_force_stop(self.optimiser_.get());
        }
        return value;
    }

    void optimise(nlopt_algorithm algorithm, double step) {
        const auto count = static_cast<unsigned>(problem_.shape().size());
        optimiser_.reset(nlopt_create(algorithm, count));
        nlopt_set_lower_bounds1(optimiser_.get(), 0);
        nlopt_set_upper_bounds1(optimiser_.get(), 1);
        nlopt_set_min_objective(optimiser_.get(), objective, this);
        nlopt_set_maxeval(optimiser_.get(), evaluations_per_parameter * static_cast<int>(count));
        nlopt_set_xtol_abs1(optimiser_.get(), 1e-5);
        nlopt_set_initial_step1(optimiser_.get(), step);
        // Whatever it reports, `objective` has kept the best point.
        std::vector<double> shares = best_shares_;
        double value = 0;
        nlopt_optimize(optimiser_.get(), shares.data(), &value);
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        follow_ratio();
    }

    // With budgets an estimate is extrapolated from the ratio's setting, so that has to be close.
    void follow_ratio() {
        for (int step = 0; step < 5 && subject_.scheme.has_budgets() && best_ < infeasible / 2;
             ++step) {
            const Rational closer = problem_.setting(problem_.steps_for(best_));
            if (std::exchange(ratio_setting_, closer) == closer) {
                return;
            }
            best_ = estimate(problem_.values_at(best_shares_, 7), infeasible, deadline());
        }
    }

    void search(bool globally) {
        best_ = estimate(problem_.values_at(best_shares_, 7), infeasible, deadline());
        follow_ratio();
        if (globally && !problem_.shape().empty()) {
            optimise(NLOPT_GN_DIRECT_L, 0.1);
        }
        // The worst ratio has ridges, on which a simplex collapses; a fresh one moves on.
        for (int round = 0; round < restarts && !problem_.shape().empty(); ++round) {
            const double before = best_;
            optimise(NLOPT_LN_NELDERMEAD, 0.05 / (1 + 2 * round));
            if (round > 0 && before - best_ < rounding_loss) {
                break;
            }
        }
    }

    Point shortened() {
        const Deadline end = part_of(deadline(), 0.3);
        for (int digits = 1; digits < 7 && !problem_.shape().empty(); ++digits) {
            Point values = problem_.values_at(best_shares_, digits);
            if (const double value = estimate(values, best_ + rounding_loss, end);
                value < best_ + rounding_loss) {
                best_ = value;
                return values;
            }
        }
        return problem_.values_at(best_shares_, 7);
    }

    // Asks the prover whether the estimate overlooked a bad triangle, and remembers any.
    bool learnt_from(const Point& values) {
        if (best_ >= infeasible / 2 || has_passed(search_ends_)) {
            return false;
        }
        const Case trial = build_case(problem_.with_values(
            values, problem_.setting(problem_.steps_for(best_ + 5 * rounding_loss))));
        CertifyOptions brief = until(search_ends_);
        brief.effort.budget = std::min<std::size_t>(brief.effort.budget, 20);
        const Certification found = explore(trial, brief);
        const std::size_t before = overlooked_.size();
        for (const std::size_t claim : problem_.estimated()) {
            if (const Result& result = found.results[claim];
                result.verdict == Verdict::refuted && result.culprit) {
                overlooked_.push_back(
                    {claim, *result.culprit,
                     approximately(result.outcomes[*result.culprit].witness.point)});
            }
        }
        return overlooked_.size() > before;
    }

    // Keeps the result if it is the best so far. `refuted` means that some claim has the verdict
    // that is not expected of it.
    Verdict attempt(const Document& document, const Deadline& end) {
        Certified trial =
            certified_text(rewritten(subject_.source, document), document.file, until(end));
        bool surprised = false;
        for (std::size_t claim = 0; const Result& result : trial.certification.results) {
            surprised |= result.verdict != trial.subject.claims[claim++].expect &&
                         (result.verdict != Verdict::undecided || result.fails_sufficient_test());
        }
        std::optional<Tuned> tuned = tuned_if_expected(std::move(trial));
        if (!tuned) {
            return surprised ? Verdict::refuted : Verdict::undecided;
        }
        if (!found_ || tuned->ratio < found_->ratio) {
            std::vector<Parameter> moved = problem_.shape();
            moved.push_back(problem_.ratio());
            tuned->changes = changes_of(moved, subject_, tuned->certified.subject);
            found_ = std::move(tuned);
            say("Certified: " + decimal_text(found_->ratio));
        }
        return Verdict::proved;
    }

    // From a loose ratio, which is quick to prove, down to the estimate. In steps of the ratio's
    // parameter, `tight` is known or expected to fail and `loose` is certified.
    void certify_tightly(const Point& values) {
        const Rational estimated = problem_.steps_for(best_);
        Rational tight = estimated - 1;
        std::optional<Rational> loose;
        bool stuck = false;
        const auto try_at = [&](const Rational& steps) {
            const Rational value = problem_.setting(steps);
            if (has_passed(deadline()) || !problem_.ratio().range.contains(value)) {
                return false;
            }
            const Verdict verdict = attempt(problem_.with_values(values, value),
                                            part_of(deadline(), loose ? 0.9 : 0.6));
            stuck = stuck || verdict == Verdict::undecided;
            loose = verdict == Verdict::proved ? steps : loose;
            return verdict == Verdict::proved;
        };
        for (const int unit : {10'000, 100, 1}) {
            const Rational steps = ((estimated + unit / 2) / unit).ceil() * unit;
            if (!try_at(steps) && (loose || stuck || unit == 1)) {
                tight = steps;
                break;
            }
        }
        // The estimate is too high where the ratio's constant also shapes the rounding.
        for (Rational stride = 100; loose && tight < estimated && !stuck && try_at(*loose - stride);
             stride *= 8) {
            if (problem_.setting(*loose - 1) == problem_.setting(*loose)) {
                return;
            }
            tight = *loose - 8 * stride;
        }
        for (Rational stride = stuck ? 40'000 : 1;
             !loose && tight < problem_.loosest() && !has_passed(deadline()); stride *= 4) {
            tight += try_at(tight + stride) ? 0 : stride;
        }
        // Each undecided attempt uses up the whole budget, so few are made.
        while (loose &&
               *loose - tight > (stuck ? std::max<Rational>(1, tight - estimated) * 10 : 1)) {
            const Rational middle = (tight + (*loose - tight) / (stuck ? 10 : 2)).floor();
            tight = try_at(middle) ? tight : middle;
        }
    }

    const Case& subject_;
    const Commentary& commentary_;
    CertifyOptions options_;
    Deadline search_ends_;
    TuningProblem problem_;
    std::vector<Overlooked> overlooked_;
    std::vector<double> best_shares_;
    double best_ = 0;
    Rational ratio_setting_;
    std::optional<Tuned> found_;
    std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> optimiser_{nullptr, nlopt_destroy};
    std::exception_ptr failure_;
};

// Bare inequalities have no worst triangle to estimate, so only their constant is lowered.
std::optional<Tuned> with_least_ratio(const Case& subject, const Parameter& ratio,
                                      const CertifyOptions& options) {
    const auto certified = [&](const Document& document, const CertifyOptions& effort) {
        return certified_text(rewritten(subject.source, document), document.file, effort);
    };
    CertifyOptions share = options;
    share.effort.deadline = part_of(options.effort.deadline, 0.3);
    std::optional<Tuned> best;
    const auto keep = [&](Certified trial) {
        if (as_expected(trial.subject, trial.certification)) {
            Tuned tuned{.changes = changes_of({ratio}, subject, trial.subject),

                        .ratio = ratio.value_in(trial.subject)};
            tuned.certified = std::move(trial);
            best = std::move(tuned);
        }
    };
    keep(certified(subject.document, share));
    const auto start = best ? std::optional(best->ratio) : std::nullopt;
    share.effort.deadline = part_of(options.effort.deadline, 0.7);
    const RatioReport least = worst_ratio(subject, {}, share);
    if (const auto upper = least.overall.upper; upper && (!start || *upper < *start)) {
        Document document = subject.document;
        ratio.set(document, (*upper * 1'000'000).ceil() / 1'000'000);
        keep(certified(document, options));
    }
    if (best) {
        best->goal = least.limiting_claim.value_or(subject.claims.size() - 1);
        best->start = start;
        best->cut_short = !least.complete && options.effort.deadline.end;
    }
    return best;
}

}  // namespace

std::optional<Tuned> tune(const Case& subject, const CertifyOptions& options,
                          const Commentary& commentary) {
    if (const auto constant = ratio_constant(subject);
        constant && !subject.scheme.has_rounding && !subject.claims.empty() &&
        std::ranges::count(subject.free, *constant, &Variable::name) == std::ssize(subject.free)) {
        return with_least_ratio(subject, {*constant, Range::closed(1, 3)}, options);
    }
    return subject.document.at(subject.document.root,
                               [&] { return Tuner(subject, options, commentary).run(); });
}

}  // namespace pivotcert::research
