#include "arguments.hpp"

#include <CLI/CLI.hpp>
#include <cmath>
#include <locale>
#include <sstream>
#include <stdexcept>

namespace pivotcert::cli {
namespace {

constexpr const char* footer = R"(Examples:
  pivotcert certify --out proof.json    prove the paper; pivotcert-check verifies the file
  pivotcert lemma 5.6                   one statement, and where it is tight
  pivotcert ratio my-scheme.toml        what a rounding of your own is worth
  pivotcert cluster graph.csv           run the algorithm, with a proved ratio

Exit codes: 0 as expected, 1 against expectation, 2 bad usage or input, 3 undecided.)";

// CLI11 itself would take 010 for eight and -1 for a huge count.
template <class Number>
Number read_number(const Option& option, const std::string& text) {
    Number value{};
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    if (text.find_first_of("0123456789.") != 0 || !(stream >> value) || !stream.eof() ||
        !std::isfinite(static_cast<double>(value))) {
        throw std::runtime_error(option.name.substr(0, option.name.find(',')) + " takes a " +
                                 (std::is_integral_v<Number> ? "whole number" : "number") +
                                 " of 0 or more, not " + api::quote_word(text));
    }
    return value;
}

struct Declaration {
    CLI::App& app;
    const Option& option;

    CLI::Option* operator()(bool* flag) const {
        return app.add_flag(option.name, *flag, option.help);
    }
    CLI::Option* operator()(std::string* text) const {
        return app.add_option(option.name, *text, option.help)->default_str(*text);
    }
    CLI::Option* operator()(std::vector<std::string>* texts) const {
        // A positional list takes every word that is left, and an option one each time.
        return app.add_option(option.name, *texts, option.help)
            ->allow_extra_args(!option.name.starts_with('-'));
    }
    CLI::Option* operator()(std::uint64_t* count) const {
        return parsed<std::uint64_t>(count)->type_name("N")->default_str(std::to_string(*count));
    }
    CLI::Option* operator()(std::optional<std::uint64_t>* count) const {
        return parsed<std::uint64_t>(count)->type_name("N");
    }
    CLI::Option* operator()(std::optional<double>* amount) const {
        return parsed<double>(amount)->type_name("NUMBER");
    }

    template <class Number, class Target>
    CLI::Option* parsed(Target* target) const {
        return app.add_option_function<std::string>(
            option.name,
            [target, own = option](const std::string& text) {
                *target = read_number<Number>(own, text);
            },
            option.help);
    }
};

std::string indented(const std::string& lines) {
    std::string text = "  ";
    for (const char letter : lines) {
        text += letter == '\n' ? "\n  " : std::string(1, letter);
    }
    return text;
}

}  // namespace

Exit dispatch(const std::vector<Command>& commands, int count, char** words) {
    CLI::App app("Proves bounds on pivot algorithms for correlation clustering, with certificates.",
                 "pivotcert");
    app.set_version_flag("--version", "pivotcert " + api::version());
    app.require_subcommand(1);
    std::vector<std::string> names;
    for (const Command& command : commands) {
        names.push_back(command.name);
        CLI::App* const own = app.add_subcommand(command.name, command.summary);
        own->footer("Examples:\n" + indented(command.examples));
        for (const Option& option : command.options) {
            CLI::Option* const declared = std::visit(Declaration{*own, option}, option.target);
            declared->required(option.required);
            if (!option.choices.empty()) {
                declared->check(CLI::IsMember(option.choices));
            }
        }
    }
    app.footer(footer);
    if (count < 2) {
        std::cerr << app.help();
        return Exit::bad_input;
    }
    if (words[1][0] != '-' && std::ranges::count(names, words[1]) == 0) {
        throw std::runtime_error("unknown command " + api::quote_word(words[1], names) +
                                 "\nRun with --help for the commands.");
    }
    if (const auto own = std::ranges::find(commands, words[1], &Command::name);
        own != commands.end() && own->run_with_words) {
        return own->run_with_words({words + 2, words + count});
    }
    try {
        app.parse(count, words);
    } catch (const CLI::ParseError& error) {
        if (error.get_exit_code() != 0) {
            throw std::runtime_error(error.what() +
                                     std::string("\nRun with --help for the options."));
        }
        app.exit(error);
        return Exit::expected;
    }
    return std::ranges::find(commands, app.get_subcommands().front()->get_name(), &Command::name)
        ->run();
}

}  // namespace pivotcert::cli
