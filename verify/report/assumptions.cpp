#include "report/assumptions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

std::string role_words(Role role) {
    switch (role) {
        case Role::rounds:
            return "the sum over the rounds";
        case Role::turan:
            return "Turán's theorem";
        case Role::psd:
            return "the semidefinite constraint";
        case Role::optimum:
            return "the optimum of the reduction";
        case Role::split:
            return "the cost of a split in the reduction";
        case Role::cover:
            return "the reduction from Vertex Cover";
        case Role::averaging:
            return "the averaging over a star's triangles";
        case Role::joint:
            break;
    }
    return "that the correlated rounding exists";
}

std::optional<Role> role_of(const Claim& claim) {
    const auto* const assumption = claim.as<model::Assumption>();
    return assumption == nullptr ? std::nullopt : assumption->role;
}

}  // namespace

std::string AssumptionGroup::lead() const {
    // In the order of InCoq.
    constexpr std::array found{"Proved by Coq", "Not needed by Coq",
                               "A hypothesis on the solution in Coq"};
    constexpr std::array forecast{"Assumed here; Coq can prove", "Assumed here; Coq can do without",
                                  "Assumed here; for Coq, a hypothesis on the solution",
                                  "Assumed here; Coq can prove it only within a theorem",
                                  "Assumed here, checked by nothing"};
    const auto index = static_cast<std::size_t>(standing);
    return confirmed && index < found.size() ? found.at(index) : forecast.at(index);
}

std::string AssumptionGroup::remark() const {
    constexpr std::array forecast{"Coq can prove this", "Coq can do without this",
                                  "for Coq, a hypothesis on the solution",
                                  "Coq can prove this only within a theorem", "checked by nothing"};
    return confirmed ? lead() : forecast.at(static_cast<std::size_t>(standing));
}

std::vector<AssumptionGroup> assumption_groups(const Findings& findings, std::size_t claim) {
    const Case& subject = findings.subject;
    if (findings.verdict(claim) != Verdict::proved) {
        return {};
    }
    const bool confirmed = findings.proved_by_coq(claim);
    const auto known = findings.coq.claims.find(claim);
    CoqCoverage coverage;
    if (known != findings.coq.claims.end() && (confirmed || !findings.coq.ran())) {
        coverage = known->second;
    } else {
        coverage.assumed = subject.assumptions(claim);
    }
    AssumptionGroup left{InCoq::left_to_theorem};
    AssumptionGroup unchecked{InCoq::unchecked};
    for (const std::size_t assumed : coverage.assumed) {
        const bool provable = role_of(subject.claims[assumed]) == Role::turan &&
                              subject.claims[claim].kind != Kind::theorem;
        (provable ? left : unchecked).claims.push_back(assumed);
    }
    std::vector<AssumptionGroup> groups{{InCoq::proved, coverage.discharged, confirmed},
                                        {InCoq::unneeded, coverage.unneeded, confirmed},
                                        {InCoq::hypothesis, coverage.hypotheses, confirmed},
                                        left,
                                        unchecked};
    std::erase_if(groups, [](const AssumptionGroup& group) { return group.claims.empty(); });
    return groups;
}

std::string assumption_words(const Claim& claim) {
    const std::optional<Role> role = role_of(claim);
    return role ? role_words(*role) : as_label(claim.title.empty() ? claim.statement : claim.title);
}

std::string coq_command(const Findings& findings, std::size_t claim,
                        const std::string& case_words) {
    const std::vector<AssumptionGroup> groups = assumption_groups(findings, claim);
    if (findings.coq.ran() || groups.empty() || groups.front().standing > InCoq::hypothesis) {
        return "";
    }
    const std::string& id = findings.subject.claims[claim].id;
    // After "--", a word is no option whatever it starts with.
    return id.starts_with('-')
               ? fmt::format("pivotcert lemma --case {} --coq -- {}", case_words, shell_word(id))
               : fmt::format("pivotcert lemma {} --case {} --coq", shell_word(id), case_words);
}

std::string coq_failure(const Findings& findings, std::size_t claim) {
    const auto known = findings.coq.claims.find(claim);
    if (!findings.coq.ran() || known == findings.coq.claims.end() ||
        known->second.status == CoqStatus::accepted) {
        return "";
    }
    const CoqCoverage& coverage = known->second;
    return (coverage.status == CoqStatus::rejected     ? "Coq did not accept it"
            : coverage.status == CoqStatus::unfinished ? "Coq did not finish it"
                                                       : "It was not sent to Coq") +
           (coverage.reason.empty() ? "" : ": " + coverage.reason);
}

std::string coq_summary(const Findings& findings) {
    if (!findings.coq.ran()) {
        return "";
    }
    const auto count = [&](CoqStatus status) {
        return static_cast<std::size_t>(std::ranges::count_if(
            findings.coq.claims, [&](const auto& entry) { return entry.second.status == status; }));
    };
    std::string text = fmt::format("{} accepted {}", findings.coq.version,
                                   counted(count(CoqStatus::accepted), "claim", "claims"));
    for (const auto& [status, verb] : {std::pair(CoqStatus::rejected, "rejected"),
                                       std::pair(CoqStatus::unfinished, "did not finish"),
                                       std::pair(CoqStatus::left_out, "was not sent")}) {
        text += count(status) == 0 ? "" : fmt::format(", and {} {}", verb, count(status));
    }
    std::vector<std::string> in_part;
    for (const auto& [claim, coverage] : findings.coq.claims) {
        if (coverage.status == CoqStatus::accepted && !coverage.reason.empty()) {
            in_part.push_back(findings.name(claim));
        }
    }
    if (!in_part.empty()) {
        text += fmt::format(". Of {} it checked only the obligations", fmt::join(in_part, ", "));
    }
    return text + (findings.coq.axioms.empty()
                       ? "."
                       : fmt::format(". Its axioms: {}.", fmt::join(findings.coq.axioms, ", ")));
}

std::vector<std::string> assumption_lines(const Findings& findings, std::size_t claim,
                                          const std::string& case_words) {
    std::vector<std::string> lines;
    std::ptrdiff_t about_coq = 0;
    for (const AssumptionGroup& group : assumption_groups(findings, claim)) {
        std::vector<std::string> named;
        named.reserve(group.claims.size());
        for (const std::size_t assumed : group.claims) {
            named.push_back(fmt::format("{} ({})",
                                        assumption_words(findings.subject.claims[assumed]),
                                        findings.name(assumed)));
        }
        lines.push_back(fmt::format("{}: {}.", group.lead(), fmt::join(named, ", ")));
        about_coq += group.standing <= InCoq::hypothesis ? 1 : 0;
    }
    if (const std::string line = coq_command(findings, claim, case_words); !line.empty()) {
        lines.insert(lines.begin() + about_coq, "$ " + line);
    }
    if (const std::string failed = coq_failure(findings, claim); !failed.empty()) {
        lines.push_back(failed);
    }
    return lines;
}

}  // namespace pivotcert::report
