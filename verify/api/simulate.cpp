#include "api/pivotcert/simulate.hpp"

#include <array>
#include <deque>

#include "api/graph.hpp"
#include "api/simulation_text.hpp"
#include "api/support.hpp"
#include "base/messages.hpp"
#include "cluster/simulate/simulator.hpp"

namespace pivotcert::api {
namespace {

// The public enumerations repeat the simulator's.
static_assert(static_cast<cluster::Fault>(Fault::ignored_mix) == cluster::Fault::ignored_mix);
static_assert(static_cast<cluster::Topic>(Comparison::Topic::charge) == cluster::Topic::charges);
static_assert(static_cast<cluster::Relation>(Comparison::Relation::at_least) ==
              cluster::Relation::at_least);

// Between them they have weights, conditions on instances, each coupling, budgets, the mix,
// supernodes and a charge of factors.
constexpr std::array further_cases{"acn-metric-weights", "cmsy-partite", "asymmetric", "cluster-lp",
                                   "ccc-thinned"};

std::optional<cluster::Reading> read_if_given(const GraphInput& input, const Deadline& deadline) {
    if (input.path.empty() && !input.in_memory) {
        if (input.deletion || !input.must_link_files.empty() || !input.cannot_link_files.empty() ||
            !input.constraint_files.empty() || !input.must_link.empty() ||
            !input.cannot_link.empty() || !input.node_files.empty()) {
            throw InputError("constraints need a graph: name its file");
        }
        return std::nullopt;
    }
    cluster::Reading reading = read_graph(input, deadline);
    if (!reading.instance.is_unweighted() || !reading.instance.sources.empty()) {
        throw InputError("only a graph without weights and sources can be simulated");
    }
    return reading;
}

// Of the built-in cases, only those with a theorem: the others restate the paper's claims.
void add_built_in_charges(const std::string& apart_from, const Deadline& deadline,
                          std::deque<Case>& cases, std::vector<cluster::ChargedCase>& charged) {
    for (const BuiltInCase& entry : built_in_cases()) {
        cluster::DeadlineWatch(deadline, "loading the built-in cases").look();
        if (entry.name == apart_from) {
            continue;
        }
        Case other = load_case(std::string(entry.name));
        if (other.parameters.empty() &&
            std::ranges::count(other.claims, Kind::theorem, &pivotcert::Claim::kind) > 0) {
            charged.push_back({std::string(entry.name), &cases.emplace_back(std::move(other))});
        }
    }
}

// Fills the report's parts, one case after another, until they are done or something throws.
void run_parts(const SimulateOptions& options, const std::optional<cluster::Reading>& reading,
               const CertifyOptions& certifying, SimulationReport& report) {
    const bool named = !options.subject.name.empty() || options.subject.text;
    std::vector<CaseSource> sources{options.subject};
    if (options.subject.name.empty()) {
        sources[0].name = named ? "case" : CaseSource().name;
    }
    for (const char* name : further_cases) {
        if (!named && !reading) {
            sources.push_back({name});
        }
    }
    for (const CaseSource& source : sources) {
        report.parts.push_back({source.name});
    }
    for (std::size_t i = 0; i < sources.size(); ++i) {
        std::deque<Case> cases{case_of(sources[i])};
        cluster::Simulator simulator(
            cases[0], {options.runs, options.seed, static_cast<cluster::Fault>(options.fault)},
            certifying, report.parts[i].simulation);
        if (!reading) {
            simulator.compare_patterns();
        }
        std::vector<cluster::ChargedCase> charged{{sources[i].name, &cases[0]}};
        if (!named && i == 0) {
            add_built_in_charges(sources[i].name, certifying.effort.deadline, cases, charged);
        }
        simulator.compare_instances(reading ? &reading->instance : nullptr, charged);
        ++report.finished_parts;
    }
}

Figure public_figure(const cluster::Figure& figure) {
    return {figure.value, figure.exact ? std::optional(exact(*figure.exact)) : std::nullopt,
            figure.margin};
}

void add_comparisons(const SimulationReport& report, SimulateResult& result) {
    for (const auto& [name, simulation] : report.parts) {
        for (const cluster::Comparison& own : simulation.comparisons) {
            result.comparisons.push_back({name, static_cast<Comparison::Topic>(own.topic),
                                          own.subject, own.quantity, public_figure(own.observed),
                                          static_cast<Comparison::Relation>(own.relation),
                                          public_figure(own.predicted), own.runs, own.agrees()});
        }
    }
}

}  // namespace

std::vector<std::string> fault_words() {
    return {"none", "swap-functions", "pivot-by-supernode", "ignore-coupling", "ignore-mix"};
}

SimulateResult simulate(const SimulateOptions& options, const Control& control) {
    if (options.runs && *options.runs < 2) {
        throw InputError("a confidence interval needs at least 2 runs");
    }
    const CertifyOptions certifying = certify_options_of(control);
    const auto report = std::make_shared<SimulationReport>();
    SimulateResult result;
    try {
        const auto reading = read_if_given(options.graph, certifying.effort.deadline);
        if (reading) {
            result.read = report->read = summary_of(*reading);
            result.contradiction = answer_contradiction(reading->instance, result);
        }
        if (result.contradiction) {
            return result;
        }
        run_parts(options, reading, certifying, *report);
    } catch (const cluster::OutOfTime&) {
        result.timed_out = report->timed_out = true;
    } catch (const Stopped&) {
        result.interrupted = report->interrupted = true;
    }
    result.agrees = report->agrees();
    const bool cut_short = result.timed_out || result.interrupted;
    if (options.fault != Fault::none && result.agrees && !cut_short) {
        report->parts[0].simulation.skipped.push_back(
            "the fault " + in_quotes(fault_words().at(static_cast<std::size_t>(options.fault))) +
            " went unnoticed: it changes nothing here, or the runs are too few");
    }
    add_comparisons(*report, result);
    result.skipped = report->skipped();
    result.status = !result.agrees ? Status::unexpected
                    : cut_short    ? Status::undecided
                                   : Status::expected;
    result.text = [report](const Style& style) { return report->text(terminal_of(style)); };
    result.json = [report] { return report->json(); };
    return result;
}

}  // namespace pivotcert::api
