#include "cluster/guarantee.hpp"

#include "base/messages.hpp"
#include "cluster/lp/sherali_adams.hpp"

namespace pivotcert::cluster {
namespace {

bool covers(const Theorem& theorem, const Instance& instance, Lp lp) {
    if (!provides(lp, theorem.relaxation)) {
        return false;
    }
    switch (theorem.problem) {
        case Problem::general:
            return false;
        case Problem::unconstrained:
            return !instance.deletion && instance.must_link.empty() && instance.cannot_link.empty();
        case Problem::deletion:
            return instance.deletion && instance.must_link.empty();
        case Problem::constrained:
            break;
    }
    return true;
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

Guarantees::Guarantees(const Case& source, Lp strongest, const CertifyOptions& options) {
    std::vector<std::size_t> wanted;
    for (std::size_t at = 0; at < source.claims.size(); ++at) {
        const std::optional<Theorem>& theorem = source.claims[at].theorem;
        if (theorem && provides(strongest, theorem->relaxation)) {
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
        if (const std::optional<Theorem>& theorem = needed.claims[at].theorem) {
            Guarantee guarantee{needed.claims[at].id, *theorem};
            for (const std::size_t assumed : needed.assumptions(at)) {
                guarantee.assumptions.push_back(
                    {needed.claims[assumed].id, needed.claims[assumed].statement});
            }
            entries_.push_back({std::move(guarantee), failure_of(needed, certification, at)});
        }
    }
}

std::optional<Guarantee> Guarantees::best_for(const Instance& instance, Lp lp) const {
    std::optional<Guarantee> best;
    for (const auto& [guarantee, failure] : entries_) {
        if (!failure && covers(guarantee.theorem, instance, lp) &&
            (!best || guarantee.theorem.ratio < best->theorem.ratio)) {
            best = guarantee;
        }
    }
    return best;
}

std::string Guarantees::why_none(const Instance& instance, Lp lp) const {
    for (const auto& [guarantee, failure] : entries_) {
        if (failure && covers(guarantee.theorem, instance, lp)) {
            return *failure;
        }
    }
    return "the case has no theorem for this kind of instance and this relaxation";
}

}  // namespace pivotcert::cluster
