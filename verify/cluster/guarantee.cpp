#include "cluster/guarantee.hpp"

#include "base/messages.hpp"
#include "cluster/lp/sherali_adams.hpp"

namespace pivotcert::cluster {
namespace {

bool applies_to(const Theorem& theorem, Problem problem, std::optional<Lp> lp) {
    return covers(theorem.problem, problem) && (!lp || provides(*lp, theorem.relaxation));
}

std::optional<std::string> failure_of(const Case& source, const Certification& certification,
                                      std::size_t theorem) {
    if (certification.results[theorem].verdict == Verdict::proved) {
        return std::nullopt;
    }
    const std::size_t cause = certification.cause(theorem);
    return "the theorem " + in_quotes(source.claims[theorem].id) + " is not proved (" +
           in_quotes(source.claims[cause].id) + " is " +
           to_string(certification.results[cause].verdict) + ")";
}

}  // namespace

bool provides(Lp lp, const Relaxation& needed) {
    if (needed.kind == model::RelaxationKind::cluster) {
        return false;
    }
    const int rounds = lp == Lp::metric ? 0 : static_cast<int>(sherali_adams_rounds);
    return needed.rounds <= rounds && !needed.semidefinite;
}

Problem problem_of(const Instance& instance) {
    if (instance.must_link.empty() && instance.deletion) {
        return Problem::deletion;
    }
    return instance.must_link.empty() && instance.cannot_link.empty() && instance.sources.empty()
               ? Problem::unconstrained
               : Problem::constrained;
}

bool covers(Problem stated, Problem met) {
    return stated == met || stated == Problem::constrained ||
           (stated == Problem::general && met == Problem::unconstrained);
}

Guarantees::Guarantees(const Case& source, std::optional<Lp> strongest,
                       const CertifyOptions& options) {
    std::vector<std::size_t> wanted;
    for (std::size_t at = 0; at < source.claims.size(); ++at) {
        const Theorem* theorem = source.claims[at].as<Theorem>();
        if (theorem != nullptr && (!strongest || provides(*strongest, theorem->relaxation))) {
            wanted.push_back(at);
        }
    }
    if (wanted.empty()) {
        // There is nothing to cite, but functions that are not probabilities are still refused.
        Case bare = source;
        bare.claims.clear();
        explore(bare, options);
        return;
    }
    const Case needed = source.restricted_to(wanted);
    const Certification certification = certify(needed, options);
    for (std::size_t at = 0; at < needed.claims.size(); ++at) {
        if (const Theorem* theorem = needed.claims[at].as<Theorem>()) {
            Guarantee guarantee{needed.claims[at].id, *theorem};
            for (const std::size_t assumed : needed.assumptions(at)) {
                guarantee.assumptions.push_back(
                    {needed.claims[assumed].id, needed.claims[assumed].statement});
            }
            entries_.push_back({std::move(guarantee), failure_of(needed, certification, at)});
        }
    }
}

std::optional<Guarantee> Guarantees::best_for(Problem problem, std::optional<Lp> lp) const {
    std::optional<Guarantee> best;
    for (const auto& [guarantee, failure] : entries_) {
        if (!failure && applies_to(guarantee.theorem, problem, lp) &&
            (!best || guarantee.theorem.ratio < best->theorem.ratio)) {
            best = guarantee;
        }
    }
    return best;
}

std::string Guarantees::why_none(Problem problem, std::optional<Lp> lp) const {
    for (const auto& [guarantee, failure] : entries_) {
        if (failure && applies_to(guarantee.theorem, problem, lp)) {
            return *failure;
        }
    }
    return "the case has no theorem for this kind of instance and this relaxation";
}

}  // namespace pivotcert::cluster
