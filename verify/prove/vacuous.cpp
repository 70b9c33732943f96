#include "prove/vacuous.hpp"

namespace pivotcert {
namespace {

bool is_conditional(const Claim& claim) {
    return claim.kind != Kind::partitions && !claim.obligations.empty() &&
           !claim.obligations.front().hypotheses.empty();
}

bool has_empty_domain(const Claim& claim, const CertifyOptions& options) {
    Case absurd{.claims = {{.obligations = claim.obligations}}};
    for (Obligation& obligation : absurd.claims.front().obligations) {
        obligation.show = make_comparison(make_number(0), Relation::greater, make_number(1));
    }
    try {
        return explore(absurd, options).results.front().verdict == Verdict::proved;
    } catch (const InputError&) {
        // This search can pass a limit that the proof did not, and the proof stands.
        return false;
    }
}

}  // namespace

void mark_vacuous(const Case& subject, CertifyOptions options, Certification& certification) {
    options.effort.budget = 1;
    for (std::size_t index = 0; index < subject.claims.size(); ++index) {
        const Claim& claim = subject.claims[index];
        Result& result = certification.results[index];
        result.vacuous = result.verdict == Verdict::proved && is_conditional(claim) &&
                         has_empty_domain(claim, options);
    }
}

}  // namespace pivotcert
