// `report` and `artifact`: a checked certificate as a page, or as a folder for a journal.
#include <memory>
#include <pivotcert/report.hpp>
#include <stdexcept>

#include "commands.hpp"
#include "console.hpp"

namespace pivotcert::cli {
namespace {

constexpr const char* about_checked_input =
    "A certificate, a case file, a built-in case's name, or - for standard input";

struct ReportArguments : Console {
    api::ReportOptions options;
    std::string format;

    [[nodiscard]] Exit run() {
        if (json && !format.empty() && format != "json") {
            throw std::runtime_error("--json contradicts --format " + format);
        }
        if (json || !format.empty()) {
            options.format = api::report_format(json ? "json" : format);
        }
        const api::ReportResult result = api::report(options, control);
        // The report is the answer, so it is not printed as well as written.
        json = json && !result.accepted;
        return show(result);
    }
};

struct ArtifactArguments : Console {
    api::ArtifactOptions options;
};

}  // namespace

Command report_command() {
    const auto arguments = std::make_shared<ReportArguments>();
    api::ReportOptions& options = arguments->options;
    return {
        "report", "Render a checked certificate, or a case, for a reader",
        "pivotcert report ccc --out paper.html\n"
        "pivotcert report ccc --claim 5.6 --out appendix.tex\n"
        "pivotcert report proof.json --out proof.md --pictures proof-pictures",
        arguments->with_case(
            options.input, {{"input", &options.input.name, about_checked_input, true},
                            {"--format,-f",
                             &arguments->format,
                             "By default the extension of --out, or else html",
                             false,
                             {"html", "md", "tex", "json", "svg"}},
                            {"--claim", &options.claims,
                             "Only this claim and what it rests on; may be repeated. As LaTeX, "
                             "this gives an appendix for your own paper"},
                            {"--out,-o", &options.out, "Write the report to this file"},
                            {"--pictures", &options.pictures,
                             "For Markdown: write the pictures into this folder, and link them"}}),
        [arguments] { return arguments->run(); }};
}

Command artifact_command() {
    const auto arguments = std::make_shared<ArtifactArguments>();
    api::ArtifactOptions& options = arguments->options;
    return {"artifact", "Write a folder for a journal, in which one command checks the proof",
            "pivotcert artifact ccc --out supplement\n"
            "pivotcert artifact my-scheme.toml --claim theorem --out supplement",
            arguments->with_case(options.input,
                                 {{"input", &options.input.name, about_checked_input, true},
                                  {"--claim", &options.claims,
                                   "Only this claim and what it rests on; may be repeated"},
                                  {"--out,-o", &options.out, "The folder to write", true}}),
            [arguments] {
                return arguments->show(api::artifact(arguments->options, arguments->control));
            }};
}

}  // namespace pivotcert::cli
