#include "prove/vacuous.hpp"

namespace pivotcert {
namespace {

// The domain of an inequality or a shape has the ends of ranges that move.
bool is_conditional(const Claim& claim) {
    if (claim.obligations.empty() || claim.kind == Kind::partitions ||
        claim.kind == Kind::theorem) {
        return false;
    }
    const Obligation& first = claim.obligations.front();
    const bool has_ranges = claim.kind == Kind::inequality || claim.kind == Kind::shape;
    return !(has_ranges ? first.given : first.hypotheses).empty();
}

// The triangles that the theorem's bounds are about, without those bounds' own conditions.
std::vector<Obligation> triangles_of(const Case& subject, const Theorem& theorem) {
    std::vector<Obligation> triangles;
    for (const std::size_t bound : theorem.bounds) {
        for (const Obligation& obligation : subject.claims[bound].obligations) {
            if (obligation.accounts && obligation.accounts->kinds.size() == 3) {
                triangles.emplace_back(obligation).given = obligation.domain;
                triangles.back().hypotheses.clear();
            }
        }
    }
    return triangles;
}

bool has_empty_domain(std::vector<Obligation> obligations, const CertifyOptions& options) {
    Case absurd{.claims = {{.obligations = std::move(obligations)}}};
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
        if (result.verdict != Verdict::proved) {
            continue;
        }
        if (const auto* const theorem = claim.as<Theorem>()) {
            const bool restricts = !subject.scheme.given.empty() || !subject.scheme.without.empty();
            result.vacuous =
                restricts && has_empty_domain(triangles_of(subject, *theorem), options);
        } else {
            result.vacuous = is_conditional(claim) && has_empty_domain(claim.obligations, options);
        }
    }
}

}  // namespace pivotcert
