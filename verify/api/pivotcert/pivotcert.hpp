// The library's public interface. It needs only the standard library; see docs/install.md.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common.hpp"

namespace pivotcert::api {

enum class Verdict : std::uint8_t { proved, refuted, undecided, assumed };

struct Claim {
    std::string id;
    std::string statement;
    Verdict verdict = Verdict::undecided;
    // A proved claim holds only if these assumed claims do.
    std::vector<std::string> assumptions;
    // Where a refuted claim fails: each variable's exact value, such as "1/3".
    std::map<std::string, std::string> witness;
    // In words, why it is refuted or undecided.
    std::string reason;
};

struct Report {
    std::vector<Claim> claims;
    // The JSON text that the checker accepted.
    std::string certificate;
};

struct Options {
    // Expressions that override the case's constants, by name.
    std::map<std::string, std::string> constants;
    std::optional<double> timeout_seconds;
    // 0 for all cores.
    unsigned jobs = 0;
};

// All three throw std::runtime_error, with the place and the cause, on bad input.

// A case file's path, or a built-in case's name.
Report certify_case(const std::string& name_or_path, const Options& options = {});
// The text of a case file.
Report certify_text(const std::string& toml, const Options& options = {});
// Runs the checker, and no search. A rejected certificate is bad input.
Report check_certificate(const std::string& json);

}  // namespace pivotcert::api
