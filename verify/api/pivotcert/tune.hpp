// `pivotcert tune` and `pivotcert design`: searching for a better case, and certifying it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common.hpp"

namespace pivotcert::api {

// Where the result is written. An empty name is no file.
struct FoundFiles {
    std::string case_file;
    // Without a `case_file`, choose an unused name such as CASE-tuned.toml.
    bool choose_name = false;
    std::string certificate_file;
};

struct TuneOptions {
    CaseSource source;
    // Find a new charge too.
    bool find_charge = false;
    FoundFiles files;
};

struct DesignOptions {
    CaseSource source;
    // The most knots of a polygon, with 0 and 1. By default as many as are quick to certify.
    std::optional<std::uint64_t> knots;
    bool no_charge = false;
    // Find triangles on which no rounding without a charge reaches a ratio.
    bool barrier = false;
    FoundFiles files;
};

// A triangle or a pair that holds the ratio up. This is numerical, and not proved.
struct HeldBy {
    std::vector<std::string> kinds;
    std::vector<Exact> lengths;
    std::optional<Exact> z;
    Exact share;
};

// If nothing was certified, the status is `undecided`, there is no ratio and no file is written.
struct FoundCase : Answer {
    // Certified: that of the theorem or bound, or the barrier.
    std::optional<Exact> ratio;
    // The ratio before, if the case was certified as it was given.
    std::optional<Exact> start;
    // The constants that may have moved, as they are now written.
    std::map<std::string, std::string> constants;
    // The new case, and the certificate that the checker accepted for it.
    std::string case_text;
    std::string certificate;
    // Where the case was written.
    std::string file;
    // The time ran out or the caller stopped the search, so a longer one may do better.
    bool cut_short = false;
    // Where the numerical search ended. Neither is proved.
    std::optional<double> estimate;
    std::vector<HeldBy> held_by;
};

// At the deadline, or when they are stopped, both give the best that they have certified.

// Moves the case's free constants.
FoundCase tune(const TuneOptions& options, const Control& control = {});
// Takes the problem and the relaxation of the case's last theorem, and finds a rounding, a mix and
// a charge for them.
FoundCase design(const DesignOptions& options, const Control& control = {});

}  // namespace pivotcert::api
