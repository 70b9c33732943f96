// The old form of a graph's options, for the commands that do not yet call the library.
#pragma once

#include "api/graph.hpp"
#include "case_options.hpp"
#include "graph_options.hpp"

namespace pivotcert::cli {

using api::guarantee_json;
using api::guarantee_rows;
using api::shown_name;

// An LP can take hours, and a result with a weaker bound is better than none.
inline Deadline time_limit(const CaseOptions& options) {
    constexpr double usual_seconds = 600;
    return deadline_after(options.timeout.value_or(usual_seconds),
                          options.start().effort.deadline.listener);
}

inline bool report_contradiction(const cluster::Instance& instance, bool as_json) {
    api::Answer answer;
    if (api::answer_contradiction(instance, answer)) {
        print(as_json ? answer.json() : answer.text(api::Style::of_stdout()));
    }
    return answer.status != api::Status::expected;
}

}  // namespace pivotcert::cli
