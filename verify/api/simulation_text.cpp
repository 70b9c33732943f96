#include "api/simulation_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <nlohmann/json.hpp>
#include <utility>

#include "api/graph.hpp"
#include "base/messages.hpp"
#include "report/results_json.hpp"

namespace pivotcert::api {
namespace {

// These follow the order of their enumerations.
constexpr std::array topic_words{"pattern", "instance", "charge"};
constexpr std::array topic_titles{"One round on a triangle or a pair, against the case's formulas",
                                  "Whole instances",
                                  "Charges and cliques at points of a stronger relaxation"};
constexpr std::array relation_signs{"=", "<=", ">="};

template <typename Choice>
const char* word_among(const std::array<const char*, 3>& words, Choice choice) {
    return words.at(static_cast<std::size_t>(choice));
}

std::string figure_text(const cluster::Figure& figure) {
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

nlohmann::ordered_json figure_json(const cluster::Figure& figure) {
    using Json = nlohmann::ordered_json;
    return {{"value", figure.value},
            {"exact", figure.exact ? Json(figure.exact->to_string()) : Json()},
            {"margin", figure.margin}};
}

// A subject heads its comparisons, so that long names do not widen the columns.
std::string topic_text(const cluster::Simulation& simulation, cluster::Topic topic) {
    std::string text;
    const std::string* subject = nullptr;
    for (const cluster::Comparison& comparison : simulation.comparisons) {
        if (comparison.topic != topic) {
            continue;
        }
        if (subject == nullptr || *subject != comparison.subject) {
            subject = &comparison.subject;
            text += fmt::format("  {}\n", one_line(*subject));
        }
        text += fmt::format(
            "    {:<9} {:<46} {:>18} {:<2} {}\n", comparison.agrees() ? "ok" : "DISAGREES",
            one_line(comparison.quantity), figure_text(comparison.observed),
            word_among(relation_signs, comparison.relation), figure_text(comparison.predicted));
    }
    return text.empty() ? text : fmt::format("{}\n{}\n", word_among(topic_titles, topic), text);
}

std::string tally_text(const std::vector<SimulationReport::Part>& parts) {
    std::size_t count = 0;
    std::size_t agreeing = 0;
    std::vector<std::uint64_t> runs;
    for (const SimulationReport::Part& part : parts) {
        for (const cluster::Comparison& comparison : part.simulation.comparisons) {
            ++count;
            agreeing += comparison.agrees() ? 1 : 0;
            runs.push_back(comparison.runs);
        }
    }
    std::erase(runs, 0);
    if (runs.empty()) {
        return "nothing was compared";
    }
    const auto [least, most] = std::ranges::minmax(runs);
    return fmt::format("{} of {} comparisons agree, with {}{} runs for each mean", agreeing, count,
                       least < most ? fmt::format("{} to ", least) : "", most);
}

}  // namespace

bool SimulationReport::agrees() const {
    return std::ranges::all_of(
        parts, [](const Part& part) { return part.simulation.disagreements() == 0; });
}

std::string SimulationReport::unfinished() const {
    if (!timed_out && !interrupted) {
        return "";
    }
    std::vector<std::string> left;
    for (std::size_t i = finished_parts; i < parts.size(); ++i) {
        const bool begun = !parts[i].simulation.comparisons.empty();
        left.push_back((begun ? "the rest of " : "") + one_line(parts[i].case_name));
    }
    return fmt::format(
        "{}, because {}", left.empty() ? "everything" : fmt::to_string(fmt::join(left, ", ")),
        timed_out ? "the time ran out (see --timeout and --runs)" : "the run was interrupted");
}

std::vector<std::string> SimulationReport::skipped() const {
    std::vector<std::string> reasons;
    for (const Part& part : parts) {
        for (const std::string& reason : part.simulation.skipped) {
            reasons.push_back(&part == &parts.front() ? reason : part.case_name + ", " + reason);
        }
    }
    if (std::string rest = unfinished(); !rest.empty()) {
        reasons.push_back(std::move(rest));
    }
    return reasons;
}

std::string SimulationReport::text(const report::Terminal& terminal) const {
    using enum cluster::Topic;
    std::string text = read ? report::table(summary_rows(*read), terminal) + "\n" : "";
    report::Rows rows;
    for (const auto& [name, simulation] : parts) {
        if (simulation.comparisons.empty() && simulation.skipped.empty()) {
            continue;
        }
        text += rows.empty() ? "" : report::table(std::exchange(rows, {}), terminal) + "\n";
        text += parts.size() > 1 ? fmt::format("Case {}\n\n", one_line(name)) : "";
        text += topic_text(simulation, patterns) + topic_text(simulation, instances) +
                topic_text(simulation, charges);
        for (const cluster::Guarantee& guarantee : simulation.guarantees) {
            std::ranges::copy(guarantee_rows(guarantee, name), std::back_inserter(rows));
        }
        for (const std::string& reason : simulation.skipped) {
            rows.push_back({"skipped", one_line(reason)});
        }
    }
    if (const std::string rest = unfinished(); !rest.empty()) {
        rows.push_back({"skipped", rest});
    }
    rows.push_back({"result", tally_text(parts)});
    return text + report::table(rows, terminal);
}

std::string SimulationReport::json() const {
    using Json = nlohmann::ordered_json;
    Json comparisons = Json::array();
    Json guarantees = Json::array();
    for (const auto& [name, simulation] : parts) {
        for (const cluster::Comparison& comparison : simulation.comparisons) {
            comparisons.push_back({{"case", name},
                                   {"topic", word_among(topic_words, comparison.topic)},
                                   {"subject", comparison.subject},
                                   {"quantity", comparison.quantity},
                                   {"observed", figure_json(comparison.observed)},
                                   {"relation", word_among(relation_signs, comparison.relation)},
                                   {"predicted", figure_json(comparison.predicted)},
                                   {"runs", comparison.runs},
                                   {"agrees", comparison.agrees()}});
        }
        for (const cluster::Guarantee& guarantee : simulation.guarantees) {
            guarantees.push_back(guarantee_json(guarantee));
            guarantees.back()["case"] = name;
        }
    }
    return report::json_text({{"agrees", agrees()},
                              {"timed_out", timed_out},
                              {"interrupted", interrupted},
                              {"read", read ? summary_json(*read) : Json()},
                              {"comparisons", comparisons},
                              {"skipped", skipped()},
                              {"guarantees", guarantees}});
}

}  // namespace pivotcert::api
