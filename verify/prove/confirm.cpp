// Between the search and the user stands the checker. This file hands it the certificate, withdraws
// whatever it does not accept or has no time for, and takes the verdicts from its report.
#include <algorithm>
#include <chrono>
#include <mutex>

#include "check/checker.hpp"
#include "check/watch.hpp"
#include "prove/certificate.hpp"
#include "prove/parallel.hpp"

namespace pivotcert {
namespace {

using CheckClock = std::chrono::steady_clock;

// How long after the deadline the checker may run: first on all proofs, then on the short ones.
constexpr auto time_for_all = std::chrono::milliseconds(1000);
constexpr auto time_for_short = std::chrono::milliseconds(1600);
constexpr std::size_t leaves_of_short = 500;

// The checker's message starts with the whole way to the step, which can be thousands of letters.
std::string last_clause(const std::string& message) {
    const std::size_t colon = message.rfind(": ");
    return colon == std::string::npos ? message : message.substr(colon + 2);
}

class Confirmation {
public:
    Confirmation(const Case& subject, Certification& found, const CertifyOptions& options)
        : subject_(subject),
          found_(found),
          deadline_(options.effort.deadline),
          threads_(threads_for(options.jobs)) {}

    void run() {
        // Each round that fails withdraws something, or uses up one of the two spans of time.
        while (true) {
            conclude_all(subject_, found_);
            if (const std::optional<check::Report> report = attempt()) {
                for (std::size_t claim = 0; claim < found_.results.size(); ++claim) {
                    found_.results[claim].verdict = report->claims.at(claim).verdict;
                }
                return;
            }
        }
    }

private:
    struct Entry {
        Outcome* outcome;
        const Obligation* obligation;

        void withdraw(Obstacle obstacle, const std::string& message = "") const {
            *outcome = {.stuck = {.obstacle = obstacle,
                                  .box = finite_part(obligation->box()),
                                  .complaint = last_clause(message)}};
        }
    };

    // The obligations whose proofs the certificate holds, in its order; or all that have proofs.
    [[nodiscard]] std::vector<Entry> proofs(bool only_written) const {
        std::vector<Entry> entries;
        const auto collect = [&](std::vector<Outcome>& outcomes,
                                 const std::vector<Obligation>& asked, bool written) {
            for (std::size_t index = 0; (written || !only_written) && index < outcomes.size();
                 ++index) {
                if (outcomes[index].verdict == Verdict::proved) {
                    entries.push_back({&outcomes[index], &asked[index]});
                }
            }
        };
        collect(found_.scheme, subject_.scheme.obligations, has_scheme_proofs(subject_, found_));
        for (std::size_t claim = 0; claim < subject_.claims.size(); ++claim) {
            Result& result = found_.results[claim];
            collect(result.outcomes, subject_.claims[claim].obligations,
                    result.verdict == Verdict::proved);
        }
        return entries;
    }

    // Time counts from the deadline, or from when the caller's wish to stop was first seen.
    bool is_late() {
        const std::scoped_lock lock(mutex_);
        const CheckClock::time_point now = CheckClock::now();
        if (!stopped_at_ && was_stopped(deadline_)) {
            stopped_at_ = now;
        }
        const auto has_run_out = [&](const std::optional<CheckClock::time_point>& end) {
            return end && now >= *end + *grace_;
        };
        late_ = late_ || (grace_ && (has_run_out(deadline_.end) || has_run_out(stopped_at_)));
        return late_;
    }

    // The checker's report, or else nothing, after withdrawing what stood in its way.
    std::optional<check::Report> attempt() {
        found_.certificate = write_certificate(subject_, found_);
        limits::certificate_size.enforce(found_.certificate.size());
        std::vector<std::pair<std::size_t, std::string>> failures;
        const check::Watcher watcher{[this] { return is_late(); },
                                     [&](std::size_t proof, const std::string& message) {
                                         failures.emplace_back(proof, message);
                                     }};
        try {
            const check::Watch watch(&watcher);
            return check::check_certificate(found_.certificate, threads_);
        } catch (const check::Rejected& error) {
            withdraw_for(failures, error.what());
        } catch (const check::OverLimit& error) {
            withdraw_for(failures, error.what());
        }
        return std::nullopt;
    }

    void withdraw_for(const std::vector<std::pair<std::size_t, std::string>>& failures,
                      const std::string& error) {
        if (std::exchange(late_, false)) {
            const bool first = grace_ == time_for_all;
            grace_ = first ? std::optional(time_for_short) : std::nullopt;
            keep_short_proofs(first ? leaves_of_short : 0);
            return;
        }
        const std::vector<Entry> written = proofs(true);
        for (const auto& [proof, message] : failures) {
            written.at(proof).withdraw(Obstacle::rejected, message);
        }
        if (failures.empty() && !withdraw_wrong_witnesses()) {
            throw InputError(
                subject_.document.file, 0,
                "the checker does not accept this case, so nothing is proved: " + error);
        }
    }

    // A proof that there is no time to check is no proof. The longest are given up, until the rest
    // have so many leaves together.
    void keep_short_proofs(std::size_t leaves) const {
        std::vector<Entry> entries = proofs(false);
        std::ranges::stable_sort(entries, {},
                                 [](const Entry& entry) { return entry.outcome->leaves; });
        for (std::size_t total = 0; const Entry& entry : entries) {
            if ((total += entry.outcome->leaves) > leaves) {
                entry.withdraw(Obstacle::time);
            }
        }
    }

    [[nodiscard]] std::optional<std::string> objection_to(const Certification& part) const {
        try {
            check::check_certificate(write_certificate(subject_, part), 1);
        } catch (const std::runtime_error& error) {
            return error.what();
        }
        return std::nullopt;
    }

    // Shows the checker one witness at a time. False if the fault lies with none of them.
    [[nodiscard]] bool withdraw_wrong_witnesses() const {
        Certification bare{std::vector<Outcome>(subject_.scheme.obligations.size())};
        for (const Result& result : found_.results) {
            bare.results.push_back(
                {result.verdict == Verdict::assumed ? Verdict::assumed : Verdict::undecided});
        }
        if (objection_to(bare)) {
            return false;
        }
        bool withdrawn = false;
        for (std::size_t claim = 0; claim < bare.results.size(); ++claim) {
            Result& result = found_.results[claim];
            if (!result.culprit || result.outcomes[*result.culprit].verdict != Verdict::refuted) {
                continue;
            }
            Certification alone = bare;
            alone.results[claim] = result;
            if (const auto objection = objection_to(alone)) {
                Entry{&result.outcomes[*result.culprit],
                      &subject_.claims[claim].obligations[*result.culprit]}
                    .withdraw(Obstacle::rejected, *objection);
                withdrawn = true;
            }
        }
        return withdrawn;
    }

    const Case& subject_;
    Certification& found_;
    const Deadline& deadline_;
    unsigned threads_;
    std::mutex mutex_;  // guards the rest while the checker's threads run
    // Nothing once no proof is left: the statements and witnesses are checked whatever the time.
    std::optional<std::chrono::milliseconds> grace_ = time_for_all;
    std::optional<CheckClock::time_point> stopped_at_;
    bool late_ = false;
};

}  // namespace

void confirm(const Case& subject, Certification& found, const CertifyOptions& options) {
    Confirmation(subject, found, options).run();
}

}  // namespace pivotcert
