// What `simulate` found, for people and for scripts.
#pragma once

#include "api/pivotcert/graph.hpp"
#include "cluster/simulate/comparison.hpp"
#include "report/terminal.hpp"

namespace pivotcert::api {

struct SimulationReport {
    // One case's part of the run.
    struct Part {
        std::string case_name;
        cluster::Simulation simulation;
    };

    std::optional<GraphSummary> read;
    // All that were planned. The first so many ran to their end.
    std::vector<Part> parts;
    std::size_t finished_parts = 0;
    bool timed_out = false;
    bool interrupted = false;

    [[nodiscard]] bool agrees() const;
    [[nodiscard]] std::vector<std::string> skipped() const;
    [[nodiscard]] std::string text(const report::Terminal& terminal) const;
    [[nodiscard]] std::string json() const;

private:
    // What was not reached, and why. Empty if all was.
    [[nodiscard]] std::string unfinished() const;
};

}  // namespace pivotcert::api
