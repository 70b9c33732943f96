// `export`: a case's claims as files for another prover. See docs/export.md.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common.hpp"

namespace pivotcert::api {

enum class Prover : std::uint8_t { smt2, coq };

struct ExportOptions {
    CaseSource source;
    Prover to = Prover::coq;
    // The folder. The files of an earlier export there are replaced, all or none.
    std::string out;
    // Only these claims and what they rest on, if there are any.
    std::vector<std::string> claims;
};

struct ExportEntry {
    std::string id;
    // In the folder. None if the claim is left out.
    std::vector<std::string> files;
    // Why it is left out, or else what the files hold.
    std::string note;
    // For a theorem in an export to Coq: the ids of the assumptions that it still rests on.
    std::optional<std::vector<std::string>> assumes;
};

struct ExportResult : Answer {
    // False if the time ran out. The folder is then as it was.
    bool written = false;
    std::vector<ExportEntry> claims;
};

ExportResult export_claims(const ExportOptions& options, const Control& control = {});

}  // namespace pivotcert::api
