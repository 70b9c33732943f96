#include "model/coq_coverage.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace pivotcert {
namespace {

// From the best to the worst.
enum class Standing : std::uint8_t { unneeded, discharged, hypothesis, assumed };

// A proof about exp or log may take a step that the checker in Coq lacks.
class TranscendentalFinder {
public:
    bool finds(const std::vector<Obligation>& obligations) {
        return std::ranges::any_of(obligations, [&](const Obligation& obligation) {
            return finds(obligation.show) || finds_among(obligation.given);
        });
    }

private:
    bool finds_among(const std::vector<Expr>& nodes) {
        return std::ranges::any_of(nodes, [&](const Expr& node) { return finds(node); });
    }
    bool finds(const Expr& node) {
        if (!seen_.insert(node.get()).second) {
            return false;
        }
        return node->operation == Operation::exp || node->operation == Operation::log ||
               finds_among(node->operands) ||
               (node->function &&
                std::ranges::any_of(node->function->pieces,
                                    [&](const Piece& piece) { return finds(piece.value); }));
    }

    std::set<const Expression*> seen_;
};

bool surely_stated(const Case& subject, const Theorem& theorem) {
    TranscendentalFinder finder;
    return coq_obstacle(subject, theorem).empty() && !finder.finds(subject.scheme.obligations) &&
           std::ranges::none_of(theorem.premises, [&](std::size_t premise) {
               return finder.finds(subject.claims[premise].obligations);
           });
}

bool is_reduction_step(std::optional<Role> role) {
    return role == Role::optimum || role == Role::split || role == Role::cover;
}

Standing under_theorem(const Scheme& scheme, const Theorem& theorem, std::optional<Role> role) {
    if (role == Role::joint && (assumes_pivot_round(scheme) || assumes_rounding_by_sets(scheme))) {
        return Standing::assumed;
    }
    if (role == Role::psd && theorem.relaxation.semidefinite) {
        return Standing::hypothesis;
    }
    const bool proved = role == Role::rounds || role == Role::turan || is_reduction_step(role);
    return proved ? Standing::discharged : Standing::unneeded;
}

bool has_unbounded_clique(const Case& subject, const Claim& premise) {
    const auto* sum = premise.as<model::ChargeSum>();
    if (sum == nullptr || sum->method != model::Method::turan) {
        return false;
    }
    const auto& clique =
        std::get<model::Partitions>(subject.claims[subject.position(sum->clique)].content);
    return !subject.range(clique.spokes).bounded() || !subject.range(clique.rim).bounded();
}

CoqCoverage sorted_by_standing(const std::map<std::size_t, Standing>& standings) {
    CoqCoverage coverage;
    for (const auto& [assumption, standing] : standings) {
        (standing == Standing::discharged   ? coverage.discharged
         : standing == Standing::hypothesis ? coverage.hypotheses
         : standing == Standing::unneeded   ? coverage.unneeded
                                            : coverage.assumed)
            .push_back(assumption);
    }
    return coverage;
}

}  // namespace

bool assumes_pivot_round(const Scheme& scheme) {
    return scheme.joint || (scheme.coupling == model::Coupling::sample &&
                            scheme.relaxation != model::RelaxationKind::cluster);
}

bool assumes_rounding_by_sets(const Scheme& scheme) {
    return scheme.sets && scheme.relaxation != model::RelaxationKind::cluster;
}

std::vector<std::size_t> bounds_of(const Case& subject, const Theorem& theorem) {
    std::vector<std::size_t> bounds;
    for (const std::size_t premise : theorem.premises) {
        const auto* bound = subject.claims[premise].as<Bound>();
        const auto* mixed = subject.claims[premise].as<model::Supernodes>();
        if ((bound != nullptr && !bound->conditional) || (mixed != nullptr && mixed->bound)) {
            bounds.push_back(premise);
        }
    }
    return bounds;
}

const model::Bound& bound_in(const Claim& premise) {
    const auto* mixed = premise.as<model::Supernodes>();
    return mixed != nullptr && mixed->bound ? *mixed->bound : std::get<Bound>(premise.content);
}

std::string coq_obstacle(const Case& subject, const Theorem& theorem) {
    const Scheme& scheme = subject.scheme;
    if ((theorem.problem == Problem::constrained || theorem.problem == Problem::deletion) &&
        (scheme.coupling == model::Coupling::threshold ||
         scheme.relaxation == model::RelaxationKind::cluster)) {
        return "Coq has hard constraints neither with a shared threshold nor with the cluster LP";
    }
    if (scheme.joint && scheme.kinds.size() > 2) {
        return "Coq has a joint law only for one or two kinds of edge";
    }
    const std::vector<std::size_t> bounds = bounds_of(subject, theorem);
    const auto ratio_of = [&](std::size_t bound) {
        return bound_in(subject.claims[bound]).written_ratio.text;
    };
    if (scheme.has_budgets() && std::ranges::any_of(bounds, [&](std::size_t bound) {
            return ratio_of(bound) != ratio_of(bounds.front());
        })) {
        return "with budgets, Coq needs all bounds to name the same ratio";
    }
    if (std::ranges::any_of(theorem.premises, [&](std::size_t premise) {
            return has_unbounded_clique(subject, subject.claims[premise]);
        })) {
        return "Coq needs finite ends for the spokes and the rim of a clique";
    }
    return "";
}

CoqCoverage coq_coverage(const Case& subject, std::size_t claim) {
    std::map<std::size_t, Standing> worst;
    const auto meet = [&](std::size_t assumption, const Theorem* under) {
        const auto role = std::get<model::Assumption>(subject.claims[assumption].content).role;
        const Standing alone = is_reduction_step(role) ? Standing::discharged : Standing::assumed;
        Standing& known = worst[assumption];
        known =
            std::max(known, under == nullptr ? alone : under_theorem(subject.scheme, *under, role));
    };
    // A claim uses only earlier ones, so the last that waits has been reached in every way.
    for (std::set<std::size_t> waiting{claim}; !waiting.empty();) {
        const std::size_t next = waiting.extract(std::prev(waiting.end())).value();
        const Claim& reached = subject.claims[next];
        const auto* theorem = reached.as<Theorem>();
        if (reached.kind == Kind::assumed) {
            meet(next, nullptr);
        } else if (theorem != nullptr && surely_stated(subject, *theorem)) {
            for (const std::size_t assumption : subject.assumptions(next)) {
                meet(assumption, theorem);
            }
        } else {
            waiting.insert(reached.uses.begin(), reached.uses.end());
        }
    }
    return sorted_by_standing(worst);
}

CoqCoverage coq_coverage_once_stated(const Case& subject, std::size_t theorem) {
    std::map<std::size_t, Standing> standings;
    for (const std::size_t assumption : subject.assumptions(theorem)) {
        standings[assumption] =
            under_theorem(subject.scheme, std::get<Theorem>(subject.claims[theorem].content),
                          std::get<model::Assumption>(subject.claims[assumption].content).role);
    }
    return sorted_by_standing(standings);
}

}  // namespace pivotcert
