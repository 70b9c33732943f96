// What `cluster`, `simulate` and `generate` share: reading an instance, and saying what was read.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "case_options.hpp"
#include "cluster/guarantee.hpp"
#include "cluster/read/reader.hpp"
#include "report/terminal.hpp"

namespace pivotcert::cli {

struct InstanceOptions {
    std::string file;
    std::vector<std::string> must_link;
    std::vector<std::string> cannot_link;
    std::vector<std::string> labelled;
    std::string constraint_columns;
    bool deletion = false;
    std::string format;
    std::string columns;
    std::string sources;
    std::string value;
    std::string delimiter;
    std::string header;
    std::string threshold;
    std::string at_most;
    bool ignore_weights = false;
    std::string both_signs;

    // The command's own options, followed by those for the graph's file.
    std::vector<Option> reading_after(std::vector<Option> own);
    // The same, with those for constraints too.
    std::vector<Option> after(std::vector<Option> own);
    [[nodiscard]] cluster::Reading read() const;
    // Refuses, before any work is done, an output that is one of the inputs or has no folder.
    void check_output(const std::string& path) const;
};

// The time for the LP and the local search, which starts now.
cluster::TimeLimit time_limit(const CaseOptions& options);

// If the constraints contradict each other, prints how and returns true.
bool report_contradiction(const cluster::Instance& instance, bool as_json);

report::Rows reading_rows(const cluster::Reading& reading);
nlohmann::ordered_json reading_json(const cluster::Reading& reading);
// "theorem '16/7' of ccc, certified in this run", and a row for each assumption.
report::Rows guarantee_rows(const cluster::Guarantee& guarantee, const std::string& case_name);
nlohmann::ordered_json guarantee_json(const cluster::Guarantee& guarantee);

// A node's name within a line of text: in quotes if it holds a comma, and without control codes.
std::string shown_name(const std::string& name);

}  // namespace pivotcert::cli
