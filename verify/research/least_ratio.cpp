#include "research/least_ratio.hpp"

#include <algorithm>
#include <cmath>

#include "research/case_editing.hpp"
#include "research/parameter.hpp"
#include "research/ratio_claims.hpp"
#include "research/tuned.hpp"
#include "research/worst_triangle.hpp"

namespace pivotcert::research {
namespace {

class LeastRatio {
public:
    LeastRatio(const Case& subject, const std::vector<EdgeKinds>& patterns,
               const RatioOptions& wanted, const CertifyOptions& options)
        : subject_(subject), patterns_(patterns), wanted_(wanted), options_(options) {
        if (const auto name = ratio_constant(subject)) {
            constant_ = Parameter{*name, Range::closed(1, 3)};
        }
    }

    RatioReport run() {
        Rational estimate = constant_ ? constant_->value_in(subject_) : 2;
        if (subject_.scheme.has_rounding) {
            estimate = estimated_from(estimate);
            report_.estimate = estimate.to_double();
            if (wanted_.on_estimate) {
                wanted_.on_estimate(estimate.to_double());
            }
        }
        WorstRatio& worst = report_.overall;
        // From loose to tight, so that there is an answer whenever the time runs out.
        Rational gap(1, 100);
        while (!probe(simplest_between(estimate + gap / 2, estimate + gap)) && gap < 5) {
            gap *= 10;
        }
        const Rational near = wanted_.tolerance * Rational(2, 5);
        for (gap = near; !worst.witness && gap < estimate - 1; gap *= 10) {
            probe(simplest_between(estimate - gap, estimate - gap / 2));
        }
        if (worst.upper && worst.lower < estimate) {
            probe(simplest_between(estimate + Rational(1, 20'000), estimate + Rational(1, 10'000)));
            probe(simplest_between(estimate - near / 1000, estimate + near));
        }
        while (worst.upper && !undecided_ && *worst.upper - worst.lower > wanted_.tolerance) {
            const Rational low = std::max<Rational>(worst.lower, 1);
            const Rational width = *worst.upper - low;
            undecided_ = width <= 0;
            probe(simplest_between(low + width / 3, low + width / 2));
        }
        report_.complete = worst.upper && *worst.upper - worst.lower <= wanted_.tolerance;
        return report_;
    }

private:
    [[nodiscard]] Case at(const Rational& ratio) const {
        Document document = subject_.document;
        if (constant_) {
            constant_->set(document, ratio);
        }
        if (!subject_.scheme.has_rounding) {
            return build_case(std::move(document));
        }
        return with_claims(std::move(document),
                           {bound_claim(subject_.scheme, patterns_, wanted_.charge, ratio)});
    }

    // Newton's method, in steps short enough to stay where the case is valid.
    [[nodiscard]] Rational estimated_from(Rational ratio) const {
        for (int step = 0; step < 12 && !has_passed(options_.effort.deadline); ++step) {
            const Case raised = at(ratio + ratio_increment);
            const double needed =
                RatioEstimator(at(ratio), &raised).worst(0, options_.effort.deadline).first.height;
            if (!(needed < 1e3)) {
                break;
            }
            const double change = std::max(needed, 1.0) - ratio.to_double();
            ratio = simplest_near(
                ratio + Rational::from_double(constant_ ? std::clamp(change, -0.11, 0.11) : change),
                Rational(1, 1'000'000'000));
            if (std::abs(change) < 1e-8) {
                break;
            }
        }
        return ratio;
    }

    // Whether the ratio, or a smaller one, is proved.
    bool probe(const Rational& ratio) {
        WorstRatio& worst = report_.overall;
        if ((worst.upper && ratio >= *worst.upper) || ratio <= worst.lower) {
            return ratio > worst.lower;
        }
        if (has_passed(options_.effort.deadline)) {
            undecided_ = true;
            return false;
        }
        CertifyOptions share = options_;
        share.effort.deadline = part_of(options_.effort.deadline, 0.7);
        try {
            const Case trial = at(ratio);
            Certification found = certify(trial, share);
            if (as_expected(trial, found)) {
                worst.upper = ratio;
                report_.certificate = std::move(found.certificate);
                return true;
            }
            for (std::size_t index = 0; index < trial.claims.size(); ++index) {
                const Claim& claim = trial.claims[index];
                const Result& result = found.results[index];
                if (result.verdict == Verdict::refuted && claim.expect != Verdict::refuted &&
                    result.culprit) {
                    worst.lower = ratio;
                    if (!trial.scheme.has_rounding) {
                        report_.limiting_claim = index;
                    }
                    worst.witness = {claim.obligations[*result.culprit],
                                     result.outcomes[*result.culprit].witness};
                    return false;
                }
            }
        } catch (const InputError&) {
            // At this ratio the scheme is none: its share of sets may exceed 1.
            if (!worst.upper && !worst.witness) {
                throw;
            }
        }
        undecided_ = true;
        return false;
    }

    const Case& subject_;
    const std::vector<EdgeKinds>& patterns_;
    const RatioOptions& wanted_;
    const CertifyOptions& options_;
    std::optional<Parameter> constant_;
    RatioReport report_;
    bool undecided_ = false;
};

}  // namespace

RatioReport least_ratio(const Case& subject, const std::vector<EdgeKinds>& patterns,
                        const RatioOptions& wanted, const CertifyOptions& options) {
    return LeastRatio(subject, patterns, wanted, options).run();
}

}  // namespace pivotcert::research
