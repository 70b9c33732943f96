#include <fmt/format.h>

#include <cmath>
#include <cstdio>
#include <memory>
#include <nlohmann/json.hpp>

#include "base/messages.hpp"
#include "case_options.hpp"
#include "commands.hpp"
#include "report/results_json.hpp"
#include "report/terminal.hpp"
#include "report/wording.hpp"
#include "research/parameter.hpp"
#include "research/ratio.hpp"

namespace pivotcert::cli {
namespace {

using research::Supremum;
using research::WorstRatio;
using Json = nlohmann::ordered_json;

struct RatioArguments : CaseOptions {
    research::RatioOptions wanted;
    std::string tolerance = "1e-6";
    std::string out;
};

// With enough digits to show the tolerance, and rounded away from the enclosed value.
std::string enclosure_text(const WorstRatio& worst, const Rational& tolerance) {
    Rational unit(1);
    while (unit > tolerance / 10) {
        unit /= 10;
    }
    const std::string lower = research::decimal_text((worst.lower / unit).floor() * unit);
    return worst.upper ? fmt::format("[{}, {}]", lower,
                                     research::decimal_text((*worst.upper / unit).ceil() * unit))
                       : "at least " + lower;
}

std::vector<std::string> row(const Scheme& scheme, const std::string& name, const WorstRatio& worst,
                             const Rational& tolerance) {
    const std::string place =
        worst.witness ? report::place(scheme, worst.witness->first, worst.witness->second) : "";
    const std::string limit = worst.witness && !worst.limit.empty()
                                  ? worst.signs + " (" + report::coordinates(worst.limit) + ")"
                                  : "";
    if (worst.supremum == Supremum::unbounded) {
        return {
            name, "unbounded",
            limit.empty() ? "cost without lp at " + place : "grows without bound towards " + limit};
    }
    if (worst.supremum == Supremum::enclosed || !worst.upper) {
        return {name, enclosure_text(worst, tolerance),
                (place.empty() ? "no witness" : "lower end at " + place) +
                    (worst.upper ? "" : "; no upper end was proved")};
    }
    std::string remark = place.empty() ? "nothing ever costs" : "attained at " + place;
    if (worst.supremum != Supremum::attained) {
        remark = (worst.supremum == Supremum::approached ? "never attained, but approached towards "
                                                         : "the limit towards ") +
                 limit;
    }
    return {name, report::with_decimal(*worst.upper), "exact; " + remark};
}

Json json_of(const Scheme& scheme, const WorstRatio& worst) {
    const bool exact = worst.supremum != Supremum::enclosed;
    const Json upper = worst.upper ? Json(worst.upper->to_string()) : Json();
    Json json{{"lower", worst.lower.to_string()},
              {"upper", upper},
              {"witness", worst.witness ? report::witness_json(scheme, worst.witness->first,
                                                               worst.witness->second)
                                        : Json()},
              {"supremum", to_string(worst.supremum)},
              {"exact", exact ? upper : Json()}};
    for (const Rational& length : worst.limit) {
        json["limit"].push_back(length.to_string());
    }
    return json;
}

void show_estimate(double estimate) {
    print(std::isfinite(estimate)
              ? fmt::format("Numerical estimate, not yet proved: {:.7g}\n\n", estimate)
              : "Numerical estimate, not yet proved: unbounded\n\n");
    std::fflush(stdout);
}

std::string advice(const Case& subject, const research::RatioOptions& wanted,
                   const research::RatioReport& found) {
    if (found.overall.supremum == Supremum::unbounded) {
        return report::capitalised(report::cut_chance_hint(subject));
    }
    return wanted.charge.empty() && !subject.charges.empty()
               ? "This leaves out the case's charge. To count it, add --charge " +
                     report::shell_word(subject.charges.begin()->first)
               : "";
}

Exit run_ratio(RatioArguments& arguments) {
    const auto tolerance = Rational::parse(arguments.tolerance);
    if (!tolerance || *tolerance <= 0) {
        throw InputError("--tolerance takes a positive number, not " +
                         in_quotes(arguments.tolerance));
    }
    arguments.wanted.tolerance = *tolerance;
    check_output(arguments.out, arguments.name);
    const Case subject = arguments.load();
    if (!arguments.json) {
        arguments.wanted.on_estimate = show_estimate;
    }
    const research::RatioReport found = worst_ratio(subject, arguments.wanted, arguments.start());
    if (!arguments.out.empty()) {
        if (found.certificate.empty()) {
            throw InputError(arguments.out, 0,
                             "no bound was proved, so there is no certificate to write");
        }
        write_output(arguments.out, arguments.name, found.certificate);
    }
    Json json = json_of(subject.scheme, found.overall);
    json["estimate"] =
        found.estimate && std::isfinite(*found.estimate) ? Json(*found.estimate) : Json();
    json["patterns"] = Json::object();

    report::Rows rows{{!subject.scheme.has_rounding           ? "claim"
                       : subject.scheme.has_usual_instances() ? "signs"
                                                              : "kinds",
                       found.patterns.empty()            ? "least ratio"
                       : arguments.wanted.charge.empty() ? "worst cost/lp"
                                                         : "worst (cost + charge)/lp",
                       "where"}};
    for (const WorstRatio& pattern : found.patterns) {
        json["patterns"][pattern.signs] = json_of(subject.scheme, pattern);
        rows.push_back(row(subject.scheme, pattern.signs, pattern, *tolerance));
    }
    rows.push_back(
        row(subject.scheme,
            found.limiting_claim ? one_line(subject.claims[*found.limiting_claim].id) : "overall",
            found.overall, *tolerance));
    std::string text = report::table(rows) + "\n";
    if (!found.certificate.empty()) {
        text += "The checker accepted every upper end.\n";
    }
    text += paragraph(advice(subject, arguments.wanted, found));
    if (!found.complete) {
        text += fmt::format("Undecided: {}.\n", found.undecided_demand.empty()
                                                    ? "an enclosure is wider than the tolerance"
                                                    : one_line(found.undecided_demand));
    }
    print(arguments.json ? report::json_text(json) : text);
    return found.complete ? Exit::expected : Exit::undecided;
}

}  // namespace

Command ratio_command() {
    const auto arguments = std::make_shared<RatioArguments>();
    return {"ratio", "Enclose the worst ratio of a case's rounding, for each sign pattern",
            "pivotcert ratio\n"
            "pivotcert ratio cmsy --set b=0.5905 --tolerance 1e-9\n"
            "pivotcert ratio ccc-star --charge star",
            arguments->after(
                {{"case", &arguments->name, "A case file, or a built-in case's name"},
                 {"--tolerance", &arguments->tolerance, "The widest enclosure to accept"},
                 {"--charge", &arguments->wanted.charge, "Add this charge of the case to the cost"},
                 {"--signs", &arguments->wanted.signs,
                  "Only this pattern, as --signs=-++ or plus/plus/neutral; may be repeated"},
                 {"--out,-o", &arguments->out, "Write the certificate to this file"}}),
            [arguments] { return run_ratio(*arguments); }};
}

}  // namespace pivotcert::cli
