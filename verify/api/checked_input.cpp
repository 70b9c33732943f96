#include "api/checked_input.hpp"

#include <algorithm>
#include <filesystem>

#include "base/messages.hpp"
#include "base/text_input.hpp"
#include "check/checker.hpp"
#include "export/coq.hpp"
#include "language/case_file.hpp"
#include "prove/vacuous.hpp"
#include "report/claim_names.hpp"
#include "report/wording.hpp"

namespace pivotcert::api {
namespace {

// A search that used all its time still leaves this many seconds for the proofs and the pictures.
constexpr double time_for_rendering = 1;

// No case file starts with a brace. Any other file that is named .json is a broken certificate.
bool is_certificate(const std::string& name, const std::string& bytes) {
    const std::size_t first = bytes.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
    return name.ends_with(".json") || first == std::string::npos || bytes[first] == '{';
}

// Notes their ids in the origin.
Case only_named(const Case& whole, const std::vector<std::string>& names, report::Origin& origin) {
    const report::Selections chosen = report::select_by_name(whole, names);
    if (!chosen.tests.claims.empty()) {
        throw InputError(whole.document.file, 0,
                         in_quotes(chosen.tests.claims.front()) + " is a claim of the case " +
                             read_paper(whole).errata_tested_in + "; name that case instead");
    }
    origin.claims = chosen.own.claims;
    std::vector<std::size_t> wanted;
    wanted.reserve(origin.claims.size());
    for (const std::string& id : origin.claims) {
        wanted.push_back(whole.position(id));
    }
    return whole.restricted_to(wanted);
}

CheckedInput from_case(Case subject, const std::vector<std::string>& claims,
                       const CertifyOptions& options) {
    read_paper(subject);
    CheckedInput input;
    const std::string name = subject.document.file;
    input.origin.from_case = true;
    input.origin.certificate =
        (name == "-" ? "certificate" : std::filesystem::path(name).stem().string()) + ".json";
    input.origin.case_words = report::case_words(subject);
    const bool as_written = claims.empty() && !subject.source.empty() &&
                            report::overrides(written_constants(subject)).empty();
    if (!claims.empty()) {
        const std::string source = subject.source;
        subject = only_named(subject, claims, input.origin);
        // The report tells from it which constants are overridden.
        subject.source = source;
    }
    input.case_text = as_written ? subject.source : case_file_text(subject.document);
    Certification certification = pivotcert::certify(subject, options);
    mark_vacuous(subject, options, certification);
    input.certified = {std::move(subject), std::move(certification)};
    return input;
}

CheckedInput from_certificate(std::string bytes, const std::string& name,
                              const std::vector<std::string>& claims,
                              const CertifyOptions& options) {
    std::error_code error;
    CheckedInput input{
        read_certificate(std::move(bytes), name, options.effort.deadline, options.jobs)};
    auto& [subject, certification] = input.certified;
    input.case_text = case_file_text(subject.document);
    input.origin.certificate = name != "-" && std::filesystem::is_regular_file(name, error)
                                   ? std::filesystem::path(name).filename().string()
                                   : "certificate.json";
    input.origin.case_words = built_in_name(subject).value_or("");
    if (claims.empty()) {
        return input;
    }
    Case fewer = only_named(subject, claims, input.origin);
    std::vector<Result> results;
    for (const pivotcert::Claim& claim : fewer.claims) {
        Result& result =
            results.emplace_back(std::move(certification.results[subject.position(claim.id)]));
        if (result.failed_premise) {
            result.failed_premise = fewer.position(subject.claims[*result.failed_premise].id);
        }
    }
    certification.results = std::move(results);
    subject = std::move(fewer);
    return input;
}

CheckedInput from_either(CaseSource source, const std::vector<std::string>& claims,
                         const CertifyOptions& options) {
    std::error_code error;
    const bool is_file =
        std::ranges::count(built_in_cases(), source.name, &BuiltInCase::name) == 0 &&
        (source.name == "-" || std::filesystem::exists(source.name, error));
    if (!source.text && is_file) {
        source.text = read_bytes(source.name, limits::certificate_size);
    }
    if (!source.text || !is_certificate(source.name, *source.text)) {
        return from_case(case_of(source), claims, options);
    }
    if (!source.overrides.empty()) {
        throw InputError(source.name, 0, "--set needs a case; a certificate's constants are fixed");
    }
    return from_certificate(std::move(*source.text), source.name, claims, options);
}

}  // namespace

report::Findings CheckedInput::findings() const {
    return {certified.subject, certified.certification, coq};
}

std::variant<std::shared_ptr<CheckedInput>, Rejection> checked_input(
    const CaseSource& source, const std::vector<std::string>& claims, const Control& control) {
    const CertifyOptions options = certify_options_of(control);
    try {
        auto input = std::make_shared<CheckedInput>(from_either(source, claims, options));
        input->coq =
            report::forecast_coq(input->certified.subject, input->certified.certification, options);
        throw_if_stopped(options.effort.deadline);
        input->deadline = extended(options.effort.deadline, time_for_rendering);
        return input;
    } catch (const check::Rejected& error) {
        return Rejection{one_line(error.what())};
    } catch (const check::OverLimit& error) {
        throw InputError(source.name, 0, error.what());
    }
}

}  // namespace pivotcert::api
