#include "export/coq_program.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <sstream>

#include "base/input_error.hpp"
#include "export/child_process.hpp"
#include "export/coq_modules.hpp"

namespace pivotcert::report {
namespace {

namespace fs = std::filesystem;

constexpr std::pair oldest_coq{8, 16};
// A run that is already late may still learn the version.
constexpr double seconds_for_version = 1;
constexpr std::string_view coq_advice =
    "install Coq 8.16 or later, or Rocq with its standard library; on Debian or Ubuntu: apt "
    "install coq libcoq-core-ocaml-dev";

std::optional<fs::path> on_path(const char* name) {
    const char* const path = std::getenv("PATH");
    std::istringstream folders(path == nullptr ? "" : path);
    for (std::string folder; std::getline(folders, folder, ':');) {
        std::error_code error;
        const fs::path program = fs::absolute(fs::path(folder) / name, error);
        if (fs::is_regular_file(program, error) && access(program.c_str(), X_OK) == 0) {
            return program;
        }
    }
    return std::nullopt;
}

std::string banner_of(const fs::path& program, const Deadline& deadline) {
    const ScratchFolder folder;
    ChildProcess child({program, "--version"}, folder, "version");
    while (!child.outcome() && !has_passed(deadline)) {
        wait_a_moment();
    }
    throw_if_stopped(deadline);
    if (!child.outcome()) {
        throw InputError(program, 0, "the time ran out before this gave its version");
    }
    return child.outcome() == true ? folder.read("version.out") : "";
}

}  // namespace

CoqProgram find_coq(const Deadline& deadline) {
    const std::optional<fs::path> coqc = on_path("coqc");
    const std::optional<fs::path> program = coqc ? coqc : on_path("rocq");
    if (!program) {
        throw InputError(fmt::format("neither coqc nor rocq is on the PATH; {}", coq_advice));
    }
    // "The Coq Proof Assistant, version 8.16.1", or "The Rocq Prover, version 9.0.0"
    const std::string banner = banner_of(*program, extended(deadline, seconds_for_version));
    std::istringstream words(banner);
    std::string number;
    while (words >> number && number != "version") {
    }
    std::pair version{0, 0};
    char point = 0;
    if (!(words >> number &&
          std::istringstream(number) >> version.first >> point >> version.second)) {
        throw InputError(*program, 0, fmt::format("this gives no version of Coq; {}", coq_advice));
    }
    if (version < oldest_coq) {
        throw InputError(*program, 0, fmt::format("Coq {} is too old; {}", number, coq_advice));
    }

    CoqProgram found{{*program}, fmt::format("{} {}", version.first < 9 ? "Coq" : "Rocq", number)};
    if (!coqc) {
        found.command.emplace_back("compile");
    }
    found.command.insert(found.command.end(), coq_flags().begin(), coq_flags().end());
    std::error_code error;
    found.identity = fmt::format(
        "{}\n{}\n{}", banner, fs::canonical(*program, error).string(),
        static_cast<long long>(fs::last_write_time(*program, error).time_since_epoch().count()));
    return found;
}

}  // namespace pivotcert::report
