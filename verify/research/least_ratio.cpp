#include "research/least_ratio.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "research/case_editing.hpp"
#include "research/parameter.hpp"
#include "research/ratio_claims.hpp"
#include "research/search_loop.hpp"
#include "research/worst_triangle.hpp"

namespace pivotcert::research {
namespace {

class LeastRatio : public Proposer {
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
            report_estimate(options_.effort.deadline, estimate.to_double());
        }
        // From loose to tight, so that there is an answer whenever the time runs out.
        for (Rational gap(1, 100); gap < 50; gap *= 10) {
            plan_.emplace_back(Aim::upper, simplest_between(estimate + gap / 2, estimate + gap));
        }
        const Rational near = wanted_.tolerance * Rational(2, 5);
        for (Rational gap = near; gap < estimate - 1; gap *= 10) {
            plan_.emplace_back(Aim::lower, simplest_between(estimate - gap, estimate - gap / 2));
        }
        plan_.emplace_back(Aim::narrower, simplest_between(estimate + Rational(1, 20'000),
                                                           estimate + Rational(1, 10'000)));
        plan_.emplace_back(Aim::narrower,
                           simplest_between(estimate - near / 1000, estimate + near));
        propose_and_certify(*this, options_);
        const WorstRatio& worst = report_.overall;
        report_.complete = worst.upper && *worst.upper - worst.lower <= wanted_.tolerance;
        return report_;
    }

    std::optional<Proposal> propose(const Deadline& /*deadline*/) override {
        while (const std::optional<Rational> ratio = next_ratio()) {
            asked_ = *ratio;
            try {
                return Proposal{.subject = at(asked_),
                                .about = "the ratio " + decimal_text(asked_),
                                .share_of_time = 0.7};
            } catch (const InputError&) {
                if (!report_.overall.upper && !report_.overall.witness) {
                    throw;
                }
                undecided_ = true;
            }
        }
        return std::nullopt;
    }

    // Without a result, the scheme is none at this ratio: its share of sets may exceed 1.
    void learn(std::optional<Certified> trial, const Deadline& /*deadline*/) override {
        WorstRatio& worst = report_.overall;
        if (trial && as_expected(trial->subject, trial->certification)) {
            worst.upper = asked_;
            report_.certificate = std::move(trial->certification.certificate);
            return;
        }
        for (std::size_t index = 0; trial && index < trial->subject.claims.size(); ++index) {
            const Claim& claim = trial->subject.claims[index];
            const Result& result = trial->certification.results[index];
            if (result.verdict == Verdict::refuted && claim.expect != Verdict::refuted &&
                result.culprit) {
                worst.lower = asked_;
                if (!subject_.scheme.has_rounding) {
                    report_.limiting_claim = index;
                }
                worst.witness = {claim.obligations[*result.culprit],
                                 result.outcomes[*result.culprit].witness};
                return;
            }
        }
        undecided_ = true;
    }

private:
    // What a planned ratio is to give. It is skipped if that is there already.
    enum class Aim : std::uint8_t { upper, lower, narrower };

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

    // The planned ratios, and then by halving.
    std::optional<Rational> next_ratio() {
        const WorstRatio& worst = report_.overall;
        while (!plan_.empty()) {
            const auto [aim, ratio] = plan_.front();
            plan_.pop_front();
            const bool wanted = aim == Aim::upper   ? !worst.upper
                                : aim == Aim::lower ? !worst.witness
                                                    : worst.upper.has_value();
            if (wanted && ratio > worst.lower && (!worst.upper || ratio < *worst.upper)) {
                return ratio;
            }
        }
        const Rational low = std::max<Rational>(worst.lower, 1);
        if (!worst.upper || undecided_ || *worst.upper - low <= wanted_.tolerance) {
            return std::nullopt;
        }
        const Rational width = *worst.upper - low;
        return simplest_between(low + width / 3, low + width / 2);
    }

    const Case& subject_;
    const std::vector<EdgeKinds>& patterns_;
    const RatioOptions& wanted_;
    const CertifyOptions& options_;
    std::optional<Parameter> constant_;
    RatioReport report_;
    std::deque<std::pair<Aim, Rational>> plan_;
    Rational asked_;
    bool undecided_ = false;
};

}  // namespace

RatioReport least_ratio(const Case& subject, const std::vector<EdgeKinds>& patterns,
                        const RatioOptions& wanted, const CertifyOptions& options) {
    return LeastRatio(subject, patterns, wanted, options).run();
}

}  // namespace pivotcert::research
