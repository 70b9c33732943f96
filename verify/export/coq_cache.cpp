#include "export/coq_cache.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "base/file_output.hpp"
#include "base/sha256.hpp"
#include "base/text_input.hpp"

namespace pivotcert::report {
namespace {

// An entry starts with the checksum of the rest.
constexpr std::size_t checksum_length = 64;

// As the XDG Base Directory Specification has it, a relative path counts as none.
std::filesystem::path cache_home() {
    if (const char* chosen = std::getenv("XDG_CACHE_HOME"); chosen != nullptr && *chosen == '/') {
        return chosen;
    }
    const char* const home = std::getenv("HOME");
    return home != nullptr && *home == '/' ? std::filesystem::path(home) / ".cache" : "";
}

}  // namespace

CoqCacheEntry::CoqCacheEntry(const std::string& key) {
    if (const std::filesystem::path home = cache_home(); !home.empty()) {
        path_ = home / "pivotcert" / "coq" / key;
        std::error_code ignored;
        std::filesystem::create_directories(path_.parent_path(), ignored);
    }
}

CoqCacheEntry::~CoqCacheEntry() {
    if (lock_ >= 0) {
        unlink((path_.string() + ".lock").c_str());
        close(lock_);
    }
}

std::optional<std::string> CoqCacheEntry::load() const {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path_, ignored)) {
        return std::nullopt;
    }
    try {
        const std::string bytes = read_bytes(path_, limits::certificate_size);
        std::string content = bytes.substr(std::min(bytes.size(), checksum_length));
        return bytes.starts_with(sha256(content)) ? std::optional(std::move(content))
                                                  : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

void CoqCacheEntry::store(const std::string& content) const {
    try {
        if (!path_.empty()) {
            write_file(path_, sha256(content) + content);
        }
    } catch (const InputError&) {
        // The next run compiles it again.
        return;
    }
}

bool CoqCacheEntry::claim() {
    const int file = path_.empty() ? -1
                                   : open((path_.string() + ".lock").c_str(),
                                          O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0) {
        return true;
    }
    if (flock(file, LOCK_EX | LOCK_NB) == 0) {
        lock_ = file;
        return true;
    }
    const bool taken = errno == EWOULDBLOCK;
    close(file);
    return !taken;
}

}  // namespace pivotcert::report
