#include "base/file_output.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <system_error>

#include "base/input_error.hpp"

namespace pivotcert {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

bool write_all(int descriptor, std::string_view content) {
    while (!content.empty()) {
        const ssize_t written = write(descriptor, content.data(), content.size());
        if (written < 0 && errno != EINTR) {
            return false;
        }
        content.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
    }
    return true;
}

// Holds back interrupts on this thread, so that no temporary file outlives a Ctrl-C.
class InterruptsDeferred {
public:
    InterruptsDeferred() {
        sigset_t held;
        sigemptyset(&held);
        for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGXFSZ}) {
            sigaddset(&held, signal);
        }
        pthread_sigmask(SIG_BLOCK, &held, &before_);
    }
    InterruptsDeferred(const InterruptsDeferred&) = delete;
    InterruptsDeferred& operator=(const InterruptsDeferred&) = delete;
    ~InterruptsDeferred() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
};

void write_in_place(const std::string& path, std::string_view content) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    const bool written = descriptor >= 0 && write_all(descriptor, content);
    const std::string cause = last_error();
    if (descriptor >= 0) {
        close(descriptor);
    }
    if (!written) {
        throw InputError(path, 0, "cannot write: " + cause);
    }
}

}  // namespace

void write_file(const std::string& path, std::string_view content) {
    if (path == "-") {
        throw InputError("'-' names no file; write /dev/stdout, or ./- for a file of that name");
    }
    struct stat old {};
    const bool exists = stat(path.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        write_in_place(path, content);
        return;
    }
    // Writing beside the link's target keeps a symbolic link, and keeps rename on one device.
    const std::string target = exists ? std::filesystem::canonical(path).string() : path;
    const std::string temporary = target + ".part" + std::to_string(getpid());
    const InterruptsDeferred deferred;
    const int descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        throw InputError(path, 0, "cannot write: " + last_error());
    }
    const bool written = (!exists || fchmod(descriptor, old.st_mode & 0777U) == 0) &&
                         write_all(descriptor, content) && fsync(descriptor) == 0;
    if (close(descriptor) != 0 || !written || rename(temporary.c_str(), target.c_str()) != 0) {
        const std::string cause = last_error();
        unlink(temporary.c_str());
        throw InputError(path, 0, "cannot write: " + cause);
    }
}

}  // namespace pivotcert
