// Writes instances whose answer is known by construction.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common.hpp"
#include "graph.hpp"

namespace pivotcert::api {

enum class Generated : std::uint8_t {
    // Clusters of one size, with noise.
    planted,
    // The reduction from Vertex Cover, of `graph`.
    vertex_cover
};

struct GenerateOptions {
    Generated kind = Generated::planted;
    GraphInput graph;
    // The file for the graph, in PACE format. Constraints go into files beside it.
    std::string out;

    // The rest is for planted instances. The last cluster takes the nodes that are left.
    std::uint64_t nodes = 100;
    std::uint64_t cluster_size = 8;
    // The share of inner pairs that are minus, by default 0.05. As many stray pairs are plus.
    std::optional<double> noise;
    std::uint64_t must_links = 0;
    std::uint64_t cannot_links = 0;
    std::uint64_t seed = 0;
    // The file for the planted clustering, as CSV.
    std::string truth;
};

struct GeneratedFile {
    // "graph", "must-link", "cannot-link" or "truth".
    std::string role;
    std::string path;
};

// Without `out`, the text is the graph. If the time runs out, the status is `undecided`, and
// nothing is written.
struct GenerateResult : Answer {
    std::vector<GeneratedFile> files;
};

GenerateResult generate(const GenerateOptions& options, const Control& control = {});

}  // namespace pivotcert::api
