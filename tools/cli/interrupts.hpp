// What Ctrl-C and other signals do to the program.
#pragma once

namespace pivotcert::cli {

// From now on a signal ends the program only when no file is half written.
void handle_interrupts();
// For a command that has a best result so far: the first Ctrl-C only asks it to stop. Pressed
// again a second later, it ends the program.
void keep_result_on_interrupt();
bool was_interrupted();
// Ends the program by a signal that had to wait, if there is one.
void end_if_signalled();

}  // namespace pivotcert::cli
