#include "api/pivotcert/check.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "api/support.hpp"
#include "base/text_input.hpp"
#include "check/checker.hpp"
#include "check/clustering.hpp"
#include "check/watch.hpp"
#include "report/results_json.hpp"

namespace pivotcert::api {
namespace {

CheckResult checked_clustering(const std::string& text, const Deadline& deadline) {
    const check::Watcher watcher{[&] { return has_passed(deadline); }};
    const check::Watch watch(&watcher);
    const check::ClusteringReport found = check::check_clustering(text);
    CheckResult result;
    result.clustering = {exact(Rational::parse(found.cost).value()),
                         exact(Rational::parse(found.lower_bound).value())};
    result.text = [found](const Style& /*any*/) {
        return fmt::format(
            "On {} nodes and {} pairs, with the checksum {}, the clustering costs {}.\n"
            "None that keeps the constraints costs less than {}.\n",
            found.nodes, found.pairs, found.checksum, found.cost, found.lower_bound);
    };
    result.json = [found] {
        return report::json_text(
            {{"valid", true}, {"cost", found.cost}, {"lower_bound", found.lower_bound}});
    };
    return result;
}

}  // namespace

CheckResult check(const CheckOptions& options, const Control& control) {
    constexpr Limit size{"file size", check::max_clustering_bytes, "bytes in a certificate"};
    const CertifyOptions checking = certify_options_of(control);
    const Deadline& deadline = checking.effort.deadline;
    std::string text = options.text ? *options.text : read_bytes(options.path, size);
    try {
        if (text.starts_with(check::clustering_mark)) {
            return checked_clustering(text, deadline);
        }
        return {result_of(read_certificate(std::move(text), options.path, deadline, checking.jobs),
                          checking)};
    } catch (const check::Rejected& error) {
        throw InputError(options.path, 0, std::string("rejected: ") + error.what());
    } catch (const check::OverLimit& error) {
        throw_if_stopped(deadline);
        throw InputError(options.path, 0, error.what());
    }
}

}  // namespace pivotcert::api
