#include "api/pivotcert/cluster.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "api/cluster_answer.hpp"
#include "api/support.hpp"
#include "base/file_output.hpp"
#include "check/checker.hpp"
#include "check/clustering.hpp"
#include "cluster/certificate.hpp"
#include "cluster/read/text.hpp"
#include "cluster/write.hpp"
#include "prove/parallel.hpp"

namespace pivotcert::api {
namespace {

static_assert(static_cast<cluster::BoundSource>(BoundMethod::lp) == cluster::BoundSource::lp);

// An LP can take hours, and a result with a weaker bound is better than none.
constexpr double usual_cluster_seconds = 600;
// Writing and checking a certificate cannot be cut short, so the search leaves this time for each
// pair and each node.
constexpr double certificate_seconds_per_item = 1e-6;

void check_cluster_options(const ClusterOptions& options) {
    namespace fs = std::filesystem;
    if (!std::isfinite(options.effort) || options.effort < 0) {
        throw InputError("--effort is a factor, so it is 0 or more");
    }
    if (options.raw && (options.graph.start || !options.graph.start_file.empty())) {
        throw InputError("--raw runs the pivot algorithm and nothing else, so it takes no --start");
    }
    for (const std::string& path : {options.out, options.certificate}) {
        check_output(path, options.graph);
        check_output(path, options.rounding.name);
    }
    std::error_code error;
    const auto place = [&](const std::string& path) {
        return fs::weakly_canonical(fs::absolute(path, error), error);
    };
    if (!options.out.empty() && !options.certificate.empty() &&
        (place(options.out) == place(options.certificate) ||
         fs::equivalent(options.out, options.certificate, error))) {
        throw InputError(options.out, 0, "--out and --certificate need a file each");
    }
}

// Certifies the theorem that covers the paper's algorithm on this instance, if the case has one.
cluster::Rounding prepare_rounding(const cluster::Instance& instance, const ClusterOptions& options,
                                   CertifyOptions certifying, cluster::SolveOptions& solving,
                                   Clustered& result) {
    if (!instance.is_unweighted()) {
        const CaseSource usual;
        if (options.raw || options.relaxation != ClusterRelaxation::metric ||
            options.rounding.name != usual.name || options.rounding.text ||
            !options.rounding.overrides.empty()) {
            throw InputError(
                "--raw, --relaxation, --case and --set are for the paper's algorithm, which takes "
                "neither weights nor another cost of unlisted pairs than 1");
        }
        return {};
    }
    const Case source = case_of(options.rounding);
    source.require_values("cluster");
    cluster::Rounding rounding = cluster::rounding_of(source);
    certifying.effort.deadline = solving.deadline;
    const cluster::Guarantees guarantees(source, solving.lp, certifying);
    const Problem problem = cluster::problem_of(instance);
    result.guarantee = guarantees.best_for(problem, solving.lp);
    if (result.guarantee) {
        solving.ratio = result.guarantee->theorem.ratio;
    } else {
        result.why_no_guarantee = guarantees.why_none(problem, solving.lp);
    }
    return rounding;
}

std::string progress_text(const cluster::Progress& state, cluster::Weight denominator) {
    if (!state.best) {
        return "solving the LP";
    }
    const auto cost = static_cast<double>(state.best->cost);
    const auto bound = static_cast<double>(state.best->bound);
    const auto unit = static_cast<double>(denominator);
    return fmt::format("cost {:.9g}, lower bound {:.9g}, gap {:.2f}%{}", cost / unit, bound / unit,
                       100 * (cost - bound) / std::max(cost, 1.0),
                       state.awaits_lp ? "; in the LP" : "");
}

// No certificate is written, and no bound shown with it, that the checker does not accept.
std::string checked_certificate(const cluster::Instance& instance,
                                const cluster::Solution& solution) {
    std::string text = certificate_text(instance, solution.clustering, solution.proof);
    try {
        check::check_clustering(text);
    } catch (const check::Rejected& error) {
        throw std::logic_error(std::string("the checker rejects the certificate: ") + error.what());
    }
    return text;
}

void write_clustering(const cluster::Instance& instance, Clustered& result) {
    if (cluster::lower_case(result.out).ends_with(".json")) {
        write_file(result.out, json_of(result));
        return;
    }
    if (std::ranges::any_of(instance.names, cluster::looks_like_formula)) {
        result.read.notes.emplace_back(
            "the CSV has an apostrophe before each name that a spreadsheet would run as a formula; "
            "a .json file keeps names as they are");
    }
    write_file(result.out, clustering_csv(instance, result.solution.clustering));
}

ClusterResult public_result(const std::shared_ptr<const Clustered>& found) {
    const cluster::Solution& solution = found->solution;
    const auto amount = [&](cluster::Weight units) {
        return exact(found->value_of(cluster::as_rational(units)));
    };
    ClusterResult result;
    result.text = [found](const Style& style) { return text_of(*found, style); };
    result.json = [found] { return json_of(*found); };
    result.read = found->read;
    result.names = found->names;
    result.cluster_of.assign(solution.clustering.begin(), solution.clustering.end());
    result.cluster_count = result.cluster_of.empty() ? 0 : 1 + std::ranges::max(result.cluster_of);
    result.cost = amount(solution.cost);
    result.lower_bound = exact(found->value_of(solution.lower_bound));
    result.lower_bound_from = static_cast<BoundMethod>(solution.bound_source);
    if (const std::optional<Rational> ratio = solution.proved_ratio(solution.cost)) {
        result.ratio = exact(*ratio);
        result.optimal = *ratio == 1;
    }
    if (found->start_cost) {
        result.start_cost = amount(*found->start_cost);
        result.start_keeps_constraints = found->start_keeps_constraints;
    }
    if (found->guarantee && (found->raw || solution.lp_outcome == cluster::LpOutcome::solved)) {
        result.guarantee = exact(found->guarantee->theorem.ratio);
    }
    result.timed_out = solution.ending == cluster::Ending::timeout;
    result.interrupted = solution.ending == cluster::Ending::interrupted;
    return result;
}

}  // namespace

ClusterResult cluster(const ClusterOptions& options, const Control& control) {
    Control timed = control;
    timed.timeout_seconds = control.timeout_seconds.value_or(usual_cluster_seconds);
    const CertifyOptions certifying = certify_options_of(timed);
    const Deadline& deadline = certifying.effort.deadline;
    check_cluster_options(options);
    cluster::Reading reading = read_graph(options.graph, deadline);
    const cluster::Instance& instance = reading.instance;
    if (ClusterResult refused; (refused.contradiction = answer_contradiction(instance, refused))) {
        refused.read = summary_of(reading);
        return refused;
    }

    const auto found = std::make_shared<Clustered>(Clustered{.read = summary_of(reading),
                                                             .denominator = instance.denominator,
                                                             .case_name = options.rounding.name,
                                                             .relaxation = options.relaxation,
                                                             .raw = options.raw,
                                                             .out = options.out,
                                                             .certificate = options.certificate});
    const bool certifies = !options.certificate.empty();
    const auto items = static_cast<double>(instance.pairs.size() + instance.size());
    cluster::SolveOptions solving{
        .lp = options.relaxation == ClusterRelaxation::metric ? cluster::Lp::metric
                                                              : cluster::Lp::sherali_adams,
        .raw = options.raw,
        .search = {options.seed, options.restarts, options.effort},
        .start = reading.start ? &*reading.start : nullptr,
        .needs_proof = certifies,
        .deadline = extended(deadline, certifies ? -certificate_seconds_per_item * items : 0),
        .threads = threads_for(certifying.jobs),
        .on_progress = [&](const cluster::Progress& state) {
            report_progress(deadline, progress_text(state, instance.denominator));
        }};
    const cluster::Rounding rounding =
        prepare_rounding(instance, options, certifying, solving, *found);
    if (reading.start) {
        found->start_cost = cost(instance, *reading.start);
        found->start_keeps_constraints = keeps_constraints(instance, *reading.start);
    }
    found->solution = solve(instance, rounding, solving);
    found->names = instance.names;

    if (!options.out.empty()) {
        write_clustering(instance, *found);
    }
    if (certifies) {
        report_progress(deadline, "checking the certificate");
        write_file(options.certificate, checked_certificate(instance, found->solution));
    }
    found->solution.proof = {};
    return public_result(found);
}

}  // namespace pivotcert::api
