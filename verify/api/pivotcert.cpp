#include "api/pivotcert/pivotcert.hpp"

#include <array>

#include "base/text_input.hpp"
#include "prove/certificate.hpp"
#include "report/wording.hpp"

namespace pivotcert::api {
namespace {

Verdict published(pivotcert::Verdict verdict) {
    constexpr std::array verdicts{Verdict::proved, Verdict::refuted, Verdict::undecided,
                                  Verdict::assumed};
    return verdicts.at(static_cast<std::size_t>(verdict));
}

Report report_on(const Case& subject, Certification certification) {
    Report result;
    for (std::size_t index = 0; index < subject.claims.size(); ++index) {
        Claim claim{subject.claims[index].id,
                    subject.claims[index].statement,
                    published(certification.results[index].verdict),
                    report::assumed_ids(subject, certification, index),
                    {},
                    report::failure(subject, certification, index)};
        const std::size_t cause = certification.cause(index);
        if (const Result& source = certification.results[cause];
            claim.verdict == Verdict::refuted && source.culprit) {
            const Obligation& obligation = subject.claims[cause].obligations[*source.culprit];
            for (std::size_t variable = 0;
                 const Rational& value : source.outcomes[*source.culprit].witness.point) {
                claim.witness[obligation.variables[variable++].name] = value.to_string();
            }
        }
        result.claims.push_back(std::move(claim));
    }
    result.certificate = std::move(certification.certificate);
    return result;
}

std::vector<std::string> overrides(const Options& options) {
    std::vector<std::string> assignments;
    for (const auto& [name, value] : options.constants) {
        assignments.emplace_back(name).append("=").append(value);
    }
    return assignments;
}

Report certified(const Case& subject, const Options& options) {
    return report_on(
        subject,
        certify(subject, {{.deadline = deadline_after(options.timeout_seconds)}, options.jobs}));
}

}  // namespace

Report certify_case(const std::string& name_or_path, const Options& options) {
    return certified(load_case(name_or_path, overrides(options)), options);
}

Report certify_text(const std::string& toml, const Options& options) {
    limits::case_size.enforce(toml.size());
    return certified(parse_case(decode_text(toml, "case"), "case", overrides(options)), options);
}

Report check_certificate(const std::string& json) {
    Certified read = read_certificate(json, "certificate");
    return report_on(read.subject, std::move(read.certification));
}

}  // namespace pivotcert::api
