// `report`: checks a certificate, and renders it only if the checker accepts it.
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
#include "report/page/report.hpp"
#include "report/wording.hpp"

namespace pivotcert::cli {
namespace {

using report::format_names;

struct Arguments {
    std::string certificate;
    std::string format;
    std::string out;
    bool json = false;

    [[nodiscard]] report::Format chosen_format() const {
        if (json && !format.empty() && format != "json") {
            throw InputError("--json contradicts --format " + format);
        }
        const std::string extension = std::filesystem::path(out).extension();
        const std::string name = json                ? "json"
                                 : !format.empty()   ? format
                                 : extension.empty() ? "html"
                                                     : extension.substr(1);
        const auto* const found = std::ranges::find(format_names, name);
        if (found == format_names.end()) {
            throw InputError(out, 0,
                             fmt::format("no format has this extension; give --format, one of {}",
                                         fmt::join(format_names, ", ")));
        }
        return report::Format(found - format_names.begin());
    }

    [[nodiscard]] Exit write() const {
        const report::Format chosen = chosen_format();
        const std::filesystem::path path = certificate;
        const Certified certified =
            read_certificate(read_bytes(path, limits::certificate_size), certificate);
        const bool named = certificate != "-" && is_regular_file(path);
        const std::string text =
            report::render(certified, named ? path.filename() : "certificate.json", chosen);
        if (out.empty()) {
            print(text);
        } else {
            write_output(out, path, text);
        }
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
                       one_line(certificate), one_line(error.what()));
            return Exit::unexpected;
        } catch (const check::OverLimit& error) {
            throw InputError(certificate, 0, error.what());
        }
    }
};

}  // namespace

Command report_command() {
    const auto arguments = std::make_shared<Arguments>();
    return {"report",
            "Check a certificate and render it for a reader",
            "pivotcert report proof.json --out proof.html\n"
            "pivotcert report proof.json --format tex --out appendix.tex",
            {{"cert", &arguments->certificate, "A certificate, or - for standard input", true},
             {"--format,-f",
              &arguments->format,
              "By default the extension of --out, or else html",
              false,
              {format_names.begin(), format_names.end()}},
             {"--out,-o", &arguments->out, "Write the report to this file"},
             {"--json", &arguments->json, "The same as --format json"}},
            [arguments] { return arguments->run(); }};
}

}  // namespace pivotcert::cli
