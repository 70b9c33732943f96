// `check`: the checker's own command line, so that one program is enough.
#include "check_command.hpp"

#include "commands.hpp"

namespace pivotcert::cli {

Command check_command() {
    return {.name = "check",
            .summary = "Verify a certificate, exactly as pivotcert-check does",
            .run_with_words = [](const std::vector<std::string>& words) {
                return Exit(check::run_command(words));
            }};
}

}  // namespace pivotcert::cli
