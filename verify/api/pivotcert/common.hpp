// What all commands of the library share. Each command is one function, which throws
// std::runtime_error on bad input, with the place and the cause. None prints, handles a signal or
// changes a setting of the process, and several may run at once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace pivotcert::api {

// As "1.2.0".
std::string version();

// How long a command may work, and how it keeps in touch. The callbacks may be empty. They are
// called from any thread, often, and must not throw.
struct Control {
    std::optional<double> timeout_seconds;
    // 0 for all cores.
    std::uint64_t jobs = 0;
    // The work allowed for one inequality, in millions of steps.
    std::uint64_t budget = 200;
    // Once it has returned true, it must keep doing so. A search then gives its best result so
    // far, and a command that has none throws and writes nothing.
    std::function<bool()> should_stop;
    // A line that the next one replaces.
    std::function<void(const std::string&)> on_progress;
    // A line that is worth keeping, such as a better ratio.
    std::function<void(const std::string&)> on_milestone;
};

struct CaseSource {
    // A built-in case's name, or a path. With `text`, it only names the case in messages.
    std::string name = "ccc";
    std::optional<std::string> text;
    // Each is NAME=VALUE, for a constant of the case.
    std::vector<std::string> overrides;
};

// A rational number.
struct Exact {
    // In lowest terms, as "16/7" or "-3".
    std::string fraction = "0";
    double approximation = 0;
};

// The program's exit code. The library throws where the program gives `bad_input`.
enum class Status : std::uint8_t { expected = 0, unexpected = 1, bad_input = 2, undecided = 3 };

struct Style {
    std::size_t width = 100;
    bool colour = false;
    bool verbose = false;

    // The width and colours that suit standard output.
    static Style of_stdout();
};

// Every result is one of these, with typed fields of its own.
struct Answer {
    Status status = Status::expected;
    // Remarks on the input, which the program prints on standard error.
    std::vector<std::string> notes;
    // What the program prints for people, and under --json.
    std::function<std::string(const Style&)> text;
    std::function<std::string()> json;
};

// A user's word for a message: in quotes, and then the nearest of the known words, if one is near.
std::string quote_word(const std::string& word, const std::vector<std::string>& known = {});

// What the program prints under --json when a command throws: {"error": message}.
std::string error_json(const std::string& message);

// For a program's signal handler, and safe there. False while a command has temporary files or
// child processes: make `should_stop` return true, and end the process when the command returns.
// After true, no command starts to write, so the process must end.
bool may_end_process() noexcept;

}  // namespace pivotcert::api
