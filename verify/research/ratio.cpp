#include "research/ratio.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "base/messages.hpp"
#include "research/case_editing.hpp"
#include "research/enclosing.hpp"
#include "research/least_ratio.hpp"
#include "research/ratio_claims.hpp"
#include "research/search_loop.hpp"

namespace pivotcert::research {
namespace {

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

// Each proposal has one claim for each pattern whose next probe is of the most urgent type.
class PatternProposer : public Proposer {
public:
    PatternProposer(const Case& subject, std::vector<Enclosing>& patterns, std::size_t budget)
        : subject_(subject), patterns_(patterns), budget_(budget) {}

    std::optional<Proposal> propose(const Deadline& deadline) override {
        // Exact numbers take longer than the loose upper ends, so they wait for those.
        if (std::exchange(started_, true)) {
            measure_peaks(extended(deadline, 0.3));
        }
        batch_.clear();
        for (Enclosing& pattern : patterns_) {
            std::optional<Probe> probe = pattern.next();
            if (probe && !batch_.empty() && probe->type < batch_.front().second.type) {
                batch_.clear();
            }
            if (probe && (batch_.empty() || probe->type == batch_.front().second.type)) {
                batch_.emplace_back(&pattern, std::move(*probe));
            }
        }
        if (batch_.empty()) {
            return std::nullopt;
        }
        std::vector<Node> claims(batch_.size());
        std::ranges::transform(batch_, claims.begin(),
                               [](const auto& entry) { return entry.second.claim; });
        const Probe::Type type = batch_.front().second.type;
        Proposal proposal{case_of(std::move(claims)), fmt::format("{} patterns", batch_.size())};
        if (type == Probe::Type::glance || type == Probe::Type::limit) {
            proposal.budget = 1;
        } else {
            proposal.budget =
                std::max<std::size_t>(budget_ / (type == Probe::Type::search ? 1 : 10), 1);
        }
        // Each leaves time for those that are served after it.
        proposal.share_of_time = type == Probe::Type::glance  ? 0.4
                                 : type == Probe::Type::limit ? 1
                                                              : 0.8;
        return proposal;
    }

    void learn(std::optional<Certified> result, const Deadline& deadline) override {
        for (std::size_t index = 0; const auto& [pattern, probe] : batch_) {
            const Result* const own = result ? &result->certification.results[index] : nullptr;
            // Following a witness takes time, and keeping a proof does not.
            if (result && (own->verdict == Verdict::proved || !has_passed(deadline))) {
                pattern->learn(probe, result->subject.claims[index], *own);
            } else {
                pattern->give_up(probe);
            }
            ++index;
        }
    }

    // The worst patterns first.
    void measure_peaks(const Deadline& deadline) {
        std::vector<Enclosing*> order(patterns_.size());
        std::ranges::transform(patterns_, order.begin(), [](Enclosing& one) { return &one; });
        std::ranges::stable_sort(order, std::greater(), &Enclosing::estimate);
        for (Enclosing* const pattern : order) {
            if (pattern == order.front() || !has_passed(deadline)) {
                pattern->measure_peak();
            }
        }
    }

    // The checker has accepted each of its proofs, in the round that found it.
    [[nodiscard]] std::string certificate(Certification certification) const {
        std::vector<ProvedClaim> proved;
        for (const Enclosing& pattern : patterns_) {
            pattern.justify(proved);
        }
        std::vector<Node> claims;
        for (auto& [claim, result] : proved) {
            claims.push_back(std::move(claim));
            certification.results.push_back(std::move(result));
        }
        return claims.empty() ? "" : write_certificate(case_of(std::move(claims)), certification);
    }

private:
    [[nodiscard]] Case case_of(std::vector<Node> claims) const {
        const bool limits = std::ranges::any_of(
            claims, [](const Node& claim) { return claim.find("show") != nullptr; });
        return with_claims(limits ? with_accounts(subject_) : subject_.document, std::move(claims));
    }

    const Case& subject_;
    std::vector<Enclosing>& patterns_;
    std::size_t budget_;
    bool started_ = false;
    std::vector<std::pair<Enclosing*, Probe>> batch_;
};

WorstRatio overall(const std::vector<WorstRatio>& patterns) {
    // Among equal upper ends, "never attained" must hold for all.
    const auto rank = [](const WorstRatio& pattern) {
        return std::tuple(pattern.supremum == Supremum::unbounded, !pattern.upper, pattern.upper,
                          pattern.supremum == Supremum::attained,
                          pattern.supremum == Supremum::limit,
                          pattern.supremum == Supremum::enclosed);
    };
    WorstRatio worst = std::ranges::max(patterns, {}, rank);
    const auto witnessed = [](const WorstRatio& pattern) {
        return std::pair(pattern.witness.has_value(), pattern.lower);
    };
    const WorstRatio& highest = *std::ranges::max_element(patterns, {}, witnessed);
    if (worst.supremum != Supremum::unbounded && witnessed(highest) > witnessed(worst)) {
        worst.lower = highest.lower;
        worst.witness = highest.witness;
    }
    return worst;
}

RatioReport enclose_each(const Case& subject, const std::vector<EdgeKinds>& patterns,
                         const RatioOptions& wanted, const CertifyOptions& options) {
    const Deadline& deadline = options.effort.deadline;
    // A brief look refuses most schemes that are none, before an estimate is shown for them.
    const Case bare = with_claims(subject.document, {});
    CertifyOptions brief = options;
    brief.effort.budget = std::min<std::size_t>(brief.effort.budget, 1);
    Certification scheme = explore(bare, brief);

    std::vector<Node> claims(patterns.size());
    std::ranges::transform(patterns, claims.begin(), [&](const EdgeKinds& pattern) {
        return bound_claim(subject.scheme, {pattern}, wanted.charge, 1);
    });
    const Case survey = with_claims(subject.document, std::move(claims));
    std::vector<Enclosing> enclosings;
    enclosings.reserve(patterns.size());
    const auto estimate = [&] {
        return std::ranges::max_element(enclosings, {}, &Enclosing::estimate)->estimate();
    };
    const Deadline scan_ends = extended(part_of(deadline, 0.5), 0.3);
    for (std::size_t position = 0; position < patterns.size(); ++position) {
        report_progress(deadline, "scanning " + survey.claims[position].id);
        enclosings.emplace_back(subject, survey, position, wanted).scan(scan_ends);
    }
    std::ranges::max_element(enclosings, {}, &Enclosing::estimate)->measure_peak();
    RatioReport report{.estimate = std::isinf(estimate()) && estimate() < 0 ? 0 : estimate()};
    report_estimate(deadline, report.estimate.value_or(0));

    // Once the answer is "unbounded", the other patterns are of little interest.
    PatternProposer proposer(subject, enclosings,
                             estimate() == HUGE_VAL ? 1 : options.effort.budget);
    scheme = all_proved(scheme.scheme) ? scheme : explore(bare, options);
    if (const auto open = scheme.unproved_scheme_obligation()) {
        report.undecided_demand = subject.scheme.obligations[*open].label;
    } else {
        propose_and_certify(proposer, options);
        report.certificate = proposer.certificate(std::move(scheme));
    }
    proposer.measure_peaks(extended(deadline, 0.3));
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

}  // namespace

std::string to_string(Supremum supremum) {
    constexpr std::array names{"enclosed", "attained", "approached", "limit", "unbounded"};
    return names.at(static_cast<std::size_t>(supremum));
}

void report_estimate(const Deadline& deadline, double estimate) {
    report_milestone(deadline,
                     "Numerical estimate, not yet proved: " +
                         (std::isfinite(estimate) ? fmt::format("{:.7g}", estimate) : "unbounded"));
}

RatioReport worst_ratio(const Case& subject, const RatioOptions& wanted,
                        const CertifyOptions& options) {
    subject.require_values("ratio");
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
    return enclose_each(subject, patterns, wanted, options);
}

}  // namespace pivotcert::research
