// What `cluster`, `simulate` and `generate` share: reading a graph, and saying what was read.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "api/pivotcert/graph.hpp"
#include "cluster/guarantee.hpp"
#include "cluster/read/reader.hpp"
#include "report/terminal.hpp"

namespace pivotcert::api {

// Checks the options, and reads the graph with its nodes, constraints and start. Reading may pass
// the deadline by a second, since without it there is no result at all. Then it throws OutOfTime.
cluster::Reading read_graph(const GraphInput& input, const Deadline& deadline);

// Refuses an output that is one of the inputs or cannot be written. An empty path is no output.
void check_output(const std::string& path, const GraphInput& input);

GraphSummary summary_of(const cluster::Reading& reading);
report::Rows summary_rows(const GraphSummary& summary);
nlohmann::ordered_json summary_json(const GraphSummary& summary);

// If the constraints contradict each other, this gives the answer its status, text and JSON.
std::optional<Contradiction> answer_contradiction(const cluster::Instance& instance,
                                                  Answer& answer);

// "theorem '16/7' of ccc, certified in this run", and a row for each assumption.
report::Rows guarantee_rows(const cluster::Guarantee& guarantee, const std::string& case_name);
nlohmann::ordered_json guarantee_json(const cluster::Guarantee& guarantee);

// A node's name within a line of text: in quotes if it holds a comma, and without control codes.
std::string shown_name(const std::string& name);

}  // namespace pivotcert::api
