#include "research/tuned.hpp"

#include <algorithm>

#include "research/tuning_problem.hpp"

namespace pivotcert::research {

bool as_expected(const Case& subject, const Certification& certification) {
    return std::ranges::equal(subject.claims, certification.results, {}, &Claim::expect,
                              &Result::verdict);
}

Certified certified_text(const std::string& text, const std::string& file,
                         const CertifyOptions& options) {
    Certified certified{parse_case(text, file)};
    certified.certification = certify(certified.subject, options);
    return certified;
}

std::optional<Tuned> tuned_if_expected(Certified certified) {
    if (!as_expected(certified.subject, certified.certification)) {
        return std::nullopt;
    }
    Tuned tuned{.goal = goal_of(certified.subject)};
    tuned.ratio = ratio_of(certified.subject.claims[tuned.goal]);
    tuned.certified = std::move(certified);
    return tuned;
}

std::vector<Change> changes_of(const std::vector<Parameter>& parameters, const Case& before,
                               const Case& after) {
    std::vector<Change> changes(parameters.size());
    std::ranges::transform(parameters, changes.begin(), [&](const Parameter& parameter) {
        return Change{parameter.name, parameter.text(before.document),
                      parameter.text(after.document)};
    });
    return changes;
}

}  // namespace pivotcert::research
