#include "research/descent.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "prove/parallel.hpp"
#include "research/parameter.hpp"

namespace pivotcert::research {
namespace {

constexpr int most_lessons = 8;
constexpr int most_failures = 24;
constexpr std::size_t budget_of_a_guess = 20;

class Descent : public Proposer {
public:
    Descent(Optimiser& optimiser, const Ladder& ladder, std::optional<Candidate> given,
            const std::string& file)
        : optimiser_(optimiser), ladder_(ladder), file_(file), given_(std::move(given)) {}

    std::optional<Proposal> propose(const Deadline& deadline) override {
        if (given_) {
            aim_ = Aim::given;
            return proposal_of(*std::exchange(given_, std::nullopt), 0.3);
        }
        while (!has_passed(deadline)) {
            if (const std::optional<Rational> ratio = next_ratio()) {
                if (std::optional<Proposal> proposal = written_at(*ratio, deadline)) {
                    return proposal;
                }
            } else if (finished_) {
                return std::nullopt;
            } else {
                advance(deadline);
            }
        }
        return std::nullopt;
    }

    void learn(std::optional<Certified> result, const Deadline& deadline) override {
        if (result && as_expected(result->subject, result->certification)) {
            found_.best = std::move(result);
            found_.ratio = claimed_;
            found_.start = aim_ == Aim::given ? claimed_ : found_.start;
            stage_.exhausted = aim_ == Aim::guess;
            report_milestone(deadline,
                             (aim_ == Aim::given ? "Certified as given: " : "Certified: ") +
                                 decimal_text(abs(claimed_)));
            return;
        }
        if (aim_ != Aim::search) {
            return;
        }
        const bool refuted = result && is_refuted(*result);
        // Within a step of the estimate, a refutation is no surprise.
        const bool surprising =
            refuted && asked_.to_double() > optimiser_.estimate() + ladder_.tight.unit.to_double();
        if (surprising && ++stage_.lessons <= most_lessons &&
            optimiser_.learn(*result, part_of(deadline, 0.5))) {
            stage_.failed.reset();
        } else {
            fail(!refuted);
        }
    }

    Descended result(const Deadline& deadline) && {
        found_.cut_short = found_.cut_short || !finished_ || has_passed(deadline);
        return std::move(found_);
    }

private:
    enum class Aim : std::uint8_t { given, guess, search };

    // What is known of the optimiser's present best.
    struct Stage {
        // The ratio is to be tightened, since no better candidate may follow.
        bool tighten = false;
        bool exhausted = true;
        bool guessed = false;
        // The largest ratio that failed, and whether one was undecided. That takes long.
        std::optional<Rational> failed;
        bool stuck = false;
        int failures = 0;
        int lessons = 0;
        Rational stride = 1;
    };

    static bool is_refuted(const Certified& trial) {
        return !std::ranges::equal(
            trial.subject.claims, trial.certification.results,
            [](const Claim& claim, const Result& result) {
                return result.verdict == claim.expect ||
                       (result.verdict == Verdict::undecided && !result.fails_sufficient_test());
            });
    }

    Proposal proposal_of(const Candidate& candidate, double share_of_time) {
        claimed_ = candidate.ratio;
        Proposal proposal{.subject = parse_case(candidate.text, file_),
                          .about = decimal_text(abs(claimed_)),
                          .share_of_time = share_of_time};
        proposal.budget = aim_ == Aim::guess ? budget_of_a_guess : proposal.budget;
        return proposal;
    }

    std::optional<Proposal> written_at(const Rational& ratio, const Deadline& deadline) {
        asked_ = ratio;
        const std::optional<Candidate> candidate = optimiser_.candidate(ratio, deadline);
        if (candidate && (!found_.best || candidate->ratio < found_.ratio)) {
            return proposal_of(*candidate, aim_ == Aim::guess ? 0.3 : found_.best ? 1 : 0.7);
        }
        if (candidate) {
            stage_.exhausted = true;
        } else if (aim_ == Aim::search) {
            fail(false);
        }
        return std::nullopt;
    }

    void fail(bool undecided) {
        stage_.failed = asked_;
        stage_.stuck = stage_.stuck || undecided;
        stage_.exhausted = ++stage_.failures == most_failures;
    }

    // The rest of the time is kept for certifying what the stage finds.
    void advance(const Deadline& deadline) {
        const Deadline end = part_of(deadline, found_.best ? 0.6 : 0.8);
        finished_ = !optimiser_.improve(end);
        found_.cut_short = found_.cut_short || has_passed(end);
        stage_ = {.tighten = finished_ || has_passed(end), .exhausted = false};
    }

    [[nodiscard]] Rational on(const Rung& rung) const {
        return (Rational::from_double(optimiser_.estimate() + rung.room) / rung.unit).ceil() *
               rung.unit;
    }

    [[nodiscard]] bool gains(const Rational& ratio, double least) const {
        return !found_.best || (found_.ratio - ratio).to_double() > least;
    }

    std::optional<Rational> next_ratio() {
        aim_ = Aim::search;
        if (stage_.exhausted || !std::isfinite(optimiser_.estimate())) {
            return std::nullopt;
        }
        if (stage_.failed) {
            return stage_.tighten || !found_.best ? above(*stage_.failed) : std::nullopt;
        }
        // At the very end a loose ratio would only delay the tight one.
        if (const Rational loose = on(ladder_.loose);
            gains(loose, ladder_.worthwhile * (finished_ ? 5 : 1))) {
            return loose;
        }
        if (!stage_.tighten) {
            return std::nullopt;
        }
        // Where a ratio is simple, it often holds exactly.
        const Rational tight = on(ladder_.tight);
        const Rational simple =
            simplest_near(Rational::from_double(optimiser_.estimate()), 2 * ladder_.tight.unit);
        if (!std::exchange(stage_.guessed, true) && simple.denominator() <= 10 && simple < tight &&
            gains(simple, 0)) {
            aim_ = Aim::guess;
            return simple;
        }
        if (gains(tight, 0)) {
            return tight;
        }
        if (ladder_.may_overestimate) {
            return found_.ratio -
                   std::exchange(stage_.stride, stage_.stride * 8) * ladder_.tight.unit;
        }
        return std::nullopt;
    }

    // The steps grow from a failure, since the estimate is usually close, and never pass the middle
    // of the way to the best certified ratio.
    [[nodiscard]] std::optional<Rational> above(const Rational& failed) const {
        const Rational& unit = ladder_.tight.unit;
        const Rational excess =
            ((failed - Rational::from_double(optimiser_.estimate())) / unit).ceil();
        const Rational steps = std::max<Rational>(excess, 1) * (stage_.stuck ? 6 : 1);
        if (!found_.best) {
            return steps * unit < 100 ? std::optional(failed + 3 * steps * unit) : std::nullopt;
        }
        const Rational gap = ((found_.ratio - failed) / unit).ceil();
        if (gap <= (stage_.stuck ? steps : 1)) {
            return std::nullopt;
        }
        const Rational half = (gap / 2).floor();
        return found_.ratio - (gap - (excess <= 0 ? half : std::min(steps, half))) * unit;
    }

    Optimiser& optimiser_;
    const Ladder& ladder_;
    const std::string& file_;
    std::optional<Candidate> given_;
    Descended found_;
    Stage stage_;
    bool finished_ = false;
    // Of the last proposal.
    Aim aim_ = Aim::search;
    Rational asked_;
    Rational claimed_;
};

}  // namespace

Descended descend(Optimiser& optimiser, const Ladder& ladder, std::optional<Candidate> given,
                  const std::string& file, const CertifyOptions& options) {
    Descent descent(optimiser, ladder, std::move(given), file);
    with_threads(threads_for(options.jobs), [&] { propose_and_certify(descent, options); });
    return std::move(descent).result(options.effort.deadline);
}

}  // namespace pivotcert::research
