// Has Coq compile modules in a scratch folder, several at once and each after those that it
// requires. The modules of the library come from the cache where they can.
#pragma once

#include <list>
#include <memory>
#include <set>

#include "export/child_process.hpp"
#include "export/coq_cache.hpp"
#include "export/coq_fate.hpp"
#include "export/coq_modules.hpp"
#include "export/coq_program.hpp"

namespace pivotcert::report {

class CoqBuild {
public:
    CoqBuild(CoqProgram program, CoqModules sources, unsigned jobs, Deadline deadline);

    void add(const std::string& module, std::string text) { sources_[module] = std::move(text); }
    // Goes on past a failure, with all that does not depend on it. At the deadline it kills Coq and
    // returns; if the caller stops it, it throws Stopped.
    void make(const std::vector<std::string>& targets);

    // Accepted, rejected or unfinished.
    [[nodiscard]] CoqFate fate_of(const std::string& module) const;
    // The content of its .vo file, or nothing.
    [[nodiscard]] std::string compiled(const std::string& module) const;
    // What Coq printed while it compiled the module.
    [[nodiscard]] std::string output_of(const std::string& module) const;

private:
    struct Task {
        std::size_t waits_for = 0;
        std::vector<std::string> needed_by;
    };
    struct Job {
        std::string module;
        // For a module of the library.
        std::unique_ptr<CoqCacheEntry> entry;
        std::unique_ptr<ChildProcess> process;
    };

    void run(const std::vector<std::string>& targets);
    void plan(const std::string& module);
    void make_ready(const std::string& module);
    // False if another run is compiling the module.
    bool start(const std::string& module, std::list<Job>& jobs);
    void finish(const Job& job, bool succeeded);
    void settle(const std::string& module, const CoqFate& fate);
    [[nodiscard]] std::string cache_key(const std::string& module) const;

    CoqProgram program_;
    CoqModules sources_;
    unsigned jobs_;
    Deadline deadline_;
    ScratchFolder folder_;
    bool reads_cache_ = true;
    bool found_stale_file_ = false;

    // Those not yet settled.
    std::map<std::string, Task> tasks_;
    // With their priority, the highest first.
    std::set<std::pair<std::size_t, std::string>, std::greater<>> ready_;
    std::map<std::string, CoqFate> fates_;
    // Of the library's compiled files.
    std::map<std::string, std::string> checksums_;
};

}  // namespace pivotcert::report
