// From a numerical search to certified ratios. After each stage of the search, a ratio well above
// its estimate is certified, which is quick, so that there is a result whenever the time runs out.
// After the last stage, the ratio is tightened.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "research/search_loop.hpp"

namespace pivotcert::research {

// A case file, and the ratio that it claims.
struct Candidate {
    std::string text;
    Rational ratio;
};

// It lowers a ratio in floating point. One that raises a barrier gives all its ratios negated.
class Optimiser {
public:
    virtual ~Optimiser() = default;

    // Does one stage of the search, or as much as the time allows. False if that was the last.
    virtual bool improve(const Deadline& deadline) = 0;
    // The least ratio so far. Infinite if there is none.
    [[nodiscard]] virtual double estimate() const = 0;
    // The best so far, written with this ratio, or the nearest above that can be written.
    virtual std::optional<Candidate> candidate(const Rational& ratio, const Deadline& deadline) = 0;
    // Takes the witnesses against the last candidate into account. False if they teach nothing.
    virtual bool learn(const Certified& refuted, const Deadline& deadline) = 0;
};

// The first multiple of the unit that leaves this room above the estimate.
struct Rung {
    Rational unit;
    double room = 0;
};

struct Ladder {
    Rung loose;
    Rung tight;
    // A loose ratio is only worth its proof if it gains this much.
    double worthwhile = 0;
    // Whether the true ratio may lie below the estimate.
    bool may_overestimate = false;
};

struct Descended {
    // Every claim came out as expected. The case's `source` is the candidate's text.
    std::optional<Certified> best;
    Rational ratio;
    // The ratio of the given candidate, if that was certified.
    std::optional<Rational> start;
    // The deadline ended the search, or one of its stages.
    bool cut_short = false;
};

// `given` is tried first. `file` names the candidates in messages.
Descended descend(Optimiser& optimiser, const Ladder& ladder, std::optional<Candidate> given,
                  const std::string& file, const CertifyOptions& options);

}  // namespace pivotcert::research
