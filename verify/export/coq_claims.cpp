#include "export/coq_claims.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/messages.hpp"
#include "export/coq_barrier.hpp"
#include "export/coq_bounds.hpp"
#include "export/coq_reduction.hpp"
#include "export/coq_shape.hpp"
#include "export/coq_theorem.hpp"
#include "prove/cell.hpp"

namespace pivotcert::report {
namespace {

std::optional<Cell> next_cell(Cells& cells) {
    while (!cells.done()) {
        if (const std::optional<Path> path = cells.follow()) {
            return Cell(*path);
        }
    }
    return std::nullopt;
}

bool same_cell(const Cell& one, const Cell& other) {
    const auto constraint = [](const Constraint& its) {
        return std::tie(its.polynomial, its.strict);
    };
    const auto atom = [](const Atom& its) {
        return std::tie(its.kind, its.numerator, its.denominator);
    };
    return one.box == other.box &&
           std::ranges::equal(one.constraints, other.constraints, {}, constraint, constraint) &&
           std::ranges::equal(one.atoms, other.atoms, {}, atom, atom);
}

// Whether the proofs of one serve for the other.
bool have_same_cells(const Obligation& one, const Obligation& other, const Deadline& deadline) {
    for (Cells ones(one), others(other);;) {
        throw_if_late(deadline);
        const std::optional<Cell> first = next_cell(ones);
        const std::optional<Cell> second = next_cell(others);
        if (!first || !second || !same_cell(*first, *second)) {
            return !first && !second;
        }
    }
}

void require_proof(Verdict verdict) {
    if (verdict != Verdict::proved) {
        throw InputError(to_string(verdict) + ", so there is no proof to replay");
    }
}

CoqEntry replayed(const std::string& id, const CoqDevelopment::Replay& replay) {
    return {.id = id,
            .modules = {replay.module},
            .note = fmt::format(
                "{}{}", fmt::join(replay.names, ", "),
                replay.differentiates ? "; Coq does not check the formulas of derivatives" : ""),
            .differentiates = replay.differentiates};
}

}  // namespace

CoqClaims::CoqClaims(const Case& subject, const Certification& certification,
                     CertifyOptions options, CoqDepth depth)
    : subject_(subject),
      certification_(certification),
      options_(std::move(options)),
      depth_(depth),
      development_(subject, depth, options_.effort.deadline) {}

void CoqClaims::add(const Exportable& source) {
    const Deadline& deadline = options_.effort.deadline;
    throw_if_late(deadline);
    if (depth_ == CoqDepth::full) {
        report_progress(deadline, "writing for Coq: " + one_line(source.id));
    }
    current_id_ = source.id;
    cited_.clear();
    CoqEntry entry{source.id};
    try {
        entry = source.claim ? add_claim(source, *source.claim) : add_scheme(source);
    } catch (const InputError& error) {
        entry.note = error.what();
    }
    entry.claim = source.claim;
    entries_.push_back(std::move(entry));
}

CoqEntry CoqClaims::add_claim(const Exportable& source, std::size_t position) {
    const Claim& claim = subject_.claims[position];
    if (const auto* assumption = claim.as<model::Assumption>();
        assumption != nullptr && assumption->role) {
        if (const std::optional<CoqTheorem> step = coq_reduction_step(*assumption->role)) {
            CoqEntry entry = add_theorem(claim, *step, "");
            entry.note = "proved in Coq, as Reduction.v states it";
            return entry;
        }
        if (assumption->role == Role::averaging) {
            CoqEntry entry = add_theorem(claim, coq_averaging_step(), "");
            entry.note = "proved in Coq, as Strict.v states it";
            return entry;
        }
    }
    const auto* theorem = claim.as<Theorem>();
    if (theorem == nullptr && !source.obstacle.empty()) {
        throw InputError(source.obstacle);
    }
    require_proof(certification_.results[position].verdict);
    if (theorem != nullptr) {
        return add_theorem(claim, coq_theorem(subject_, *theorem, *this), "the algorithm");
    }
    if (const auto* barrier = claim.as<Barrier>();
        barrier != nullptr && barrier->star && claim.parameters.empty()) {
        return add_theorem(claim, coq_barrier(subject_, position, *this), "strict algorithms");
    }
    return claim.kind == Kind::smooth || claim.kind == Kind::shape ? add_shape(position)
                                                                   : add_obligations(position);
}

CoqEntry CoqClaims::add_theorem(const Claim& claim, const CoqTheorem& theorem,
                                const std::string& about) {
    const auto [stated, proved] =
        development_.add_theorem({claim.id, claim.title}, theorem, cited_);
    return {.id = claim.id,
            .modules = {stated, proved},
            .note = fmt::format("about {}, in {}.v", about, stated),
            .roles = theorem.roles};
}

// As a property of the function if Coq can be shown that, and else as the claim's obligations.
CoqEntry CoqClaims::add_shape(std::size_t position) {
    const Claim& claim = subject_.claims[position];
    try {
        const CoqShape shape(subject_, claim);
        const Replay replay =
            add_searched({claim.id + " (stretches)", "one formula at a time"}, shape.obligations());
        CoqEntry entry =
            add_theorem(claim, shape.theorem(cite(replay), glossary()), "the function");
        entry.modules.push_back(replay.module);
        return entry;
    } catch (const InputError&) {
        CoqEntry entry = add_obligations(position);
        entry.note += "; the step from these obligations to the claim is not stated";
        return entry;
    }
}

CoqEntry CoqClaims::add_obligations(std::size_t position) {
    const Claim& claim = subject_.claims[position];
    std::vector<Obligation> obligations = claim.obligations;
    const auto* bound = claim.as<Bound>();
    if (bound != nullptr && depth_ == CoqDepth::full && has_public_accounts(subject_)) {
        for (Obligation& obligation : obligations) {
            // This form reads better. It evaluates each chance twice, which rarely changes a cell.
            Obligation plain = bound_at(subject_, bound->ratio, obligation);
            if (have_same_cells(plain, obligation, options_.effort.deadline)) {
                obligation = std::move(plain);
            }
        }
    }
    Replay replay = development_.add_replay({claim.id, claim.title}, obligations,
                                            certification_.results[position].outcomes);
    return replayed(claim.id, replays_[position] = std::move(replay));
}

// The certificate's own proofs pass over points where the scheme is undefined; Coq's cannot.
CoqEntry CoqClaims::add_scheme(const Exportable& source) {
    std::vector<Obligation> obligations = source.obligations;
    std::erase_if(obligations,
                  [](const Obligation& demand) { return demand.purpose == Purpose::occurs; });
    for (Obligation& obligation : obligations) {
        obligation.undefined_fails = true;
    }
    scheme_ = add_searched({source.id, source.statement}, obligations);
    return replayed(source.id, *scheme_);
}

// For what the certificate has no proof of. Coq will be its only check.
CoqClaims::Replay CoqClaims::add_searched(const CoqHeading& heading,
                                          const std::vector<Obligation>& obligations) {
    Case alone{.claims = {{.obligations = obligations}}};
    alone.document.file = subject_.document.file;
    const Result result = explore(alone, options_).results.front();
    throw_if_late(options_.effort.deadline);
    if (result.verdict == Verdict::refuted && result.culprit) {
        const Point& point = result.outcomes[*result.culprit].witness.point;
        throw InputError("undefined or false at " +
                         obligations[*result.culprit].assignments(point));
    }
    require_proof(result.verdict);
    return development_.add_replay(heading, obligations, result.outcomes);
}

const CoqLemmas& CoqClaims::cite(const Replay& replay) {
    cited_.insert(replay.module);
    return replay.lemmas;
}

const CoqLemmas& CoqClaims::of_scheme() {
    if (!scheme_) {
        throw InputError("it needs (scheme), which is left out");
    }
    return cite(*scheme_);
}

const CoqLemmas& CoqClaims::of_claim(std::size_t position) {
    const Claim& claim = subject_.claims[position];
    if (!replays_.contains(position)) {
        if (claim.id != current_id_) {
            throw InputError(fmt::format("it needs {}, which is left out", one_line(claim.id)));
        }
        replays_[position] =
            development_.add_replay({claim.id + " (obligations)", claim.title}, claim.obligations,
                                    certification_.results[position].outcomes);
    }
    return cite(replays_.at(position));
}

CoqLemmas CoqClaims::searched(const std::string& tag, const std::string& title,
                              const std::vector<Obligation>& obligations) {
    const std::string id = fmt::format("{} ({})", current_id_, tag);
    const Replay replay = add_searched({id, title}, obligations);
    entries_.push_back(replayed(id, replay));
    return cite(replay);
}

CoqModules CoqClaims::take_modules() {
    std::vector<std::string> left_out;
    for (const CoqEntry& entry : entries_) {
        if (entry.modules.empty()) {
            left_out.push_back(entry.id);
        }
    }
    return development_.take_modules(left_out);
}

}  // namespace pivotcert::report
