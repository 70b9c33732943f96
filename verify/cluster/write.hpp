// Clusterings as the text of files.
#pragma once

#include "cluster/instance.hpp"

namespace pivotcert::cluster {

// Whether a spreadsheet would run this name as a formula.
bool looks_like_formula(std::string_view name);
// The rows "node,cluster", with clusters numbered from 1. An apostrophe goes before a name that
// looks like a formula.
std::string clustering_csv(const Instance& instance, const Clustering& clustering);

}  // namespace pivotcert::cluster
