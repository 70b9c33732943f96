// The one loop of `ratio`, `tune` and `design`: propose a case, certify it, learn from the result,
// and repeat. A proposer is not trusted. All that it learns has been accepted by the checker, so
// whenever the loop ends, what the proposer has kept can be reported.
#pragma once

#include <limits>
#include <optional>
#include <string>

#include "prove/certificate.hpp"

namespace pivotcert::research {

struct Proposal {
    Case subject;
    // For a line of progress, as "the ratio 2.04".
    std::string about;
    // A guess that may be exactly tight need not close, so it gets less than the whole budget.
    std::size_t budget = std::numeric_limits<std::size_t>::max();
    // Of the time that is left.
    double share_of_time = 1;
};

class Proposer {
public:
    virtual ~Proposer() = default;

    // Nothing ends the loop. It is asked once even if the deadline has passed.
    virtual std::optional<Proposal> propose(const Deadline& deadline) = 0;
    // Gets nothing if the last proposal was refused, for passing a limit or as an improper scheme.
    virtual void learn(std::optional<Certified> result, const Deadline& deadline) = 0;
};

// Only a refusal of the first proposal is an error of the input, and is thrown.
void propose_and_certify(Proposer& proposer, const CertifyOptions& options);

bool as_expected(const Case& subject, const Certification& certification);

}  // namespace pivotcert::research
