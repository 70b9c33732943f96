#include "export/coq_coverage.hpp"

#include <algorithm>

#include "base/messages.hpp"

namespace pivotcert::report {
namespace {

// By the position of an assumption.
using Standings = std::map<std::size_t, Standing>;

bool is_its_obligations(Kind kind) {
    return kind == Kind::inequality || kind == Kind::triangle || kind == Kind::partitions;
}

class CoverageBuilder {
public:
    explicit CoverageBuilder(const Case& subject) : subject_(subject) {}

    // A claim that only groups others fares as the worst of them.
    [[nodiscard]] CoqFate fate_of_group(const Claim& group) const {
        std::optional<CoqFate> worst;
        for (const std::size_t part : group.uses) {
            const auto found = claims.find(part);
            if (found == claims.end() || (worst && found->second.status <= worst->status)) {
                continue;
            }
            const CoqCoverage& its = found->second;
            const bool names_cause = subject_.claims[part].kind == Kind::all;
            worst = {its.status, its.status <= CoqStatus::stated ? ""
                                 : names_cause
                                     ? its.reason
                                     : one_line(subject_.claims[part].id) + ": " + its.reason};
        }
        return worst.value_or(CoqFate{CoqStatus::left_out, "it only groups assumptions"});
    }

    void add_assumption(std::size_t position) {
        standings_[position][position] = Standing::assumed;
    }

    void add(std::size_t position, const CoqEntry& entry, CoqFate fate) {
        Standings& standings = standings_[position];
        const bool holds = fate.status <= CoqStatus::stated;
        if (subject_.claims[position].kind == Kind::assumed) {
            standings[position] = holds ? Standing::discharged : Standing::assumed;
        }
        for (const std::size_t used : subject_.claims[position].uses) {
            for (const auto& [assumption, standing] : standings_[used]) {
                standings[assumption] = std::max(standings[assumption], standing);
            }
        }
        CoqCoverage& coverage = claims[position] = {fate.status, std::move(fate.reason)};
        if (holds && !entry.modules.empty() && !entry.roles &&
            (entry.differentiates || !is_its_obligations(subject_.claims[position].kind))) {
            coverage.reason = "Coq has only its obligations";
        }
        for (auto& [assumption, standing] : standings) {
            if (holds && entry.roles && standing != Standing::discharged) {
                standing = under(*entry.roles, assumption);
            }
            (standing == Standing::discharged   ? coverage.discharged
             : standing == Standing::hypothesis ? coverage.hypotheses
             : standing == Standing::unneeded   ? coverage.unneeded
                                                : coverage.assumed)
                .push_back(assumption);
        }
    }

    std::map<std::size_t, CoqCoverage> claims;

private:
    [[nodiscard]] Standing under(const std::map<Role, Standing>& roles,
                                 std::size_t assumption) const {
        const auto role = std::get<model::Assumption>(subject_.claims[assumption].content).role;
        return role && roles.contains(*role) ? roles.at(*role) : Standing::unneeded;
    }

    const Case& subject_;
    std::map<std::size_t, Standings> standings_;
};

}  // namespace

std::map<std::size_t, CoqCoverage> coq_coverage(
    const Case& subject, const Certification& certification, const std::vector<CoqEntry>& entries,
    const std::function<CoqFate(const CoqEntry&)>& fate_of) {
    CoverageBuilder builder(subject);
    for (const CoqEntry& entry : entries) {
        if (!entry.claim) {
            continue;
        }
        const Claim& claim = subject.claims[*entry.claim];
        if (!entry.modules.empty()) {
            builder.add(*entry.claim, entry, fate_of(entry));
        } else if (claim.kind == Kind::assumed) {
            builder.add_assumption(*entry.claim);
        } else if (certification.results[*entry.claim].verdict == Verdict::proved) {
            builder.add(*entry.claim, entry,
                        claim.kind == Kind::all ? builder.fate_of_group(claim)
                                                : CoqFate{CoqStatus::left_out, entry.note});
        }
    }
    return std::move(builder.claims);
}

}  // namespace pivotcert::report
