#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <memory>
#include <nlohmann/json.hpp>

#include "base/messages.hpp"
#include "cluster/read/text.hpp"
#include "cluster/write.hpp"
#include "cluster_options.hpp"
#include "commands.hpp"
#include "interrupts.hpp"
#include "prove/parallel.hpp"
#include "report/results_json.hpp"
#include "report/wording.hpp"

namespace pivotcert::cli {
namespace {

using cluster::Ending;
using cluster::LpOutcome;
using cluster::Solution;

struct ClusterArguments {
    CaseOptions subject;
    GraphArguments input;
    cluster::SolveOptions solving;
    std::string relaxation = "metric";
    std::string out;
};

struct Clustered {
    cluster::Reading reading;
    Solution solution;
    std::optional<cluster::Guarantee> guarantee;
    std::string why_no_guarantee;

    [[nodiscard]] std::vector<std::vector<std::string>> named_clusters() const {
        std::vector<std::vector<std::string>> clusters;
        for (const std::vector<cluster::Node>& members :
             cluster::clusters_of(solution.clustering)) {
            std::vector<std::string>& names = clusters.emplace_back();
            for (const cluster::Node member : members) {
                names.push_back(reading.instance.names[member]);
            }
        }
        return clusters;
    }
};

std::string json_of(const Clustered& result, const ClusterArguments& arguments) {
    using Json = nlohmann::ordered_json;
    const Solution& solution = result.solution;
    const std::optional<Rational> ratio = solution.proved_ratio();
    Json guarantee;
    if (result.guarantee) {
        guarantee = guarantee_json(*result.guarantee);
        guarantee["holds"] = arguments.solving.raw ? "in expectation" : "for this run";
    }
    return report::json_text(
        {{"satisfiable", true},
         {"cost", std::to_string(solution.cost)},
         {"pivot_cost", std::to_string(solution.pivot_cost)},
         {"lower_bound", solution.lower_bound.to_string()},
         {"lower_bound_from",
          solution.bound_source == cluster::BoundSource::stars ? "stars" : "lp"},
         {"ratio", ratio ? Json(ratio->to_string()) : Json()},
         {"relaxation", arguments.relaxation},
         {"lp_value", solution.lp_value.to_string()},
         {"lp_solved", solution.lp_outcome == LpOutcome::solved},
         {"timed_out", solution.ending == Ending::timeout},
         {"interrupted", solution.ending == Ending::interrupted},
         {"guarantee", guarantee},
         {"read", api::summary_json(api::summary_of(result.reading))},
         {"clusters", result.named_clusters()}});
}

std::string ratio_text(const Solution& solution) {
    const std::optional<Rational> ratio = solution.proved_ratio();
    if (!ratio) {
        return "none: the lower bound is 0";
    }
    if (*ratio == 1) {
        return "1: this clustering is optimal";
    }
    // Rounded up, so that the printed figure is true as it stands.
    return fmt::format("at most {}/{} <= {:.3f} times the optimum", solution.cost,
                       solution.least_cost(), (*ratio * 1000).ceil().to_double() / 1000);
}

std::string lp_text(const Solution& solution, bool raw) {
    switch (solution.lp_outcome) {
        case LpOutcome::solved:
            return fmt::format("solved, with the value {}; its rounding costs {}",
                               report::with_decimal(solution.lp_value), solution.pivot_cost);
        case LpOutcome::cut_short:
            return raw ? "cut short (see --timeout), so a weaker point was rounded"
                       : "cut short, so nothing was rounded; --raw solves it in full";
        case LpOutcome::left_out:
            break;
    }
    return "not solved: it is large, and could hardly raise the bound; --raw solves it in full";
}

std::string guarantee_text(const Clustered& result, bool raw) {
    if (!result.guarantee) {
        return "none: " + result.why_no_guarantee +
               (raw ? "" : ", so the rounding was left random");
    }
    return fmt::format("{} at most {} times the rounded point's LP value, {}",
                       raw ? "the expected cost is" : "the rounding costs",
                       one_line(result.guarantee->theorem.ratio_text),
                       report::with_decimal(result.solution.lp_value));
}

std::string summary_of(const Clustered& result, const ClusterArguments& arguments) {
    const Solution& solution = result.solution;
    const bool raw = arguments.solving.raw;
    report::Rows rows = api::summary_rows(api::summary_of(result.reading));
    rows.push_back(
        {"cost", fmt::format("{}, in {}", solution.cost,
                             cluster::counted(cluster::clusters_of(solution.clustering).size(),
                                              "cluster"))});
    rows.push_back({"lower bound", report::with_decimal(solution.lower_bound) +
                                       (solution.bound_source == cluster::BoundSource::stars
                                            ? ", from a packing of stars"
                                            : ", from the LP")});
    rows.push_back({"ratio", ratio_text(solution)});
    if (solution.ending != Ending::finished) {
        rows.push_back({"stopped", fmt::format("{}; this is the best result so far",
                                               solution.ending == Ending::interrupted
                                                   ? "interrupted"
                                                   : "the time ran out (see --timeout)")});
    }
    rows.push_back({"LP", lp_text(solution, raw)});
    if (raw || solution.lp_outcome == LpOutcome::solved) {
        rows.push_back({"guarantee", guarantee_text(result, raw)});
        if (result.guarantee) {
            std::ranges::copy(guarantee_rows(*result.guarantee, arguments.subject.name),
                              std::back_inserter(rows));
        }
    }
    if (!arguments.out.empty()) {
        rows.push_back({"wrote", one_line(arguments.out)});
    }
    return report::table(rows);
}

std::string listing_of(const Clustered& result) {
    std::string text;
    std::size_t number = 0;
    for (std::vector<std::string>& names : result.named_clusters()) {
        std::ranges::transform(names, names.begin(), shown_name);
        text +=
            fmt::format("{}{}: {}\n", number == 0 ? "\n" : "", number + 1, fmt::join(names, ", "));
        ++number;
    }
    return text;
}

void write_clustering(Clustered& result, const ClusterArguments& arguments) {
    const cluster::Instance& instance = result.reading.instance;
    const bool as_json = cluster::lower_case(arguments.out).ends_with(".json");
    if (!as_json && std::ranges::any_of(instance.names, cluster::looks_like_formula)) {
        result.reading.notes.emplace_back(
            "the CSV has an apostrophe before each name that a spreadsheet would run as a formula; "
            "a .json file keeps names as they are");
    }
    write_output(arguments.out, arguments.subject.name,
                 as_json ? json_of(result, arguments)
                         : clustering_csv(instance, result.solution.clustering));
}

void show_progress(const cluster::Progress& state) {
    std::string line = "solving the LP (Ctrl-C rounds a weaker point)";
    if (state.best) {
        const auto [cost, bound] = *state.best;
        const double gap = 100 * static_cast<double>(cost - bound) /
                           static_cast<double>(std::max<std::int64_t>(bound, 1));
        line = fmt::format("cost {}, lower bound {}, gap {:.2f}%{} (Ctrl-C keeps this)", cost,
                           bound, gap, state.awaits_lp ? "; in the LP" : "");
    }
    fmt::print(stderr, "\r{}\x1b[K\r", line);
}

Solution solved(const cluster::Instance& instance, const cluster::Rounding& rounding,
                cluster::SolveOptions options) {
    const bool on_terminal = isatty(STDERR_FILENO) != 0;
    if (on_terminal) {
        options.on_progress = show_progress;
    }
    keep_result_on_interrupt();
    Solution solution = solve(instance, rounding, options);
    if (on_terminal) {
        fmt::print(stderr, "\r\x1b[K");
    }
    return solution;
}

Exit run_cluster(const ClusterArguments& arguments) {
    api::check_output(arguments.out, arguments.input.input());
    Clustered result{api::read_graph(arguments.input.input(), {})};
    const cluster::Instance& instance = result.reading.instance;
    cluster::SolveOptions options = arguments.solving;
    options.time = time_limit(arguments.subject);
    const Case source = arguments.subject.load();
    const cluster::Rounding rounding = cluster::rounding_of(source);
    if (report_contradiction(instance, arguments.subject.json)) {
        return Exit::unexpected;
    }
    options.lp =
        arguments.relaxation == "metric" ? cluster::Lp::metric : cluster::Lp::sherali_adams;
    const CertifyOptions certifying = arguments.subject.start();
    options.threads = certifying.jobs == 0 ? available_cores() : certifying.jobs;
    const cluster::Guarantees guarantees(source, options.lp, certifying);
    result.guarantee = guarantees.best_for(cluster::problem_of(instance), options.lp);
    if (result.guarantee) {
        options.ratio = result.guarantee->theorem.ratio;
    } else {
        result.why_no_guarantee = guarantees.why_none(cluster::problem_of(instance), options.lp);
    }
    result.solution = solved(instance, rounding, options);
    if (!arguments.out.empty()) {
        write_clustering(result, arguments);
    }
    print(arguments.subject.json
              ? json_of(result, arguments)
              : summary_of(result, arguments) + (arguments.out.empty() ? listing_of(result) : ""));
    return Exit::expected;
}

}  // namespace

Command cluster_command() {
    const auto arguments = std::make_shared<ClusterArguments>();
    return {"cluster", "Cluster a graph under constraints, with a proved lower bound",
            "pivotcert cluster graph.gr\n"
            "pivotcert cluster matches.csv --must-link same.csv --cannot-link different.csv --out "
            "clusters.csv\n"
            "pivotcert cluster scores.csv --columns id_l,id_r,score --threshold 0.9 --json",
            arguments->subject.after(arguments->input.with_all(
                {{"file", &arguments->input.file,
                  "PACE, Matrix Market, METIS, GML, an edge list or CSV", true},
                 {"--out,-o", &arguments->out,
                  "Write the clustering here: JSON if it ends in .json, else CSV"},
                 {"--case", &arguments->subject.name, "The case whose rounding functions to use"},
                 {"--relaxation",
                  &arguments->relaxation,
                  "The program to round",
                  false,
                  {"metric", "sherali-adams"}},
                 {"--raw", &arguments->solving.raw,
                  "Run the randomised pivot algorithm and nothing else"},
                 {"--seed", &arguments->solving.seed, "Seeds --raw and the local search"},
                 {"--restarts", &arguments->solving.restarts,
                  "Annealing runs; by default they go on while they gain"}})),
            [arguments] { return run_cluster(*arguments); }};
}

}  // namespace pivotcert::cli
