// The commands on cases and certificates.
#include "bridge.hpp"

namespace pivotcert::python {
namespace {

using namespace py::literals;

template <class Number>
py::dict fractions(const std::map<std::string, Number>& numbers) {
    py::dict converted;
    for (const auto& [name, number] : numbers) {
        converted[text_of(name)] = fraction(number);
    }
    return converted;
}

py::dict claim_fields(const api::DecidedClaim& claim) {
    const bool by_coq = claim.coq && claim.coq->accepted;
    return py::dict("id"_a = claim.id, "statement"_a = claim.statement,
                    "verdict"_a = member("Verdict", static_cast<std::size_t>(claim.verdict)),
                    "assumptions"_a = claim.assumptions, "witness"_a = fractions(claim.witness),
                    "reason"_a = claim.reason, "ratio"_a = fraction(claim.ratio),
                    "coq_assumes"_a = by_coq ? py::cast(claim.coq->assumes) : py::none());
}

py::object report_of(const api::ProofResult& result) {
    py::dict claims;
    for (const api::DecidedClaim& claim : result.claims) {
        claims[text_of(claim.id)] = result_class("Claim")(**claim_fields(claim));
    }
    return result_class("Report")(**answer_fields(result), "claims"_a = claims,
                                  "certificate"_a = result.certificate);
}

py::object run_certify(const py::dict& values, Watch& watch) {
    const Options options(values);
    const api::ProofOptions chosen{options.source(), options.get<std::string>("out"),
                                   options.get<bool>("coq")};
    const auto names = options.get<std::optional<std::vector<std::string>>>("claims");
    const api::Control control = options.control(watch);
    return report_of(without_gil([&] {
        return names ? api::lemma(*names, chosen, control) : api::certify(chosen, control);
    }));
}

py::object run_prove(const py::dict& values, Watch& watch) {
    const Options options(values);
    api::Inequality inequality;
    options.read("show", inequality.show);
    options.read("ranges", inequality.ranges);
    options.read("given", inequality.given);
    const api::Control control = options.control(watch);
    const api::ProofResult result = without_gil([&] { return api::prove(inequality, control); });
    return result_class("Proof")(**answer_fields(result), **claim_fields(result.claims.at(0)),
                                 "certificate"_a = result.certificate);
}

py::object run_check(const py::dict& values, Watch& watch) {
    const Options options(values);
    const api::CheckOptions chosen{options.get<std::string>("name"),
                                   options.get<std::optional<std::string>>("text")};
    const api::Control control = options.control(watch);
    const api::CheckResult result = without_gil([&] { return api::check(chosen, control); });
    if (!result.clustering) {
        return report_of(result);
    }
    return result_class("Bounds")(**answer_fields(result),
                                  "cost"_a = fraction(result.clustering->cost),
                                  "lower_bound"_a = fraction(result.clustering->lower_bound));
}

py::dict worst_fields(const api::WorstRatio& worst) {
    return py::dict("supremum"_a = member("Supremum", static_cast<std::size_t>(worst.supremum)),
                    "lower"_a = fraction(worst.lower), "upper"_a = fraction(worst.upper),
                    "witness"_a = fractions(worst.witness));
}

py::object run_ratio(const py::dict& values, Watch& watch) {
    const Options options(values);
    api::RatioOptions chosen{options.source()};
    options.read("tolerance", chosen.tolerance);
    options.read("charge", chosen.charge);
    options.read("signs", chosen.signs);
    options.read("out", chosen.certificate_file);
    const api::Control control = options.control(watch);
    const api::RatioResult result = without_gil([&] { return api::ratio(chosen, control); });
    py::dict patterns;
    for (const auto& [signs, worst] : result.patterns) {
        patterns[text_of(signs)] = result_class("WorstRatio")(**worst_fields(worst));
    }
    return result_class("Ratio")(**answer_fields(result), **worst_fields(result),
                                 "patterns"_a = patterns, "certificate"_a = result.certificate);
}

api::FoundFiles found_files(const Options& options) {
    return {options.get<std::string>("out"), false, options.get<std::string>("certificate")};
}

py::object found_case(const api::FoundCase& found) {
    return result_class("FoundCase")(
        **answer_fields(found), "ratio"_a = fraction(found.ratio),
        "start"_a = fraction(found.start), "constants"_a = found.constants,
        "cut_short"_a = found.cut_short, "case_text"_a = found.case_text,
        "certificate"_a = found.certificate);
}

py::object run_tune(const py::dict& values, Watch& watch) {
    const Options options(values);
    const api::TuneOptions chosen{options.source(), options.get<bool>("find_charge"),
                                  found_files(options)};
    const api::Control control = options.control(watch);
    return found_case(without_gil([&] { return api::tune(chosen, control); }));
}

py::object run_design(const py::dict& values, Watch& watch) {
    const Options options(values);
    api::DesignOptions chosen{.source = options.source(), .files = found_files(options)};
    options.read("knots", chosen.knots);
    options.read("no_charge", chosen.no_charge);
    options.read("barrier", chosen.barrier);
    const api::Control control = options.control(watch);
    return found_case(without_gil([&] { return api::design(chosen, control); }));
}

py::object run_report(const py::dict& values, Watch& watch) {
    const Options options(values);
    const std::vector<std::string> formats{"html", "md", "tex", "json", "svg"};
    api::ReportOptions chosen{options.source()};
    options.choose<api::ReportFormat>("format", formats, chosen.format);
    options.read("claims", chosen.claims);
    options.read("out", chosen.out);
    const api::Control control = options.control(watch);
    const api::ReportResult result = without_gil([&] { return api::report(chosen, control); });
    if (!result.accepted) {
        throw std::runtime_error(result.notes.at(0));
    }
    return result_class("Page")(**answer_fields(result), "content"_a = result.content,
                                "format"_a = formats.at(static_cast<std::size_t>(result.format)));
}

}  // namespace

void add_case_commands(py::module_& module) {
    module.def("certify", run_certify);
    module.def("prove", run_prove);
    module.def("check", run_check);
    module.def("ratio", run_ratio);
    module.def("tune", run_tune);
    module.def("design", run_design);
    module.def("report", run_report);
}

}  // namespace pivotcert::python
