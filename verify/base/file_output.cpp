#include "base/file_output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <random>
#include <system_error>

#include "base/input_error.hpp"
#include "base/unfinished.hpp"

namespace pivotcert {
namespace {

namespace fs = std::filesystem;

constexpr int most_links = 40;

// The functions here report a failure by throwing errno.
void or_throw(bool succeeded) {
    if (!succeeded) {
        throw std::system_error(errno, std::generic_category());
    }
}

class OpenFile {
public:
    OpenFile(const fs::path& path, int flags)
        : descriptor_(open(path.c_str(), flags | O_WRONLY | O_CLOEXEC, 0666)) {
        or_throw(descriptor_ >= 0);
    }
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;
    ~OpenFile() { close(descriptor_); }

    [[nodiscard]] int descriptor() const { return descriptor_; }

private:
    int descriptor_;
};

void write_all(int descriptor, std::string_view content) {
    while (!content.empty()) {
        const ssize_t written = write(descriptor, content.data(), content.size());
        if (written >= 0) {
            content.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno == EAGAIN) {
            pollfd ready{descriptor, POLLOUT, 0};
            poll(&ready, 1, -1);
        } else {
            or_throw(errno == EINTR);
        }
    }
}

struct Destination {
    // With symbolic links followed, even to a file that does not exist yet.
    fs::path path;
    // Set if this process already has it open.
    std::optional<int> stream;
    std::optional<struct stat> old;

    [[nodiscard]] fs::path folder() const {
        return path.has_parent_path() ? path.parent_path() : ".";
    }
};

// The number in /dev/fd/3. Opening that name anew would lose the shell's position and its >>.
std::optional<int> descriptor_named(const Destination& destination) {
    const std::string name = destination.path.filename().string();
    int descriptor = 0;
    const auto [end, failure] = std::from_chars(name.data(), name.data() + name.size(), descriptor);
    std::error_code ignored;
    const fs::path folder = fs::weakly_canonical(destination.folder(), ignored);
    const bool own = folder == "/dev/fd" || folder == "/proc/self/fd" ||
                     folder == "/proc/" + std::to_string(getpid()) + "/fd";
    return own && failure == std::errc() && end == name.data() + name.size()
               ? std::optional(descriptor)
               : std::nullopt;
}

Destination destination_of(const std::string& name) {
    if (name == "-" || name == "/dev/stdout" || name == "/dev/stderr") {
        return {name, name == "/dev/stderr" ? STDERR_FILENO : STDOUT_FILENO};
    }
    Destination found{name};
    struct stat old {};
    if (stat(name.c_str(), &old) == 0) {
        found.old = old;
    } else {
        or_throw(errno == ENOENT);
    }
    for (int link = 0; link < most_links; ++link) {
        found.stream = descriptor_named(found);
        if (found.stream || !fs::is_symlink(found.path)) {
            break;
        }
        found.path = found.folder() / fs::read_symlink(found.path);
    }
    for (const int standard : {STDOUT_FILENO, STDERR_FILENO}) {
        struct stat opened {};
        if (!found.stream && found.old && fstat(standard, &opened) == 0 &&
            opened.st_dev == old.st_dev && opened.st_ino == old.st_ino) {
            found.stream = standard;
        }
    }
    return found;
}

Destination writable_destination(const std::string& name) {
    Destination found = destination_of(name);
    if (found.stream) {
        or_throw(fcntl(*found.stream, F_GETFD) >= 0);
    } else if (!found.old) {
        or_throw(access(found.folder().c_str(), W_OK | X_OK) == 0);
    } else if (S_ISDIR(found.old->st_mode)) {
        throw InputError(name, 0, "cannot write: it is a folder");
    } else if ((found.old->st_mode & 0222U) == 0) {
        // The system would let root write to it, but someone meant to protect it.
        throw InputError(name, 0, "cannot write: the file is read-only");
    } else {
        or_throw(access(name.c_str(), W_OK) == 0);
    }
    return found;
}

// For a file that must keep its identity. The room is secured before an old byte is touched.
void overwrite(const fs::path& path, const struct stat& old, std::string_view content) {
    rlimit cap{};
    if (getrlimit(RLIMIT_FSIZE, &cap) == 0 && content.size() > cap.rlim_cur) {
        throw std::system_error(EFBIG, std::generic_category());
    }
    const OpenFile file(path, 0);
    const auto kept = std::min(content.size(), static_cast<std::size_t>(old.st_size));
    try {
        or_throw(lseek(file.descriptor(), old.st_size, SEEK_SET) >= 0);
        write_all(file.descriptor(), content.substr(kept));
        or_throw(fsync(file.descriptor()) == 0);
    } catch (const std::system_error&) {
        or_throw(ftruncate(file.descriptor(), old.st_size) == 0);
        throw;
    }
    or_throw(lseek(file.descriptor(), 0, SEEK_SET) == 0);
    write_all(file.descriptor(), content.substr(0, kept));
    or_throw(ftruncate(file.descriptor(), static_cast<off_t>(content.size())) == 0 &&
             fsync(file.descriptor()) == 0);
}

// Writes a file beside the old one, and renames it.
void replace(const Destination& destination, std::string_view content) {
    const fs::path temporary = destination.folder() / temporary_name();
    const OpenFile file(temporary, O_CREAT | O_EXCL);
    try {
        if (const auto& old = destination.old) {
            struct stat fresh {};
            or_throw(fstat(file.descriptor(), &fresh) == 0);
            or_throw((fresh.st_uid == old->st_uid && fresh.st_gid == old->st_gid) ||
                     fchown(file.descriptor(), old->st_uid, old->st_gid) == 0);
            or_throw(fchmod(file.descriptor(), old->st_mode & 0777U) == 0);
        }
        write_all(file.descriptor(), content);
        or_throw(fsync(file.descriptor()) == 0 &&
                 rename(temporary.c_str(), destination.path.c_str()) == 0);
    } catch (const std::system_error&) {
        unlink(temporary.c_str());
        throw;
    }
}

void write_regular(const Destination& destination, std::string_view content) {
    const Unfinished unfinished;
    const auto& old = destination.old;
    if (old && old->st_nlink > 1) {
        overwrite(destination.path, *old, content);
        return;
    }
    try {
        replace(destination, content);
    } catch (const std::system_error& error) {
        // The folder is closed to us, or the file is another user's or is mounted by itself.
        const int cause = error.code().value();
        if (!old || (cause != EACCES && cause != EPERM && cause != EROFS && cause != EBUSY)) {
            throw;
        }
        overwrite(destination.path, *old, content);
    }
}

template <class Work>
void naming_the_file(const std::string& path, const Work& work) {
    try {
        work();
    } catch (const std::system_error& error) {
        throw InputError(path == "-" ? "standard output" : path, 0,
                         "cannot write: " + error.code().message());
    }
}

}  // namespace

std::string temporary_name() {
    std::random_device source;
    return std::string(temporary_prefix) + std::to_string(source()) + std::to_string(source());
}

void check_writable(const std::string& path) {
    naming_the_file(path, [&] { writable_destination(path); });
}

void write_file(const std::string& path, std::string_view content) {
    naming_the_file(path, [&] {
        const Destination destination = writable_destination(path);
        if (destination.stream) {
            std::fflush(stdout);
            write_all(*destination.stream, content);
        } else if (destination.old && !S_ISREG(destination.old->st_mode)) {
            write_all(OpenFile(path, 0).descriptor(), content);
        } else {
            write_regular(destination, content);
        }
    });
}

}  // namespace pivotcert
