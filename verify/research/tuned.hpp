// What a search for a better case gives, and how a proposal becomes a certified result.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "model/held_by.hpp"
#include "prove/certificate.hpp"
#include "research/parameter.hpp"

namespace pivotcert::research {

// Takes a line about the progress of a search.
using Commentary = std::function<void(const std::string&)>;

struct Change {
    std::string name;
    std::string before;
    std::string after;
};

// Why the search for a charge stopped. It is numerical, and not certified.
struct ChargeLimit {
    double ratio = 0;
    std::vector<HoldingTriangle> held_by;
    bool with_covariances = false;
};

struct Tuned {
    // Its `source` is the improved file. Every claim came out as expected.
    Certified certified;
    std::vector<Change> changes;
    // The claim whose ratio was minimised.
    std::size_t goal = 0;
    Rational ratio;
    // The ratio before, if the case certified as it was given.
    std::optional<Rational> start;
    // The deadline ended the search.
    bool cut_short = false;
    std::optional<ChargeLimit> limit;
};

bool as_expected(const Case& subject, const Certification& certification);
// What is certified is the text that will be written.
Certified certified_text(const std::string& text, const std::string& file,
                         const CertifyOptions& options);
std::optional<Tuned> tuned_if_expected(Certified certified);
std::vector<Change> changes_of(const std::vector<Parameter>& parameters, const Case& before,
                               const Case& after);

}  // namespace pivotcert::research
