#include "api/pivotcert/certify.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <nlohmann/json.hpp>

#include "api/support.hpp"
#include "base/file_output.hpp"
#include "base/messages.hpp"
#include "export/coq.hpp"
#include "prove/certificate.hpp"
#include "prove/vacuous.hpp"
#include "report/claim_names.hpp"
#include "report/lemma_text.hpp"
#include "report/results_json.hpp"
#include "report/wording.hpp"

namespace pivotcert::api {
namespace {

// What was decided of one case. It stays in place, since the findings refer to the rest.
struct Decided {
    Decided(Certified certified, CoqFindings coq)
        : subject(std::move(certified.subject)),
          certification(std::move(certified.certification)),
          findings(subject, certification, std::move(coq)) {}

    Case subject;
    Certification certification;
    report::Findings findings;
};
using SharedDecided = std::shared_ptr<const Decided>;

SharedDecided decide_and_save(Case subject, const ProofOptions& options,
                              const pivotcert::CertifyOptions& certifying) {
    // A bad label, a bad output or a missing Coq is reported before the search, not after it.
    check_output(options.out, options.source.name);
    read_paper(subject);
    const std::optional<report::CoqProgram> program =
        options.coq ? std::optional(report::find_coq(certifying.effort.deadline)) : std::nullopt;
    Certification certification = pivotcert::certify(subject, certifying);
    mark_vacuous(subject, certifying, certification);
    CoqFindings coq = program ? report::run_coq(*program, subject, certification, certifying)
                              : report::forecast_coq(subject, certification, certifying);
    throw_if_stopped(certifying.effort.deadline);
    if (!options.out.empty()) {
        write_file(options.out, certification.certificate);
    }
    return std::make_shared<Decided>(Certified{std::move(subject), std::move(certification)},
                                     std::move(coq));
}

DecidedClaim published(const Decided& decided, std::size_t index) {
    constexpr std::array verdicts{Verdict::proved, Verdict::refuted, Verdict::undecided,
                                  Verdict::assumed};
    const auto& [subject, certification, findings] = decided;
    DecidedClaim claim{{subject.claims[index].id,
                        subject.claims[index].statement,
                        verdicts.at(static_cast<std::size_t>(findings.verdict(index))),
                        report::assumed_ids(subject, certification, index),
                        {},
                        report::failure(subject, certification, index)}};
    const std::size_t cause = certification.cause(index);
    if (const Result& source = certification.results[cause];
        claim.verdict == Verdict::refuted && source.culprit) {
        const Obligation& obligation = subject.claims[cause].obligations[*source.culprit];
        for (std::size_t variable = 0;
             const Rational& value : source.outcomes[*source.culprit].witness.point) {
            claim.witness[obligation.variables[variable++].name] = value.to_string();
        }
    }
    if (const auto* theorem = subject.claims[index].as<Theorem>();
        theorem != nullptr && theorem->form == model::RatioForm::rational) {
        claim.ratio = exact(theorem->ratio);
    }
    if (const auto found = findings.coq.claims.find(index);
        findings.coq.ran() && found != findings.coq.claims.end()) {
        claim.coq = {found->second.status == CoqStatus::accepted, {}, found->second.reason};
        for (const std::size_t assumption : found->second.assumed) {
            claim.coq->assumes.push_back(subject.claims[assumption].id);
        }
    }
    return claim;
}

// Coq may leave a claim out, but a run that confirms nothing that was asked for is no success.
Status status_in_coq(const CoqFindings& coq, const report::Positions& asked) {
    if (!coq.ran()) {
        return Status::expected;
    }
    const bool confirms = std::ranges::any_of(coq.claims, [&](const auto& claim) {
        return claim.second.status == CoqStatus::accepted &&
               (asked.empty() || std::ranges::count(asked, claim.first) > 0);
    });
    return coq.any(CoqStatus::rejected)                  ? Status::unexpected
           : coq.any(CoqStatus::unfinished) || !confirms ? Status::undecided
                                                         : Status::expected;
}

void add_claims(const Decided& decided, const report::Positions& asked, ProofResult& result) {
    for (std::size_t index = 0; index < decided.subject.claims.size(); ++index) {
        result.claims.push_back(published(decided, index));
    }
    for (const Status own : {status_of(decided.subject, decided.certification),
                             status_in_coq(decided.findings.coq, asked)}) {
        if (result.status != Status::unexpected && own != Status::expected) {
            result.status = own;
        }
    }
}

report::TextOptions text_options(const Case& whole, const Style& style) {
    return {terminal_of(style), style.verbose, written_constants(whole), report::case_words(whole)};
}

ProofResult whole_case(const SharedDecided& decided) {
    ProofResult result;
    add_claims(*decided, {}, result);
    result.certificate = decided->certification.certificate;
    result.text = [decided](const Style& style) {
        return report::results_text(decided->findings, text_options(decided->subject, style));
    };
    result.json = [decided] { return report::json_text(report::results_json(decided->findings)); };
    return result;
}

// Some claims of one case. An erratum may be tested in a second case.
struct Excerpt {
    Case whole;
    report::Selection selection;
    SharedDecided decided;

    [[nodiscard]] report::Positions positions_in(const Case& subject) const {
        report::Positions found;
        for (const std::string& id : selection.claims) {
            found.push_back(subject.position(id));
        }
        return found;
    }
    [[nodiscard]] report::Positions asked() const { return positions_in(decided->subject); }
};

// The case that tests the errata takes those overrides for which it has constants.
Case errata_tests(const Case& whole) {
    const std::string other = read_paper(whole).errata_tested_in;
    const std::vector<WrittenConstant> known = written_constants(load_case(other));
    std::vector<std::string> shared;
    for (const WrittenConstant& own : written_constants(whole)) {
        if (own.replaced && std::ranges::count(known, own.name, &WrittenConstant::name) > 0) {
            shared.push_back(own.name + "=" + own.text);
        }
    }
    return load_case(other, shared);
}

std::vector<Excerpt> excerpts_for(const std::vector<std::string>& names,
                                  const ProofOptions& options) {
    if (names.empty()) {
        throw InputError("name at least one claim");
    }
    const Case named = case_of(options.source);
    const report::Selections chosen = report::select_by_name(named, names);
    std::vector<Excerpt> excerpts;
    if (!chosen.own.claims.empty()) {
        excerpts.push_back({named, chosen.own});
    }
    if (!chosen.tests.claims.empty()) {
        excerpts.push_back({errata_tests(named), chosen.tests});
    }
    if (excerpts.size() > 1 && !options.out.empty()) {
        throw InputError("a certificate holds claims of one case, and " +
                         in_quotes(chosen.tests.claims.front()) + " is in " +
                         excerpts.back().whole.document.file);
    }
    return excerpts;
}

// A JSON string is a TOML string too.
std::string toml_string(const std::string& text) {
    return nlohmann::ordered_json(text).dump(-1, ' ', false,
                                             nlohmann::ordered_json::error_handler_t::replace);
}

Report short_form(ProofResult result) {
    return {{result.claims.begin(), result.claims.end()}, std::move(result.certificate)};
}

Report certify_briefly(CaseSource source, const Options& options) {
    for (const auto& [name, value] : options.constants) {
        source.overrides.emplace_back(name).append("=").append(value);
    }
    return short_form(certify({std::move(source)}, {options.timeout_seconds, options.jobs}));
}

}  // namespace

ProofResult certify(const ProofOptions& options, const Control& control) {
    const pivotcert::CertifyOptions certifying = certify_options_of(control);
    return whole_case(decide_and_save(case_of(options.source), options, certifying));
}

ProofResult lemma(const std::vector<std::string>& names, const ProofOptions& options,
                  const Control& control) {
    const pivotcert::CertifyOptions certifying = certify_options_of(control);
    const auto excerpts = std::make_shared<std::vector<Excerpt>>(excerpts_for(names, options));
    ProofResult result;
    for (Excerpt& excerpt : *excerpts) {
        excerpt.decided = decide_and_save(
            excerpt.whole.restricted_to(excerpt.positions_in(excerpt.whole)), options, certifying);
        add_claims(*excerpt.decided, excerpt.asked(), result);
    }
    if (excerpts->size() == 1) {
        result.certificate = excerpts->front().decided->certification.certificate;
    }
    result.text = [excerpts, hurried = control.timeout_seconds.has_value()](const Style& style) {
        // Writing out a proof is work too, and gets a second beyond a time limit.
        const Deadline deadline = hurried ? deadline_after(1) : Deadline();
        std::string text;
        for (const Excerpt& excerpt : *excerpts) {
            text += text.empty() ? "" : "\n";
            report::TextOptions wording = text_options(excerpt.whole, style);
            wording.deadline = deadline;
            text += report::lemma_text(excerpt.decided->findings, excerpt.asked(),
                                       excerpt.selection.errata, wording);
        }
        return text;
    };
    result.json = [excerpts] {
        nlohmann::ordered_json results;
        for (const Excerpt& excerpt : *excerpts) {
            report::add_results(results,
                                report::results_json(excerpt.decided->findings, excerpt.asked()));
        }
        return report::json_text(results);
    };
    return result;
}

ProofResult prove(const Inequality& inequality, const Control& control) {
    std::string text = "[[claim]]\nid = \"inequality\"\nkind = \"inequality\"\nshow = " +
                       toml_string(inequality.show) + "\ngiven = [";
    for (const std::string& condition : inequality.given) {
        text += toml_string(condition) + ", ";
    }
    text += "]\n";
    for (const auto& [name, range] : inequality.ranges) {
        text += "for." + toml_string(name) + " = " + toml_string(range) + "\n";
    }
    return lemma({"inequality"}, {{"inequality", text}}, control);
}

ProofResult result_of(Certified certified, const CertifyOptions& options) {
    CoqFindings coq = report::forecast_coq(certified.subject, certified.certification, options);
    return whole_case(std::make_shared<Decided>(std::move(certified), std::move(coq)));
}

Report certify_case(const std::string& name_or_path, const Options& options) {
    return certify_briefly({name_or_path}, options);
}

Report certify_text(const std::string& toml, const Options& options) {
    return certify_briefly({"case", toml}, options);
}

Report check_certificate(const std::string& json) {
    return short_form(result_of(read_certificate(json, "certificate"), {}));
}

}  // namespace pivotcert::api
