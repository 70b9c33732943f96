// What a run of `cluster` found, and how it is shown to people and as JSON.
#pragma once

#include "api/graph.hpp"
#include "api/pivotcert/cluster.hpp"
#include "cluster/solve.hpp"

namespace pivotcert::api {

struct Clustered {
    GraphSummary read;
    std::vector<std::string> names;
    cluster::Weight denominator = 1;
    cluster::Solution solution;
    std::optional<cluster::Weight> start_cost;
    bool start_keeps_constraints = false;
    std::optional<cluster::Guarantee> guarantee;
    std::string why_no_guarantee;

    // From the options.
    std::string case_name;
    ClusterRelaxation relaxation = ClusterRelaxation::metric;
    bool raw = false;
    std::string out;
    std::string certificate;

    // What so many of the instance's units are worth.
    [[nodiscard]] Rational value_of(const Rational& units) const {
        return units / cluster::as_rational(denominator);
    }
};

std::string text_of(const Clustered& result, const Style& style);
std::string json_of(const Clustered& result);

}  // namespace pivotcert::api
