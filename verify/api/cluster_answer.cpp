#include "api/cluster_answer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <nlohmann/json.hpp>

#include "api/support.hpp"
#include "base/messages.hpp"
#include "cluster/read/text.hpp"
#include "report/numerals.hpp"
#include "report/results_json.hpp"

namespace pivotcert::api {
namespace {

using cluster::as_rational;
using cluster::Ending;
using cluster::LpOutcome;

struct BoundWords {
    const char* key;
    const char* phrase;
};
// In the order of cluster::BoundSource.
constexpr std::array<BoundWords, 4> bound_words{{{"stars", "a packing of stars"},
                                                 {"cycles", "a packing of cycles and stars"},
                                                 {"branching", "branching and packings"},
                                                 {"lp", "the LP"}}};

const BoundWords& words_for_bound(const cluster::Solution& solution) {
    return bound_words.at(static_cast<std::size_t>(solution.bound_source));
}

// Weights are written as decimals, so their sums are too, where the decimal ends.
std::string amount_text(const Clustered& result, const Rational& units) {
    constexpr std::size_t most_places = 96;
    const Rational value = result.value_of(units);
    Rational shifted = value;
    for (std::size_t places = 0; result.read.weighted && places <= most_places;
         ++places, shifted *= 10) {
        if (shifted.is_integer()) {
            std::string digits = fmt::format("{:0>{}}", shifted.to_string(), places + 1);
            return digits.insert(digits.size() - places, places > 0 ? "." : "");
        }
    }
    return value.to_string();
}

std::string amount_text(const Clustered& result, cluster::Weight units) {
    return amount_text(result, as_rational(units));
}

std::vector<std::vector<std::string>> named_clusters(const Clustered& result) {
    std::vector<std::vector<std::string>> clusters;
    for (const std::vector<cluster::Node>& members :
         cluster::clusters_of(result.solution.clustering)) {
        std::vector<std::string>& names = clusters.emplace_back();
        for (const cluster::Node member : members) {
            names.push_back(result.names[member]);
        }
    }
    return clusters;
}

std::string proved_ratio_text(const cluster::Solution& solution, cluster::Weight cost) {
    const std::optional<Rational> ratio = solution.proved_ratio(cost);
    if (!ratio) {
        return "no ratio is proved, as the lower bound is 0";
    }
    // Rounded up, so that the printed figure is true as it stands.
    return *ratio == 1 ? "optimal"
                       : fmt::format("at most {:.4f} times the optimum",
                                     (*ratio * 10'000).ceil().to_double() / 10'000);
}

std::string lp_text(const cluster::Solution& solution, bool raw) {
    switch (solution.lp_outcome) {
        case LpOutcome::solved:
            return fmt::format("solved, with the value {}; its rounding costs {}",
                               report::with_decimal(solution.lp_value), solution.pivot_cost);
        case LpOutcome::cut_short:
            return raw ? "cut short (see --timeout), so a weaker point was rounded"
                       : "cut short, so nothing was rounded; --raw solves it in full";
        case LpOutcome::left_out:
        case LpOutcome::inapplicable:
            break;
    }
    return "not solved, as it is large; --raw solves it in full";
}

std::string guarantee_text(const Clustered& result) {
    if (!result.guarantee) {
        return "none: " + result.why_no_guarantee +
               (result.raw ? "" : ", so the rounding was left random");
    }
    return fmt::format("{} at most {} times the rounded point's LP value, {}",
                       result.raw ? "the expected cost is" : "the rounding costs",
                       one_line(result.guarantee->theorem.ratio_text),
                       report::with_decimal(result.solution.lp_value));
}

// What the paper's algorithm did.
void add_rounding_rows(const Clustered& result, report::Rows& rows) {
    rows.push_back({"LP", lp_text(result.solution, result.raw)});
    if (result.raw || result.solution.lp_outcome == LpOutcome::solved) {
        rows.push_back({"guarantee", guarantee_text(result)});
        if (result.guarantee) {
            std::ranges::copy(guarantee_rows(*result.guarantee, result.case_name),
                              std::back_inserter(rows));
        }
    }
}

std::string clusters_listing(const Clustered& result) {
    std::string text;
    std::size_t number = 0;
    for (std::vector<std::string>& names : named_clusters(result)) {
        std::ranges::transform(names, names.begin(), shown_name);
        text +=
            fmt::format("{}{}: {}\n", number == 0 ? "\n" : "", number + 1, fmt::join(names, ", "));
        ++number;
    }
    return text;
}

}  // namespace

std::string text_of(const Clustered& result, const Style& style) {
    const cluster::Solution& solution = result.solution;
    report::Rows rows = summary_rows(result.read);
    if (result.start_cost) {
        rows.push_back(
            {"start", fmt::format("costs {}; {}", amount_text(result, *result.start_cost),
                                  result.start_keeps_constraints
                                      ? proved_ratio_text(solution, *result.start_cost)
                                      : "it breaks a constraint, so the result may cost more")});
    }
    const std::size_t count =
        solution.clustering.empty() ? 0 : 1 + std::ranges::max(solution.clustering);
    rows.push_back({"cost", fmt::format("{}, in {}", amount_text(result, solution.cost),
                                        cluster::counted(count, "cluster"))});
    rows.push_back({"lower bound",
                    fmt::format("{}, from {}",
                                result.read.weighted ? amount_text(result, solution.lower_bound)
                                                     : report::with_decimal(solution.lower_bound),
                                words_for_bound(solution).phrase)});
    rows.push_back({"ratio", solution.proved_ratio(solution.cost) == 1
                                 ? "1: this clustering is optimal"
                                 : proved_ratio_text(solution, solution.cost)});
    if (solution.ending != Ending::finished) {
        rows.push_back({"stopped", fmt::format("{}; this is the best result so far",
                                               solution.ending == Ending::interrupted
                                                   ? "interrupted"
                                                   : "the time ran out (see --timeout)")});
    }
    if (solution.lp_outcome != LpOutcome::inapplicable) {
        add_rounding_rows(result, rows);
    }
    if (!result.out.empty()) {
        rows.push_back({"wrote", one_line(result.out)});
    }
    if (!result.certificate.empty()) {
        rows.push_back(
            {"certificate", one_line(result.certificate) + ", which pivotcert-check verifies"});
    }
    return report::table(rows, terminal_of(style)) +
           (result.out.empty() ? clusters_listing(result) : "");
}

std::string json_of(const Clustered& result) {
    using Json = nlohmann::ordered_json;
    const cluster::Solution& solution = result.solution;
    const auto ratio_of = [&](cluster::Weight cost) {
        const std::optional<Rational> ratio = solution.proved_ratio(cost);
        return ratio ? Json(ratio->to_string()) : Json();
    };
    Json guarantee;
    if (result.guarantee) {
        guarantee = guarantee_json(*result.guarantee);
        guarantee["holds"] = result.raw ? "in expectation" : "for this run";
    }
    Json json{
        {"satisfiable", true},
        {"cost", amount_text(result, solution.cost)},
        {"pivot_cost", amount_text(result, solution.pivot_cost)},
        {"lower_bound", amount_text(result, solution.lower_bound)},
        {"lower_bound_from", words_for_bound(solution).key},
        {"ratio", ratio_of(solution.cost)},
        {"optimal", solution.proved_ratio(solution.cost) == 1},
        {"relaxation", result.relaxation == ClusterRelaxation::metric ? "metric" : "sherali-adams"},
        {"lp_value", amount_text(result, solution.lp_value)},
        {"lp_solved", solution.lp_outcome == LpOutcome::solved},
        {"timed_out", solution.ending == Ending::timeout},
        {"interrupted", solution.ending == Ending::interrupted},
        {"guarantee", guarantee}};
    if (result.start_cost) {
        json["start_cost"] = amount_text(result, *result.start_cost);
        json["start_keeps_constraints"] = result.start_keeps_constraints;
        json["start_ratio"] =
            result.start_keeps_constraints ? ratio_of(*result.start_cost) : Json();
    }
    json["read"] = summary_json(result.read);
    json["clusters"] = named_clusters(result);
    return report::json_text(json);
}

}  // namespace pivotcert::api
