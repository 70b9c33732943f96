// Closing in on the worst ratio of one pattern: from above by claims that are proved, from below by
// witnesses. It says which claim to try next, so that the claims of all patterns can be certified
// together.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "research/ratio.hpp"
#include "research/worst_triangle.hpp"

namespace pivotcert::research {

struct Probe {
    // In the order in which they are served. A guess is at the exact value, and so may not close:
    // it gets a glance at first, and more only once the enclosure is narrow.
    enum class Type : std::uint8_t { loose, glance, search, guess, limit };

    Type type = Type::search;
    Node claim;
    // Unless it is about a limit.
    Rational ratio;
};

// A claim with its proof, kept so that the certificate needs no second search.
struct ProvedClaim {
    Node claim;
    Result result;
};

class Enclosing {
public:
    // The position is that of the pattern's claim in `survey`, a case with the same scheme. The
    // cases and the options must outlive it.
    Enclosing(const Case& subject, const Case& survey, std::size_t position,
              const RatioOptions& wanted);

    [[nodiscard]] const WorstRatio& worst() const { return worst_; }
    // In floating point. Infinite if the ratio looks unbounded.
    [[nodiscard]] double estimate() const;

    // Finds the worst triangle in floating point.
    void scan(const Deadline& deadline);
    // Measures that triangle exactly, unless that is done.
    void measure_peak();
    // Nothing once it is settled.
    [[nodiscard]] std::optional<Probe> next() const;
    void learn(const Probe& probe, const Claim& claim, const Result& result);
    // The probe was refused.
    void give_up(const Probe& probe);

    // Appends the claims that justify the result.
    void justify(std::vector<ProvedClaim>& claims) const;

private:
    // A point with its ratio: exact, or rounded down.
    struct Measured {
        Witness witness;
        Rational ratio;
        bool exact = false;
        // It costs something and releases nothing.
        bool infinite = false;
    };

    [[nodiscard]] const std::vector<Obligation>& bounds() const {
        return survey_.claims[position_].obligations;
    }
    [[nodiscard]] Probe probe_at(Probe::Type type, const Rational& ratio) const;
    [[nodiscard]] Rational floor() const;
    [[nodiscard]] bool narrow() const;
    [[nodiscard]] std::optional<Rational> exact_guess() const;
    [[nodiscard]] std::optional<Point> limit_point() const;
    [[nodiscard]] std::optional<Probe> limit_probe() const;
    [[nodiscard]] std::optional<Measured> measure(const Obligation& bound, Point point) const;
    void improve(std::size_t obligation, const Coordinates& start);
    void keep(const Obligation& bound, const Measured& measured);
    void learn_limit(const Probe& probe, const Result& result);

    const Case& subject_;
    const Case& survey_;
    std::size_t position_;
    const RatioOptions& wanted_;
    WorstRatio worst_;
    // From the scan, with its obligation.
    std::pair<Peak, std::size_t> peak_;
    bool peak_is_measured_ = false;
    ProvedClaim proof_of_upper_;
    std::vector<ProvedClaim> limit_claims_;
    // The lower end is the exact ratio at a point with short coordinates.
    bool lower_is_short_ = true;
    // The largest ratio that could be neither proved nor refuted.
    std::optional<Rational> undecided_;
    std::set<Rational> tried_;
    std::set<Rational> glanced_at_;
    std::size_t limits_tried_ = 0;
};

}  // namespace pivotcert::research
