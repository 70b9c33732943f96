// Work that would leave something behind if the process ended now: a half-written file, a folder
// of temporary ones, a child process. A signal mask cannot protect it, since the signal then goes
// to another thread. So the program's handler asks here whether it may end the process.
#pragma once

namespace pivotcert {

// Hold one while such work lasts. Long work must look at its deadline, and clean up when stopped.
class Unfinished {
public:
    Unfinished();
    Unfinished(const Unfinished&) = delete;
    Unfinished& operator=(const Unfinished&) = delete;
    ~Unfinished();
};

// True if there is no such work. None starts afterwards, so the caller must end the process.
// It is safe in a signal handler.
bool close_if_all_finished() noexcept;

}  // namespace pivotcert
