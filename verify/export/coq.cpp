#include "export/coq.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/messages.hpp"
#include "export/coq_development.hpp"
#include "export/coq_shape.hpp"
#include "export/coq_theorem.hpp"
#include "model/coq_coverage.hpp"
#include "prove/cell.hpp"

namespace pivotcert::report {
namespace {

using Replay = CoqDevelopment::Replay;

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
bool have_same_cells(const Obligation& one, const Obligation& other) {
    for (Cells ones(one), others(other);;) {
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

ExportedClaim replayed(const std::string& id, const Replay& replay) {
    return {id,
            {replay.file},
            fmt::format(
                "{}{}", fmt::join(replay.names, ", "),
                replay.differentiates ? "; Coq does not check the formulas of derivatives" : "")};
}

// Decides what Coq is told of each claim. Whatever cannot be told throws an InputError that says
// why.
class CoqExport {
public:
    CoqExport(const Case& subject, const Certification& certification,
              const CertifyOptions& options)
        : subject_(subject),
          certification_(certification),
          options_(options),
          development_(subject) {}

    void add(const Exportable& source) {
        ExportedClaim exported{source.id};
        try {
            exported = source.claim ? add_claim(source, *source.claim) : add_scheme(source);
        } catch (const InputError& error) {
            exported.note = error.what();
        }
        if (source.claim) {
            entries_[*source.claim] = bundle_.claims.size();
            if (subject_.claims[*source.claim].kind == Kind::theorem && !exported.assumes) {
                exported.assumes = ids_of(subject_.assumptions(*source.claim));
            }
        }
        bundle_.claims.push_back(std::move(exported));
    }

    Bundle finish() && {
        std::vector<std::string> left_out;
        for (const ExportedClaim& claim : bundle_.claims) {
            if (claim.files.empty()) {
                left_out.push_back(claim.id);
            }
        }
        bundle_.command = "make -j2";
        bundle_.files = std::move(development_).finish(left_out);
        return std::move(bundle_);
    }

private:
    ExportedClaim add_claim(const Exportable& source, std::size_t position) {
        const Claim& claim = subject_.claims[position];
        if (const auto* assumption = claim.as<model::Assumption>();
            assumption != nullptr && assumption->role) {
            if (const std::optional<CoqTheorem> step = coq_reduction_step(*assumption->role)) {
                return {claim.id, development_.add_theorem({claim.id, claim.title}, *step, {}),
                        "proved in Coq, as Reduction.v states it"};
            }
        }
        const auto* theorem = claim.as<Theorem>();
        if (theorem == nullptr && !source.obstacle.empty()) {
            throw InputError(source.obstacle);
        }
        require_proof(certification_.results[position].verdict);
        return theorem != nullptr ? add_theorem(position, *theorem)
               : claim.kind == Kind::smooth || claim.kind == Kind::shape
                   ? add_shape(position)
                   : add_obligations(position);
    }

    // As a property of the function if Coq can be shown that, and else as the claim's obligations.
    ExportedClaim add_shape(std::size_t position) {
        const Claim& claim = subject_.claims[position];
        try {
            const CoqShape shape(subject_, claim);
            const Replay replay = add_searched({claim.id + " (stretches)", "one formula at a time"},
                                               shape.obligations());
            std::vector<std::string> files = development_.add_theorem(
                {claim.id, claim.title}, shape.theorem(replay.lemmas, development_.glossary()),
                {replay});
            files.push_back(replay.file);
            return {claim.id, files, "about the function, in " + files.front()};
        } catch (const InputError&) {
            ExportedClaim exported = add_obligations(position);
            exported.note += "; the step from these obligations to the claim is not stated";
            return exported;
        }
    }

    ExportedClaim add_obligations(std::size_t position) {
        const Claim& claim = subject_.claims[position];
        const std::vector<Outcome>& outcomes = certification_.results[position].outcomes;
        std::vector<Obligation> obligations = claim.obligations;
        const auto* bound = has_public_accounts(subject_) ? claim.as<Bound>() : nullptr;
        for (std::size_t index = 0; bound != nullptr && index < obligations.size(); ++index) {
            // This form reads better. It evaluates each chance twice, which rarely changes a cell.
            Obligation plain = bound_at(subject_, bound->ratio, obligations[index]);
            if (have_same_cells(plain, obligations[index])) {
                obligations[index] = std::move(plain);
            }
        }
        replays_[position] =
            development_.add_replay({claim.id, claim.title}, obligations, outcomes);
        return replayed(claim.id, replays_[position]);
    }

    // The certificate's own proofs pass over points where the scheme is undefined; Coq's cannot.
    ExportedClaim add_scheme(const Exportable& source) {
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
    Replay add_searched(const CoqHeading& heading, const std::vector<Obligation>& obligations) {
        const Case alone{.document = subject_.document, .claims = {{.obligations = obligations}}};
        const Result result = explore(alone, options_).results.front();
        if (result.verdict == Verdict::refuted && result.culprit) {
            const Point& point = result.outcomes[*result.culprit].witness.point;
            throw InputError("undefined or false at " +
                             obligations[*result.culprit].assignments(point));
        }
        require_proof(result.verdict);
        return development_.add_replay(heading, obligations, result.outcomes);
    }

    ExportedClaim add_theorem(std::size_t position, const Theorem& theorem) {
        const Claim& claim = subject_.claims[position];
        if (const std::string obstacle = coq_obstacle(subject_, theorem); !obstacle.empty()) {
            throw InputError(obstacle);
        }
        if (!scheme_) {
            throw InputError("it needs (scheme), which is left out");
        }
        CoqPremises premises{scheme_->lemmas};
        std::vector<Replay> cited{*scheme_};
        for (const std::size_t premise : cited_claims(subject_, theorem)) {
            if (!replays_.contains(premise)) {
                throw InputError(fmt::format("it needs {}, which is left out",
                                             one_line(subject_.claims[premise].id)));
            }
            premises.claims[premise] = cited.emplace_back(replays_.at(premise)).lemmas;
        }
        if (const auto bounds = weakened_bounds(subject_, theorem); !bounds.empty()) {
            const std::string id = claim.id + " (bounds)";
            cited.push_back(
                add_searched({id, "the sharper bounds at the theorem's own ratio"}, bounds));
            premises.weakened = cited.back().lemmas;
            bundle_.claims.push_back(replayed(id, cited.back()));
        }
        const std::vector<std::string> files = development_.add_theorem(
            {claim.id, claim.title},
            coq_theorem(subject_, theorem, premises, development_.glossary()), cited);
        const CoqCoverage coverage = coq_coverage_once_stated(subject_, position);
        note_assumptions(coverage, files.back());
        const std::vector<std::string> assumes = ids_of(coverage.assumed);
        return {claim.id, files,
                fmt::format("about the algorithm, in {}; assumes {}", files.front(),
                            assumes.empty() ? "nothing"
                                            : one_line(fmt::to_string(fmt::join(assumes, ", ")))),
                assumes};
    }

    // A theorem changes what there is to say of the assumptions before it.
    void note_assumptions(const CoqCoverage& coverage, const std::string& proof) {
        for (const std::size_t assumption : coverage.discharged) {
            if (ExportedClaim& entry = bundle_.claims[entries_.at(assumption)];
                entry.files.empty()) {
                entry.files = {proof};
                entry.note = "proved in Coq, on the way to the theorem";
            }
        }
        for (const std::size_t assumption : coverage.hypotheses) {
            bundle_.claims[entries_.at(assumption)].note =
                "a hypothesis on the theorem's solution, which every clustering is proved to meet";
        }
    }

    [[nodiscard]] std::vector<std::string> ids_of(const std::vector<std::size_t>& claims) const {
        std::vector<std::string> ids(claims.size());
        std::ranges::transform(claims, ids.begin(),
                               [&](std::size_t claim) { return subject_.claims[claim].id; });
        return ids;
    }

    const Case& subject_;
    const Certification& certification_;
    const CertifyOptions& options_;
    CoqDevelopment development_;
    std::optional<Replay> scheme_;
    // By the position of a claim: its replay, and its place in the bundle.
    std::map<std::size_t, Replay> replays_;
    std::map<std::size_t, std::size_t> entries_;
    Bundle bundle_;
};

}  // namespace

Bundle export_coq(const Case& subject, const Certification& certification,
                  const CertifyOptions& options) {
    CoqExport writer(subject, certification, options);
    for (const Exportable& source : exportables(subject)) {
        writer.add(source);
    }
    return std::move(writer).finish();
}

}  // namespace pivotcert::report
