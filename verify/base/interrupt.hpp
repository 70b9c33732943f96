// Ctrl-C, for commands that have a best result so far.
#pragma once

namespace pivotcert {

// From now on Ctrl-C only sets a flag. Pressed again a second later, it ends the program as usual.
void catch_interrupts();
bool was_interrupted();

}  // namespace pivotcert
