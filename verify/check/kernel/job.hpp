// Matches the cells of an obligation with their proofs. Any number of threads may work on one job.
#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "check/kernel/derive.hpp"

namespace pivotcert::check {

class Job {
public:
    Job(const Obligation& obligation, const Json& proof, std::string place)
        : obligation_(obligation),
          proof_(proof),
          place_(std::move(place)),
          paths_(paths_of(obligation)) {}

    void work() noexcept {
        size_t index = 0;
        try {
            within(place_, [&] {
                while (const std::optional<Region> cell = next_cell(index)) {
                    const Json& proof = proof_["cells"].list().at(index);
                    leaves_ += within("cell " + std::to_string(index),
                                      [&] { return Goal(obligation_, *cell).follow(proof); });
                }
            });
        } catch (...) {
            // Cells are handed out in order, so the error that is kept does not depend on timing.
            const std::lock_guard lock(mutex_);
            stopped_ = true;
            if (!error_ || index < error_index_) {
                error_ = std::current_exception();
                error_index_ = index;
            }
        }
    }

    // After all work has ended: the numbers of cells and of leaves, or the first error.
    [[nodiscard]] std::pair<size_t, size_t> result() const {
        if (error_) {
            std::rethrow_exception(error_);
        }
        return {cells_, leaves_};
    }

private:
    static Paths paths_of(const Obligation& obligation) {
        Region region;
        std::vector<Shared<Value>> variables(obligation.box.size());
        for (size_t v = 0; v < variables.size(); ++v) {
            variables[v] = share(Value{region.add_variable(obligation.box[v])});
        }
        return {obligation.holds, region, variables};
    }

    std::optional<Region> next_cell(size_t& index) {
        const std::lock_guard lock(mutex_);
        if (std::exchange(stopped_, true)) {
            return std::nullopt;
        }
        index = cells_;
        proof_.allow_keys({"cells", "tight"});
        const size_t proofs = proof_["cells"].list().size();
        while (std::optional<Outcome> outcome = paths_.next()) {
            if (!outcome->is_true() && (outcome->value || obligation_.undefined_fails)) {
                REQUIRE(cells_ < proofs, "cell " + std::to_string(cells_) + " has no proof");
                ++cells_;
                stopped_ = false;
                return std::move(outcome->region);
            }
        }
        REQUIRE(proofs <= cells_, "there are more proofs than cells");
        for (const Json& witness : proof_.list_at("tight")) {
            obligation_.check_tight(witness);
        }
        return std::nullopt;
    }

    const Obligation& obligation_;
    const Json& proof_;
    const std::string place_;
    std::atomic<size_t> leaves_ = 0;
    std::mutex mutex_;  // guards all that follows
    Paths paths_;
    bool stopped_ = false;  // by the last path or by an error
    size_t cells_ = 0;
    std::exception_ptr error_;
    size_t error_index_ = 0;
};

inline void tell_of_failures(const std::deque<Job>& jobs, const Watcher& watcher) {
    for (size_t i = 0; watcher.on_failed_proof && i < jobs.size(); ++i) {
        try {
            static_cast<void>(jobs[i].result());
        } catch (const std::runtime_error& error) {
            watcher.on_failed_proof(i, error.what());
        }
    }
}

// Each thread takes jobs that nobody has started, and then helps with the others.
inline void run_jobs(std::deque<Job>& jobs, unsigned threads) {
    std::atomic<size_t> next = 0;
    const Watcher* const watcher = Watch::watcher();
    const auto work = [&] {
        const Watch watch(watcher);
        for (size_t i = next++; i < jobs.size(); i = next++) {
            jobs[i].work();
        }
        std::ranges::for_each(jobs, &Job::work);
        mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    };
    std::vector<std::thread> helpers;
    try {
        while (helpers.size() + 1 < std::min(threads, 256U)) {
            helpers.emplace_back(work);
        }
    } catch (const std::exception&) {
        // The system has no room for another thread; those that started do all the work.
    }
    work();
    std::ranges::for_each(helpers, &std::thread::join);
    if (watcher != nullptr) {
        tell_of_failures(jobs, *watcher);
    }
}

}  // namespace pivotcert::check
