#include "api/pivotcert/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "api/checked_input.hpp"
#include "base/file_output.hpp"
#include "base/folder_output.hpp"
#include "base/messages.hpp"
#include "report/artifact/artifact.hpp"
#include "report/results_json.hpp"
#include "report/wording.hpp"

namespace pivotcert::api {
namespace {

namespace page = pivotcert::report;

std::optional<ReportFormat> format_named(const std::string& name) {
    const auto* const found = std::ranges::find(page::format_names, name);
    return found == page::format_names.end()
               ? std::nullopt
               : std::optional(ReportFormat(found - page::format_names.begin()));
}

ReportFormat chosen_format(const ReportOptions& options) {
    const std::string extension = std::filesystem::path(options.out).extension();
    const std::optional<ReportFormat> format = options.format ? options.format
                                               : extension.empty()
                                                   ? ReportFormat::html
                                                   : format_named(extension.substr(1));
    if (!format) {
        throw InputError(options.out, 0,
                         fmt::format("no format has this extension; give --format, one of {}",
                                     fmt::join(page::format_names, ", ")));
    }
    if (!options.pictures.empty() && format != ReportFormat::md) {
        throw InputError("--pictures is for Markdown; the HTML page holds its own pictures");
    }
    return *format;
}

// As the page must link it.
std::string pictures_from_page(const ReportOptions& options) {
    const auto file =
        std::filesystem::absolute(options.out.empty() ? "page" : options.out).lexically_normal();
    return (std::filesystem::absolute(options.pictures) / "picture")
        .lexically_normal()
        .parent_path()
        .lexically_relative(file.parent_path());
}

// The pictures come first, so that no page is left with links to nothing.
void write_report(const ReportOptions& options, const page::Rendering& rendering) {
    std::error_code error;
    if (!rendering.pictures.empty() &&
        !std::filesystem::create_directories(options.pictures, error) && error) {
        throw InputError(options.pictures, 0, "cannot make this folder: " + error.message());
    }
    for (const auto& [file, content] : rendering.pictures) {
        const std::string path = std::filesystem::path(options.pictures) / file;
        check_output(path, options.input.name);
        write_file(path, content);
    }
    if (!options.out.empty()) {
        write_file(options.out, rendering.text);
    }
}

template <class Type>
Type rejected(const std::string& name, const Rejection& rejection, const char* product) {
    const std::string message =
        fmt::format("{}: the certificate is rejected, so there is no {}: {}", one_line(name),
                    product, rejection.reason);
    Type result;
    result.status = Status::unexpected;
    result.notes = {message};
    result.text = [](const Style&) { return std::string(); };
    result.json = [message] { return page::json_text({{"error", message}}); };
    return result;
}

void add_status(Answer& answer, const Certified& certified, const char* product) {
    answer.status = status_of(certified.subject, certified.certification);
    if (answer.status != Status::expected) {
        answer.notes.push_back(
            fmt::format("The {} is written; it shows {}.", product,
                        page::tally(certified.subject, certified.certification)));
    }
}

}  // namespace

ReportFormat report_format(const std::string& name) {
    if (const std::optional<ReportFormat> format = format_named(name)) {
        return *format;
    }
    throw InputError(fmt::format("there is no format {}; give one of {}", in_quotes(name),
                                 fmt::join(page::format_names, ", ")));
}

ReportResult report(const ReportOptions& options, const Control& control) {
    const ReportFormat format = chosen_format(options);
    check_output(options.out, options.input.name);
    if (!options.pictures.empty()) {
        check_folder_writable(options.pictures);
    }
    const auto checked = checked_input(options.input, options.claims, control);
    if (const auto* const rejection = std::get_if<Rejection>(&checked)) {
        return rejected<ReportResult>(options.input.name, *rejection, "report");
    }
    const std::shared_ptr<CheckedInput>& input = std::get<0>(checked);
    input->origin.pictures = options.pictures.empty() ? "" : pictures_from_page(options);
    const page::Rendering rendering =
        page::render(input->findings(), input->origin, page::Format(format), input->deadline);
    throw_if_stopped(input->deadline);
    write_report(options, rendering);

    ReportResult result;
    add_status(result, input->certified, "report");
    result.accepted = true;
    result.format = format;
    result.content = rendering.text;
    result.text = [shown = options.out.empty() ? rendering.text : ""](const Style&) {
        return shown;
    };
    result.json = [input] {
        return page::render(input->findings(), input->origin, page::Format::json, {}).text;
    };
    return result;
}

ArtifactResult artifact(const ArtifactOptions& options, const Control& control) {
    check_folder_writable(options.out);
    const auto checked = checked_input(options.input, options.claims, control);
    if (const auto* const rejection = std::get_if<Rejection>(&checked)) {
        return rejected<ArtifactResult>(options.input.name, *rejection, "artifact");
    }
    const CheckedInput& input = *std::get<0>(checked);
    const page::Artifact made =
        page::artifact_of(input.findings(), input.case_text, version(), input.deadline);
    write_folder(options.out, made.files, input.deadline);

    ArtifactResult result;
    add_status(result, input.certified, "artifact");
    result.accepted = true;
    for (const auto& file : made.files) {
        result.files.push_back(file.first);
    }
    result.certificate_sha256 = made.certificate_sha256;
    result.command =
        "sh " + page::shell_file(std::filesystem::path(options.out) / page::artifact_script);
    const std::string summary = page::tally(input.certified.subject, input.certified.certification);
    const std::string lines = fmt::format(
        "Wrote {} files to {}: {}.\nThis builds the checker from that folder, and checks the "
        "certificate:\n$ {}",
        result.files.size(), one_line(options.out), summary, result.command);
    result.text = [lines](const Style& style) {
        return page::table({{lines}}, terminal_of(style));
    };
    result.json = [text = page::json_text({{"folder", options.out},
                                           {"files", result.files},
                                           {"summary", summary},
                                           {"sha256", result.certificate_sha256},
                                           {"command", result.command}})] { return text; };
    return result;
}

}  // namespace pivotcert::api
