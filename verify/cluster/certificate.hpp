// Writes the text that pivotcert-check verifies. docs/clustering-certificate.md has the format.
#pragma once

#include "cluster/search.hpp"

namespace pivotcert::cluster {

std::string certificate_text(const Instance& instance, const Clustering& clustering,
                             const LowerBound& bound);

}  // namespace pivotcert::cluster
