// The ratio that a run may cite: that of a theorem which has just been certified for its case, and
// whose problem and relaxation cover the run.
#pragma once

#include "cluster/solve.hpp"
#include "prove/certify.hpp"

namespace pivotcert::cluster {

// Whether the points of this program meet all that a claim asks of its relaxation.
bool provides(Lp lp, const Relaxation& needed);

// The narrowest problem that has this instance. It is never `general`.
Problem problem_of(const Instance& instance);
// Whether a theorem for the first problem speaks of the instances of the second.
bool covers(Problem stated, Problem met);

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
    // Certifies the case's theorems that need no more than `strongest`. Here and below, no program
    // stands for a solution of whichever relaxation a theorem needs.
    Guarantees(const Case& source, std::optional<Lp> strongest, const CertifyOptions& options);

    // The smallest proved ratio that applies, if any does.
    [[nodiscard]] std::optional<Guarantee> best_for(Problem problem,
                                                    std::optional<Lp> lp = {}) const;
    [[nodiscard]] std::string why_none(Problem problem, std::optional<Lp> lp = {}) const;

private:
    struct Entry {
        Guarantee guarantee;
        // Why it is not proved, unless it is.
        std::optional<std::string> failure;
    };

    std::vector<Entry> entries_;
};

}  // namespace pivotcert::cluster
