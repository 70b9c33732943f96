#include "prove/certify.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <exception>

#include "check/timed_check.hpp"
#include "prove/certificate.hpp"
#include "prove/parallel.hpp"

namespace pivotcert {
namespace {

constexpr unsigned most_jobs = 256;
// How long after the deadline the checker may run: first on all proofs, then on the short ones.
constexpr auto time_for_all = std::chrono::milliseconds(1000);
constexpr auto time_for_short = std::chrono::milliseconds(1600);
constexpr std::size_t leaves_of_short = 500;

unsigned threads_for(const CertifyOptions& options) {
    return options.jobs == 0 ? available_cores() : std::min(options.jobs, most_jobs);
}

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
            throw InputError(subject.document.file, group.line, group.errors[group.needed - 1]);
        }
    }
}

void refuse_improper_scheme(const Case& subject, const std::vector<Outcome>& outcomes) {
    for (std::size_t index = 0; index < outcomes.size(); ++index) {
        if (outcomes[index].verdict == Verdict::refuted) {
            const Obligation& obligation = subject.scheme.obligations[index];
            const std::string where = obligation.assignments(outcomes[index].witness.point);
            throw InputError(subject.document.file, obligation.line,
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

void conclude_all(const Case& subject, Certification& certification) {
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        Result& result = certification.results[claim];
        result = {.outcomes = std::move(result.outcomes)};
        conclude(subject.claims[claim], result, certification);
    }
}

// Gives up the longest proofs, until the rest have so many leaves together.
void keep_short_proofs(const Case& subject, Certification& certification, std::size_t leaves) {
    std::vector<std::pair<Outcome*, const Obligation*>> proved;
    const auto collect = [&](std::vector<Outcome>& outcomes, const std::vector<Obligation>& asked) {
        for (std::size_t index = 0; index < outcomes.size(); ++index) {
            if (outcomes[index].verdict == Verdict::proved) {
                proved.emplace_back(&outcomes[index], &asked[index]);
            }
        }
    };
    collect(certification.scheme, subject.scheme.obligations);
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        collect(certification.results[claim].outcomes, subject.claims[claim].obligations);
    }
    std::ranges::stable_sort(proved, {}, [](const auto& entry) { return entry.first->leaves; });
    for (std::size_t total = 0; const auto& [outcome, obligation] : proved) {
        if ((total += outcome->leaves) > leaves) {
            *outcome = {.stuck = {Obstacle::time, finite_part(obligation->box())}};
        }
    }
    conclude_all(subject, certification);
}

// Writes the certificate, and says whether the checker came to its end in time.
bool have_checked(const Case& subject, Certification& certification, unsigned threads,
                  check::Clock::time_point end) {
    certification.certificate = write_certificate(subject, certification);
    try {
        limits::certificate_size.enforce(certification.certificate.size());
        check::check_certificate(certification.certificate, threads, end);
        return true;
    } catch (const check::OverLimit& error) {
        if (check::Clock::now() >= end) {
            return false;
        }
        throw InputError(subject.document.file, 0, error.what());
    } catch (const check::Rejected& error) {
        throw InputError(
            subject.document.file, 0,
            std::string("the checker does not accept this case, so nothing is proved: ") +
                error.what());
    }
}

}  // namespace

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
    const unsigned threads = threads_for(options);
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
    const unsigned threads = threads_for(options);
    // A proof that there is no time to check is no proof.
    if (const auto& deadline = options.effort.deadline.end) {
        for (const auto& [grace, leaves] :
             {std::pair(time_for_all, leaves_of_short), {time_for_short, 0}}) {
            if (have_checked(subject, certification, threads, *deadline + grace)) {
                return certification;
            }
            keep_short_proofs(subject, certification, leaves);
        }
    }
    have_checked(subject, certification, threads, check::Clock::time_point::max());
    return certification;
}

}  // namespace pivotcert
