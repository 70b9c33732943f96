#include "research/search_loop.hpp"

#include <algorithm>
#include <utility>

namespace pivotcert::research {

void propose_and_certify(Proposer& proposer, const CertifyOptions& options) {
    const Deadline& deadline = options.effort.deadline;
    for (bool first = true; first || !has_passed(deadline); first = false) {
        std::optional<Proposal> proposal = proposer.propose(deadline);
        if (!proposal) {
            return;
        }
        CertifyOptions share = options;
        share.effort.budget = std::min(options.effort.budget, proposal->budget);
        // The extra time lets an easy case have an answer, however short the time.
        share.effort.deadline =
            extended(part_of(deadline, proposal->share_of_time), first ? 0.3 : 0);
        const std::string line = "certifying " + proposal->about;
        share.effort.on_boxes = [&](std::size_t /*boxes*/) { report_progress(deadline, line); };
        report_progress(deadline, line);
        std::optional<Certified> result;
        try {
            Certification certification = certify(proposal->subject, share);
            result = {std::move(proposal->subject), std::move(certification)};
        } catch (const InputError&) {
            if (first) {
                throw;
            }
        }
        proposer.learn(std::move(result), deadline);
    }
}

bool as_expected(const Case& subject, const Certification& certification) {
    return std::ranges::equal(subject.claims, certification.results, {}, &Claim::expect,
                              &Result::verdict);
}

}  // namespace pivotcert::research
