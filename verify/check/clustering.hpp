// The trusted check of a clustering's certificate: its cost, its constraints and its lower bound.
// docs/clustering-certificate.md has the format and the argument.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pivotcert::check {

inline constexpr std::string_view clustering_mark = "pivotcert-clustering";
inline constexpr std::size_t max_clustering_bytes = std::size_t{4} << 30U;

// Numbers are exact: decimals where these end, and else fractions.
struct ClusteringReport {
    std::size_t nodes = 0;
    std::size_t pairs = 0;
    // Sums over the listed pairs. The checksum's terms are weight * crc32(name) * crc32(name).
    std::string positive_weight;
    std::string negative_weight;
    std::string checksum;
    std::string unlisted;

    std::size_t must_links = 0;
    std::size_t cannot_links = 0;
    bool deletion = false;
    std::size_t sources = 0;

    std::size_t clusters = 0;
    std::string cost;
    std::string lower_bound;
};

// Throws Rejected or OverLimit.
ClusteringReport check_clustering(std::string_view text);

}  // namespace pivotcert::check
