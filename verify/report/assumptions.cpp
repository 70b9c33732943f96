#include "report/assumptions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "model/coq_coverage.hpp"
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

std::vector<AssumptionGroup> assumption_groups(const Findings& findings, std::size_t claim) {
    const Case& subject = findings.subject;
    if (findings.status(claim) != Status::conditional) {
        return {};
    }
    const CoqCoverage coverage = coq_coverage(subject, claim);
    AssumptionGroup left{InCoq::left_to_theorem};
    AssumptionGroup unchecked{InCoq::unchecked};
    for (const std::size_t assumed : coverage.assumed) {
        const bool provable = role_of(subject.claims[assumed]) == Role::turan &&
                              subject.claims[claim].kind != Kind::theorem;
        (provable ? left : unchecked).claims.push_back(assumed);
    }
    std::vector<AssumptionGroup> groups{{InCoq::proved, coverage.discharged},
                                        {InCoq::unneeded, coverage.unneeded},
                                        {InCoq::hypothesis, coverage.hypotheses},
                                        left,
                                        unchecked};
    std::erase_if(groups, [](const AssumptionGroup& group) { return group.claims.empty(); });
    return groups;
}

std::string standing_words(InCoq standing) {
    constexpr std::array phrases{"proved in Coq", "not needed in Coq",
                                 "a hypothesis on the solution in Coq",
                                 "proved in Coq only within a theorem", "checked by nothing"};
    return phrases.at(static_cast<std::size_t>(standing));
}

std::string assumption_words(const Claim& claim) {
    const std::optional<Role> role = role_of(claim);
    return role ? role_words(*role) : as_label(claim.title.empty() ? claim.statement : claim.title);
}

std::string coq_command(const Findings& findings, std::size_t claim,
                        const std::string& case_words) {
    const std::vector<AssumptionGroup> groups = assumption_groups(findings, claim);
    if (groups.empty() || groups.front().standing > InCoq::hypothesis) {
        return "";
    }
    const std::string& id = findings.subject.claims[claim].id;
    return fmt::format("pivotcert export {} --to coq --claim{}{} --out proof && make -C proof",
                       case_words, id.starts_with('-') ? "=" : " ", shell_word(id));
}

std::vector<std::string> assumption_lines(const Findings& findings, std::size_t claim,
                                          const std::string& case_words) {
    std::vector<std::string> lines;
    std::ptrdiff_t about_coq = 0;
    for (const auto& [standing, claims] : assumption_groups(findings, claim)) {
        std::vector<std::string> named;
        named.reserve(claims.size());
        for (const std::size_t assumed : claims) {
            named.push_back(fmt::format("{} ({})",
                                        assumption_words(findings.subject.claims[assumed]),
                                        findings.name(assumed)));
        }
        lines.push_back(
            fmt::format("Assumed here, {}: {}.", standing_words(standing), fmt::join(named, ", ")));
        about_coq += standing <= InCoq::hypothesis ? 1 : 0;
    }
    if (about_coq > 0) {
        lines.insert(lines.begin() + about_coq, "$ " + coq_command(findings, claim, case_words));
    }
    return lines;
}

}  // namespace pivotcert::report
