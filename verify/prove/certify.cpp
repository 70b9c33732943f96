#include "prove/certify.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <exception>

#include "prove/parallel.hpp"

namespace pivotcert {
namespace {

bool is_refutation(const Obligation& obligation, const Outcome& outcome) {
    return outcome.verdict == Verdict::refuted && obligation.refutes_claim(outcome.witness);
}

// The obligations of one claim, or the scheme's. Those after a refuted one are not needed.
struct Group {
    Group(const std::vector<Obligation>& asked, std::vector<Outcome>& answers, std::size_t at)
        : obligations(asked), outcomes(answers), line(at) {}

    const std::vector<Obligation>& obligations;
    std::vector<Outcome>& outcomes;
    std::size_t line;
    std::atomic<std::size_t> needed = obligations.size();
    std::vector<std::string> errors = std::vector<std::string>(obligations.size());

    std::vector<std::optional<Search>> searches =
        std::vector<std::optional<Search>>(obligations.size());

    // Whether the obligation is done with.
    bool advance(std::size_t index, const Effort& effort, std::size_t pause_at) {
        try {
            std::optional<Search>& paused = searches[index];
            Search& search = paused ? *paused
                                    : paused.emplace(obligations[index], effort,
                                                     [this, index] { return index >= needed; });
            std::optional<Outcome> outcome = search.advance(pause_at);
            if (!outcome) {
                return false;
            }
            outcomes[index] = std::move(*outcome);
            paused.reset();
        } catch (const InputError& error) {
            errors[index] = error.what();
        }
        if (is_refutation(obligations[index], outcomes[index]) || !errors[index].empty()) {
            std::size_t seen = needed;
            while (index + 1 < seen && !needed.compare_exchange_weak(seen, index + 1)) {
            }
        }
        return true;
    }
};

void decide_all(const Case& subject, const Effort& effort, unsigned threads,
                Certification& certification) {
    std::deque<Group> groups;
    groups.emplace_back(subject.scheme.obligations, certification.scheme, 0);
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        groups.emplace_back(subject.claims[claim].obligations,
                            certification.results[claim].outcomes, subject.claims[claim].line);
    }
    std::vector<std::pair<Group*, std::size_t>> tasks;
    for (Group& group : groups) {
        group.outcomes.resize(group.obligations.size());
        for (std::size_t index = 0; index < group.obligations.size(); ++index) {
            tasks.emplace_back(&group, index);
        }
    }
    // In rounds, so that a hard obligation does not use up the time of the easy ones after it.
    for (std::size_t pause_at = 1; !tasks.empty(); pause_at *= 2) {
        std::atomic<std::size_t> next = 0;
        // Obligations are started in order, and idle threads then help with their boxes.
        const auto work = [&](std::size_t /*worker*/) {
            for (std::size_t task = next++; task < tasks.size(); task = next++) {
                auto& [group, index] = tasks[task];
                group = group->advance(index, effort, pause_at) ? nullptr : group;
            }
        };
        for_each_index(threads, work);
        std::erase_if(tasks, [](const auto& task) { return task.first == nullptr; });
    }
    for (Group& group : groups) {
        group.outcomes.resize(group.needed);
        if (group.needed > 0 && !group.errors[group.needed - 1].empty()) {
            subject.document.fail({.line = group.line}, group.errors[group.needed - 1]);
        }
    }
}

void refuse_improper_scheme(const Case& subject, const std::vector<Outcome>& outcomes) {
    for (std::size_t index = 0; index < outcomes.size(); ++index) {
        if (outcomes[index].verdict == Verdict::refuted) {
            const Obligation& obligation = subject.scheme.obligations[index];
            const std::string where = obligation.assignments(outcomes[index].witness.point);
            subject.document.fail(
                {.line = obligation.line},
                obligation.label + (where.empty() ? "" : ", but fails at " + where));
        }
    }
}

void conclude(const Claim& claim, Result& result, const Certification& so_far) {
    const auto first = [&](Verdict verdict) -> std::optional<std::size_t> {
        const auto found = std::ranges::find(result.outcomes, verdict, &Outcome::verdict);
        return found == result.outcomes.end()
                   ? std::nullopt
                   : std::optional(static_cast<std::size_t>(found - result.outcomes.begin()));
    };
    if (claim.kind == Kind::assumed) {
        result.verdict = Verdict::assumed;
        return;
    }
    if (const std::size_t last = result.outcomes.size() - 1;
        !result.outcomes.empty() && is_refutation(claim.obligations[last], result.outcomes[last])) {
        result.culprit = last;
        result.verdict = Verdict::refuted;
        return;
    }
    if ((result.culprit = first(Verdict::refuted)) ||
        (result.culprit = first(Verdict::undecided))) {
        return;
    }
    result.failed_premise = so_far.worst_premise(claim.uses);
    if (result.failed_premise) {
        result.verdict = claim.kind == Kind::all ? so_far.results[*result.failed_premise].verdict
                                                 : Verdict::undecided;
    } else if (!needs_rounding(claim.kind) || all_proved(so_far.scheme)) {
        result.verdict = Verdict::proved;
    }
}

}  // namespace

void conclude_all(const Case& subject, Certification& certification) {
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        Result& result = certification.results[claim];
        result = {.outcomes = std::move(result.outcomes)};
        conclude(subject.claims[claim], result, certification);
    }
}

std::optional<std::size_t> Certification::worst_premise(
    const std::vector<std::size_t>& claims) const {
    const auto gravity = [&](std::size_t claim) {
        const Verdict verdict = results[claim].verdict;
        return std::tuple(verdict == Verdict::refuted,
                          results[cause(claim)].verdict == Verdict::refuted,
                          verdict == Verdict::undecided);
    };
    const auto worst = std::ranges::max_element(claims, {}, gravity);
    const bool falls = worst != claims.end() && gravity(*worst) != std::tuple(false, false, false);
    return falls ? std::optional(*worst) : std::nullopt;
}

std::size_t Certification::cause(std::size_t claim) const {
    for (auto next = results[claim].failed_premise; next; next = results[claim].failed_premise) {
        claim = *next;
    }
    return claim;
}

std::optional<std::size_t> Certification::unproved_scheme_obligation() const {
    for (std::size_t index = 0; index < scheme.size(); ++index) {
        if (scheme[index].verdict != Verdict::proved) {
            return index;
        }
    }
    return std::nullopt;
}

Certification explore(const Case& subject, const CertifyOptions& options) {
    Certification certification{{}, std::vector<Result>(subject.claims.size())};
    const unsigned threads = threads_for(options.jobs);
    with_threads(threads, [&] { decide_all(subject, options.effort, threads, certification); });
    refuse_improper_scheme(subject, certification.scheme);
    conclude_all(subject, certification);
    return certification;
}

Certification certify(const Case& subject, const CertifyOptions& options) {
    if (subject.claims.empty()) {
        throw InputError(subject.document.file, 0, "the case has no [[claim]]");
    }
    Certification certification = explore(subject, options);
    confirm(subject, certification, options);
    return certification;
}

}  // namespace pivotcert
