#include "export/child_process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <thread>

#include "base/input_error.hpp"

// NOLINTNEXTLINE(readability-redundant-declaration): macOS declares it in no header.
extern "C" char** environ;

namespace pivotcert::report {

ScratchFolder::ScratchFolder() {
    std::error_code error;
    const std::filesystem::path above = std::filesystem::temp_directory_path(error);
    std::string pattern = error ? "" : std::filesystem::absolute(above) / "pivotcert-coq-XXXXXX";
    if (error || mkdtemp(pattern.data()) == nullptr) {
        throw InputError("cannot make a temporary folder for Coq; see to TMPDIR: " +
                         (error ? error.message() : std::generic_category().message(errno)));
    }
    path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

void ScratchFolder::write(const std::string& name, const std::string& content) const {
    std::ofstream stream(path_ / name, std::ios::binary);
    stream << content;
    stream.close();
    if (!stream) {
        throw InputError((path_ / name).string(), 0,
                         "cannot write: " + std::generic_category().message(errno));
    }
}

std::string ScratchFolder::read(const std::string& name) const {
    std::ostringstream content;
    content << std::ifstream(path_ / name, std::ios::binary).rdbuf();
    return content.str();
}

ChildProcess::ChildProcess(std::vector<std::string> words, const ScratchFolder& folder,
                           const std::string& log, std::string setting) {
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (std::string& word : words) {
        arguments.push_back(word.data());
    }
    arguments.push_back(nullptr);
    std::vector<char*> environment;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        environment.push_back(*entry);
    }
    if (!setting.empty() && std::getenv(setting.substr(0, setting.find('=')).c_str()) == nullptr) {
        environment.push_back(setting.data());
    }
    environment.push_back(nullptr);
    const std::string out = folder.path() / (log + ".out");
    const std::string err = folder.path() / (log + ".err");
    constexpr int replace = O_WRONLY | O_CREAT | O_TRUNC;

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder.path().c_str());
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), replace, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), replace, 0600);
    // In a group of its own, so that a wrapper script can be killed with its children.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int error = posix_spawn(&id_, arguments.front(), &actions, &attributes, arguments.data(),
                                  environment.data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        throw InputError(words.front(), 0, "cannot run: " + std::generic_category().message(error));
    }
}

ChildProcess::~ChildProcess() {
    if (!outcome_) {
        kill(-id_, SIGKILL);
        while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
        }
    }
}

std::optional<bool> ChildProcess::outcome() {
    if (!outcome_) {
        int status = 0;
        if (const pid_t ended = waitpid(id_, &status, WNOHANG); ended != 0) {
            outcome_ = ended == id_ && WIFEXITED(status) && WEXITSTATUS(status) == 0;
        }
    }
    return outcome_;
}

void wait_a_moment() { std::this_thread::sleep_for(std::chrono::milliseconds(10)); }

}  // namespace pivotcert::report
