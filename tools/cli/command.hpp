// A subcommand's description, free of the argument parser's heavy header.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <pivotcert/common.hpp>
#include <string>
#include <variant>
#include <vector>

namespace pivotcert::cli {

using Exit = api::Status;

// A name with dashes is an option, one without is positional, and a bool is a flag.
struct Option {
    std::string name;
    std::variant<bool*, std::string*, std::vector<std::string>*, std::uint64_t*,
                 std::optional<std::uint64_t>*, std::optional<double>*>
        target;
    std::string help;
    bool required = false;
    std::vector<std::string> choices;
};

// `run` owns what the options point to. It reports bad input by throwing InputError.
struct Command {
    std::string name;
    std::string summary;
    std::string examples;
    std::vector<Option> options;
    std::function<Exit()> run;
    // In place of `options` and `run`, for a command that reads its own words.
    std::function<Exit(const std::vector<std::string>&)> run_with_words;
};

}  // namespace pivotcert::cli
