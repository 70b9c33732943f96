// The ratio that a run may cite: that of a theorem which has just been certified for its case, and
// whose problem and relaxation cover the run.
#pragma once

#include "cluster/solve.hpp"
#include "prove/certify.hpp"

namespace pivotcert::cluster {

// Whether the points of this program meet all that a claim asks of its relaxation.
bool provides(Lp lp, const Relaxation& needed);

struct Assumption {
    std::string id;
    std::string text;
};

struct Guarantee {
    std::string id;
    Theorem theorem;
    std::vector<Assumption> assumptions;
};

class Guarantees {
public:
    // Certifies the case's theorems that need no more than `strongest`.
    Guarantees(const Case& source, Lp strongest, const CertifyOptions& options);

    // The smallest proved ratio that applies, if any does.
    [[nodiscard]] std::optional<Guarantee> best_for(const Instance& instance, Lp lp) const;
    [[nodiscard]] std::string why_none(const Instance& instance, Lp lp) const;

private:
    struct Entry {
        Guarantee guarantee;
        // Why it is not proved, unless it is.
        std::optional<std::string> failure;
    };

    std::vector<Entry> entries_;
};

}  // namespace pivotcert::cluster
