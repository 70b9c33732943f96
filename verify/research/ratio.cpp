#include "research/ratio.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "base/messages.hpp"
#include "check/checker.hpp"
#include "check/watch.hpp"
#include "language/point_evaluation.hpp"
#include "prove/certificate.hpp"
#include "prove/parallel.hpp"
#include "research/case_editing.hpp"
#include "research/least_ratio.hpp"
#include "research/ratio_claims.hpp"
#include "research/worst_triangle.hpp"

namespace pivotcert::research {
namespace {

constexpr int most_probes = 120;
constexpr std::size_t short_bits = 15;
constexpr std::int64_t small_denominator = 200;
// A claim that may be exactly tight gets this share of the budget, since it may not close.
constexpr std::size_t tight_share = 10;
const Rational huge(1'000'000'000);

// A point with its ratio: exact, or rounded down.
struct Measured {
    Witness witness;
    Rational ratio;
    bool exact = false;
    // It costs something and releases nothing.
    bool infinite = false;
};

std::size_t longest(const Witness& witness) {
    return std::ranges::max(witness.point, {}, &Rational::bits).bits();
}

Point simplest_within(const Coordinates& point, const Rational& distance) {
    Point simple;
    for (const double coordinate : point) {
        simple.push_back(simplest_near(Rational::from_double(coordinate), distance));
    }
    return simple;
}

// Short points that may be as bad as a peak, the shortest first. A peak at an open end, or where
// cost and lp vanish, lies just beside a simple point, and is approached from its side.
std::vector<Point> short_points_near(const Coordinates& peak) {
    std::vector<Point> points;
    for (int bits = 4; bits <= 64; bits += 4) {
        points.push_back(simplest_within(peak, pow(Rational(2), -bits)));
    }
    const Point limit = simplest_within(peak, Rational(1, 10'000));
    Coordinates way = approximately(limit);
    std::ranges::transform(peak, way, way.begin(), std::minus());
    const double distance =
        std::abs(std::ranges::max(way, {}, [](double step) { return std::abs(step); }));
    if (distance > 0) {
        std::ranges::for_each(way, [&](double& step) { step /= distance; });
        const Point direction = simplest_within(way, Rational(1, 100));
        for (int digits = 6; digits <= 12; ++digits) {
            std::ranges::transform(limit, direction, std::back_inserter(points.emplace_back()),
                                   [&](const Rational& from, const Rational& step) {
                                       return from + step * pow(Rational(10), -digits);
                                   });
        }
    }
    std::ranges::stable_sort(points, {}, [](const Point& point) { return longest({point}); });
    return points;
}

// A claim with its proof, kept so that the certificate needs no second search.
struct Proved {
    Node claim;
    Result result;
};

// Closes in on the worst ratio of one pattern.
class Enclosing {
public:
    Enclosing(const Case& subject, const EdgeKinds& pattern, const RatioOptions& wanted,
              CertifyOptions options)
        : subject_(subject),
          pattern_(pattern),
          wanted_(wanted),
          options_(std::move(options)),
          worst_{subject.scheme.label(pattern)} {}

    [[nodiscard]] const WorstRatio& worst() const { return worst_; }
    [[nodiscard]] bool looks_unbounded() const {
        return worst_.supremum == Supremum::unbounded || worst_.lower > huge;
    }

    // Starts from the worst triangle that floating point finds, measured exactly.
    void estimate(const Deadline& deadline) {
        const Case trial = with_claims(subject_.document, {claim_at(1)});
        const auto [peak, obligation] = RatioEstimator(trial).worst(0, deadline);
        if (!peak.point.empty()) {
            improve(trial, obligation, peak.point);
        }
    }

    // A loose upper end is quick to prove, so there is an answer whenever the time runs out.
    void bound_loosely(const Deadline& deadline) {
        options_.effort.deadline = deadline;
        guessing_ = true;
        if (!looks_unbounded() && !has_passed(deadline)) {
            probe(simplest_between(worst_.lower * Rational(51, 50) + Rational(1, 100),
                                   worst_.lower * Rational(21, 20) + Rational(1, 50)));
        }
    }

    void refine(const Deadline& deadline, std::size_t budget) {
        options_.effort.deadline = deadline;
        options_.effort.budget = budget;
        for (int round = 0; round < most_probes && !settled(); ++round) {
            probe(next_ratio(round));
        }
        if (worst_.upper == worst_.lower) {
            worst_.supremum = Supremum::attained;
        } else if (worst_.supremum == Supremum::enclosed) {
            classify_limit();
        }
    }

    // Keeps only what the witness shows.
    void forget_proofs() {
        const bool by_witness = worst_.supremum == Supremum::unbounded && limit_claims_.empty();
        worst_.supremum = by_witness ? Supremum::unbounded : Supremum::enclosed;
        worst_.upper.reset();
        worst_.limit.clear();
        limit_claims_.clear();
    }

    // Appends the claims that justify the result.
    void justify(std::vector<Proved>& claims) const {
        claims.insert(claims.end(), limit_claims_.begin(), limit_claims_.end());
        if (worst_.upper) {
            claims.push_back({claim_at(*worst_.upper), proof_of_upper_});
        }
    }

private:
    [[nodiscard]] Node claim_at(const Rational& ratio) const {
        return bound_claim(subject_.scheme, {pattern_}, wanted_.charge, ratio);
    }

    [[nodiscard]] Rational floor() const { return std::max(worst_.lower, undecided_); }

    // Within the tolerance, or about as near as an undecided ratio allows.
    [[nodiscard]] bool narrow() const {
        return worst_.upper && *worst_.upper - worst_.lower <=
                                   std::max(wanted_.tolerance, 100 * (floor() - worst_.lower));
    }

    [[nodiscard]] bool settled() const {
        return worst_.supremum == Supremum::unbounded || (!worst_.upper && floor() > huge) ||
               has_passed(options_.effort.deadline) || (narrow() && !exact_guess());
    }

    // A value that the supremum may well equal, if one is still untried.
    [[nodiscard]] std::optional<Rational> exact_guess() const {
        const Rational simple = simplest_between(worst_.lower, worst_.lower + wanted_.tolerance);
        const auto untried = [&](const Rational& guess) {
            return !tried_.contains(guess) && (!worst_.upper || guess < *worst_.upper);
        };
        if (lower_is_short_ && untried(worst_.lower)) {
            return worst_.lower;
        }
        if (simple.denominator() <= small_denominator && untried(simple)) {
            return simple;
        }
        return std::nullopt;
    }

    // Mostly just above the best witness, which is usually the worst case; otherwise by halving.
    Rational next_ratio(int round) {
        const bool hopeful = round < 6 || round % 3 == 0;
        const auto guess = exact_guess();

        guessing_ = guess && (hopeful || narrow());
        if (guess && guessing_) {
            return *guess;
        }
        const Rational low = floor();
        Rational step =
            worst_.upper ? (*worst_.upper - low) * Rational(2, 3) : (low + 1) * (low + 1);
        if (undecided_ > worst_.lower) {
            step = std::min(step, 30 * (undecided_ - worst_.lower));
        } else if (hopeful) {
            step = std::min(step, wanted_.tolerance * Rational(9, 10));
        }
        return simplest_between(low + step / 2, low + step);
    }

    void probe(const Rational& ratio) {
        tried_.insert(ratio);
        const Case trial = with_claims(subject_.document, {claim_at(ratio)});
        CertifyOptions share = options_;
        share.effort.budget /= guessing_ ? tight_share : 1;
        share.effort.deadline =
            part_of(options_.effort.deadline, guessing_ && worst_.upper ? 0.2 : 0.4);
        const Result result = explore(trial, share).results.front();
        const std::vector<Obligation>& bounds = trial.claims.front().obligations;
        if (result.verdict == Verdict::proved) {
            worst_.upper = ratio;
            proof_of_upper_ = result;
            for (std::size_t index = 0; index < bounds.size(); ++index) {
                for (const Witness& tight : result.outcomes[index].tight) {
                    const auto lp =
                        evaluate_at(*bounds[index].accounts->lp, tight.point, tight.bits);
                    if (lp.sign == Sign::positive) {
                        keep(bounds[index], {tight, ratio, true});
                    }
                }
            }
        } else if (result.culprit && result.outcomes[*result.culprit].verdict == Verdict::refuted) {
            const Point& witness = result.outcomes[*result.culprit].witness.point;
            improve(trial, *result.culprit, approximately(witness));
            // The prover's own witness may be long, so it is kept only if nothing else refutes.
            if (const auto own = measure(bounds[*result.culprit], witness);
                own &&
                (worst_.lower <= ratio || own->infinite || longest(own->witness) <= short_bits)) {
                keep(bounds[*result.culprit], *own);
            }
        } else if (!guessing_) {
            undecided_ = ratio;
        }
    }

    [[nodiscard]] std::optional<Measured> measure(const Obligation& bound, Point point) const {
        Measured measured{{std::move(point)}};
        const Truth truth = judge(bound, measured.witness);
        if (truth == Truth::outside || truth == Truth::unknown) {
            return std::nullopt;
        }
        if (measured.witness.undefined != nullptr) {
            throw InputError(subject_.document.file, 0,
                             "the scheme is undefined on " + worst_.signs + " at " +
                                 bound.assignments(measured.witness.point) + ": " +
                                 measured.witness.undefined);
        }
        const Accounts& accounts = *bound.accounts;
        const auto at = [&](const Expr& expression) {
            return evaluate_at(*expression, measured.witness.point, 4 * measured.witness.bits);
        };
        const Expr paid = make(Operation::sum, {accounts.cost, accounts.charge});
        measured.infinite = at(accounts.lp).sign == Sign::zero && at(paid).sign == Sign::positive;
        const auto value = at(make(Operation::divide, {paid, accounts.lp})).value;
        if (value) {
            measured.exact = value->exact();
            measured.ratio = measured.exact
                                 ? value->low
                                 : simplify_outward(*value, wanted_.tolerance / 10'000).low;
        }
        return value || measured.infinite ? std::optional(std::move(measured)) : std::nullopt;
    }

    // Ascends in floating point, and keeps the shortest rounding of the peak that is as good.
    void improve(const Case& trial, std::size_t obligation, const Coordinates& start) {
        const Obligation& bound = trial.claims.front().obligations[obligation];
        const Peak top = RatioEstimator(trial).worst_near(0, obligation, start);
        if (top.point.empty()) {
            return;
        }
        std::optional<Measured> best;
        for (Point& point : short_points_near(top.point)) {
            auto next = measure(bound, std::move(point));
            if (next && (!best || (!best->infinite &&
                                   (next->infinite ||
                                    next->ratio > best->ratio + wanted_.tolerance / 50)))) {
                best = std::move(next);
            }
        }
        if (best) {
            keep(bound, *best);
        }
    }

    void keep(const Obligation& bound, const Measured& measured) {
        if (worst_.supremum == Supremum::unbounded) {
            return;
        }
        if (measured.infinite) {
            worst_.supremum = Supremum::unbounded;
            worst_.witness = {bound, measured.witness};
        } else if (measured.ratio > worst_.lower ||
                   (worst_.witness && measured.ratio == worst_.lower &&
                    longest(measured.witness) < longest(worst_.witness->second))) {
            worst_.lower = measured.ratio;
            lower_is_short_ = measured.exact && longest(measured.witness) <= short_bits;
            worst_.witness = {bound, measured.witness};
        }
    }

    // Keeps the claim if it is proved at once.
    bool added(const Node& claim) {
        CertifyOptions brief = options_;
        brief.effort.budget = 1;
        const Result result =
            explore(with_claims(subject_.document, {claim}), brief).results.front();
        if (result.verdict == Verdict::proved) {
            limit_claims_.push_back({claim, result});
        }
        return result.verdict == Verdict::proved;
    }

    void classify_limit() {
        const bool plausible =
            worst_.upper ? worst_.upper->denominator() <= small_denominator : worst_.lower > huge;
        if (!plausible || !worst_.witness || !has_plain_accounts(subject_) ||
            !wanted_.charge.empty()) {
            return;
        }
        const auto& [bound, near] = *worst_.witness;
        for (const int closeness : {100, 3000, 100'000}) {
            Point limit;
            for (const Rational& length : near.point) {
                limit.push_back(simplest_near(length, Rational(1, closeness)));
            }
            if (limit == near.point) {
                return;
            }
            if (!added(approach_claim(bound, limit, near.point, worst_.upper))) {
                continue;
            }
            worst_.limit = limit;
            worst_.supremum = !worst_.upper                               ? Supremum::unbounded
                              : added(strict_claim(bound, *worst_.upper)) ? Supremum::approached
                                                                          : Supremum::limit;
            return;
        }
    }

    const Case& subject_;
    EdgeKinds pattern_;
    const RatioOptions& wanted_;
    CertifyOptions options_;
    WorstRatio worst_;
    Result proof_of_upper_;
    std::vector<Proved> limit_claims_;
    // The lower end is the exact ratio at a point with short coordinates.
    bool lower_is_short_ = true;
    bool guessing_ = false;
    // The largest ratio that could be neither proved nor refuted.
    Rational undecided_;
    std::set<Rational> tried_;
};

// In any order of its edges, as signs or as names of kinds with slashes between them.
EdgeKinds pattern_named(const Scheme& scheme, const std::string& name) {
    std::vector<std::string> known;
    for (EdgeKinds pattern : scheme.patterns()) {
        known.push_back(scheme.label(pattern));
        do {
            if (scheme.label(pattern) == name) {
                return pattern;
            }
        } while (std::next_permutation(pattern.begin(), pattern.end()));
    }
    throw InputError(fmt::format("--signs takes one of {}, not {}",
                                 one_line(fmt::to_string(fmt::join(known, ", "))),
                                 in_quotes(name)));
}

// The worst patterns come first, and each may use half of the time that is left.
void refine_all(std::vector<Enclosing>& patterns, const CertifyOptions& options, bool unbounded) {
    std::vector<Enclosing*> order(patterns.size());
    std::ranges::transform(patterns, order.begin(), [](Enclosing& pattern) { return &pattern; });
    std::ranges::stable_sort(order, std::greater(),
                             [](const Enclosing* pattern) { return pattern->worst().lower; });
    // The rest of the time is the checker's.
    const Deadline end = part_of(options.effort.deadline, 0.85);
    for (Enclosing* const pattern : order) {
        pattern->bound_loosely(end);
    }
    // Once the answer is "unbounded", the other patterns are of little interest.
    const std::size_t budget =
        unbounded ? std::min<std::size_t>(options.effort.budget, 1) : options.effort.budget;
    for (Enclosing* const pattern : order) {
        pattern->refine(part_of(end, pattern == order.back() ? 1 : 0.5), budget);
    }
}

// A proof that there is no time to check is no proof.
std::string checked_certificate(const Case& subject, std::vector<Enclosing>& patterns,
                                Certification certification, const CertifyOptions& options) {
    std::vector<Proved> proved;
    for (const Enclosing& pattern : patterns) {
        pattern.justify(proved);
    }
    if (proved.empty()) {
        return "";
    }
    std::vector<Node> claims;
    for (auto& [claim, result] : proved) {
        claims.push_back(std::move(claim));
        certification.results.push_back(std::move(result));
    }
    std::string certificate =
        write_certificate(with_claims(subject.document, std::move(claims)), certification);
    const Deadline end{extended(options.effort.deadline, 1.5).end};
    const check::Watcher watcher{[&] { return has_passed(end); }};
    try {
        const check::Watch watch(&watcher);
        check::check_certificate(certificate, threads_for(options.jobs));
    } catch (const check::OverLimit&) {
        if (!has_passed(end)) {
            throw;
        }
        std::ranges::for_each(patterns, &Enclosing::forget_proofs);
        return "";
    }
    return certificate;
}

WorstRatio overall(const std::vector<WorstRatio>& patterns) {
    // Among equal upper ends, "never attained" must hold for all.
    const auto rank = [](const WorstRatio& pattern) {
        return std::tuple(pattern.supremum == Supremum::unbounded, !pattern.upper, pattern.upper,
                          pattern.supremum == Supremum::attained,
                          pattern.supremum == Supremum::limit,
                          pattern.supremum == Supremum::enclosed);
    };
    WorstRatio worst = std::ranges::max(patterns, {}, rank);
    const WorstRatio& highest = *std::ranges::max_element(patterns, {}, &WorstRatio::lower);
    if (worst.supremum != Supremum::unbounded && highest.lower > worst.lower) {
        worst.lower = highest.lower;
        worst.witness = highest.witness;
    }
    return worst;
}

}  // namespace

std::string to_string(Supremum supremum) {
    constexpr std::array names{"enclosed", "attained", "approached", "limit", "unbounded"};
    return names.at(static_cast<std::size_t>(supremum));
}

RatioReport worst_ratio(const Case& subject, const RatioOptions& wanted,
                        const CertifyOptions& options) {
    if (!subject.scheme.has_rounding) {
        if (!ratio_constant(subject) || subject.claims.empty() || !wanted.signs.empty() ||
            !wanted.charge.empty()) {
            throw InputError(subject.document.file, 0,
                             "a ratio needs the functions 'plus' and 'minus', or [edges]; without "
                             "--signs and --charge, claims about a constant 'rho' will do");
        }
        return least_ratio(subject, {}, wanted, options);
    }
    std::vector<EdgeKinds> patterns;
    for (const std::string& name : wanted.signs) {
        if (EdgeKinds pattern = pattern_named(subject.scheme, name);
            std::ranges::count(patterns, pattern) == 0) {
            patterns.push_back(std::move(pattern));
        }
    }
    patterns = patterns.empty() ? subject.scheme.patterns() : patterns;
    if (subject.scheme.has_budgets()) {
        return least_ratio(subject, patterns, wanted, options);
    }
    // A brief look refuses most schemes that are none, before an estimate is shown for them.
    const Case bare = with_claims(subject.document, {});
    CertifyOptions brief = options;
    brief.effort.budget = std::min<std::size_t>(brief.effort.budget, 1);
    Certification scheme = explore(bare, brief);

    double estimate = 0;
    std::vector<Enclosing> enclosings;
    for (const EdgeKinds& pattern : patterns) {
        Enclosing& next = enclosings.emplace_back(subject, pattern, wanted, options);
        next.estimate(extended(options.effort.deadline, 0.5));
        estimate =
            std::max(estimate, next.looks_unbounded() ? HUGE_VAL : next.worst().lower.to_double());
    }
    if (wanted.on_estimate) {
        wanted.on_estimate(estimate);
    }
    RatioReport report{.estimate = estimate};
    scheme = all_proved(scheme.scheme) ? scheme : explore(bare, options);
    if (const auto open = scheme.unproved_scheme_obligation()) {
        report.undecided_demand = subject.scheme.obligations[*open].label;
    } else {
        refine_all(enclosings, options, std::isinf(estimate));
        report.certificate = checked_certificate(subject, enclosings, scheme, options);
    }
    std::ranges::transform(enclosings, std::back_inserter(report.patterns), &Enclosing::worst);
    report.overall = overall(report.patterns);
    report.complete =
        report.undecided_demand.empty() &&
        std::ranges::all_of(report.patterns, [&](const WorstRatio& pattern) {
            return report.overall.supremum == Supremum::unbounded ||
                   (pattern.upper && *pattern.upper - pattern.lower <= wanted.tolerance);
        });
    return report;
}

}  // namespace pivotcert::research
