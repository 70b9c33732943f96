#include "api/pivotcert/ratio.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>

#include "api/support.hpp"
#include "base/file_output.hpp"
#include "base/messages.hpp"
#include "report/results_json.hpp"
#include "report/wording.hpp"
#include "research/parameter.hpp"
#include "research/ratio.hpp"

namespace pivotcert::api {
namespace {

// All that the text and the JSON are made from.
struct RatioFindings {
    Case subject;
    research::RatioOptions wanted;
    research::RatioReport report;
};

// With enough digits to show the tolerance, and rounded away from the enclosed value.
std::string enclosure_text(const research::WorstRatio& worst, const Rational& tolerance) {
    Rational unit(1);
    while (unit > tolerance / 10) {
        unit /= 10;
    }
    const std::string lower = research::decimal_text((worst.lower / unit).floor() * unit);
    if (!worst.upper) {
        return worst.witness ? "at least " + lower : "not known";
    }
    const std::string upper = research::decimal_text((*worst.upper / unit).ceil() * unit);
    return worst.witness ? fmt::format("[{}, {}]", lower, upper) : "at most " + upper;
}

std::vector<std::string> ratio_row(const Scheme& scheme, const std::string& name,
                                   const research::WorstRatio& worst, const Rational& tolerance) {
    const std::string place =
        worst.witness ? report::place(scheme, worst.witness->first, worst.witness->second) : "";
    const std::string limit = worst.witness && !worst.limit.empty()
                                  ? worst.signs + " (" + report::coordinates(worst.limit) + ")"
                                  : "";
    if (worst.supremum == research::Supremum::unbounded) {
        return {
            name, "unbounded",
            limit.empty() ? "cost without lp at " + place : "grows without bound towards " + limit};
    }
    if (worst.supremum == research::Supremum::enclosed || !worst.upper) {
        return {name, enclosure_text(worst, tolerance),
                (place.empty() ? "no witness" : "lower end at " + place) +
                    (worst.upper ? "" : "; no upper end was proved")};
    }
    std::string remark = "attained at " + place;
    if (worst.supremum != research::Supremum::attained) {
        remark = (worst.supremum == research::Supremum::approached
                      ? "never attained, but approached towards "
                      : "the limit towards ") +
                 limit;
    }
    return {name, report::with_decimal(*worst.upper), "exact; " + remark};
}

nlohmann::ordered_json worst_ratio_json(const Scheme& scheme, const research::WorstRatio& worst) {
    const bool exact = worst.supremum != research::Supremum::enclosed;
    const nlohmann::ordered_json upper =
        worst.upper ? nlohmann::ordered_json(worst.upper->to_string()) : nlohmann::ordered_json();
    nlohmann::ordered_json json{
        {"lower", worst.lower.to_string()},
        {"upper", upper},
        {"witness", worst.witness
                        ? report::witness_json(scheme, worst.witness->first, worst.witness->second)
                        : nlohmann::ordered_json()},
        {"supremum", to_string(worst.supremum)},
        {"exact", exact ? upper : nlohmann::ordered_json()}};
    for (const Rational& length : worst.limit) {
        json["limit"].push_back(length.to_string());
    }
    return json;
}

std::string ratio_advice(const RatioFindings& findings) {
    const auto& [subject, wanted, found] = findings;
    if (found.overall.supremum == research::Supremum::unbounded) {
        return report::capitalised(report::cut_chance_hint(subject));
    }
    return wanted.charge.empty() && !subject.charges.empty()
               ? "This leaves out the case's charge. To count it, add --charge " +
                     report::shell_word(subject.charges.begin()->first)
               : "";
}

std::string ratio_text(const RatioFindings& findings, const report::Terminal& terminal) {
    const auto& [subject, wanted, found] = findings;
    report::Rows rows{{!subject.scheme.has_rounding           ? "claim"
                       : subject.scheme.has_usual_instances() ? "signs"
                                                              : "kinds",
                       found.patterns.empty()  ? "least ratio"
                       : wanted.charge.empty() ? "worst cost/lp"
                                               : "worst (cost + charge)/lp",
                       "where"}};
    for (const research::WorstRatio& pattern : found.patterns) {
        rows.push_back(ratio_row(subject.scheme, pattern.signs, pattern, wanted.tolerance));
    }
    rows.push_back(ratio_row(
        subject.scheme,
        found.limiting_claim ? one_line(subject.claims[*found.limiting_claim].id) : "overall",
        found.overall, wanted.tolerance));
    std::string text = report::table(rows, terminal) + "\n";
    if (found.overall.upper) {
        text += "The checker accepted every upper end.\n";
    } else if (!found.certificate.empty()) {
        text += "The checker accepted the proofs of what is shown.\n";
    }
    if (const std::string advice = ratio_advice(findings); !advice.empty()) {
        text += report::table({{advice}}, terminal);
    }
    if (!found.complete) {
        text += fmt::format("Undecided: {}.\n", found.undecided_demand.empty()
                                                    ? "an enclosure is wider than the tolerance"
                                                    : one_line(found.undecided_demand));
    }
    return text;
}

std::string ratio_json(const RatioFindings& findings) {
    const research::RatioReport& found = findings.report;
    nlohmann::ordered_json json = worst_ratio_json(findings.subject.scheme, found.overall);
    json["estimate"] = nullptr;
    if (found.estimate && std::isfinite(*found.estimate)) {
        json["estimate"] = *found.estimate;
    }
    json["patterns"] = nlohmann::ordered_json::object();
    for (const research::WorstRatio& pattern : found.patterns) {
        json["patterns"][pattern.signs] = worst_ratio_json(findings.subject.scheme, pattern);
    }
    return report::json_text(json);
}

WorstRatio public_ratio(const research::WorstRatio& worst) {
    static_assert(static_cast<int>(Supremum::unbounded) ==
                  static_cast<int>(research::Supremum::unbounded));
    WorstRatio shown{static_cast<Supremum>(worst.supremum), exact(worst.lower)};
    if (worst.upper) {
        shown.upper = exact(*worst.upper);
    }
    if (worst.witness) {
        for (std::size_t index = 0; const Variable& variable : worst.witness->first.variables) {
            shown.witness[variable.name] = exact(worst.witness->second.point[index++]);
        }
    }
    shown.limit.resize(worst.limit.size());
    std::ranges::transform(worst.limit, shown.limit.begin(), exact);
    return shown;
}

}  // namespace

RatioResult ratio(const RatioOptions& options, const Control& control) {
    const auto tolerance = Rational::parse(options.tolerance);
    if (!tolerance || *tolerance <= 0) {
        throw InputError("--tolerance takes a positive number, not " +
                         in_quotes(options.tolerance));
    }
    check_output(options.certificate_file, options.source.name);
    const CertifyOptions effort = certify_options_of(control);
    const auto findings = std::make_shared<RatioFindings>(
        RatioFindings{case_of(options.source), {*tolerance, options.charge, options.signs}});
    const research::RatioReport& found = findings->report =
        worst_ratio(findings->subject, findings->wanted, effort);
    RatioResult result{{.status = found.complete ? Status::expected : Status::undecided},
                       public_ratio(found.overall)};
    if (!options.certificate_file.empty()) {
        if (found.certificate.empty()) {
            throw InputError(options.certificate_file, 0,
                             "no bound was proved, so there is no certificate to write");
        }
        write_file(options.certificate_file, found.certificate);
    }
    for (const research::WorstRatio& pattern : found.patterns) {
        result.patterns[pattern.signs] = public_ratio(pattern);
    }
    result.estimate = found.estimate;
    result.certificate = found.certificate;
    result.text = [findings](const Style& style) {
        return ratio_text(*findings, terminal_of(style));
    };
    result.json = [findings] { return ratio_json(*findings); };
    return result;
}

}  // namespace pivotcert::api
