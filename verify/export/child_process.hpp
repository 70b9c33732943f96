// Running another program in a scratch folder, so that neither outlives its owner.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/unfinished.hpp"

namespace pivotcert::report {

class ScratchFolder {
public:
    // Throws InputError if the system has no place for temporary files.
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    // Throws InputError if that fails.
    void write(const std::string& name, const std::string& content) const;
    // Empty if there is no such file.
    [[nodiscard]] std::string read(const std::string& name) const;

private:
    Unfinished unfinished_;
    std::filesystem::path path_;
};

class ChildProcess {
public:
    // The first word is the program's full path. What it prints goes to the files LOG.out and
    // LOG.err of the folder, in which it runs. The setting NAME=VALUE is added to its environment,
    // unless that has the name. Throws InputError if it cannot start.
    ChildProcess(std::vector<std::string> words, const ScratchFolder& folder,
                 const std::string& log, std::string setting = "");
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;
    // Kills it, and whatever it has started.
    ~ChildProcess();

    // Whether it succeeded, once it has ended. It does not wait.
    std::optional<bool> outcome();

private:
    pid_t id_ = 0;
    std::optional<bool> outcome_;
};

// The pause between two looks at running children.
void wait_a_moment();

}  // namespace pivotcert::report
