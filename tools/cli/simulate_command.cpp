#include <fmt/format.h>

#include <array>
#include <memory>
#include <nlohmann/json.hpp>

#include "base/messages.hpp"
#include "cluster/simulate/general/simulator.hpp"
#include "cluster/simulate/simulation.hpp"
#include "cluster_options.hpp"
#include "commands.hpp"
#include "report/results_json.hpp"

namespace pivotcert::cli {
namespace {

using cluster::Comparison;
using cluster::Figure;
using cluster::Lp;
using cluster::Simulation;
using cluster::Specimen;
using Json = nlohmann::ordered_json;

struct SimulateArguments {
    // Without a name, the charges of every built-in case are checked too.
    CaseOptions subject{.name = ""};
    GraphArguments input;
    cluster::SimulationOptions simulating;
    std::string fault = "none";
};

// One case's part of the run.
struct Part {
    std::string case_name;
    Simulation simulation;
};

// Without --case, these follow the paper's. Between them they have weights, conditions on
// instances, each coupling, budgets, the mix, supernodes and a charge of factors.
constexpr std::array general_cases{"acn-metric-weights", "cmsy-partite", "asymmetric", "cluster-lp",
                                   "ccc-thinned"};

// These follow the order of their enumerations.
std::vector<std::string> fault_names() {
    return {"none", "swap-functions", "pivot-by-supernode", "ignore-coupling", "ignore-mix"};
}
constexpr std::array topic_names{"pattern", "instance", "charge"};
constexpr std::array topic_titles{"One round on a triangle or a pair, against the case's formulas",
                                  "Whole instances",
                                  "Charges and cliques at points of a stronger relaxation"};
constexpr std::array relation_signs{"=", "<=", ">="};

template <typename Names, typename Choice>
const char* word_for(const Names& names, Choice choice) {
    return names.at(static_cast<std::size_t>(choice));
}

std::string text_of(const Figure& figure) {
    constexpr std::size_t readable_bits = 12;
    if (figure.margin > 0) {
        return fmt::format("{:.4f} +- {:.4f}", figure.value, figure.margin);
    }
    if (figure.exact && figure.exact->is_integer()) {
        return figure.exact->to_string();
    }
    const bool readable = figure.exact && figure.exact->bits() <= readable_bits;
    return fmt::format("{:.6g}{}", figure.value, readable ? " = " + figure.exact->to_string() : "");
}

Json json_of(const Figure& figure) {
    return {{"value", figure.value},
            {"exact", figure.exact ? Json(figure.exact->to_string()) : Json()},
            {"margin", figure.margin}};
}

bool all_agree(const std::vector<Part>& parts) {
    return std::ranges::all_of(
        parts, [](const Part& part) { return part.simulation.disagreements() == 0; });
}

std::string json_of(const std::vector<Part>& parts,
                    const std::optional<cluster::Reading>& reading) {
    Json comparisons = Json::array();
    Json skipped = Json::array();
    Json guarantees = Json::array();
    for (const auto& [name, simulation] : parts) {
        for (const Comparison& comparison : simulation.comparisons) {
            comparisons.push_back({{"case", name},
                                   {"topic", word_for(topic_names, comparison.topic)},
                                   {"subject", comparison.subject},
                                   {"quantity", comparison.quantity},
                                   {"observed", json_of(comparison.observed)},
                                   {"relation", word_for(relation_signs, comparison.relation)},
                                   {"predicted", json_of(comparison.predicted)},
                                   {"runs", comparison.runs},
                                   {"agrees", comparison.agrees()}});
        }
        for (const std::string& reason : simulation.skipped) {
            skipped.push_back(name == parts[0].case_name ? reason
                                                         : fmt::format("{}, {}", name, reason));
        }
        for (const cluster::Guarantee& guarantee : simulation.guarantees) {
            guarantees.push_back(guarantee_json(guarantee));
            guarantees.back()["case"] = name;
        }
    }
    return report::json_text(
        {{"agrees", all_agree(parts)},
         {"read", reading ? api::summary_json(api::summary_of(*reading)) : Json()},
         {"comparisons", comparisons},
         {"skipped", skipped},
         {"guarantees", guarantees}});
}

// A subject heads its comparisons, so that long names do not widen the columns.
std::string topic_text(const Simulation& simulation, cluster::Topic topic) {
    std::string text;
    const std::string* subject = nullptr;
    for (const Comparison& comparison : simulation.comparisons) {
        if (comparison.topic != topic) {
            continue;
        }
        if (subject == nullptr || *subject != comparison.subject) {
            subject = &comparison.subject;
            text += fmt::format("  {}\n", one_line(*subject));
        }
        text += fmt::format(
            "    {:<9} {:<46} {:>18} {:<2} {}\n", comparison.agrees() ? "ok" : "DISAGREES",
            one_line(comparison.quantity), text_of(comparison.observed),
            word_for(relation_signs, comparison.relation), text_of(comparison.predicted));
    }
    return text.empty() ? text : fmt::format("{}\n{}\n", word_for(topic_titles, topic), text);
}

std::string text_of(const std::vector<Part>& parts) {
    using enum cluster::Topic;
    std::string text;
    std::size_t count = 0;
    std::size_t agreeing = 0;
    std::uint64_t runs = 0;
    for (const auto& [name, simulation] : parts) {
        if (parts.size() > 1) {
            text += fmt::format("{}Case {}\n\n", text.empty() ? "" : "\n", one_line(name));
        }
        text += topic_text(simulation, patterns) + topic_text(simulation, instances) +
                topic_text(simulation, charges);
        report::Rows rows;
        for (const cluster::Guarantee& guarantee : simulation.guarantees) {
            std::ranges::copy(guarantee_rows(guarantee, name), std::back_inserter(rows));
        }
        for (const std::string& skipped : simulation.skipped) {
            rows.push_back({"skipped", one_line(skipped)});
        }
        for (const Comparison& comparison : simulation.comparisons) {
            ++count;
            agreeing += comparison.agrees() ? 1 : 0;
            runs = std::max(runs, comparison.runs);
        }
        if (&simulation == &parts.back().simulation) {
            rows.push_back(
                {"result", fmt::format("{} of {} comparisons agree, with {} runs for each mean",
                                       agreeing, count, runs)});
        }
        text += report::table(rows);
    }
    return text;
}

// The instance at its LP optimum and, if it is small enough, at its Sherali-Adams optimum.
std::vector<Specimen> specimens_of(const cluster::Instance& instance, const Deadline& time,
                                   Simulation& simulation) {
    std::vector<Specimen> specimens{solved("LP", instance, Lp::metric, time)};
    if (specimens[0].graph.count() <= limits::lifted_supernodes.most) {
        specimens.push_back(solved("Sherali-Adams", instance, Lp::sherali_adams, time));
    } else {
        simulation.skipped.push_back(
            fmt::format("Sherali-Adams and the charges, which need at most {} supernodes",
                        limits::lifted_supernodes.most));
    }
    return specimens;
}

// Of the built-in cases, only those with a theorem: the others restate the paper's claims.
std::vector<std::pair<std::string, Case>> charged_cases(const SimulateArguments& arguments,
                                                        const std::string& name,
                                                        const Case& source) {
    std::vector<std::pair<std::string, Case>> cases{{name, source}};
    for (const BuiltInCase& entry : built_in_cases()) {
        if (arguments.subject.name.empty() && entry.name != name) {
            Case other = load_case(std::string(entry.name));
            if (std::ranges::count(other.claims, Kind::theorem, &Claim::kind) > 0) {
                cases.emplace_back(entry.name, std::move(other));
            }
        }
    }
    return cases;
}

std::optional<cluster::Reading> read_if_given(const api::GraphInput& input) {
    if (!input.path.empty()) {
        return api::read_graph(input, {});
    }
    if (input.deletion || !input.must_link_files.empty() || !input.cannot_link_files.empty() ||
        !input.constraint_files.empty()) {
        throw InputError("constraints need a graph: name its file");
    }
    return std::nullopt;
}

Simulation simulate_plain(const SimulateArguments& arguments, const std::string& name,
                          const Case& source, const std::optional<cluster::Reading>& reading,
                          const CertifyOptions& certifying) {
    const cluster::Guarantees guarantees(source, Lp::sherali_adams, certifying);
    cluster::Simulator simulator(source, guarantees, arguments.simulating);
    const std::vector<Specimen> specimens =
        reading ? specimens_of(reading->instance, time_limit(arguments.subject), simulator.result)
                : cluster::instance_suite(arguments.simulating.seed);
    if (!reading) {
        for (const Specimen& specimen : cluster::pattern_suite()) {
            simulator.compare_pattern(specimen);
        }
    }
    const auto charged = charged_cases(arguments, name, source);
    for (const Specimen& specimen : specimens) {
        simulator.compare_instance(specimen);
        for (const auto& [label, other] : charged) {
            simulator.compare_charges(other, label, specimen);
        }
    }
    return std::move(simulator.result);
}

Simulation simulate_general(const SimulateArguments& arguments, const Case& source,
                            const std::optional<cluster::Reading>& reading,
                            const CertifyOptions& certifying) {
    cluster::require_runnable(source);
    const cluster::Guarantees guarantees(source, std::nullopt, certifying);
    cluster::GeneralSimulator simulator(source, guarantees, arguments.simulating);
    if (reading) {
        simulator.compare_instance(reading->instance);
    } else {
        simulator.compare_suite();
    }
    return std::move(simulator.result);
}

Exit run_simulate(SimulateArguments arguments) {
    const std::optional<cluster::Reading> reading = read_if_given(arguments.input.input());
    if (reading && report_contradiction(reading->instance, arguments.subject.json)) {
        return Exit::unexpected;
    }
    const std::vector<std::string> faults = fault_names();
    arguments.simulating.fault =
        static_cast<cluster::Fault>(std::ranges::find(faults, arguments.fault) - faults.begin());
    const bool named = !arguments.subject.name.empty();
    const std::string name = named ? arguments.subject.name : CaseOptions().name;
    const Case source = load_case(name, arguments.subject.overrides);
    const CertifyOptions certifying = arguments.subject.start();
    std::vector<Part> parts{
        {name, cluster::is_plain(source.scheme)
                   ? simulate_plain(arguments, name, source, reading, certifying)
                   : simulate_general(arguments, source, reading, certifying)}};
    if (!named && !reading) {
        for (const char* other : general_cases) {
            parts.push_back(
                {other, simulate_general(arguments, load_case(other), reading, certifying)});
        }
    }
    if (arguments.simulating.fault != cluster::Fault::none && all_agree(parts)) {
        parts[0].simulation.skipped.push_back(
            "the fault " + in_quotes(arguments.fault) +
            " went unnoticed: it changes nothing here, or the runs are too few");
    }
    print(
        arguments.subject.json
            ? json_of(parts, reading)
            : (reading ? report::table(api::summary_rows(api::summary_of(*reading))) + "\n" : "") +
                  text_of(parts));
    return all_agree(parts) ? Exit::expected : Exit::unexpected;
}

}  // namespace

Command simulate_command() {
    const auto arguments = std::make_shared<SimulateArguments>();
    return {
        "simulate", "Check the running algorithm against the certified formulas",
        "pivotcert simulate\npivotcert simulate graph.gr --runs 10000 --seed 1\n"
        "pivotcert simulate --case cluster-lp --fault ignore-mix",
        arguments->subject.after(arguments->input.with_constraints(
            {{"file", &arguments->input.file, "An instance to use instead of the built-in suite"},
             {"--case", &arguments->subject.name,
              "The case to check, instead of the paper's and five of the general model"},
             {"--runs", &arguments->simulating.runs,
              "Runs for each mean: 100000, or fewer on a large instance"},
             {"--seed", &arguments->simulating.seed,
              "Seeds the runs and the suite's random instances"},
             {"--fault", &arguments->fault, "Break the rounding on purpose, to see it caught",
              false, fault_names()}})),
        [arguments] { return run_simulate(*arguments); }};
}

}  // namespace pivotcert::cli
