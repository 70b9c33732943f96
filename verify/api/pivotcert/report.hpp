// A checked certificate for a reader: as one page, or as a folder for a journal.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common.hpp"

namespace pivotcert::api {

// Each is also its file extension.
enum class ReportFormat : std::uint8_t { html, md, tex, json, svg };
// Throws for a name that is none of these.
ReportFormat report_format(const std::string& name);

struct ReportOptions {
    // A case, which is decided first, or a certificate. The name "-" is standard input.
    CaseSource input;
    // By default the extension of `out`, or else html.
    std::optional<ReportFormat> format;
    // Only these claims and what they rest on, named as for `lemma`. LaTeX is then an appendix for
    // an author's own paper, without labels and errata.
    std::vector<std::string> claims;
    // The file to write, if any.
    std::string out;
    // For Markdown: a folder for the pictures, which the page then links.
    std::string pictures;
};

// Its `text` is the content, unless that went to a file. Its `json` is the report in that format.
struct ReportResult : Answer {
    // If the checker rejects the certificate, there is no report, and `notes` says why.
    bool accepted = false;
    ReportFormat format = ReportFormat::html;
    // The whole report. As HTML it has no script and loads nothing.
    std::string content;
};

ReportResult report(const ReportOptions& options, const Control& control = {});

struct ArtifactOptions {
    // As for a report.
    CaseSource input;
    std::vector<std::string> claims;
    // The folder. An earlier artifact in it is replaced, whole or not at all.
    std::string out;
};

struct ArtifactResult : Answer {
    // If the checker rejects the certificate, nothing is written, and `notes` says why.
    bool accepted = false;
    // By their paths within the folder.
    std::vector<std::string> files;
    std::string certificate_sha256;
    // For a shell. It builds the checker from the folder's source, and runs it.
    std::string command;
};

// Writes the case, its certificate and report, the checker's source, checksums and a README.
ArtifactResult artifact(const ArtifactOptions& options, const Control& control = {});

}  // namespace pivotcert::api
