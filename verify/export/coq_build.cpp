#include "export/coq_build.hpp"

#include <fmt/format.h>

#include <limits>

#include "base/messages.hpp"
#include "base/sha256.hpp"
#include "base/unicode.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t longest_error = 300;

std::string failure_of(const std::string& module, const std::string& errors) {
    const std::size_t start = errors.rfind("Error:");
    const std::string message = one_line(errors.substr(start == std::string::npos ? 0 : start));
    return fmt::format("Coq did not build {}.v{}{}", module, message.empty() ? "" : ": ",
                       unicode::shortened(message, longest_error));
}

}  // namespace

CoqBuild::CoqBuild(CoqProgram program, CoqModules sources, unsigned jobs, Deadline deadline)
    : program_(std::move(program)),
      sources_(std::move(sources)),
      jobs_(jobs),
      deadline_(std::move(deadline)) {}

void CoqBuild::make(const std::vector<std::string>& targets) {
    run(targets);
    // The key cannot see that Coq's own library has been replaced under the same program.
    if (found_stale_file_ && reads_cache_) {
        reads_cache_ = false;
        fates_.clear();
        run(targets);
    }
}

void CoqBuild::run(const std::vector<std::string>& targets) {
    tasks_.clear();
    ready_.clear();
    for (const std::string& target : targets) {
        plan(target);
    }
    std::list<Job> jobs;
    while (!tasks_.empty() && !has_passed(deadline_)) {
        const std::size_t settled = fates_.size();
        for (auto next = ready_.begin(); next != ready_.end() && jobs.size() < jobs_;) {
            next = start(next->second, jobs) ? ready_.erase(next) : std::next(next);
        }
        std::erase_if(jobs, [&](const Job& job) {
            const std::optional<bool> outcome = job.process->outcome();
            if (outcome) {
                finish(job, *outcome);
            }
            return outcome.has_value();
        });
        if (fates_.size() == settled) {
            report_progress(
                deadline_,
                fmt::format(
                    "{}: {} of {} files, {}", program_.version, settled, settled + tasks_.size(),
                    jobs.empty() ? "waiting for another run" : "at " + jobs.front().module + ".v"));
            wait_a_moment();
        }
    }
    throw_if_stopped(deadline_);
}

void CoqBuild::plan(const std::string& module) {
    if (fates_.contains(module) || !tasks_.try_emplace(module).second) {
        return;
    }
    for (const std::string& needed : required_by(sources_.at(module))) {
        plan(needed);
        if (tasks_.contains(needed)) {
            tasks_.at(needed).needed_by.push_back(module);
            ++tasks_.at(module).waits_for;
        }
    }
    if (tasks_.at(module).waits_for == 0) {
        make_ready(module);
    }
}

// The library is on the way to everything. After it, the longest file should not come last.
void CoqBuild::make_ready(const std::string& module) {
    ready_.emplace(coq_library().contains(module) ? std::numeric_limits<std::size_t>::max()
                                                  : sources_.at(module).size(),
                   module);
}

// A compiled file fits only the very files that it was compiled against.
std::string CoqBuild::cache_key(const std::string& module) const {
    std::string inputs = sha256(program_.identity) + sha256(sources_.at(module));
    for (const std::string& needed : required_by(sources_.at(module))) {
        inputs += checksums_.at(needed);
    }
    return module + "-" + sha256(inputs);
}

bool CoqBuild::start(const std::string& module, std::list<Job>& jobs) {
    Job job{module};
    if (coq_library().contains(module)) {
        job.entry = std::make_unique<CoqCacheEntry>(cache_key(module));
        const bool claimed = job.entry->claim();
        if (const auto kept = reads_cache_ ? job.entry->load() : std::nullopt) {
            folder_.write(module + ".vo", *kept);
            checksums_[module] = sha256(*kept);
            settle(module, {CoqStatus::accepted});
            return true;
        }
        if (!claimed) {
            return false;
        }
    }
    folder_.write(module + ".v", sources_.at(module));
    std::vector<std::string> command = program_.command;
    command.push_back(module + ".v");
    job.process = std::make_unique<ChildProcess>(std::move(command), folder_, module,
                                                 fmt::format("OCAMLRUNPARAM={}", coq_heap));
    jobs.push_back(std::move(job));
    return true;
}

void CoqBuild::finish(const Job& job, bool succeeded) {
    const std::string product = succeeded ? compiled(job.module) : "";
    if (product.empty()) {
        const std::string errors = one_line(folder_.read(job.module + ".err"));
        found_stale_file_ =
            found_stale_file_ || errors.find("inconsistent assumptions") != std::string::npos;
        settle(job.module, {CoqStatus::rejected, failure_of(job.module, errors)});
        return;
    }
    if (job.entry) {
        job.entry->store(product);
        checksums_[job.module] = sha256(product);
    }
    settle(job.module, {CoqStatus::accepted});
}

void CoqBuild::settle(const std::string& module, const CoqFate& fate) {
    fates_[module] = fate;
    const Task task = std::move(tasks_.extract(module).mapped());
    for (const std::string& later : task.needed_by) {
        if (!tasks_.contains(later)) {
            continue;
        }
        if (fate.status != CoqStatus::accepted) {
            settle(later, fate);
        } else if (--tasks_.at(later).waits_for == 0) {
            make_ready(later);
        }
    }
}

CoqFate CoqBuild::fate_of(const std::string& module) const {
    const auto found = fates_.find(module);
    return found == fates_.end() ? CoqFate{CoqStatus::unfinished, "the time ran out"}
                                 : found->second;
}

std::string CoqBuild::compiled(const std::string& module) const {
    return folder_.read(module + ".vo");
}

std::string CoqBuild::output_of(const std::string& module) const {
    return folder_.read(module + ".out");
}

}  // namespace pivotcert::report
