// `report`: renders a certificate, or a case after deciding it, only if the checker accepts it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "base/messages.hpp"
#include "base/text_input.hpp"
#include "case_options.hpp"
#include "check/checker.hpp"
#include "commands.hpp"
#include "model/paper.hpp"
#include "prove/vacuous.hpp"
#include "report/page/report.hpp"
#include "report/wording.hpp"

namespace pivotcert::cli {
namespace {

namespace fs = std::filesystem;
using report::format_names;

// A search that used all its time still leaves this many seconds for the pictures.
constexpr double time_for_pictures = 1;

// No case file starts with a brace. Any other file that is named .json is a broken certificate.
bool is_certificate(const std::string& name, const std::string& bytes) {
    const std::size_t first = bytes.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
    return name.ends_with(".json") || first == std::string::npos || bytes[first] == '{';
}

struct ReportArguments : CaseOptions {
    std::string format;
    std::string out;
    std::string pictures;

    [[nodiscard]] report::Format chosen_format() const {
        if (json && !format.empty() && format != "json") {
            throw InputError("--json contradicts --format " + format);
        }
        const std::string extension = fs::path(out).extension();
        const std::string chosen = json                ? "json"
                                   : !format.empty()   ? format
                                   : extension.empty() ? "html"
                                                       : extension.substr(1);
        const auto* const found = std::ranges::find(format_names, chosen);
        if (found == format_names.end()) {
            throw InputError(out, 0,
                             fmt::format("no format has this extension; give --format, one of {}",
                                         fmt::join(format_names, ", ")));
        }
        if (!pictures.empty() && chosen != "md") {
            throw InputError("--pictures is for Markdown; the HTML page holds its own pictures");
        }
        return report::Format(found - format_names.begin());
    }

    [[nodiscard]] Certified decided(Case subject, const CertifyOptions& options,
                                    report::Origin& origin) const {
        read_paper(subject);
        Certification certification = certify(subject, options);
        mark_vacuous(subject, options, certification);
        origin.from_case = true;
        origin.certificate =
            (name == "-" ? "certificate" : fs::path(name).stem().string()) + ".json";
        return {std::move(subject), std::move(certification)};
    }

    [[nodiscard]] Certified read(const CertifyOptions& options, report::Origin& origin) const {
        std::error_code error;
        if (std::ranges::count(built_in_cases(), name, &BuiltInCase::name) > 0 ||
            (name != "-" && !fs::exists(name, error))) {
            return decided(load(), options, origin);
        }
        std::string bytes = read_bytes(name, limits::certificate_size);
        if (!is_certificate(name, bytes)) {
            limits::case_size.enforce(bytes.size());
            return decided(parse_case(decode_text(bytes, name), name, overrides), options, origin);
        }
        if (!overrides.empty()) {
            throw InputError(name, 0, "--set needs a case; a certificate's constants are fixed");
        }
        origin.certificate = name != "-" && fs::is_regular_file(name, error)
                                 ? fs::path(name).filename()
                                 : "certificate.json";
        return read_certificate(std::move(bytes), name);
    }

    // The pictures come first, so that no page is left with links to nothing.
    void deliver(const report::Rendering& rendering) const {
        std::error_code error;
        if (!rendering.pictures.empty() && !fs::create_directories(pictures, error) && error) {
            throw InputError(pictures, 0, "cannot make this folder: " + error.message());
        }
        for (const auto& [file, content] : rendering.pictures) {
            write_output(fs::path(pictures) / file, name, content);
        }
        if (out.empty()) {
            print(rendering.text);
        } else {
            write_output(out, name, rendering.text);
        }
    }

    [[nodiscard]] Exit write() const {
        const report::Format chosen = chosen_format();
        check_output(out, name);
        report::Origin origin;
        if (!pictures.empty()) {
            const fs::path page = fs::absolute(out.empty() ? "page" : out).lexically_normal();
            origin.pictures = (fs::absolute(pictures) / "picture")
                                  .lexically_normal()
                                  .parent_path()
                                  .lexically_relative(page.parent_path());
        }
        const CertifyOptions options = start();
        const Certified certified = read(options, origin);
        deliver(report::render(certified, origin, chosen,
                               extended(options.effort.deadline, time_for_pictures)));
        const Exit exit = exit_for(certified.subject, certified.certification);
        if (exit != Exit::expected) {
            fmt::print(stderr, "pivotcert: the report is written; it shows {}\n",
                       report::tally(certified.subject, certified.certification));
        }
        return exit;
    }

    [[nodiscard]] Exit run() const {
        try {
            return write();
        } catch (const check::Rejected& error) {
            fmt::print(stderr,
                       "pivotcert: {}: the certificate is rejected, so there is no report: {}\n",
                       one_line(name), one_line(error.what()));
            return Exit::unexpected;
        } catch (const check::OverLimit& error) {
            throw InputError(name, 0, error.what());
        }
    }
};

}  // namespace

Command report_command() {
    const auto arguments = std::make_shared<ReportArguments>();
    return {
        "report", "Render a checked certificate, or a case, for a reader",
        "pivotcert report ccc --out paper.html\n"
        "pivotcert report proof.json --format tex --out appendix.tex\n"
        "pivotcert report my-scheme.toml --out scheme.md --pictures scheme-pictures",
        arguments->after(
            {{"input", &arguments->name,
              "A certificate, a case file, a built-in case's name, or - for standard input", true},
             {"--format,-f",
              &arguments->format,
              "By default the extension of --out, or else html",
              false,
              {format_names.begin(), format_names.end()}},
             {"--out,-o", &arguments->out, "Write the report to this file"},
             {"--pictures", &arguments->pictures,
              "For Markdown: write the pictures into this folder, and link them"}}),
        [arguments] { return arguments->run(); }};
}

}  // namespace pivotcert::cli
