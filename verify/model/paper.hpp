// How a case relates to the paper that it follows: the names of its statements, their sections and
// the errata. These are labels. Nothing checks them, and no verdict depends on them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/case.hpp"

namespace pivotcert {

struct Erratum {
    // From the heaviest: the result is narrower than announced, a step needs a new argument, or
    // the text has a slip of the pen.
    enum class Weight : std::uint8_t { narrows, gap, slip };
    enum class Place : std::uint8_t { statement, proof };

    std::string id;
    Weight weight = Weight::slip;
    Place in = Place::proof;
    std::string where;
    std::string printed;
    std::string corrected;
    std::string why;
    // Whether `printed` is the paper's own text. If not, it describes the fault.
    bool quoted = false;
};

struct Section {
    std::string number;
    std::string title;
};

struct ClaimLabels {
    // "Lemma", or nothing.
    std::string called;
    // Its \label in the paper's source.
    std::string latex_label;
    // The result in the case's own words, or nothing.
    std::string says;
    // Positions in the paper's lists.
    std::optional<std::size_t> section;
    std::vector<std::size_t> errata;
};

struct Paper {
    std::string note;
    std::vector<Section> sections;
    // From the heaviest to the lightest.
    std::vector<Erratum> errata;
    // The built-in case whose claims test the errata, if there is one.
    std::string errata_tested_in;
    // Whether this case holds such tests, of errata that another case lists.
    bool tests_errata = false;
    // One for each claim.
    std::vector<ClaimLabels> claims;
};

// Throws an InputError that names the file and line of a bad label.
Paper read_paper(const Case& subject);

}  // namespace pivotcert
