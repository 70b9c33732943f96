// The subcommands, one file each.
#pragma once

#include "command.hpp"

namespace pivotcert::cli {

Command certify_command();
Command lemma_command();
Command list_command();
Command new_command();
Command check_command();
Command ratio_command();
Command tune_command();
Command design_command();
Command report_command();
Command artifact_command();
Command export_command();
Command cluster_command();
Command simulate_command();
Command generate_command();

}  // namespace pivotcert::cli
