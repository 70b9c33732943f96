// The options that commands share, and how a command's progress and answer reach the user.
#pragma once

#include <pivotcert/common.hpp>

#include "command.hpp"

namespace pivotcert::cli {

// A command's arguments derive from this.
struct Console {
    // Its callbacks are those of this program: Ctrl-C, and progress on standard error.
    api::Control control = listening();
    bool json = false;
    bool verbose = false;
    std::string colour = "auto";

    // The command's own options, followed by --timeout, --jobs and --json.
    std::vector<Option> with_control(std::vector<Option> own);
    // The same with --set and --budget, for a command on a case.
    std::vector<Option> with_case(api::CaseSource& source, std::vector<Option> own);

    // Prints the notes, and the text or the JSON. If one of the files that the command wrote is
    // "-", that has standard output to itself, and the answer goes to standard error.
    [[nodiscard]] Exit show(const api::Answer& answer,
                            const std::vector<std::string>& written = {}) const;

private:
    static api::Control listening();
};

// Removes the line of progress, if one is shown.
void clear_progress();

}  // namespace pivotcert::cli
