// The options that all commands on a case share, and what they do with a result.
#pragma once

#include "command.hpp"
#include "prove/certify.hpp"

namespace pivotcert::cli {

struct CaseOptions {
    std::string name = "ccc";
    std::vector<std::string> overrides;
    std::optional<double> timeout;
    std::uint64_t jobs = 0;
    std::uint64_t budget = Effort().budget;
    bool json = false;

    // The command's own options, followed by --set, --timeout, --jobs, --budget and --json.
    std::vector<Option> after(std::vector<Option> own);
    [[nodiscard]] Case load() const { return load_case(name, overrides); }
    // The clock starts here. Progress goes to stderr, if that is a terminal.
    [[nodiscard]] CertifyOptions start() const;
};

Exit exit_for(const Case& subject, const Certification& certification);

// Writes to stdout, after clearing any progress line.
void print(const std::string& text);
// A line on stderr, about the progress of a long search.
void remark(const std::string& line);
// Wrapped to the terminal, or nothing.
std::string paragraph(const std::string& text);
// Refuses an output that cannot be written, or is the file that the command reads. Call it before
// long work. An empty path is no output. After "-", which is standard output, `print` goes to
// stderr.
void check_output(const std::string& path, const std::string& input);
void write_output(const std::string& path, const std::string& input, const std::string& content);

}  // namespace pivotcert::cli
