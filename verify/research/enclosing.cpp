#include "research/enclosing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "language/point_evaluation.hpp"
#include "research/ratio_claims.hpp"

namespace pivotcert::research {
namespace {

// A limit is sought at the simplest point within each of these distances of the witness.
constexpr std::array limit_closeness{100, 3000, 100'000};
constexpr std::size_t most_probes = 120;
constexpr std::size_t short_bits = 15;
constexpr std::int64_t small_denominator = 200;
// A longer ratio is not worth a guess, and could pass the limit on a literal.
constexpr std::size_t bits_of_a_guess = 200;
const Rational huge(1'000'000'000);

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
    Coordinates way = scan::approximately(limit);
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

}  // namespace

Enclosing::Enclosing(const Case& subject, const Case& survey, std::size_t position,
                     const RatioOptions& wanted)
    : subject_(subject),
      survey_(survey),
      position_(position),
      wanted_(wanted),
      worst_{subject.scheme.label(survey.claims[position].as<Bound>()->patterns.front())} {}

double Enclosing::estimate() const {
    if (worst_.supremum == Supremum::unbounded || worst_.lower > huge) {
        return HUGE_VAL;
    }
    return worst_.witness ? worst_.lower.to_double() : peak_.first.height;
}

void Enclosing::scan(const Deadline& deadline) {
    peak_ = RatioEstimator(survey_).worst(position_, deadline);
    // So high a ratio may be infinite, and then no upper end is worth a try.
    if (!(peak_.first.height < 100)) {
        measure_peak();
    }
}

void Enclosing::measure_peak() {
    if (!std::exchange(peak_is_measured_, true) && !peak_.first.point.empty()) {
        improve(peak_.second, peak_.first.point);
    }
}

void Enclosing::justify(std::vector<ProvedClaim>& claims) const {
    claims.insert(claims.end(), limit_claims_.begin(), limit_claims_.end());
    if (worst_.upper) {
        claims.push_back(proof_of_upper_);
    }
}

Probe Enclosing::probe_at(Probe::Type type, const Rational& ratio) const {
    return {type,
            bound_claim(subject_.scheme, survey_.claims[position_].as<Bound>()->patterns,
                        wanted_.charge, ratio),
            ratio};
}

Rational Enclosing::floor() const {
    return std::max(worst_.lower, undecided_.value_or(worst_.lower));
}

// Within the tolerance, or about as near as an undecided ratio allows.
bool Enclosing::narrow() const {
    return worst_.upper && *worst_.upper - worst_.lower <=
                               std::max(wanted_.tolerance, 100 * (floor() - worst_.lower));
}

// A value that the supremum may well equal, if one is still untried.
std::optional<Rational> Enclosing::exact_guess() const {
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

// First a loose upper end, which is quick to prove. Then mostly just above the best witness, which
// is usually the worst case, and otherwise by halving.
std::optional<Probe> Enclosing::next() const {
    if (tried_.empty() && estimate() != HUGE_VAL) {
        const double near = std::isfinite(estimate()) ? estimate() : 0;
        const double room = std::abs(near) / 4 + 0.25;
        return probe_at(Probe::Type::loose, simplest_between(Rational::from_double(near + room / 2),
                                                             Rational::from_double(near + room)));
    }
    const std::optional<Rational> guess = exact_guess();
    if (worst_.supremum == Supremum::unbounded || (!worst_.upper && floor() > huge) ||
        (narrow() && !guess) || tried_.size() >= most_probes) {
        return limit_probe();
    }
    const bool hopeful = tried_.size() < 7 || tried_.size() % 3 == 0;
    if (guess && (narrow() || (hopeful && !glanced_at_.contains(*guess)))) {
        return probe_at(narrow() ? Probe::Type::guess : Probe::Type::glance, *guess);
    }
    const Rational low = floor();
    Rational step = worst_.upper ? (*worst_.upper - low) * Rational(2, 3) : pow(abs(low) + 1, 2);
    if (low > worst_.lower) {
        step = std::min(step, 30 * (low - worst_.lower));
    } else if (hopeful) {
        step = std::min(step, wanted_.tolerance * Rational(9, 10));
    }
    const Rational ratio = simplest_between(low + step / 2, low + step);
    return tried_.contains(ratio) ? std::nullopt
                                  : std::optional(probe_at(Probe::Type::search, ratio));
}

void Enclosing::give_up(const Probe& probe) {
    if (probe.type == Probe::Type::limit) {
        limits_tried_ += worst_.limit.empty() ? 1 : limit_closeness.size();
        return;
    }
    (probe.type == Probe::Type::glance ? glanced_at_ : tried_).insert(probe.ratio);
    if (probe.type == Probe::Type::search) {
        undecided_ = probe.ratio;
    }
}

void Enclosing::learn(const Probe& probe, const Claim& claim, const Result& result) {
    const bool refuted =
        result.culprit && result.outcomes[*result.culprit].verdict == Verdict::refuted;
    if (result.verdict != Verdict::proved && (probe.type == Probe::Type::limit || !refuted)) {
        give_up(probe);
        return;
    }
    if (probe.type == Probe::Type::limit) {
        learn_limit(probe, result);
        return;
    }
    tried_.insert(probe.ratio);
    if (result.verdict == Verdict::proved) {
        worst_.upper = probe.ratio;
        worst_.lower = worst_.witness ? worst_.lower : std::min(worst_.lower, probe.ratio);
        proof_of_upper_ = {probe.claim, result};
        for (std::size_t index = 0; index < claim.obligations.size(); ++index) {
            for (const Witness& tight : result.outcomes[index].tight) {
                const Accounts accounts = bounds()[index].accounts.value_or(Accounts());
                if (evaluate_at(*accounts.lp, tight.point, tight.bits).sign == Sign::positive) {
                    keep(bounds()[index], {tight, probe.ratio, true});
                }
            }
        }
    } else if (result.culprit) {
        const Obligation& bound = bounds()[*result.culprit];
        const Point& witness = result.outcomes[*result.culprit].witness.point;
        improve(*result.culprit, scan::approximately(witness));
        // The prover's own witness may be long, so it is kept only if nothing else refutes.
        if (const auto own = measure(bound, witness);
            own && (!worst_.witness || worst_.lower <= probe.ratio || own->infinite ||
                    longest(own->witness) <= short_bits)) {
            keep(bound, *own);
        }
    }
    // Without a witness nothing is attained, even if the two ends meet.
    if (worst_.witness && worst_.upper == worst_.lower) {
        worst_.supremum = Supremum::attained;
    }
}

std::optional<Enclosing::Measured> Enclosing::measure(const Obligation& bound, Point point) const {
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
        measured.ratio =
            measured.exact ? value->low : simplify_outward(*value, wanted_.tolerance / 10'000).low;
    }
    return value || measured.infinite ? std::optional(std::move(measured)) : std::nullopt;
}

// Ascends in floating point, and keeps the shortest rounding of the peak that is as good.
void Enclosing::improve(std::size_t obligation, const Coordinates& start) {
    const Obligation& bound = bounds()[obligation];
    const Peak top = RatioEstimator(survey_).worst_near(position_, obligation, start);
    if (top.point.empty()) {
        return;
    }
    std::optional<Measured> best;
    std::vector<Point> points = short_points_near(top.point);
    points.erase(std::unique(points.begin(), points.end()), points.end());
    for (Point& point : points) {
        auto next = measure(bound, std::move(point));
        if (next &&
            (!best || (!best->infinite &&
                       (next->infinite || next->ratio > best->ratio + wanted_.tolerance / 50)))) {
            best = std::move(next);
        }
    }
    if (best) {
        keep(bound, *best);
    }
}

void Enclosing::keep(const Obligation& bound, const Measured& measured) {
    if (worst_.supremum == Supremum::unbounded) {
        return;
    }
    if (measured.infinite) {
        worst_.supremum = Supremum::unbounded;
        worst_.witness = {bound, measured.witness};
    } else if (!worst_.witness || measured.ratio > worst_.lower ||
               (measured.ratio == worst_.lower &&
                longest(measured.witness) < longest(worst_.witness->second))) {
        worst_.lower = measured.ratio;
        lower_is_short_ = measured.exact && longest(measured.witness) <= short_bits &&
                          measured.ratio.bits() <= bits_of_a_guess;
        worst_.witness = {bound, measured.witness};
    }
}

// The next point to try as the limit. Only the lengths move towards it.
std::optional<Point> Enclosing::limit_point() const {
    if (!worst_.witness || limits_tried_ >= limit_closeness.size()) {
        return std::nullopt;
    }
    const Point& near = worst_.witness->second.point;
    const std::size_t edges = worst_.witness->first.accounts.value_or(Accounts()).kinds.size();
    Point limit;
    for (const Rational& length : std::span(near).first(edges)) {
        limit.push_back(simplest_near(length, Rational(1, limit_closeness.at(limits_tried_))));
    }
    return std::equal(limit.begin(), limit.end(), near.begin()) ? std::nullopt
                                                                : std::optional(limit);
}

std::optional<Probe> Enclosing::limit_probe() const {
    const bool plausible =
        worst_.upper ? worst_.upper->denominator() <= small_denominator : worst_.lower > huge;
    const std::optional<Point> limit = limit_point();
    if (!plausible || !limit || !worst_.witness || !can_write_accounts(subject_.scheme) ||
        !wanted_.charge.empty()) {
        return std::nullopt;
    }
    const auto& [bound, near] = *worst_.witness;
    if (worst_.supremum == Supremum::enclosed) {
        return Probe{Probe::Type::limit,
                     approach_claim(subject_, bound, *limit, near.point, worst_.upper)};
    }
    if (worst_.supremum == Supremum::limit && worst_.upper) {
        return Probe{Probe::Type::limit, strict_claim(subject_, bound, *worst_.upper)};
    }
    return std::nullopt;
}

void Enclosing::learn_limit(const Probe& probe, const Result& result) {
    limit_claims_.push_back({probe.claim, result});
    if (worst_.supremum == Supremum::limit) {
        worst_.supremum = Supremum::approached;
    } else {
        worst_.limit = limit_point().value_or(Point());
        worst_.supremum = worst_.upper ? Supremum::limit : Supremum::unbounded;
    }
}

}  // namespace pivotcert::research
